"""What the release stored, where this one reads or treats it in another way."""

import psycopg

from ontomind.client.installation import install
from tests.support.command_line import CommandLine
from tests.support.knowledge import Knowledge

DOCUMENT = """Prefix(:=<urn:ontomind:onto#>) Ontology(
    Declaration(Class(:Unused)) Declaration(DataProperty(:at))
    SubClassOf(DataSomeValuesFrom(:at xsd:dateTime) :Dated)
    SubClassOf(DataHasValue(:at "00:00:00"^^xsd:time) :Midnight)
    DataPropertyAssertion(:at :town "-7500-01-01T00:00:00Z"^^xsd:dateTime)
    DataPropertyAssertion(:at :ball "24:00:00"^^xsd:time) DataPropertyAssertion(:at :mass "00:00:00"^^xsd:time))"""


def test_moments_get_their_values_and_tables_are_never_taken_back(release, empty_database, tmp_path):
    (file := tmp_path / "times.ofn").write_text(DOCUMENT)
    released = CommandLine({"ONTOMIND_DB": empty_database.url}, folder=release)
    released.succeeds("install")
    released.succeeds("load", file)
    with psycopg.connect(empty_database.url, autocommit=True, options="-c search_path=onto,ontomind") as db:
        kb = Knowledge(db)
        assert (kb.table("Dated"), kb.table("Midnight")) == ({}, {"mass": "i"})
        install(db)
        assert (kb.table("Dated"), kb.table("Midnight")) == ({"town": "i"}, {"ball": "i", "mass": "i"})
        assert kb.value("SELECT count(DISTINCT value_key) FROM at") == 2
        kb.delete('DataPropertyAssertion(at ball "24:00:00"^^xsd:time)')
        assert kb.table("Midnight") == {"mass": "i"}

        kb.run("CALL alter_kb(table_budget => 1)")
        kb.declare("New")
        kb.add("New(x)")
        assert kb.column("SELECT name FROM class WHERE table_name IS NULL") == ["New"]
        assert kb.differences() == []
