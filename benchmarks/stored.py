"""Reads what a knowledge base holds, through its public tables."""

from collections.abc import Iterator

from psycopg import sql

from benchmarks.answers import Digests, digest
from benchmarks.errors import BenchmarkError
from benchmarks.server import Connection

_NAMES = {
    "class": "SELECT s.iri FROM {} f JOIN onto.a_resource s ON s.resource_id = f.indiv_id",
    "object": """SELECT s.iri, o.iri FROM {} f JOIN onto.a_resource s ON s.resource_id = f.domain
                 JOIN onto.a_resource o ON o.resource_id = f.range""",
    "data": "SELECT s.iri, f.range FROM {} f JOIN onto.a_resource s ON s.resource_id = f.domain",
}
_KEYS = {"class": "indiv_id", "object": "domain, range", "data": "domain, range"}


def _tables(connection: Connection) -> Iterator[tuple[str, str, sql.Identifier]]:
    listing = """SELECT iri, 'class', table_name FROM onto.class WHERE table_name IS NOT NULL
                 UNION ALL SELECT iri, kind::text, table_name FROM onto.property WHERE table_name IS NOT NULL"""
    for iri, kind, table in connection.execute(listing).fetchall():
        yield iri, kind, sql.Identifier("onto", table)


def fact_digests(connection: Connection) -> Digests:
    """By IRIs and values, as the peers give them."""
    return {
        iri: digest(connection.execute(sql.SQL(_NAMES[kind]).format(table))) for iri, kind, table in _tables(connection)
    }


def fact_checksums(connection: Connection) -> dict[str, tuple[int, int]]:
    """By ids and flags: quick, but only comparable within one knowledge base."""
    summing = sql.SQL("SELECT count(*), sum(hash_record_extended(ROW({}, asserted, inferred), 0)) FROM {}")
    return {
        iri: connection.execute(summing.format(sql.SQL(_KEYS[kind]), table)).fetchall()[0]
        for iri, kind, table in _tables(connection)
    }


def fact_counts(connection: Connection, *, only_asserted: bool = False) -> dict[str, int]:
    counting = sql.SQL("SELECT count(*) FROM {} WHERE asserted" if only_asserted else "SELECT count(*) FROM {}")
    return {iri: connection.execute(counting.format(table)).fetchall()[0][0] for iri, _, table in _tables(connection)}


def count_facts(connection: Connection, *, only_asserted: bool = False) -> int:
    return sum(fact_counts(connection, only_asserted=only_asserted).values())


def require_verified(connection: Connection) -> None:
    if problems := connection.execute("SELECT * FROM ontomind.verify() LIMIT 10").fetchall():
        raise BenchmarkError(f"verify finds differences: {problems}")
