"""The results of a validation, for people and in the W3C's form."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any, NamedTuple

from pyoxigraph import BlankNode, Literal

from ontomind.escaping import one_line
from ontomind.shapes.compiler import Tree
from ontomind.shapes.graph import SH


class Result(NamedTuple):
    """It starts with the columns of `ontomind.violations()`."""

    focus: str
    path: str | None
    value: str | None
    shape: str
    component: str
    severity: str
    message: str
    row: str | None  # such as "the row (id)=(7) of shop.payment"
    shape_number: int
    focus_term: list[str]
    value_term: list[str] | None
    closed_predicate: str | None


@dataclass(frozen=True)
class Report:
    results: list[Result]
    tree: Tree

    @property
    def conforms(self) -> bool:
        """As SHACL defines it: a warning counts too."""
        return not self.results

    def lines(self) -> Iterator[str]:
        for (focus, row), results in groupby(self.results, lambda result: (result.focus, result.row)):
            yield one_line(f"{focus}, from {row}" if row else focus)
            for result in results:
                grade = "" if result.severity == "sh:Violation" else f"[{result.severity.removeprefix('sh:')}] "
                # A message of the user's does not say which value it means.
                value = result.value if self.tree["shapes"][result.shape_number]["messages"] else None
                place = " = ".join(filter(None, [result.path, value]))
                path = f"{place}: " if place else ""
                yield one_line(f"  {grade}{path}{result.message} ({result.shape})")
        grades = {"sh:Warning": "warning", "sh:Info": "note"}
        counts = Counter(grades.get(result.severity, "violation") for result in self.results)
        summary = ", ".join(f"{count:,} {grade}{'s' * (count > 1)}" for grade, count in sorted(counts.items()))
        yield f"{summary}." if summary else "The facts conform to the shapes."

    def turtle(self) -> Iterator[str]:
        yield f"@prefix sh: <{SH}> .\n\n[] a sh:ValidationReport ;"
        for result in self.results:
            pairs = " ;\n".join(f"        sh:{name} {value}" for name, value in self._pairs(result))
            yield f"    sh:result [\n        a sh:ValidationResult ;\n{pairs}\n    ] ;"
        yield f"    sh:conforms {str(self.conforms).lower()} ."

    def _pairs(self, result: Result) -> Iterator[tuple[str, str]]:
        terms, shape = self.tree["terms"], self.tree["shapes"][result.shape_number]
        yield "focusNode", _turtle(result.focus_term)
        if result.closed_predicate:
            yield "resultPath", _turtle([result.closed_predicate])
        elif "path" in shape:
            yield "resultPath", self._path(shape["path"])
        if result.value_term:
            yield "value", _turtle(result.value_term)
        yield "resultSeverity", _turtle(terms[shape["severity"]])
        yield "sourceShape", _turtle(terms[shape["name"]])
        yield "sourceConstraintComponent", result.component
        for message in [_turtle(terms[number]) for number in shape["messages"]] or [str(Literal(result.message))]:
            yield "resultMessage", message

    def _path(self, path: Any) -> str:
        if isinstance(path, int):
            return _turtle(self.tree["terms"][path])
        kind, parts = path[0], " ".join(map(self._path, path[1:]))
        if kind == "sequence":
            return f"( {parts} )"
        return f"[ sh:alternativePath ( {parts} ) ]" if kind == "alternative" else f"[ sh:{kind}Path {parts} ]"


def _turtle(term: Sequence[str]) -> str:
    if len(term) > 2 and term[2]:
        return f"{Literal(term[0])}@{term[2]}"
    if len(term) > 1:
        return f"{Literal(term[0])}^^<{term[1]}>".removesuffix(f"^^{Literal('').datatype}")
    if term[0].startswith("_:"):
        return str(BlankNode("".join(c if c.isascii() and c.isalnum() else f"_{ord(c):x}_" for c in term[0][2:])))
    return f"<{term[0]}>"
