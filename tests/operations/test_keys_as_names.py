"""An integer or a uuid is the bare word that spells it, and calls with text resolve as they always did."""

import asyncio
from uuid import UUID

import asyncpg
import pytest
from psycopg.conninfo import conninfo_to_dict

from tests.support.knowledge import refused

KEYS = [(7, 8), (70_000, -3), (2**40, 5), (UUID(int=171), UUID(int=172))]


@pytest.fixture
def people(kb):
    kb.declare("Person", "knows", "age")
    return kb


@pytest.mark.parametrize(("a", "b"), KEYS)
def test_every_routine_takes_them_from_psycopg(people, new_role, a, b):
    user = new_role()
    people.run("CALL grant_right('write', %s)", user.role)
    user.run("CALL abox_add.add_class_fact(%s, 'Person')", a)
    user.run("CALL abox_add.add_property_fact(%s, %s, 'knows')", a, b)
    user.run("CALL abox_add.add_property_fact(subject => %s, object => 'Ann', property => 'knows', kb => 'onto')", a)
    user.run("CALL abox_add.add_property_fact(%s, 30, 'age')", a)
    assert people.table("knows") == {f"{a},{b}": "a", f"{a},Ann": "a"}
    assert user.rows("SELECT range, datatype ~ 'integer' FROM age") == [("30", True)]
    assert user.rows("SELECT id_of(%s), individual(%s)", a, b) == user.rows(f"SELECT id_of('{a}'), id_of('{b}')")
    for call in (
        "abox_qry.get_classes({a})",
        "abox_qry.get_mostspecific_classes({a})",
        "abox_qry.describe({a})",
        "abox_qry.explain_class_fact({a}, 'Person')",
        "abox_qry.explain_property_fact({a}, {b}, 'knows')",
        "abox_qry.explain_property_fact({a}, 'Ann', 'knows')",
        "abox_qry.get_instances(has_value('knows', {b}))",
        "abox_qry.get_instances(one_of({a}, {b}))",
    ):
        by_key = user.db.execute(f"SELECT * FROM {call.format(a='%(a)s', b='%(b)s')}", {"a": a, "b": b}).fetchall()
        assert by_key
        assert by_key == user.rows(f"SELECT * FROM {call.format(a=repr(str(a)), b=repr(str(b)))}")
    user.run("CALL abox_del.delete_class_fact(%s, 'Person')", a)
    user.run("CALL abox_del.delete_property_fact(%s, %s, 'knows')", a, b)
    assert (people.table("Person"), people.table("knows")) == ({}, {f"{a},Ann": "a"})
    user.run("CALL abox_del.delete_individual(%s)", a)
    assert user.value("SELECT id_of(%s)", a) is None

    people.run("CALL revoke_right('write', %s)", user.role)
    with refused("42501"):
        user.run("CALL abox_add.add_class_fact(%s, 'Person')", a)


@pytest.mark.parametrize("keys", [*map(list, KEYS), ["Ann", "Bob"]])
@pytest.mark.parametrize("cast", ["", "::text", "::varchar", "::name"])
def test_arrays_of_them_and_of_text(people, keys, cast):
    a, b = keys
    for add, delete in (("CALL abox_add.add_", "CALL abox_del.delete_"), ("SELECT abox_add.", "SELECT abox_del.")):
        for verb, is_there in ((add, True), (delete, False)):
            people.run(f"{verb}class_facts(%s, 'Person'{cast})", keys)
            people.run(f"{verb}property_facts(%s, %s, 'knows'{cast})", keys, [b, a])
            people.run(f"{verb}property_facts(%s, %s, 'age'{cast})", keys, [30, 40])
            facts = {*people.table("Person"), *people.table("knows"), *people.table("age")}
            assert facts == ({f"{a}", f"{b}", f"{a},{b}", f"{b},{a}", f"{a},30", f"{b},40"} if is_there else set())


def test_untyped_arguments_are_still_text(people):
    assert people.value("SELECT abox_add.class_facts(NULL, 'Person')") == 0
    assert people.value("SELECT abox_add.class_facts('{007}', 'Person')") == 1
    assert people.table("Person") == {"007": "a"}
    assert people.value("SELECT one_of(VARIADIC %s) = one_of('a', 'b')", ["a", "b"])


def test_asyncpg_needs_a_cast_for_a_key_and_none_for_text(people, db_url):
    async def write():
        address = conninfo_to_dict(db_url)
        db = await asyncpg.connect(database=address.pop("dbname"), **address)
        await db.execute("CALL abox_add.add_class_fact($1, $2)", "Ann", "Person")
        await db.execute("CALL abox_add.add_class_facts($1, $2)", ["Bob"], "Person")
        await db.execute("CALL abox_add.add_class_fact($1::integer, $2)", 1, "Person")
        await db.execute("CALL abox_add.add_class_facts($1::bigint[], $2)", [2], "Person")
        await db.execute("CALL abox_add.add_class_facts($1::uuid[], $2)", [UUID(int=3)], "Person")
        await db.close()

    asyncio.run(write())
    assert set(people.table("Person")) == {"Ann", "Bob", "1", "2", str(UUID(int=3))}
