"""Draws the rows of the `explain*` functions and of `why_not`."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ontomind.escaping import one_line
from ontomind.results.diagrams import Edge, Look, Node


class ProofStep(NamedTuple):
    depth: int
    conclusion: str
    rule: str
    reason: str | None

    @property
    def ground(self) -> str:
        return self.rule if self.rule == "asserted" else self.reason or self.rule


class Condition(NamedTuple):
    way: str
    text: str
    holds: bool | None
    reason: str


def condition_lines(conditions: Sequence[Condition]) -> Iterator[str]:
    """Each axiom or rule, above its conditions."""
    verdicts = {True: "holds", False: "fails", None: "open"}
    for way, group in groupby(conditions, lambda condition: condition.way):
        yield one_line(way)
        for _, text, holds, reason in group:
            yield one_line(f"  {verdicts[holds]:5}  {text}" + ("" if reason == text else f"  [{reason}]"))


def proof_lines(steps: Sequence[ProofStep]) -> Iterator[str]:
    """Each conclusion with its ground, above the premises that it rests on."""
    parents = _parents(steps)
    last_premise = {parent: place for place, parent in enumerate(parents)}
    indents: dict[int, str] = {}
    for place, (step, parent) in enumerate(zip(steps, parents, strict=True)):
        if parent is None:
            branch = indents[place] = ""
        else:
            is_last = last_premise[parent] == place
            branch = indents[parent] + ("└── " if is_last else "├── ")
            indents[place] = indents[parent] + ("    " if is_last else "│   ")
        yield branch + one_line(f"{step.conclusion}  [{step.ground}]")


def proof_diagram(steps: Sequence[ProofStep]) -> Iterator[Node | Edge]:
    """Arrows lead from premises to conclusions."""
    for place, (step, parent) in enumerate(zip(steps, _parents(steps), strict=True)):
        look = Look.ROUNDED if step.rule == "asserted" else Look.PLAIN
        yield Node(place, [step.conclusion, f"[{step.ground}]"], look)
        if parent is not None:
            yield Edge(place, parent)


def _parents(steps: Sequence[ProofStep]) -> list[int | None]:
    """For each step, the place of the one that it is a premise of."""
    latest_at_depth: dict[int, int] = {}
    parents = []
    for place, step in enumerate(steps):
        parents.append(latest_at_depth.get(step.depth - 1))
        latest_at_depth[step.depth] = place
    return parents
