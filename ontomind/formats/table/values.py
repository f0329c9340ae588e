"""The ways in which a cell can be read as a number, a truth value or a date."""

import re
from collections.abc import Callable
from datetime import date
from functools import partial
from typing import NamedTuple

from ontomind.owl.vocabulary import XSD


class Value(NamedTuple):
    lexical: str
    datatype: str


class Number(str):
    """A cell that a workbook holds as a number. It has a decimal point, whatever the cells of text have."""

    __slots__ = ()


Reading = Callable[[str], Value | None]

NUMERIC_TYPES = (XSD + "integer", XSD + "decimal", XSD + "double")  # each holds those before it
_MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
_SPACES = " \u00a0\u202f'’"
_TIME = (
    r"(?:(?:T|,? )(?P<hour>[01]?\d|2[0-3])(?P<minute>:[0-5]\d)(?P<second>:[0-5]\d(?:\.\d+)?)?"
    r"(?:[ \u00a0\u202f]?(?P<half>[AaPp])[Mm])?(?P<zone>Z| UTC| ?[+-]\d\d(?::?\d\d)?)?)?"
)
# Spreadsheets write a truth value in capitals, in their user's language.
_TRUTHS = {
    **dict.fromkeys(("WAHR", "VRAI", "VERDADERO", "VERDADEIRO", "VERO", "WAAR"), "true"),
    **dict.fromkeys(("FALSCH", "FAUX", "FALSO", "ONWAAR"), "false"),
}


def _number_pattern(mark: str, grouping: str) -> re.Pattern[str]:
    """A leading zero marks a code, such as a postcode."""
    whole = rf"0|[1-9]\d*|[1-9]\d{{0,2}}(?P<gap>[{grouping}{_SPACES}])\d{{3}}(?:(?P=gap)\d{{3}})*"
    parts = rf"(?P<sign>[-+−]?)(?P<whole>{whole}|(?=[{mark}]\d))(?:[{mark}](?P<fraction>\d+))?(?P<power>[eE][-+]\d+)?"
    return re.compile(parts, re.ASCII)


_WITH_POINT = _number_pattern(".", ",")


def _number(pattern: re.Pattern[str], cell: str) -> Value | None:
    match = (_WITH_POINT if isinstance(cell, Number) else pattern).fullmatch(cell)
    if not match:
        return None
    whole = match["whole"].replace(match["gap"], "") if match["gap"] else match["whole"]
    # pandas writes 2015.0 in a column of whole numbers that has a gap, and xsd:integer would not take that.
    fraction = "" if match["fraction"] in (None, "0") else "." + match["fraction"]
    lexical = match["sign"].replace("−", "-") + whole + fraction + (match["power"] or "")
    return Value(lexical, NUMERIC_TYPES[2 if match["power"] else 1 if fraction else 0])


def _truth(cell: str) -> Value | None:
    truth = _TRUTHS.get(cell) or cell.lower()
    return Value(truth, XSD + "boolean") if truth in ("true", "false") else None


def _date(pattern: re.Pattern[str], cell: str) -> Value | None:
    match = pattern.fullmatch(cell)
    if not match:
        return None
    try:
        day = date(int(match["year"]), _month(match["month"]), int(match["day"])).isoformat()
    except ValueError:
        return None
    if not match["hour"]:
        return Value(day, XSD + "date")
    hour = int(match["hour"])
    if match["half"]:
        if hour > 12:
            return None
        hour = hour % 12 + (12 if match["half"] in "Pp" else 0)
    time = f"{hour:02}{match['minute']}{match['second'] or ':00'}{_zone(match['zone'] or '')}"
    return Value(f"{day}T{time}", XSD + "dateTime")


def _zone(written: str) -> str:
    offset = written.strip().replace(":", "")
    if offset.startswith(("+", "-")):
        return f"{offset[:3]}:{offset[3:] or '00'}"
    return offset and "Z"


def _month(written: str) -> int:
    """0 for a word that is no month."""
    if written.isdigit():
        return int(written)
    return next((number for number, name in enumerate(_MONTHS, 1) if name.startswith(written.lower())), 0)


def _date_reading(template: str) -> Reading:
    parts = {"Y": r"(?P<year>\d{4})", "M": r"(?P<month>\d\d?)", "D": r"(?P<day>\d\d?)"}
    return partial(_date, re.compile(template.format(**parts, N=r"(?P<month>[A-Za-z]{3,9})\.?") + _TIME, re.ASCII))


DECIMAL_POINT: Reading = partial(_number, _WITH_POINT)
DECIMAL_COMMA: Reading = partial(_number, _number_pattern(",", "."))
DAY_FIRST = _date_reading("{D}[-/.]{M}[-/.]{Y}")
MONTH_FIRST = _date_reading("{M}[-/]{D}[-/]{Y}")
_UNAMBIGUOUS_DATES = ("{Y}[-/]{M}[-/]{D}", "{D}[- ]{N}[- ]{Y}", "{N} {D},? {Y}")
READINGS = (DECIMAL_POINT, DECIMAL_COMMA, _truth, *map(_date_reading, _UNAMBIGUOUS_DATES), DAY_FIRST, MONTH_FIRST)
