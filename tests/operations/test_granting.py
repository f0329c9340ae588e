"""Granting rights beside other grants, other sessions and unusual settings."""

import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest
from psycopg.conninfo import make_conninfo

from ontomind.client.installation import install
from tests.support.cellar import CELLAR, USERS_OBJECTS, readings
from tests.support.command_line import REPOSITORY
from tests.support.knowledge import Knowledge, refused
from tests.support.postgres import run_psql


def grant_for_backups(kb, role):
    schemas = kb.value("SELECT string_agg(nspname, ', ') FROM pg_namespace WHERE nspname ~ '^(onto|public)'")
    kb.run(f'GRANT USAGE ON SCHEMA {schemas} TO "{role}"')
    for kind in ("TABLES", "SEQUENCES"):
        kb.run(f'GRANT SELECT ON ALL {kind} IN SCHEMA {schemas} TO "{role}"')


def test_a_backup_role_keeps_its_grants(wine, new_role, pg_bin, db_url):
    backup, other = new_role().role, new_role().role
    grant_for_backups(wine, backup)
    wine.run(f"CALL grant_right('ontology', '{other}'); CALL revoke_right('read', '{other}')")
    wine.run("CALL create_kb('other'); CALL drop_kb('other'); CALL tbox_add.add_class('Later')")
    install(wine.db)
    assert b"onto.later" in subprocess.check_output([pg_bin / "pg_dump", make_conninfo(db_url, user=backup)])


def test_the_installer_names_a_role_whose_grants_may_be_default_privileges(kb, new_role):
    backup = new_role()
    grant_for_backups(kb, backup.role)
    kb.run(f'ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO "{backup.role}"')
    warnings = []
    kb.db.add_notice_handler(lambda notice: warnings.append(f"{notice.message_primary} {notice.message_hint}"))
    install(kb.db)
    [warning] = warnings
    assert backup.role in warning
    assert "pg_read_all_data" in warning
    with refused("42501"):
        backup.run("TABLE ontomind_private.individual")


@pytest.mark.parametrize("second", ["grant_right('read', '{}', 'other')", "drop_kb('other')"])
def test_two_sessions_change_rights_at_once(kb, new_role, db_url, second):
    one, other = new_role(), new_role()
    kb.run("CALL create_kb('other')")
    with psycopg.connect(db_url, autocommit=True) as db, ThreadPoolExecutor() as pool:
        with kb.db.transaction():
            kb.run("CALL grant_right('read', %s)", one.role)
            waiting = pool.submit(db.execute, f"CALL ontomind.{second.format(other.role)}")
            while not (waiting.done() or kb.value("SELECT pg_blocking_pids(%s)", db.info.backend_pid)):
                time.sleep(0.01)
        waiting.result()
    assert one.column("SELECT name FROM knowledge_bases") == ["onto"]
    if "grant" in second:
        assert other.column("SELECT name FROM knowledge_bases") == ["other"]


def test_a_snapshot_that_misses_a_grant_must_be_retried(kb, new_role, db_url):
    one, other = new_role(), new_role()
    kb.run("CALL create_kb('other')")
    with psycopg.connect(db_url, autocommit=True) as db:
        db.execute("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1")
        kb.run("CALL grant_right('read', %s)", one.role)
        with refused("40001"):
            db.execute("CALL ontomind.grant_right('read', %s, 'other')", [other.role])


def test_everything_works_with_all_identifiers_quoted(empty_database, new_role, pg_bin):
    url = make_conninfo(empty_database.url, options="-c quote_all_identifiers=on")
    role = new_role().role
    with psycopg.connect(url, autocommit=True) as db:
        install(db)
        db.execute(f"{CELLAR} {USERS_OBJECTS} CALL grant_right('write', '{role}')")
        install(db)
        db.execute("UPDATE item SET name = 'Yquem' WHERE id = 2; CALL ontomind.refresh_mappings()")
        readings(db)
        assert Knowledge(db).differences() == []
        with psycopg.connect(url, user=role, autocommit=True) as writer:
            writer.execute("CALL abox_add.add_class_fact(42, 'Wine')")
        db.execute("DROP TABLE review; DROP VIEW made")
    result = run_psql(pg_bin, url, "--file", REPOSITORY / "db" / "uninstall.sql")
    assert result.returncode == 0, result.stderr
