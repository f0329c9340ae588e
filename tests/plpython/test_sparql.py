"""abox_qry.sparql, and SPARQL in abox_qry.create_view."""

import psycopg
import pytest

from ontomind.plpython.script import removal_sql
from tests.support.knowledge import refused

pytestmark = pytest.mark.usefixtures("layer")


def sparql(kb, query, options=""):
    return kb.column(f"SELECT * FROM abox_qry.sparql(%s{options})", query)


def test_each_form_gives_objects_keyed_by_variable(wine):
    wine.add("sugar(Petrus, dry)", "Bordeaux(Latour)")
    wine.db.execute("SET default_transaction_read_only = on")
    assert sparql(wine, "SELECT ?x ?Sugar { ?x a :Wine OPTIONAL { ?x :taste ?Sugar } } ORDER BY DESC(?x)") == [
        {"x": "Petrus", "Sugar": "dry"},
        {"x": "Latour", "Sugar": None},
    ]
    assert sparql(wine, "SELECT ?x ?y { ?x :taste ?y }") == wine.column(
        "SELECT abox_qry.answer('Q(?x, ?y) <- taste(?x, ?y)')"
    )
    assert sparql(wine, "ASK { :Latour a :Drink }") == [{"ask": True}]
    assert sparql(wine, "CONSTRUCT { ?y <urn:of> ?x } WHERE { ?x :sugar ?y }") == [
        {"subject": "dry", "predicate": "urn:of", "object": "Petrus"}
    ]
    assert sparql(wine, "SELECT * {}") == [{}]

    wine.db.execute("SET standard_conforming_strings = off")
    assert sparql(wine, r"""SELECT ?v { BIND("'); %s $1 \\' é" AS ?v) }""") == [{"v": r"'); %s $1 \' é"}]
    wine.db.execute("RESET default_transaction_read_only")


def test_the_knowledge_base_and_unnamed_individuals_can_be_chosen(wine):
    wine.add("SubClassOf(Bordeaux ObjectSomeValuesFrom(sugar WineSugar))", "Bordeaux(Latour)")
    query = "SELECT ?x { ?x :sugar ?y }"
    assert sparql(wine, query) == []
    assert sparql(wine, query, ", existential => true") == [{"x": "Latour"}]
    wine.run("CALL ontomind.create_kb('other')")
    assert sparql(wine, "SELECT ?x { ?x a <urn:ontomind:onto#Wine> }", ", 'other'") == []


def test_errors_and_warnings_are_the_servers_own(wine):
    with pytest.raises(psycopg.errors.SyntaxError) as caught:
        sparql(wine, "SELECT ?x\n{ ?x a }")
    assert caught.value.diag.message_primary.startswith("line 2, column 8: ")
    assert "Traceback" not in str(caught.value)
    with refused("0A000"):
        sparql(wine, "SELECT * { GRAPH ?g { ?s ?p ?o } }")
    with refused("54000"):
        sparql(wine, "SELECT * " + "{" * 100_000 + "}" * 100_000)
    with refused("42601"):
        sparql(wine, "INSERT DATA { :Petrus a :Wine }")
    with refused("22023"):
        sparql(wine, None)
    with refused("42704", "nowhere"):
        sparql(wine, "ASK {}", ", kb => 'nowhere'")
    [warning] = wine.run("SELECT abox_qry.sparql('SELECT ?x { ?x a :Bordaux }')")
    assert "Bordeaux" in warning


def test_a_view_needs_no_python_and_is_never_quietly_wrong(wine, admin):
    wine.run("CALL abox_qry.create_view('drinks', 'SELECT ?x ?s { ?x a :Drink OPTIONAL { ?x :taste ?s } }')")
    wine.run("CALL abox_qry.create_view('links', 'SELECT ?p { :Petrus ?p :dry }')")
    wine.run("CALL abox_qry.create_view('tasted', 'SELECT ?x { ?x :taste [] }')")
    wine.run("CALL abox_qry.create_view('early', 'SELECT ?x { ?x :flavour [] }')")
    admin.execute(removal_sql())
    wine.add("sugar(Petrus, dry)", "Bordeaux(Latour)")
    assert wine.rows("SELECT x, s FROM drinks ORDER BY x") == [("Latour", None), ("Petrus", "dry")]
    assert wine.column("SELECT p FROM links ORDER BY p") == ["sugar", "taste"]

    wine.add("SubClassOf(Bordeaux ObjectSomeValuesFrom(sugar WineSugar))")
    assert wine.column("SELECT x FROM tasted ORDER BY x") == ["Latour", "Petrus"]
    wine.declare(properties="flavour")
    wine.add("SubObjectPropertyOf(taste flavour)")
    assert wine.column("SELECT p FROM links ORDER BY p") == ["flavour", "sugar", "taste"]
    with refused("55000", "create_view"):
        wine.column("SELECT x FROM early")


def test_a_query_that_is_asked_again_follows_every_change(wine, admin):
    query = "SELECT ?s { :Petrus :sugar ?s }"
    assert sparql(wine, query) == sparql(wine, query) == []
    with wine.db.transaction(force_rollback=True):
        wine.add("sugar(Petrus, dry)")
        assert sparql(wine, query) == sparql(wine, query) == [{"s": "dry"}]
    admin.execute("CALL abox_add.add_property_fact('Petrus', 'sweet', 'sugar')")
    assert sparql(wine, query) == [{"s": "sweet"}]
