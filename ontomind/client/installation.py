"""Installs db/install.sql without psql."""

import re
from typing import Any

import psycopg

from ontomind.client.resources import INSTALL_SCRIPT

__all__ = ["install", "install_sql", "is_installed"]

_PSQL_COMMAND = re.compile(r"^\\(?P<name>\w+)[ \t]*(?P<argument>.*)\n?", re.MULTILINE)


def install_sql() -> str:
    """The install script as plain SQL: its included files in place, and psql's other commands left out."""

    def expand(command: re.Match[str]) -> str:
        if command["name"] != "ir":
            return ""
        path = command["argument"].strip()
        return f"-- {path}\n{(INSTALL_SCRIPT.parent / path).read_text(encoding='utf-8')}\n"

    return _PSQL_COMMAND.sub(expand, INSTALL_SCRIPT.read_text(encoding="utf-8"))


def install(connection: psycopg.Connection[Any]) -> None:
    """Install or upgrade. The script is its own transaction, so the connection must be in autocommit mode."""
    connection.execute(install_sql())


def is_installed(connection: psycopg.Connection[Any]) -> bool:
    # Read from the catalog, which needs no privilege on the schema.
    found = connection.execute(
        """
        SELECT FROM pg_catalog.pg_proc p JOIN pg_catalog.pg_namespace n ON n.oid = p.pronamespace
        WHERE n.nspname = 'ontomind' AND p.proname = 'version'
        """
    )
    return found.rowcount > 0
