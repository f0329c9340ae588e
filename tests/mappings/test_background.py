"""Background timing: the queue, and what is set aside."""

import random
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

from tests.support.knowledge import refused
from tests.support.races import connect


@pytest.fixture
def queue(shop):
    shop.run("CALL alter_kb(timing => 'background')")
    return shop


def aside(kb):
    return kb.column("SELECT statement FROM set_aside")


def test_a_write_only_waits_in_the_backlog(queue):
    assert queue.rows("TABLE backlog") == [("onto", 0, None)]
    queue.run("INSERT INTO shop.item VALUES (4, 'Latour', 'wine', 600), (5, 'Gone', 'wine', NULL)")
    queue.run("DELETE FROM shop.item WHERE id IN (2, 5)")
    assert queue.rows("SELECT changes, oldest <= now() FROM backlog") == [(4, True)]
    assert (queue.table("Drink"), queue.differences()) == ({"Petrus": "i"}, [])
    queue.run("CALL catch_up()")
    assert (sorted(queue.table("Drink")), queue.table("Food")) == (["Latour", "Petrus"], {})
    assert queue.rows("TABLE backlog") == [("onto", 0, None)]
    queue.run("TRUNCATE shop.item")
    assert queue.value("SELECT changes FROM backlog") == 4


def test_a_write_waits_for_no_writer_of_the_knowledge_base(queue, db_url):
    with connect(db_url) as ontologist:
        ontologist.execute("CALL tbox_add.add_axiom('SubClassOf(Drink WineSugar)')")
        queue.run("SET lock_timeout = '2s'; DELETE FROM shop.item; TRUNCATE shop.item")
    queue.run("CALL catch_up()")
    assert queue.table("WineSugar") == {}


def test_a_clash_is_set_aside_and_the_rest_comes_in(queue):
    queue.run("INSERT INTO shop.item VALUES (4, 'Latour', 'wine'), (5, 'Brie', 'wine'), (6, '', 'wine')")
    queue.run("INSERT INTO shop.item VALUES (7, 'Latour', 'food', 1), (8, 'Yquem', NULL, 'NaN'); CALL catch_up()")
    assert (sorted(queue.table("Wine")), sorted(queue.table("Food"))) == (["Latour", "Petrus"], ["Brie"])
    reasons = dict(queue.rows("SELECT statement, reason FROM set_aside WHERE (kb, source) = ('onto', 'shop.item')"))
    assert sorted(reasons) == ["Food(Latour)", "Wine()", "Wine(Brie)", "price(Yquem, NaN)"]
    assert "no Food is a Wine" in reasons["Wine(Brie)"] and "(id)=(5)" in reasons["Wine(Brie)"]
    assert "Latour,1" in queue.table("price")
    assert queue.value("SELECT changes FROM backlog") == 0


@pytest.mark.parametrize("batch", [None, 100])
@pytest.mark.parametrize(
    "remedy", ["DELETE FROM shop.item WHERE id = 2", "CALL tbox_del.delete_axiom('DisjointClasses(Wine Food)')"]
)
def test_it_comes_in_once_it_fits(queue, remedy, batch):
    queue.run("INSERT INTO shop.item VALUES (5, 'Brie', 'wine'), (6, 'Brie', 'wine'); CALL catch_up()")
    assert aside(queue) == ["Wine(Brie)"]
    queue.run(remedy)
    queue.run("CALL catch_up(%s::integer)", batch)
    assert ("Brie" in queue.table("Wine"), aside(queue)) == (True, [])


def test_it_is_forgotten_with_its_last_row(queue):
    queue.run("INSERT INTO shop.item VALUES (5, 'Brie', 'wine'), (6, 'Brie', 'wine'); CALL catch_up()")
    queue.run("DELETE FROM shop.item WHERE id = 5; CALL catch_up()")
    assert aside(queue) == ["Wine(Brie)"]
    queue.run("DELETE FROM shop.item WHERE id = 6; CALL catch_up(1)")
    assert aside(queue) == []


def test_an_idle_follower_writes_nothing(queue):
    queue.run("INSERT INTO shop.item VALUES (5, 'Brie', 'wine')")
    queue.run("CALL catch_up(10)")
    with queue.db.transaction():
        queue.run("CALL catch_up(10)")
        assert queue.value("SELECT pg_current_xact_id_if_assigned()") is None


