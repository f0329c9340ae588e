"""`ontomind install-python`."""

from pathlib import Path

import click

from ontomind.errors import UserError
from ontomind.plpython.files import place_files
from ontomind.plpython.script import removal_sql, setup_sql
from ontomind_cli.session import Session

_PREREQUISITES = """
    SELECT current_setting('is_superuser') = 'on',
           EXISTS (SELECT FROM pg_available_extensions WHERE name = 'plpython3u')
"""


@click.command("install-python")
@click.option(
    "--folder",
    metavar="FOLDER",
    type=click.Path(file_okay=False, path_type=Path),
    default="/usr/local/lib/ontomind",
    help="Where the Python files go; the server must be able to read it. Default: /usr/local/lib/ontomind.",
)
@click.option(
    "--python",
    metavar="PROGRAM",
    type=click.Path(dir_okay=False, path_type=Path),
    default="/usr/bin/python3",
    help="The Python that the server's PL/Python was built with. Default: /usr/bin/python3.",
)
@click.option("--print", "print_only", is_flag=True, help="Place the files, but print the SQL and connect to nothing.")
@click.option("--remove", is_flag=True, help="Take the layer out of the database. The files stay.")
@click.pass_obj
def install_python(session: Session, folder: Path, python: Path, print_only: bool, remove: bool) -> None:
    """Set up SPARQL and load_document inside the server.

    Run it on the server's machine. The SQL needs a superuser and PL/Python; on Debian:

    \b
      sudo ontomind install-python --print | sudo -u postgres psql -v ON_ERROR_STOP=1 DATABASE
    """

    def script() -> str:
        return removal_sql() if remove else setup_sql(place_files(folder, python))

    if print_only:
        click.echo(script().encode(), nl=False)
        return
    with session.connect(require_installed=not remove) as connection:
        [(is_superuser, has_plpython)] = connection.execute(_PREREQUISITES)
        if not (has_plpython or remove):
            raise UserError(
                "this server has no PL/Python",
                hint=f"On Debian, install postgresql-plpython3-{connection.info.server_version // 10000}. The embedded "
                "server and most managed ones cannot have it: there, use `ontomind query` and `ontomind load`.",
            )
        if not is_superuser:
            raise UserError(
                "only a superuser can change the PL/Python layer",
                hint="Connect as one, or pipe the output of --print into a superuser's psql.",
            )
        connection.execute(script())
        outcome = "removed from" if remove else "set up in"
        click.echo(f'The PL/Python layer is {outcome} database "{connection.info.dbname}".', err=True)
