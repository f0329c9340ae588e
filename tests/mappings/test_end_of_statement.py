"""However a statement changes its rows, it is reasoned over once, and a fact that stays true keeps its row."""

import pytest

from tests.support.knowledge import refused

DERIVING = """
    CREATE TABLE orders (id int PRIMARY KEY, client text, qty int, size text) {};
    CREATE FUNCTION derive() RETURNS trigger LANGUAGE plpgsql
        AS $$BEGIN NEW.size := CASE WHEN NEW.qty > 5 THEN 'big' ELSE 'small' END; RETURN NEW; END$$;
    CREATE TRIGGER derive BEFORE INSERT OR UPDATE ON orders FOR EACH ROW EXECUTE FUNCTION derive();
    CALL tbox_add.add_class('Big');
    CALL map_class('Big', 'orders', 'client', $$size = 'big'$$);
"""


@pytest.mark.parametrize("table", ["orders", "late"])
@pytest.mark.parametrize("partitioned", [False, True])
def test_a_column_that_a_trigger_derives_loses_no_row(kb, table, partitioned):
    kb.run(DERIVING.format("PARTITION BY RANGE (id)" * partitioned))
    kb.run("CREATE TABLE late PARTITION OF orders DEFAULT" if partitioned else "CREATE VIEW late AS TABLE orders")
    kb.run(
        """INSERT INTO orders VALUES (1, 'acme', 8), (2, 'acme', 2);
           CREATE TABLE note (client bigint REFERENCES Big (indiv_id) ON DELETE CASCADE);
           INSERT INTO note VALUES (id_of('acme'))"""
    )
    before = kb.rows("SELECT * FROM Big")
    for _ in range(2):
        kb.run(f"UPDATE {table} SET qty = 10 - qty")
        assert (kb.rows("SELECT * FROM Big"), kb.value("SELECT count(*) FROM note")) == (before, 1)


def test_a_statement_takes_one_transaction_id(kb):
    kb.run(DERIVING.format("") + "INSERT INTO orders SELECT n, 'c' || n, 8 FROM generate_series(1, 300) n")
    first = kb.value("SELECT txid_current()")
    kb.run("UPDATE orders SET qty = 9")
    assert kb.value("SELECT txid_current()") - first < 50
    assert len(kb.table("Big")) == 300


def test_what_a_users_trigger_writes_belongs_to_the_statement(shop):
    shop.run(
        """
        CREATE TABLE shop.tag (name text); INSERT INTO shop.tag VALUES ('Yquem');
        CALL map_class('Wine', 'shop.tag', 'name');
        CREATE FUNCTION shop.retag() RETURNS trigger LANGUAGE plpgsql
            AS $$BEGIN DELETE FROM shop.tag; INSERT INTO shop.tag VALUES ('Yquem'); RETURN NULL; END$$;
        CREATE TRIGGER retag AFTER UPDATE ON shop.item FOR EACH ROW EXECUTE FUNCTION shop.retag();
        """
    )
    before = shop.rows("SELECT * FROM Drink ORDER BY 1")
    shop.run("UPDATE shop.item SET note = 'x'")
    assert shop.rows("SELECT * FROM Drink ORDER BY 1") == before


@pytest.mark.parametrize("forged", ["open = 'x'", "queued = 5"])
def test_a_forged_setting_only_puts_the_reasoning_off_until_the_commit(shop, forged):
    setting = f"SET CONSTRAINTS ALL IMMEDIATE; SET LOCAL ontomind_private.{forged}"
    shop.run(f"BEGIN; {setting}; DELETE FROM shop.item WHERE id = 1; COMMIT")
    assert shop.table("Wine") == {}
    with refused("23K01"):
        shop.run(f"BEGIN; {setting}; INSERT INTO shop.item VALUES (9, 'Brie', 'wine'); COMMIT")


def test_immediate_constraints_leave_a_statement_whole(shop):
    with shop.db.transaction():
        for _ in range(3):
            shop.run("SET CONSTRAINTS ALL IMMEDIATE")
            shop.run("UPDATE shop.item SET kind = CASE kind WHEN 'wine' THEN 'food' ELSE 'wine' END")
    assert shop.table("Wine") == {"Brie": "a"}


@pytest.mark.parametrize(
    "statement",
    [
        "INSERT INTO shop.item VALUES (n, NULL, 'wine')",
        "INSERT INTO shop.item VALUES (n, 'w' || n, 'wine')",
        "INSERT INTO Wine (indiv_id) VALUES (individual('w' || n))",
    ],
)
def test_a_loop_of_statements_is_linear(shop, statement):
    def pages(count):
        shop.run("SET ontomind.explain = off")
        with shop.db.transaction(force_rollback=True):
            plan = shop.value(f"EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) SELECT loop({count})")[0]["Plan"]
        return plan["Shared Hit Blocks"] + plan["Shared Read Blocks"]

    shop.run(
        f"""CREATE FUNCTION loop(count int) RETURNS void LANGUAGE plpgsql
            AS $$BEGIN FOR n IN 11 .. 10 + count LOOP {statement}; END LOOP; END$$"""
    )
    pages(10)
    # The indexes gain a level on the way.
    assert pages(1600) < 1.5 * 4 * pages(400)


