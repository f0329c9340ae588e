"""`ontomind stats` and `ontomind verify`."""

import click

from ontomind.errors import UserError
from ontomind_cli.commands.tree import tree  # noqa: F401  (release 0.1 had it here)
from ontomind_cli.session import Session
from ontomind_cli.tables import print_table


@click.command()
@click.pass_obj
def stats(session: Session) -> None:
    """Count the classes, properties, axioms and facts."""
    with session.connect() as connection:
        rows = connection.execute("SELECT name, value, note FROM ontomind.stats(kb => %s)", [session.kb]).fetchall()
    print_table(["name", "value", "note"], rows)


@click.command()
@click.pass_obj
def verify(session: Session) -> None:
    """Check the stored facts against a recomputation.

    The command lists the differences and fails, if there are any.
    """
    with session.connect() as connection:
        rows = connection.execute("SELECT fact, problem FROM ontomind.verify(kb => %s)", [session.kb]).fetchall()
    if rows:
        print_table(["fact", "problem"], rows)
        raise UserError(
            "the stored facts differ from what follows from the assertions",
            hint="In SQL, CALL ontomind.rebuild() recomputes them.",
        )
    click.echo("Healthy: the stored facts are exactly what follows from the assertions.")
