"""Writes out a knowledge base as it is at one moment: rows stream from the server, through a writer, to a file."""

from collections.abc import Generator
from contextlib import closing
from dataclasses import dataclass
from itertools import chain
from typing import IO, Any

import psycopg
from psycopg.pq import TransactionStatus

from ontomind.client.cursors import own_cursor, own_server_cursor
from ontomind.errors import UserError
from ontomind.escaping import one_line
from ontomind.formats.writers.content import Changes, Content, UnwritableError, fact_tree
from ontomind.formats.writers.formats import FORMATS, Format
from ontomind.formats.writers.functional_terms import plain_text
from ontomind.owl.model import Tree

__all__ = ["FORMATS", "ExportReport", "Format", "export_kb", "prefixes_of"]

# Few enough that a batch of megabyte literals still fits in memory.
_ROWS_PER_FETCH = 500


@dataclass
class ExportReport:
    axioms: int
    facts: int
    changes: Changes  # what the format could not hold as it was stated


def export_kb(
    connection: psycopg.Connection[Any], output: IO[bytes], format_: Format, kb: str | None, *, inferred: bool = False
) -> ExportReport:
    """Takes no lock. Inside the caller's transaction, that one's isolation level decides what is seen."""
    report = ExportReport(0, 0, Changes())
    is_outermost = connection.info.transaction_status == TransactionStatus.IDLE
    with connection.transaction(), own_cursor(connection) as cursor:
        if is_outermost:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        prefixes = prefixes_of(connection, kb)
        headers = [tree for (tree,) in cursor.execute("SELECT * FROM ontomind_private.export_headers(%s)", [kb])]
        declarations = _declarations_for_rdf(cursor, kb, report.changes) if format_.is_rdf else []
        report.axioms += len(headers)
        with closing(_statements(connection, kb, inferred, report)) as statements:
            try:
                for text in format_.write(Content(prefixes, headers, chain(declarations, statements), report.changes)):
                    output.write(text.encode())
            except UnwritableError as error:
                raise UserError(
                    f"cannot export as {format_.title}: {one_line(str(error))}",
                    hint="Nothing was written. Correct or delete it, or try another --format.",
                ) from error
    return report


def prefixes_of(connection: psycopg.Connection[Any], kb: str | None) -> dict[str, str]:
    with own_cursor(connection) as cursor:
        return dict(cursor.execute("SELECT * FROM ontomind_private.export_prefixes(%s)", [kb]).fetchall())


def _declarations_for_rdf(cursor: psycopg.Cursor[Any], kb: str | None, changes: Changes) -> list[Tree]:
    for (iri,) in cursor.execute("SELECT * FROM ontomind_private.export_confusable_properties(%s)", [kb]):
        changes.note("RDF cannot tell the annotations of these properties from their facts", f"<{iri}>")
    trees = [tree for (tree,) in cursor.execute("SELECT * FROM ontomind_private.export_missing_declarations(%s)", [kb])]
    for tree in trees:
        changes.note("declarations are added where RDF would not show the kind of a name", plain_text(tree))
    return trees


def _statements(
    connection: psycopg.Connection[Any], kb: str | None, inferred: bool, report: ExportReport
) -> Generator[Tree, None, None]:
    with own_server_cursor(connection, "export") as cursor:
        cursor.itersize = _ROWS_PER_FETCH
        for (tree,) in cursor.execute("SELECT * FROM ontomind_private.export_axioms(%s, %s)", [kb, inferred]):
            report.axioms += 1
            yield tree
        for fact in cursor.execute("SELECT * FROM ontomind_private.export_facts(%s, %s)", [kb, inferred]):
            report.facts += 1
            yield fact_tree(fact)
