"""`ontomind demo`."""

import shlex
from itertools import count
from typing import Any

import click
import psycopg
from psycopg import sql

from ontomind.client.resources import EXAMPLES
from ontomind_cli.messages import print_notice
from ontomind_cli.session import Session
from ontomind_cli.tour import give_tour, show_notice

_EXAMPLE = EXAMPLES / "bakery.ttl"
_EXAMPLE_BASE_IRI = "http://example.org/bakery#"


@click.command()
@click.option("--keep", metavar="NAME", help="Keep the example afterwards, as a new knowledge base of this name.")
@click.pass_obj
def demo(session: Session, keep: str | None) -> None:
    """Show the reasoner at work on a small example.

    The example gets a knowledge base of its own, in a transaction that is rolled back, so nothing is changed.
    """
    with session.connect() as connection, connection.transaction():
        kb = keep or _unused_name(connection)
        connection.remove_notice_handler(print_notice)
        _load_example(connection, kb)
        click.secho("OntoMinD has loaded an ontology of a bakery's menu into PostgreSQL.", bold=True)
        connection.add_notice_handler(show_notice)
        with connection.transaction(force_rollback=True):
            give_tour(connection, kb)
        if not keep:
            click.echo("\nNothing was kept. To look around, run: ontomind demo --keep bakery")
            raise psycopg.Rollback
    if keep:
        click.echo(f"\nThe example is kept as it was loaded. Try: ontomind --kb {shlex.quote(kb)} tree")


def _unused_name(connection: psycopg.Connection[Any]) -> str:
    taken = {name for (name,) in connection.execute("SELECT nspname FROM pg_catalog.pg_namespace")}
    return next(name for number in count(1) if (name := f"demo{number}") not in taken)


def _load_example(connection: psycopg.Connection[Any], kb: str) -> None:
    connection.execute("CALL ontomind.create_kb(%s, base_iri => %s)", [kb, _EXAMPLE_BASE_IRI])
    from ontomind.client.loading import load_paths  # here, so that other commands start without the readers

    load_paths(connection, [_EXAMPLE], kb)
    # Without public on the path, a user's table called nut or price is neither read nor written.
    connection.execute(sql.SQL("SET LOCAL search_path = {}, ontomind").format(sql.Identifier(kb)))
    connection.execute(sql.SQL("SET LOCAL ontomind.kb = {}").format(kb))
    connection.execute("SET LOCAL ontomind.explain = on")
