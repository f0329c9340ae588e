"""The last release, taken from git's history, and a database that it has filled."""

import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import psycopg
import pytest
from psycopg.conninfo import make_conninfo

from ontomind_cli.embedded.cluster import SUPERUSER
from tests.support.command_line import REPOSITORY, CommandLine

COMMIT = "f84ec7b"
FILLING = Path(__file__).with_name("filling")


@pytest.fixture(scope="session")
def release(tmp_path_factory):
    """The folder of its source tree."""
    archive = subprocess.run(["git", "archive", COMMIT], cwd=REPOSITORY, capture_output=True, check=False)
    if archive.returncode:
        (pytest.fail if os.environ.get("ONTOMIND_TEST_REQUIRE_HISTORY") else pytest.skip)(
            f"this needs the commit {COMMIT}. In a shallow clone, run `git fetch --unshallow`; "
            f"without .git, use a clone. git said: {archive.stderr.decode().strip()}"
        )
    folder = tmp_path_factory.mktemp("release")
    subprocess.run(["tar", "-x"], input=archive.stdout, cwd=folder, check=True)
    return folder


@pytest.fixture(scope="session")
def fill(pg_server):
    """A function that installs from a source tree, and fills the database by means of that tree's own code."""
    with psycopg.connect(pg_server.cluster.url(SUPERUSER, "postgres")) as admin:
        admin.execute("; ".join(f"CREATE ROLE {role} LOGIN" for role in ("reader", "writer", "modeller", "shop")))

    def fill(url, tree):
        ontomind = CommandLine({"ONTOMIND_DB": url}, folder=tree)
        ontomind.succeeds("install")
        ontomind.succeeds("load", FILLING / "family.ofn", FILLING / "people.ttl")
        with psycopg.connect(url, options="-c search_path=public,ontomind") as db:
            db.execute((FILLING / "business.sql").read_text(encoding="utf-8"))
        with psycopg.connect(make_conninfo(url, user="modeller")) as db:
            db.execute("CALL ontomind.map_property('parent', 'customer', 'name', 'guardian')")
        replace(ontomind, program=(sys.executable, "-")).succeeds(stdin=(FILLING / "sparql_views.py").read_text())

    return fill


@pytest.fixture(scope="session")
def released_template(pg_server, release, fill):
    with pg_server.database("released") as template:
        fill(template.url, release)
        with psycopg.connect(template.url) as db:
            assert db.execute("SELECT ontomind.version()").fetchone() == ("0.1.0",)
        yield template.name


@pytest.fixture
def released(pg_server, released_template):
    with pg_server.database("to_upgrade", released_template) as database:
        yield database
