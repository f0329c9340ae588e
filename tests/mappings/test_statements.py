"""Each kind of business write, and what the facts are afterwards."""

import psycopg
import pytest

from tests.support.knowledge import refused


def test_mapping_takes_in_the_rows_that_exist(shop):
    assert shop.table("Drink") == {"Petrus": "i"}
    assert shop.table("price") == {"Petrus,4200": "a", "Brie,8": "a"}
    assert shop.rows("SELECT name, relation, subject, state FROM mappings") == [
        (name, "shop.item", "name", "live") for name in ("Wine", "Food", "price")
    ]


@pytest.mark.parametrize(
    ("statement", "wines", "foods"),
    [
        ("INSERT INTO shop.item VALUES (4, 'Latour', 'wine')", "Latour Petrus", "Brie"),
        ("UPDATE shop.item SET name = 'Yquem' WHERE id = 3", "Petrus Yquem", "Brie"),
        ("UPDATE shop.item SET kind = NULL WHERE id = 1", "", "Brie"),
        ("DELETE FROM shop.item WHERE id = 2", "Petrus", ""),
        ("TRUNCATE shop.item", "", ""),
        ("UPDATE shop.item SET kind = CASE kind WHEN 'wine' THEN 'food' ELSE 'wine' END", "Brie", "Petrus"),
        ("UPDATE shop.item SET name = CASE id WHEN 1 THEN 'Brie' ELSE 'Petrus' END WHERE id < 3", "Brie", "Petrus"),
        (
            """INSERT INTO shop.item VALUES (9, 'Petrus', 'food'), (1, 'Latour', 'wine')
               ON CONFLICT (id) DO UPDATE SET name = excluded.name""",
            "Latour",
            "Brie Petrus",
        ),
        (
            """MERGE INTO shop.item i USING (VALUES (9, 'Petrus'), (1, NULL)) v (id, name) ON i.id = v.id
               WHEN MATCHED THEN DELETE WHEN NOT MATCHED THEN INSERT VALUES (v.id, v.name, 'food')""",
            "",
            "Brie Petrus",
        ),
        (
            "WITH d AS (DELETE FROM shop.item WHERE id = 1) INSERT INTO shop.item VALUES (9, 'Petrus', 'food')",
            "",
            "Brie Petrus",
        ),
    ],
)
def test_a_statement_is_judged_by_its_end_state(shop, statement, wines, foods):
    shop.run(statement)
    assert (sorted(shop.table("Drink")), sorted(shop.table("Food"))) == (wines.split(), foods.split())


def test_copy_reasons_once(shop):
    shop.notices.clear()
    with shop.db.cursor().copy("COPY shop.item (id, name, kind) FROM STDIN") as copy:
        for number in range(10, 110):
            copy.write_row((number, f"wine {number}", "wine"))
    assert len(shop.table("Drink")) == 101
    assert shop.notices[20:] == ["and 80 more inferred"]


def test_swapped_values_keep_their_rows(shop):
    before = shop.rows("SELECT * FROM Drink")
    shop.run("UPDATE shop.item SET price = 4208 - price WHERE id < 3")
    shop.run("UPDATE shop.item SET name = CASE id WHEN 3 THEN 'Petrus' END WHERE id IN (1, 3)")
    assert shop.table("price") == {"Petrus,1": "a", "Brie,4200": "a"}
    assert shop.rows("SELECT * FROM Drink") == before


def test_cascades_are_followed_to_their_end(shop):
    shop.run(
        """
        CREATE TABLE shop.tasting (
            item int REFERENCES shop.item ON DELETE CASCADE ON UPDATE CASCADE, wine text, sugar text);
        CALL map_property('sugar', 'shop.tasting', subject => 'wine', object => 'sugar', condition => 'item < 5');
        INSERT INTO shop.tasting VALUES (1, 'Petrus', 'dry'), (2, 'Yquem', 'sweet');
        """
    )
    shop.run("UPDATE shop.item SET id = 7, kind = 'food' WHERE id = 1")
    assert shop.table("taste") == {"Yquem,sweet": "i"}
    shop.run("DELETE FROM shop.item WHERE id = 2")
    assert shop.table("taste") == shop.table("Wine") == {}


