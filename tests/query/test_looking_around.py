"""The commands that take a class expression or a label, and what they say when there is no proof."""

import csv

import pytest

from ontomind.client.class_queries import is_class_expression
from ontomind.client.loading import load_paths
from tests.support.knowledge import refused


@pytest.fixture
def cellar(wine):
    wine.declare("Vin Margaux W_0001 Soup")
    wine.add(
        "Vin EquivalentTo Wine",
        "Margaux SubClassOf Bordeaux",
        "Margaux SubClassOf W_0001",
        "Bordeaux SubClassOf sugar some WineSugar",
        'AnnotationAssertion(rdfs:label W_0001 "fine thing")',
        "Margaux(Palmer)",
        "sugar(Yquem, sweet)",
    )
    wine.run("CALL tbox_add.add_axiom('Soup SubClassOf Wine and Food', allow_unsatisfiable => true)")
    return wine


@pytest.mark.parametrize(
    "text",
    [
        "Wine",
        "Base",
        "Base and Select",
        "{a, b}",
        "p some {a} or not{b}",
        "p min 2 {a}",
        "'why? {x}' and 'it's ?x'",
        'p value "?x"',
        "<http://example.org/?a=1#b>",
        "p some integer[<-1] # ?x",
    ],
)
def test_a_class_expression_is_recognised(text):
    assert is_class_expression(text)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "ask{}",
        "# it's\nDESCRIBE :a",
        "PREFIX:<urn:a>DESCRIBE:b",
        "SELECT * { }",
        "SELEC ?x",
        "INSERT DATA { :a :p :b }",
        "Q() <- Wine(L'Évangile)",
        "Q(?x) Wine(?x)",
    ],
)
def test_other_queries_stay_what_they_were(text):
    assert not is_class_expression(text)


def test_query_lists_subclasses_and_instances(cellar, ontomind):
    assert [line.split() for line in ontomind.succeeds("query", "Drink and 'Fine Thing'").splitlines()[2:]] == [
        ["Margaux", "subclass"],
        ["Soup", "unsatisfiable", "subclass"],
        ["Palmer", "instance"],
    ]
    text = ontomind.succeeds("query", "Margaux", "--show", "superclasses", "--direct", "--format", "csv")
    assert list(csv.reader(text.splitlines())) == [
        ["name", "relation", "label"],
        ["urn:ontomind:onto#Bordeaux", "superclass", ""],
        ["urn:ontomind:onto#W_0001", "superclass", "fine thing"],
    ]
    sql = ontomind.succeeds("query", "--sql", "--show", "instances", "sugar some 'wine sugar' # 100%s \\")
    assert cellar.column(sql) == ["Palmer", "Yquem"]
    assert "position 9" in ontomind.fails("query", "Wine and")


def test_add_explain_and_delete(cellar, ontomind):
    for statement in ["Latour Type Bordeaux and ('fine thing')", "'fine thing'(Latour)"]:
        ontomind.succeeds("add", statement)
        assert "Latour" in cellar.table("W_0001")
        assert "Latour" in ontomind.succeeds("explain", "Latour Type 'fine thing'")
        ontomind.succeeds("delete", statement)
        assert "Latour" not in cellar.table("W_0001")


def test_a_class_with_a_keyword_in_its_name_still_takes_facts(wine, ontomind):
    wine.run("CALL tbox_add.add_class('Wine SubClassOf not')")
    ontomind.succeeds("add", "Wine SubClassOf not (Food)")
    assert wine.column("SELECT abox_qry.get_instances('Wine SubClassOf not')") == ["Food"]


def test_tree_draws_one_branch(cellar, ontomind):
    assert ontomind.succeeds("tree", "Wine").splitlines() == ["Vin = Wine", "└── Bordeaux", "    └── Margaux"]
    assert ontomind.succeeds("tree", "Drink", "--depth", "2").splitlines() == ["Drink", "└── Vin = Wine ..."]
    assert ontomind.succeeds("tree", "fine thing").splitlines() == ["fine thing [W_0001]", "└── Margaux"]


