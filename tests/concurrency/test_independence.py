"""Writers that do not bear on each other neither wait nor conflict."""

import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

from tests.support.command_line import REPOSITORY
from tests.support.races import connect

BUY = "INSERT INTO purchase (customer, product) VALUES ({}, {})"


@pytest.fixture
def shop(kb):
    for name in ("tables", "mappings"):
        kb.db.execute((REPOSITORY / f"benchmarks/shop/{name}.sql").read_text())
    kb.run(f"{BUY.format(1, 10)}; {BUY.format(2, 10)}; {BUY.format(3, 10)}; SET lock_timeout = '2s'")
    return kb


@pytest.mark.parametrize(
    ("held", "other"),
    [
        (BUY.format(4, 10), BUY.format(5, 10)),
        (BUY.format(1, 10), BUY.format(1, 10)),
        (BUY.format(1, 20), "DELETE FROM purchase WHERE customer = 2"),
        ("DELETE FROM purchase WHERE customer = 1", "DELETE FROM purchase WHERE customer = 2"),
        ("UPDATE product SET kind = 'food' WHERE id = 20", BUY.format(4, 10)),
        ("CALL tbox_add.add_class('Gift')", "UPDATE product SET stock = 0"),
        ("CALL abox_add.add_class_fact('a', 'Wine')", "CALL abox_add.add_class_fact('b', 'Wine')"),
    ],
)
def test_a_popular_individual_blocks_nobody(shop, db_url, held, other):
    with connect(db_url) as writer:
        writer.execute(held)
        shop.run(other)
    bought_wine = "SELECT DISTINCT 'c' || customer FROM purchase JOIN product p ON p.id = product WHERE kind = 'wine'"
    assert sorted(shop.table("AgeChecked")) == sorted(shop.column(bought_wine))


def interleave(url, *statements):
    with connect(url) as first, connect(url) as second:
        for connection, statement in zip((first, second), statements, strict=True):
            connection.execute(f"SET TRANSACTION ISOLATION LEVEL SERIALIZABLE; SET lock_timeout = '2s'; {statement}")
        first.commit()


@pytest.mark.parametrize("timing", ["statement", "commit", "background"])
def test_serializable_writes_that_give_no_fact_both_commit(shop, db_url, timing):
    shop.run("CALL alter_kb(timing => %s)", timing)
    interleave(db_url, "INSERT INTO product VALUES (901, 'food')", "INSERT INTO product VALUES (902, 'food')")
    assert shop.value("SELECT count(*) FROM product WHERE id > 900") == 2


@pytest.mark.parametrize(
    "write", ["CALL abox_add.add_class_fact('x', 'A', kb => '{}')", "INSERT INTO t_{} VALUES ('x')"]
)
def test_serializable_writers_of_two_knowledge_bases_both_commit(kb, db_url, write):
    for name in ("one", "two"):
        kb.run(f"""CALL create_kb('{name}'); CALL tbox_add.add_class('A', kb => '{name}');
                   CREATE TABLE t_{name} (name text); CALL map_class('A', 't_{name}', 'name', kb => '{name}')""")
    interleave(db_url, write.format("one"), write.format("two"))
    assert kb.rows("SELECT (SELECT count(*) FROM one.a), (SELECT count(*) FROM two.a)") == [(1, 1)]


@pytest.mark.parametrize("timing", ["statement", "commit"])
def test_transfers_that_lock_in_order_do_not_deadlock(kb, db_url, timing):
    kb.declare("Account", data="balance")
    kb.add("FunctionalDataProperty(balance)", "DataPropertyDomain(balance Account)")
    kb.run("""CREATE TABLE bank (id integer PRIMARY KEY, balance integer);
              INSERT INTO bank SELECT generate_series(1, 10), 100;
              CALL map_property('balance', 'bank', 'id', 'balance')""")
    kb.run("CALL alter_kb(timing => %s)", timing)

    def transfer(seed):
        chance, outcomes = random.Random(seed), Counter()
        with connect(db_url) as db:
            for _ in range(25):
                try:
                    for account, change in zip(sorted(chance.sample(range(1, 11), 2)), (1, -1), strict=True):
                        db.execute("UPDATE bank SET balance = balance + %s WHERE id = %s", [change, account])
                    db.commit()
                    outcomes["commit"] += 1
                except psycopg.Error as error:
                    db.rollback()
                    outcomes[error.sqlstate] += 1
        return outcomes

    with ThreadPoolExecutor(6) as pool:
        assert sum(pool.map(transfer, range(6)), Counter()) == {"commit": 150}
    assert sorted(kb.table("balance")) == sorted(kb.column("SELECT id || ',' || balance FROM bank"))


def test_contexts_do_not_outlast_their_rows(kb):
    kb.declare(" ".join(f"C{n}" for n in range(16)))
    kb.run("CREATE TABLE thing (id integer, bits integer); SET ontomind.explain = off")
    for n in range(16):
        kb.run(f"CALL map_class('C{n}', 'thing', 'id', 'bits & {1 << n} <> 0')")
    contexts = "SELECT count(*) FROM ontomind_private.context"
    at_first = kb.value(contexts)
    kb.run("INSERT INTO thing SELECT n, hashint4(n) FROM generate_series(1, 200) n")
    for _ in range(5):
        kb.run("UPDATE thing SET bits = hashint4(bits)")
        assert kb.value(contexts) <= at_first + 2 * 200
    kb.run("DELETE FROM thing")
    assert kb.value(contexts) <= at_first + 1  # That of an individual with no class is kept.


def test_a_value_whose_last_use_is_going_blocks_nobody(kb, db_url):
    kb.declare(data="size")
    add = "CALL abox_add.add_property_fact('{0}{1}', {1}, 'size');".format
    kb.run("".join(add("old", value) for value in range(20)))
    with connect(db_url) as writer:
        writer.execute("DELETE FROM size")
        kb.run("SET lock_timeout = '2s';" + "".join(add("new", value) for value in range(20)))
    assert len(kb.table("size")) == 20
