"""Races between real connections."""

import psycopg
import pytest

from tests.support.races import LEVELS, race

WRITES = {
    "call": "CALL abox_add.add_class_fact('x', '{}')",
    "insert": "INSERT INTO onto.{} (indiv_id) VALUES (ontomind.id_of('x'))",
}


@pytest.fixture
def halves(kb):
    kb.declare("A B Both NotA")
    kb.add("SubClassOf(ObjectIntersectionOf(A B) Both)", "DisjointClasses(A NotA)")
    kb.run("SELECT individual('x')")
    return kb


def retries(level):
    return [] if level == "READ COMMITTED" else ["40001"]


@pytest.mark.parametrize("write", WRITES.values(), ids=WRITES)
@pytest.mark.parametrize("level", LEVELS)
def test_two_that_clash_never_both_commit(halves, db_url, level, write):
    assert race(halves, db_url, level, write.format("A"), write.format("NotA")) == [*retries(level), "23K01"]
    assert (halves.table("A"), halves.table("NotA")) == ({"x": "a"}, {})


@pytest.mark.parametrize("write", WRITES.values(), ids=WRITES)
@pytest.mark.parametrize("level", LEVELS)
def test_two_halves_make_the_conclusion(halves, db_url, level, write):
    assert race(halves, db_url, level, write.format("A"), write.format("B")) == retries(level)
    assert halves.table("Both") == {"x": "i"}


@pytest.mark.parametrize("level", LEVELS)
def test_an_axiom_meets_a_fact(halves, db_url, level):
    race(halves, db_url, level, "CALL tbox_add.add_axiom('SubClassOf(A B)')", WRITES["call"].format("A"))
    assert halves.table("Both") == {"x": "i"}


@pytest.mark.parametrize("level", LEVELS)
def test_a_delete_meets_a_second_reason(halves, db_url, level):
    halves.add("Both(x)", "A(x)")
    race(halves, db_url, level, WRITES["call"].format("B"), "DELETE FROM onto.both_2")
    assert halves.table("Both") == {"x": "i"}


@pytest.mark.parametrize("level", LEVELS[1:])
def test_a_stale_snapshot_fails_even_without_waiting(halves, db_url, level):
    with psycopg.connect(db_url) as late:
        late.execute(f"SET TRANSACTION ISOLATION LEVEL {level}; SELECT FROM onto.a")
        halves.add("A(x)")
        with pytest.raises(psycopg.errors.SerializationFailure):
            late.execute(WRITES["call"].format("NotA"))


def test_a_writer_blocks_no_reader_and_no_other_knowledge_base(halves, db_url):
    halves.add("B(x)")
    halves.run("CALL create_kb('other'); CALL tbox_add.add_class('A', kb => 'other'); SET lock_timeout = '2s'")
    with psycopg.connect(db_url) as writer:
        writer.execute("CALL abox_add.add_class_fact('x', 'A'); DELETE FROM onto.b")
        assert (halves.table("A"), halves.table("B")) == ({}, {"x": "a"})
        assert halves.column("SELECT name FROM abox_qry.get_classes('x')") == ["B"]
        halves.run("CALL abox_add.add_class_fact('x', 'A', kb => 'other')")
