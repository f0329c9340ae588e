"""The schema triples and blank-node structure of one document, and a record of which have been understood."""

from collections.abc import Iterator

from ontomind.owl.model import Literal
from ontomind.owl.vocabulary import RDF, SWRL, TYPE

Term = str | Literal
Triple = tuple[str, str, Term]

FIRST, REST, NIL = RDF + "first", RDF + "rest", RDF + "nil"


class NotOwlError(Exception):
    """The triples at hand spell no OWL 2 construct. They are kept as triples."""


class BrokenGraphError(Exception):
    """The triples around a node are past a limit or make no sense, so the document is refused."""

    def __init__(self, problem: str, node: str) -> None:
        super().__init__(problem)
        self.node = node


def is_blank(term: Term) -> bool:
    return isinstance(term, str) and term.startswith("_:")


class Graph:
    """The `take` methods note the triples that they read in `taken`, for the caller to keep or to discard."""

    def __init__(self) -> None:
        self.taken: list[Triple] = []
        self._index: dict[Term, dict[str, dict[Term, None]]] = {}
        self._triples: dict[Triple, None] = {}

    def add(self, triple: Triple) -> None:
        subject, predicate, target = triple
        self._index.setdefault(subject, {}).setdefault(predicate, {})[target] = None
        self._triples[triple] = None

    def __iter__(self) -> Iterator[Triple]:
        return iter(self._triples)

    def about(self, node: Term) -> dict[str, dict[Term, None]]:
        """The objects of each predicate that the node has."""
        return self._index.get(node, {})

    def objects(self, node: Term, predicate: str) -> list[Term]:
        return list(self.about(node).get(predicate, ()))

    def take_one(self, node: str, predicate: str) -> Term:
        targets = self.objects(node, predicate)
        if len(targets) != 1:
            raise NotOwlError
        self.taken.append((node, predicate, targets[0]))
        return targets[0]

    def take_types(self, node: str, *types: str) -> None:
        """Takes type triples that only repeat what the node's other triples show."""
        self.taken.extend((node, TYPE, type_) for type_ in self.objects(node, TYPE) if type_ in types)

    def take_list(self, node: Term) -> list[Term]:
        members = []
        cells = set()
        while node != NIL:
            if not isinstance(node, str):
                raise NotOwlError
            if node in cells:
                raise BrokenGraphError("a list never ends: its rdf:rest leads back into it", node)
            cells.add(node)
            self.take_types(node, RDF + "List", SWRL + "AtomList")
            members.append(self.take_one(node, FIRST))
            node = self.take_one(node, REST)
        return members

    def members(self, node: Term) -> list[Term]:
        """A list's members, or none if it is malformed, without taking anything."""
        mark = len(self.taken)
        try:
            return self.take_list(node)
        except NotOwlError:
            return []
        finally:
            del self.taken[mark:]
