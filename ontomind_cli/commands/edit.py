"""`ontomind add` and `ontomind delete`. The server's notices say what followed."""

import click

from ontomind.client import routines
from ontomind_cli.session import Session


@click.command()
@click.argument("text", metavar="FACT_OR_AXIOM")
@click.option("--allow-unsatisfiable", is_flag=True, help="Accept an axiom even if a class can then have no members.")
@click.pass_obj
def add(session: Session, text: str, allow_unsatisfiable: bool) -> None:
    """Assert one fact, axiom or rule, and say what follows.

    \b
      ontomind add 'Declaration(Class(Wine))'
      ontomind add 'SubClassOf(Bordeaux Wine)'
      ontomind add "Bordeaux SubClassOf Wine and sugar some 'dry sugar'"
      ontomind add 'Petrus Type Bordeaux'
      ontomind add 'Wine(Petrus)'
      ontomind add 'sugar(Petrus, dry)'
      ontomind add 'note(Petrus, "plums, then truffle"@en)'
      ontomind add 'Dear(?w) <- price(?w, ?p), ?p > 100'
    """
    with session.connect() as connection:
        statement = routines.read_statement(connection, text, session.kb)
        routines.add(connection, statement, session.kb, allow_unsatisfiable)


@click.command()
@click.argument("text", metavar="FACT_OR_AXIOM")
@click.pass_obj
def delete(session: Session, text: str) -> None:
    """Retract one fact, axiom or rule, and say what no longer holds.

    It is written as for `add`.
    """
    with session.connect() as connection:
        statement = routines.read_statement(connection, text, session.kb)
        routines.delete(connection, statement, session.kb)
