"""Random business DML must leave the facts that the rows say, and each fact that stays true must keep its row."""

import random

import psycopg
import pytest

SEEDS = [1, 2, *(pytest.param(seed, marks=pytest.mark.long) for seed in range(3, 13))]


@pytest.fixture(autouse=True)
def _no_jit(db):
    """Compiling the query in stored_facts would take most of the time."""
    db.execute("SET jit = off")


def stored_facts(kb, classes, properties, data):
    """The fact_id of each fact, and the set of those that are asserted."""
    name = "(SELECT name FROM a_resource WHERE resource_id = {})".format
    ends = {
        classes: f"{name('indiv_id')}, NULL",
        properties: f"{name('domain')}, {name('range')}",
        data: f"{name('domain')}, range",
    }
    rows = kb.rows(
        " UNION ALL ".join(
            f"SELECT '{table}', {columns}, fact_id, asserted FROM onto.{table}"
            for tables, columns in ends.items()
            for table in tables.split()
        )
    )
    ids = {row[:3]: row[3] for row in rows}
    assert len(ids) == len(rows)
    return ids, {row[:3] for row in rows if row[4]}


def renumbered(before, after):
    return {fact for fact in before.keys() & after.keys() if before[fact] != after[fact]}


# Individuals that are named by values.

TABLES = """
    CREATE TABLE item (id int PRIMARY KEY, name text, kind text, price int) PARTITION BY RANGE (id);
    CREATE TABLE item_0 PARTITION OF item FOR VALUES FROM (0) TO (5);
    CREATE TABLE item_1 PARTITION OF item FOR VALUES FROM (5) TO (10);
    CREATE TABLE part (item int REFERENCES item ON DELETE CASCADE ON UPDATE CASCADE, whole text, piece text);
"""
ONTOLOGY = """
    CALL tbox_add.add_class('Wine'); CALL tbox_add.add_class('Food'); CALL tbox_add.add_class('Strong');
    CALL tbox_add.add_object_property('has'); CALL tbox_add.add_data_property('price');
    CALL tbox_add.add_axiom('DisjointClasses(Wine Food)');
    CALL tbox_add.add_axiom('TransitiveObjectProperty(has)');
    CALL tbox_add.add_axiom('FunctionalDataProperty(price)');
    CALL tbox_add.add_axiom('SubClassOf(ObjectSomeValuesFrom(has Wine) Strong)');
    CALL map_class('Wine', 'item', 'name', $$kind = 'wine'$$);
    CALL map_class('Food', 'item', 'name', $$kind = 'food'$$);
    CALL map_property('price', 'item', 'name', 'price');
    CALL map_property('has', 'part', 'whole', 'piece');
"""
FACTS = """
    SELECT r.name, d.* FROM {0}.a_resource r LEFT JOIN abox_qry.describe(r.name, kb => '{0}') d ON true ORDER BY 1, 2
"""
CLASHES = """
    SELECT name FROM item WHERE name IS NOT NULL
    GROUP BY name HAVING count(DISTINCT kind) > 1 OR count(DISTINCT price) > 1
"""
STRONG = """
    WITH RECURSIVE above (name) AS (
        SELECT whole FROM part JOIN item ON name = piece AND kind = 'wine'
        UNION SELECT whole FROM part JOIN above ON piece = name)
    SELECT name FROM above WHERE name IS NOT NULL
"""


