"""Reads properties, class expressions and data ranges out of a graph."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ontomind.formats.errors import MAX_NESTING, TOO_DEEP
from ontomind.formats.rdf.evidence import range_kind
from ontomind.formats.rdf.graph import BrokenGraphError, Graph, NotOwlError, Term, is_blank
from ontomind.formats.signature import Kind, Signature
from ontomind.owl.model import Literal, Tree
from ontomind.owl.vocabulary import ANY_LITERAL, ANY_RESOURCE, NOTHING, OWL, RDF, RDFS, THING, XSD, is_syntax

# Nodes that are shared can spell an expression exponentially larger than the document.
MAX_TRIPLES_PER_AXIOM = 1_000_000

_CARDINALITIES = {
    OWL + "minCardinality": "MinCardinality",
    OWL + "maxCardinality": "MaxCardinality",
    OWL + "cardinality": "ExactCardinality",
    OWL + "minQualifiedCardinality": "MinCardinality",
    OWL + "maxQualifiedCardinality": "MaxCardinality",
    OWL + "qualifiedCardinality": "ExactCardinality",
}
_QUANTIFIERS = {OWL + "someValuesFrom": "SomeValuesFrom", OWL + "allValuesFrom": "AllValuesFrom"}
_SET_OPERATORS = {OWL + "intersectionOf", OWL + "unionOf", OWL + "oneOf", OWL + "complementOf"}
CLASS_CONSTRUCTORS = {*_SET_OPERATORS, *_QUANTIFIERS, *_CARDINALITIES, OWL + "hasValue", OWL + "hasSelf"}
DATA_CONSTRUCTORS = {*_SET_OPERATORS, OWL + "datatypeComplementOf", OWL + "withRestrictions"}
_WHOLE_NUMBER = re.compile(r"\s*\+?([0-9]{1,100})(?:\.0*)?\s*")


def individual(term: Term) -> str:
    if isinstance(term, Literal):
        raise NotOwlError
    return term


def literal(term: Term) -> dict[str, str]:
    if not isinstance(term, Literal):
        raise NotOwlError
    return term.as_json()


def any_value(term: Term) -> str | dict[str, str]:
    return term.as_json() if isinstance(term, Literal) else term


def entity(term: Term) -> str:
    """An IRI that may name a class, a datatype or a property."""
    if isinstance(term, Literal) or is_blank(term) or is_syntax(term):
        raise NotOwlError
    return term


class Expressions:
    """Each method returns an IRI or a tree, or raises NotOwlError."""

    def __init__(self, graph: Graph, signature: Signature) -> None:
        self._graph = graph
        self._signature = signature
        self._path: list[str] = []

    def kind_of(self, property_: Term, filler: Term | None = None) -> Kind:
        """For a property of both kinds, the range or value that comes with it decides."""
        if filler is not None and property_ in self._signature.two_kinded:
            return range_kind(filler, self._graph, self._signature) or Kind.OBJECT
        return self._signature.kind_of(individual(property_)) or Kind.OBJECT

    def property(self, term: Term, kind: Kind) -> Any:
        if kind is Kind.OBJECT and isinstance(term, str) and is_blank(term):
            with self.inside(term):
                self._graph.take_types(term, OWL + "ObjectProperty", RDF + "Property")
                inverted = self.property(self._graph.take_one(term, OWL + "inverseOf"), kind)
            return ["ObjectInverseOf", inverted] if isinstance(inverted, str) else inverted[1]
        if not self._signature.can_be(entity(term), kind):
            raise NotOwlError
        return entity(term)

    def class_(self, term: Term) -> Any:
        if isinstance(term, str) and is_blank(term):
            self._graph.take_types(term, OWL + "Class", RDFS + "Class")
            return self._anonymous(term, CLASS_CONSTRUCTORS, self.construct_class, "ObjectIntersectionOf")
        if term == ANY_RESOURCE:
            return THING
        if self._signature.is_datatype(entity(term)):
            raise NotOwlError
        return term

    def data_range(self, term: Term) -> Any:
        if isinstance(term, str) and is_blank(term):
            self._graph.take_types(term, RDFS + "Datatype", OWL + "DataRange", RDFS + "Class", OWL + "Class")
            return self._anonymous(term, DATA_CONSTRUCTORS, self.construct_data_range, "DataIntersectionOf")
        if term == ANY_RESOURCE:
            return ANY_LITERAL
        if term in self._signature.classes and not self._signature.is_datatype(entity(term)):
            raise NotOwlError
        return entity(term)

    def range_(self, term: Term, kind: Kind) -> Any:
        return self.data_range(term) if kind is Kind.DATA else self.class_(term)

    def construct_class(self, node: str, constructor: str, operand: Term) -> Any:
        """The class that one triple describes, with the help of the node's other triples."""
        if constructor == OWL + "complementOf":
            return ["ObjectComplementOf", self.class_(operand)]
        if constructor not in _SET_OPERATORS:
            return self._restriction(node, constructor, operand)
        members = self._graph.take_list(operand)
        if constructor == OWL + "oneOf":
            return ["ObjectOneOf", *map(individual, members)] if members else NOTHING
        if constructor == OWL + "unionOf":
            return _combine("ObjectUnionOf", [self.class_(member) for member in members], NOTHING)
        return _combine("ObjectIntersectionOf", [self.class_(member) for member in members], THING)

    def construct_data_range(self, node: str, constructor: str, operand: Term) -> Any:
        if constructor in (OWL + "datatypeComplementOf", OWL + "complementOf"):
            return ["DataComplementOf", self.data_range(operand)]
        members = self._graph.take_list(operand)
        no_value = ["DataComplementOf", ANY_LITERAL]
        if constructor == OWL + "withRestrictions":
            datatype = entity(self._graph.take_one(node, OWL + "onDatatype"))
            facets = [facet for member in members for facet in self._facets(individual(member))]
            return ["DatatypeRestriction", datatype, *facets] if facets else datatype
        if constructor == OWL + "oneOf":
            return ["DataOneOf", *map(literal, members)] if members else no_value
        if constructor == OWL + "unionOf":
            return _combine("DataUnionOf", [self.data_range(member) for member in members], no_value)
        return _combine("DataIntersectionOf", [self.data_range(member) for member in members], ANY_LITERAL)

    @contextmanager
    def inside(self, node: str) -> Iterator[None]:
        """Guards the descent into a node against cycles, depth and size."""
        if node in self._path:
            raise NotOwlError
        if len(self._path) + 1 >= MAX_NESTING:  # the axiom itself is the first level
            raise BrokenGraphError(TOO_DEEP, self._path[0])
        if len(self._graph.taken) > MAX_TRIPLES_PER_AXIOM:
            raise BrokenGraphError(f"one axiom has more than {MAX_TRIPLES_PER_AXIOM:,} parts", node)
        self._path.append(node)
        try:
            yield
        finally:
            self._path.pop()

    def _anonymous(
        self, node: str, constructors: set[str], construct: Callable[[str, str, Term], Any], intersection: str
    ) -> Any:
        """A node with several constructors, such as a minimum and a maximum, is in all of them."""
        parts = []
        with self.inside(node):
            for predicate, operands in self._graph.about(node).items():
                if predicate in constructors:
                    for operand in operands:
                        self._graph.taken.append((node, predicate, operand))
                        parts.append(construct(node, predicate, operand))
        if not parts:
            raise NotOwlError
        return parts[0] if len(parts) == 1 else [intersection, *sorted(parts, key=repr)]

    def _restriction(self, node: str, constructor: str, operand: Term) -> Tree:
        about = self._graph.about(node)
        self._graph.take_types(node, OWL + "Restriction")
        if OWL + "onProperties" in about and constructor in _QUANTIFIERS:
            members = self._graph.take_list(self._graph.take_one(node, OWL + "onProperties"))
            if not members:
                raise NotOwlError
            properties = [self.property(member, Kind.DATA) for member in members]
            return ["Data" + _QUANTIFIERS[constructor], *properties, self.data_range(operand)]
        on_property = self._graph.take_one(node, OWL + "onProperty")
        kind = self.kind_of(on_property, operand if constructor not in (*_CARDINALITIES, OWL + "hasSelf") else None)
        if kind is Kind.ANNOTATION:
            raise NotOwlError
        property_ = self.property(on_property, kind)
        if constructor in _QUANTIFIERS:
            return [kind.value + _QUANTIFIERS[constructor], property_, self.range_(operand, kind)]
        if constructor == OWL + "hasValue":
            return [kind.value + "HasValue", property_, literal(operand) if kind is Kind.DATA else individual(operand)]
        if constructor == OWL + "hasSelf":
            if kind is Kind.DATA or literal(operand)["lexical"].strip() not in ("true", "1"):
                raise NotOwlError
            return ["ObjectHasSelf", property_]
        number = _WHOLE_NUMBER.fullmatch(literal(operand)["lexical"])
        if not number:
            raise NotOwlError
        tree = [kind.value + _CARDINALITIES[constructor], int(number[1]), property_]
        # Tools from before OWL 2 was final put a qualifier beside the unqualified predicates.
        if "qualified" in constructor.lower() or OWL + "onClass" in about or OWL + "onDataRange" in about:
            qualifier = OWL + ("onDataRange" if OWL + "onDataRange" in about else "onClass")
            tree.append(self.range_(self._graph.take_one(node, qualifier), kind))
        return tree

    def _facets(self, node: str) -> list[Tree]:
        found = [
            (node, facet, value)
            for facet, values in self._graph.about(node).items()
            for value in values
            if is_facet(facet)
        ]
        if not found:
            raise NotOwlError
        self._graph.taken += found
        return sorted((["Facet", facet, literal(value)] for _, facet, value in found), key=repr)


def is_facet(iri: str) -> bool:
    return iri.startswith(XSD) or iri == RDF + "langRange"


def _combine(keyword: str, operands: list[Any], if_empty: Any) -> Any:
    if len(operands) > 1:
        return [keyword, *operands]
    return operands[0] if operands else if_empty
