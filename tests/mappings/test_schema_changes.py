"""Pausing round a migration, and mappings that have stopped."""

import threading

import psycopg
import pytest

from tests.support.knowledge import Knowledge, refused


def stale_warnings(notices):
    return [notice for notice in notices if "may be stale" in notice]


def test_a_column_can_be_altered_and_the_facts_change_by_the_net_difference(shop):
    before = shop.rows("SELECT * FROM Drink")
    shop.run("CALL pause_mappings('shop.item')")
    assert set(shop.column("SELECT state FROM mappings")) == {"paused"}
    shop.run("ALTER TABLE shop.item ALTER name TYPE varchar(40), ALTER price TYPE integer")
    shop.run("DELETE FROM shop.item; INSERT INTO shop.item VALUES (7, 'Petrus', 'wine', 1), (8, 'Feta', 'food', 2)")
    assert shop.table("Food") == {"Brie": "a"}
    assert stale_warnings(shop.run("CALL resume_mappings('shop.item')")) == []
    assert shop.rows("SELECT * FROM Drink") == before
    assert shop.table("Food") == {"Feta": "a"}
    shop.run("UPDATE shop.item SET price = 5 WHERE id = 8")
    assert shop.rows("SELECT range, split_part(datatype, '#', 2) FROM price ORDER BY 1") == [
        ("1", "integer"),
        ("5", "integer"),
    ]


@pytest.mark.parametrize("old", ["ALTER TABLE shop.item RENAME TO old", "DROP TABLE shop.item"])
def test_a_table_can_be_replaced_by_one_of_its_name(shop, old):
    shop.run(
        """CALL identify('shop.item'); CALL map_class('Bordeaux', 'shop.item', condition => 'price > 100');
           CALL create_key_view('shop.drinks', 'Drink', 'shop.item'); CREATE VIEW shop.mine AS TABLE shop.drinks"""
    )
    before = shop.rows("SELECT * FROM Drink ORDER BY 1")
    shop.run(
        f"""
        CALL pause_mappings('shop.item');
        CREATE TABLE shop.copy (kind text, price numeric, name text, id int PRIMARY KEY);
        INSERT INTO shop.copy SELECT kind, price, name, id FROM shop.item;
        {old}; ALTER TABLE shop.copy RENAME TO item;
        """
    )
    assert shop.rows("TABLE shop.mine") == [(1, False, True)]
    shop.run("CALL resume_mappings('shop.item')")
    assert shop.rows("SELECT * FROM Drink ORDER BY 1") == before
    assert shop.rows("SELECT FROM pg_trigger WHERE tgrelid = to_regclass('shop.old')") == []
    shop.run("DROP TABLE IF EXISTS shop.old; INSERT INTO shop.item VALUES ('wine', 900, 'Latour', 9)")
    assert shop.column("SELECT id FROM shop.mine ORDER BY 1") == [1, 9]


def test_a_key_can_be_widened_under_its_key_view(shop):
    shop.run(
        """CALL identify('shop.item'); CALL map_class('Bordeaux', 'shop.item', condition => 'price > 100');
           CALL create_key_view('shop.drinks', 'Drink', 'shop.item'); GRANT SELECT ON shop.drinks TO PUBLIC;
           CALL pause_mappings('shop.item'); ALTER TABLE shop.item ALTER id TYPE bigint;
           CALL resume_mappings('shop.item'); INSERT INTO shop.item VALUES (5000000000, 'Latour', 'wine', 900)"""
    )
    assert shop.column("SELECT id FROM shop.drinks ORDER BY 1") == [1, 5000000000]
    assert shop.value("SELECT has_table_privilege('public', 'shop.drinks', 'SELECT')")


def test_earlier_renames_survive_a_pause(shop):
    shop.run(
        """
        CALL map_class('Bordeaux', 'shop.item', $$item.name || ' name'$$,
                       $$"kind" = 'wine' AND lower(name) <> 'kind'$$);
        ALTER TABLE shop.item RENAME name TO "Title"; ALTER TABLE shop.item RENAME kind TO name;
        ALTER TABLE shop.item RENAME TO goods; INSERT INTO shop.goods VALUES (4, 'Latour', 'wine');
        CALL pause_mappings('shop.goods'); CALL resume_mappings('shop.goods');
        INSERT INTO shop.goods VALUES (5, 'Yquem', 'wine');
        """
    )
    assert sorted(shop.table("Bordeaux")) == ["Latour name", "Petrus name", "Yquem name"]
    assert shop.rows("SELECT subject, condition FROM mappings WHERE name = 'Bordeaux'") == [
        ("\"Title\" || ' name'", "name = 'wine' AND lower(\"Title\") <> 'kind'")
    ]


