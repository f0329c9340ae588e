"""pg_dump and pg_restore."""

import subprocess

import psycopg
import pytest
from psycopg.conninfo import make_conninfo

from ontomind.client.installation import install
from tests.support.cellar import CELLAR, USERS_OBJECTS, readings
from tests.support.knowledge import Knowledge, refused

WAYS = {
    "plain": (["--format=plain"], ["psql", "--no-psqlrc", "--set=ON_ERROR_STOP=1", "--file"]),
    "custom": (["--format=custom"], ["pg_restore", "--exit-on-error"]),
    "parallel": (["--format=directory", "--jobs=3"], ["pg_restore", "--exit-on-error", "--jobs=3"]),
}


@pytest.mark.parametrize("way", WAYS)
def test_a_restored_database_verifies_and_takes_edits(kb, db_url, empty_database, pg_bin, new_role, tmp_path, way):
    reader = new_role()
    kb.run(CELLAR + USERS_OBJECTS)
    kb.run("CALL grant_right('read', %s)", reader.role)
    dump_options, (program, *restore_options) = WAYS[way]
    for command in (
        [pg_bin / "pg_dump", *dump_options, "--file", tmp_path / "dump", db_url],
        [pg_bin / program, "--dbname", empty_database.url, *restore_options, tmp_path / "dump"],
    ):
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        assert (result.returncode, result.stderr) == (0, "")

    with psycopg.connect(empty_database.url, autocommit=True) as db:
        db.execute("SET search_path = public, onto, ontomind")
        assert readings(db) == readings(kb.db)
        restored = Knowledge(db)
        assert restored.differences() == []
        install(db)
        restored.declare("Good")
        restored.add("SubClassOf(Drink Good)")
        restored.run("DELETE FROM item WHERE id = 2; INSERT INTO item VALUES (4, 'Yquem', 300)")
        assert sorted(restored.table("Good")) == ["Latour", "Petrus", "Yquem"]
        with refused("23K01", "(id)=(4)"):
            restored.add("Food(Yquem)")
        restored.run("CALL unmap('price')")
        assert (restored.table("price"), restored.differences()) == ({}, [])
    with psycopg.connect(make_conninfo(empty_database.url, user=reader.role)) as db:
        assert db.execute("SELECT FROM onto.good UNION ALL SELECT FROM abox_qry.get_instances('Good')").rowcount == 6
