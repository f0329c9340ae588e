"""What all parts of one statement share."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from itertools import count
from typing import TYPE_CHECKING

from ontomind.owl.vocabulary import OWL, RDF, STANDARD_PREFIXES, XSD
from ontomind.sparql.algebra import Group, Iri, Pattern, Triple, Variable, in_scope, walk
from ontomind.sparql.catalog import Catalog, Entity
from ontomind.sparql.sql import build
from ontomind.sparql.standard_names import doubt_about

if TYPE_CHECKING:
    from ontomind.sparql.sql.block import Block

_MOST_WARNINGS = 10
_STRUCTURE = {RDF + "first", RDF + "rest"} | {
    OWL + name
    for name in [
        "Restriction",
        "onProperty",
        "onClass",
        "onDataRange",
        "onDatatype",
        "withRestrictions",
        "someValuesFrom",
        "allValuesFrom",
        "hasValue",
        "hasSelf",
        "cardinality",
        "minCardinality",
        "maxCardinality",
        "qualifiedCardinality",
        "minQualifiedCardinality",
        "maxQualifiedCardinality",
        "intersectionOf",
        "unionOf",
        "oneOf",
        "complementOf",
        "datatypeComplementOf",
        "propertyChainAxiom",
        "hasKey",
        "disjointUnionOf",
    ]
}


def is_structure(iri: str) -> bool:
    """Whether the predicate or type belongs to the blank nodes that spell out a class expression."""
    return iri in _STRUCTURE or iri.startswith(XSD)


class Context:
    def __init__(
        self,
        catalog: Catalog,
        request: object,
        compile_pattern: Callable[[Pattern, Block], Block],
        *,
        existential: bool = False,
        lasting: bool = False,
    ) -> None:
        self.catalog = catalog
        self.compile_pattern = compile_pattern
        self.existential = existential
        self.lasting = lasting
        self.sensitive = False
        self.shown: tuple[Variable, ...] = ()  # the columns of a view, by which its reader may filter
        self.has_many_rows = False  # some pattern so far has read facts without a known subject
        self.tables_read: set[Entity] = set()
        self._unknown: dict[tuple[str, bool], None] = {}
        self._doubts: dict[str, None] = {}
        self._numbers = count(1)

        nodes = list(walk(request))
        self.uses = Counter(node for node in nodes if isinstance(node, Variable))
        for group in (node for node in nodes if isinstance(node, Group)):
            if any(each.distinct and each.argument is None for each in group.aggregates):
                self.uses.update(in_scope(group.pattern))
        # With `existential` an answer comes once, however many ways it holds, unless an aggregate counts them.
        self.has_certain_answers = existential and not any(isinstance(node, Group) for node in nodes)
        in_triples = walk(tuple(node for node in nodes if isinstance(node, Triple)))
        self.shows_expressions = any(isinstance(node, Iri) and node.value in _STRUCTURE for node in in_triples)
        if getattr(request, "solutions", None):
            catalog.look_up(request)

    @property
    def kb(self) -> build.Sql:
        return build.text(self.catalog.name)

    def alias(self, letter: str = "t") -> str:
        return f"{letter}{next(self._numbers)}"

    def variable(self) -> Variable:
        return Variable(self.alias("#own"))

    def note_unknown(self, iri: str, *, is_class: bool) -> None:
        self._unknown[iri, is_class] = None

    def check_standard_name(self, iri: str) -> None:
        if len(self._doubts) < _MOST_WARNINGS and (doubt := doubt_about(iri)):
            self._doubts[doubt] = None

    def check_name(self, term: object, *, is_class: bool) -> None:
        """For a place in an axiom, where any IRI of the standards may stand too."""
        if not isinstance(term, Iri):
            return
        if term.value.startswith(tuple(STANDARD_PREFIXES.values())):
            self.check_standard_name(term.value)
        elif not (self.catalog.entities(term.value) or term.value in self.catalog.individuals):
            self.note_unknown(term.value, is_class=is_class)

    def warnings(self) -> list[str]:
        found = [
            self.catalog.ask("sparql_unknown_name", build.text(iri), build.TRUE if is_class else build.FALSE) or ""
            for iri, is_class in list(self._unknown)[:_MOST_WARNINGS]
        ]
        rest = len(self._unknown) - len(found)
        found += self._doubts
        return [*found, f"{rest} more of the classes and properties are unknown"] if rest else found
