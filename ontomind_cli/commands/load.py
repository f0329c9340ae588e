"""`ontomind load`."""

import time
from typing import Any

import click

from ontomind.escaping import one_line
from ontomind_cli.messages import print_notice
from ontomind_cli.session import Session


def _known_encoding(_context: click.Context, _parameter: click.Parameter, name: str | None) -> str | None:
    try:
        return name and b"text".decode(name, "replace") and name
    except (LookupError, UnicodeError) as error:
        raise click.BadParameter(f"there is no encoding {name!r}; try windows-1252 or iso-8859-15") from error


@click.command()
@click.argument("paths", metavar="FILE_OR_FOLDER...", nargs=-1, required=True)
@click.option("--replace", is_flag=True, help="Also withdraw what only a file's earlier version said.")
@click.option("--check", is_flag=True, help="Report, and keep nothing.")
@click.option("--fetch", is_flag=True, help="Download missing imports and JSON-LD contexts.")
@click.option("--lenient", is_flag=True, help="Set bad statements aside, and load the rest.")
@click.option("--source", metavar="NAME", help="Record the document under this name, instead of its path.")
@click.option("--format", "syntax", metavar="FORMAT", help="The syntax, if the content should not decide.")
@click.option("--encoding", metavar="NAME", callback=_known_encoding, help="For files that are not Unicode.")
@click.option("--sheet", metavar="NAME", help="Workbooks: the sheet, if not the first that has the subject.")
@click.option("--subject", metavar="COLUMN", help="Tables: the column that names each row's individual.")
@click.option("--subject-prefix", metavar="PREFIX", help="Tables: with usr/, the subject 7 is the individual usr/7.")
@click.option(
    "--column-prefix",
    metavar="COLUMN PREFIX",
    nargs=2,
    multiple=True,
    help="Tables: a column that refers to other rows, and their prefix.",
)
@click.option("--class", "class_name", metavar="CLASS", help="Tables: the class of those individuals.")
@click.option("--decimal", type=click.Choice(["point", "comma"]), help="Tables: the decimal mark.")
@click.option("--dates", type=click.Choice(["day-first", "month-first"]), help="Tables: how to read 01/02/2024.")
@click.option("--text", metavar="COLUMN", multiple=True, help="Tables: a column to keep as written.")
@click.option("--null", metavar="TEXT", multiple=True, help="Tables: what else means an empty cell, such as NA.")
@click.pass_obj
def load(
    session: Session,
    /,
    paths: tuple[str, ...],
    replace: bool,
    check: bool,
    fetch: bool,
    lenient: bool,
    source: str | None,
    syntax: str | None,
    encoding: str | None,
    **table: Any,
) -> None:
    """Load ontologies and data: all or nothing, unless --lenient.

    Reads RDF/XML, Turtle, N-Triples, N-Quads, TriG, JSON-LD, OWL/XML, functional syntax, Manchester syntax, OBO, CSV,
    TSV and .xlsx; plain, .gz, .xz, .bz2 or .zip. A folder is searched to any depth, and - is standard input. Imports
    are looked for among the files, in what is loaded already, and through a catalog-v001.xml.
    """
    # Imported here, so that other commands start without the readers.
    from ontomind.client.loading import LoadOptions, load_paths
    from ontomind.formats.syntax import find_syntax
    from ontomind.formats.table.layout import TableLayout
    from ontomind_cli.load_output import ProgressOnStandardError, describe_load

    if "" in paths:  # an unset shell variable, which would otherwise mean the current folder
        raise click.BadParameter("a path is empty", param_hint="FILE_OR_FOLDER")
    if "" in (source, table["subject"], table["class_name"]):
        raise click.UsageError("--source, --subject and --class cannot be empty")
    if table["subject_prefix"] == "" or not all(map(all, table["column_prefix"])):
        raise click.UsageError("--subject-prefix and --column-prefix cannot be empty")
    if any(table.values()) and not table["subject"]:
        raise click.UsageError("a table needs --subject, the column that names each row's individual")
    layout = table["subject"] and TableLayout(
        table["subject"],
        table["class_name"],
        decimal_mark={"point": ".", "comma": ","}.get(table["decimal"]),
        is_day_first=table["dates"] and table["dates"] == "day-first",
        text_columns=table["text"],
        null_texts=table["null"],
        subject_prefix=table["subject_prefix"] or "",
        column_prefixes=table["column_prefix"],
        sheet=table["sheet"],
    )
    options = LoadOptions(
        replace, check, fetch, source, find_syntax(syntax) if syntax else None, encoding, layout, lenient
    )
    started = time.monotonic()
    progress = ProgressOnStandardError()
    with session.connect() as connection:
        connection.remove_notice_handler(print_notice)
        connection.add_notice_handler(progress.notice)
        try:
            report = load_paths(connection, paths, session.kb, progress, options)
        finally:
            progress.stop()
    click.echo(f"Done in {time.monotonic() - started:.1f} s.", err=True)
    for line in describe_load(report, is_kept=not check):
        click.echo(one_line(line))
