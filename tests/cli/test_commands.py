"""add, delete, explain, tree, stats, verify, kb and psql, against a real database."""

import re

import psycopg
import pytest


@pytest.fixture
def wine(db):
    for axiom in [
        "Declaration(Class(Wine))",
        "Declaration(Class(Bordeaux))",
        "Declaration(Class(Food))",
        "Declaration(ObjectProperty(sugar))",
        "Declaration(DataProperty(note))",
        "Declaration(DataProperty(price))",
        "SubClassOf(Bordeaux Wine)",
        "DisjointClasses(Wine Food)",
        "ObjectPropertyDomain(sugar Wine)",
        "DataPropertyRange(price xsd:decimal)",
    ]:
        db.execute("CALL tbox_add.add_axiom(%s)", [axiom])


pytestmark = pytest.mark.usefixtures("wine")


def instances(db, class_name, kb=None):
    return {name for (name,) in db.execute("SELECT name FROM abox_qry.get_instances(%s, kb => %s)", [class_name, kb])}


@pytest.mark.parametrize("fact", ["Bordeaux(Petrus)", "sugar(Petrus, dry)", "ClassAssertion(Bordeaux Petrus)"])
def test_a_fact_is_added_and_deleted_with_its_consequences_on_standard_error(ontomind, db, fact):
    for command, wines in [("add", {"Petrus"}), ("delete", set())]:
        result = ontomind(command, fact)
        assert (result.returncode, result.stdout) == (0, "")
        assert "Wine(Petrus)" in result.stderr
        assert instances(db, "Wine") == wines


def test_an_axiom_is_added_and_deleted(ontomind, db):
    ontomind.succeeds("add", "Declaration(Class(Drink))")
    ontomind.succeeds("add", "Bordeaux(Petrus)")
    ontomind.succeeds("add", "SubClassOf(Wine Drink)")
    assert instances(db, "Drink") == {"Petrus"}
    ontomind.succeeds("delete", "SubClassOf(Wine Drink)")
    assert instances(db, "Drink") == set()


def test_an_odd_name_arrives_as_typed(ontomind, db):
    ontomind.succeeds("add", """Wine("100%s, (l'été); \\"葡萄酒\\"")""")
    assert instances(db, "Wine") == {"""100%s, (l'été); "葡萄酒\""""}


@pytest.mark.parametrize(
    ("table", "literal", "stored"),
    [
        ("note", '"dry, red"', ("dry, red", "string", None)),
        ("note", '"sec"@fr', ("sec", "langString", "fr")),
        ("note", '"1982"^^xsd:integer', ("1982", "integer", None)),
        ("price", "12.50", ("12.50", "decimal", None)),
    ],
)
def test_a_literal_is_added_explained_and_deleted(ontomind, db, table, literal, stored):
    fact, query = f"{table}(Petrus, {literal})", f"SELECT range, split_part(datatype, '#', 2), lang FROM {table}"
    ontomind.succeeds("add", fact)
    assert db.execute(query).fetchall() == [stored]
    assert "[asserted]" in ontomind.succeeds("explain", fact)
    ontomind.succeeds("delete", fact)
    assert db.execute(query).fetchall() == []


def test_a_refusal_shows_the_code_the_detail_and_the_hint(ontomind, db):
    ontomind.succeeds("add", "Bordeaux(Petrus)")
    message = ontomind.fails("add", "Food(Petrus)")
    assert re.search(r"\[23K01\]\nDETAIL: .*Bordeaux\(Petrus\).*\nHINT: ", message, re.DOTALL)
    assert instances(db, "Food") == set()


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["add", "Whine(Petrus)"], "[42704]"),
        (["add", "SubClassOf(Wine"], "[42601]"),
        (["add", "price(Petrus, dear)"], "[22023]"),
        (["add", "Wine Petrus"], "not a fact or an axiom"),
        (["add", "Wine(\udcff)"], "not valid Unicode"),
        (["explain", "Food(Petrus)"], "not proved"),
        (["delete", "Wine(Petrus)"], "[23K03]"),
        (["--kb", "missing", "stats"], "[42704]"),
    ],
)
def test_bad_input_gets_one_message(ontomind, db, arguments, expected):
    db.execute("CALL abox_add.add_class_fact('Petrus', 'Bordeaux')")
    assert expected in ontomind.fails(*arguments)