@pytest.mark.parametrize("name", ["NULL", "'w' || NEW.n"])
def test_inserts_by_a_row_trigger_of_another_table_are_linear(shop, name):
    def pages(count):
        shop.run("SET ontomind.explain = off")
        with shop.db.transaction(force_rollback=True):
            plan = shop.value(f"EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) SELECT deliver({count})")[0]["Plan"]
            assert shop.value("SELECT count(*) FROM Wine") == 1 + count * (name != "NULL")
        return plan["Shared Hit Blocks"] + plan["Shared Read Blocks"]

    shop.run(
        f"""CREATE TABLE delivery (n int);
            CREATE FUNCTION stock() RETURNS trigger LANGUAGE plpgsql
                AS $$BEGIN INSERT INTO shop.item VALUES (NEW.n, {name}, 'wine'); RETURN NULL; END$$;
            CREATE TRIGGER stock AFTER INSERT ON delivery FOR EACH ROW EXECUTE FUNCTION stock();
            CREATE FUNCTION deliver(count int) RETURNS void LANGUAGE plpgsql
                AS $$BEGIN INSERT INTO delivery SELECT generate_series(11, 10 + count); END$$"""
    )
    pages(10)
    assert pages(1600) < 1.5 * 4 * pages(400)


@pytest.mark.parametrize(
    "script",
    [
        """CREATE FUNCTION undo(i int) RETURNS int LANGUAGE plpgsql
               AS $$BEGIN DELETE FROM shop.item WHERE id = i; SET CONSTRAINTS ALL IMMEDIATE; RETURN i; END$$;
           INSERT INTO shop.item VALUES (9, 'Ghost', 'wine') RETURNING undo(id)""",
        """SET LOCAL ontomind_private.open = 'x'; INSERT INTO shop.item VALUES (9, 'Ghost', 'wine');
           SET LOCAL ontomind_private.open = ''; SET LOCAL ontomind_private.batch = 2147483647;
           DELETE FROM shop.item WHERE id = 9""",
    ],
)
def test_a_deletion_that_overtakes_its_insertion_leaves_no_fact(shop, script):
    shop.run(script)
    assert shop.table("Wine") == {"Petrus": "a"}


def test_a_function_on_the_authors_path_does_not_replace_a_built_in_one(shop):
    for signature in ("cardinality(text[])", "array_fill(int, int[])", "concat(text, bigint, text)", "array_agg(text)"):
        shop.run(f"CREATE FUNCTION public.{signature} RETURNS int LANGUAGE plpgsql AS $$BEGIN RAISE 'ran'; END$$")
    shop.run("INSERT INTO shop.item VALUES (9, 'Cava', 'wine'); UPDATE shop.item SET name = 'Asti' WHERE id = 9")
    assert sorted(shop.table("Wine")) == ["Asti", "Petrus"]


@pytest.mark.parametrize("tables", ["paid, charged", "charged, paid"])
def test_tables_that_are_truncated_together_are_one_change(kb, tables):
    kb.declare("Person Charged Paid Settled")
    kb.add("Person(ann)", "Settled(?x) <- Charged(?x), Paid(?x)", "Settled(?x) <- Person(?x), not Charged(?x)")
    kb.run("CREATE SCHEMA books; SET search_path = books, onto, ontomind")
    for name in ("Paid", "Charged"):
        kb.run(f"CREATE TABLE {name} AS SELECT 'ann' AS who")
        kb.run("CALL map_class(%s, %s, subject => 'who')", name, f"books.{name}")
    kb.add("owl:Nothing(?x) <- Charged(?x), not Paid(?x)")
    before = kb.rows("SELECT * FROM settled")
    kb.run(f"TRUNCATE {tables}")
    assert kb.table("Paid") == {}
    assert kb.rows("SELECT * FROM settled") == before != []


@pytest.mark.parametrize("mapped_first", [True, False])
def test_a_statement_that_writes_a_mapped_table_and_a_fact_table_is_one_change(kb, mapped_first):
    kb.declare("Wine Red White")
    kb.add("SubClassOf(Red Wine)", "SubClassOf(White Wine)", "DisjointClasses(Red White)")
    kb.run("CREATE TABLE public.item AS SELECT 'petrus' AS name")
    kb.run("CALL map_class('White', 'item', subject => 'name')")
    kb.run("CREATE TABLE public.review (wine bigint REFERENCES wine (indiv_id) ON DELETE CASCADE)")
    kb.run("INSERT INTO review VALUES (id_of('petrus'))")
    for mapped, direct, holds, goes in (
        ("DELETE FROM item", "INSERT INTO red (indiv_id) VALUES (id_of('petrus'))", "Red", "White"),
        ("INSERT INTO item VALUES ('petrus')", "DELETE FROM red", "White", "Red"),
    ):
        kb.run(f"WITH first AS ({mapped}) {direct}" if mapped_first else f"WITH first AS ({direct}) {mapped}")
        assert (kb.table(holds), kb.table(goes)) == ({"petrus": "a"}, {})
        assert kb.value("SELECT count(*) FROM review") == 1
    assert kb.differences() == []


def test_a_forged_round_only_puts_off_a_direct_write(kb):
    kb.declare("Wine Red")
    kb.add("SubClassOf(Red Wine)")
    kb.run("""SET LOCAL ontomind_private.open = '(STATEMENT1)';
              INSERT INTO red (indiv_id) VALUES (individual('petrus'));
              SET LOCAL ontomind_private.written = ''""")
    assert kb.table("Wine") == {"petrus": "i"}
