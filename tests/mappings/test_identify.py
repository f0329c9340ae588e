"""Rows as individuals: their names, the mappings that follow keys, and bad input."""

import datetime
import uuid

import psycopg
import pytest

from tests.support.knowledge import Knowledge, refused

ACCESS = """
    CREATE SCHEMA shop;
    CREATE TABLE shop.usr (id int PRIMARY KEY, email text);
    CREATE TABLE shop.grp (id int PRIMARY KEY, code text UNIQUE, admin boolean, parent int REFERENCES shop.grp);
    CREATE TABLE shop.member (usr_id int REFERENCES shop.usr ON UPDATE CASCADE ON DELETE CASCADE,
                              grp_id int REFERENCES shop.grp ON UPDATE CASCADE ON DELETE CASCADE DEFERRABLE);
    INSERT INTO shop.usr VALUES (1, 'ann'), (2, 'guest');
    INSERT INTO shop.grp VALUES (1, 'ops', true, NULL), (2, 'db', false, 1), (3, 'guests', false, NULL);
    INSERT INTO shop.member VALUES (1, 2), (2, 3);
"""


@pytest.fixture
def access(kb):
    kb.declare("Person Admin AdminGroup", "memberOf")
    kb.add("TransitiveObjectProperty(memberOf)")
    kb.add("SubClassOf(ObjectIntersectionOf(Person ObjectSomeValuesFrom(memberOf AdminGroup)) Admin)")
    kb.run(ACCESS)
    return kb


def map_access(kb, own=""):
    return kb.run(
        f"""
        CALL map_class('Person', 'shop.usr' {own});
        CALL map_class('AdminGroup', 'shop.grp' {own}, condition => 'admin');
        CALL map_property('memberOf', 'shop.grp' {own}, object => 'parent');
        CALL map_property('memberOf', 'shop.member', subject => 'usr_id', object => 'grp_id');
        """
    )


def test_the_keys_of_two_tables_stay_apart(access):
    access.run("CALL identify('shop.usr'); CALL identify('shop.grp')")
    assert not any("numeric keys" in notice for notice in map_access(access))
    assert access.table("Admin") == {"usr/1": "i"}
    assert access.table("memberOf") == {
        "usr/1,grp/2": "a", "usr/1,grp/1": "i", "grp/2,grp/1": "a", "usr/2,grp/3": "a"
    }  # fmt: skip
    assert access.rows("SELECT * FROM identified_tables") == [
        ("onto", "shop.usr", "id", "usr/"),
        ("onto", "shop.grp", "id", "grp/"),
    ]


def test_plain_numeric_keys_that_meet_are_warned_of_and_can_be_remapped(access):
    warning = next(notice for notice in map_access(access, ", subject => 'id'") if "numeric keys" in notice)
    assert "shop.usr" in warning and "shop.grp" in warning
    assert "2" in access.table("Admin")
    with refused("2BP01", "mapping of Person from shop.usr", "mapping of memberOf from shop.member", "remap"):
        access.run("CALL identify('shop.usr')")
    assert access.rows("SELECT * FROM identified_tables") == []
    access.run("CALL identify('shop.usr', remap => true); CALL identify('shop.grp', remap => true)")
    assert access.table("Admin") == {"usr/1": "i"}
    assert sorted(access.column("SELECT name FROM a_resource")) == ["grp/1", "grp/2", "grp/3", "usr/1", "usr/2"]


def test_the_key_of_one_table_and_its_foreign_keys_are_not_warned_of(access):
    notices = access.run(
        """CALL map_class('Person', 'shop.usr', 'id');
           CALL map_property('memberOf', 'shop.member', 'usr_id', $$'g' || grp_id$$)"""
    )
    assert not any("numeric keys" in notice for notice in notices)


