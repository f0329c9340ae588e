"""`ontomind search`."""

import click

from ontomind.escaping import one_line
from ontomind.formats.writers.content import excerpt
from ontomind_cli.session import Session
from ontomind_cli.tables import print_table

_QUERY = "SELECT name, kind, label, matched, matched_by FROM ontomind.search(%s, %s, %s::integer, kb => %s)"


@click.command()
@click.argument("words", metavar="TEXT...", nargs=-1, required=True)
@click.option("--kind", metavar="KIND", help="Only this kind: class, property, individual, datatype and so on.")
@click.option("--limit", type=click.IntRange(1, 10**9), default=20, metavar="N", help="Show the best N. Default: 20.")
@click.pass_obj
def search(session: Session, words: tuple[str, ...], kind: str | None, limit: int) -> None:
    """Find things by name, label or synonym.

    Each word of TEXT must start a word there. Case and accents do not count.
    """
    text = " ".join(words)
    with session.connect() as connection:
        rows = connection.execute(_QUERY, [text, kind, limit + 1, session.kb]).fetchall()
    if not rows:
        click.echo(f'Nothing matches "{one_line(excerpt(text))}".', err=True)
        return
    print_table(["name", "kind", "label", "matched"], [_cells(*row) for row in rows[:limit]])
    if len(rows) > limit:
        click.echo("There are more: add a word, or raise --limit.", err=True)


def _cells(name: str, kind: str, label: str | None, matched: str, matched_by: str) -> list[str]:
    """The match is spelt out only if the row does not show it already."""
    is_shown = matched_by == "name" or matched == label
    return [name, kind, excerpt(label or ""), matched_by if is_shown else f"{matched_by}: {excerpt(matched)}"]
