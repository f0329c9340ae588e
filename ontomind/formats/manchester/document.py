"""A document in Manchester syntax. Axioms that depend on the kinds of properties wait for the signature."""

from collections.abc import Callable, Iterator

from ontomind.formats.axiom_document import AxiomDocument
from ontomind.formats.blank_nodes import BlankNodes
from ontomind.formats.leniency import leave_out_or_raise
from ontomind.formats.manchester.cursor import Cursor, Place
from ontomind.formats.manchester.frames import Frames
from ontomind.formats.manchester.kinds import Kinds, is_open
from ontomind.formats.signature import Signature
from ontomind.formats.sources import Source
from ontomind.formats.spool import Spool
from ontomind.owl.model import Tree


class ManchesterParser:
    def __init__(self, source: Source, blank_nodes: BlankNodes) -> None:
        self._cursor = Cursor(source, blank_nodes)
        self._leniency = source.leniency
        self.prefixes = self._cursor.terms.prefixes
        self.warnings: list[str] = []
        self.open_trees: list[tuple[Tree, Place, str]] = []

    def trees(self) -> Iterator[Tree]:
        """Those that need no signature. The others gather in `open_trees`."""
        frames, kinds = Frames(self._cursor), Kinds(Signature())
        yield frames.header()
        for tree, place, text in frames.axioms(self._leniency):
            if is_open(tree):
                self.open_trees.append((tree, place, text))
            else:
                yield from self.close(tree, place, text, kinds)

    def close(self, tree: Tree, place: Place, text: str, kinds: Kinds) -> list[Tree]:
        """The closed tree, unless it is left out."""
        try:
            closed = kinds.closed(tree)
        except ValueError as error:
            leave_out_or_raise(self._leniency, self._cursor.error(str(error), place), text)
            return []
        if self._leniency:
            self._leniency.note(closed, place[2])
        return [closed]


class ManchesterDocument(AxiomDocument):
    needs_signature = True

    def __init__(self, source: Source, spool: Spool, on_progress: Callable[[int], None]) -> None:
        super().__init__(source, self._new_parser, spool, on_progress)
        self.size += len(self._parser.open_trees)

    def _new_parser(self, source: Source, blank_nodes: BlankNodes) -> ManchesterParser:
        self._parser = ManchesterParser(source, blank_nodes)
        return self._parser

    def testify(self, signature: Signature) -> None:
        super().testify(signature)
        for tree, *_ in self._parser.open_trees:
            Kinds(signature).testify(tree)

    def interpret(self, signature: Signature) -> None:
        closed = [tree for item in self._parser.open_trees for tree in self._parser.close(*item, Kinds(signature))]
        self._axiom_tickets.append(self._spool.put(closed))
        self._parser.open_trees.clear()
