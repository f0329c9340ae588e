"""Results as an Excel workbook. A value is typed only where a spreadsheet can hold it exactly; the rest is text."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time
from decimal import Decimal
from typing import IO, Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell

from ontomind.formats.writers.content import UnwritableError, excerpt
from ontomind.owl.model import Literal
from ontomind.owl.vocabulary import XSD
from ontomind.results.spreadsheets import is_number, looks_like_formula
from ontomind.results.terms import Term

# Excel's limits.
ROWS_PER_SHEET = 1_048_576
_LONGEST_TEXT = 32_767
_DIGITS = 15
_LARGEST_EXPONENT = 307
_MOST_DECIMALS = 30
_FIRST_DAY = "1900-03-01"  # it counts a 29 February 1900

_TRUTHS = {"true": True, "1": True, "false": False, "0": False}
# Leading zeros may be part of a code.
_PADDED = re.compile(r"[+-]?0[0-9]")
_DAY = "[0-9]{4}-[0-9]{2}-[0-9]{2}"
_CLOCK = r"(?:[01][0-9]|2[0-3]):[0-9]{2}:[0-9]{2}"
# A cell has no time zone, and nothing finer than a millisecond.
_MOMENTS: dict[str, tuple[re.Pattern[str], type[date] | type[time], str]] = {
    XSD + "date": (re.compile(f"({_DAY})()"), date, "yyyy-mm-dd"),
    XSD + "dateTime": (re.compile(rf"({_DAY}T{_CLOCK})(?:\.([0-9]{{1,3}})0*)?"), datetime, "yyyy-mm-dd hh:mm:ss"),
    XSD + "time": (re.compile(rf"({_CLOCK})(?:\.([0-9]{{1,3}})0*)?"), time, "hh:mm:ss"),
}
# A workbook spells as _x001B_ what XML cannot hold, and so must protect an underscore that would read that way.
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def write_workbook(file: IO[bytes], variables: list[str], solutions: Iterable[list[Term]]) -> None:
    """Rows that do not fit on one sheet go on to the next."""
    book = Workbook(write_only=True)
    try:
        sheet, room = _new_sheet(book, variables), ROWS_PER_SHEET - 1
        for terms in solutions:
            if not room:
                sheet, room = _new_sheet(book, variables), ROWS_PER_SHEET - 1
            sheet.append([_cell(sheet, term) for term in terms])
            room -= 1
    except BaseException:
        # An open sheet complains when it is collected.
        for unfinished in book.worksheets:
            unfinished.close()
        raise
    book.save(file)


def _new_sheet(book: Workbook, variables: list[str]) -> Any:
    sheet = book.create_sheet(f"results {len(book.worksheets) + 1}" if book.worksheets else "results")
    sheet.freeze_panes = "A2"
    sheet.sheet_format.defaultColWidth = 24  # a date in a narrow column shows as ####
    sheet.append([_cell(sheet, name) for name in variables])
    return sheet


def _cell(sheet: Any, term: Term) -> Any:
    if term is None:
        return None
    if isinstance(term, Literal) and (typed := _typed(term)):
        cell = WriteOnlyCell(sheet, typed[0])
        cell.number_format = typed[1]
        return cell
    text = term.lexical if isinstance(term, Literal) else term
    escaped = _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
    if len(escaped.encode("utf-16-le")) > 2 * _LONGEST_TEXT:
        raise UnwritableError(f"{excerpt(text)!r} is longer than the {_LONGEST_TEXT:,} characters of a cell")
    cell = WriteOnlyCell(sheet, escaped)
    cell.data_type = "s"  # openpyxl would take =1+1 for a formula, and #N/A for an error
    if looks_like_formula(text):
        cell.quotePrefix = True  # so it stays text when someone edits the cell
    return cell


def _typed(literal: Literal) -> tuple[Any, str] | None:
    """The value and its number format."""
    if literal.datatype == XSD + "boolean" and literal.lexical in _TRUTHS:
        return _TRUTHS[literal.lexical], "General"
    if is_number(literal):
        return _number(literal.lexical)
    if literal.datatype in _MOMENTS:
        pattern, kind, shown = _MOMENTS[literal.datatype]
        found = pattern.fullmatch(literal.lexical)
        if found and (kind is time or found[1] >= _FIRST_DAY):
            with suppress(ValueError):
                fraction = f".{found[2]:0<3}" if found[2] else ""
                return kind.fromisoformat(found[1] + fraction), shown + (".000" if fraction else "")
    return None


def _number(lexical: str) -> tuple[float, str] | None:
    mantissa, has_exponent, _ = lexical.lower().partition("e")
    whole, _, decimals = mantissa.lstrip("+-").partition(".")
    digits = (whole + decimals.rstrip("0")).lstrip("0")
    if _PADDED.match(lexical) or len(digits) > _DIGITS or abs(Decimal(lexical).adjusted()) > _LARGEST_EXPONENT:
        return None
    if has_exponent or len(decimals) > _MOST_DECIMALS:
        return float(lexical), "General"
    return float(lexical), f"0.{'0' * len(decimals)}".rstrip(".")