def test_an_unsatisfiable_class_needs_consent(ontomind):
    assert "[23K02]" in ontomind.fails("add", "SubClassOf(Bordeaux Food)")
    ontomind.succeeds("add", "--allow-unsatisfiable", "SubClassOf(Bordeaux Food)")
    assert ontomind.succeeds("tree").splitlines() == ["Food", "Wine", "Bordeaux (unsatisfiable)"]


def test_explain_indents_the_premises_of_a_fact(ontomind):
    ontomind.succeeds("add", "sugar(Petrus, dry)")
    conclusion, *_, premise = ontomind.succeeds("explain", "Wine(Petrus)").splitlines()
    assert conclusion.startswith("Wine(Petrus)  [")
    assert re.fullmatch(r" *└── sugar\(Petrus, dry\)  \[asserted\]", premise)


def test_explain_proves_an_inferred_axiom(ontomind):
    proof = ontomind.succeeds("explain", "DisjointClasses(Bordeaux Food)")
    assert proof.startswith("DisjointClasses(Bordeaux Food)  [")
    assert "every Bordeaux is a Wine" in proof


def test_tree_puts_equivalent_classes_on_one_line(ontomind, db):
    db.execute("CALL tbox_add.add_class('Vin')")
    db.execute("CALL tbox_add.add_axiom('EquivalentClasses(Vin Wine)')")
    assert ontomind.succeeds("tree").splitlines() == ["Food", "Vin = Wine", "└── Bordeaux"]
    assert ontomind.succeeds("tree", "--depth", "1").splitlines() == ["Food", "Vin = Wine ..."]


def test_stats_prints_every_figure_of_the_server(ontomind, db):
    printed = ontomind.succeeds("stats")
    assert re.search(r"^classes +3\b", printed, re.MULTILINE)
    assert len(printed.splitlines()[2:]) == db.execute("SELECT count(*) FROM ontomind.stats()").fetchone()[0]


def test_verify_fails_once_a_table_is_damaged(ontomind, admin_url):
    ontomind.succeeds("add", "Bordeaux(Petrus)")
    assert "Healthy" in ontomind.succeeds("verify")
    with psycopg.connect(admin_url) as admin:
        admin.execute("ALTER TABLE onto.wine DISABLE TRIGGER ALL; DELETE FROM onto.wine")
    result = ontomind("verify")
    assert result.returncode == 1
    assert "Wine(Petrus)" in result.stdout


def test_knowledge_bases_are_created_used_and_dropped(ontomind, db):
    ontomind.succeeds("kb", "create", "zoo", "--base-iri", "urn:zoo:", "--unique-names", "--table-budget", "7")
    assert ontomind.succeeds("kb").splitlines()[-1].split() == ["zoo", "urn:zoo:", "yes", "7"]
    ontomind.succeeds("--kb", "zoo", "add", "Declaration(Class(Wine))")
    ontomind.succeeds("--kb", "zoo", "add", "Wine(Latour)")
    assert (instances(db, "Wine", "zoo"), instances(db, "Wine")) == ({"Latour"}, set())
    ontomind.succeeds("kb", "drop", "zoo")
    assert "zoo" not in ontomind.succeeds("kb", "list")


def test_psql_works_in_the_chosen_knowledge_base(ontomind):
    ontomind.succeeds("kb", "create", "zoo")
    script = "CALL tbox_add.add_class('Cat'); CALL abox_add.add_class_fact('Tom', 'Cat'); SELECT count(*) FROM Cat;"
    assert ontomind.succeeds("--kb", "zoo", "psql", "-XqAt", stdin=script) == "1\n"


def test_psql_passes_on_its_exit_status(ontomind):
    assert ontomind("psql", "-X", "--set=ON_ERROR_STOP=1", stdin="SELECT 1 / 0;").returncode == 3
