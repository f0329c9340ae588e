"""Which loaded sources a path means, and their withdrawal."""

import os
from pathlib import Path
from typing import Any

import psycopg
from psycopg.rows import scalar_row

from ontomind.formats.sources import printable

__all__ = ["source_names", "sources_called", "unload_source"]


def source_names(connection: psycopg.Connection[Any], kb: str | None) -> list[str]:
    with connection.cursor(row_factory=scalar_row) as cursor:
        return cursor.execute("SELECT name FROM ontomind.sources(%s)", [kb]).fetchall()


def sources_within(path: str | Path, known: list[str]) -> list[str]:
    """Those that came from this file, folder or archive, which need not exist any more."""
    absolute = printable(Path(path).resolve())
    return [name for name in known if name == absolute or name.startswith((absolute + "/", absolute + os.sep))]


def sources_called(name: str, known: list[str]) -> list[str]:
    """By a whole name, else by a path, else by an ending that only one name has."""
    if name in known:
        return [name]
    ending_so = [source for source in known if source.endswith("/" + name)]
    return sources_within(name, known) or (ending_so if len(ending_so) == 1 else [])


def unload_source(connection: psycopg.Connection[Any], name: str, kb: str | None) -> None:
    connection.execute("CALL ontomind.unload(%s, %s)", [name, kb])
