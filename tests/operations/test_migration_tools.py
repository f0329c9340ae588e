"""Installing and uninstalling inside someone else's transaction, and in someone else's encoding."""

import psycopg
import pytest
import sqlalchemy
from psycopg.conninfo import make_conninfo

from ontomind.client.installation import install, install_sql, is_installed, uninstall_sql
from tests.support.command_line import CommandLine
from tests.support.knowledge import refused
from tests.support.postgres import run_psql

SETTINGS = "SELECT name, setting FROM pg_settings UNION ALL SELECT 'role', current_user ORDER BY 1"
ROUTINES = """SELECT pg_get_functiondef(oid), obj_description(oid, 'pg_proc') FROM pg_proc
              WHERE oid >= 16384 AND prokind <> 'a' ORDER BY 1"""


def test_it_leaves_the_callers_transaction_and_settings_alone(empty_database, db_url, admin_url):
    # The second is an upgrade by a superuser, for which the installer changes the role.
    for url, was_installed in ((empty_database.url, False), (admin_url, True)):
        with psycopg.connect(url) as db:
            db.execute("""DO $$BEGIN END$$; CREATE TABLE mine (); SET search_path = public, "Odd one";
                          SET LOCAL standard_conforming_strings = off; SET client_encoding = LATIN1""")
            before = db.execute(SETTINGS).fetchall()
            for script, is_there in ((install_sql, True), (uninstall_sql, False), (install_sql, True)):
                db.execute(script(transaction=False))
                assert (is_installed(db), db.execute(SETTINGS).fetchall()) == (is_there, before)
            db.execute("CALL tbox_add.add_class('Château')")
            db.rollback()
            assert (is_installed(db), db.execute("SELECT to_regclass('mine')").fetchone()) == (was_installed, (None,))


@pytest.mark.parametrize(
    "run",
    [
        lambda db, script: db.execute(sqlalchemy.text(script)),
        lambda db, script: db.exec_driver_sql(script),
        lambda db, script: db.connection.cursor().execute(script, None),  # as Django's RunSQL does
    ],
)
def test_a_driver_installs_the_same_routines(run, empty_database, db_url):
    engine = sqlalchemy.create_engine("postgresql+psycopg://", creator=lambda: psycopg.connect(empty_database.url))
    with engine.begin() as connection:
        run(connection, install_sql(transaction=False))
    engine.dispose()
    with psycopg.connect(empty_database.url) as db, psycopg.connect(db_url) as usual:
        assert db.execute(ROUTINES).fetchall() == usual.execute(ROUTINES).fetchall()


def test_the_commands_print_both_forms(empty_database, pg_bin):
    ontomind = CommandLine({})
    for form in ([], ["--no-transaction"]):
        for command in ("install", "uninstall"):
            script = ontomind.succeeds(command, "--print", *form)
            assert ("\nCOMMIT;" in script) == (not form)
            assert run_psql(pg_bin, empty_database.url, "--set=ON_ERROR_STOP=1", script=script).returncode == 0
            with psycopg.connect(empty_database.url) as db:
                assert is_installed(db) == (command == "install")
    assert "needs --print" in ontomind.fails("install", "--no-transaction")


def test_uninstall_asks_first(ontomind, db):
    for answer in ("", "n\n"):
        assert ontomind("uninstall", stdin=answer).returncode != 0
        assert is_installed(db)
    db.execute("CREATE VIEW mine AS TABLE onto.class")
    assert "view public.mine" in ontomind.fails("uninstall", "--yes")
    db.execute("DROP VIEW mine")
    ontomind.succeeds("uninstall", stdin="y\n")
    assert not is_installed(db)
    assert "not installed" in ontomind("uninstall").stderr


def test_a_database_in_another_encoding_gets_the_installers_message(admin_url):
    url = make_conninfo(admin_url, dbname="latin")
    with psycopg.connect(admin_url, autocommit=True) as admin:
        admin.execute("CREATE DATABASE latin ENCODING LATIN1 LOCALE 'C' TEMPLATE template0")
        assert "needs a database in UTF8" in CommandLine({"ONTOMIND_DB": url}).fails("install")
        with psycopg.connect(url, autocommit=True) as db, refused("0A000", "LATIN1"):
            install(db)
        admin.execute("DROP DATABASE latin")
