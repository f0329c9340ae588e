"""`ontomind classify`."""

import click

from ontomind.client.classifying import DEFAULT_TIMEOUT, REASONERS, classify_kb
from ontomind.escaping import one_line
from ontomind_cli.session import Session

_A_WEEK = 7 * 24 * 3600


@click.command()
@click.option(
    "--reasoner",
    type=click.Choice(list(REASONERS), case_sensitive=False),
    help="The DL reasoner. Default: the first of these that is installed.",
)
@click.option(
    "--timeout",
    type=click.IntRange(1, _A_WEEK),
    metavar="SECONDS",
    default=DEFAULT_TIMEOUT,
    help=f"How long the reasoner may run. Default: {DEFAULT_TIMEOUT}.",
)
@click.pass_obj
def classify(session: Session, reasoner: str | None, timeout: int) -> None:
    """Complete the class hierarchy in full OWL DL.

    What a DL reasoner finds, and OntoMinD does not, is stored as derived axioms. If the command fails, nothing changes.
    """
    with session.connect() as connection:
        report = classify_kb(connection, session.kb, reasoner=reasoner, timeout=timeout)
    added = {0: "it found nothing new", 1: "added 1 derived axiom"}.get(
        report.derived, f"added {report.derived:,} derived axioms"
    )
    click.echo(f"Classified with {report.reasoner}: {added}.")
    if report.unsatisfiable:
        names = one_line(", ".join(report.unsatisfiable))
        click.echo(f"Warning: {report.reasoner} finds that these classes can have no members: {names}", err=True)
    for gap in report.gaps:
        click.echo(f"Warning: the hierarchy may be incomplete: {gap}", err=True)
