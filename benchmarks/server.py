"""A throwaway PostgreSQL with stock settings, and the databases in it."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from uuid import uuid4

import psutil
import psycopg
from psycopg import sql

from benchmarks.children import Finished, run_child
from ontomind.client.installation import install
from ontomind_cli.embedded.account import Account
from ontomind_cli.embedded.binaries import major_version
from ontomind_cli.embedded.cluster import SUPERUSER, Cluster
from ontomind_cli.embedded.process import read_postmaster
from ontomind_cli.embedded.server import INITDB_LOCALE

Connection = psycopg.Connection[Any]

INSTALLED = "installed"
_OWNER = "bench"
_FIRST_WITH_BUILTIN_LOCALE = 17


def connect(url: str, *, explain: bool = False) -> Connection:
    """Each statement is committed."""
    connection = psycopg.connect(url, autocommit=True)
    connection.execute("SELECT set_config('ontomind.explain', %s, false)", ["on" if explain else "off"])
    return connection


@dataclass(frozen=True)
class Server:
    cluster: Cluster
    pgbench: Path  # which may be missing

    def url(self, database: str) -> str:
        """As its owner, who is no superuser."""
        return self.cluster.url(_OWNER, database)

    def create(self, template: str = INSTALLED, name: str | None = None) -> str:
        name = name or f"copy_{uuid4().hex}"
        # Copying the files ends with a checkpoint, so every measurement starts with nothing left to write.
        self.administer("CREATE DATABASE {} OWNER {} TEMPLATE {} STRATEGY FILE_COPY", name, _OWNER, template)
        return name

    @contextmanager
    def scratch(self, template: str = INSTALLED) -> Iterator[str]:
        name = self.create(template)
        yield name
        self.administer("DROP DATABASE {} (FORCE)", name)

    def load(self, database: str, *files: Path) -> Finished:
        command = [sys.executable, "-m", "ontomind_cli", "--db", self.url(database), "load", *map(str, files)]
        return run_child("ontomind load", command, server=self._postmaster())

    def settle(self, database: str) -> None:
        """Does now what autovacuum and the checkpointer would do in the middle of a later measurement."""
        self.administer("VACUUM (ANALYZE)", database=database)
        self.administer("CHECKPOINT")

    def administer(self, statement: str, *names: str, database: str = "postgres") -> None:
        with psycopg.connect(self.cluster.url(SUPERUSER, database), autocommit=True) as admin:
            admin.execute(sql.SQL(statement).format(*map(sql.Identifier, names)))

    def _postmaster(self) -> psutil.Process | None:
        return read_postmaster(self.cluster.data)


@contextmanager
def throwaway_server(bin_folder: Path, folder: Path) -> Iterator[Server]:
    server = Server(Cluster(folder, Account.for_server()), bin_folder / "pgbench")
    has_builtin_locale = major_version(bin_folder) >= _FIRST_WITH_BUILTIN_LOCALE
    server.cluster.create(bin_folder, *(INITDB_LOCALE if has_builtin_locale else ["--locale=C.UTF-8"]))
    try:
        server.cluster.start(bin_folder, settings={})
        server.administer("CREATE ROLE {} LOGIN", _OWNER)
        with connect(server.url(server.create("template0", INSTALLED))) as connection:
            install(connection)
        yield server
    finally:
        server.cluster.stop()
