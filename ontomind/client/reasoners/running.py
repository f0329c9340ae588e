"""Finds a reasoner, runs it on a problem, and reads the hierarchy that it writes."""

import json
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple
from xml.etree import ElementTree

from ontomind.client.reasoners.problem import Problem
from ontomind.errors import UserError
from ontomind.owl.vocabulary import NOTHING, OWL, THING

_UNCHANGED = "Nothing changed."
_LOG_LINES_SHOWN = 5


class Hierarchy(NamedTuple):
    classes: set[str]
    inclusions: set[tuple[str, str]]  # enough for the rest to follow by transitivity
    gaps: list[str]  # why some may be missing
    is_consistent: bool


class Reasoner(NamedTuple):
    name: str
    how_to_install: str
    is_installed: Callable[[], object]
    command: Callable[[Path, Path], list[str | Path]]  # from the paths of the input and the output
    read: Callable[[Path, str], Hierarchy]  # from the output and the log


def _read_konclude(output: Path, log: str) -> Hierarchy:
    ontology = ElementTree.parse(output).getroot()
    inclusions = set()
    for axiom in ontology:
        names = [operand.attrib["IRI"] for operand in axiom.findall(f"{{{OWL}}}Class")]
        if axiom.tag == f"{{{OWL}}}SubClassOf":
            inclusions.add((names[0], names[1]))
        elif axiom.tag == f"{{{OWL}}}EquivalentClasses":
            hub = next(name for name in (NOTHING, THING, min(names)) if name in names)
            inclusions.update(pair for name in names for pair in ((name, hub), (hub, name)))
    classes = {element.attrib["IRI"] for element in ontology.iter(f"{{{OWL}}}Class")}
    gaps = ["could not read some data values"] if re.search("Failed to parse literal|not supported", log) else []
    return Hierarchy(classes, inclusions, gaps, (THING, NOTHING) not in inclusions)


def _read_rustdl(output: Path, _log: str) -> Hierarchy:
    is_inconsistent, above, gaps = json.loads(output.read_bytes())
    inclusions = {
        (name, other) for name, others in above.items() for other in ([NOTHING] if others is None else others)
    }
    return Hierarchy(set(above), inclusions, gaps, not is_inconsistent)


# In the order of preference.
REASONERS = {
    "konclude": Reasoner(
        "Konclude",
        "put Konclude on the PATH (on Debian: apt install konclude)",
        lambda: shutil.which("Konclude"),
        # It hangs with one worker.
        lambda source, output: ["Konclude", "classification", "-w", "2", "-i", source, "-o", output],
        _read_konclude,
    ),
    "rustdl": Reasoner(
        "rustdl",
        "run pip install 'ontomind[rustdl]'",
        lambda: find_spec("rustdl"),
        lambda source, output: [sys.executable, Path(__file__).with_name("rustdl_process.py"), source, output],
        _read_rustdl,
    ),
}


def find_reasoner(name: str | None) -> Reasoner:
    if name is not None and name.lower() not in REASONERS:
        raise UserError(f"{name!r} is not a reasoner", hint=f"The reasoners are {' and '.join(REASONERS)}.")
    wanted = [REASONERS[name.lower()]] if name else list(REASONERS.values())
    for reasoner in wanted:
        if reasoner.is_installed():
            return reasoner
    raise UserError(
        f"{wanted[0].name} is not installed" if name else "no DL reasoner is installed",
        hint=f"{_UNCHANGED} To get one, {', or '.join(reasoner.how_to_install for reasoner in wanted)}.",
    )


def run_reasoner(reasoner: Reasoner, problem: Problem, seconds: float) -> Hierarchy:
    """The hierarchy has the knowledge base's own IRIs, and no inclusion that is always true."""
    with TemporaryDirectory(prefix="ontomind-") as folder:
        source, output = Path(folder, "premises.ofn"), Path(folder, "hierarchy.xml")
        with source.open("w", encoding="utf-8", newline="") as file:
            file.writelines(problem.lines())
        log = _run(reasoner, reasoner.command(source, output), seconds)
        try:
            found = reasoner.read(output, log)
        except (OSError, ValueError, LookupError, ElementTree.ParseError) as error:
            raise _failure(reasoner, "its result cannot be read", log) from error
    iris = {**problem.classes, THING: THING, NOTHING: NOTHING}
    # Konclude ends well after input that it could not parse, and writes an empty hierarchy.
    if found.classes | {THING, NOTHING} != iris.keys():
        raise _failure(reasoner, "its hierarchy does not have the classes that it was given", log)
    pairs = {(iris[sub], iris[sup]) for sub, sup in found.inclusions}
    inclusions = {(sub, sup) for sub, sup in pairs if sub not in (sup, NOTHING) and sup != THING}
    is_consistent = found.is_consistent and (THING, NOTHING) not in inclusions
    return Hierarchy(set(problem.classes.values()), inclusions, found.gaps, is_consistent)


def _run(reasoner: Reasoner, command: list[str | Path], seconds: float) -> str:
    try:
        process = subprocess.run(
            command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=seconds
        )
    except subprocess.TimeoutExpired as error:
        raise UserError(
            f"{reasoner.name} did not finish within its time limit of {seconds:g} s",
            hint=f"{_UNCHANGED} Give it longer with --timeout, or try another --reasoner.",
        ) from error
    except OSError as error:
        raise _failure(reasoner, str(error), "") from error
    log = process.stdout.decode(errors="replace")
    if status := process.returncode:
        raise _failure(reasoner, f"it ended with {f'status {status}' if status > 0 else f'signal {-status}'}", log)
    return log


def _failure(reasoner: Reasoner, cause: str, log: str) -> UserError:
    told = [line for line in log.splitlines() if line.strip() and not line.startswith("{info}")]
    return UserError(
        f"{reasoner.name} failed: {cause}",
        detail="\n".join(told[-_LOG_LINES_SHOWN:]),
        hint=f"{_UNCHANGED} Another --reasoner may succeed.",
    )
