"""The rows that a load hands to the server between `begin_load` and `finish_load`, whatever the driver."""

import json
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from typing import Any, NamedTuple

from ontomind.formats.gathering import Search, unpacked
from ontomind.formats.reader import Background, Reader
from ontomind.formats.sources import Source
from ontomind.formats.syntax import find_syntax

# A document that is no file has no location, against which to resolve relative IRIs.
NO_BASE = "http://document.invalid/"

_to_json = json.JSONEncoder(ensure_ascii=False, check_circular=False, separators=(",", ":")).encode


class StagedTable(NamedTuple):
    """A table in pg_temp. Every value is text or None, in the form that COPY or a cast takes."""

    name: str
    columns: tuple[str, ...]
    rows: Iterable[tuple[Any, ...]]


def stage_document(
    content: bytes, name: str, background: Background, warn: Callable[[str], None], syntax: str | None = None
) -> Iterator[StagedTable]:
    """Reads nothing but `content`. Use up each table's rows before taking the next. Raises UserError."""
    with ExitStack() as cleanup, Reader() as reader:
        for source in unpacked(Source.from_bytes(content, name, NO_BASE), Search(warn), cleanup):
            reader.read(source, syntax=find_syntax(syntax) if syntax else None)
        for warning in reader.resolve(background):
            warn(warning)
        yield from staged_tables(reader)


def staged_tables(reader: Reader) -> list[StagedTable]:
    """Takes a reader that has resolved its documents."""
    documents = {str(number): document for number, document in enumerate(reader.documents, 1)}

    def axioms() -> Iterator[tuple[str, str]]:
        for number, document in documents.items():
            for tree in document.axioms():
                yield number, _to_json(tree)
        for tree in reader.restated:
            yield "1", _to_json(tree)

    sources = [(number, document.source.name) for number, document in documents.items()]
    prefixes = sorted({prefix for document in documents.values() for prefix in document.prefixes.items()})
    facts = ((number, *fact) for number, document in documents.items() for batch in document.facts() for fact in batch)
    return [
        StagedTable("load_source", ("source", "name"), sources),
        StagedTable("load_prefix", ("prefix", "iri"), prefixes),
        StagedTable("load_fact", ("source", "subject", "predicate", "object", "datatype", "lang"), facts),
        StagedTable("load_axiom", ("source", "tree"), axioms()),
    ]
