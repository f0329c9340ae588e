"""`ontomind shapes`: the SHACL shapes that are kept in the database."""

import click

from ontomind.client.validating import add_shapes, list_shapes, remove_shapes
from ontomind.escaping import one_line
from ontomind_cli.commands.validate import print_warning
from ontomind_cli.session import Session
from ontomind_cli.tables import print_table


@click.group(invoke_without_command=True)
@click.pass_context
def shapes(ctx: click.Context) -> None:
    """Keep SHACL shapes in the database, and enforce them."""
    if ctx.invoked_subcommand is None:
        ctx.invoke(list_all)


@shapes.command()
@click.argument("path", metavar="SHAPES")
@click.option("--enforce", is_flag=True, help="Refuse to commit whatever would break them.")
@click.option("--name", metavar="NAME", help="What to call them. Default: the whole path.")
@click.pass_obj
def add(session: Session, path: str, enforce: bool, name: str | None) -> None:
    """Store shapes, in place of any of the same name."""
    with session.connect() as connection:
        name = add_shapes(connection, path, session.kb, enforce=enforce, name=name, warn=print_warning)
    outcome = "They are enforced at each commit" if enforce else "ontomind.violations() lists what breaks them"
    click.echo(f"Stored the shapes of {one_line(name)}. {outcome}.", err=True)


@shapes.command("list")
@click.pass_obj
def list_all(session: Session) -> None:
    """List the stored shapes. Plain `shapes` does the same."""
    with session.connect() as connection:
        rows = list_shapes(connection, session.kb)
    if rows:
        print_table(["shapes", "enforced", "name"], [(count, enforced, name) for name, count, enforced in rows])
    else:
        click.echo("No shapes are stored.", err=True)


@shapes.command()
@click.argument("name")
@click.pass_obj
def remove(session: Session, name: str) -> None:
    """Remove stored shapes, by their path or the end of their name."""
    with session.connect() as connection:
        remove_shapes(connection, name, session.kb)