def statement(chance):
    def name():
        return chance.choice(["NULL", *(f"'{letter}'" for letter in "abcdefg")])

    def kind():
        return chance.choice(["NULL", "'wine'", "'wine'", "'food'"])

    def rows():
        ids = chance.sample(range(10), 3)
        return ", ".join(f"({id}, {name()}, {kind()}, {chance.choice(['NULL::int', 'NULL::int', 1, 2])})" for id in ids)

    table = chance.choice(["item", "item_0", "item_1"])
    some = f"id % {chance.randint(1, 4)} = 0"
    return chance.choice(
        [
            f"INSERT INTO item VALUES {rows()} ON CONFLICT DO NOTHING",
            f"""INSERT INTO item VALUES {rows()}
                ON CONFLICT (id) DO UPDATE SET name = excluded.name, kind = excluded.kind""",
            f"""MERGE INTO item USING (VALUES {rows()}) v (n, a, b, c) ON id = n WHEN MATCHED AND id < 4 THEN DELETE
                WHEN MATCHED THEN UPDATE SET name = a WHEN NOT MATCHED THEN INSERT VALUES (n, a, b, c)""",
            f"UPDATE {table} SET name = {name()} WHERE {some}",
            f"UPDATE {table} SET kind = CASE kind WHEN 'wine' THEN 'food' ELSE 'wine' END, price = 3 - price",
            f"UPDATE item SET id = 9 - id WHERE {some} AND 9 - id NOT IN (SELECT id FROM item)",
            f"DELETE FROM {table} WHERE id = {chance.randrange(10)}",
            f"INSERT INTO part SELECT id, {name()}, name FROM item WHERE {some}",
            f"UPDATE part SET whole = piece, piece = whole WHERE item % {chance.randint(1, 3)} = 0",
            f"""WITH d AS (DELETE FROM part WHERE item = {chance.randrange(10)})
                UPDATE item SET name = {name()} WHERE id = 1""",
            chance.choice(["TRUNCATE part", "TRUNCATE item CASCADE", *["DELETE FROM part WHERE item < 3"] * 4]),
        ]
    )


def is_clashing(db, text):
    """Whether the statement would leave rows that clash, as the server finds with our triggers off."""
    with db.transaction(force_rollback=True):
        for table in ("item", "item_0", "item_1", "part"):
            db.execute(f"ALTER TABLE {table} DISABLE TRIGGER USER")
        db.execute(text)
        return db.execute(CLASHES).rowcount > 0


@pytest.mark.parametrize("seed", SEEDS)
def test_random_dml_equals_a_fresh_mapping(kb, seed):
    def ids():
        return stored_facts(kb, "Wine Food Strong", "has", "price")[0]

    chance = random.Random(seed)
    kb.run(TABLES + ONTOLOGY)
    for _ in range(12):
        with kb.db.transaction(force_rollback=chance.random() < 0.15):
            for _ in range(5):
                text, before = statement(chance), ids()
                try:
                    with kb.db.transaction(force_rollback=chance.random() < 0.15):
                        kb.run(text)
                except psycopg.IntegrityError as error:
                    assert error.sqlstate == "23K01" and is_clashing(kb.db, text), text
                assert kb.rows(CLASHES) == []
                assert sorted(kb.table("Strong")) == sorted(kb.column(STRONG)), text
                assert renumbered(before, ids()) == set(), text
        with kb.db.transaction(force_rollback=True):
            kb.run("CALL create_kb('fresh'); SET LOCAL ontomind.kb = fresh;" + ONTOLOGY)
            assert kb.rows(FACTS.format("onto")) == kb.rows(FACTS.format("fresh"))


# Individuals that are rows. Each statement runs first on twins of the tables, which nothing maps.