@pytest.mark.parametrize("key", ["", ", key => 'code', prefix => 'team/'"])
def test_a_changed_key_moves_the_facts_and_leaves_the_others(access, key):
    access.run(
        f"""ALTER TABLE shop.grp DROP CONSTRAINT grp_parent_fkey,
                ADD FOREIGN KEY (parent) REFERENCES shop.grp ON UPDATE CASCADE;
            CALL identify('shop.usr'); CALL identify('shop.grp' {key})"""
    )
    map_access(access)
    before = access.rows("SELECT * FROM Admin")
    access.run("UPDATE shop.grp SET id = id + 10, code = code || '2' WHERE id = 1")
    access.run("UPDATE shop.grp SET code = code || '!'")
    assert access.rows("SELECT * FROM Admin") == before != []
    assert access.table("AdminGroup") == {"team/ops2!" if key else "grp/11": "a"}
    access.run("UPDATE shop.usr SET id = 7 WHERE id = 1")
    assert access.table("Admin") == {"usr/7": "i"}
    assert access.value("SELECT id_of('usr/1')") is None


def test_a_foreign_key_to_another_key_finds_the_rows_name(access):
    access.run("CALL identify('shop.usr'); CALL identify('shop.grp', key => 'code', prefix => 'team/')")
    map_access(access)
    assert access.column("SELECT name FROM mappings") == ["Person", "AdminGroup", "memberOf", "memberOf"]
    with access.db.transaction():
        access.run("SET CONSTRAINTS ALL DEFERRED; INSERT INTO shop.member VALUES (2, 9)")
        access.run("INSERT INTO shop.grp VALUES (9, 'root', true)")
        assert sorted(access.table("Admin")) == ["usr/1", "usr/2"]
    access.run("DELETE FROM shop.grp WHERE id IN (2, 3)")
    assert access.table("memberOf") == {"usr/2,team/root": "a"}
    access.run("CALL identify('shop.grp', remap => true)")
    assert access.table("memberOf") == {"usr/2,grp/9": "a"}
    access.run("CALL unmap(relation => 'shop.grp'); CALL unmap('memberOf'); DROP TABLE shop.member, shop.grp")


def test_a_key_that_is_also_a_foreign_key_names_its_own_row(access):
    access.run(
        """
        CREATE TABLE shop.profile (usr_id int PRIMARY KEY REFERENCES shop.usr); INSERT INTO shop.profile VALUES (1);
        CREATE TABLE shop.photo (profile int REFERENCES shop.profile); INSERT INTO shop.photo VALUES (1);
        CALL identify('shop.usr'); CALL map_class('Person', 'shop.photo', 'profile');
        """
    )
    assert access.table("Person") == {"usr/1": "a"}
    access.run("CALL identify('shop.profile', remap => true); CALL map_class('Admin', 'shop.profile', 'usr_id')")
    assert access.table("Person") == access.table("Admin") == {"profile/1": "a"}


def test_a_value_stays_a_value(access):
    access.declare(data="number")
    access.run("CALL identify('shop.usr'); CALL map_property('number', 'shop.usr', object => 'id')")
    access.run("CALL map_class('Admin', 'shop.usr', 'id::text', 'id = 1')")
    assert (access.table("number"), access.table("Admin")) == ({"usr/1,1": "a", "usr/2,2": "a"}, {"1": "a"})


KEYS = [
    ("bigint", -5, "t/-5"),
    ("uuid", uuid.UUID(int=255), "t/00000000-0000-0000-0000-0000000000ff"),
    ('text COLLATE "C"', "a b/é'%41", "t/a b/é'%41"),
    ("char(4)", "ab", "t/ab"),
    ("numeric(6, 2)", 7.5, "t/7.5"),
    ("date", datetime.date(2024, 2, 3), "t/2024-02-03"),
    ("timestamptz", datetime.datetime(2024, 2, 3, tzinfo=datetime.timezone.utc), "t/2024-02-03 00:00:00+00"),
    ("bytea", b"\x00\xff", "t/\\x00ff"),
    ("mood", "calm", "t/calm"),
    ("positive", 3, "t/3"),
]


@pytest.mark.parametrize(("key_type", "key", "name"), KEYS)
def test_keys_of_any_type_go_there_and_back(wine, key_type, key, name):
    wine.run(
        f"""CREATE TYPE mood AS ENUM ('calm'); CREATE DOMAIN positive AS int NOT NULL CHECK (VALUE > 0);
            CREATE TABLE t (id {key_type} PRIMARY KEY); CALL identify('t'); CALL map_class('Wine', 't');
            CALL create_key_view('drinks', 'Drink', 't'); SET TimeZone = 'Asia/Tokyo'; SET bytea_output = 'escape'"""
    )
    wine.run("INSERT INTO t VALUES (%s)", key)
    wine.add("Wine(Petrus)")
    wine.run("CALL abox_add.add_class_fact('t/no key', 'Wine')")
    assert set(wine.table("Wine")) == {name, "Petrus", "t/no key"}
    wine.run("SET DateStyle = 'German'")
    assert wine.value("SELECT name_of('t', id) FROM t") == name
    assert wine.rows("SELECT d.id = t.id, asserted, inferred FROM drinks d, t") == [(True, False, True)]


