"""A mapped row and a file mean the same individual, in whichever order they come."""

import itertools

import pytest

from ontomind.client.loading import load_paths

ALMOND = "http://example.org/menu#almond"
HEAD = """
    @prefix : <http://example.org/menu#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . :contains a owl:ObjectProperty .
"""
WARNING = "[ a owl:Restriction ; owl:onProperty :contains ; owl:someValuesFrom :Nut ] rdfs:subClassOf :NutWarning ."


@pytest.fixture
def menu(kb, tmp_path):
    def load(name, text):
        (tmp_path / name).write_text(text)
        load_paths(kb.db, [tmp_path / name], None)

    kb.load = load
    load("schema.ttl", HEAD + WARNING)
    kb.run("CREATE TABLE recipe (dish text, part text); CALL map_property('contains', 'recipe', 'dish', 'part')")
    return kb


ALMONDS = {
    "fact": lambda kb: kb.load("nuts.ttl", HEAD + ":almond a :Nut ."),
    "axiom": lambda kb: kb.load("nuts.ttl", HEAD + ":almond a :Nut, owl:NamedIndividual ; owl:differentFrom :fig ."),
    "call": lambda kb: kb.run("CALL abox_add.add_class_fact(%s, 'Nut')", ALMOND),
}


@pytest.mark.parametrize("way", ALMONDS)
@pytest.mark.parametrize("row_first", [False, True])
def test_either_order_gives_one_individual(menu, way, row_first):
    if not row_first:
        ALMONDS[way](menu)
    menu.run("INSERT INTO recipe VALUES ('cake', 'almond'); SELECT individual('almond')")
    before = menu.rows("SELECT * FROM contains")
    if row_first:
        ALMONDS[way](menu)
    assert menu.rows("SELECT * FROM contains") == before
    menu.run("INSERT INTO recipe VALUES ('tart', 'almond')")
    assert menu.table("NutWarning") == {"cake": "i", "tart": "i"}
    assert menu.column("SELECT name FROM a_resource WHERE name LIKE '%almond'") == [ALMOND]
    assert menu.column("SELECT dish FROM recipe JOIN Nut ON indiv_id = id_of(part) ORDER BY 1") == ["cake", "tart"]
    menu.run("DELETE FROM recipe")
    assert menu.table("contains") == {}


@pytest.mark.parametrize("order", itertools.permutations(["triple", "prefix", "row"]))
def test_the_namespace_may_come_at_any_time(menu, order):
    steps = {
        "triple": lambda: menu.load("nut.ttl", "<http://nuts.example/pecan> a <http://example.org/menu#Nut> ."),
        "prefix": lambda: menu.load("prefix.ttl", "@prefix n: <http://nuts.example/> . n:hazel a n:Tree ."),
        "row": lambda: menu.run("INSERT INTO recipe VALUES ('pie', 'pecan')"),
    }
    for step in order:
        steps[step]()
    assert menu.table("contains") == {"pie,http://nuts.example/pecan": "a"}
    assert menu.table("NutWarning") == {"pie": "i"}
    menu.run("DELETE FROM recipe")
    assert menu.table("NutWarning") == {}


def test_an_individual_that_a_file_names_keeps_its_name(menu):
    menu.run("INSERT INTO recipe VALUES ('cake', 'almond')")
    menu.load("own.ttl", HEAD + "<urn:ontomind:onto#almond> a :Seed .")
    menu.load("nuts.ttl", HEAD + ":almond a :Nut .")
    assert (menu.table("contains"), menu.table("Seed")) == ({"cake,almond": "a"}, {"almond": "a"})


@pytest.mark.parametrize(("prefix", "iri"), [("", ":almond"), ("nut/", ":nut\\/almond"), ("nut/", ":nut%2Falmond")])
@pytest.mark.parametrize("row_first", [False, True])
def test_a_key_view_finds_the_files_individual(menu, prefix, iri, row_first):
    menu.run("CREATE TABLE part (name text PRIMARY KEY)")
    menu.run("CALL identify('part', prefix => %s)", prefix)
    menu.declare("Stocked")
    menu.run("CALL map_class('Stocked', 'part'); CALL create_key_view('nuts', 'Nut', 'part')")
    steps = [
        lambda: menu.load("nuts.ttl", f"{HEAD} {iri} a :Nut ."),
        lambda: menu.run("INSERT INTO part VALUES ('almond'), ('salt')"),
    ]
    for step in reversed(steps) if row_first else steps:
        step()
    assert menu.rows("TABLE nuts") == menu.rows("SELECT * FROM nuts WHERE name = 'almond'") == [("almond", True, False)]
    assert len(menu.rows("SELECT FROM Nut JOIN Stocked USING (indiv_id)")) == 1


def test_a_file_that_is_loaded_again_with_the_rows_individual(menu):
    menu.run("INSERT INTO recipe VALUES ('cake', 'almond')")
    menu.load("schema.ttl", HEAD + WARNING + ":almond a :Nut .")
    menu.run("INSERT INTO recipe VALUES ('tart', 'almond'); CALL refresh_mappings()")
    assert menu.table("NutWarning") == {"cake": "i", "tart": "i"}
    assert menu.column("SELECT name FROM a_resource WHERE name LIKE '%almond'") == [ALMOND]
