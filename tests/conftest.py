"""Fixtures that give each test a fresh database on a real PostgreSQL.

The server is the embedded one, unless ONTOMIND_TEST_PG_BIN names the bin folder of another.
"""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from uuid import uuid4

import psycopg
import pytest

from ontomind.client.installation import install
from ontomind_cli.embedded.account import Account
from ontomind_cli.embedded.binaries import runnable_bin
from ontomind_cli.embedded.server import EmbeddedServer
from tests.support.command_line import CommandLine
from tests.support.knowledge import Knowledge
from tests.support.postgres import Database, Server, temporary_server
from tests.support.reference_data import require_data


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item: pytest.Item) -> None:
    """pytest would skip a test whose cases come from missing reference data, and not say why."""
    if any(mark.kwargs.get("reason", "").startswith("got empty parameter set") for mark in item.iter_markers("skip")):
        pytest.fail(f"{require_data()} has no cases for this test")


@pytest.fixture(scope="session", autouse=True)
def _isolated_environment(tmp_path_factory: pytest.TempPathFactory) -> Iterator[None]:
    """No test may reach the developer's own databases, embedded or not."""
    home = tmp_path_factory.mktemp("embedded")
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("PG") or name == "ONTOMIND_DB"]:
            patch.delenv(name)
        patch.setenv("ONTOMIND_HOME", str(home))
        yield
    EmbeddedServer(home).stop()


@pytest.fixture(scope="session")
def pg_bin() -> Path:
    """The folder with the server's programs: psql, pg_dump and so on."""
    chosen = os.environ.get("ONTOMIND_TEST_PG_BIN")
    return Path(chosen).resolve() if chosen else runnable_bin(Account.for_server())


@pytest.fixture(scope="session")
def pg_server(pg_bin: Path) -> Iterator[Server]:
    with temporary_server(pg_bin) as server:
        yield server


@pytest.fixture(scope="session")
def installed_template(pg_server: Server) -> Iterator[str]:
    """The name of a database that its owner has installed into. Wider fixtures copy it with `pg_server.database`."""
    with pg_server.database("installed") as template:
        with psycopg.connect(template.url, autocommit=True) as connection:
            install(connection)
        yield template.name


@pytest.fixture
def database(pg_server: Server, installed_template: str) -> Iterator[Database]:
    with pg_server.database(f"test_{uuid4().hex}", installed_template) as fresh:
        yield fresh


@pytest.fixture
def empty_database(pg_server: Server) -> Iterator[Database]:
    """A database with nothing installed."""
    with pg_server.database(f"empty_{uuid4().hex}") as fresh:
        yield fresh


@pytest.fixture
def db_url(database: Database) -> str:
    """The test's own database, as its owner, who is no superuser."""
    return database.url


@pytest.fixture
def admin_url(database: Database) -> str:
    """The same database, as a superuser. Roles made through it outlive the test."""
    return database.admin_url


@pytest.fixture
def db(db_url: str) -> Iterator[psycopg.Connection[Any]]:
    with psycopg.connect(db_url, autocommit=True) as connection:
        connection.execute("SET search_path = public, onto, ontomind")
        yield connection


@pytest.fixture
def ontomind(db_url: str) -> CommandLine:
    """The command line, aimed at the test's database."""
    return CommandLine({"ONTOMIND_DB": db_url})


@pytest.fixture(scope="session")
def shared_data() -> Path:
    """The folder of the reference data."""
    return require_data()


@pytest.fixture
def kb(db: psycopg.Connection[Any]) -> Iterator[Knowledge]:
    """The default knowledge base. Whatever a test does to it, it must verify afterwards."""
    knowledge = Knowledge(db)
    yield knowledge
    assert knowledge.differences() == []


@pytest.fixture
def wine(kb: Knowledge) -> Knowledge:
    kb.declare("Wine Bordeaux WineSugar Food Drink", "sugar taste")
    kb.add(
        "SubClassOf(Bordeaux Wine)",
        "SubClassOf(Wine Drink)",
        "ObjectPropertyDomain(sugar Wine)",
        "ObjectPropertyRange(sugar WineSugar)",
        "DisjointClasses(Wine Food)",
        "SubObjectPropertyOf(sugar taste)",
    )
    return kb
