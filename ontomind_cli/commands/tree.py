"""`ontomind tree`."""

import click

from ontomind.results.diagrams import diagram_text
from ontomind_cli.class_tree import HierarchyRow, tree_diagram, tree_lines
from ontomind_cli.commands.options import drawing_format
from ontomind_cli.session import Session

_COLUMNS = "SELECT name, parent, equivalents, satisfiable, label"
_WHOLE = f"{_COLUMNS} FROM tbox_qry.hierarchy(kb => %(kb)s)"
# The top is the first level, so this reads one more than is drawn, which shows where something is cut off.
_BRANCH = f"{_COLUMNS} FROM tbox_qry.branch(%(top)s, levels => %(depth)s::integer, kb => %(kb)s)"


@click.command()
@click.argument("top", metavar="[CLASS]", required=False)
@click.option("--depth", type=click.IntRange(min=1), metavar="N", help="Show only the first N levels.")
@drawing_format
@click.pass_obj
def tree(session: Session, top: str | None, depth: int | None, format_name: str) -> None:
    """Show the class hierarchy, inferred links included.

    With CLASS, which is a name, a label or a class expression, show only that branch.
    """
    with session.connect() as connection:
        found = connection.execute(_WHOLE if top is None else _BRANCH, {"top": top, "depth": depth, "kb": session.kb})
        rows = [HierarchyRow(*row) for row in found]
    if not rows:
        click.echo(
            "The knowledge base has no classes." if top is None else "No class is known to be below it.", err=True
        )
    if format_name != "text":
        click.echo("".join(diagram_text(format_name, tree_diagram(rows, depth), "BT")).encode(), nl=False)
        return
    for line in tree_lines(rows, depth):
        click.echo(line)
