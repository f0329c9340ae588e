"""The RDF terms in the rows of `sparql.Output.TERMS`."""

from collections.abc import Sequence
from typing import Any

from ontomind.owl.model import Literal
from ontomind.owl.vocabulary import STRING

Row = Sequence[Any]
# An IRI or "_:label", a literal, or None for an unbound variable.
Term = str | Literal | None

_COLUMNS_PER_TERM = 5


def terms_of(row: Row) -> list[Term]:
    return [
        Literal(row[at + 1], row[at + 3] or STRING, row[at + 4] or None) if row[at] == "literal" else row[at + 1]
        for at in range(0, len(row), _COLUMNS_PER_TERM)
    ]


def named_terms_of(row: Row) -> list[Term]:
    """The literals as they are, and the other terms as results show them."""
    return [
        term if isinstance(term, Literal) else name for term, name in zip(terms_of(row), names_of(row), strict=True)
    ]


def names_of(row: Row) -> Row:
    """The same terms as results show them: a name under the base is its bare word."""
    return row[2::_COLUMNS_PER_TERM]
