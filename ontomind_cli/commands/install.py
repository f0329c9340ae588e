"""`ontomind install`."""

import click

from ontomind import __version__
from ontomind.client import installation
from ontomind_cli.session import Session


@click.command()
@click.option("--print", "print_only", is_flag=True, help="Write the SQL to standard output, and connect to nothing.")
@click.pass_obj
def install(session: Session, print_only: bool) -> None:
    """Install or upgrade OntoMinD in the database.

    It runs in one transaction, needs only the database's owner, and is harmless to repeat.
    """
    if print_only:
        click.echo(installation.install_sql().encode(), nl=False)
        return
    with session.connect(require_installed=False) as connection:
        installation.install(connection)
        click.echo(f'OntoMinD {__version__} is installed in database "{connection.info.dbname}".', err=True)
