"""A table for people, which starts before its last row is known."""

from collections.abc import Iterator
from itertools import chain, islice

from ontomind.escaping import one_line
from ontomind.results.terms import Row

_ROWS_MEASURED = 1000
# One long value should not push the other rows' columns off the screen.
_WIDEST_PADDING = 100


def table_text(variables: list[str], rows: Iterator[Row]) -> Iterator[str]:
    """The first rows set the widths; a longer value later on only shifts its own line."""
    cells = ([_cell(value or "") for value in row] for row in rows)
    first = list(islice(cells, _ROWS_MEASURED))
    widths = [min(max(map(len, column)), _WIDEST_PADDING) for column in zip(variables, *first, strict=True)]
    for line in chain([variables, ["-" * width for width in widths]], first, cells):
        yield "  ".join(map(str.ljust, line, widths)).rstrip() + "\n"


def _cell(text: str) -> str:
    return text if text.isprintable() else one_line(text)
