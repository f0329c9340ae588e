"""An installation that has its objects but not its rows: restored from `pg_dump --schema-only`, or truncated."""

import subprocess

import psycopg
import pytest

from ontomind.client.installation import install, is_installed, uninstall
from tests.support.cellar import CELLAR, USERS_OBJECTS, readings
from tests.support.knowledge import Knowledge, refused
from tests.support.postgres import run_psql

KEYS = """
    CREATE TABLE usr (id int PRIMARY KEY);
    CALL tbox_add.add_class('<http://example.org/staff#Person>');
    CALL identify('usr'); CALL map_class('Person', 'usr'); CALL create_key_view('people', 'Person', 'usr');
"""
TABLES = "SELECT string_agg(format('%%I.%%I', schemaname, tablename), ', ') FROM pg_tables WHERE schemaname ~ %s"
OUR_TRIGGERS = "SELECT tgname FROM pg_trigger WHERE NOT tgisinternal AND tgrelid::regclass::text ~ '^(item|usr)'"


def without_tables(script):
    return "\n".join(line for line in script.splitlines() if "CREATE TABLE" not in line)


@pytest.fixture(params=["dumped", "truncated"])
def emptied(request, db, database, empty_database, pg_bin):
    """A function that takes the rows from the test's database, or from a copy, and returns that."""

    def empty():
        if request.param == "truncated":
            with psycopg.connect(database.admin_url, options="-c session_replication_role=replica") as admin:
                [(tables,)] = admin.execute(TABLES, ["^(?!pg_|information_schema)"])
                admin.execute(f"TRUNCATE {tables} RESTART IDENTITY")
            return Knowledge(db)
        dump = subprocess.check_output([pg_bin / "pg_dump", "--schema-only", database.url], encoding="utf-8")
        assert run_psql(pg_bin, empty_database.url, "--set=ON_ERROR_STOP=1", script=dump).stderr == ""
        return Knowledge(copy)

    with psycopg.connect(empty_database.url, autocommit=True, options="-c search_path=public,onto,ontomind") as copy:
        yield empty


def test_it_says_to_install_and_then_works_as_before(db, emptied, new_role):
    reader = new_role().role
    db.execute(CELLAR + USERS_OBJECTS + KEYS + "CALL pause_mappings('usr'); CREATE INDEX mine ON onto.price (range)")
    db.execute("CALL grant_right('read', %s)", [reader])
    kb = emptied()
    for statement in (
        "INSERT INTO item VALUES (9, 'Yquem', 1)",
        "TRUNCATE item",
        "INSERT INTO onto.wine (indiv_id) VALUES (1)",
        "CALL unmap('Wine')",
        "CALL create_kb('other')",
        "SELECT * FROM abox_qry.get_instances('Wine')",
    ):
        with refused("55000", "only the schema", "ontomind install"):
            kb.run(statement)

    told = []
    kb.db.add_notice_handler(lambda notice: told.append(f"{notice.message_detail} {notice.message_hint}"))
    install(kb.db)
    [report] = told
    for words in ("3 mappings", "Dropped the knowledge base small", "2 fact tables", "onto.wine", "public.made"):
        assert words in report
    assert kb.column(OUR_TRIGGERS) == kb.differences() == []
    assert kb.rows("SELECT role, privilege FROM rights") == [(reader, "read")]
    assert kb.column("SELECT name FROM class ORDER BY 1") == ["Wine", "http://example.org/staff#Person"]

    kb.run(without_tables(CELLAR + USERS_OBJECTS + KEYS) + "INSERT INTO usr VALUES (7)")
    assert readings(kb.db)
    assert (kb.column("SELECT id FROM people"), kb.column("TABLE made ORDER BY 1")) == ([7], ["Latour", "Petrus"])
    assert kb.value("SELECT tbox_qry.table_of('price') = indrelid FROM pg_index WHERE indexrelid = 'mine'::regclass")
    with refused("23503", "review"):
        kb.run("DELETE FROM item WHERE id = 1")
    kb.run("CALL pause_mappings('usr'); ALTER TABLE usr ALTER id TYPE bigint; CALL resume_mappings('usr')")
    assert kb.differences() == []


def test_the_uninstaller_removes_only_what_is_ours(db, emptied):
    db.execute(CELLAR + "CREATE TABLE ontomind.mine (); CREATE TABLE small.mine ()")
    kb = emptied()
    for mine in ("small.mine", "ontomind.mine"):
        with refused("2BP01", mine):
            uninstall(kb.db)
        kb.run(f"DROP TABLE {mine}")
    uninstall(kb.db)
    assert not is_installed(kb.db)
    assert kb.column("SELECT nspname FROM pg_namespace WHERE nspname !~ '^(pg_|information_)'") == ["public"]
    kb.run("INSERT INTO item VALUES (9, 'Yquem', 1)")


def test_rows_that_refer_to_lost_facts_stay(kb):
    kb.run(CELLAR + USERS_OBJECTS.replace("(indiv_id)", "(indiv_id) ON DELETE CASCADE"))
    kb.run(f"TRUNCATE {kb.value(TABLES, '^ontomind_private$')}")
    with refused("2BP01", "onto.wine", "foreign key"):
        install(kb.db)
    kb.run("ROLLBACK; ALTER TABLE review DROP CONSTRAINT review_wine_fkey")
    install(kb.db)
    assert kb.rows("SELECT (SELECT count(*) FROM review), count(*) FROM item") == [(1, 3)]
    assert kb.rows("TABLE made") == []