def test_facts_that_stay_true_keep_their_rows_beside_a_clash(queue):
    queue.declare("Good")
    queue.add("SubClassOf(Wine Good)", "SubClassOf(Food Good)")
    queue.run(
        "CREATE TABLE review (good bigint REFERENCES Good (indiv_id)); INSERT INTO review SELECT indiv_id FROM Good"
    )
    before = queue.rows("TABLE Good ORDER BY 1")
    queue.run("""UPDATE shop.item SET kind = CASE kind WHEN 'wine' THEN 'food' ELSE 'wine' END;
                 INSERT INTO shop.item VALUES (5, 'Brie', NULL, 9); CALL catch_up()""")
    assert (queue.table("Wine"), aside(queue)) == ({"Brie": "a"}, ["price(Brie, 9)"])
    assert queue.rows("TABLE Good ORDER BY 1") == before

    queue.run("DELETE FROM shop.item WHERE id = 1; CALL catch_up()")
    assert "the withdrawal of Food(Petrus)" in aside(queue)
    queue.run("DELETE FROM review; CALL catch_up()")
    assert queue.table("Food") == {}


def test_mapping_and_refreshing_set_aside_too(queue):
    queue.run("CREATE TABLE cheese (name text); INSERT INTO cheese VALUES ('Petrus'), ('Feta')")
    queue.run("CALL map_class('Food', 'cheese', 'name'); INSERT INTO cheese VALUES ('Edam'); CALL refresh_mappings()")
    assert (sorted(queue.table("Food")), aside(queue)) == (["Brie", "Edam", "Feta"], ["Food(Petrus)"])
    queue.run("INSERT INTO cheese VALUES ('Gouda'); CALL unmap(relation => 'cheese')")
    assert (queue.rows("TABLE backlog"), aside(queue)) == ([("onto", 0, None)], [])


def test_background_timing_cannot_end_while_something_does_not_fit(queue):
    queue.run("INSERT INTO shop.item VALUES (5, 'Brie', 'wine')")
    with refused("23K01", "Wine(Brie)"):
        queue.run("CALL alter_kb(timing => 'statement')")
    assert queue.rows("SELECT timing, changes FROM knowledge_bases, backlog") == [("background", 1)]


def test_a_batch_takes_whole_transactions_in_whatever_order_they_commit(queue, db_url):
    with connect(db_url) as slow:
        slow.execute("INSERT INTO shop.item VALUES (4, 'Latour', 'wine')")
        queue.run("INSERT INTO shop.item VALUES (5, 'Yquem', 'wine')")
        queue.run("CALL catch_up()")
        queue.run("INSERT INTO shop.item VALUES (6, 'Margaux', 'wine')")
        slow.execute("DELETE FROM shop.item WHERE id = 6")
    queue.run("INSERT INTO shop.item VALUES (7, 'Cava', 'wine')")
    seen = []
    while queue.value("SELECT oldest FROM backlog"):
        queue.run("CALL catch_up(batch => 1)")
        seen.append(sorted(queue.table("Wine")))
    assert seen == [["Latour", "Petrus", "Yquem"], ["Cava", "Latour", "Petrus", "Yquem"]]


def test_a_batch_that_is_rolled_back_waits_again(queue):
    queue.run("INSERT INTO shop.item VALUES (4, 'Latour', 'wine')")
    queue.run("BEGIN; CALL catch_up(); ROLLBACK")
    assert queue.value("SELECT changes FROM backlog") == 1


@pytest.mark.parametrize("seed", [1, *(pytest.param(seed, marks=pytest.mark.long) for seed in range(2, 8))])
def test_two_followers_beside_random_writers(queue, db_url, seed):
    done = Event()

    def write(writer):
        chance = random.Random(f"{seed} {writer}")
        with connect(db_url) as db:
            for _ in range(30):
                for row in sorted(chance.sample(range(1, 13), 2)):
                    values = [row, chance.choice("abcde"), chance.choice(["wine", "wine", "food"])]
                    db.execute("DELETE FROM shop.item WHERE id = %s", [row])
                    db.execute("INSERT INTO shop.item VALUES (%s, %s, %s) ON CONFLICT DO NOTHING", values)
                db.execute("SELECT pg_sleep(%s)", [chance.random() / 100])
                db.rollback() if chance.random() < 0.2 else db.commit()

    def follow(batch):
        with connect(db_url) as db:
            while not done.is_set():
                db.execute("CALL catch_up(%s::integer)", [batch])
                db.commit()

    with ThreadPoolExecutor(6) as pool:
        followers = [pool.submit(follow, batch) for batch in (1, 7)]
        try:
            list(pool.map(write, range(3)))
            queue.run("CALL refresh_mappings()" if seed % 2 else "SELECT")
            list(pool.map(write, range(3, 6)))
        finally:
            done.set()
        assert [follower.result() for follower in followers] == [None, None]
    queue.run("CALL catch_up()")
    given = queue.column("SELECT DISTINCT initcap(kind) || '(' || name || ')' FROM shop.item WHERE name IS NOT NULL")
    held = [f"{kind}({name})" for kind in ("Wine", "Food") for name in queue.table(kind)]
    assert sorted(held + aside(queue)) == sorted(given)
    assert len(aside(queue)) == len(given) - queue.value("SELECT count(DISTINCT name) FROM shop.item")
