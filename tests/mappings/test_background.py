"""Background timing: the queue, and what is set aside."""

import random
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

from tests.support.knowledge import refused
from tests.support.races import connect, wait_until_blocked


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


@pytest.mark.parametrize("scan", ["CALL catch_up()", "CALL refresh_mappings()", "SELECT * FROM verify()"])
@pytest.mark.parametrize(
    "rewrite",
    [
        "TRUNCATE shop.item; INSERT INTO shop.item VALUES (1, 'Petrus', 'wine')",
        "ALTER TABLE shop.item ALTER id TYPE int8",
    ],
)
def test_a_scan_that_waits_for_a_rewrite_sees_the_rows(queue, db_url, rewrite, scan):
    before = queue.rows("TABLE Drink")
    if "catch_up" in scan:
        queue.run("TRUNCATE shop.item; INSERT INTO shop.item VALUES (1, 'Petrus', 'wine')")
    with connect(db_url) as writer, connect(db_url) as scanner, ThreadPoolExecutor(1) as pool:
        writer.execute(rewrite)
        pid = scanner.info.backend_pid
        scanned = pool.submit(scanner.execute, scan)
        wait_until_blocked(queue, pid, scanned)
        writer.commit()
        assert scanned.result(timeout=30).rowcount <= 0
    assert queue.rows("TABLE Drink") == before


def test_what_a_users_trigger_refuses_is_tried_again_by_each_batch(queue):
    queue.run(
        """CREATE TABLE ban (); INSERT INTO ban DEFAULT VALUES;
           CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql
               AS $$BEGIN IF EXISTS (TABLE ban) THEN RAISE SQLSTATE 'U0001'; END IF; RETURN NULL; END$$;
           CREATE TRIGGER refuse AFTER INSERT ON Wine FOR EACH ROW EXECUTE FUNCTION refuse();
           INSERT INTO shop.item VALUES (4, 'Port', 'wine'), (5, 'Feta', 'food'); CALL catch_up(10)"""
    )
    assert (aside(queue), "Feta" in queue.table("Food")) == (["Wine(Port)"], True)
    queue.run("DELETE FROM ban; CALL catch_up(10)")
    assert aside(queue) == []


def test_a_scan_splits_no_transaction(queue):
    queue.run("CREATE TABLE b (n text); INSERT INTO b VALUES ('Port'); CALL map_class('Wine', 'b', 'n')")
    queue.run("TRUNCATE shop.item")
    queue.run("DELETE FROM b; INSERT INTO shop.item VALUES (1, 'Port', 'food')")
    queue.run("CALL catch_up(batch => 1)")
    assert (queue.table("Food"), aside(queue)) == ({"Port": "a"}, [])


def test_of_two_that_clash_the_later_is_set_aside(queue):
    queue.run("CREATE TABLE l (a text, b text); CALL map_property('sugar', 'l', 'a', 'b')")
    queue.add("DisjointClasses(WineSugar Food)")
    for row in ("l VALUES ('x', 'dry')", "shop.item VALUES (4, 'Jam', 'food')", "l VALUES ('x', 'Jam')"):
        queue.run(f"INSERT INTO {row}")
    queue.run("CALL catch_up()")
    assert aside(queue) == ["sugar(x, Jam)"]
