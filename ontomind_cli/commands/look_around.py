"""`ontomind tree`, `ontomind stats` and `ontomind verify`."""

import click

from ontomind.errors import UserError
from ontomind.results.diagrams import diagram_text
from ontomind_cli.class_tree import HierarchyRow, tree_diagram, tree_lines
from ontomind_cli.commands.options import drawing_format
from ontomind_cli.session import Session
from ontomind_cli.tables import print_table


@click.command()
@click.option("--depth", type=click.IntRange(min=1), metavar="N", help="Show only the first N levels.")
@drawing_format
@click.pass_obj
def tree(session: Session, depth: int | None, format_name: str) -> None:
    """Show the class hierarchy, inferred links included."""
    query = "SELECT name, parent, equivalents, satisfiable, label FROM tbox_qry.hierarchy(kb => %s)"
    with session.connect() as connection:
        rows = [HierarchyRow(*row) for row in connection.execute(query, [session.kb])]
    if not rows:
        click.echo("The knowledge base has no classes.", err=True)
    if format_name != "text":
        click.echo("".join(diagram_text(format_name, tree_diagram(rows, depth), "BT")).encode(), nl=False)
        return
    for line in tree_lines(rows, depth):
        click.echo(line)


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
