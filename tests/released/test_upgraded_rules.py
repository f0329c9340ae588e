"""The SWRL rules that the release only stored work after the upgrade."""

import re

import pytest

from ontomind.client.loading import LoadOptions, load_paths
from tests.formats.reading import EX
from tests.formats.test_swrl import SWITCH, with_swrl
from tests.released.test_upgrade import VERIFY, connect, run_installer
from tests.support.command_line import REPOSITORY, CommandLine
from tests.support.exports import contents, load_new
from tests.support.knowledge import Knowledge

IN_RDF = REPOSITORY / "tests" / "formats" / "protege_rules.ttl"
IN_FUNCTIONAL = """Prefix(:=<http://example.org/club#>) Ontology(DisjointClasses(:Grown :Child)
DLSafeRule(Annotation(rdfs:label "coach") Body(ObjectPropertyAtom(:coaches Variable(:x) Variable(:y)))
           Head(ClassAtom(:Coach Variable(:x)) ObjectPropertyAtom(:worksAt Variable(:x) :gym)))
DLSafeRule(Body(DataPropertyAtom(:years Variable(:x) "41"^^xsd:integer))
           Head(ClassAtom(:Grown Variable(:x)) ClassAtom(:Child Variable(:x)))))"""
UNDECLARED = """@prefix : <http://example.org/club#> . @prefix s: <http://www.w3.org/2003/11/swrl#> .
:x a s:Variable .
[] a s:Imp ; s:body ([ a s:DatavaluedPropertyAtom ; s:propertyPredicate :years ; s:argument1 :x ; s:argument2 :n ]) ;
   s:head ([ a s:DatavaluedPropertyAtom ; s:propertyPredicate :lived ; s:argument1 :x ; s:argument2 :n ]) ."""


@pytest.fixture
def sources(released, release, tmp_path):
    (tmp_path / "club.ofn").write_text(IN_FUNCTIONAL)
    (tmp_path / "lived.ttl").write_text(UNDECLARED)
    paths = [IN_RDF, tmp_path / "club.ofn", tmp_path / "lived.ttl"]
    with connect(released) as db:
        db.execute("CALL create_kb('club', 'http://example.org/club#')")
    CommandLine({"ONTOMIND_DB": released.url}, folder=release).succeeds("--kb", "club", "load", *paths)
    return paths


def test_stored_rules_start_to_work(released, sources, pg_bin):
    result = run_installer(pg_bin, released.url)
    assert result.returncode == 0, result.stderr
    assert re.findall("WARNING: +in the knowledge base club, (.*)", result.stderr) == [
        "the rule Grown(?x), Child(?x) <- years(?x, 41) is not used"
    ]
    with connect(released) as db:
        club = Knowledge(db)
        club.run("SET ontomind.kb = club")
        assert club.column("SELECT abox_qry.get_classes('ann')") == ["Coach", "Grown", "Member"]
        assert club.column("SELECT abox_qry.get_classes('bo')") == ["Member"]
        [row] = club.column(
            "SELECT abox_qry.answer('Q(?x, ?n) <- trains(?x, juniors), worksAt(?x, gym), lived(?x, ?n)')"
        )
        assert (row["x"], int(row["n"])) == ("ann", 41)
        contradicting, disabled, malformed = sorted(club.column("SELECT reason FROM tbox_qry.unused_axioms()"))
        assert "contradicts the facts" in contradicting and "disabled" in disabled and "malformed" in malformed
        assert db.execute(VERIFY).fetchall() == []

        club.run("CALL abox_add.add_property_fact('cy', '30', 'years', datatype => 'xsd:integer')")
        assert club.column("SELECT abox_qry.get_classes('cy')") == ["Grown"]
        club.run("CALL unload('protege_rules.ttl')")
        assert club.column("SELECT abox_qry.get_classes('cy')") == []
        assert len(club.rows("SELECT FROM tbox_qry.get_rules()")) == 3
        assert db.execute(VERIFY).fetchall() == []


def test_stored_rules_become_what_a_load_would_make_of_them(released, sources, pg_bin):
    assert run_installer(pg_bin, released.url).returncode == 0
    with connect(released) as db:
        db.execute("CALL unload('club.ofn', 'club')")
        load_new(db, "fresh", IN_RDF, sources[2])
        upgraded, fresh = contents(db, "club"), contents(db, "fresh")
        assert [item for item in (upgraded - fresh) + (fresh - upgraded) if "MalformedRule" not in item] == [
            item for item in upgraded if '"unfinished"' in item
        ]
        load_paths(db, [IN_RDF], "club", options=LoadOptions(replace=True))
        assert contents(db, "club") == fresh


def test_class_expressions_switches_and_constraints(released, release, pg_bin, tmp_path):
    expressions = [
        "owl:unionOf (:A [ owl:complementOf :B ])",
        "owl:oneOf (:a :b)",
        "owl:onProperty :r ; owl:minCardinality 1",
        "owl:onProperty :r ; owl:onClass :B ; owl:qualifiedCardinality 2",
        "owl:onProperty [ owl:inverseOf :r ] ; owl:allValuesFrom :B",
        "owl:onProperty :r ; owl:hasSelf true",
        "owl:onProperty :r ; owl:hasValue :b",
        "owl:onProperty :d ; owl:someValuesFrom [ a rdfs:Datatype ; owl:oneOf (1 2) ]",
        "owl:onProperty :d ; owl:someValuesFrom [ a rdfs:Datatype ; owl:datatypeComplementOf xsd:int ]",
    ]
    rule = """[] a s:Imp ; {} s:body ([ a s:ClassAtom ; s:classPredicate {} ; s:argument1 :x ]) ;
              s:head ([ a s:ClassAtom ; s:classPredicate {} ; s:argument1 :x ]) .""".format
    rules = [rule("", f"[ {expression} ]", ":C") for expression in expressions]
    rules += [rule(f"<{SWITCH}> false ;", ":A", ":Off"), rule("", ":A", ":Closed")]
    path = tmp_path / "rules.ttl"
    path.write_text(with_swrl(":a a :A . :Closed a owl:Class . " + "\n".join(rules)))
    with connect(released) as db:
        db.execute("CALL create_kb('old', %s)", [EX])
        CommandLine({"ONTOMIND_DB": released.url}, folder=release).succeeds("--kb", "old", "load", path)
        db.execute("ALTER TABLE old.closed ADD CONSTRAINT shut CHECK (asserted)")
        assert run_installer(pg_bin, released.url).returncode == 0
        load_new(db, "fresh", path)
        upgraded, fresh = ({item for item in contents(db, kb) if "Rule" in item[:15]} for kb in ("old", "fresh"))
        assert upgraded == fresh and len(fresh) == len(rules)
        old = Knowledge(db)
        assert old.column("SELECT abox_qry.get_classes('a', kb => 'old')") == ["A", "C"]
        assert "shut" in old.value("SELECT unused_because FROM tbox_qry.get_rules('old') WHERE rule LIKE 'Closed%'")
        assert old.rows("SELECT FROM tbox_qry.get_axioms('Triple', kb => 'old')") == []
        assert db.execute(VERIFY).fetchall() == []