# The keys in member follow by cascade; those in orders do not, and may dangle until the commit.
COMPANY = """
    CREATE SCHEMA {0};
    CREATE TABLE {0}.usr (id int PRIMARY KEY, age int, banned boolean);
    CREATE TABLE {0}.grp (id int PRIMARY KEY, code text NOT NULL UNIQUE, admin boolean,
                          parent int REFERENCES {0}.grp ON UPDATE CASCADE ON DELETE SET NULL);
    CREATE TABLE {0}.member (usr_id int REFERENCES {0}.usr ON UPDATE CASCADE ON DELETE CASCADE,
                             grp_id int REFERENCES {0}.grp ON UPDATE CASCADE ON DELETE CASCADE);
    CREATE TABLE {0}.orders (id int, year int, usr_id int REFERENCES {0}.usr DEFERRABLE INITIALLY DEFERRED,
                             grp_id int REFERENCES {0}.grp DEFERRABLE INITIALLY DEFERRED, qty int, size text,
                             PRIMARY KEY (id, year)) PARTITION BY LIST (year);
    CREATE TABLE {0}.early PARTITION OF {0}.orders FOR VALUES IN (0);
    CREATE FUNCTION {0}.derive() RETURNS trigger LANGUAGE plpgsql
        AS $$BEGIN NEW.size := CASE WHEN NEW.qty > 5 THEN 'big' ELSE 'small' END; RETURN NEW; END$$;
    CREATE TRIGGER derive BEFORE INSERT OR UPDATE ON {0}.orders FOR EACH ROW EXECUTE FUNCTION {0}.derive();
    INSERT INTO {0}.usr SELECT n, 30 + n % 2, n = 3 FROM generate_series(0, 3) n;
    INSERT INTO {0}.grp SELECT n, 'g' || n, n = 0, nullif(n - 1, -1) FROM generate_series(0, 2) n;
    INSERT INTO {0}.member VALUES (0, 2), (0, 1), (1, 0);
    INSERT INTO {0}.orders VALUES (0, 0, 1, 0, 8), (1, 0, 1, 2, 2);
"""
LATE = "CREATE TABLE {0}.late PARTITION OF {0}.orders FOR VALUES IN (1);"
CLASSES, PROPERTIES = "Person Banned AdminGroup Admin Big Sale Charged", "memberOf madeBy"
COMPANY_MAPPINGS = """
    CALL identify('live.usr'); CALL identify('live.grp', key => '{}'); CALL identify('live.orders');
    CALL map_class('Person', 'live.usr');
    CALL map_class('Banned', 'live.usr', condition => 'banned');
    CALL map_property('age', 'live.usr', object => 'age');
    CALL map_class('AdminGroup', 'live.grp', condition => 'admin');
    CALL map_property('memberOf', 'live.grp', object => 'parent');
    CALL map_property('memberOf', 'live.member', 'usr_id', 'grp_id');
    CALL map_class('Big', 'live.orders', 'usr_id', $$size = 'big'$$);
    CALL map_class('Charged', 'live.orders', 'grp_id');
    CALL map_property('madeBy', 'live.orders', object => 'usr_id');
    CALL create_key_view('live.admins', 'Admin', 'live.usr');
    CALL create_key_view('live.sales', 'Sale', 'live.orders');
"""
COMPANY_AXIOMS = [
    "TransitiveObjectProperty(memberOf)",
    "SubClassOf(ObjectIntersectionOf(Person ObjectSomeValuesFrom(memberOf AdminGroup)) Admin)",
    "SubClassOf(ObjectSomeValuesFrom(madeBy Big) Sale)",
    "DisjointClasses(Admin Banned)",
]
COMPANY_TABLES = ("usr", "grp", "member", "orders")
MEND = [
    "UPDATE {0}.orders SET usr_id = NULL WHERE usr_id NOT IN (SELECT id FROM {0}.usr)",
    "UPDATE {0}.orders SET grp_id = NULL WHERE grp_id NOT IN (SELECT id FROM {0}.grp)",
]


