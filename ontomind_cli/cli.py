"""The `ontomind` command group: global options, the list of commands, and how a failure ends."""

from typing import Any

import click
import psycopg

from ontomind import __version__
from ontomind.errors import UserError
from ontomind_cli.commands.axioms import axioms
from ontomind_cli.commands.classify import classify
from ontomind_cli.commands.demo import demo
from ontomind_cli.commands.describe import describe
from ontomind_cli.commands.edit import add, delete
from ontomind_cli.commands.explain import explain
from ontomind_cli.commands.export import export
from ontomind_cli.commands.follow import follow
from ontomind_cli.commands.install import install, uninstall
from ontomind_cli.commands.install_python import install_python
from ontomind_cli.commands.kb import kb
from ontomind_cli.commands.load import load
from ontomind_cli.commands.look_around import stats, verify
from ontomind_cli.commands.psql import psql
from ontomind_cli.commands.query import query, update
from ontomind_cli.commands.search import search
from ontomind_cli.commands.server import server
from ontomind_cli.commands.shapes import shapes
from ontomind_cli.commands.sources import sources, unload
from ontomind_cli.commands.tree import tree
from ontomind_cli.commands.validate import validate
from ontomind_cli.messages import describe_failure
from ontomind_cli.session import Session

EXIT_INTERRUPTED = 130


class _ReportingGroup(click.Group):
    """Turns every expected failure of a command into one message and an exit status."""

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            raise  # The reader has left, as `head` does; click exits quietly.
        except (UserError, psycopg.Error, OSError, UnicodeError) as error:
            raise click.ClickException(describe_failure(error)) from error
        except KeyboardInterrupt:
            click.echo("Interrupted.", err=True)
            ctx.exit(EXIT_INTERRUPTED)


@click.group(
    cls=_ReportingGroup,
    commands=[
        add,
        axioms,
        classify,
        delete,
        demo,
        describe,
        explain,
        export,
        follow,
        install,
        install_python,
        kb,
        load,
        psql,
        query,
        search,
        server,
        shapes,
        sources,
        stats,
        tree,
        uninstall,
        unload,
        update,
        validate,
        verify,
    ],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.option(
    "--db",
    metavar="URL",
    envvar="ONTOMIND_DB",
    help="The database. Default: ONTOMIND_DB, else libpq's PG* variables, else the embedded server.",
)
@click.option(
    "--kb", "kb_name", metavar="NAME", help="The knowledge base. Default: the setting ontomind.kb, else onto."
)
@click.version_option(__version__)
@click.pass_context
def cli(ctx: click.Context, db: str | None, kb_name: str | None) -> None:
    """OntoMinD: an ontology reasoner inside PostgreSQL."""
    ctx.obj = Session(db=db, kb=kb_name or None)