def test_two_composite_keys_never_give_one_name(wine):
    wine.run(
        """
        CREATE TABLE seat (hall text, spot text, PRIMARY KEY (hall, spot));
        CREATE TABLE ticket (s text, h text, FOREIGN KEY (s, h) REFERENCES seat (spot, hall));
        INSERT INTO seat VALUES ('a/b', 'c'), ('a', 'b/c'), ('a%2Fb', 'c'), ('', 'a');
        INSERT INTO ticket VALUES ('b/c', 'a'), (NULL, 'a');
        CALL identify('seat'); CALL map_class('Drink', 'seat'); CALL map_class('Wine', 'ticket', 's, h');
        CALL create_key_view('taken', 'Wine', 'seat'); CALL create_key_view('seats', 'Drink', 'seat');
        """
    )
    assert set(wine.table("Drink")) == {"seat/a%2Fb/c", "seat/a/b%2Fc", "seat/a%252Fb/c", "seat//a"}
    assert wine.rows("SELECT * FROM taken") == [("a", "b/c", True, False)]
    assert wine.rows("SELECT hall, spot FROM seats ORDER BY 1, 2") == wine.rows("TABLE seat ORDER BY 1, 2")
    assert wine.rows("SELECT name_of('seat', ROW('a', 'b/c')), name_of('seat', ARRAY['a', 'b/c'])") == [
        ("seat/a/b%2Fc",) * 2
    ]
    with refused("22023", "2 columns", "ROW"):
        wine.run("SELECT name_of('seat', 'a')")


def test_a_partitioned_table_is_identified_with_its_partitions(wine):
    wine.run(
        """
        CREATE TABLE sale (id int, year int, PRIMARY KEY (id, year)) PARTITION BY LIST (year);
        CREATE TABLE sale_1 PARTITION OF sale FOR VALUES IN (1);
        CREATE TABLE sale_2 PARTITION OF sale FOR VALUES IN (2);
        CREATE TABLE refund (id int, year int, FOREIGN KEY (id, year) REFERENCES sale ON UPDATE CASCADE);
        CALL identify('sale'); CALL map_class('Wine', 'sale_2'); CALL map_class('Drink', 'refund', 'id, year');
        INSERT INTO sale VALUES (7, 1); INSERT INTO refund VALUES (7, 1); UPDATE sale SET year = 2;
        CALL create_key_view('sold', 'Drink', 'sale');
        """
    )
    assert wine.rows("TABLE sold") == [(7, 2, True, True)]
    notices = wine.run("CALL unmap('Drink'); CALL identify('sale', key => 'id', remap => true)")
    assert any("across the partitions" in notice for notice in notices)
    assert wine.rows("TABLE sold") == [(7, False, True)]


def test_prefixes(access):
    access.run("CREATE TABLE usr (id int PRIMARY KEY); INSERT INTO usr VALUES (2); CALL identify('shop.usr')")
    with refused("22023", "public.usr", "shop.usr", "prefix"):
        access.run("CALL identify('usr')")
    access.run("CALL identify('usr', prefix => 'usr/'); CALL map_class('Admin', 'usr')")
    access.run("CALL create_key_view('admins', 'Admin', 'shop.usr')")
    assert access.column("SELECT id FROM admins") == [2]

    access.run("CALL identify('shop.grp', key => 'code', prefix => 'http://example.org/team/')")
    access.run("INSERT INTO shop.grp VALUES (4, 'a b', true); CALL map_class('AdminGroup', 'shop.grp', NULL, 'admin')")
    access.run("CALL create_key_view('admin_groups', 'AdminGroup', 'shop.grp')")
    assert set(access.table("AdminGroup")) == {"http://example.org/team/ops", "http://example.org/team/a%20b"}
    assert sorted(access.column("SELECT code FROM admin_groups")) == ["a b", "ops"]


