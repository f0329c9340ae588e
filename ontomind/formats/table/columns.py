"""Decides for a whole column how its cells are read, since one cell alone, such as 1,250, may not tell."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ontomind.formats.errors import FormatError, excerpt
from ontomind.formats.table.layout import TableLayout
from ontomind.formats.table.values import (
    DAY_FIRST,
    DECIMAL_COMMA,
    DECIMAL_POINT,
    MONTH_FIRST,
    NUMERIC_TYPES,
    READINGS,
    Reading,
)

_Sample = tuple[int, str]  # a line, and a cell there
_OCTET = r"(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)"
_ADDRESS = re.compile(rf"{_OCTET}(?:\.{_OCTET}){{3}}")
_ADVICE = {
    DECIMAL_POINT: "--decimal point or --decimal comma",
    DAY_FIRST: "--dates day-first or --dates month-first",
}


@dataclass
class Column:
    header: str
    readings: list[Reading]  # those that fit every cell so far
    size: int = 0
    plain_size: int = 0  # of the cells that fit no reading
    widest: dict[Reading, str] = field(default_factory=dict)  # the datatype of each reading's values
    disputed: _Sample | None = None  # a cell on which the readings differ
    misfit: _Sample | None = None  # the first cell that fits no reading, or else the one that ruled out the last
    is_addresses: bool = True  # of IPv4, which can pass for numbers with points between the thousands

    def see(self, line: int, cell: str) -> None:
        self.size += 1
        self.is_addresses = self.is_addresses and bool(_ADDRESS.fullmatch(cell))
        values = {reading: value for reading in self.readings if (value := reading(cell))}
        if not values and not (cell[0] in "0123456789+-" and any(reading(cell) for reading in READINGS)):
            self.plain_size += 1
            if self.plain_size == 1:
                self.misfit = (line, cell)
        if self.readings and not values:
            self.misfit = self.misfit or (line, cell)
        self.readings = list(values)
        for reading, value in values.items():
            self.widest[reading] = max(self.widest.get(reading, value.datatype), value.datatype, key=_width)
        if not self.disputed and len(set(values.values())) > 1:
            self.disputed = (line, cell)

    def typed(self, cell: str) -> tuple[str, str | None]:
        """The cell as XML Schema writes it, and its datatype should the property have no range."""
        value = self.readings[0](cell) if self.readings else None
        if value is None:
            return cell, None
        return value.lexical, self.widest[self.readings[0]] if value.datatype in NUMERIC_TYPES else value.datatype


def allowed_readings(layout: TableLayout) -> list[Reading]:
    barred = {
        {".": DECIMAL_COMMA, ",": DECIMAL_POINT}.get(layout.decimal_mark or ""),
        {True: MONTH_FIRST, False: DAY_FIRST, None: None}[layout.is_day_first],
    }
    return [reading for reading in READINGS if reading not in barred]


def settle(columns: list[Column], separator: str, label: str) -> list[str]:
    """Where two readings fit a column and differ, the other columns decide, or else the user. Returns warnings."""
    for column in columns:
        if column.is_addresses:
            column.readings, column.misfit = [], None
    shown = {column.readings[0]: column.header for column in columns if len(column.readings) == 1}
    warnings = []
    for column in columns:
        if len(column.readings) < 2 or not column.disputed:
            continue
        line, cell = column.disputed
        meanings = {reading: value.lexical for reading in column.readings if (value := reading(cell))}
        where, options = f"{excerpt(cell)} in the column {excerpt(column.header)}", _ADVICE[column.readings[0]]
        usual = _usual_reading(column, cell, separator)
        favoured = [reading for reading in column.readings if reading in shown]
        if usual is DECIMAL_POINT and len(favoured) != 1:
            favoured = [DECIMAL_POINT]
        elif usual is DECIMAL_POINT and separator == "," and usual not in favoured:
            favoured = []  # "38,40" may be a list, which is too little to make 1.250 a thousand times larger
        if len(favoured) != 1:
            problem = f"{where} could mean {' or '.join(meanings.values())}"
            hint = f"Say which with {options}, or keep the column as written with --text."
            raise FormatError(label, problem, line, hint=hint)
        if favoured[0] is not usual:
            warnings.append(
                f"{where} is read as {meanings[favoured[0]]}, going by the column {excerpt(shown[favoured[0]])}; "
                f"to decide for yourself, give {options}"
            )
        column.readings = favoured
    return warnings


def _usual_reading(column: Column, cell: str, separator: str) -> Reading | None:
    """Semicolons are the sign of a country with decimal commas. Elsewhere, 1.250 is what it seems."""
    if DECIMAL_POINT not in column.readings:
        return None
    if separator == ";":
        return DECIMAL_COMMA
    return None if "," in cell else DECIMAL_POINT


def describe_misfits(columns: list[Column]) -> Iterator[str]:
    for column in columns:
        if column.misfit and column.plain_size * 2 <= column.size:
            line, cell = column.misfit
            yield (
                f"the column {excerpt(column.header)} is kept as written, because {excerpt(cell)} in line {line} "
                "is unlike its other values; --null names a text that stands for an empty cell"
            )


def _width(datatype: str) -> int:
    return NUMERIC_TYPES.index(datatype) if datatype in NUMERIC_TYPES else 0
