"""Closes open trees: puts Object or Data in their keywords, and checks them. Faults raise ValueError."""

from collections.abc import Iterator
from typing import Any

from ontomind.formats.errors import MAX_NESTING, TOO_DEEP
from ontomind.formats.functional import grammar
from ontomind.formats.functional.shapes import Part, combine
from ontomind.formats.signature import Evidence, Kind, Signature
from ontomind.owl.model import Tree
from ontomind.owl.vocabulary import SWRL_BUILT_INS

_OPERATORS = {"IntersectionOf", "UnionOf", "ComplementOf", "OneOf"}
_CARDINALITIES = {"MinCardinality", "MaxCardinality", "ExactCardinality"}
_RESTRICTIONS = {"SomeValuesFrom", "AllValuesFrom", "HasValue", *_CARDINALITIES}
_AMONG_PROPERTIES = {"EquivalentProperties", "DisjointProperties"}
_OPEN = {*_OPERATORS, *_RESTRICTIONS, *_AMONG_PROPERTIES, "Key", "Atom"}
_OF_DATA_RANGES = {"DataPropertyRange", "DatatypeDefinition"}
# SWRL's own, and the libraries of Protégé's SWRLTab.
_BUILT_INS = (SWRL_BUILT_INS, "http://swrl.stanford.edu/ontologies/built-ins/", "http://sqwrl.stanford.edu/")


def is_open(tree: Tree) -> bool:
    return tree[0] in _OPEN or any(is_open(part) for part in tree if isinstance(part, list))


class Kinds:
    def __init__(self, signature: Signature) -> None:
        self._signature = signature

    def testify(self, tree: Tree) -> None:
        """Tells the signature what the fillers of restrictions show about their properties."""
        if tree[0] in _RESTRICTIONS:
            property_, fillers = _property_and_fillers(tree)
            if isinstance(property_, str) and self._has_values(fillers):
                self._signature.note(property_, Kind.DATA, Evidence.AXIOM)
            elif isinstance(property_, str):
                self._signature.note(property_, Kind.OBJECT if fillers else None, Evidence.UNDECLARED_RANGE)
        for part in tree:
            if isinstance(part, list):
                self.testify(part)

    def closed(self, tree: Tree) -> Tree:
        return list(self._close(tree, Kind.OBJECT, 1)[0])

    def _close(self, item: Any, kind: Kind, depth: int) -> Part:
        """`kind` is DATA where a data range is expected."""
        if isinstance(item, str):
            return item, grammar.ANONYMOUS if item.startswith("_:") else grammar.IRI
        if not isinstance(item, list):
            return item, grammar.NUMBER if isinstance(item, int) else grammar.LITERAL
        if depth > MAX_NESTING:
            raise ValueError(TOO_DEEP)
        keyword, *operands = item
        if keyword in _OPERATORS:
            keyword = kind.value + keyword
        elif keyword in _RESTRICTIONS:
            kind = self._kind_of(*_property_and_fillers(item))
            keyword = kind.value + keyword
        elif keyword in _AMONG_PROPERTIES:
            kinds = {self._kind_of(name, []) for name in operands if isinstance(name, str)}
            keyword = keyword.replace("Prop", "DataProp" if Kind.DATA in kinds else "ObjectProp")
        elif keyword == "Key":
            keyword, operands = "HasKey", list(self._key(operands))
        elif keyword == "Atom":
            keyword = self._atom(*operands)
            kind = Kind.DATA if keyword == "DataRangeAtom" else Kind.OBJECT
        else:
            kind = Kind.DATA if keyword in _OF_DATA_RANGES else Kind.OBJECT
        return combine(keyword, [self._close(operand, kind, depth + 1) for operand in operands])

    def _kind_of(self, property_: Any, fillers: list[Any]) -> Kind:
        if not isinstance(property_, str):
            return Kind.OBJECT
        if self._has_values(fillers):
            return Kind.DATA
        if fillers and property_ in self._signature.two_kinded:
            return Kind.OBJECT
        return Kind.DATA if self._signature.kind_of(property_) is Kind.DATA else Kind.OBJECT

    def _has_values(self, items: list[Any]) -> bool:
        """Whether any is a literal or a data range."""
        for item in items:
            if isinstance(item, list):
                if item[0] == "DatatypeRestriction" or (item[0] in _OPERATORS and self._has_values(item[1:])):
                    return True
            elif isinstance(item, dict) or self._signature.is_datatype(item):
                return True
        return False

    def _key(self, operands: list[Any]) -> Iterator[Any]:
        start = 1 + sum(isinstance(operand, list) and operand[0] == "Annotation" for operand in operands)
        yield from operands[:start]
        for kind in (Kind.OBJECT, Kind.DATA):
            yield [grammar.BARE_BRACKETS, *(name for name in operands[start:] if self._kind_of(name, []) is kind)]

    def _atom(self, predicate: Any, *arguments: Any) -> str:
        if len(arguments) > 2 or (isinstance(predicate, str) and predicate.startswith(_BUILT_INS)):
            return "BuiltInAtom"
        if len(arguments) == 1:
            return "DataRangeAtom" if self._has_values([predicate]) else "ClassAtom"
        values = [argument for argument in arguments if isinstance(argument, dict)]
        return self._kind_of(predicate, values).value + "PropertyAtom"


def _property_and_fillers(restriction: Tree) -> tuple[Any, list[Any]]:
    property_, *fillers = restriction[2 if restriction[0] in _CARDINALITIES else 1 :]
    return property_, fillers
