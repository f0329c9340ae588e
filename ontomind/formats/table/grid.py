"""Finds a table's separator and header row, and reads the rows below as clean cells."""

import csv
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice, pairwise
from typing import Any

from ontomind.formats.errors import MAX_TERM_SIZE, TOO_LONG, FormatError, excerpt, some_of
from ontomind.formats.sources import Source
from ontomind.formats.table.layout import TableLayout, loosely
from ontomind.formats.text import read_lines

_SEPARATORS = ",;\t|"
_HEADER_WITHIN = 50
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\n', re.IGNORECASE)
_TOTAL = re.compile(r"(?:(?:grand )?totals?|sum)\s*:?", re.IGNORECASE)
_INVISIBLE = "\ufeff\u200b"


class Grid:
    def __init__(self, source: Source, layout: TableLayout) -> None:
        csv.field_size_limit(max(csv.field_size_limit(), MAX_TERM_SIZE))
        self.warnings: list[str] = []
        self._source = source
        self._layout = layout
        self._last_line = ""
        start = list(islice(read_lines(source), _HEADER_WITHIN))
        self.separator, self._header_line, self.headers = self._find_header(start)
        self.key = [self._column(name) for name in self._key_among(self.headers)]
        if titles := [line for line in start[: self._header_line - 1] if _is_title(line)]:
            self.warnings.append(f"skipped above the header in line {self._header_line}: {_first_of(titles)}")

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each row with its line. It has a cell for every header, and a subject."""
        width = len(self.headers)
        short: list[str] = []
        repeats: list[str] = []
        records = (record for record in islice(self._records(), 1, None) if any(record[1]))
        for (line, cells), following in pairwise(chain(records, [(0, [])])):
            if not following[1] and _is_total(cells):
                self.warnings.append(f"the last row, in line {line}, looks like a total, and is skipped")
                continue
            if cells[:width] == self.headers and width > 1:
                repeats.append(str(line))
                continue
            self._check(cells, line, is_last=not following[1])
            if len(cells) < width:
                cells += [""] * (width - len(cells))
                short.append(str(line))
            yield line, ["" if cell in self._layout.null_texts else cell for cell in cells[:width]]
        for what, lines in (("the header again, skipped", repeats), ("too few cells, read as empty at the end", short)):
            if lines:
                self.warnings.append(f"{what}: line {some_of(lines)}")

    def _check(self, cells: list[str], line: int, *, is_last: bool) -> None:
        width = len(self.headers)
        if any(cells[width:]):
            problem = f"the row has {len(cells)} cells, and the header {width}"
            hint = f"A value with {self.separator!r} in it needs double quotes around it."
            raise FormatError(self._source.label, problem, line, hint=hint)
        if len(cells) < width and is_last and not self._last_line.endswith("\n"):
            raise FormatError(self._source.label, f"the table is cut short: {len(cells)} of {width} cells", line)
        if len(cells) == 1 < width:
            problem = f"{excerpt(cells[0])} is not a row of {width} cells separated by {self.separator!r}"
            raise FormatError(self._source.label, problem, line, hint="Remove any note from below the table.")
        for index in self.key:
            if index >= len(cells) or cells[index] in ("", *self._layout.null_texts):
                problem = f"the row has no {excerpt(self.headers[index])}, which should name its individual"
                raise FormatError(self._source.label, problem, line)

    def _records(self) -> Iterator[tuple[int, list[str]]]:
        """From the header on."""
        reader = _split(self._lines(), self.separator)
        while True:
            line = self._header_line + reader.line_num
            try:
                cells = next(reader)
            except StopIteration:
                return
            except csv.Error as error:
                cells = self._unquoted_cells(error, line, is_one_line=self._header_line + reader.line_num == line + 1)
            yield line, _clean(cells)

    def _unquoted_cells(self, error: csv.Error, line: int, *, is_one_line: bool) -> list[str]:
        """Many programs never quote between tabs, so there a cell may simply begin with a quotation."""
        if "field limit" in str(error):
            raise FormatError(self._source.label, TOO_LONG, line) from error
        is_open = "end of data" in str(error)
        if self.separator == "\t" and is_one_line and not is_open:
            return self._last_line.split("\t")
        problem = "a quote is never closed" if is_open else "text follows a closing quote"
        hint = 'Put double quotes around the whole value, and write each one inside it twice: "5"" nail".'
        raise FormatError(self._source.label, problem, line, hint=hint) from error

    def _lines(self) -> Iterator[str]:
        for line in islice(read_lines(self._source), self._header_line - 1, None):
            self._last_line = line.removesuffix("\x1a")  # the end mark of old Windows programs
            yield self._last_line

    def _find_header(self, start: list[str]) -> tuple[str, int, list[str]]:
        """The first row that has the subject's header and another; failing that, the first that has it alone."""
        stated = _EXCEL_HINT.fullmatch(start[0]) if start else None
        candidates = []
        for separator in stated[1] if stated else _SEPARATORS:
            for index in range(bool(stated), len(start)):
                with suppress(csv.Error):
                    cells = _clean(next(_split(start[index:], separator)))
                    filled = sum(map(bool, cells))
                    candidates.append(((filled < 2, index, -filled), separator, cells))
        candidates.sort(key=lambda candidate: candidate[0])
        for (_, index, _), separator, cells in candidates:
            if self._key_among(cells):
                while not cells[-1]:
                    cells.pop()
                return separator, index + 1, cells
        columns = some_of(excerpt(cell) for cell in candidates[0][2] if cell) if candidates else ""
        raise FormatError(
            self._source.label,
            f"no column is called {excerpt(self._layout.subject)}",
            1,
            hint=f"The first row has {columns or 'nothing'}. The header must be within {_HEADER_WITHIN} lines.",
        )

    def _key_among(self, headers: list[str]) -> list[str]:
        """The subject's header; failing that, the headers that it lists."""
        subject, known = self._layout.subject, set(map(loosely, filter(None, headers)))
        keys = ([subject], [part.strip() for part in subject.split(",")])
        return next((key for key in keys if known.issuperset(map(loosely, key))), [])

    def _column(self, subject: str) -> int:
        found = [index for index, header in enumerate(self.headers) if header == subject] or [
            index for index, header in enumerate(self.headers) if loosely(header) == loosely(subject)
        ]
        if len(found) > 1:
            raise FormatError(
                self._source.label, f"{len(found)} columns are called {excerpt(subject)}", self._header_line
            )
        return found[0]


def _split(lines: Iterable[str], separator: str) -> Any:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)


def _clean(cells: list[str]) -> list[str]:
    return [
        cell.strip() if cell.isascii() else unicodedata.normalize("NFC", cell.strip().strip(_INVISIBLE).strip())
        for cell in cells
    ]


def _is_total(cells: list[str]) -> bool:
    label, *numbers = filter(None, cells)
    return bool(numbers and _TOTAL.fullmatch(label)) and not any(re.search(r"[^\W\d]", each) for each in numbers)


def _is_title(line: str) -> bool:
    return bool(line.strip(_SEPARATORS + ' "\n')) and not _EXCEL_HINT.fullmatch(line)


def _first_of(titles: list[str]) -> str:
    return some_of(excerpt(title.strip(_SEPARATORS + " \n")) for title in titles)
