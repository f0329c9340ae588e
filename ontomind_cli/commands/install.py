"""`ontomind install` and `ontomind uninstall`."""

import click

from ontomind import __version__
from ontomind.client import installation
from ontomind.escaping import one_line
from ontomind_cli.session import Session

_print_only = click.option(
    "--print", "print_only", is_flag=True, help="Write the SQL to standard output, and connect to nothing."
)
_no_transaction = click.option(
    "--no-transaction", is_flag=True, help="With --print: one statement without BEGIN and COMMIT, for a migration tool."
)


def _prints(print_only: bool, no_transaction: bool) -> bool:
    if no_transaction and not print_only:
        raise click.UsageError("--no-transaction needs --print")
    return print_only


@click.command()
@_print_only
@_no_transaction
@click.pass_obj
def install(session: Session, print_only: bool, no_transaction: bool) -> None:
    """Install or upgrade OntoMinD in the database.

    It runs in one transaction, needs only the database's owner, and is harmless to repeat.
    """
    if _prints(print_only, no_transaction):
        click.echo(installation.install_sql(transaction=not no_transaction).encode(), nl=False)
        return
    with session.connect(require_installed=False) as connection:
        installation.install(connection)
        click.echo(f'OntoMinD {__version__} is installed in database "{one_line(connection.info.dbname)}".', err=True)


@click.command()
@click.option("--yes", is_flag=True, help="Do not ask first.")
@_print_only
@_no_transaction
@click.pass_obj
def uninstall(session: Session, yes: bool, print_only: bool, no_transaction: bool) -> None:
    """Remove OntoMinD, with all its knowledge bases.

    It never drops an object of yours: if one is in the way, it says which, and changes nothing.
    """
    if _prints(print_only, no_transaction):
        click.echo(installation.uninstall_sql(transaction=not no_transaction).encode(), nl=False)
        return
    with session.connect(require_installed=False) as connection:
        if not yes and installation.is_installed(connection):
            question = f'Remove OntoMinD and all its knowledge bases from database "{connection.info.dbname}"?'
            click.confirm(one_line(question), abort=True, err=True)
        installation.uninstall(connection)
