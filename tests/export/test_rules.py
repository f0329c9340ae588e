"""Rules of both kinds go out to files and come back, and follow their sources."""

import pytest

from ontomind.client.loading import LoadOptions, load_paths
from tests.support.command_line import REPOSITORY
from tests.support.exports import ENDINGS, contents, export, load_new

CLUB = REPOSITORY / "tests" / "formats" / "protege_rules.ttl"
OURS = [
    "Idle(?x) <- Member(?x), not coaches(?x, _)",
    'badge(?x, ?b) <- years(?x, ?n), ?b = concat("a \\"b\\" é\\\\", ?n * 1.5)',
    "size(club, ?n) <- ?n = count(?x : Member(?x))",
]
NESTED = """DLSafeRule(Annotation(Annotation(rdfs:comment "by Ann") rdfs:label "all")
                       Body(ClassAtom(Grown Variable(x))) Head(ClassAtom(Member Variable(x))))"""


@pytest.fixture
def club(kb):
    load_paths(kb.db, [CLUB], None)
    kb.declare("Idle", data="badge size")
    kb.add(NESTED)
    for rule in OURS:
        kb.run("CALL tbox_add.add_rule(%s)", rule)
    return kb


def facts(kb, name):
    query = "SELECT subject, predicate, object FROM ontomind_private.export_facts(%s, true)"
    return set(kb.rows(query, name))


def test_what_follows_from_a_file(club):
    assert club.table("Grown") == {"http://example.org/club#ann": "i"}
    assert len(club.table("trains")) == 1
    assert club.table("Retired") == {}
    assert club.column("SELECT reason FROM tbox_qry.unused_axioms()") == [
        "it is marked as disabled, by swrla:isRuleEnabled",
        "the SWRL rule is malformed: an atom has no swrl:argument1",
    ]


@pytest.mark.parametrize("ending", ENDINGS)
def test_rules_come_back_from_an_export(club, ending, tmp_path):
    export(club.db, tmp_path / f"club.{ending}")
    load_new(club.db, "again", tmp_path / f"club.{ending}")
    assert facts(club, "again") == facts(club, "onto")
    # Functional syntax has no triples, so it holds those of a malformed rule as annotations.
    kinds = ('[["Rule"', '[["DLSafeRule"', *(['[["MalformedRule"'] if ending != "ofn" else []))
    before, after = ({item for item in contents(club.db, kb) if item.startswith(kinds)} for kb in ("onto", "again"))
    assert len(before) >= 7
    assert {item for item in before ^ after if "Malformed" not in item} == set()
    assert len(after) == len(before)


def test_rules_follow_their_source(kb, tmp_path):
    path = tmp_path / "club.ttl"
    ours = '\n:Idle a owl:Class . <urn:ontomind:rules> <urn:ontomind:rule> "{}" .'.format

    def reload(text):
        path.write_text(text)
        load_paths(kb.db, [path], None, options=LoadOptions(replace=True))
        return [len(kb.table(name)) for name in ("Grown", "Retired", "Idle")]

    text = CLUB.read_text()
    switched = text.replace("Enabled true", "Enabled 0").replace("Enabled false", "Enabled true")
    assert reload(text + ours(OURS[0])) == [1, 0, 1]
    assert reload(switched + ours("Idle(?x) <- Member(?x)")) == [0, 2, 2]
    assert reload(text + ours(OURS[0])) == [1, 0, 1]
    kb.run("CALL unload('club.ttl')")
    assert contents(kb.db) == {}
    assert kb.rows("TABLE class") == []


def test_a_disabled_rule_can_be_deleted_as_it_is_listed(club):
    [listed] = [axiom for axiom in club.column("SELECT axiom FROM tbox_qry.get_axioms()") if "Retired" in axiom]
    club.delete(listed)
    assert len(club.rows("SELECT FROM tbox_qry.unused_axioms()")) == 1
