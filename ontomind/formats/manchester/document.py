"""A document in Manchester syntax. Axioms that depend on the kinds of properties wait for the signature."""

from collections.abc import Callable, Iterator

from ontomind.formats.axiom_document import AxiomDocument
from ontomind.formats.blank_nodes import BlankNodes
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
        self.prefixes = self._cursor.terms.prefixes
        self.warnings: list[str] = []
        self.open_trees: list[tuple[Tree, Place]] = []

    def trees(self) -> Iterator[Tree]:
        """Those that need no signature. The others gather in `open_trees`."""
        frames, kinds = Frames(self._cursor), Kinds(Signature())
        yield frames.header()
        for tree, place in frames.axioms():
            if is_open(tree):
                self.open_trees.append((tree, place))
            else:
                yield self.close(tree, place, kinds)

    def close(self, tree: Tree, place: Place, kinds: Kinds) -> Tree:
        try:
            return kinds.closed(tree)
        except ValueError as error:
            raise self._cursor.error(str(error), place) from error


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
        for tree, _ in self._parser.open_trees:
            Kinds(signature).testify(tree)

    def interpret(self, signature: Signature) -> None:
        closed = [self._parser.close(tree, place, Kinds(signature)) for tree, place in self._parser.open_trees]
        self._axiom_tickets.append(self._spool.put(closed))
        self._parser.open_trees.clear()
