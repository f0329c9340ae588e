"""Cursors that read rows our way, however the caller has set up the connection."""

from typing import Any, TypeVar

import psycopg
from psycopg.rows import tuple_row
from psycopg.types.json import JsonbLoader

_Cursor = TypeVar("_Cursor", bound=psycopg.Cursor[Any])


def own_cursor(connection: psycopg.Connection[Any]) -> psycopg.Cursor[Any]:
    return _reading_json(connection.cursor(row_factory=tuple_row))


def own_server_cursor(connection: psycopg.Connection[Any], name: str) -> psycopg.ServerCursor[Any]:
    return _reading_json(connection.cursor(name, row_factory=tuple_row))


def _reading_json(cursor: _Cursor) -> _Cursor:
    # Django has jsonb loaded as text.
    cursor.adapters.register_loader("jsonb", JsonbLoader)
    return cursor
