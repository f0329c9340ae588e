"""`ontomind axioms`."""

from itertools import groupby
from operator import itemgetter

import click

from ontomind.escaping import one_line
from ontomind_cli.session import Session

_QUERY = "SELECT source, axiom FROM tbox_qry.get_axioms(kind => %s, entity => %s, source => %s, kb => %s)"


@click.command()
@click.option("--kind", metavar="KIND", help="Only those with this keyword, such as SubClassOf.")
@click.option("--entity", metavar="NAME", help="Only those that name this class, property or individual.")
@click.option("--source", metavar="SOURCE", help="Only those of this file; '' means those added without one.")
@click.pass_obj
def axioms(session: Session, kind: str | None, entity: str | None, source: str | None) -> None:
    """List axioms, annotations and facts as stated.

    They come one to a line, in functional syntax, under the name of their source. The axioms that `classify` has
    added come last, under "derived by classify".
    """
    is_empty = True
    with session.connect() as connection, connection.transaction(), connection.cursor("axioms") as cursor:
        cursor.execute(_QUERY, [kind, entity, source, session.kb])
        for name, rows in groupby(cursor, itemgetter(0)):
            is_empty = False
            click.echo(f"# {one_line(name or 'added without a file')}")
            for _, axiom in rows:
                click.echo(one_line(axiom))
    if is_empty:
        click.echo("There are no such axioms.", err=True)
