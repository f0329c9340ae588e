"""Runs db/install.sql and db/uninstall.sql without psql."""

import re
from pathlib import Path
from typing import Any

import psycopg

from ontomind.client.resources import INSTALL_SCRIPT, UNINSTALL_SCRIPT

__all__ = ["install", "install_sql", "is_installed", "uninstall", "uninstall_sql"]

_PSQL_COMMAND = re.compile(r"^\\(?P<name>\w+)[ \t]*(?P<argument>.*)\n?", re.MULTILINE)
_TRANSACTION = re.compile(r"^BEGIN;\n(?:SET LOCAL client_encoding .*\n)?(?P<body>(?s:.*))^COMMIT;$", re.MULTILINE)
# What a driver would take for a parameter, what an encoding may lack, and the escape itself.
_UNSAFE = re.compile(rb"[%\\\x80-\xff]|(?<!:):(?!:)(?=[\w$\x80-\xff])")
_ONE_STATEMENT = """\
DO $ontomind$
DECLARE
    v_role pg_catalog.text := pg_catalog.current_setting('role');
    v_settings pg_catalog.jsonb := (
        SELECT pg_catalog.jsonb_object_agg(name, pg_catalog.current_setting(name))
        FROM pg_catalog.pg_settings WHERE context = 'user');
BEGIN
{steps}
PERFORM set_config(key, value, true) FROM jsonb_each_text(v_settings) WHERE value <> current_setting(key);
PERFORM pg_catalog.set_config('role', v_role, true);
END
$ontomind$;
"""
_STEP = "EXECUTE pg_catalog.convert_from(pg_catalog.decode($file$\n{}$file$, 'escape'), 'UTF8');\n"


def install_sql(*, transaction: bool = True) -> str:
    """The install script as plain SQL.

    Without `transaction`, it is one statement for the caller's own transaction, and leaves the settings as they were.
    That form is ASCII, and has nothing that a driver would take for a parameter.
    """
    return _plain_sql(INSTALL_SCRIPT, transaction)


def uninstall_sql(*, transaction: bool = True) -> str:
    """The uninstall script, in the same two forms."""
    return _plain_sql(UNINSTALL_SCRIPT, transaction)


def install(connection: psycopg.Connection[Any]) -> None:
    """Install or upgrade. The script is its own transaction, so the connection must be in autocommit mode."""
    # In another encoding, the plain script would fail to convert before the installer could say what it needs.
    encodings = {connection.info.parameter_status(f"{side}_encoding") for side in ("client", "server")}
    connection.execute(install_sql(transaction=encodings == {"UTF8"}))


def uninstall(connection: psycopg.Connection[Any]) -> None:
    """Remove OntoMinD with all its knowledge bases, or change nothing."""
    connection.execute(uninstall_sql(transaction=False))


def is_installed(connection: psycopg.Connection[Any]) -> bool:
    # Read from the catalog, which needs no privilege on the schema.
    found = connection.execute(
        """
        SELECT FROM pg_catalog.pg_proc p JOIN pg_catalog.pg_namespace n ON n.oid = p.pronamespace
        WHERE n.nspname = 'ontomind' AND p.proname = 'version'
        """
    )
    return found.rowcount > 0


def _plain_sql(script: Path, transaction: bool) -> str:
    """Puts the included files in place, and leaves psql's other commands out."""

    def expand(command: re.Match[str]) -> str:
        if command["name"] != "ir":
            return ""
        path = command["argument"].strip()
        return f"\0-- {path}\n{(script.parent / path).read_text(encoding='utf-8')}\n"

    text = _PSQL_COMMAND.sub(expand, script.read_text(encoding="utf-8"))
    if transaction:
        return text.replace("\0", "")
    # File by file, so that the first has checked the encoding and pinned the settings before the others are parsed.
    [body] = _TRANSACTION.findall(text)
    files = (_UNSAFE.sub(lambda byte: b"\\%03o" % byte[0][0], file.encode()).decode() for file in body.split("\0"))
    return _ONE_STATEMENT.format(steps="".join(_STEP.format(file) for file in files if file.strip()))
