"""Upgrading and uninstalling."""

import psycopg
import pytest

from ontomind.client.installation import install
from tests.support.cellar import CELLAR, USERS_OBJECTS, readings
from tests.support.command_line import REPOSITORY
from tests.support.knowledge import refused
from tests.support.postgres import run_psql

OBJECTS = """
    SELECT DISTINCT pg_describe_object(classid, objid, 0) FROM pg_depend WHERE objid >= 16384
    UNION SELECT nspname FROM pg_namespace WHERE nspname !~ '^pg_'
    ORDER BY 1
"""
ROUTINES = "SELECT pg_get_functiondef(oid), proowner, proacl::text FROM pg_proc WHERE oid >= 16384 ORDER BY 1"


def uninstall(pg_bin, url):
    return run_psql(pg_bin, url, "--file", REPOSITORY / "db" / "uninstall.sql")


def test_an_upgrade_by_a_superuser_gives_what_a_fresh_installation_does(kb, admin_url):
    kb.run(CELLAR + USERS_OBJECTS + "CREATE FUNCTION ontomind.mine() RETURNS int SECURITY DEFINER RETURN 1")
    before = (kb.rows(ROUTINES), readings(kb.db))
    kb.run("DROP FUNCTION tbox_qry.get_inverse; UPDATE ontomind_private.format_ledger SET release = '0.0.9'")
    with psycopg.connect(admin_url, autocommit=True) as admin:
        install(admin)
    assert (kb.rows(ROUTINES), readings(kb.db)) == before
    assert kb.value("SELECT release = ontomind.version() FROM ontomind_private.format_ledger")


@pytest.mark.parametrize("newer", ["format = format + 1", "release = '999.0.0'"])
def test_an_older_installer_refuses_a_newer_database(db, newer):
    db.execute(f"UPDATE ontomind_private.format_ledger SET {newer}")
    with refused("0A000", "newer release"):
        install(db)


def test_uninstalling_removes_all_of_ours_and_nothing_else(empty_database, pg_bin, new_role):
    with psycopg.connect(empty_database.url, autocommit=True) as db:
        db.execute("CREATE TABLE bottle (name text); INSERT INTO bottle VALUES ('Margaux')")
        before = db.execute(OBJECTS).fetchall()
        install(db)
        db.execute(CELLAR + "CALL map_class('Wine', 'bottle', 'name')")
        db.execute("CALL ontomind.grant_right('ontology', %s)", [new_role().role])
        for _ in range(2):
            result = uninstall(pg_bin, empty_database.url)
            assert result.returncode == 0, result.stderr
        assert db.execute("DELETE FROM item").rowcount == 3
        db.execute("DROP TABLE item")
        assert db.execute(OBJECTS).fetchall() == before
        install(db)


@pytest.mark.parametrize(
    "mine",
    [
        "CREATE TABLE mine (wine bigint CONSTRAINT mine REFERENCES onto.wine)",
        "CREATE INDEX mine ON onto.wine (fact_id)",
        "CREATE TABLE onto.mine ()",
        "CREATE VIEW mine AS SELECT * FROM abox_qry.get_instances('Wine')",
        "CREATE TABLE mine (step ontomind.proof_step)",
        "CREATE FUNCTION ontomind.mine() RETURNS int RETURN 1",
    ],
)
def test_uninstalling_refuses_to_take_an_object_of_the_users(db, db_url, pg_bin, mine):
    db.execute(f"CALL tbox_add.add_class('Wine'); {mine}")
    before = db.execute(OBJECTS).fetchall()
    result = uninstall(pg_bin, db_url)
    assert result.returncode != 0
    assert "mine" in result.stderr
    assert db.execute(OBJECTS).fetchall() == before


def test_a_knowledge_base_whose_schema_is_gone_can_be_dropped(db):
    db.execute("CALL create_kb('d'); CALL tbox_add.add_class('A', kb => 'd'); DROP SCHEMA d CASCADE; CALL drop_kb('d')")
    assert db.execute("SELECT name FROM knowledge_bases").fetchall() == [("onto",)]


def test_a_refused_uninstall_does_not_warn_of_broken_mappings(db, db_url, pg_bin):
    db.execute(CELLAR + "CREATE TABLE onto.mine ()")
    result = uninstall(pg_bin, db_url)
    assert "mine" in result.stderr and "WARNING" not in result.stderr
