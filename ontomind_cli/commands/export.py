"""`ontomind export`."""

from pathlib import Path

import click

from ontomind.client.exporting import export_kb
from ontomind.escaping import one_line
from ontomind.formats.writers.formats import FORMATS, TURTLE, Format, find_format
from ontomind_cli.output_file import content_ending, whole_output
from ontomind_cli.session import Session

_CHOICES = ", ".join(each.name for each in FORMATS)
# A file with one of these endings would be taken for something that it is not.
_OTHER_ENDINGS = (".owx", ".omn", ".obo", ".jsonld", ".json", ".csv", ".tsv", ".zip")


@click.command()
@click.option("--inferred", is_flag=True, help="Add the inferred facts, equalities and hierarchies.")
@click.option("--format", "format_name", metavar="F", help=f"One of {_CHOICES}. Default: as FILE ends, else turtle.")
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    type=click.Path(dir_okay=False, readable=False, writable=True, allow_dash=True),
    default="-",
    help="Where to write; .gz, .xz and .bz2 are compressed. Default: standard output.",
)
@click.pass_obj
def export(session: Session, inferred: bool, format_name: str | None, output: str) -> None:
    """Write the knowledge base as one document.

    If the command fails, nothing is written, and an existing FILE stays as it was.
    """
    if not output:
        raise click.BadParameter("the path is empty", param_hint="--output")
    path = None if output == "-" else Path(output)
    format_ = _format_of(path) if format_name is None else _format_named(format_name)
    with whole_output(path) as file, session.connect() as connection:
        report = export_kb(connection, file, format_, session.kb, inferred=inferred)
    for change in report.changes:
        click.echo(f"Warning: {one_line(change)}", err=True)
    if path:
        click.echo(
            f"Wrote {_count(report.axioms, 'axiom')} and {_count(report.facts, 'fact')} to {path}, in {format_.title}.",
            err=True,
        )


def _format_named(name: str) -> Format:
    format_ = find_format(name)
    if format_ is None:
        raise click.BadParameter(f"{name!r} is not one of {_CHOICES}", param_hint="--format")
    return format_


def _format_of(path: Path | None) -> Format:
    if path is None:
        return TURTLE
    ending = content_ending(path)
    if ending in _OTHER_ENDINGS:
        raise click.UsageError(f"{ending} files cannot be written. Give --format, as one of {_CHOICES}.")
    return find_format(ending) or TURTLE


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")
