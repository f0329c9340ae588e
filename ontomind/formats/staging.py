"""The rows that a load hands to the server between `begin_load` and `finish_load`, whatever the driver."""

import json
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from itertools import count, repeat
from typing import Any, NamedTuple

from ontomind.formats.gathering import Search, unpacked
from ontomind.formats.reader import Background, Reader
from ontomind.formats.sources import Source
from ontomind.formats.syntax import find_syntax

# A document that is no file has no location, against which to resolve relative IRIs.
NO_BASE = "http://document.invalid/"

_Row = tuple[Any, ...]

_to_json = json.JSONEncoder(ensure_ascii=False, check_circular=False, separators=(",", ":")).encode


class StagedTable(NamedTuple):
    """A table in pg_temp. Every value is text or None, in the form that COPY or a cast takes."""

    name: str
    columns: tuple[str, ...]
    rows: Iterable[_Row]


def stage_document(
    content: bytes,
    name: str,
    background: Background,
    warn: Callable[[str], None],
    syntax: str | None = None,
    *,
    lenient: bool = False,
) -> Iterator[StagedTable]:
    """Reads nothing but `content`. Use up each table's rows before taking the next. Raises UserError."""
    with ExitStack() as cleanup, Reader(is_lenient=lenient) as reader:
        sources = unpacked(Source.from_bytes(content, name, NO_BASE), Search(warn), cleanup)
        reader.read_all(sources, syntax=find_syntax(syntax) if syntax else None)
        for warning in reader.resolve(background):
            warn(warning)
        yield from staged_tables(reader)


def staged_tables(reader: Reader) -> list[StagedTable]:
    """Takes a reader that has resolved its documents."""
    documents = {str(number): document for number, document in enumerate(reader.documents, 1)}

    numbers = map(str, count(1))

    def placed(rows: Iterable[_Row], lines: Iterable[int | None]) -> Iterator[_Row]:
        return ((*row, next(numbers), line and str(line)) for row, line in zip(rows, lines, strict=False))

    def facts() -> Iterator[_Row]:
        for number, document in documents.items():
            rows = ((number, *fact) for batch in document.facts() for fact in batch)
            leniency = document.source.leniency
            yield from placed(rows, document.fact_lines(leniency)) if leniency else rows

    def axioms() -> Iterator[_Row]:
        for number, document in documents.items():
            rows = ((number, _to_json(tree)) for tree in document.axioms())
            leniency = document.source.leniency
            yield from placed(rows, document.axiom_lines(leniency)) if leniency else rows
        rows = (("1", _to_json(tree)) for tree in reader.restated)
        yield from placed(rows, repeat(None)) if reader.is_lenient else rows

    place = ("number", "line") if reader.is_lenient else ()
    left_out = (
        (number, line and str(line), statement, reason)
        for number, document in documents.items()
        if document.source.leniency
        for line, statement, reason in document.source.leniency.left_out
    )
    sources = [(number, document.source.name) for number, document in documents.items()]
    prefixes = sorted({prefix for document in documents.values() for prefix in document.prefixes.items()})
    return [
        StagedTable("load_source", ("source", "name"), sources),
        StagedTable("load_prefix", ("prefix", "iri"), prefixes),
        StagedTable("load_fact", ("source", "subject", "predicate", "object", "datatype", "lang", *place), facts()),
        StagedTable("load_axiom", ("source", "tree", *place), axioms()),
        StagedTable("load_left_out", ("source", "line", "statement", "reason"), left_out),
    ]