@pytest.mark.parametrize(
    ("change", "code", "words"),
    [
        ("ALTER TABLE shop.item DROP kind", "42703", ["kind"]),
        ("INSERT INTO shop.item VALUES (9, 'Petrus', 'food')", "23K01", ["(id)=(9) of shop.item"]),
        ("ALTER TABLE shop.item SET UNLOGGED", "0A000", ["shop.item"]),
    ],
)
def test_a_resume_that_fails_leaves_the_pause(shop, change, code, words):
    shop.run("CALL pause_mappings('shop.item')")
    with shop.db.transaction(force_rollback=True):
        shop.run(change)
        with refused(code, *words), shop.db.transaction():
            shop.run("CALL resume_mappings('shop.item')")
        assert set(shop.column("SELECT state FROM mappings")) == {"paused"}
    shop.run("CALL resume_mappings('shop.item')")


def test_repeating_a_call_changes_nothing(shop):
    assert "nothing changed" in shop.run("CALL resume_mappings('shop.item')")[-1]
    shop.run("CALL pause_mappings('shop.item')")
    assert "nothing changed" in shop.run("CALL pause_mappings('shop.item')")[-1]
    with refused("42704", "resume_mappings"):
        shop.run("CALL refresh_mappings('shop.item')")
    shop.run("CALL unmap(relation => 'shop.item')")
    assert shop.table("Drink") == {}
    for call in ("pause", "resume"):
        with refused("42704", "shop.item", "not mapped"):
            shop.run(f"CALL {call}_mappings('shop.item')")


@pytest.mark.parametrize(
    ("stop", "state"),
    [("CALL pause_mappings('shop.item')", "paused"), ("ALTER TABLE shop.item DROP kind CASCADE", "broken")],
)
def test_a_stopped_mapping_is_never_quietly_stale(shop, stop, state):
    shop.run(stop)
    for write in (
        "UPDATE shop.item SET note = 'x'",
        "TRUNCATE shop.item",
        "CALL abox_add.add_class_fact('Latour', 'Wine')",
        "DELETE FROM Wine WHERE indiv_id = id_of('Latour')",
        "SET ontomind.explain = off; CALL tbox_add.add_class('Cheese')",
    ):
        assert any(f"Wine from shop.item is {state}" in warning for warning in stale_warnings(shop.run(write))), write
    assert any("Wine from shop.item" in note for note in shop.column("SELECT note FROM stats() WHERE value IS NULL"))
    assert "Petrus" in shop.table("Wine")
    shop.run("ALTER TABLE shop.item ADD IF NOT EXISTS kind text; CALL resume_mappings('shop.item')")
    assert shop.table("Wine") == {}
    assert stale_warnings(shop.run("INSERT INTO shop.item (id, name, kind) VALUES (1, 'Yquem', 'wine')")) == []


def test_an_unlogged_partition_cannot_be_mapped(wine):
    wine.run("CREATE TABLE t (name text) PARTITION BY LIST (name); CREATE UNLOGGED TABLE u PARTITION OF t DEFAULT")
    with refused("0A000", "public.t", "unlogged"):
        wine.run("CALL map_class('Wine', 't', 'name')")


@pytest.mark.parametrize("call", ["unmap(relation => 'shop.item')", "pause_mappings('shop.item')"])
@pytest.mark.parametrize("first", ["CALL abox_add.add_class_fact('Latour', 'Wine')", "UPDATE shop.item SET note = 'x'"])
def test_stopping_waits_for_a_writer_without_holding_up_readers(shop, db_url, call, first):
    failures = []

    def stop():
        try:
            with psycopg.connect(db_url, autocommit=True) as connection:
                connection.execute(f"CALL ontomind.{call}")
        except psycopg.Error as error:
            failures.append(error)

    with psycopg.connect(db_url) as writer:
        writer.execute(first)
        stopper = threading.Thread(target=stop)
        stopper.start()
        stopper.join(0.7)
        assert stopper.is_alive()
        assert Knowledge(shop.db).run("SET lock_timeout = '1s'; SELECT FROM shop.item") == []
        writer.execute("INSERT INTO shop.item VALUES (9, 'Yquem', 'wine')")
    stopper.join()
    assert failures == []
    assert "live" not in shop.column("SELECT state FROM mappings")
    shop.run("CALL unmap(relation => 'shop.item')")


def test_stopping_heeds_the_lock_timeout(shop, db_url):
    with psycopg.connect(db_url) as reader:
        reader.execute("SELECT FROM shop.item")
        with refused("55P03"):
            shop.run("SET lock_timeout = '100ms'; CALL unmap('Wine')")
