"""A table as facts. Names go to the server as bare words, and values as cells that it types by the property's range."""

import re
from collections.abc import Callable, Iterator
from difflib import get_close_matches
from urllib.parse import unquote

from ontomind.formats.document import Document
from ontomind.formats.errors import FormatError, excerpt, some_of
from ontomind.formats.leniency import Leniency
from ontomind.formats.signature import Kind, Signature
from ontomind.formats.sources import Source
from ontomind.formats.spool import BATCH_SIZE, Spool, Ticket
from ontomind.formats.table.columns import Column, allowed_readings, describe_misfits, settle
from ontomind.formats.table.grid import Grid
from ontomind.formats.table.layout import TableLayout, loosely, row_name
from ontomind.formats.table.ranges import TEXT_TYPES, fitted
from ontomind.formats.table.values import Number
from ontomind.owl.model import Fact, Tree
from ontomind.owl.vocabulary import NOTHING, THING

_CELL = "ontomind:cell"
_IRI = re.compile(r'<([A-Za-z][\w+.-]*:[^\s<>"]*)>|((?:[A-Za-z][\w+.-]*://|urn:|mailto:)[^\s<>"]*)')
# A whole number as pandas writes it in a column with gaps, or as a spreadsheet may show it.
_DRESSED_NUMBER = re.compile(r"\d+[.,]0+|\d{1,3}(?:[,. \u00a0\u202f'’]\d{3})+|\d(?:[.,]\d+)?[Ee]\+\d+")
_PREFIXED = re.compile(r'([^\s:]+):([^\s<>"]*)')


