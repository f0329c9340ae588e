"""Keeps a knowledge base with background timing up to date."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from threading import Event
from typing import Any

import psycopg
from psycopg.errors import DeadlockDetected, SerializationFailure

from ontomind.errors import UserError

__all__ = ["follow"]

_BATCH = 10_000
_SECONDS_BEFORE_RETRY = 0.05
_SECONDS_BEFORE_RECONNECTING = 1
_BACKLOG = """SELECT oldest FROM ontomind.backlog
              WHERE kb = coalesce(%s, nullif(current_setting('ontomind.kb', true), ''), 'onto')"""


def follow(
    connect: Callable[[], AbstractContextManager[psycopg.Connection[Any]]],
    kb: str | None,
    *,
    interval: float = 0.5,
    once: bool = False,
    stop: Event | None = None,
    report: Callable[[str], object] = lambda _: None,
) -> None:
    """Takes in the queued changes, a transaction for each batch, and waits `interval` seconds when there are none.

    It returns once `stop` is set or, with `once`, when what waited at the start is in. `connect` must work the first
    time. After a lost connection it is called until it works again, and `report` is told of both.
    """
    stop = stop or Event()
    is_lost = False
    while not stop.is_set():
        connection = None
        try:
            with connect() as connection:
                if is_lost:
                    report("connected again")
                is_lost = False
                _follow_on(connection, kb, interval, once, stop)
                return
        except (psycopg.Error, UserError):
            if not (is_lost or (connection and connection.broken)):
                raise
        if not is_lost:
            report("the connection is lost; trying again every second")
        is_lost = True
        stop.wait(_SECONDS_BEFORE_RECONNECTING)


def _follow_on(connection: psycopg.Connection[Any], kb: str | None, interval: float, once: bool, stop: Event) -> None:
    connection.autocommit = True
    [(started,)] = connection.execute("SELECT now()")
    while not stop.is_set():
        try:
            connection.execute("CALL ontomind.catch_up(kb => %s, batch => %s::integer)", [kb, _BATCH])
            [(oldest,)] = connection.execute(_BACKLOG, [kb])
            if once and (oldest is None or oldest > started):
                # Without a batch, all that was set aside is tried again.
                connection.execute("CALL ontomind.catch_up(kb => %s)", [kb])
                return
        except (SerializationFailure, DeadlockDetected):
            stop.wait(_SECONDS_BEFORE_RETRY)
            continue
        if oldest is None:
            stop.wait(interval)
