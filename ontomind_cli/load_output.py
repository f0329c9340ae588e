"""What the user sees of a load: its progress, and its report."""

import shutil
import sys
import threading
import time
from collections.abc import Iterator

import click
from psycopg.errors import Diagnostic

from ontomind.client.loading import LoadReport, Progress
from ontomind.escaping import one_line
from ontomind_cli.messages import print_notice

_NAMES_SHOWN = 20
_SECONDS_BETWEEN_LOG_LINES = 5


class ProgressOnStandardError(Progress):
    """On a terminal one line is rewritten. A log gets a line every few seconds."""

    def __init__(self) -> None:
        self._is_terminal = sys.stderr.isatty()
        self._last_line_at = time.monotonic()
        self._shown = ""
        self._writing = threading.RLock()
        self._is_over = threading.Event()

    def reading(self, label: str, statements: int) -> None:
        self._show(f"Reading {one_line(label)}" + (f": {statements:,} statements" if statements else ""))

    def found(self, iri: str, label: str) -> None:
        self._say(f"Fetched <{iri}>." if label == iri else f"Found <{iri}> in {label}.")

    def storing(self, documents: int, statements: int) -> None:
        self._say(f"Read {_count(statements, 'statement')} from {_count(documents, 'document')}.")
        threading.Thread(target=self._count_seconds, daemon=True).start()

    def warn(self, message: str) -> None:
        self._say(f"Warning: {message}")

    def notice(self, notice: Diagnostic) -> None:
        with self._writing:
            self._clear()
            print_notice(notice)

    def stop(self) -> None:
        with self._writing:
            self._is_over.set()
            self._clear()

    def _count_seconds(self) -> None:
        """One step of the server's can take long, and says nothing meanwhile."""
        started = time.monotonic()
        while not self._is_over.wait(1):
            self._show(f"Storing and reasoning: {time.monotonic() - started:.0f} s so far. Ctrl-C cancels the load.")

    def _show(self, line: str) -> None:
        with self._writing:
            if self._is_over.is_set():
                return
            if self._is_terminal:
                self._clear()
                self._shown = line[-(shutil.get_terminal_size().columns - 1) :]
                click.echo(self._shown, err=True, nl=False)
            elif time.monotonic() - self._last_line_at >= _SECONDS_BETWEEN_LOG_LINES:
                self._last_line_at = time.monotonic()
                click.echo(line, err=True)

    def _say(self, line: str) -> None:
        with self._writing:
            self._clear()
            click.echo(one_line(line), err=True)

    def _clear(self) -> None:
        if self._shown:
            click.echo("\r" + " " * len(self._shown) + "\r", err=True, nl=False)
            self._shown = ""


def describe_load(report: LoadReport, *, is_kept: bool) -> Iterator[str]:
    loaded, inferred, withdrew = (
        ("Loaded", "inferred", "Withdrew") if is_kept else ("Would load", "infer", "Would withdraw")
    )
    if report.axioms or report.facts or report.inferences:
        yield (
            f"{loaded} {_count(report.axioms, 'axiom')} and {_count(report.facts, 'fact')}, "
            f"and {inferred} {_count(report.inferences, 'fact')}."
        )
    else:
        yield "Nothing new was loaded." if is_kept else "Nothing new would be loaded."
    if report.withdrawn_axioms or report.withdrawn_facts:
        yield (
            f"{withdrew} {_count(report.withdrawn_axioms, 'axiom')} and {_count(report.withdrawn_facts, 'fact')} "
            "that only the earlier version had."
        )
    if report.set_aside:
        statements = _count(report.set_aside, "statement")
        yield f"Set aside {statements} (see ontomind.set_aside):" if is_kept else f"Would set aside {statements}:"
        yield from (f"  {line}" for line in report.first_set_aside)
        if report.set_aside > len(report.first_set_aside):
            yield f"  and {report.set_aside - len(report.first_set_aside):,} more"
    if report.unsatisfiable:
        hidden = len(report.unsatisfiable) - _NAMES_SHOWN
        names = ", ".join(report.unsatisfiable[:_NAMES_SHOWN]) + (f" and {hidden:,} more" if hidden > 0 else "")
        yield f"Unsatisfiable classes, which can have no members: {names}"
    if report.unused:
        yield "Axioms that are stored but not fully used (tbox_qry.unused_axioms() lists them):"
        for reason, count in sorted(report.unused.items(), key=lambda item: (-item[1], item[0])):
            yield f"{count:>8,}  {reason}"
    for note in report.notes:
        if not (report.unused and "unused_axioms()" in note):
            yield f"Note: {note}."
    if not is_kept:
        yield ("" if report.set_aside else "No clash was found. ") + "This was a check, so nothing was kept."


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")
