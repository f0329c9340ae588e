"""`ontomind query` and `ontomind update`."""

import sys
from collections.abc import Iterator
from pathlib import Path

import click

from ontomind import sparql
from ontomind.client.exporting import prefixes_of
from ontomind.client.querying import ClientDatabase, Request, compile_request, sparql_transaction, streamed_rows
from ontomind.errors import UserError
from ontomind.escaping import one_line
from ontomind.formats.sources import Source
from ontomind.formats.text import read_text
from ontomind.formats.writers.content import Changes, UnwritableError
from ontomind.results.choice import FORMAT_NAMES, check_format, is_graph, output_for, result_text
from ontomind_cli.session import Session

_text_argument = click.argument("text", metavar="[TEXT]", required=False)
_file_option = click.option(
    "-f",
    "--file",
    metavar="FILE",
    type=click.Path(exists=True, dir_okay=False, allow_dash=True),
    help="Read the text from this file; - is standard input.",
)


@click.command()
@_text_argument
@_file_option
@click.option(
    "--format",
    "format_name",
    type=click.Choice(FORMAT_NAMES, case_sensitive=False),
    help="Default: table, or turtle for CONSTRUCT and DESCRIBE, which alone take the last five.",
)
@click.option("--sql", "only_sql", is_flag=True, help="Print the SQL, and do not run it.")
@click.option("--existential", is_flag=True, help="Let unselected variables match individuals that have no name.")
@click.pass_obj
def query(
    session: Session, text: str | None, file: str | None, format_name: str | None, only_sql: bool, existential: bool
) -> None:
    """Answer a SPARQL or conjunctive query.

    \b
      ontomind query 'SELECT ?x { ?x a :Wine ; :sugar :dry }'
      ontomind query 'Q(?x) <- Wine(?x), sugar(?x, dry)'
    """
    request = _request(text, file)
    output = sparql.Output.DISPLAY if only_sql and format_name is None else output_for(format_name)
    changes = Changes()
    with session.connect() as connection, sparql_transaction(connection, one_snapshot=True):
        compiled = compile_request(connection, request, session.kb, output, existential=existential, pretty=only_sql)
        _warn(compiled.warnings)
        if only_sql:
            click.echo(f"{compiled.sql};".encode())
            return
        format_name = check_format(format_name, compiled)
        prefixes = prefixes_of(connection, session.kb) if is_graph(compiled) else {}
        with streamed_rows(connection, compiled.sql) as rows:
            _write(result_text(format_name, compiled, output, rows, prefixes, changes), format_name)
    _warn(list(changes))


@click.command()
@_text_argument
@_file_option
@click.pass_obj
def update(session: Session, text: str | None, file: str | None) -> None:
    """Run a SPARQL update, all or nothing.

    \b
      ontomind update 'INSERT DATA { :Petrus a :Bordeaux }'
      ontomind update 'DELETE WHERE { ?wine :sugar :sweet }'
    """
    request = _request(text, file)
    with session.connect() as connection, sparql_transaction(connection, one_snapshot=False):
        report = sparql.run_update(ClientDatabase(connection), request.text, kb=session.kb, base=request.base)
    _warn(report.warnings)
    click.echo(f"Deleted {report.deleted:,} and inserted {report.inserted:,}.")


def _request(text: str | None, file: str | None) -> Request:
    if text is not None and file is None:
        return Request(text)
    if text is not None or file is None:
        raise click.UsageError("Give either TEXT or --file.")
    content = sys.stdin.buffer.read() if file == "-" else Path(file).read_bytes()
    decoded = "".join(read_text(Source.from_bytes(content, "standard input" if file == "-" else file, "")))
    return Request(decoded, None if file == "-" else Path(file).resolve().as_uri())


def _write(pieces: Iterator[str], format_name: str) -> None:
    """A table is for the terminal, in its encoding. The other formats are always UTF-8."""
    try:
        if format_name == "table":
            sys.stdout.writelines(pieces)
        else:
            sys.stdout.buffer.writelines(map(str.encode, pieces))
    except UnwritableError as error:
        raise UserError(
            f"cannot write the result as {format_name}: {one_line(str(error))}",
            hint="The output is cut short. Try another --format.",
        ) from error
    sys.stdout.flush()


def _warn(warnings: list[str]) -> None:
    for warning in warnings:
        click.echo(f"Warning: {one_line(warning)}", err=True)
