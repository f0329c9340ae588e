"""Setting the layer up, and doing without it."""

import subprocess
from importlib import metadata

import psycopg
import pytest

from ontomind import __version__
from ontomind.client.installation import install
from ontomind.client.resources import INSTALL_SCRIPT
from ontomind.errors import UserError
from ontomind.plpython.files import LIBRARIES, download_libraries, place_files
from ontomind.plpython.script import setup_sql
from tests.support.knowledge import refused
from tests.support.plpython import SERVER_PYTHON
from tests.support.postgres import OWNER, run_psql

LOAD = "CALL ontomind.load_document('<urn:a> a <urn:C> .', 'turtle')"
IMPORT_EVERYTHING = """
import importlib, pkgutil, sys
sys.path.insert(0, sys.argv[1])
for name in ("ontomind.formats", "ontomind.sparql"):
    for module in pkgutil.walk_packages(importlib.import_module(name).__path__, name + "."):
        if not module.name.endswith(".workbook"):  # load_document takes text, and this is imported only for a workbook
            importlib.import_module(module.name)
"""


def test_without_the_layer_each_routine_names_the_command_to_use(db):
    with refused("0A000", "ontomind query"):
        db.execute("SELECT abox_qry.sparql('ASK {}')")
    with refused("0A000", "ontomind query"):
        db.execute("CALL abox_qry.create_view('v', 'SELECT ?x { ?x a ?c }')")
    with refused("0A000", "ontomind load"):
        db.execute(LOAD)


def test_a_schema_that_only_has_the_name_is_not_the_layer(db):
    db.execute("CREATE SCHEMA ontomind_python")
    db.execute("CREATE FUNCTION ontomind_python.start(text) RETURNS text LANGUAGE sql RETURN 'was called'")
    with refused("0A000", "not set up"):
        db.execute(LOAD)


@pytest.mark.long
def test_the_documented_command_sets_it_up_and_removes_it(layer_files, ontomind, db, admin_url, pg_bin):
    options = ["install-python", "--folder", layer_files.parent, "--python", SERVER_PYTHON]
    assert "superuser" in ontomind.fails(*options)
    piped = run_psql(pg_bin, admin_url, "-v", "ON_ERROR_STOP=1", script=ontomind.succeeds(*options, "--print"))
    assert piped.returncode == 0, piped.stderr
    db.execute(LOAD)
    ontomind.succeeds("--db", admin_url, *options)
    ontomind.succeeds("--db", admin_url, "install-python", "--remove")
    with refused("0A000"):
        db.execute(LOAD)


def test_only_the_owner_may_call_it_and_can_still_reinstall(layer, db):
    functions = db.execute(
        """SELECT DISTINCT prosecdef, ARRAY(SELECT grantee::regrole::text FROM aclexplode(proacl) ORDER BY 1)
           FROM pg_proc WHERE pronamespace = 'ontomind_python'::regnamespace"""
    )
    assert functions.fetchall() == [(False, [OWNER, "postgres"])]
    assert db.execute("SELECT has_schema_privilege('public', 'ontomind_python', 'USAGE')").fetchone() == (False,)
    install(db)
    db.execute(LOAD)


@pytest.mark.long
def test_the_owner_can_uninstall_and_a_superuser_takes_the_layer_along(layer, database, pg_bin, db, admin):
    script = INSTALL_SCRIPT.with_name("uninstall.sql")
    as_owner = run_psql(pg_bin, database.url, "--file", script)
    assert (as_owner.returncode, "install-python --remove" in as_owner.stderr) == (0, True), as_owner.stderr
    install(db)
    db.execute(LOAD)
    as_superuser = run_psql(pg_bin, database.admin_url, "--file", script)
    assert as_superuser.returncode == 0, as_superuser.stderr
    assert admin.execute("SELECT FROM pg_namespace WHERE nspname ~ 'onto'").rowcount == 0


def test_another_release_of_the_sql_is_refused(layer, layer_files, db, admin):
    db.execute("CREATE OR REPLACE FUNCTION ontomind.version() RETURNS text LANGUAGE sql IMMUTABLE RETURN '99.0'")
    with refused("55000", __version__, "99.0", "install-python"):
        db.execute(LOAD)
    with refused("55000", "another release"):
        admin.execute(setup_sql(layer_files))


def test_a_folder_that_the_server_cannot_read_leaves_nothing(layer_files, admin_url, db):
    with psycopg.connect(admin_url, autocommit=True) as admin, refused("55000", "cannot read", "--folder"):
        admin.execute(setup_sql(layer_files / "missing"))
    with refused("0A000"):
        db.execute(LOAD)


def test_a_folder_that_others_can_write_to_is_refused(layer_files, tmp_path):
    tmp_path.chmod(0o777)
    with pytest.raises(UserError, match="other accounts"):
        place_files(tmp_path, SERVER_PYTHON)


def test_the_folder_has_all_that_the_shared_modules_import(layer_files):
    subprocess.run([SERVER_PYTHON, "-I", "-S", "-c", IMPORT_EVERYTHING, layer_files], check=True)


@pytest.mark.long
def test_pip_can_fetch_the_libraries_for_the_servers_python(layer_files, tmp_path):
    download_libraries(tmp_path, SERVER_PYTHON, [f"{name}=={metadata.version(name)}" for name in LIBRARIES])
    subprocess.run([SERVER_PYTHON, "-E", "-S", "-c", "import lark, pyoxigraph, sqlglot"], cwd=tmp_path, check=True)
