"""Derived axioms are marked, are not taken for stated ones, and go when something that they may rest on does."""

import io

import psycopg
import pytest

from ontomind.client.classifying import classify_kb
from ontomind.client.exporting import export_kb
from ontomind.client.loading import LoadOptions, load_paths
from ontomind.formats.writers.formats import find_format
from tests.support.knowledge import Knowledge, refused

MARK = "derived by classify"
MOCHA, RUBY = "SubClassOf(Mocha Mix)", "SubClassOf(Ruby Sweet)"


def derived(kb, entity=None):
    return kb.column("SELECT axiom FROM tbox_qry.get_axioms(entity => %s, source => %s)", entity, MARK)


def state(kb):
    return kb.rows("SELECT value, note FROM ontomind.stats() WHERE name = 'derived axioms'")


def exported(kb, **options):
    output = io.BytesIO()
    export_kb(kb.db, output, find_format("functional"), None, **options)
    return output.getvalue().decode()


def load(kb, path, axioms, **options):
    base = kb.value("SELECT base_iri FROM ontomind.knowledge_bases")
    path.write_text(f"Prefix(:=<{base}>) Ontology({axioms})")
    load_paths(kb.db, [path], None, options=LoadOptions(**options))


def assert_withdrawn(kb, table):
    assert sum("withdrew 1 derived axiom" in notice for notice in kb.notices) == 1, kb.notices
    assert derived(kb) == []
    assert kb.table(table) == {}
    assert state(kb) == [(0, "classify is due again: they were withdrawn after a deletion")]


def test_they_are_used_on_facts_and_marked(mixes):
    assert state(mixes) == []
    counted = mixes.value("SELECT value FROM ontomind.stats() WHERE name = 'axioms'")
    classify_kb(mixes.db, None)
    mixes.add("Mocha(mug)")
    assert mixes.table("Mix") == {"cup": "i", "mug": "i"}

    assert derived(mixes) == derived(mixes, entity="Mix") == [MOCHA]
    assert derived(mixes, entity="Milk") == []
    assert mixes.rows("SELECT axiom, source FROM tbox_qry.get_axioms()")[-1] == (MOCHA, MARK)
    assert MOCHA not in mixes.column("SELECT axiom FROM tbox_qry.get_axioms(source => '')")
    assert mixes.column("SELECT rule FROM tbox_qry.explain(%s)", MOCHA) == ["derived"]
    assert MARK in mixes.column("SELECT reason FROM abox_qry.explain_class_fact('cup', 'Mix')")[0]
    for name in ("Mocha", "Mix"):
        marked = mixes.column("SELECT item FROM ontomind.describe(%s) WHERE item ~ %s", name, MARK)
        assert marked == [f"Mocha SubClassOf Mix  [{MARK}]"]
    assert state(mixes) == [(1, "up to date, by Konclude")]
    assert mixes.value("SELECT value FROM ontomind.stats() WHERE name = 'axioms'") == counted


def test_they_are_exported_only_as_inferences(mixes):
    before = exported(mixes)
    classify_kb(mixes.db, None)
    assert exported(mixes) == before
    assert exported(mixes, inferred=True).count("SubClassOf(:Mocha :Mix)") == 1


def test_one_cannot_be_deleted_by_itself(mixes, ontomind):
    classify_kb(mixes.db, None)
    with refused("23K03", MARK):
        mixes.delete(MOCHA)
    ontomind("update", "DELETE DATA { :Mocha rdfs:subClassOf :Mix }")
    assert derived(mixes) == [MOCHA]


def test_a_second_run_and_a_rebuild_change_nothing(mixes):
    classify_kb(mixes.db, None)
    assert classify_kb(mixes.db, None).derived == 0
    mixes.run("CALL ontomind.rebuild()")
    assert state(mixes) == [(1, "up to date, by Konclude")]
    assert mixes.table("Mix") == {"cup": "i"}


def test_a_new_axiom_keeps_them_and_makes_classify_due(mixes):
    classify_kb(mixes.db, None)
    mixes.add("SubClassOf(Other Milk)")
    assert state(mixes) == [(1, "classify is due again: the knowledge base has changed")]
    classify_kb(mixes.db, None)
    assert state(mixes) == [(1, "up to date, by Konclude")]


@pytest.mark.parametrize("by_file", [False, True])
def test_whoever_states_one_keeps_it(mixes, tmp_path, by_file):
    classify_kb(mixes.db, None)
    if by_file:
        load(mixes, tmp_path / "mine.ofn", "SubClassOf(:Mocha :Mix)")
    else:
        assert mixes.add(MOCHA) == [f"{MOCHA} was {MARK}, and is now asserted"]
    assert derived(mixes) == []
    mixes.delete("DisjointClasses(Milk Cocoa)")
    assert "SubClassOf(:Mocha :Mix)" in exported(mixes)
    assert mixes.table("Mix") == {"cup": "i"}


@pytest.mark.parametrize(
    "statement",
    [
        "CALL tbox_del.delete_axiom('DisjointClasses(Milk Cocoa)')",
        "CALL tbox_del.delete_class('Cocoa', cascade => true)",
        "CALL tbox_del.delete_property('has', cascade => true)",
    ],
)
def test_they_go_with_an_axiom(mixes, statement):
    classify_kb(mixes.db, None)
    mixes.run(statement)
    assert_withdrawn(mixes, "Mix")


