"""Loads documents into a knowledge base, in one transaction: read them, COPY them to the server, have it reason."""

from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

import psycopg
from psycopg import sql

from ontomind.client.cursors import own_cursor
from ontomind.client.unloading import source_names, sources_within, unload_source
from ontomind.errors import UserError
from ontomind.formats.gathering import Search, open_sources
from ontomind.formats.locating import Locator
from ontomind.formats.reader import Background, Reader
from ontomind.formats.sources import Source, suffix_of
from ontomind.formats.staging import StagedTable, staged_tables
from ontomind.formats.syntax import WORKBOOK_SUFFIXES, Syntax
from ontomind.formats.table.layout import TableLayout
from ontomind.formats.text import with_encoding

__all__ = ["LoadOptions", "LoadReport", "Progress", "Syntax", "TableLayout", "load_paths"]


@dataclass(frozen=True)
class LoadOptions:
    replace: bool = False
    check: bool = False  # keep nothing
    fetch: bool = False
    source_name: str | None = None
    syntax: Syntax | None = None
    encoding: str | None = None
    layout: TableLayout | None = None
    lenient: bool = False  # set aside what is bad, and load the rest


@dataclass(frozen=True)
class LoadReport:
    """The counts are of what changed."""

    axioms: int
    facts: int
    inferences: int
    withdrawn_axioms: int
    withdrawn_facts: int
    unsatisfiable: list[str]
    unused: dict[str, int]
    notes: list[str]
    warnings: list[str]  # the reader's; the server's arrive as notices
    set_aside: int = 0  # the view of that name lists them
    first_set_aside: list[str] = field(default_factory=list)  # each with its place and its reason


class Progress:
    """Hears how a load is getting on. This one keeps it to itself."""

    def reading(self, label: str, statements: int) -> None:
        """So many triples or axioms of a document have been read."""

    def found(self, iri: str, label: str) -> None:
        """A document that the user did not name is about to be read."""

    def storing(self, documents: int, statements: int) -> None:
        """Everything has been read, and now goes to the server."""

    def warn(self, message: str) -> None:
        """Something was left out, or was not understood."""


def load_paths(
    connection: psycopg.Connection[Any],
    paths: Iterable[str | Path],
    kb: str | None,
    progress: Progress | None = None,
    options: LoadOptions | None = None,
) -> LoadReport:
    """Takes files, folders and `-`. Inside the caller's transaction, it is a savepoint."""
    paths, progress, options = list(paths), progress or Progress(), options or LoadOptions()
    warnings: list[str] = []

    def warn(message: str) -> None:
        warnings.append(message)
        progress.warn(message)

    with ExitStack() as cleanup:
        cursor = cleanup.enter_context(own_cursor(connection))
        found = cleanup.enter_context(open_sources(paths, Search(warn, with_tables=options.layout is not None)))
        sources = _renamed(found, options.source_name) if options.source_name else found
        locator = Locator(cleanup, fetch=options.fetch, on_found=progress.found)
        reader = cleanup.enter_context(Reader(locator, options.layout, is_lenient=options.lenient))
        # Parsing comes before the lock, so that other writers do not wait for it.
        reader.read_all([with_encoding(each, options.encoding) for each in sources], progress.reading, options.syntax)
        replaced = [source.name for source in sources if options.replace]
        for source in reader.imports.sources_to_add(cache(lambda: _background(cursor, kb, replaced).ontologies)):
            reader.read_all([with_encoding(source, options.encoding)], progress.reading)
        progress.storing(len(reader.documents), sum(document.size for document in reader.documents))
        with connection.transaction(force_rollback=options.check):
            outcome = _store(cursor, reader, paths, kb, options, warn)
    return LoadReport(warnings=warnings, **{key: outcome[key] for key in LoadReport.__annotations__ if key in outcome})


def _renamed(sources: list[Source], name: str) -> list[Source]:
    if len(sources) > 1:
        raise UserError(f"--source names one document, and there are {len(sources)}")
    return [replace(source, name=name) for source in sources]


def _store(
    cursor: psycopg.Cursor[Any],
    reader: Reader,
    paths: list[str | Path],
    kb: str | None,
    options: LoadOptions,
    warn: Callable[[str], None],
) -> dict[str, Any]:
    _stop_if_the_client_dies(cursor)
    cursor.execute("SELECT ontomind_private.begin_load(%s)", [kb])
    names = [document.source.name for document in reader.documents]
    vanished = _vanished(cursor.connection, paths, names, kb) if options.replace else []
    for message in reader.resolve(_background(cursor, kb, names + vanished if options.replace else [])):
        warn(message)
    # A file that has left its folder is replaced by nothing.
    emptied = StagedTable("load_source", ("source", "name"), enumerate(vanished, len(names) + 1))
    for table in [*staged_tables(reader), emptied]:
        _copy(cursor, table)
    arguments = [kb, options.replace, options.lenient]
    [(outcome,)] = cursor.execute("SELECT ontomind_private.finish_load(%s, %s, %s)", arguments)
    for name in vanished:
        unload_source(cursor.connection, name, kb)
    if options.check:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
    return dict(outcome)


def _stop_if_the_client_dies(cursor: psycopg.Cursor[Any]) -> None:
    """Otherwise the server would reason on to the end, holding the knowledge base. Not every system can do this."""
    with suppress(psycopg.errors.InvalidParameterValue), cursor.connection.transaction():
        cursor.execute("SET LOCAL client_connection_check_interval = '1s'")


def _vanished(
    connection: psycopg.Connection[Any], paths: list[str | Path], present: list[str], kb: str | None
) -> list[str]:
    """The sources that these folders and archives once held."""
    containers = [path for path in paths if str(path) not in present and str(Path(path).resolve()) not in present]
    known = source_names(connection, kb) if containers else []
    within = {name for path in containers for name in sources_within(path, known)}
    return sorted(name for name in within.difference(present) if not _is_there(Path(name)))


def _is_there(source: Path) -> bool:
    """A sheet counts for as long as its workbook does."""
    return source.exists() or (suffix_of(source.parent.name) in WORKBOOK_SUFFIXES and source.parent.is_file())


def _background(cursor: psycopg.Cursor[Any], kb: str | None, replaced: list[str]) -> Background:
    [(known,)] = cursor.execute("SELECT ontomind_private.load_background(%s, %s)", [kb, replaced])
    return Background.from_json(known)


def _copy(cursor: psycopg.Cursor[Any], table: StagedTable) -> None:
    columns = sql.SQL(", ").join(map(sql.Identifier, table.columns))
    with cursor.copy(sql.SQL("COPY pg_temp.{} ({}) FROM STDIN").format(sql.Identifier(table.name), columns)) as copy:
        for row in table.rows:
            copy.write_row(row)
