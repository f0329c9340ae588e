"""What every syntax makes of a source."""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cached_property
from itertools import chain

from ontomind.formats.blank_nodes import BlankNodes, lasting_labels, relabelled
from ontomind.formats.leniency import Leniency
from ontomind.formats.signature import Signature
from ontomind.formats.sources import STANDARD_INPUT, Source
from ontomind.formats.text import read_text
from ontomind.owl.model import Fact, Tree


class Document(ABC):
    """`Reader.resolve` calls `declare`, `testify` and `interpret` in turn; `facts` and `axioms` then work."""

    needs_signature = True

    def __init__(self, source: Source) -> None:
        self.source = source
        self.size = 0  # in triples, axioms or cells
        self.prefixes: dict[str, str] = {}
        self.ontologies: set[str] = set()  # ontology and version IRIs
        self.imports: list[str] = []
        self.warnings: list[str] = []
        self._blank_nodes = BlankNodes()

    @abstractmethod
    def declare(self, signature: Signature) -> None:
        """Adds the entities that the document declares."""

    @abstractmethod
    def testify(self, signature: Signature) -> None:
        """Adds what its axioms show about properties, given the declarations of all documents."""

    @abstractmethod
    def interpret(self, signature: Signature) -> None:
        """Decides what it states, given the settled signature."""

    @abstractmethod
    def _facts(self) -> Iterator[list[Fact]]: ...

    @abstractmethod
    def _axioms(self) -> Iterator[Tree]: ...

    def facts(self) -> Iterator[list[Fact]]:
        """The plain assertions, in batches."""
        if not self._labels:
            return self._facts()
        label = self._labels.get
        return (
            [
                (label(s, s), p, label(o, o) if o and not datatype else o, datatype, lang)
                for s, p, o, datatype, lang in batch
            ]
            for batch in self._facts()
        )

    def axioms(self) -> Iterator[Tree]:
        """Everything else."""
        return (relabelled(tree, self._labels) for tree in self._axioms()) if self._labels else self._axioms()

    def fact_lines(self, leniency: Leniency) -> Iterator[int | None]:
        """One for each of `facts`, as far as it is known."""
        return (self._line_of(leniency, fact) for batch in self._facts() for fact in batch)

    def axiom_lines(self, leniency: Leniency) -> Iterator[int | None]:
        return (self._line_of(leniency, tree) for tree in self._axioms())

    def _line_of(self, leniency: Leniency, statement: Fact | Tree) -> int | None:
        return leniency.line_of(statement)

    @cached_property
    def _labels(self) -> dict[str, str]:
        if not self._blank_nodes.labels:
            return {}
        facts = (
            [s, p, (o, datatype, lang) if datatype else o]
            for batch in self._facts()
            for s, p, o, datatype, lang in batch
            if s.startswith("_:") or (o and o.startswith("_:"))
        )
        return lasting_labels(self._scope(), chain(facts, self._axioms()))

    def _scope(self) -> str:
        """All that comes through a pipe has one name, so there only the text tells two documents apart."""
        if self.source.name != STANDARD_INPUT:
            return self.source.name
        digest = hashlib.sha256()
        for text in read_text(self.source, with_damage=True):
            digest.update(text.encode())
        return digest.hexdigest()
