"""Prints rows as aligned columns."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

import click

from ontomind.escaping import one_line


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for line in table_lines(header, rows):
        click.echo(line)


def table_lines(header: Sequence[str], rows: Iterable[Sequence[object]]) -> list[str]:
    """A header, a rule and a line for each row. Numbers are aligned to the right."""
    body = [[(_as_text(value), _is_number(value)) for value in row] for row in rows]
    widths = [max([len(name), *(len(row[column][0]) for row in body)]) for column, name in enumerate(header)]
    heading = [[(name, False) for name in header], [("-" * width, False) for width in widths]]
    return [
        "  ".join(
            text.rjust(width) if is_number else text.ljust(width)
            for (text, is_number), width in zip(row, widths, strict=True)
        ).rstrip()
        for row in heading + body
    ]


def _is_number(value: object) -> bool:
    return isinstance(value, int | float | Decimal) and not isinstance(value, bool)


def _as_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else one_line(str(value))
