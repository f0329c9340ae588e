"""An RDF document. Its structure is held in a graph; each triple that stands alone waits in the spool."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache

from ontomind.formats.document import Document
from ontomind.formats.errors import EmptyDocumentError, FormatError
from ontomind.formats.imports import Finder
from ontomind.formats.leniency import Leniency
from ontomind.formats.rdf import evidence
from ontomind.formats.rdf.expressions import is_facet
from ontomind.formats.rdf.graph import BrokenGraphError, Graph, Triple
from ontomind.formats.rdf.leftovers import describe_leftovers
from ontomind.formats.rdf.mapping import GraphMapping, nodes_with_structure, ontologies_and_imports
from ontomind.formats.rdf.triples import TripleReader
from ontomind.formats.signature import Evidence, Kind, Signature
from ontomind.formats.sources import Source
from ontomind.formats.spool import BATCH_SIZE, Spool, Ticket
from ontomind.formats.syntax import Syntax
from ontomind.owl.model import Fact, Literal, Tree, as_fact
from ontomind.owl.vocabulary import OWL, TYPE, is_builtin_datatype, is_syntax

# These make axioms, not facts, but large data has one or more for every individual.
_ABOUT_INDIVIDUALS = frozenset([OWL + "NamedIndividual", OWL + "sameAs", OWL + "differentFrom"])


class RdfDocument(Document):
    def __init__(
        self,
        source: Source,
        syntax: Syntax,
        spool: Spool,
        on_progress: Callable[[int], None],
        finder: Finder,
        *,
        sifts: bool = False,
    ) -> None:
        super().__init__(source)
        self._reader = TripleReader(source, syntax, self._blank_nodes, finder, sifts=sifts)
        self._spool = spool
        self._tickets: list[Ticket] = []
        self._lone_axiom_tickets: list[Ticket] = []
        self._graph = Graph()
        self._uses: set[tuple[str, bool, bool]] = set()  # each predicate, and whether it has an object, and a value
        self._trees: list[Tree] = []
        self._read(on_progress)
        self.prefixes = self._reader.prefixes
        self.warnings = self._reader.warnings
        self.ontologies, self.imports = ontologies_and_imports(self._graph)
        if not self.size and syntax is not Syntax.RDF_XML and not (sifts and self.prefixes):
            raise EmptyDocumentError(
                source.label, "the document is empty: it has no triples", 1, hint="; ".join(self.warnings)
            )

    def _read(self, on_progress: Callable[[int], None]) -> None:
        stands_alone = cache(_stands_alone)
        batch: list[Fact] = []
        leniency = self.source.leniency
        for row in self._reader.rows():
            if leniency:
                leniency.note(_triple(row), self._reader.line)
            if row[1] != TYPE and stands_alone(row[1]):
                batch.append(row)
            elif row[1] == TYPE and row[3] is None and not row[2].startswith("_:") and stands_alone(row[2]):
                batch.append((row[0], row[2], None, None, None))
            else:
                self._graph.add(_triple(row))
            self.size += 1
            if self.size % BATCH_SIZE == 0:
                self._park(batch)
                on_progress(self.size)
        self._park(batch)

    def _park(self, batch: list[Fact]) -> None:
        self._uses |= {(row[1], row[2] is not None, row[3] is not None) for row in batch}
        self._tickets.append(self._spool.put(batch))
        batch.clear()

    def declare(self, signature: Signature) -> None:
        evidence.note_declarations(self._graph, signature)
        for predicate, has_object, has_value in self._uses:
            if has_object:
                signature.note(predicate, Kind.DATA if has_value else Kind.OBJECT, Evidence.USE)

    def testify(self, signature: Signature) -> None:
        with self._locating_errors():
            evidence.note_axioms(self._graph, signature)

    def interpret(self, signature: Signature) -> None:
        self._sift(signature)
        with self._locating_errors():
            self._trees = GraphMapping(self._graph, signature, self._note_line).trees()
        self._graph = Graph()
        self.warnings += describe_leftovers(self._trees)

    def _note_line(self, tree: Tree, triple: Triple) -> None:
        if leniency := self.source.leniency:
            leniency.note(tree, leniency.line_of(triple))

    def _line_of(self, leniency: Leniency, statement: Fact | Tree) -> int | None:
        return leniency.line_of(_triple(statement) if isinstance(statement, tuple) else statement)

    def _sift(self, signature: Signature) -> None:
        """Takes out of the spooled batches whatever, now that the schema is known, is not a plain fact."""
        joining = nodes_with_structure(self._graph)
        lone_axiom = GraphMapping(Graph(), signature, self._note_line).lone_axiom
        predicates = {predicate for predicate, _, _ in self._uses}
        no_facts = {
            name for name in predicates if name in _ABOUT_INDIVIDUALS or signature.kind_of(name) is Kind.ANNOTATION
        }
        schema_names = signature.schema_names
        for index, batch in enumerate(self._spool.batches(self._tickets)):
            moved = set()
            alone = []
            for row in [row for row in batch if row[0] in joining or row[0] in schema_names or row[1] in no_facts]:
                if row[0] in joining:
                    self._graph.add(_triple(row))
                elif row[1] in no_facts or (row[2] is not None and signature.is_annotation(row[0], row[1])):
                    tree = lone_axiom(_triple(row))
                    if tree:
                        alone.append(tree)
                    else:
                        self._graph.add(_triple(row))
                else:
                    continue
                moved.add(row)
            if moved:
                self._tickets[index] = self._spool.put([row for row in batch if row not in moved])
                self._lone_axiom_tickets.append(self._spool.put(alone))

    def _facts(self) -> Iterator[list[Fact]]:
        yield from self._spool.batches(self._tickets)
        yield [fact for fact in map(as_fact, self._trees) if fact]

    def _axioms(self) -> Iterator[Tree]:
        yield from (tree for tree in self._trees if not as_fact(tree))
        for batch in self._spool.batches(self._lone_axiom_tickets):
            yield from batch

    @contextmanager
    def _locating_errors(self) -> Iterator[None]:
        try:
            yield
        except BrokenGraphError as error:
            raise FormatError(self.source.label, str(error), self._reader.line_of(error.node)) from error


def _stands_alone(predicate_or_class: str) -> bool:
    """Whether triples of this predicate, or of this type, are never part of an axiom's structure."""
    name = predicate_or_class
    return name in _ABOUT_INDIVIDUALS or not (is_syntax(name) or is_builtin_datatype(name) or is_facet(name))


def _triple(row: Fact) -> Triple:
    subject, predicate, target, datatype, lang = row
    if target is None:
        return subject, TYPE, predicate
    return subject, predicate, Literal(target, datatype, lang) if datatype else target
