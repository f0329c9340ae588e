"""Checks the facts against SHACL shapes, and keeps shapes in the database."""

import json
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import psycopg

from ontomind.client.cursors import own_cursor
from ontomind.client.unloading import sources_called
from ontomind.errors import UserError
from ontomind.formats.gathering import Search, open_sources
from ontomind.formats.sources import STANDARD_INPUT, printable
from ontomind.shapes.compiler import Tree, compile_shapes
from ontomind.shapes.graph import SH, ShapesGraph
from ontomind.shapes.report import Report, Result

__all__ = ["Report", "Result", "add_shapes", "list_shapes", "remove_shapes", "validate"]

_Connection = psycopg.Connection[Any]
_Warn = Callable[[str], None]


def validate(
    connection: _Connection, path: str | Path, kb: str | None, *, asserted: bool = False, warn: _Warn = warnings.warn
) -> Report:
    """Takes a file, a folder or `-`. It writes nothing."""
    tree = _read(path, warn)
    query = "SELECT * FROM ontomind_private.shape_report(%s, %s::jsonb, %s)"
    rows = own_cursor(connection).execute(query, [kb, json.dumps(tree), asserted])
    return Report([Result(*row) for row in rows], tree)


def add_shapes(
    connection: _Connection,
    path: str | Path,
    kb: str | None,
    *,
    enforce: bool = False,
    name: str | None = None,
    warn: _Warn = warnings.warn,
) -> str:
    """They replace any of the same name, which is the whole path unless it is given. Returns that name."""
    if not name and str(path) == STANDARD_INPUT:
        raise UserError("shapes from standard input need a name", hint="Give one with --name.")
    name = name or printable(Path(path).resolve())
    arguments = [kb, name, json.dumps(_read(path, warn)), enforce]
    connection.execute("SELECT ontomind_private.store_shapes(%s, %s, %s::jsonb, %s)", arguments)
    return name


def list_shapes(connection: _Connection, kb: str | None) -> list[tuple[str, int, bool]]:
    """Each name, how many shapes with a target it has, and whether they are enforced."""
    return own_cursor(connection).execute("SELECT name, shapes, enforced FROM ontomind.shapes(%s)", [kb]).fetchall()


def remove_shapes(connection: _Connection, name: str, kb: str | None) -> None:
    """By the name, by a path, or by an ending that only one name has."""
    known = [row[0] for row in list_shapes(connection, kb)]
    with connection.transaction():
        for each in (name and sources_called(name, known)) or [name]:
            connection.execute("CALL ontomind.remove_shapes(%s, %s)", [each, kb])


def _read(path: str | Path, warn: _Warn) -> Tree:
    if not str(path):  # an unset shell variable, which would otherwise mean the current folder
        raise UserError("the path of the shapes is empty")
    with open_sources([path], Search(warn)) as sources:
        graph = ShapesGraph(sources[0].label if len(sources) == 1 else printable(Path(path)), sources, warn)
    tree = compile_shapes(graph, warn)
    if not tree["shapes"]:
        if not any(name.startswith(SH) for about in graph.about.values() for name in about):
            raise UserError(f"{graph.label} has no SHACL shapes", hint=f"The prefix sh: must be <{SH}>.")
        warn(f"no shape in {graph.label} has a target, so nothing is checked")
    return tree
