"""Knowledge bases at the default table budget, on a server with the stock number of locks."""

import re

import psycopg
import pytest

from ontomind.client.installation import install, is_installed, uninstall
from ontomind.client.loading import load_paths
from tests.support.knowledge import refused
from tests.support.postgres import temporary_server


@pytest.mark.long
def test_the_uninstaller_says_what_to_do_first(pg_bin, tmp_path):
    file = tmp_path / "classes.ofn"
    file.write_text(f"Ontology({' '.join(f'Declaration(Class(<urn:x#C{n}>))' for n in range(1000))})")
    # A server of its own, since running out of locks would fail other tests.
    with (
        temporary_server(pg_bin) as server,
        server.database("many") as database,
        psycopg.connect(database.url, autocommit=True) as db,
    ):
        assert db.execute("SHOW max_locks_per_transaction").fetchone() == ("64",)
        install(db)
        for name in ("a", "b", "c"):
            db.execute("CALL ontomind.create_kb(%s)", [name])
            load_paths(db, [file], name)
        with refused("53200", "transaction of its own"), db.transaction():
            db.execute("CALL ontomind.drop_kb('a'); CALL ontomind.drop_kb('b'); CALL ontomind.drop_kb('c')")
        with refused("53200", "nothing changed", "max_locks_per_transaction") as told:
            uninstall(db)
        assert db.execute("SELECT count(*) FROM pg_tables WHERE tablename = 'c999'").fetchone() == (3,)
        for call in re.findall(r"CALL .*?;", told[0]):
            db.execute(call)
        uninstall(db)
        assert not is_installed(db)
