"""One sheet of an Excel workbook, as the cells that a CSV file would have if nothing were lost in saving it."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import islice
from typing import Any

import openpyxl
from openpyxl.styles.numbers import is_datetime

from ontomind.errors import UserError
from ontomind.formats.errors import FormatError, excerpt, some_of
from ontomind.formats.sources import Source
from ontomind.formats.table.grid import HEADER_WITHIN, Grid, clean
from ontomind.formats.table.layout import TableLayout, loosely
from ontomind.formats.table.values import Number

_EXCEL_DIGITS = 15
# How a workbook spells a character that XML cannot hold, and an underscore that would read as such a spelling.
_ESCAPE = re.compile(r"_x(00[01][0-9A-Fa-f]|005[Ff])_")


class Sheet(Grid):
    """A line is a row's number."""

    def __init__(self, source: Source, layout: TableLayout) -> None:
        super().__init__(source, layout)
        self._errors: list[str] = []
        self._overlong: list[str] = []
        self._formulas: Iterator[tuple[int, Any]] | None = None
        with self._reading(), source.open() as stream:
            self._content = stream.read()
            book = openpyxl.load_workbook(io.BytesIO(self._content), read_only=True, data_only=True, keep_links=False)
            self._sheet = self._choose(book.worksheets)

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        yield from super().rows()
        if self._errors:
            self.warnings.append(f"cells that show an error, read as empty: {some_of(self._errors)}")
        if self._overlong:
            self.warnings.append(f"cells to the right of the header are left out: line {some_of(self._overlong)}")

    def _choose(self, sheets: list[Any]) -> Any:
        """The one that the user names, or else the first that shows the subject's header."""
        wanted, titles = self._layout.sheet, ", ".join(excerpt(sheet.title) for sheet in sheets)
        if wanted is None:
            candidates = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
        elif not (candidates := _called(wanted, sheets)):
            problem = f"there is no sheet {excerpt(wanted)}"
            raise FormatError(self._source.label, problem, hint=f"The sheets are {titles}.")
        starts = {
            sheet: [clean(list(map(_text, row))) for row in islice(_rows(sheet), HEADER_WITHIN)] for sheet in candidates
        }
        filled = [sheet for sheet in candidates if any(map(any, starts[sheet]))]
        if not filled:
            raise FormatError(self._source.label, "the table is empty", hint=f"The sheets are {titles}.")
        chosen = next((sheet for sheet in filled if any(map(self._key_among, starts[sheet]))), filled[0])
        self._take_header([(",", index, cells) for index, cells in enumerate(starts[chosen])])
        titles_above = [" ".join(filter(None, cells)) for cells in starts[chosen][: self._header_line - 1]]
        self._warn_of_titles(list(filter(None, titles_above)))
        if others := [excerpt(sheet.title) for sheet in filled if sheet is not chosen]:
            self.warnings.append(f"read the sheet {excerpt(chosen.title)}, and not {some_of(others)}; --sheet chooses")
        self.title: str = chosen.title
        return chosen

    def _records(self) -> Iterator[tuple[int, list[str]]]:
        rows = islice(enumerate(_rows(self._sheet), 1), self._header_line - 1, None)
        while True:
            with self._reading():
                line, row = next(rows, (0, ()))
                unsaved = next((cell for cell in row if self._lacks_result(line, cell)), None)
            if not line:
                return
            self._errors += [f"{cell.coordinate} ({cell.value})" for cell in row if cell.data_type == "e"]
            cells = clean(list(map(_text, row)))
            if unsaved and line > self._header_line:
                problem = f"the formula in {unsaved.coordinate} has never been calculated"
                self._refuse(cells, line, problem, "Open the workbook in a spreadsheet program, and save it.")
                continue
            # A cell cannot slip into another column here, so one without a header is only left out.
            if any(cells[len(self.headers) :]):
                self._overlong.append(str(line))
            yield line, (cells + [""] * len(self.headers))[: len(self.headers)]

    def _lacks_result(self, line: int, cell: Any) -> bool:
        """openpyxl gives results or formulas, so the second reading starts only at the first cell in doubt."""
        if cell.value is not None or cell.data_type != "n" or not 0 < getattr(cell, "column", 0) <= len(self.headers):
            return False
        if self._formulas is None:
            book = openpyxl.load_workbook(io.BytesIO(self._content), read_only=True, keep_links=False)
            self._formulas, self._formula_row = enumerate(_rows(book[self.title]), 1), (0, ())
        while self._formula_row[0] < line:
            self._formula_row = next(self._formulas)
        return bool(self._formula_row[1][cell.column - 1].data_type == "f")

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # about styles and extensions that openpyxl would not write back
                yield
        except UserError:
            raise
        except Exception as error:  # openpyxl has no class of its own for a damaged file
            raise FormatError(self._source.label, f"the workbook is damaged ({error})") from error


def _called(wanted: str, sheets: list[Any]) -> list[Any]:
    exactly = [sheet for sheet in sheets if sheet.title == wanted]
    return exactly or [sheet for sheet in sheets if loosely(sheet.title) == loosely(wanted)][:1]


def _rows(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # Some programs state too small a size.
    yield from sheet.iter_rows()


def _text(cell: Any) -> str:
    value = None if cell.data_type == "e" else cell.value
    match value:
        case None:
            return ""
        case bool():
            return str(value).upper()
        case int() | float():
            return _number_text(value, cell.number_format)
        case datetime() if value.time() == time() and is_datetime(cell.number_format.lower()) == "date":
            return value.date().isoformat()
        case date() | time():
            return value.isoformat()
        case timedelta():
            minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
            return f"{'-' * (value < timedelta())}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16) or 0xFFFD), str(value)).replace("\r\n", "\n")


def _number_text(value: float, shown_as: str) -> str:
    """With Excel's digits, so that 0.1 + 0.2 is 0.3. A code keeps the zeros that its format adds."""
    number = Decimal(value if isinstance(value, int) else f"{value:.{_EXCEL_DIGITS}g}")
    if isinstance(value, float) and abs(number.adjusted()) > 2 * _EXCEL_DIGITS:
        return Number(number)
    if number == number.to_integral_value():
        return str(int(number)).zfill(len(shown_as) if re.fullmatch("0+", shown_as) and number >= 0 else 0)
    return Number(f"{number:f}")
