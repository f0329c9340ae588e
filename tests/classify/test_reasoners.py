"""What each reasoner finds, and what happens when one fails. Hierarchies are as HermiT gives them."""

import os
import shlex
import shutil
import sys
from uuid import uuid4

import psycopg
import pytest
from psycopg.conninfo import make_conninfo

from ontomind.client import classifying
from ontomind.client.classifying import classify_kb
from ontomind.client.loading import load_paths
from ontomind.errors import UserError
from tests.support.axioms import NOTHING, THING, superclasses_in
from tests.support.knowledge import refused

BEYOND_THE_PROFILES = """
EquivalentClasses(:Vessel ObjectUnionOf(:Cup :Jug)) SubClassOf(:Cup :Ware) SubClassOf(:Jug :Ware)
EquivalentClasses(:Vegan ObjectAllValuesFrom(:eats :Plant)) EquivalentClasses(:Grazer ObjectAllValuesFrom(:eats :Grass))
SubClassOf(:Grass :Plant)
EquivalentClasses(:Mix ObjectMinCardinality(2 :has)) DisjointClasses(:Milk :Cocoa)
SubClassOf(:Mocha ObjectSomeValuesFrom(:has :Milk)) SubClassOf(:Mocha ObjectSomeValuesFrom(:has :Cocoa))
FunctionalObjectProperty(:engine)
EquivalentClasses(:Hot ObjectSomeValuesFrom(:engine ObjectIntersectionOf(:Loud :Fast)))
SubClassOf(:Racer ObjectSomeValuesFrom(:engine :Loud)) SubClassOf(:Racer ObjectSomeValuesFrom(:engine :Fast))
FunctionalObjectProperty(:colour) SubClassOf(:Ruby ObjectHasValue(:colour :red))
EquivalentClasses(:Warm ObjectAllValuesFrom(:colour ObjectOneOf(:red :orange)))
SubClassOf(:GreenSalad ObjectIntersectionOf(:Salad ObjectAllValuesFrom(:part :Rocket))) SubClassOf(:Rocket :Leaf)
EquivalentClasses(:VeggieSalad ObjectIntersectionOf(:Salad ObjectAllValuesFrom(:part :Leaf)))
ClassAssertion(:Vessel :v) ClassAssertion(:Grazer :cow) ClassAssertion(:Racer :r1) ClassAssertion(:GreenSalad :lunch)
"""
# Three disjoint things do not fit into two places.
CROWDED = """SubClassOf({} ObjectIntersectionOf(ObjectMaxCardinality(2 :has)
    ObjectSomeValuesFrom(:has :X) ObjectSomeValuesFrom(:has :Y) ObjectSomeValuesFrom(:has :Z)))
DisjointClasses(:X :Y :Z)"""


@pytest.fixture
def load(kb, tmp_path):
    def load_axioms(axioms):
        path = tmp_path / "input.ofn"
        path.write_text(f"Prefix(:=<urn:t#>) Ontology({axioms})", encoding="utf-8")
        load_paths(kb.db, [path], None)

    return load_axioms


@pytest.fixture
def konclude_that(tmp_path, monkeypatch):
    """Puts a shell script in Konclude's place. Its $5 is the input, $7 the output, and $real the real program."""

    def replace(script):
        program = tmp_path / "Konclude"
        program.write_text(f"#!/bin/sh\nreal={shlex.quote(shutil.which('Konclude'))}\n{script}\n")
        program.chmod(0o755)
        monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")

    return replace


def hierarchy(kb):
    """Each satisfiable class with those above it."""
    query = """
        SELECT iri, ARRAY(SELECT tbox_qry.get_superclasses(c)) FROM class, format('<%s>', iri) c
        WHERE tbox_qry.is_satisfiable(c)"""
    return {name: set(above) for name, above in kb.rows(query)}


def subsumptions(kb):
    query = "SELECT name, tbox_qry.get_superclasses('<' || iri || '>') FROM class"
    return {tuple(name.removeprefix("urn:t#") for name in pair) for pair in kb.rows(query)}


def assert_unclassified(kb):
    assert kb.rows("SELECT * FROM ontomind.stats() WHERE name = 'derived axioms'") == []
    assert kb.rows("SELECT * FROM tbox_qry.get_axioms(source => 'derived by classify')") == []


def test_the_hierarchy_beyond_the_profiles(kb, load, reasoner, ontomind):
    load(BEYOND_THE_PROFILES)
    assert f"with {reasoner}" in ontomind.succeeds("classify", "--reasoner", reasoner).lower()
    assert subsumptions(kb) == {
        *[("Cup", "Vessel"), ("Jug", "Vessel"), ("Cup", "Ware"), ("Jug", "Ware"), ("Vessel", "Ware")],
        *[("Grass", "Plant"), ("Grazer", "Vegan"), ("Mocha", "Mix"), ("Racer", "Hot"), ("Ruby", "Warm")],
        *[("Rocket", "Leaf"), ("GreenSalad", "Salad"), ("VeggieSalad", "Salad"), ("GreenSalad", "VeggieSalad")],
    }
    for name, member in {"Ware": "v", "Vegan": "cow", "Hot": "r1", "VeggieSalad": "lunch"}.items():
        assert kb.table(name) == {f"urn:t#{member}": "i"}
    ontomind.succeeds("explain", "SubClassOf(GreenSalad VeggieSalad)")


