"""Commit timing, and changes of timing."""

from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

from tests.support.knowledge import refused
from tests.support.races import connect, wait_until_blocked

TIMINGS = ["statement", "commit", "background"]


@pytest.fixture
def late(shop):
    shop.run("CALL alter_kb(timing => 'commit')")
    return shop


def test_a_transaction_may_pass_through_a_contradiction(late):
    with late.db.transaction():
        late.run("INSERT INTO shop.item VALUES (4, 'Brie', 'wine')")
        assert (late.table("Wine"), late.differences()) == ({"Petrus": "a"}, [])
        late.run("DELETE FROM shop.item WHERE id = 2")
    assert (late.table("Wine"), late.table("Food")) == ({"Petrus": "a", "Brie": "a"}, {})


def test_a_clash_refuses_the_commit(late):
    late.run("BEGIN; INSERT INTO shop.item VALUES (4, 'Brie', 'wine')")
    with refused("23K01", "(id)=(4)"):
        late.run("COMMIT")
    assert late.value("SELECT count(*) FROM shop.item") == 3


@pytest.mark.parametrize("early", ["CALL catch_up()", "SET CONSTRAINTS ALL IMMEDIATE"])
def test_rows_can_be_taken_in_early_and_later_ones_still_follow(late, early):
    with late.db.transaction():
        late.run(f"INSERT INTO shop.item VALUES (4, 'Latour', 'wine'); {early}")
        assert sorted(late.table("Drink")) == ["Latour", "Petrus"]
        late.run("INSERT INTO shop.item VALUES (5, 'Brie', 'wine'); DELETE FROM shop.item WHERE id IN (1, 2)")
    assert sorted(late.table("Drink")) == ["Brie", "Latour"]


def test_what_a_savepoint_undoes_is_forgotten(late):
    late.run("""BEGIN; INSERT INTO shop.item VALUES (4, 'Latour', 'wine'); SAVEPOINT s; CALL catch_up();
                DELETE FROM shop.item; ROLLBACK TO s; COMMIT""")
    assert sorted(late.table("Drink")) == ["Latour", "Petrus"]


def test_calls_are_reasoned_over_at_once(late):
    with late.db.transaction():
        late.add("Wine(Yquem)")
        assert "Yquem" in late.table("Drink")


def test_no_lock_is_held_before_the_commit(late, db_url):
    with connect(db_url) as writer:
        writer.execute("INSERT INTO shop.item VALUES (4, 'Latour', 'wine')")
        late.run("SET lock_timeout = '2s'")
        late.add("SubClassOf(Drink WineSugar)", "Bordeaux(Latour)")
    assert late.table("Wine") == {"Petrus": "a", "Latour": "ai"}


@pytest.mark.parametrize("timing", TIMINGS[1:])
def test_a_table_that_is_emptied_and_filled_again_keeps_its_facts(shop, timing):
    shop.run("CALL alter_kb(timing => %s)", timing)
    before = shop.rows("TABLE Drink")
    shop.run("BEGIN; TRUNCATE shop.item; INSERT INTO shop.item VALUES (9, 'Petrus', 'wine'); COMMIT")
    shop.run("CALL catch_up()")
    assert (shop.rows("TABLE Drink"), shop.table("Food")) == (before, {})


@pytest.mark.parametrize("second", TIMINGS)
@pytest.mark.parametrize("first", TIMINGS)
def test_a_change_of_timing_loses_nothing(shop, db_url, first, second):
    shop.run("CALL alter_kb(timing => %s)", first)
    shop.run("INSERT INTO shop.item VALUES (4, 'Latour', 'wine')")
    with connect(db_url) as writer, connect(db_url) as admin, ThreadPoolExecutor(1) as pool:
        writer.execute("UPDATE shop.item SET name = 'Yquem' WHERE id = 4")
        admin.autocommit = True
        pid = admin.info.backend_pid
        change = pool.submit(admin.execute, "CALL alter_kb(timing => %s)", [second])
        wait_until_blocked(shop, pid, change)
        writer.execute("DELETE FROM shop.item WHERE id = 1")
        writer.commit()
        change.result(timeout=30)
    if second == "background":
        shop.run("CALL catch_up()")
    assert shop.table("Drink") == {"Yquem": "i"}
    assert shop.rows("SELECT timing, changes FROM knowledge_bases, backlog") == [(second, 0)]


def test_an_old_snapshot_cannot_write_to_a_queue_that_has_ended(shop, db_url):
    shop.run("CALL alter_kb(timing => 'background')")
    with connect(db_url) as writer:
        writer.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; SELECT 1")
        shop.run("CALL alter_kb(timing => 'statement')")
        with pytest.raises(psycopg.errors.SerializationFailure):
            writer.execute("DELETE FROM shop.item")


def test_bad_arguments(shop):
    with refused("22023", "statement, commit and background"):
        shop.run("CALL alter_kb(timing => 'later')")
    with refused("22023", "batch"):
        shop.run("CALL catch_up(batch => 0)")


def test_a_snapshot_from_before_a_resume_must_retry(shop, db_url):
    with connect(db_url) as writer:
        writer.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; SELECT 1")
        shop.run("CALL pause_mappings('shop.item'); CALL resume_mappings('shop.item')")
        with pytest.raises(psycopg.errors.SerializationFailure):
            writer.execute("INSERT INTO shop.item VALUES (4, 'Port', 'wine')")
