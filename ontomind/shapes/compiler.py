"""Turns a graph of shapes into a tree, which has no SQL in it.

The tree has `terms` and `shapes`, and refers to each by its number in that list. A shape has a `name`, a `severity`,
`messages`, `targets` by kind, `checks`, and perhaps a `path`. A path is a term, or a keyword and its operands. A check
has a `component`, and a `number`, `terms` or `shapes`.
"""

from collections.abc import Callable, Iterator
from typing import Any

from ontomind.owl.vocabulary import OWL, RDF, RDFS, STRING
from ontomind.shapes import vocabulary as words
from ontomind.shapes.graph import SH, ShapesGraph, Term, is_blank, is_iri

Tree = dict[str, Any]

_MAX_DEPTH = 40
_MAX_STEPS = 500


def compile_shapes(graph: ShapesGraph, warn: Callable[[str], None]) -> Tree:
    """Has the shapes with a target, and those that they refer to."""
    compiler = _Compiler(graph)
    for node in list(graph.about):
        if compiler.targets(node):
            compiler.shape(node)
    words.refuse_all_but_core(graph, compiler.numbers, warn)
    return {"terms": list(compiler.terms), "shapes": compiler.shapes}


class _Compiler:
    def __init__(self, graph: ShapesGraph) -> None:
        self.terms: dict[Term, int] = {}
        self.shapes: list[Tree] = []
        self._graph = graph
        self.numbers: dict[Term, int] = {}
        self._open: list[Term] = []
        self._steps = 0

    def targets(self, node: Term) -> dict[str, list[Term]]:
        graph = self._graph
        found = {
            kind: self._values(node, "target" + kind, words.NAMED if kind == "Node" else words.IRI)
            for kind in words.TARGETS
        }
        is_class = is_iri(node) and graph.is_instance(node, RDFS + "Class", OWL + "Class")
        if is_class and graph.is_instance(node, SH + "NodeShape", SH + "PropertyShape"):
            found["Class"].append(node)
        return {kind: terms for kind, terms in found.items() if terms}

    def shape(self, node: Term) -> int:
        if node in self._open:
            cycle = " -> ".join(map(self._graph.show, [*self._open[self._open.index(node) :], node]))
            raise self._graph.error(
                node,
                f"the shape is recursive, which SHACL Core leaves undefined: {cycle}",
                "Use sh:class in place of sh:node, or a path with sh:zeroOrMorePath.",
            )
        if len(self._open) > _MAX_DEPTH:
            raise self._graph.error(self._open[0], f"shapes are nested more than {_MAX_DEPTH} deep")
        if node not in self.numbers:
            self._open.append(node)
            self.shapes.append(self._shape(node))
            self.numbers[self._open.pop()] = len(self.shapes) - 1
        return self.numbers[node]

    def _shape(self, node: Term) -> Tree:
        # A message without a language comes first, and is the one that people see.
        messages = sorted(
            self._values(node, "message", words.LITERAL), key=lambda term: (term[2:] != (), term[2:] != ("en",))
        )
        shape: Tree = {
            "name": self._term(node),
            "severity": self._term(self._value(node, "severity", words.IRI) or (SH + "Violation",)),
            "messages": self._terms(messages),
            "targets": {},
            "checks": [],
        }
        if self._is_set(node, "deactivated"):
            return shape
        if path := self._value(node, "path", words.TERM):
            self._steps = 0
            shape["path"] = self._path(node, path, 0)
        elif misplaced := [name for name in words.NEED_A_PATH if self._graph.objects(node, SH + name)]:
            raise self._graph.error(node, f"sh:{misplaced[0]} needs a sh:path")
        shape["targets"] = {kind: self._terms(terms) for kind, terms in self.targets(node).items()}
        shape["checks"] = [*self._simple_checks(node), *self._compound_checks(node)]
        return shape

    def _simple_checks(self, node: Term) -> Iterator[Tree]:
        for name, kind in words.SINGLE.items():
            for value in self._values(node, name, kind):
                if name == "property" and not self._graph.objects(value, SH + "path"):
                    raise self._graph.error(node, f"sh:property {self._graph.show(value)} has no sh:path")
                yield self._check(name, kind, [value])
        for name, kind in words.LISTED.items():
            for head in self._values(node, name, words.TERM):
                yield self._check(name, kind, self._list(node, name, head, kind))

    def _compound_checks(self, node: Term) -> Iterator[Tree]:
        for pattern in self._values(node, "pattern", words.TEXT):
            flags = self._value(node, "flags", words.TEXT) or ("", STRING)
            yield {"component": "Pattern", "terms": [self._term(pattern), self._term(flags)]}
        if self._is_set(node, "uniqueLang"):
            yield {"component": "UniqueLang"}
        if self._is_set(node, "closed"):
            yield self._check("closed", words.IRI, self._allowed_properties(node))
        if counted := self._value(node, "qualifiedValueShape", words.SHAPE):
            siblings = self._siblings(node, counted) if self._is_set(node, "qualifiedValueShapesDisjoint") else []
            for name in ("qualifiedMinCount", "qualifiedMaxCount"):
                if count := self._value(node, name, words.COUNT):
                    yield self._check(name, words.SHAPE, [counted, *siblings]) | {"number": int(count[0])}

    def _check(self, name: str, kind: str, values: list[Term]) -> Tree:
        check = {"component": name[0].upper() + name[1:]}
        if kind == words.COUNT:
            return {**check, "number": int(values[0][0])}
        if kind == words.SHAPE:
            return {**check, "shapes": [self.shape(value) for value in values]}
        return {**check, "terms": self._terms(values)}

    def _allowed_properties(self, node: Term) -> list[Term]:
        objects = self._graph.objects
        allowed = [path for part in objects(node, SH + "property") for path in objects(part, SH + "path")]
        for head in objects(node, SH + "ignoredProperties"):
            allowed += self._list(node, "ignoredProperties", head, words.IRI)
        return list(filter(is_iri, allowed))

    def _siblings(self, node: Term, own: Term) -> list[Term]:
        objects = self._graph.objects
        families = (objects(parent, SH + "property") for parent in self._graph.about)
        parts = (part for family in families if node in family for part in family)
        return [shape for part in parts for shape in objects(part, SH + "qualifiedValueShape") if shape != own]

    def _path(self, shape: Term, node: Term, depth: int) -> Any:
        graph = self._graph
        self._steps += 1
        if depth > _MAX_DEPTH or self._steps > _MAX_STEPS:
            raise graph.error(shape, "sh:path contains itself, or is too large")
        if is_iri(node) and node != (RDF + "nil",):
            return self._term(node)
        forms = [(kind, operand) for kind in words.PATHS for operand in graph.objects(node, f"{SH}{kind}Path")]
        if graph.objects(node, RDF + "first"):
            forms = [("sequence", node)]
        if is_blank(node) and len(forms) == 1:
            [(kind, operand)] = forms
            if parts := graph.members(operand) if kind in ("sequence", "alternative") else [operand]:
                return [kind, *(self._path(shape, part, depth + 1) for part in parts)]
        raise graph.error(shape, f"{graph.show(node)} is not a well-formed sh:path")

    def _values(self, node: Term, name: str, kind: str) -> list[Term]:
        return self._fitting(node, f"sh:{name}", self._graph.objects(node, SH + name), kind)

    def _value(self, node: Term, name: str, kind: str) -> Term | None:
        values = self._values(node, name, kind)
        if len(values) > 1:
            raise self._graph.error(node, f"sh:{name} has {len(values)} values, and may have only one")
        return values[0] if values else None

    def _is_set(self, node: Term, name: str) -> bool:
        return self._value(node, name, words.FLAG) == words.TRUE

    def _list(self, node: Term, name: str, head: Term, kind: str) -> list[Term]:
        members = self._graph.members(head)
        if members is None:
            raise self._graph.error(node, f"sh:{name} must be a list, as in ( a b )")
        return self._fitting(node, f"each member of sh:{name}", members, kind)

    def _fitting(self, node: Term, what: str, values: list[Term], kind: str) -> list[Term]:
        for value in values:
            if not words.FITS[kind](value):
                raise self._graph.error(node, f"{what} must be {kind}, and not {self._graph.show(value)}")
        return values

    def _term(self, term: Term) -> int:
        return self.terms.setdefault(term, len(self.terms))

    def _terms(self, terms: list[Term]) -> list[int]:
        return [self._term(term) for term in dict.fromkeys(terms)]