@pytest.mark.long
@pytest.mark.parametrize(("name", "count"), [("pizza", 403), ("wine", 520)])
def test_published_ontologies(kb, shared_data, reasoner, name, count):
    load_paths(kb.db, [shared_data / "hard" / f"{name}.rdf"], None)
    classify_kb(kb.db, None, reasoner=reasoner)
    taxonomy = superclasses_in((shared_data / "hard" / f"{name}.taxonomy").read_bytes())
    expected = {iri: above - {iri, THING} for iri, above in taxonomy.items() if NOTHING not in above and iri != THING}
    assert hierarchy(kb) == expected
    assert sum(map(len, expected.values())) == count


@pytest.mark.long
def test_galen(db, shared_data):
    load_paths(db, [shared_data / "hard" / "galen.rdf.xz"], None)
    classify_kb(db, None)
    query = "SELECT count(*) FROM class, tbox_qry.get_superclasses('<' || iri || '>')"
    assert db.execute(query).fetchone() == (28_193,)


def test_odd_names_come_back(kb, reasoner):
    names = ["café au lait", 'a "b" <c> \\ (d)', "x\ny%s", "日本#&"]
    for name in names:
        kb.run("CALL tbox_add.add_class(%s)", name)
    either, one, other, both = (f"<{kb.value('SELECT iri FROM class WHERE name = %s', name)}>" for name in names)
    kb.declare(properties="has")
    kb.add(
        f"SubClassOf({either} ObjectIntersectionOf(ObjectSomeValuesFrom(has {one}) ObjectSomeValuesFrom(has {other})))",
        f"DisjointClasses({one} {other})",
        f"SubClassOf(ObjectMinCardinality(2 has) {both})",
    )
    classify_kb(kb.db, None, reasoner=reasoner)
    assert kb.column("SELECT tbox_qry.get_superclasses(%s)", names[0]) == [names[3]]


def test_what_is_above_everything_and_what_is_equivalent(kb, load, reasoner):
    load("""SubClassOf(ObjectMaxCardinality(2 :has) :All) SubClassOf(ObjectMinCardinality(2 :has) :All)
        EquivalentClasses(:Few ObjectMaxCardinality(1 :has))
        EquivalentClasses(:NotMany ObjectComplementOf(ObjectMinCardinality(2 :has))) ClassAssertion(:Odd :x)""")
    classify_kb(kb.db, None, reasoner=reasoner)
    assert subsumptions(kb) == {("Few", "NotMany"), ("NotMany", "Few")} | {
        (c, "All") for c in ("Few", "NotMany", "Odd")
    }
    assert kb.table("All") == {"urn:t#x": "i"}


def test_one_name_for_two_kinds_of_property_is_two_properties(kb, load, reasoner):
    load("SubClassOf(:A ObjectSomeValuesFrom(:p owl:Thing)) DataPropertyDomain(:p :B)")
    classify_kb(kb.db, None, reasoner=reasoner)
    assert subsumptions(kb) == set()


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ('"-0.5"^^xsd:decimal', '"0.5"^^xsd:decimal'),
        ('"-0"^^xsd:double', '"0"^^xsd:double'),
        ('"AA"^^xsd:hexBinary', '"AB"^^xsd:hexBinary'),
    ],
)
def test_values_that_a_reasoner_would_confuse_are_kept_from_it(kb, load, reasoner, one, other):
    load(f"EquivalentClasses(:A DataHasValue(:p {one})) EquivalentClasses(:B DataHasValue(:p {other}))")
    assert "an unsupported data value" in classify_kb(kb.db, None, reasoner=reasoner).gaps[0]
    assert subsumptions(kb) == set()
    assert "may have missed" in kb.value("SELECT note FROM ontomind.stats() WHERE name = 'derived axioms'")


@pytest.mark.parametrize(
    ("family", "other"), [("Object", "ObjectComplementOf(:Leaf)"), ("Data", "DataComplementOf(xsd:integer)")]
)
def test_a_maximum_on_a_complement_does_not_hold_of_everything(kb, load, reasoner, family, other):
    load(f"""EquivalentClasses(:Few {family}MaxCardinality(1 :has {other}))
        EquivalentClasses(:One {family}ExactCardinality(1 :has {other}))
        EquivalentClasses(:Some {family}SomeValuesFrom(:has {other}))""")
    report = classify_kb(kb.db, None, reasoner=reasoner)
    expected = {("One", "Few"), ("One", "Some")}
    assert subsumptions(kb) <= expected if report.gaps else subsumptions(kb) == expected


