"""`ontomind follow`."""

import signal
from contextlib import suppress

import click
from psycopg.conninfo import make_conninfo

from ontomind.client import following
from ontomind_cli.session import Session

_LONGEST_INTERVAL = 86_400


@click.command()
@click.option("--kb", metavar="NAME", help="The knowledge base, as before the command.")
@click.option(
    "--interval",
    metavar="SECONDS",
    type=float,
    default=0.5,
    help="How long to sleep when nothing waits. Default: 0.5.",
)
@click.option("--once", is_flag=True, help="End when the changes that wait now are in.")
@click.pass_obj
def follow(session: Session, kb: str | None, interval: float, once: bool) -> None:
    """Reason over mapped rows in the background, until stopped."""
    if not 0 < interval <= _LONGEST_INTERVAL:
        raise click.BadParameter(f"it must be above 0, and at most {_LONGEST_INTERVAL}", param_hint="--interval")
    # By its address, so that reconnecting does not start an embedded server that someone has stopped.
    database = Session(db=make_conninfo(**session.parameters()))
    with suppress(KeyboardInterrupt):
        for each in (signal.SIGINT, signal.SIGTERM):
            signal.signal(each, signal.default_int_handler)
        following.follow(database.connect, kb or session.kb, interval=interval, once=once, report=_report)


def _report(message: str) -> None:
    click.echo(f"{message.capitalize()}.", err=True)