def test_a_fact_lasts_until_its_last_row_and_call_have_gone(shop):
    shop.run("INSERT INTO shop.item VALUES (4, 'Petrus', 'wine')")
    shop.add("Wine(Petrus)")
    assert "still asserted, by the row of shop.item" in shop.delete("Wine(Petrus)")[0]
    shop.run("DELETE FROM shop.item WHERE id = 1")
    assert shop.table("Wine") == {"Petrus": "a"}
    shop.run("INSERT INTO Wine (indiv_id) VALUES (id_of('Petrus')); DELETE FROM shop.item WHERE id = 4")
    assert shop.table("Wine") == {"Petrus": "a"}
    shop.delete("Wine(Petrus)")
    assert shop.table("Drink") == {}


@pytest.mark.parametrize(
    "statement",
    [
        "CALL abox_del.delete_class_fact('Petrus', 'Wine')",
        "DELETE FROM Wine",
        "CALL abox_del.delete_individual('Petrus')",
    ],
)
def test_a_mapped_fact_is_deleted_only_with_its_row(shop, statement):
    with refused("23K03", "the row (id)=(1) of shop.item"):
        shop.run(statement)
    assert shop.table("Wine") == {"Petrus": "a"}


def test_a_refusal_names_both_rows(shop):
    with refused("23K01", "Wine(Petrus), since the row (id)=(1) of shop.item", "Food(Petrus), since the row (id)=(7)"):
        shop.run("INSERT INTO shop.item VALUES (6, 'Feta', 'food'), (7, 'Petrus', 'food')")
    assert shop.value("SELECT count(*) FROM shop.item") == 3
    assert shop.table("Food") == {"Brie": "a"}


def test_the_name_in_a_deleted_row_goes_unless_someone_else_has_it(shop):
    shop.run("INSERT INTO shop.item VALUES (4, 'Latour', 'wine')")
    shop.run("SELECT individual('Brie')")
    shop.add("taste(Latour, fine)")
    shop.run("DELETE FROM shop.item")
    assert sorted(shop.column("SELECT name FROM a_resource")) == ["Brie", "Latour", "fine"]


@pytest.mark.parametrize("change", ["note = 'x'", "id = id + 10", "name = name, price = price"])
def test_an_update_that_changes_no_mapped_value_waits_for_no_writer(shop, db_url, change):
    with psycopg.connect(db_url) as writer:
        writer.execute("CALL tbox_add.add_class('Beer')")
        shop.run(f"SET lock_timeout = '1s'; UPDATE shop.item SET {change}")
        with refused("55P03"):
            shop.run("UPDATE shop.item SET price = price + 1")


def test_a_value_that_the_users_own_trigger_changes_is_followed(shop):
    shop.run(
        """
        CREATE FUNCTION shop.reprice() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.price := 5; RETURN NEW; END';
        CREATE TRIGGER reprice BEFORE UPDATE ON shop.item FOR EACH ROW EXECUTE FUNCTION shop.reprice();
        UPDATE shop.item SET note = 'sale';
        """
    )
    assert shop.table("price") == {"Petrus,5": "a", "Brie,5": "a"}


def test_a_snapshot_from_before_the_mapping_must_retry(wine, db_url):
    wine.run("CREATE TABLE item (name text)")
    with psycopg.connect(db_url) as early:
        early.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; SELECT 1")
        wine.run("CALL map_class('Wine', 'item', 'name')")
        with refused("40001"):
            early.execute("INSERT INTO item VALUES ('Petrus')")


def test_a_refusal_shows_nothing_of_a_row_that_a_policy_hides(shop, admin_url):
    with psycopg.connect(admin_url) as tenant, tenant.transaction(force_rollback=True):
        tenant.execute(
            """CREATE ROLE tenant; GRANT USAGE ON SCHEMA shop TO tenant; GRANT SELECT, INSERT ON shop.item TO tenant;
               ALTER TABLE shop.item ENABLE ROW LEVEL SECURITY; CREATE POLICY own ON shop.item USING (id > 100);
               SET ROLE tenant"""
        )
        assert tenant.execute("TABLE shop.item").fetchall() == []
        with refused("23K01") as told:
            tenant.execute("INSERT INTO shop.item VALUES (101, 'Petrus', 'wine', 5)")
    assert not any(word in told[0] for word in ("4200", "(id)=(1)", "price"))
