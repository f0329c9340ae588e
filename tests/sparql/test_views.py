"""SQL that is compiled to last follows later changes, or fails."""

from ontomind.sparql import Output
from tests.support.knowledge import refused
from tests.support.sparql import Sparql


def view(sparql, query):
    compiled = sparql.compile(query, output=Output.DISPLAY, lasting=True)
    assert not compiled.sensitive
    sparql.db.execute(f"CREATE VIEW public.answers AS {compiled.sql}")
    return lambda: sorted(sparql.db.execute("SELECT * FROM public.answers"))


def test_individuals_and_values_that_come_later(cellar):
    rows = view(cellar, "SELECT ?x { ?x :from :South ; :price 77 VALUES ?x { :Later :Petrus } }")
    assert rows() == []
    cellar.update("INSERT DATA { :Later :from :South ; :price 77.0 }")
    assert rows() == [("Later",)]


def test_classes_and_properties_that_come_later(cellar):
    rows = view(cellar, "SELECT ?x ?c { ?x a :Cheese, ?c ; :age 2 }")
    assert rows() == []
    cellar.update("INSERT DATA { :Brie a :Cheese ; :age 2 . :Cheese rdfs:subClassOf :Food }")
    assert rows() == [("Brie", "Cheese"), ("Brie", "Food")]


def test_unnamed_individuals_that_a_later_axiom_brings(cellar):
    rows = view(cellar, "SELECT ?x { ?x a :Food ; :road [] }")
    assert rows() == []
    cellar.db.execute("CALL tbox_add.add_axiom('SubClassOf(Food ObjectSomeValuesFrom(road Chateau))')")
    assert rows() == [("Bread",)]


def test_facts_that_move_to_a_table_of_their_own(cellar):
    cellar.db.execute("CALL ontomind.create_kb('small', table_budget => 0)")
    small = Sparql(cellar.db, "small")
    small.update("INSERT DATA { :a a :A ; :p :b ; :n 5 }")
    rows = view(small, "SELECT * { ?x a :A ; :p ?y ; :n ?n FILTER(?n > 4) }")
    for name in ("A", "p", "n"):
        cellar.db.execute("CALL tbox_add.add_table(%s, kb => 'small')", [name])
    assert rows() == [("a", "b", "5")]


def test_a_property_that_gets_a_second_kind_fails_the_view(cellar):
    rows = view(cellar, "SELECT * { ?x :road ?y }")
    cellar.update("INSERT DATA { :East :road 'A10' }")
    with refused("55000", "create_view"), cellar.transaction():
        rows()
    assert len(cellar.rows("SELECT * { ?x :road ?y }")) == 4


def test_an_unknown_name_beside_a_blank_node_is_sensitive(cellar):
    assert cellar.compile("SELECT ?x { ?x :later [] }", lasting=True).sensitive
