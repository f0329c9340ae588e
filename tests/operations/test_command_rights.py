"""The commands that only read, and the PL/Python layer, for roles that are not the owner."""

import psycopg
import pytest
from psycopg.conninfo import make_conninfo

from ontomind.plpython.files import place_files
from ontomind.plpython.script import setup_sql
from tests.support.command_line import CommandLine
from tests.support.knowledge import refused
from tests.support.plpython import SERVER_PYTHON, readable_folder, require_plpython

pytestmark = pytest.mark.long

READING_COMMANDS = [
    ["export", "--inferred"],
    ["search", "petr"],
    ["axioms", "--entity", "Petrus"],
    ["explain", "Wine(Petrus)"],
    ["query", "Q(?x, ?n) <- note(?x, ?n)", "--format", "csv"],
    ["query", "Q(?x) <- taste(?x, ?y)"],
    ["query", "DESCRIBE :Petrus"],
]


@pytest.fixture
def reader(wine, new_role):
    wine.declare(data="note")
    wine.add("sugar(Petrus, dry)", "note(Petrus, plums)")
    role = new_role()
    wine.run("CALL ontomind.grant_right('read', %s)", role.role)
    wine.run("CALL ontomind.create_kb('private')")
    return role


def test_a_reader_can_use_the_commands_on_its_own_knowledge_base_only(reader, db_url):
    ontomind = CommandLine({"ONTOMIND_DB": make_conninfo(db_url, user=reader.role)})
    for command in READING_COMMANDS:
        assert "Petrus" in ontomind.succeeds(*command), command
        assert "[42501]" in ontomind.fails("--kb", "private", *command), command
    assert "Bordeaux" in ontomind.succeeds("tree")
    assert "[42501]" in ontomind.fails("update", "INSERT DATA { :Latour a :Wine }")


def test_the_layer_serves_each_role_within_its_rights(reader, wine, pg_server, admin_url):
    require_plpython(pg_server)
    load = "CALL ontomind.load_document('@prefix : <urn:ontomind:onto#> . {}')".format
    with readable_folder() as parent, psycopg.connect(admin_url, autocommit=True) as admin:
        admin.execute(setup_sql(place_files(parent, SERVER_PYTHON)))
        assert reader.column("SELECT abox_qry.sparql('SELECT ?x { ?x a :Wine }')") == [{"x": "Petrus"}]
        reader.run("CALL abox_qry.create_view('pg_temp.notes', 'SELECT ?n { ?x :note ?n }')")
        assert reader.column("SELECT n FROM notes") == ["plums"]
        for statement in (
            "SELECT abox_qry.sparql('ASK { ?s ?p ?o }', 'private')",
            "SELECT ontomind_python.start('')",
            load(":Latour a :Wine ."),
        ):
            with refused("42501"):
                reader.run(statement)

        wine.run("CALL ontomind.grant_right('write', %s)", reader.role)
        reader.run(load(":Latour a :Wine ."))
        assert "Latour" in wine.table("Drink")
        with refused("42501"):
            reader.run(load(":Food <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Drink ."))
