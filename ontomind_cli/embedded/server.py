"""The embedded server: a cluster in the user's home, holding one database with OntoMinD installed."""

import fcntl
import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import click
import psycopg
from psycopg import sql

from ontomind.client.installation import install, install_sql
from ontomind_cli.embedded.account import Account
from ontomind_cli.embedded.binaries import runnable_bin
from ontomind_cli.embedded.cluster import SUPERUSER, Cluster

_OWNER = "ontomind"
_DATABASE = "ontomind"
# The built-in provider knows Unicode's cases on every machine, whichever locales it has.
INITDB_LOCALE = ("--locale=C", "--locale-provider=builtin", "--builtin-locale=C.UTF-8")


class EmbeddedServer:
    def __init__(self, home: Path) -> None:
        self.home = home
        self._cluster = Cluster(home, Account.for_server())

    @classmethod
    def from_environment(cls) -> "EmbeddedServer":
        data_home = os.environ.get("XDG_DATA_HOME") or "~/.local/share"
        home = Path(os.environ.get("ONTOMIND_HOME") or Path(data_home, "ontomind"))
        return cls(home.expanduser().resolve())

    def start(self) -> str:
        """Do whatever is left of creating, starting and installing, and return the database's URL."""
        cluster = self._cluster
        self.home.mkdir(mode=0o700, parents=True, exist_ok=True)
        with self._turn():
            if not cluster.exists():
                click.echo(f"Creating the embedded PostgreSQL in {self.home}", err=True)
                cluster.create(runnable_bin(cluster.account), *INITDB_LOCALE)
            if cluster.is_running():
                cluster.wait_until_ready()
            else:
                cluster.start(runnable_bin(cluster.account), settings={})
            self._provide_database()
        return cluster.url(_OWNER, _DATABASE)

    def stop(self) -> bool:
        """Stop the server, and say whether it was running. Its data stays."""
        if not self.home.exists():
            return False
        with self._turn():
            return self._cluster.stop()

    @contextmanager
    def _turn(self) -> Iterator[None]:
        """Commands that start at once take turns. The lock goes with its process, however that ends."""
        with (self.home / "lock").open("a") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            yield

    def _provide_database(self) -> None:
        # The database's comment records which script it has, so a new release of the package installs itself.
        label = f"OntoMinD {hashlib.sha256(install_sql().encode()).hexdigest()}"
        database, owner = sql.Identifier(_DATABASE), sql.Identifier(_OWNER)
        with self._connect(SUPERUSER, "postgres") as admin:
            found = admin.execute(
                "SELECT shobj_description(oid, 'pg_database') FROM pg_database WHERE datname = %s", [_DATABASE]
            ).fetchone()
            if found == (label,):
                return
            if found is None:
                with suppress(psycopg.errors.DuplicateObject):
                    admin.execute(sql.SQL("CREATE ROLE {} LOGIN").format(owner))
                admin.execute(sql.SQL("ALTER ROLE {} SET search_path = public, onto, ontomind").format(owner))
                admin.execute(sql.SQL("CREATE DATABASE {} OWNER {}").format(database, owner))
            with self._connect(_OWNER, _DATABASE) as connection:
                install(connection)
            admin.execute(sql.SQL("COMMENT ON DATABASE {} IS {}").format(database, label))

    def _connect(self, user: str, database: str) -> psycopg.Connection[Any]:
        # The empty values override PGHOSTADDR and PGOPTIONS, which are meant for other connections.
        url = self._cluster.url(user, database)
        return psycopg.connect(url, autocommit=True, client_encoding="UTF8", hostaddr="", options="")