class TableDocument(Document):
    def __init__(
        self, source: Source, grid: Grid, layout: TableLayout, spool: Spool, on_progress: Callable[[int], None]
    ) -> None:
        super().__init__(source)
        self._layout = layout
        self._spool = spool
        self._tickets: list[Ticket] = []
        self._class: str | None = None
        self._predicates: dict[int, tuple[str, bool]] = {}  # for each column, and whether its cells are individuals
        self._ranges: dict[str, str] = {}
        self._key, self._separator = grid.key, grid.separator
        self._prefixes = {loosely(header): prefix for header, prefix in layout.column_prefixes}
        texts = {*map(loosely, layout.text_columns), *self._prefixes}
        self._columns = {
            index: Column(header, [] if loosely(header) in texts else allowed_readings(layout))
            for index, header in enumerate(grid.headers)
            # A part of a composite key may refer to another row.
            if index not in grid.key or (len(grid.key) > 1 and loosely(header) in self._prefixes)
        }
        if len(grid.key) == 1 and loosely(grid.headers[grid.key[0]]) in self._prefixes:
            problem = f"{excerpt(grid.headers[grid.key[0]])} is the subject, so its prefix is given by --subject-prefix"
            raise FormatError(source.label, problem)
        self._typed = {index for index, column in self._columns.items() if column.readings}
        self.warnings = grid.warnings
        self._read(grid, on_progress)
        headers = set(map(loosely, grid.headers))
        for option, names in (("--text", layout.text_columns), ("--column-prefix", dict(layout.column_prefixes))):
            if absent := [excerpt(name) for name in names if loosely(name) not in headers]:
                self.warnings.append(f"{option} names no column of this table: {some_of(absent)}")
        for index, column in list(self._columns.items()):
            if column.size and not column.header:
                self.warnings.append(f"column {index + 1} has no header, and is left out")
            if not (column.size and column.header):
                del self._columns[index]
        if not self.size and not (source.leniency and source.leniency.left_out):
            raise FormatError(source.label, "the table is empty: it has nothing to load below its header", 1)

    def _read(self, grid: Grid, on_progress: Callable[[int], None]) -> None:
        batch = []
        keys = {index for index, header in enumerate(grid.headers) if loosely(header) in self._prefixes}
        keys.update(grid.key if self._layout.subject_prefix else ())
        for line, cells in grid.rows():
            # The spool takes only plain text.
            batch.append((line, list(map(str, cells)), [i for i, cell in enumerate(cells) if isinstance(cell, Number)]))
            for index in [index for index in keys if _DRESSED_NUMBER.fullmatch(cells[index])]:
                keys.remove(index)
                self.warnings.append(
                    f"the key {excerpt(cells[index])} in line {line} is taken as written, so it names no row whose key "
                    f"is an integer; if it should, save the column {excerpt(grid.headers[index])} as plain digits"
                )
            self.size += bool(self._layout.class_name)
            for index, column in self._columns.items():
                if cells[index]:
                    column.see(line, cells[index])
                    self.size += bool(column.header)
            if len(batch) * len(cells) >= BATCH_SIZE:
                self._tickets.append(self._spool.put(batch))
                batch = []
                on_progress(self.size)
        self._tickets.append(self._spool.put(batch))

    def declare(self, signature: Signature) -> None:
        """A table takes its classes and properties from elsewhere."""

    def testify(self, signature: Signature) -> None:
        """A cell may be a name as well as a value, so it shows nothing."""

    def interpret(self, signature: Signature) -> None:
        if name := self._layout.class_name:
            self._class = _as_iri(name, signature) or _word(name.removeprefix(":"))
            self.warnings += _doubts_about_class(name.removeprefix(":"), signature)
        by_name: dict[str, list[str]] = {}
        for iri in signature.properties():
            by_name.setdefault(loosely(_local_name(iri)), []).append(iri)
        new = []
        for index, column in self._columns.items():
            header = column.header
            refers = loosely(header) in self._prefixes
            matches = by_name.get(loosely(header), [])
            matches = [iri for iri in matches if _local_name(iri) == header] or matches
            if iri := _as_iri(header, signature) or (matches[0] if len(matches) == 1 else ""):
                if signature.kind_of(iri) is Kind.ANNOTATION:
                    problem = f"the column {excerpt(header)} is an annotation property, and a table gives only facts"
                    raise FormatError(self.source.label, problem)
                if refers and signature.kind_of(iri) is Kind.DATA and iri not in signature.two_kinded:
                    problem = f"the column {excerpt(header)} is a data property, so --column-prefix cannot apply to it"
                    raise FormatError(self.source.label, problem, hint="Name the column after an object property.")
                self._predicates[index] = (iri, refers or signature.kind_of(iri) is Kind.OBJECT)
            else:
                # Among several of exactly this name, the server prefers the one under the base, or lists them.
                self._predicates[index] = (_word(header), refers)
                new += [] if refers or header in map(_local_name, matches) else [excerpt(header)]
        for index, (predicate, _) in self._predicates.items():
            if signature.ranges.get(predicate) in TEXT_TYPES:
                self._columns[index].readings = []
                self._typed.discard(index)
        self._ranges = signature.ranges
        values = [self._columns[i] for i, (_, is_link) in self._predicates.items() if i in self._typed and not is_link]
        self.warnings += settle(values, self._separator, self.source.label)
        self.warnings += describe_misfits(values)
        if new and by_name:
            self.warnings.append(f"columns that match no property, and become new data properties: {some_of(new)}")

    def _facts(self) -> Iterator[list[Fact]]:
        return ([fact for _, fact in batch] for batch in self._facts_with_lines())

    def fact_lines(self, leniency: Leniency) -> Iterator[int | None]:
        return (line for batch in self._facts_with_lines() for line, _ in batch)

    def _facts_with_lines(self) -> Iterator[list[tuple[int, Fact]]]:
        prefixes = {index: self._prefixes.get(loosely(column.header), "") for index, column in self._columns.items()}
        for batch in self._spool.batches(self._tickets):
            facts: list[tuple[int, Fact]] = []
            for line, cells, numbers in batch:
                subject = _word(row_name(self._layout.subject_prefix, [cells[index] for index in self._key]))
                if self._class:
                    facts.append((line, (subject, self._class, None, None, None)))
                for index, (predicate, is_link) in self._predicates.items():
                    cell = cells[index]
                    if cell and is_link:
                        facts.append((line, (subject, predicate, _word(prefixes[index] + cell), None, None)))
                    elif cell:
                        lexical, datatype = self._columns[index].typed(Number(cell) if index in numbers else cell)
                        lexical = fitted(lexical, datatype, self._ranges.get(predicate))
                        facts.append((line, (subject, predicate, str(lexical), _CELL, datatype)))
            yield facts

    def _axioms(self) -> Iterator[Tree]:
        return iter(())


def _doubts_about_class(name: str, signature: Signature) -> Iterator[str]:
    """A table may start a new class, so only a near miss is worth a word."""
    known = set(map(_local_name, signature.classes - {THING, NOTHING}))
    by_letters = {loosely(each): each for each in sorted(known)}
    if name not in known and (near := get_close_matches(loosely(name), by_letters, n=1, cutoff=0.75)):
        yield f"no class is declared as {excerpt(name)}; did you mean {excerpt(by_letters[near[0]])}?"


def _word(text: str) -> str:
    return f"<ontomind:word:{text}>"


def _as_iri(name: str, signature: Signature) -> str | None:
    """None for a bare word."""
    if (prefixed := _PREFIXED.fullmatch(name)) and prefixed[1] in signature.prefixes:
        return signature.prefixes[prefixed[1]] + prefixed[2]
    match = _IRI.fullmatch(name)
    return (match[1] or match[2]) if match else None


def _local_name(iri: str) -> str:
    return unquote(re.split("[#/:]", iri)[-1])
