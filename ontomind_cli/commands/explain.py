"""`ontomind explain`."""

import click

from ontomind.client import routines
from ontomind.errors import UserError
from ontomind.results.diagrams import diagram_text
from ontomind.results.proofs import Condition, condition_lines, proof_diagram, proof_lines
from ontomind_cli.commands.options import drawing_format
from ontomind_cli.session import Session


@click.command()
@click.argument("text", metavar="FACT_OR_AXIOM")
@drawing_format
@click.pass_obj
def explain(session: Session, text: str, format_name: str) -> None:
    """Prove a fact or axiom from what is asserted.

    It is written as for `add`. The command fails if it finds no proof. For a fact, it then shows what the nearest
    axioms and rules lack.
    """
    with session.connect() as connection:
        statement = routines.read_statement(connection, text, session.kb)
        proof = routines.explain(connection, statement, session.kb)
        if not proof:
            detail = _what_is_missing(routines.why_not(connection, statement, session.kb))
            raise UserError(f"{text.strip()} is not asserted, and not proved", detail=detail)
    if format_name != "text":
        click.echo("".join(diagram_text(format_name, proof_diagram(proof), "BT")).encode(), nl=False)
        return
    for line in proof_lines(proof):
        click.echo(line)


def _what_is_missing(conditions: list[Condition] | None) -> str | None:
    if conditions:
        return "\n".join(["These come nearest to giving it:", *condition_lines(conditions)])
    return None if conditions is None else "No axiom or rule that is in use gives such a fact."
