"""The three ways to install, each by an ordinary database owner."""

import psycopg
import pytest

from ontomind import __version__
from ontomind.client.installation import install_sql, is_installed
from ontomind.client.resources import INSTALL_SCRIPT
from tests.support.command_line import CommandLine
from tests.support.postgres import run_psql


@pytest.fixture(params=["psql -f", "ontomind install", "ontomind install --print"])
def install(request, pg_bin):
    """A function that installs at a URL, and returns the finished process."""
    ontomind = CommandLine({})
    return {
        "psql -f": lambda url: run_psql(pg_bin, url, "--file", INSTALL_SCRIPT),
        "ontomind install": lambda url: ontomind("--db", url, "install"),
        "ontomind install --print": lambda url: run_psql(
            pg_bin, url, "--set=ON_ERROR_STOP=1", script=ontomind.succeeds("install", "--print")
        ),
    }[request.param]


def test_installing_twice_keeps_the_data_and_the_users_objects(install, empty_database):
    first = install(empty_database.url)
    assert first.returncode == 0, first.stderr
    with psycopg.connect(empty_database.url, autocommit=True) as db:
        assert db.execute("SELECT current_setting('is_superuser')").fetchone() == ("off",)
        db.execute("CALL tbox_add.add_class('Wine'); CALL tbox_add.add_class('Bordeaux')")
        db.execute("CALL tbox_add.add_c_inclusion_axiom('Bordeaux', 'Wine')")
        db.execute("CALL abox_add.add_class_fact('Petrus', 'Bordeaux')")
        db.execute("CREATE VIEW wines AS SELECT name FROM abox_qry.get_instances('Wine')")
        before = db.execute("SELECT * FROM onto.wine").fetchall()

        second = install(empty_database.url)
        assert second.returncode == 0, second.stderr
        assert db.execute("SELECT * FROM onto.wine").fetchall() == before
        db.execute("CALL abox_add.add_class_fact('Latour', 'Bordeaux')")
        assert db.execute("SELECT name FROM wines ORDER BY name").fetchall() == [("Latour",), ("Petrus",)]
        assert db.execute("SELECT * FROM ontomind.verify()").fetchall() == []


def test_a_failed_installation_leaves_nothing(install, empty_database):
    schemas = "SELECT nspname FROM pg_namespace WHERE nspname !~ '^pg_' ORDER BY 1"
    with psycopg.connect(empty_database.admin_url, autocommit=True) as admin:
        admin.execute("CREATE SCHEMA abox_qry")  # Not the owner's, so the script cannot fill it.
        before = admin.execute(schemas).fetchall()
        assert install(empty_database.url).returncode != 0
        assert admin.execute(schemas).fetchall() == before
        assert not is_installed(admin)


def test_the_printed_script_is_plain_sql_and_needs_no_server(tmp_path):
    printed = CommandLine({"ONTOMIND_HOME": str(tmp_path)}).succeeds("install", "--print")
    assert printed == install_sql()
    assert not any(line.startswith("\\") for line in printed.splitlines())
    assert list(tmp_path.iterdir()) == []


def test_the_package_and_the_sql_have_one_version(ontomind, db):
    assert db.execute("SELECT ontomind.version()").fetchone() == (__version__,)
    assert ontomind.succeeds("--version").split()[-1] == __version__
