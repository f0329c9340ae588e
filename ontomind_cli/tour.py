"""The steps of `ontomind demo`: plain SQL over the example ontology, each shown with the server's answer."""

from collections.abc import Iterable
from textwrap import dedent, indent
from typing import Any

import click
import psycopg

from ontomind.client import routines
from ontomind.client.statements import parse_statement
from ontomind.results.proofs import proof_lines
from ontomind_cli.messages import describe_failure
from ontomind_cli.tables import table_lines

_NUT_LABELS = """
    SELECT r.name, n.asserted, n.inferred
    FROM NeedsNutLabel n JOIN a_resource r ON r.resource_id = n.indiv_id
    ORDER BY r.name
"""
_CHEAP_AND_NUT_FREE = """
    SELECT r.name, p.as_number AS price
    FROM price p JOIN a_resource r ON r.resource_id = p.domain
    WHERE p.as_number < 5 AND p.domain NOT IN (SELECT indiv_id FROM NeedsNutLabel)
    ORDER BY price
"""


def give_tour(connection: psycopg.Connection[Any], kb: str) -> None:
    """Run inside a transaction, with `kb` as the default knowledge base and first on the search path."""
    _say("Every class is a table. Nobody said that the walnut loaf needs a nut label: that is inferred.")
    _run(connection, _NUT_LABELS)

    _say("Add one fact, and its consequences arrive in the same transaction.")
    _run(connection, "CALL abox_add.add_property_fact('pearTart', 'frangipane', 'filling')")
    _run(connection, _NUT_LABELS)

    _say("Every inference has a proof that ends in asserted facts.")
    _explain(connection, "NeedsNutLabel(pearTart)", kb)

    _say("A contradiction is refused, and changes nothing. The croissant contains butter.")
    _run(connection, "CALL abox_add.add_class_fact('croissant', 'Vegan')")

    _say("A plain INSERT reasons too.")
    _run(connection, "INSERT INTO Nut (indiv_id) VALUES (individual('hazelnut'))")

    _say("Delete a fact, and only what rested on it goes. The pastry still has butter in it.")
    _run(connection, "CALL abox_del.delete_property_fact('pearTart', 'frangipane', 'filling')")

    _say("The rest is ordinary SQL: what costs less than 5, and is not known to contain nuts?")
    _run(connection, _CHEAP_AND_NUT_FREE)


def _say(text: str) -> None:
    click.secho(f"\n-- {text}", bold=True)


def _show(lines: Iterable[str], colour: str | None = None) -> None:
    for line in lines:
        click.secho(indent(line, "    "), fg=colour)


def _run(connection: psycopg.Connection[Any], statement: str) -> None:
    _show(["", f"{dedent(statement).strip()};", ""], "cyan")
    try:
        with connection.transaction():
            result = connection.execute(statement)
    except psycopg.IntegrityError as refusal:
        _show([f"ERROR: {describe_failure(refusal)}"], "yellow")
        return
    if result.description:
        _show(table_lines([column.name for column in result.description], result.fetchall()))


def _explain(connection: psycopg.Connection[Any], fact: str, kb: str) -> None:
    _show(["", f"ontomind explain '{fact}'", ""], "cyan")
    _show(proof_lines(routines.explain(connection, parse_statement(fact), kb)))


def show_notice(notice: psycopg.errors.Diagnostic) -> None:
    """In the tour, the server's explanations are the result."""
    _show([f"{notice.severity}: {notice.message_primary}"])
