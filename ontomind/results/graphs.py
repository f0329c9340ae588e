"""The triples of a CONSTRUCT or DESCRIBE, as an RDF document or as a diagram."""

from collections.abc import Iterable, Iterator
from itertools import count

from ontomind.formats.writers.content import Changes, Content, excerpt
from ontomind.formats.writers.formats import Format
from ontomind.formats.writers.names import Names
from ontomind.owl.model import Literal, Tree
from ontomind.results.diagrams import Edge, Look, Node, diagram_text
from ontomind.results.terms import Row, Term, names_of, terms_of


def rdf_text(format_: Format, rows: Iterable[Row], prefixes: dict[str, str], changes: Changes) -> Iterator[str]:
    return format_.write(Content(prefixes, [], map(_triple, rows), changes, may_be_empty=True))


def _triple(row: Row) -> Tree:
    return ["Triple", *(term.as_json() if isinstance(term, Literal) else term for term in terms_of(row))]


def graph_diagram(format_name: str, rows: Iterable[Row], prefixes: dict[str, str]) -> Iterator[str]:
    return diagram_text(format_name, _parts(rows, Names(prefixes, Changes())), "LR")


def _parts(rows: Iterable[Row], names: Names) -> Iterator[Node | Edge]:
    """An IRI or a blank node is drawn once, and a literal each time: a shared value is no connection."""
    numbers = count()
    drawn: dict[Term, int] = {}
    for row in rows:
        terms = terms_of(row)
        labels = [_label(term, name, names) for term, name in zip(terms, names_of(row), strict=True)]
        for term, label in zip(terms[::2], labels[::2], strict=True):
            if isinstance(term, Literal) or term not in drawn:
                drawn[term] = next(numbers)
                yield Node(drawn[term], [label], Look.PLAIN if isinstance(term, Literal) else Look.ROUNDED)
        yield Edge(drawn[terms[0]], drawn[terms[2]], labels[1])


def _label(term: Term, name: str, names: Names) -> str:
    if isinstance(term, Literal):
        return f'"{excerpt(name)}"' + (f"@{term.lang}" if term.lang else "")
    is_bare_word = name != term
    return name if is_bare_word else names.prefixed(name) or name