def test_a_defined_datatype_is_written_out(kb, load):
    load("""DatatypeDefinition(:small DatatypeRestriction(xsd:integer xsd:maxInclusive "9"^^xsd:integer))
        EquivalentClasses(:Small DataAllValuesFrom(:size :small))
        SubClassOf(:Tiny DataAllValuesFrom(:size DataOneOf("1"^^xsd:integer "2"^^xsd:integer)))""")
    assert classify_kb(kb.db, None).gaps == []
    assert subsumptions(kb) == {("Tiny", "Small")}


def test_an_empty_knowledge_base(kb, reasoner):
    assert classify_kb(kb.db, None, reasoner=reasoner).derived == 0


def test_a_class_that_can_have_no_members_is_reported(kb, load, reasoner, ontomind):
    load(CROWDED.format(":Crowd"))
    assert "can have no members: urn:t#Crowd" in ontomind("classify", "--reasoner", reasoner).stderr
    with refused("23K01", "derived by classify"):
        kb.add("Crowd(x)")


def test_inconsistent_axioms_are_reported(kb, load, reasoner):
    load(CROWDED.format("owl:Thing"))
    with pytest.raises(UserError, match="finds the knowledge base inconsistent"):
        classify_kb(kb.db, None, reasoner=reasoner)
    assert_unclassified(kb)


def test_facts_that_clash_with_the_new_hierarchy_are_reported(mixes):
    mixes.add("DisjointClasses(Mix Other)", "Other(cup)")
    with refused("23K01", "is inconsistent", "Konclude", "Other(cup)", "derived by classify"):
        classify_kb(mixes.db, None)
    assert_unclassified(mixes)


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("echo out of memory; exit 3", "Konclude failed: it ended with status 3\nDETAIL: out of memory"),
        ("kill -9 $$", "signal 9"),
        ("exec sleep 60", "time limit of 1 s"),
        ("exit 0", "its result cannot be read"),
        ('echo "<Ontology" > "$7"', "its result cannot be read"),
        ('echo "Ontology(Oops" > "$5"; exec "$real" "$@"', "does not have the classes that it was given"),
    ],
)
def test_a_failing_reasoner_changes_nothing(mixes, ontomind, konclude_that, script, words):
    konclude_that(script)
    assert words in ontomind.fails("classify", "--timeout", "1" if "sleep" in script else "60")
    assert_unclassified(mixes)


def test_rustdl_runs_where_konclude_is_missing_and_the_lack_of_both_is_told(mixes, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(UserError, match="Konclude is not installed"):
        classify_kb(mixes.db, None, reasoner="konclude")
    with monkeypatch.context() as patch, pytest.raises(UserError, match="no DL reasoner") as caught:
        patch.setitem(sys.modules, "rustdl", None)
        classify_kb(mixes.db, None)
    assert "ontomind[rustdl]" in caught.value.hint
    assert_unclassified(mixes)
    assert classify_kb(mixes.db, None).reasoner == "rustdl"


@pytest.fixture
def meanwhile(monkeypatch):
    def arrange(change):
        run = classifying.run_reasoner
        monkeypatch.setattr(classifying, "run_reasoner", lambda *arguments: (run(*arguments), change())[0])

    return arrange


@pytest.mark.parametrize("premise", ["Warm(red)", "SubClassOf(ObjectSomeValuesFrom(colour Warm) Sweet)"])
def test_a_deletion_while_the_reasoner_runs_voids_its_result(sweets, meanwhile, premise):
    meanwhile(lambda: sweets.delete(premise))
    with pytest.raises(UserError, match="was deleted while Konclude ran"):
        classify_kb(sweets.db, None)
    assert_unclassified(sweets)


def test_an_addition_while_it_runs_does_not(sweets, meanwhile):
    meanwhile(lambda: sweets.add("Ruby(bead)"))
    classify_kb(sweets.db, None)
    assert sweets.table("Sweet") == {"drop": "i", "bead": "i"}
    assert "due again" in sweets.value("SELECT note FROM ontomind.stats() WHERE name = 'derived axioms'")


def test_it_needs_the_right_to_change_axioms(mixes, admin_url, db_url):
    role = f"role_{uuid4().hex}"
    with psycopg.connect(admin_url, autocommit=True) as admin:
        admin.execute(f"CREATE ROLE {role} LOGIN")
    with psycopg.connect(make_conninfo(db_url, user=role), autocommit=True) as user:
        mixes.run("CALL ontomind.grant_right('write', %s)", role)
        with refused("42501", "may not change the ontology"):
            classify_kb(user, None)
        mixes.run("CALL ontomind.grant_right('ontology', %s)", role)
        classify_kb(user, None)
    assert mixes.table("Mix") == {"cup": "i"}