@pytest.mark.parametrize(
    ("call", "code", "words"),
    [
        ("identify('shop.member')", "22023", ["shop.member", "no primary key", "key =>"]),
        ("identify('shop.usr', key => 'email')", "22023", ["shop.usr", "repeated", "UNIQUE"]),
        ("identify('shop.grp', key => 'code')", "22023", ["shop.grp", "NULL"]),
        ("identify('shop.usr', key => 'id, age')", "42704", ["shop.usr", "no column age"]),
        ("identify('shop.usr', key => 'id; DROP TABLE x')", "42704", ["shop.usr", "no column"]),
        ("identify('shop.listing')", "0A000", ["shop.listing", "only a table"]),
        ("identify(NULL)", "22023", ["the table"]),
        ("map_class('Person', 'shop.usr')", "22023", ["shop.usr", "identify"]),
        ("create_key_view('v', 'Person', 'shop.usr')", "42704", ["shop.usr", "identify"]),
        ("map_class('Person', 'shop.member', 'usr_id, grp_id')", "42601", ["identified"]),
    ],
)
def test_bad_input_changes_nothing(access, call, code, words):
    access.run("INSERT INTO shop.grp VALUES (4); CREATE VIEW shop.listing AS TABLE shop.usr")
    with refused(code, *words):
        access.run(f"CALL {call}")
    assert access.rows("SELECT FROM identified_tables UNION ALL SELECT FROM mappings") == []


def test_a_later_row_needs_its_key(access):
    access.run("CALL identify('shop.grp', key => 'code'); CALL map_class('AdminGroup', 'shop.grp')")
    with refused("22023", "shop.grp", "NULL"):
        access.run("INSERT INTO shop.grp VALUES (4)")


def test_explanations_name_the_table_and_key(access):
    access.run("CALL identify('shop.usr'); CALL identify('shop.grp', key => 'code')")
    map_access(access)
    reasons = access.column("SELECT reason FROM abox_qry.explain_class_fact(name_of('shop.usr', 1), 'Admin')")
    assert "the row (id)=(1) of shop.usr says so" in reasons
    assert "the row (code)=(ops) of shop.grp says so" in reasons


def test_a_key_view_of_a_property_has_both_keys(access):
    access.declare(data="email")
    access.run("CALL identify('shop.usr'); CALL identify('shop.grp')")
    map_access(access)
    access.run(
        """CALL map_property('email', 'shop.usr', object => 'email');
           CALL create_key_view('shop.within', 'memberOf', 'shop.usr', object_relation => 'shop.grp');
           CALL create_key_view('shop.emails', 'email', 'shop.usr')"""
    )
    assert access.rows("SELECT subject_id, object_id, asserted, inferred FROM shop.within ORDER BY 1, 2") == [
        (1, 1, False, True),
        (1, 2, True, False),
        (2, 3, True, False),
    ]
    assert access.rows("SELECT subject_id, value FROM shop.emails ORDER BY 1") == [(1, "ann"), (2, "guest")]
    with refused("22023", "object_relation"):
        access.run("CALL create_key_view('v', 'memberOf', 'shop.usr')")
    with pytest.raises(psycopg.errors.DuplicateTable):
        access.run("CALL create_key_view('shop.usr', 'Admin', 'shop.usr')")


def test_a_class_without_a_table_gets_one_for_its_key_view(kb):
    kb.run("CALL alter_kb(table_budget => 0); CREATE TABLE t (id int PRIMARY KEY); INSERT INTO t VALUES (1)")
    kb.declare("Wine")
    kb.run("CALL identify('t'); CALL map_class('Wine', 't'); CALL create_key_view('wines', 'Wine', 't')")
    assert kb.rows("TABLE wines") == [(1, True, False)]


def test_views_in_a_schema_that_is_closed_to_the_owner(wine, admin_url):
    with psycopg.connect(admin_url, autocommit=True, options="-c search_path=ontomind") as connection:
        admin = Knowledge(connection)
        admin.run(
            """CREATE SCHEMA "My own"; CREATE TABLE "My own".t (id int PRIMARY KEY); INSERT INTO "My own".t VALUES (1);
               CALL identify('"My own".t'); CALL map_class('Wine', '"My own".t')"""
        )
        for _ in range(2):
            admin.run("""CALL create_key_view('"My own".drinks', 'Drink', '"My own".t')""")
            admin.run("""CALL abox_qry.create_view('"My own".names', 'Q(?x) <- Drink(?x)')""")
        admin.run(
            """CALL pause_mappings('"My own".t'); ALTER TABLE "My own".t ALTER id TYPE bigint;
               CALL resume_mappings('"My own".t')"""
        )
        assert admin.rows('SELECT id, x FROM "My own".drinks, "My own".names') == [(1, "t/1")]


