"""`ontomind validate`."""

import click

from ontomind.client import validating
from ontomind.escaping import one_line
from ontomind_cli.session import Session


def print_warning(message: str) -> None:
    click.echo(f"Warning: {one_line(message)}", err=True)


@click.command()
@click.argument("path", metavar="SHAPES")
@click.option("--asserted", is_flag=True, help="Leave the inferred facts out.")
@click.option(
    "--format",
    "format_name",
    type=click.Choice(["text", "turtle"], case_sensitive=False),
    default="text",
    help="A report for people, which is the default, or the W3C's validation report.",
)
@click.pass_obj
def validate(session: Session, path: str, asserted: bool, format_name: str) -> None:
    """Check the facts against SHACL shapes, once.

    SHAPES is an RDF file, a folder of them, or - for standard input. The exit status is 1 unless the facts conform.
    """
    with session.connect() as connection:
        report = validating.validate(connection, path, session.kb, asserted=asserted, warn=print_warning)
    if format_name == "turtle":
        click.echo("\n".join(report.turtle()).encode())
    else:
        click.echo("\n".join(report.lines()))
    if not report.conforms:
        raise click.exceptions.Exit(1)
