"""`ontomind query` and `ontomind update`."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import IO

import click

from ontomind import sparql
from ontomind.client.class_queries import DEFAULT_RELATIONS, RELATIONS, compile_class_query, is_class_expression
from ontomind.client.exporting import prefixes_of
from ontomind.client.querying import ClientDatabase, Request, compile_request, sparql_transaction, streamed_rows
from ontomind.errors import UserError
from ontomind.escaping import one_line
from ontomind.formats.sources import Source
from ontomind.formats.text import read_text
from ontomind.formats.writers.content import Changes, UnwritableError
from ontomind.results.choice import (
    FORMAT_NAMES,
    WORKBOOK,
    check_format,
    format_for_ending,
    is_graph,
    output_for,
    result_text,
    result_workbook,
)
from ontomind_cli.output_file import COMPRESSORS, content_ending, whole_output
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
    help="Default: as --output ends, else table, or turtle for CONSTRUCT and DESCRIBE, which alone take the last five.",
)
@click.option(
    "-o",
    "--output",
    "destination",
    metavar="FILE",
    type=click.Path(dir_okay=False, readable=False, writable=True, allow_dash=True),
    default="-",
    help="Where to write. Default: standard output.",
)
@click.option("--sql", "only_sql", is_flag=True, help="Print the SQL, and do not run it.")
@click.option("--existential", is_flag=True, help="Let unselected variables match individuals that have no name.")
@click.option(
    "--show",
    "relations",
    type=click.Choice(RELATIONS, case_sensitive=False),
    multiple=True,
    help="What to list for a class expression; may be repeated. Default: subclasses and instances.",
)
@click.option("--direct", is_flag=True, help="List only the nearest subclasses and superclasses of a class expression.")
@click.pass_obj
def query(
    session: Session,
    text: str | None,
    file: str | None,
    format_name: str | None,
    destination: str,
    only_sql: bool,
    existential: bool,
    relations: tuple[str, ...],
    direct: bool,
) -> None:
    """Answer SPARQL, a conjunctive query or a class expression.

    \b
      ontomind query 'SELECT ?x { ?x a :Wine ; :sugar :dry }'
      ontomind query 'Q(?x) <- Wine(?x), sugar(?x, dry)'
      ontomind query "Pizza and hasTopping some 'cheese topping'"
    """
    request = _request(text, file)
    is_class = is_class_expression(request.text)
    if (relations or direct) and not is_class:
        raise click.UsageError("--show and --direct are for a class expression.")
    path = None if destination == "-" else Path(destination)
    if path and only_sql:
        raise click.UsageError("--sql prints the SQL, and takes no --output.")
    format_name = _chosen_format(format_name, destination)
    output = sparql.Output.DISPLAY if only_sql and format_name is None else output_for(format_name)
    changes = Changes()
    # A class expression is reasoned over like a write, which an older snapshot could make fail.
    with session.connect() as connection, sparql_transaction(connection, one_snapshot=not is_class):
        compiled = (
            compile_class_query(connection, request.text, session.kb, output, relations or DEFAULT_RELATIONS, direct)
            if is_class
            else compile_request(connection, request, session.kb, output, existential=existential, pretty=only_sql)
        )
        _warn(compiled.warnings)
        if only_sql:
            click.echo(f"{compiled.sql};".encode())
            return
        format_name = check_format(format_name, compiled)
        prefixes = prefixes_of(connection, session.kb) if is_graph(compiled) else {}
        with _opened(path, format_name) as target, streamed_rows(connection, compiled.sql) as rows:
            if format_name == WORKBOOK:
                result_workbook(target, compiled, rows)
            elif format_name == "table" and path is None:  # in the terminal's encoding; all else is UTF-8
                sys.stdout.writelines(result_text(format_name, compiled, output, rows, prefixes, changes))
            else:
                target.writelines(map(str.encode, result_text(format_name, compiled, output, rows, prefixes, changes)))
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


def _chosen_format(format_name: str | None, destination: str) -> str | None:
    if not destination:
        raise click.BadParameter("the path is empty", param_hint="--output")
    if destination == "-":
        if format_name == WORKBOOK and sys.stdout.isatty():
            raise click.UsageError("A workbook cannot be shown in a terminal. Give --output FILE.xlsx.")
        return format_name
    ending = content_ending(Path(destination))
    chosen = format_name or format_for_ending(ending)
    if chosen is None and ending not in ("", ".txt"):
        raise click.UsageError(f"No format is known for {one_line(ending)} files. Give --format.")
    if chosen == WORKBOOK and Path(destination).suffix.lower() in COMPRESSORS:
        raise click.UsageError("A workbook is compressed already. Let its name end in .xlsx.")
    return chosen


@contextmanager
def _opened(path: Path | None, format_name: str) -> Iterator[IO[bytes]]:
    """Text goes to standard output as it comes. A file or a workbook is written whole or not at all."""
    is_whole = path is not None or format_name == WORKBOOK
    try:
        with whole_output(path) if is_whole else nullcontext(sys.stdout.buffer) as target:
            yield target
    except UnwritableError as error:
        raise UserError(
            f"cannot write the result as {format_name}: {one_line(str(error))}",
            hint=f"{'Nothing was written' if is_whole else 'The output is cut short'}. Try another --format.",
        ) from error
    sys.stdout.flush()


def _warn(warnings: list[str]) -> None:
    for warning in warnings:
        click.echo(f"Warning: {one_line(warning)}", err=True)
