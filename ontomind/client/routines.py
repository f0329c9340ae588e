"""Which of the server's routines adds, deletes or explains each kind of statement."""

from dataclasses import asdict, replace
from typing import Any, NamedTuple

import psycopg

from ontomind.client.cursors import own_cursor
from ontomind.client.statements import (
    Axiom,
    ClassFact,
    PropertyFact,
    Rule,
    Statement,
    may_be_manchester,
    parse_statement,
)
from ontomind.errors import UserError
from ontomind.results.proofs import Condition, ProofStep


class _Routines(NamedTuple):
    add: str
    delete: str
    explain: str | None
    arguments: str


_ROUTINES = {
    Axiom: _Routines("tbox_add.add_axiom", "tbox_del.delete_axiom", "tbox_qry.explain", "%(text)s, kb => %(kb)s"),
    Rule: _Routines("tbox_add.add_rule", "tbox_del.delete_rule", None, "%(text)s, kb => %(kb)s"),
    ClassFact: _Routines(
        "abox_add.add_class_fact",
        "abox_del.delete_class_fact",
        "abox_qry.explain_class_fact",
        "%(individual)s, %(class_name)s, kb => %(kb)s",
    ),
    PropertyFact: _Routines(
        "abox_add.add_property_fact",
        "abox_del.delete_property_fact",
        "abox_qry.explain_property_fact",
        "%(subject)s, %(object)s, %(property)s, datatype => %(datatype)s, lang => %(lang)s, kb => %(kb)s",
    ),
}


def read_statement(connection: psycopg.Connection[Any], text: str, kb: str | None) -> Statement:
    """As `parse_statement`, but text is a fact only if its class or property exists, by name or by label."""
    statement = parse_statement(text)
    if isinstance(statement, Axiom | Rule):
        return statement
    name = statement.class_name if isinstance(statement, ClassFact) else statement.property
    query = "SELECT '<' || ontomind_private.predicate_iri(%s, %s, %s) || '>'"
    [(iri,)] = own_cursor(connection).execute(query, [kb, name, isinstance(statement, ClassFact)])
    if iri is None:
        return Axiom(text) if may_be_manchester(text.rpartition("(")[0]) else statement
    return replace(statement, class_name=iri) if isinstance(statement, ClassFact) else replace(statement, property=iri)


def add(connection: psycopg.Connection[Any], statement: Statement, kb: str | None, allow_unsatisfiable: bool) -> None:
    routines = _ROUTINES[type(statement)]
    option = ", allow_unsatisfiable => true" if allow_unsatisfiable and isinstance(statement, Axiom) else ""
    connection.execute(f"CALL {routines.add}({routines.arguments}{option})", {**asdict(statement), "kb": kb})


def delete(connection: psycopg.Connection[Any], statement: Statement, kb: str | None) -> None:
    routines = _ROUTINES[type(statement)]
    connection.execute(f"CALL {routines.delete}({routines.arguments})", {**asdict(statement), "kb": kb})


def explain(connection: psycopg.Connection[Any], statement: Statement, kb: str | None) -> list[ProofStep]:
    """The steps of a proof; none if none is found."""
    routines = _ROUTINES[type(statement)]
    if not routines.explain:
        raise UserError("a rule has no proof", hint="Ask for a fact that it should give, such as Large(p7).")
    query = f"SELECT depth, conclusion, rule, reason FROM {routines.explain}({routines.arguments}) ORDER BY step"
    return [ProofStep(*row) for row in own_cursor(connection).execute(query, {**asdict(statement), "kb": kb})]


def why_not(connection: psycopg.Connection[Any], statement: Statement, kb: str | None) -> list[Condition] | None:
    """The conditions of the axioms and rules that come nearest to giving a fact. None if it cannot be asked."""
    if isinstance(statement, ClassFact):
        arguments = "individual => %(individual)s, class => %(class_name)s"
    elif isinstance(statement, PropertyFact) and not (statement.datatype or statement.lang):
        arguments = "subject => %(subject)s, object => %(object)s, property => %(property)s"
    else:
        return None
    query = f"SELECT way, condition, holds, reason FROM abox_qry.why_not({arguments}, kb => %(kb)s)"
    with connection.transaction(force_rollback=True):
        # Its notices would repeat those of `explain`.
        connection.execute("SET LOCAL client_min_messages = warning")
        return [Condition(*row) for row in own_cursor(connection).execute(query, {**asdict(statement), "kb": kb})]
