"""RDF as nested descriptions, which Turtle and RDF/XML can write as they are."""

from collections.abc import Iterator
from dataclasses import dataclass

from ontomind.owl.model import Literal
from ontomind.owl.vocabulary import RDF

FIRST, REST, NIL = RDF + "first", RDF + "rest", RDF + "nil"


@dataclass(eq=False, slots=True)
class Description:
    """What is said about a subject. With none, it is a blank node that is used in one place at most."""

    subject: str | None
    pairs: list[tuple[str, "Value"]]


@dataclass(eq=False, slots=True)
class Collection:
    members: list["Value"]


Value = str | Literal | Description | Collection


def cells_of(collection: Collection, nodes: Iterator[str]) -> tuple[str, list[Description]]:
    """The head of a list, and its cells side by side: nested, a long list would be too deep to write or read."""
    labels = [next(nodes) for _ in collection.members] + [NIL]
    return labels[0], [
        Description(labels[place], [(FIRST, member), (REST, labels[place + 1])])
        for place, member in enumerate(collection.members)
    ]