def test_the_branch_of_an_expression_and_of_the_extremes(cellar):
    def branch(top, levels=None):
        return cellar.rows("SELECT name, parent FROM tbox_qry.branch(%s, %s)", top, levels)

    assert branch("sugar some WineSugar") == [("Bordeaux", None), ("Margaux", "Bordeaux")]
    assert branch("sugar some WineSugar", 0) == [("Bordeaux", None)]
    assert branch("Soup", 1) == branch("owl:Nothing") == [("Soup", None)]
    assert branch("owl:Thing") == cellar.rows("SELECT name, parent FROM tbox_qry.hierarchy() WHERE satisfiable")


def test_describe(cellar, ontomind):
    def sections(name):
        found = {}
        for section, item in cellar.rows("SELECT section, item FROM ontomind.describe(%s)", name):
            found.setdefault(section, set()).add(item)
        return found

    assert sections("Bordeaux") == {
        "IRI": {"urn:ontomind:onto#Bordeaux"},
        "kind": {"class"},
        "table": {"onto.bordeaux"},
        "direct superclasses": {"Vin", "Wine"},
        "other superclasses": {"Drink"},
        "direct subclasses": {"Margaux"},
        "instances": {"Palmer"},
        "axioms": {"Bordeaux SubClassOf Wine", "Bordeaux SubClassOf sugar some WineSugar"},
        "used in": {"Margaux SubClassOf Bordeaux"},
    }
    assert sections("Wine")["equivalent to"] == {"Vin"}
    assert "owl:Nothing" in sections("Soup")["equivalent to"].pop()
    assert sections("fine thing")["annotations"] == {'rdfs:label "fine thing"'}
    assert sections("owl:Thing")["direct subclasses"] == {"Drink", "Food", "WineSugar", "fine thing [W_0001]"}
    assert sections("taste").items() >= {"subproperties": {"sugar"}, "facts": {"taste(Yquem, sweet)"}}.items()
    assert sections("sugar").items() >= {"domain": {"Vin", "Wine"}, "range": {"WineSugar"}}.items()
    assert sections("Yquem")["asserted facts"] == {"sugar(Yquem, sweet)"}
    assert sections("Yquem")["inferred facts"] == {"Drink(Yquem)", "Vin(Yquem)", "Wine(Yquem)", "taste(Yquem, sweet)"}
    cellar.add("Food(Margaux)")
    assert sections("Margaux")["kind"] == {"class", "individual"}
    with refused("42704", "Bordeaux"):
        sections("Bordaux")
    assert "... and 3 more" in ontomind.succeeds("describe", "Yquem", "--limit", "1")


def test_what_is_not_proved_is_not_denied(wine, ontomind):
    assert "classify" not in ontomind.fails("explain", "Drink SubClassOf Wine")
    wine.add("Drink SubClassOf Wine or Food")
    message = ontomind.fails("explain", "Drink SubClassOf Wine")
    assert "not proved" in message
    assert "ontomind classify" in message
    for call in ["explain_class_fact('a', 'Wine')", "explain_property_fact('a', 'b', 'sugar')"]:
        assert "not proved" in wine.run(f"SELECT abox_qry.{call}")[0]
    assert "may be more" in wine.run("SELECT abox_qry.class_query('Wine')")[0]
    for statement in ["Wine(a)", "Drink SubClassOf Bordeaux"]:
        assert "not proved" in wine.delete(statement)[0]


@pytest.mark.long
def test_the_cheesy_pizzas_are_those_that_the_file_defines_so(kb, shared_data):
    load_paths(kb.db, [shared_data / "hard/pizza.rdf"], None)
    query = "SELECT split_part(name, '#', 2) FROM tbox_qry.get_subclasses(%s)"
    found = set(kb.column(query, "Pizza and hasTopping some 'cheese topping'"))
    assert found == {"CheeseyPizza", *kb.column(query, "CheeseyPizza")}
    assert "Margherita" in found
    assert "FruttiDiMare" not in found