def pages_read(kb, query):
    kb.run(query)  # A first run also reads the catalog, to compile the functions.
    plan = kb.value("EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) " + query)[0]["Plan"]
    return plan["Shared Hit Blocks"] + plan["Shared Read Blocks"], plan["Actual Rows"], str(plan)


@pytest.mark.parametrize(
    ("columns", "key"),
    [("id uuid", "md5(n::text)::uuid"), ("id int", "n"), ("id varchar(9)", "'k' || n"), ("id int, b text", "n, 'x'")],
)
def test_a_key_view_uses_indexes_in_both_directions(wine, columns, key):
    names = ", ".join(column.split()[0] for column in columns.split(", "))
    wine.run(
        f"""
        SET ontomind.explain = off; CREATE TABLE t ({columns}, n int, filler text, PRIMARY KEY ({names}));
        INSERT INTO t SELECT {key}, n, repeat('x', 200) FROM generate_series(1, 8000) n;
        CALL identify('t'); CALL map_class('Drink', 't'); CALL map_class('Wine', 't', condition => 'n % 800 = 0');
        CALL create_key_view('wines', 'Wine', 't'); CALL create_key_view('drinks', 'Drink', 't'); ANALYZE t;
        """
    )
    pages, rows, plan = pages_read(wine, f"SELECT t.* FROM t JOIN wines USING ({names})")
    assert rows == 10 and pages < 150, plan
    one = wine.value("SELECT id::text FROM t WHERE n = 77")
    pages, rows, plan = pages_read(wine, f"SELECT * FROM drinks WHERE id = '{one}'")
    assert rows == 1 and pages < 20, plan
    wine.run("CALL create_key_view('wines', 'Wine', 't', barrier => true); ALTER VIEW drinks SET (security_barrier)")
    assert pages_read(wine, f"SELECT t.* FROM t JOIN wines USING ({names})")[0] < 150
    assert pages_read(wine, f"SELECT * FROM drinks WHERE id = '{one}'")[0] < 20


def test_a_missing_column_is_reported_with_its_table(access):
    with refused("42703", "shop.usr", "nope"):
        access.run("CALL map_class('Person', 'shop.usr', 'nope')")
    access.run("CALL map_class('Person', 'shop.usr', 'email'); CALL pause_mappings('shop.usr')")
    access.run("ALTER TABLE shop.usr RENAME email TO mail")
    with refused("42703", "shop.usr", "email", "unmap"):
        access.run("CALL resume_mappings('shop.usr')")
    access.run("CALL unmap('Person')")


def test_a_table_that_lost_its_key_while_paused_can_be_identified_again(access):
    access.run("CALL identify('shop.grp', key => 'code'); CALL map_class('AdminGroup', 'shop.grp')")
    access.run("CALL pause_mappings('shop.grp'); ALTER TABLE shop.grp DROP code")
    with refused("2BP01", "unmap"):
        access.run("CALL identify('shop.grp', remap => true)")
    access.run("CALL unmap('AdminGroup'); CALL identify('shop.grp'); CALL map_class('AdminGroup', 'shop.grp')")
    assert sorted(access.table("AdminGroup")) == ["grp/1", "grp/2", "grp/3"]


def test_the_successor_of_a_paused_table_is_not_identified_twice(access):
    access.run("CALL identify('shop.usr'); CALL map_class('Person', 'shop.usr'); CALL pause_mappings('shop.usr')")
    access.run("ALTER TABLE shop.usr RENAME TO old; CREATE TABLE shop.usr (id int PRIMARY KEY)")
    with refused("2BP01", "paused"):
        access.run("CALL identify('shop.usr', prefix => 'usr/')")
    access.run("CALL resume_mappings('shop.usr')")
    assert access.column("SELECT relation FROM identified_tables") == ["shop.usr"]


