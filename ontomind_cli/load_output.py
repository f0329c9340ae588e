"""What the user sees of a load: its progress, and its report."""

import shutil
import sys
import time
from collections.abc import Iterator

import click

from ontomind.client.loading import LoadReport, Progress
from ontomind.escaping import one_line

_NAMES_SHOWN = 20
_SECONDS_BETWEEN_LOG_LINES = 5


class ProgressOnStandardError(Progress):
    """On a terminal one line is rewritten. A log gets a line every few seconds."""

    def __init__(self) -> None:
        self._is_terminal = sys.stderr.isatty()
        self._last_line_at = time.monotonic()
        self._shown = ""

    def reading(self, label: str, statements: int) -> None:
        line = f"Reading {one_line(label)}" + (f": {statements:,} statements" if statements else "")
        if self._is_terminal:
            self.clear()
            self._shown = line[-(shutil.get_terminal_size().columns - 1) :]
            click.echo(self._shown, err=True, nl=False)
        elif time.monotonic() - self._last_line_at >= _SECONDS_BETWEEN_LOG_LINES:
            self._last_line_at = time.monotonic()
            click.echo(line, err=True)

    def found(self, iri: str, label: str) -> None:
        self.clear()
        click.echo(one_line(f"Fetched <{iri}>." if label == iri else f"Found <{iri}> in {label}."), err=True)

    def storing(self, documents: int, statements: int) -> None:
        self.clear()
        click.echo(f"Read {_count(statements, 'statement')} from {_count(documents, 'document')}.", err=True)

    def warn(self, message: str) -> None:
        self.clear()
        click.echo(f"Warning: {one_line(message)}", err=True)

    def clear(self) -> None:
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
        yield "No clash was found. This was a check, so nothing was kept."


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")