def company_statement(chance):
    """A statement with {0} for the schema. Its outcome does not depend on the order of the rows."""
    a, b, c = (chance.randrange(6) for _ in range(3))
    some = f"id % {chance.randint(1, 3)} = {chance.randint(0, 1)}"
    truth, qty, year = chance.random() < 0.3, chance.choice([2, 8]), chance.randrange(2)
    orders = "{0}." + chance.choice(["orders", "orders", "early", "late"])
    keyed, column = chance.choice([("{0}.usr", "usr_id"), ("{0}.grp", "grp_id")])
    move = f"UPDATE {keyed} SET id = 5 - id WHERE {some} AND 5 - id NOT IN (SELECT id FROM {keyed})"
    join = f"INSERT INTO {{0}}.member SELECT u.id, g.id FROM {{0}}.usr u, {{0}}.grp g WHERE (u.id + g.id) % 6 = {a}"
    order = f"INSERT INTO {{0}}.orders VALUES ({a}, {year}, {b}, {c}, {qty}), ({a + 1}, {year}, {b}, {a}, {10 - qty})"
    return chance.choice(
        [
            f"INSERT INTO {{0}}.usr VALUES ({a}, {b}, {truth}) ON CONFLICT (id) DO UPDATE SET age = excluded.age",
            f"INSERT INTO {{0}}.grp VALUES ({a}, 'g{b}', {truth}, (SELECT max(id) FROM {{0}}.grp WHERE id < {c}))",
            *[join, f"{order} ON CONFLICT (id, year) DO UPDATE SET qty = excluded.qty, usr_id = excluded.usr_id"] * 2,
            f"UPDATE {{0}}.usr SET banned = {truth}, age = 61 - age WHERE {some}",
            f"UPDATE {{0}}.grp SET admin = NOT admin WHERE {some}",
            f"UPDATE {{0}}.grp SET parent = (SELECT max(id) FROM {{0}}.grp WHERE id < {a}) WHERE {some}",
            f"DELETE FROM {keyed} WHERE id = {a}",
            f"DELETE FROM {{0}}.member WHERE usr_id + grp_id = {a}",
            # The trigger derives the mapped column, which the statement does not name.
            *[f"UPDATE {orders} SET qty = 10 - qty"] * 2,
            f"UPDATE {orders} SET size = 'big' WHERE {some}",
            f"""MERGE INTO {{0}}.orders o USING (VALUES ({a}), ({a + 1})) v (n) ON o.id = n AND o.year = {year}
                WHEN MATCHED AND o.id = 2 THEN DELETE WHEN MATCHED THEN UPDATE SET qty = 10 - qty
                WHEN NOT MATCHED THEN INSERT VALUES (n, {year}, {b}, {c}, {qty})""",
            # Changed keys: alone, with the rows that do not cascade, and one that is only a name.
            *[move] * 2,
            "UPDATE {0}.orders SET year = 1 - year WHERE (id, 1 - year) NOT IN (SELECT id, year FROM {0}.orders)",
            f"""WITH moved AS ({move} RETURNING id)
                UPDATE {{0}}.orders o SET {column} = m.id FROM moved m WHERE o.{column} = 5 - m.id""",
            f"UPDATE {{0}}.grp SET code = 'g{a}' WHERE id = {b}",
            f"UPDATE {{0}}.grp SET code = translate(code, 'gh', 'hg') WHERE {some}",
            # Every fact of these rows is withdrawn and given again.
            "WITH gone AS (DELETE FROM {0}.member RETURNING *) INSERT INTO {0}.member SELECT * FROM gone",
            chance.choice(["TRUNCATE {0}.member", f"DELETE FROM {orders} WHERE {some}"]),
        ]
    )


def implied_facts(tables, group_key):
    """The asserted facts and all facts, worked out from the rows alone."""
    codes = {id: code for id, code, _, _ in tables["grp"]}

    def user(id):
        return None if id is None else f"usr/{id}"

    def group(id):
        key = id if group_key == "id" else codes.get(id)
        return None if key is None else f"grp/{key}"

    facts = set()

    def state(predicate, *ends):
        if None not in ends:
            facts.add((predicate, *ends, None)[:3])

    def members(predicate):
        return {subject for name, subject, _ in facts if name == predicate}

    def pairs(predicate):
        return {(subject, object) for name, subject, object in facts if name == predicate}

    for id, age, banned in tables["usr"]:
        state("Person", user(id))
        state("age", user(id), str(age))
        state("Banned", user(id) if banned else None)
    for id, _, admin, parent in tables["grp"]:
        state("AdminGroup", group(id) if admin else None)
        state("memberOf", group(id), group(parent))
    for usr_id, grp_id in tables["member"]:
        state("memberOf", user(usr_id), group(grp_id))
    for id, year, usr_id, grp_id, qty, _ in tables["orders"]:
        state("madeBy", f"orders/{id}/{year}", user(usr_id))
        state("Charged", group(grp_id))
        state("Big", user(usr_id) if qty > 5 else None)
    asserted = set(facts)

    while (links := pairs("memberOf")) and (
        longer := {(a, d) for a, b in links for c, d in links if b == c and (a, d) not in links}
    ):
        facts.update(("memberOf", *pair) for pair in longer)
    for subject, object in links:
        state("Admin", subject if subject in members("Person") and object in members("AdminGroup") else None)
    for subject, object in pairs("madeBy"):
        state("Sale", subject if object in members("Big") else None)
    return asserted, facts