def test_a_column_that_takes_the_name_of_a_renamed_key_is_not_the_key(access):
    access.run("CALL identify('shop.usr'); CALL map_class('Person', 'shop.usr')")
    access.run("ALTER TABLE shop.usr RENAME id TO old_id; ALTER TABLE shop.usr ADD id int DEFAULT 77")
    with refused("42704", "shop.usr", "remap"):
        access.run("CALL map_class('Admin', 'shop.usr')")
    access.run("CALL identify('shop.usr', remap => true); CALL map_class('Admin', 'shop.usr')")
    assert sorted(access.table("Admin")) == sorted(access.table("Person")) == ["usr/1", "usr/2"]


@pytest.mark.parametrize("key_type", ["citext", 'citext COLLATE "C"'])
@pytest.mark.parametrize("key", ["login", "id"])
def test_the_spellings_of_a_citext_key_are_one_row(wine, key_type, key):
    wine.run(
        f"""CREATE EXTENSION citext;
            CREATE TABLE usr (id int PRIMARY KEY, login {key_type} NOT NULL UNIQUE);
            CREATE TABLE post (login citext REFERENCES usr (login));
            INSERT INTO usr VALUES (1, 'Émil'); INSERT INTO post VALUES ('éMIL');
            CALL identify('usr', '{key}'); CALL map_class('Drink', 'usr'); CALL map_class('Wine', 'post', 'login');
            CALL create_key_view('wines', 'Wine', 'usr')"""
    )
    assert (
        list(wine.table("Drink")) == list(wine.table("Wine")) == [wine.value(f"SELECT name_of('usr', {key}) FROM usr")]
    )
    assert wine.rows(f"SELECT {key} FROM wines") == wine.rows(f"SELECT {key} FROM usr")


def test_a_key_whose_collation_equates_spellings_is_refused(wine):
    if not wine.value("SELECT EXISTS (SELECT FROM pg_collation WHERE collname = 'und-x-icu')"):
        pytest.skip("this server was built without ICU")
    wine.run(
        """CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
           CREATE TABLE usr (id int PRIMARY KEY, login text COLLATE caseless NOT NULL UNIQUE);
           CREATE TABLE post (login text COLLATE caseless REFERENCES usr (login))"""
    )
    with refused("0A000", "public.usr", "login", "caseless", "citext"):
        wine.run("CALL identify('usr', 'login')")
    wine.run("CALL identify('usr'); CALL map_class('Drink', 'usr')")
    with refused("0A000", "public.usr", "login", "caseless"):
        wine.run("CALL map_class('Wine', 'post', 'login')")


@pytest.mark.parametrize("column", ["asserted", "inferred"])
def test_a_key_with_the_name_of_a_flag_gets_no_key_view(wine, column):
    wine.run(f"CREATE TABLE t ({column} int PRIMARY KEY); CALL identify('t')")
    with refused("22023", "public.t", column, "Rename"):
        wine.run("CALL create_key_view('wines', 'Wine', 't')")
    wine.run("CALL create_key_view('sugars', 'sugar', 't', 't')")


@pytest.mark.parametrize("key", ["abc", "99999999999"])
def test_a_value_that_is_no_key_is_reported_with_the_table(access, key):
    access.run("CALL identify('shop.usr')")
    with refused("22023", "shop.usr", key):
        access.run(f"SELECT name_of('shop.usr', '{key}')")


@pytest.mark.parametrize("side", ["usr", "grp"])
def test_a_foreign_key_that_came_after_its_mapping_is_reported(access, side):
    access.run(
        f"""CALL identify('shop.usr'); CALL identify('shop.grp');
            ALTER TABLE shop.member DROP CONSTRAINT member_{side}_id_fkey;
            CALL map_property('memberOf', 'shop.member', 'usr_id', 'grp_id');
            ALTER TABLE shop.member RENAME {side}_id TO later"""
    )
    assert access.value("SELECT state FROM mappings") == "live"
    access.run(f"ALTER TABLE shop.member ADD FOREIGN KEY (later) REFERENCES shop.{side}")
    assert access.value("SELECT state FROM mappings") == "foreign key added"
    [(mapping, problem)] = access.differences()
    assert "shop.member" in mapping and "map it again" in problem
    access.run("CALL unmap('memberOf')")
