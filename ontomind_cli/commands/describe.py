"""`ontomind describe`."""

from itertools import groupby

import click

from ontomind.escaping import one_line
from ontomind_cli.session import Session

_QUERY = "SELECT section, item, total FROM ontomind.describe(%s, %s::integer, kb => %s)"


@click.command()
@click.argument("name")
@click.option(
    "--limit", type=click.IntRange(1, 10**9), default=20, metavar="N", help="Show N items of each section. Default: 20."
)
@click.pass_obj
def describe(session: Session, name: str, limit: int) -> None:
    """Show all that is known of a name.

    NAME is the name or the label of a class, a property or an individual.
    """
    with session.connect() as connection:
        rows = connection.execute(_QUERY, [name, limit, session.kb]).fetchall()
    width = max(len(section) for section, _, _ in rows)
    for (section, total), members in groupby(rows, lambda row: (row[0], row[2])):
        items = [one_line(item) for _, item, _ in members]
        if total > len(items):
            items.append(f"... and {total - len(items):,} more; raise --limit to see them")
        for place, item in enumerate(items):
            click.echo(f"{'' if place else section:{width}}  {item}")