class Company:
    """`paused` has the rows that each paused table had when it stopped, which its facts must still be those of."""

    def __init__(self, kb, group_key):
        self.kb, self.group_key, self.paused, self.history = kb, group_key, {}, []
        kb.declare(CLASSES, PROPERTIES, "age")
        kb.add(*COMPANY_AXIOMS)
        kb.run(COMPANY.format("live") + COMPANY.format("twin") + COMPANY_MAPPINGS.format(group_key))
        kb.run(LATE.format("live") + LATE.format("twin"))

    def rows(self, table):
        return self.kb.rows(f"TABLE twin.{table}")

    def expected(self, paused):
        tables = {table: paused[table] if table in paused else self.rows(table) for table in COMPANY_TABLES}
        return implied_facts(tables, self.group_key)

    def stored(self):
        return stored_facts(self.kb, CLASSES, PROPERTIES, "age")

    def change(self, text, paused):
        """Runs a statement that leaves these tables paused. It must be refused just if its outcome is inconsistent."""
        self.history.append(text.format("live"))
        before, _ = self.stored()
        with self.kb.db.transaction():
            try:
                if not text.startswith("CALL"):
                    self.kb.run(text.format("twin"))
            except (psycopg.IntegrityError, psycopg.errors.ObjectInUse):  # refused with no mapping
                raise psycopg.Rollback from None
            _, facts = self.expected(paused)
            if any(("Banned", subject, None) in facts for name, subject, _ in facts if name == "Admin"):
                with pytest.raises(psycopg.IntegrityError) as refusal:
                    self.kb.run(text.format("live"))
                assert refusal.value.sqlstate == "23K01"
                raise psycopg.Rollback
            self.kb.run(text.format("live"))
            self.paused = paused
        self.check(before)

    def write(self, text):
        self.change(text, self.paused)

    def pause_or_resume(self, table):
        if table in self.paused:
            others = {name: rows for name, rows in self.paused.items() if name != table}
            self.change(f"CALL resume_mappings('live.{table}')", others)
        else:
            self.change(f"CALL pause_mappings('live.{table}')", {**self.paused, table: self.rows(table)})

    def check(self, before):
        story = ";\n".join(self.history)
        asserted, facts = self.expected(self.paused)
        ids, stored_asserted = self.stored()
        assert stored_asserted ^ asserted == set(), story
        assert ids.keys() ^ facts == set(), story
        assert renumbered(before, ids) == set(), story
        viewed = self.kb.rows(
            """SELECT 'Admin', 'usr/' || id, NULL FROM live.admins
               UNION ALL SELECT 'Sale', concat_ws('/', 'orders', id, year), NULL FROM live.sales"""
        )
        assert sorted(viewed) == sorted(fact for fact in facts if fact[0] in ("Admin", "Sale")), story


@pytest.mark.parametrize("group_key", ["id", "code"])
@pytest.mark.parametrize("seed", SEEDS)
def test_random_dml_on_identified_tables(kb, seed, group_key):
    """Named by its code, a group has to be looked up from the foreign keys to its id."""
    chance = random.Random(f"{seed} {group_key}")
    company = Company(kb, group_key)
    for _ in range(25):
        paused, (before, _) = company.paused, company.stored()
        is_undone = chance.random() < 0.15
        company.history.append("BEGIN")
        with kb.db.transaction(force_rollback=is_undone):
            for _ in range(chance.randint(1, 7)):
                if company.paused and chance.random() < 0.2:
                    company.pause_or_resume(chance.choice(sorted(company.paused)))
                elif chance.random() < 0.08:
                    company.pause_or_resume(chance.choice(COMPANY_TABLES))
                else:
                    company.write(company_statement(chance))
            for text in MEND:
                company.write(text)
            if not is_undone:
                paused, (before, _) = company.paused, company.stored()
        company.paused = paused
        company.history.append("ROLLBACK" if is_undone else "COMMIT")
        company.check(before)

    # With nobody banned there is no clash, so every table can be resumed.
    company.write("UPDATE {0}.usr SET banned = false")
    for table in COMPANY_TABLES:
        if table in company.paused:
            company.pause_or_resume(table)
    assert company.paused == {}


def test_a_row_that_changes_its_partition_is_followed_before_the_commit(wine):
    wine.run(
        """CREATE TABLE t (name text) PARTITION BY LIST (name); CREATE TABLE t_a PARTITION OF t FOR VALUES IN ('a');
           CREATE TABLE t_b PARTITION OF t DEFAULT; INSERT INTO t VALUES ('a'); CALL map_class('Wine', 't', 'name')"""
    )
    with wine.db.transaction():
        wine.run("UPDATE t SET name = 'b'")
        assert wine.table("Wine") == {"b": "a"}
