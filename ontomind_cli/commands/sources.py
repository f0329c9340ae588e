"""`ontomind sources` and `ontomind unload`."""

import click

from ontomind.client.unloading import source_names, sources_called, unload_source
from ontomind_cli.session import Session
from ontomind_cli.tables import print_table


@click.command()
@click.pass_obj
def sources(session: Session) -> None:
    """List the documents that have been loaded."""
    with session.connect() as connection:
        rows = connection.execute("SELECT axioms, facts, name FROM ontomind.sources(%s)", [session.kb]).fetchall()
    if rows:
        print_table(["axioms", "facts", "source"], rows)
    else:
        click.echo("Nothing has been loaded.", err=True)


@click.command()
@click.argument("names", metavar="SOURCE...", nargs=-1, required=True)
@click.pass_obj
def unload(session: Session, names: tuple[str, ...]) -> None:
    """Withdraw what only these sources asserted.

    A source is named by its path, or by the end of its name as `ontomind sources` shows it. A folder or a zip archive
    stands for every source in it.
    """
    if "" in names:  # an unset shell variable, which would otherwise mean the current folder
        raise click.BadParameter("a name is empty", param_hint="SOURCE")
    with session.connect() as connection, connection.transaction():
        known = source_names(connection, session.kb)
        chosen = [source for name in names for source in sources_called(name, known) or [name]]
        # A name that is unknown or ambiguous goes first, so that the server refuses it before reporting any success.
        for name in sorted(dict.fromkeys(chosen), key=known.__contains__):
            unload_source(connection, name, session.kb)