def test_they_go_with_a_class_that_they_name(mixes):
    classify_kb(mixes.db, None)
    with refused("2BP01", "by 1 axiom"):
        mixes.run("CALL tbox_del.delete_class('Mix')")
    mixes.run("CALL tbox_del.delete_class('Mix', cascade => true)")
    assert derived(mixes) == []


def test_without_nominals_they_outlast_facts_and_annotations(mixes):
    passing = ["Other(x)", "has(x, y)", "DifferentIndividuals(x y)", "ClassAssertion(ObjectHasValue(has y) cup)"]
    mixes.add(*passing, 'AnnotationAssertion(rdfs:label Mix "mix")')
    assert not any("cup" in tree for tree in mixes.column("SELECT tree FROM ontomind_private.classify_premises(NULL)"))
    classify_kb(mixes.db, None)
    mixes.delete(*passing, 'AnnotationAssertion(rdfs:label Mix "mix")')
    mixes.run("CALL tbox_del.delete_class('Other')")
    assert state(mixes) == [(1, "up to date, by Konclude")]


@pytest.mark.parametrize(
    "statement",
    [
        "CALL abox_del.delete_class_fact('red', 'Warm')",
        "DELETE FROM warm WHERE indiv_id = (SELECT resource_id FROM a_resource WHERE name = 'red')",
        "CALL tbox_del.delete_class('Warm', cascade => true)",
    ],
)
def test_with_nominals_they_go_with_a_fact(sweets, statement):
    classify_kb(sweets.db, None)
    assert derived(sweets) == [RUBY]
    assert sweets.table("Sweet") == {"drop": "i"}
    sweets.run(statement)
    assert_withdrawn(sweets, "Sweet")


@pytest.mark.parametrize("timing", ["statement", "commit", "background"])
def test_they_go_with_a_mapped_row(sweets, timing):
    sweets.delete("Warm(red)")
    sweets.run("CREATE TABLE paint (name text); INSERT INTO paint VALUES ('red'), ('red')")
    sweets.run("CALL ontomind.map_class('Warm', 'paint', subject => 'name')")
    sweets.run("CALL ontomind.alter_kb(timing => %s)", timing)
    classify_kb(sweets.db, None)
    for _ in range(2):
        assert derived(sweets) == [RUBY]
        notices = sweets.run("DELETE FROM paint WHERE ctid = (SELECT min(ctid) FROM paint)")
        sweets.notices[:] = notices + sweets.run("CALL ontomind.catch_up()")
    assert_withdrawn(sweets, "Sweet")


@pytest.mark.parametrize("premise", ["ClassAssertion(:Warm :red)", "SubClassOf(ObjectOneOf(:red) :Warm)"])
@pytest.mark.parametrize("replaces", [False, True])
def test_they_go_with_a_source(sweets, tmp_path, premise, replaces):
    sweets.delete("Warm(red)")
    load(sweets, tmp_path / "red.ofn", premise)
    classify_kb(sweets.db, None)
    sweets.notices.clear()
    if replaces:
        load(sweets, tmp_path / "red.ofn", "ClassAssertion(:Other :red)", replace=True)
    else:
        sweets.run("CALL ontomind.unload('red.ofn')")
    assert_withdrawn(sweets, "Sweet")


@pytest.mark.parametrize("triple", [":red a :Warm", ":Other rdfs:subClassOf :Warm"])
def test_they_go_with_a_sparql_update(sweets, ontomind, triple):
    sweets.add("SubClassOf(Other Warm)")
    classify_kb(sweets.db, None)
    sweets.notices[:] = ontomind("update", f"DELETE DATA {{ {triple} }}").stderr.splitlines()
    assert_withdrawn(sweets, "Sweet")


def test_they_go_with_an_individual(sweets):
    sweets.delete("Warm(red)")
    sweets.add("Warm(scarlet)", "SameIndividual(red scarlet)")
    classify_kb(sweets.db, None)
    sweets.run("CALL abox_del.delete_individual('scarlet')")
    assert_withdrawn(sweets, "Sweet")


def test_they_go_with_unique_names(kb):
    kb.declare("Mix Pair", "has")
    kb.add("Pair(one)", "has(x, a)", "has(x, b)", "SubClassOf(ObjectMinCardinality(2 has) Mix)")
    kb.add("SubClassOf(Pair ObjectIntersectionOf(ObjectHasValue(has a) ObjectHasValue(has b)))")
    classify_kb(kb.db, None)
    assert derived(kb) == []
    kb.run("CALL ontomind.alter_kb(unique_names => true)")
    classify_kb(kb.db, None)
    assert derived(kb) == ["SubClassOf(Pair Mix)"]
    kb.run("CALL ontomind.alter_kb(unique_names => false)")
    assert_withdrawn(kb, "Mix")


def test_a_question_that_supposes_facts_leaves_them(sweets):
    classify_kb(sweets.db, None)
    sweets.notices.clear()
    sweets.column("SELECT abox_qry.get_instances(ontomind.only_of('colour', 'Warm'))")
    assert sweets.entails("SubClassOf(ObjectIntersectionOf(Ruby Other) Sweet)")
    assert not any("withdrew" in notice for notice in sweets.notices)
    assert state(sweets) == [(1, "up to date, by Konclude")]


def test_the_withdrawal_waits_for_a_writer_who_uses_them(sweets, db_url):
    classify_kb(sweets.db, None)
    with psycopg.connect(db_url) as other:
        Knowledge(other).add("Ruby(bead)")
        sweets.run("SET lock_timeout = '100ms'")
        with refused("55P03"):
            sweets.delete("Warm(red)")
    sweets.delete("Warm(red)")
    assert_withdrawn(sweets, "Sweet")
