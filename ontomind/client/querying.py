"""Compiles a query in any of the languages, and streams its rows from the server."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

import psycopg

from ontomind import sparql
from ontomind.client.class_queries import compile_class_query, is_class_expression
from ontomind.client.cursors import own_cursor
from ontomind.results.terms import Row
from ontomind.sparql import CompiledQuery, Form, Output

__all__ = ["ClientDatabase", "Request", "compile_request", "sparql_transaction", "streamed_rows"]

# Few enough that a chunk of megabyte literals still fits in memory.
_ROWS_PER_CHUNK = 200
_ARROWS = ("<-", ":-", "←")


@dataclass(frozen=True)
class Request:
    text: str
    base: str | None = None  # for relative IRIs


@dataclass(frozen=True)
class ClientDatabase:
    """A psycopg connection, as the SPARQL compiler wants it."""

    connection: psycopg.Connection[Any]

    def value(self, sql: str, /) -> str | None:
        [(value,)] = own_cursor(self.connection).execute(sql)
        return None if value is None else str(value)

    def transaction(self) -> AbstractContextManager[object]:
        return self.connection.transaction()


@contextmanager
def sparql_transaction(connection: psycopg.Connection[Any], *, one_snapshot: bool) -> Iterator[None]:
    """A query needs one snapshot, since its SQL holds the ids and the tables that the compiler saw."""
    with connection.transaction():
        isolation = "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; " if one_snapshot else ""
        # The planner overrates the cost of this SQL, and compiling it to machine code takes longer than running it.
        connection.execute(f"{isolation}SET LOCAL jit = off; SET LOCAL standard_conforming_strings = on")
        yield


def is_conjunctive(connection: psycopg.Connection[Any], text: str) -> bool:
    """Text with braces and no arrow is SPARQL even if it starts wrongly, so that its own parser says what is amiss."""
    if "{" in text and not any(arrow in text for arrow in _ARROWS):
        return False
    [(verdict,)] = own_cursor(connection).execute("SELECT ontomind_private.is_conjunctive(%s)", [text])
    return bool(verdict)


def compile_conjunctive(
    connection: psycopg.Connection[Any], text: str, kb: str | None, output: Output
) -> CompiledQuery:
    [(sql, variables)] = own_cursor(connection).execute(
        "SELECT * FROM ontomind_private.query_terms_sql(%s, %s)", [kb, text]
    )
    if not variables:
        return CompiledQuery(Form.ASK, f"SELECT EXISTS ({sql}) AS ask", ["ask"], [])
    if output is Output.DISPLAY:
        [(sql,)] = own_cursor(connection).execute("SELECT abox_qry.to_sql(%s, kb => %s)", [text, kb])
    return CompiledQuery(Form.SELECT, sql, variables, [])


def compile_request(
    connection: psycopg.Connection[Any],
    request: Request,
    kb: str | None,
    output: Output,
    *,
    existential: bool = False,
    pretty: bool = False,
) -> CompiledQuery:
    if is_class_expression(request.text):
        return compile_class_query(connection, request.text, kb, output)
    if is_conjunctive(connection, request.text):
        return compile_conjunctive(connection, request.text, kb, output)
    database = ClientDatabase(connection)
    return sparql.compile_query(
        database, request.text, kb=kb, output=output, existential=existential, base=request.base, pretty=pretty
    )


@contextmanager
def streamed_rows(connection: psycopg.Connection[Any], sql: str) -> Iterator[Iterator[Row]]:
    """Waits for the first row, so that a query that fails at once has printed nothing. Leaving early cancels it.

    A cursor would stream too, but its query gets no parallel workers, and a plan made for the first rows.
    """
    size = _ROWS_PER_CHUNK if psycopg.capabilities.has_stream_chunked() else 1
    with own_cursor(connection) as cursor, closing(cursor.stream(sql, size=size)) as rows:  # type: ignore[type-var]
        yield chain(list(islice(rows, 1)), rows)
