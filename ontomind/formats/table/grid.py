"""Finds a table's separator and header row, and reads the rows below as clean cells."""

import csv
import io
import re
import unicodedata
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice, pairwise
from typing import Any

from ontomind.formats.errors import MAX_TERM_SIZE, TOO_LONG, FormatError, excerpt, some_of
from ontomind.formats.leniency import DAMAGE, DAMAGED, leave_out_or_raise
from ontomind.formats.sources import Source
from ontomind.formats.table.layout import TableLayout, loosely
from ontomind.formats.table.values import Number
from ontomind.formats.text import read_lines

_SEPARATORS = ",;\t|"
HEADER_WITHIN = 50
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\n', re.IGNORECASE)
_TOTAL = re.compile(r"(?:(?:grand )?totals?|sum)\s*:?", re.IGNORECASE)
_INVISIBLE = "\ufeff\u200b"


class Grid(ABC):
    """A subclass calls `_take_header` as it is made."""

    def __init__(self, source: Source, layout: TableLayout) -> None:
        self.warnings: list[str] = []
        self._source = source
        self._layout = layout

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
            if fault := self._fault_in(cells, is_last=not following[1]):
                self._refuse(cells, line, *fault)
                continue
            if len(cells) < width:
                cells += [""] * (width - len(cells))
                short.append(str(line))
            yield line, ["" if cell in self._layout.null_texts else cell for cell in cells[:width]]
        for what, lines in (("the header again, skipped", repeats), ("too few cells, read as empty at the end", short)):
            if lines:
                self.warnings.append(f"{what}: line {some_of(lines)}")

    @abstractmethod
    def _records(self) -> Iterator[tuple[int, list[str]]]:
        """From the header on."""

    def _fault_in(self, cells: list[str], *, is_last: bool) -> tuple[str, str | None] | None:
        """The problem, and a hint."""
        for index in self.key:
            if index >= len(cells) or cells[index] in ("", *self._layout.null_texts):
                return f"the row has no {excerpt(self.headers[index])}, which should name its individual", None
        return None

    def _refuse(self, cells: list[str], line: int, problem: str, hint: str | None) -> None:
        written = io.StringIO()
        csv.writer(written, delimiter=self.separator).writerow(cell.replace(DAMAGE, "\ufffd") for cell in cells)
        error = FormatError(self._source.label, problem, line, hint=hint)
        leave_out_or_raise(self._source.leniency, error, written.getvalue())

    def _take_header(self, candidates: list[tuple[str, int, list[str]]]) -> None:
        """The first row that has the subject's header and another; failing that, the first that has it alone.

        A candidate is a separator, the index of a line, and its cells.
        """
        candidates.sort(key=lambda each: ((filled := sum(map(bool, each[2]))) < 2, each[1], -filled))
        for separator, index, cells in candidates:
            if key := self._key_among(cells):
                while not cells[-1]:
                    cells.pop()
                self.separator, self._header_line, self.headers = separator, index + 1, list(map(str, cells))
                self.key = [self._column(name) for name in key]
                return
        columns = some_of(excerpt(cell) for cell in candidates[0][2] if cell) if candidates else ""
        raise FormatError(
            self._source.label,
            f"no column is called {excerpt(self._layout.subject)}",
            1,
            hint=f"The first row has {columns or 'nothing'}. The header must be within {HEADER_WITHIN} lines.",
        )

    def _warn_of_titles(self, titles: list[str]) -> None:
        if titles:
            self.warnings.append(
                f"skipped above the header in line {self._header_line}: {some_of(map(excerpt, titles))}"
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


class TextGrid(Grid):
    """CSV and TSV."""

    def __init__(self, source: Source, layout: TableLayout) -> None:
        super().__init__(source, layout)
        csv.field_size_limit(max(csv.field_size_limit(), MAX_TERM_SIZE))
        self._last_line = ""
        start = list(islice(read_lines(source, with_damage=bool(source.leniency)), HEADER_WITHIN))
        stated = _EXCEL_HINT.fullmatch(start[0]) if start else None
        candidates = []
        for separator in stated[1] if stated else _SEPARATORS:
            for index in range(bool(stated), len(start)):
                with suppress(csv.Error):
                    candidates.append((separator, index, clean(next(_split(start[index:], separator)))))
        self._take_header(candidates)
        if DAMAGE in start[self._header_line - 1]:
            raise FormatError(source.label, f"the header cannot be read: {DAMAGED}", self._header_line)
        above = start[: self._header_line - 1]
        self._warn_of_titles([line.strip(_SEPARATORS + " \n") for line in above if _is_title(line)])

    def _fault_in(self, cells: list[str], *, is_last: bool) -> tuple[str, str | None] | None:
        width = len(self.headers)
        if any(cells[width:]):
            hint = f"A value with {self.separator!r} in it needs double quotes around it."
            return f"the row has {len(cells)} cells, and the header {width}", hint
        if len(cells) < width and is_last and not self._last_line.endswith("\n"):
            return f"the table is cut short: {len(cells)} of {width} cells", None
        if len(cells) == 1 < width:
            problem = f"{excerpt(cells[0])} is not a row of {width} cells separated by {self.separator!r}"
            return problem, "Remove any note from below the table."
        return super()._fault_in(cells, is_last=is_last)

    def _records(self) -> Iterator[tuple[int, list[str]]]:
        leniency, line = self._source.leniency, self._header_line
        unread = islice(read_lines(self._source, with_damage=bool(leniency)), line - 1, None)
        taken: list[str] = []  # the lines of the record at hand
        again: deque[str] = deque()

        def lines() -> Iterator[str]:
            while text := again.popleft() if again else next(unread, ""):
                self._last_line = text.removesuffix("\x1a")  # the end mark of old Windows programs
                taken.append(self._last_line)
                yield self._last_line.replace(DAMAGE, "\ufffd")

        reader = _split(lines(), self.separator)
        while True:
            line += len(taken)
            taken.clear()
            try:
                cells = next(reader)
            except StopIteration:
                return
            except csv.Error as error:
                # Many programs never quote between tabs, so there a cell may simply begin with a quotation.
                if self.separator != "\t" or len(taken) > 1 or "expected after" not in str(error):
                    leave_out_or_raise(leniency, self._explain(error, line), taken[0])
                    # A stray quote has swallowed the rows below it.
                    again.extendleft(reversed(taken[1:]))
                    del taken[1:]
                    reader = _split(lines(), self.separator)
                    continue
                cells = taken[0].split("\t")
            if leniency and any(DAMAGE in text for text in taken):
                leniency.leave_out(line, "".join(taken), DAMAGED)
            else:
                yield line, clean(cells)

    def _explain(self, error: csv.Error, line: int) -> FormatError:
        if "field limit" in str(error):
            return FormatError(self._source.label, TOO_LONG, line)
        problem = "a quote is never closed" if "end of data" in str(error) else "text follows a closing quote"
        hint = 'Put double quotes around the whole value, and write each one inside it twice: "5"" nail".'
        return FormatError(self._source.label, problem, line, hint=hint)


def _split(lines: Iterable[str], separator: str) -> Any:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)


def clean(cells: list[str]) -> list[str]:
    return [
        (cell if isinstance(cell, Number) else cell.strip())
        if cell.isascii()
        else unicodedata.normalize("NFC", cell.strip().strip(_INVISIBLE).strip())
        for cell in cells
    ]


def _is_total(cells: list[str]) -> bool:
    label, *numbers = filter(None, cells)
    return bool(numbers and _TOTAL.fullmatch(label)) and not any(re.search(r"[^\W\d]", each) for each in numbers)


def _is_title(line: str) -> bool:
    return bool(line.strip(_SEPARATORS + ' "\n')) and not _EXCEL_HINT.fullmatch(line)
