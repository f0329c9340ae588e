"""What every command shares: which database and which knowledge base it works on."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import psycopg
from psycopg.conninfo import conninfo_to_dict

from ontomind.client.installation import is_installed
from ontomind.errors import UserError
from ontomind_cli.embedded.server import EmbeddedServer
from ontomind_cli.messages import print_notice

# PGUSER, PGPASSWORD and the like only say how to log in, so alone they choose nothing.
SERVER_VARIABLES = ("PGHOST", "PGHOSTADDR", "PGPORT", "PGSERVICE", "PGDATABASE")
_CONNECT_SECONDS = 15


@dataclass(frozen=True)
class Session:
    """The click context object. `kb` is None where the database's default applies."""

    db: str | None = None
    kb: str | None = None

    @property
    def is_embedded(self) -> bool:
        return not self.db and not any(os.environ.get(name) for name in SERVER_VARIABLES)

    def parameters(self) -> dict[str, Any]:
        """libpq's connection parameters for the database. The embedded server is started if it is the choice."""
        if self.is_embedded:
            return conninfo_to_dict(EmbeddedServer.from_environment().start())
        try:
            return conninfo_to_dict(self.db or "")
        except psycopg.ProgrammingError as error:
            # libpq's own message would repeat the string, password and all.
            raise UserError(
                "the database's address is not a valid connection string",
                hint="Write it as postgresql://USER@HOST:PORT/DATABASE, or as 'host=HOST dbname=DATABASE'.",
            ) from error

    @contextmanager
    def connect(self, *, require_installed: bool = True) -> Iterator[psycopg.Connection[Any]]:
        """An autocommit connection that prints the server's notices to standard error."""
        with _open(self.parameters()) as connection:
            connection.add_notice_handler(print_notice)
            if require_installed and not is_installed(connection):
                raise UserError(
                    f'OntoMinD is not installed in database "{connection.info.dbname}"',
                    hint="Run `ontomind install` on the same database, as its owner.",
                )
            yield connection


def _open(parameters: dict[str, Any]) -> psycopg.Connection[Any]:
    options: dict[str, Any] = {
        "connect_timeout": os.environ.get("PGCONNECT_TIMEOUT") or _CONNECT_SECONDS,
        "fallback_application_name": "ontomind",
        **parameters,
        "client_encoding": "UTF8",
    }
    try:
        return psycopg.connect(autocommit=True, **options)
    except psycopg.OperationalError as error:
        reason = str(error).splitlines()[0].removeprefix("connection failed: ").removeprefix("connection is bad: ")
        raise UserError(
            f"cannot connect to the database: {reason}",
            hint="The database is --db, else ONTOMIND_DB, else libpq's PG* variables, else the embedded server.",
        ) from error
