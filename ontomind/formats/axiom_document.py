"""A document in a syntax that writes whole axioms, which need no other document to be understood."""

from collections.abc import Callable, Iterator
from typing import Protocol

from ontomind.formats.blank_nodes import BlankNodes
from ontomind.formats.document import Document
from ontomind.formats.signature import Evidence, Kind, Signature
from ontomind.formats.sources import Source
from ontomind.formats.spool import BATCH_SIZE, Spool, Ticket
from ontomind.owl.model import Fact, Tree, as_fact


class AxiomParser(Protocol):
    prefixes: dict[str, str]
    warnings: list[str]

    def trees(self) -> Iterator[Tree]:
        """The axioms, and the ontology's header."""


class AxiomDocument(Document):
    needs_signature = False

    def __init__(
        self,
        source: Source,
        parser_type: Callable[[Source, BlankNodes], AxiomParser],
        spool: Spool,
        on_progress: Callable[[int], None],
    ) -> None:
        super().__init__(source)
        self._spool = spool
        self._fact_tickets: list[Ticket] = []
        self._axiom_tickets: list[Ticket] = []
        parser = parser_type(source, self._blank_nodes)
        batch = []
        for tree in parser.trees():
            batch.append(tree)
            if tree[0] == "Ontology":
                self.ontologies.update(iri for iri in tree[1:3] if iri)
                self.imports += [item[1] for item in tree[3:] if item[0] == "Import"]
            if len(batch) == BATCH_SIZE:
                self._park(batch)
                on_progress(self.size)
        self._park(batch)
        self.prefixes = parser.prefixes
        self.warnings = parser.warnings

    def _park(self, trees: list[Tree]) -> None:
        facts, axioms = [], []
        for tree in trees:
            if tree[0].endswith("Assertion") and (fact := as_fact(tree)):
                facts.append(fact)
                if leniency := self.source.leniency:
                    leniency.note(fact, leniency.line_of(tree))
            else:
                axioms.append(tree)
        self._fact_tickets.append(self._spool.put(facts))
        self._axiom_tickets.append(self._spool.put(axioms))
        self.size += len(trees)
        trees.clear()

    def declare(self, signature: Signature) -> None:
        for tree in self._axioms():
            if tree[0] == "Declaration":
                signature.declare(*tree[-1])
            elif tree[0] == "DatatypeDefinition":
                signature.declare("Datatype", tree[-2])

    def testify(self, signature: Signature) -> None:
        for tree in self._axioms():
            if tree[0] not in ("Declaration", "Ontology", "AnnotationAssertion"):
                _note_properties(tree, signature)
        for batch in self._facts():
            for predicate, is_link in {(fact[1], fact[3] is None) for fact in batch if fact[2] is not None}:
                signature.note(predicate, Kind.OBJECT if is_link else Kind.DATA, Evidence.DECLARATION)

    def interpret(self, signature: Signature) -> None:
        """Nothing is left to decide: every axiom says of what kind its names are."""

    def _facts(self) -> Iterator[list[Fact]]:
        return self._spool.batches(self._fact_tickets)

    def _axioms(self) -> Iterator[Tree]:
        for batch in self._spool.batches(self._axiom_tickets):
            yield from batch


def _note_properties(tree: Tree, signature: Signature) -> None:
    """A keyword tells the kind of the properties under it as surely as a declaration does."""
    keyword = tree[0]
    arguments = [item for item in tree[1:] if not (isinstance(item, list) and item[0] == "Annotation")]
    for name in _properties_among(keyword, arguments):
        if isinstance(name, str):
            signature.note(name, Kind.OBJECT if "Object" in keyword else Kind.DATA, Evidence.DECLARATION)
    for argument in arguments:
        if isinstance(argument, list) and len(argument) > 1:
            _note_properties(argument, signature)


def _properties_among(keyword: str, arguments: Tree) -> Tree:
    if "Object" not in keyword and "Data" not in keyword:
        return []
    if keyword.endswith(("Properties", "PropertyOf", "PropertyChain")):
        return arguments
    if keyword.endswith("Cardinality"):
        return arguments[1:2]
    if "Property" in keyword or keyword.endswith(("ValuesFrom", "HasValue", "HasSelf", "InverseOf")):
        return arguments[:1]
    return []
