"""What a writer is given, and how it tells of what its format cannot hold."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ontomind.owl.model import Fact, Literal, Tree
from ontomind.owl.vocabulary import TYPE

_EXCERPT_LENGTH = 120


class UnwritableError(Exception):
    """The format has no way to write something, so the document must not be used."""


class Changes:
    """Counts what had to be written otherwise than it was stated, and keeps the first example of each sort."""

    def __init__(self) -> None:
        self._counts: dict[str, int] = {}
        self._examples: dict[str, str] = {}

    def note(self, what: str, example: str) -> None:
        self._counts[what] = self._counts.get(what, 0) + 1
        self._examples.setdefault(what, excerpt(example))

    def __iter__(self) -> Iterator[str]:
        for what, count in self._counts.items():
            yield f"{what}: {self._examples[what]}" + (f" and {count - 1:,} more" if count > 1 else "")


@dataclass(frozen=True)
class Content:
    """`axioms` is read once, and includes the facts."""

    prefixes: dict[str, str]
    headers: list[Tree]
    axioms: Iterable[Tree]
    changes: Changes = field(default_factory=Changes)
    may_be_empty: bool = False  # as a query's result may; an empty ontology still gets a header


def fact_tree(fact: Fact) -> Tree:
    subject, predicate, target, datatype, lang = fact
    if target is None:
        return ["ClassAssertion", predicate, subject]
    if datatype is None:
        return ["ObjectPropertyAssertion", predicate, subject, target]
    return ["DataPropertyAssertion", predicate, subject, Literal(target, datatype, lang).as_json()]


def unpacked(axioms: Iterable[Tree]) -> Iterator[Tree]:
    """With each malformed rule as the triples that it was read from."""
    for axiom in axioms:
        yield from axiom[2:] if axiom[0] == "MalformedRule" else [axiom]


def split_annotations(tree: Tree) -> tuple[list[Tree], Tree]:
    """The annotations of an axiom or of an annotation, and its operands."""
    end = 1
    while end < len(tree) and isinstance(tree[end], list) and tree[end][0] == "Annotation":
        end += 1
    return tree[1:end], tree[end:]


def stated_type(axiom: Tree) -> Tree | None:
    """The annotation in which a declaration keeps a type such as rdfs:Class."""
    match axiom:
        case ["Declaration", *_, ["Annotation", property_, str(type_)], _] if property_ == TYPE:
            return ["Annotation", TYPE, type_]
    return None


def excerpt(text: str) -> str:
    return text if len(text) <= _EXCERPT_LENGTH else text[: _EXCERPT_LENGTH - 3] + "..."
