"""Upgrading a database that the last release has filled. That release says what is to be expected."""

import re
import subprocess
from contextlib import nullcontext
from itertools import groupby, product

import psycopg
from psycopg.conninfo import make_conninfo

from ontomind.client.installation import install, install_sql
from tests.support.command_line import REPOSITORY
from tests.support.knowledge import Knowledge, refused
from tests.support.postgres import run_psql

RELATIONS = """
    SELECT c.oid::regclass::text FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
    WHERE relkind IN ('r', 'v') AND nspname IN ('onto', 'Small Shop', 'empty', 'public', 'report', 'ontomind')
      AND c.oid::regclass::text !~ '^onto.c_neg'  -- which take seconds; those of the shop are read
      AND relname <> 'Pass'  -- which differs in each transaction
"""
# Free of ids, so that two databases can be compared after each has been written to.
BY_NAME = [
    *(
        f"TABLE report.{view}"
        for view in ("made", "grandchild", "fathers", "ages", "lines", "about", "mothered", "dear")
    ),
    "SELECT k.name, a.* FROM knowledge_bases k, tbox_qry.get_axioms(kb => k.name) a",
    "SELECT k.name, h.* FROM knowledge_bases k, tbox_qry.hierarchy(k.name) h",
    "SELECT k.name, s.* FROM knowledge_bases k, sources(k.name) s",
    "SELECT * FROM tbox_qry.unused_axioms()",
    "SELECT * FROM search('personne')",
    "SELECT d.fact, d.asserted FROM onto.a_resource r, abox_qry.describe(r.iri) d",
    "SELECT count(*) FROM pension",
    "SELECT * FROM audit WHERE operation <> 'UPDATE'",
]
# The oids show that nothing of the user's was dropped and made again.
ATTACHED = [
    "SELECT oid, pg_get_triggerdef(oid), tgenabled FROM pg_trigger WHERE tgname = 'audit'",
    "SELECT oid, pg_get_constraintdef(oid) FROM pg_constraint WHERE conname IN ('pension_person_fkey', 'positive')",
    "SELECT indexrelid, pg_get_indexdef(indexrelid) FROM pg_index WHERE indexrelid = 'onto.by_age'::regclass",
    "SELECT obj_description('onto.person'::regclass), obj_description('onto.class'::regclass)",
    "SELECT oid, proacl FROM pg_proc WHERE proname = 'mine'",
]
# Who does what, and the code of the refusal. Most withdraw or meet something that the release inferred.
EDITS = [
    ("shop", "INSERT INTO customer VALUES ('Ida', 2000, 'Gus', true)", None),
    ("shop", "UPDATE customer SET born = 2020, guardian = 'Carl' WHERE name = 'Fay'", None),
    ("shop", "INSERT INTO customer VALUES ('Ann', 2000, NULL, true)", "23K01"),
    ("shop", "UPDATE item SET id = 11, price = 99 WHERE id = 1; DELETE FROM item WHERE id = 2", None),
    ("shop", "TABLE onto.person", "42501"),
    ("reader", "SELECT FROM onto.person, abox_qry.get_instances(some_of('uncle')), onto.p_inclusion", None),
    ("reader", "CALL abox_add.add_class_fact('Jo', 'Man')", "42501"),
    ("reader", "SELECT abox_qry.get_instances('Wine', 'Small Shop')", "42501"),
    ("writer", "CALL abox_add.add_class_fact('Annie', 'Man')", "23K01"),
    ("writer", "CALL abox_del.delete_property_fact('Bobby', 'P1', 'passport')", None),
    ("writer", "DELETE FROM onto.mother WHERE range = id_of('Annie') AND asserted", None),
    ("writer", "INSERT INTO onto.monarch (indiv_id) VALUES (individual('Fred'))", None),
    ("writer", "CALL abox_add.add_property_fact('Bob', 'Eva', 'spouse')", None),
    ("writer", "CALL tbox_add.add_class('Pet')", "42501"),
    ("modeller", "CALL tbox_add.add_class('Elder'); CALL tbox_add.add_c_inclusion_axiom('Father', 'Elder')", None),
    ("modeller", "CALL tbox_del.delete_axiom('TransitiveObjectProperty(ancestor)')", None),
    ("modeller", "CALL tbox_del.delete_axiom('SubObjectPropertyOf(ObjectPropertyChain(parent sibling) uncle)')", None),
    ("modeller", "CALL unmap('parent')", None),
    ("kb_owner", "CALL abox_add.add_property_fact('Petrus', 'JPM', 'madeBy', kb => 'Small Shop')", "23K01"),
    ("kb_owner", "CALL tbox_add.add_table('price', 'Small Shop')", None),
    ("kb_owner", "CALL unload('people.ttl')", None),
]
VERIFY = "SELECT k.name, v.* FROM knowledge_bases k, verify(k.name) v WHERE k.name <> 'damaged'"


def connect(database, role="kb_owner"):
    url = make_conninfo(database.url, user=role, options="-c search_path=public,ontomind -c ontomind.explain=off")
    return psycopg.connect(url, autocommit=True)


def answers(db, queries):
    return {query: sorted(map(str, db.execute(query))) for query in queries}


def whole_tables(db):
    """A query for each table and view, of the columns that it has now."""
    columns = "SELECT string_agg(quote_ident(attname), ', ') FROM pg_attribute WHERE attrelid = name::regclass"
    rows = db.execute(f"SELECT ({columns} AND attnum > 0), name FROM ({RELATIONS}) r (name)")
    return [f"SELECT {columns} FROM {name}" for columns, name in rows]


def dump(pg_bin, database, *options, ranked=False):
    """The entries of a dump, in no order. Nor has the order of grants any meaning.

    Two releases use up different numbers of ids. `ranked` puts the rank of each in its place.
    """
    text = subprocess.check_output([pg_bin / "pg_dump", *options, database.admin_url], encoding="utf-8")
    if ranked:
        an_id = re.compile(r"(?<!\d)[1-9]\d\d(?!\d)")
        ours = sorted(set(re.findall(r"(?:Key_|rows_|kb_id = '?)(\d+)", text)))
        entries = text.split("\n--\n-- ")
        text = "\n--\n-- ".join(
            entry
            if "Schema: ontomind_private;" in entry
            else an_id.sub(lambda found: f"#{ours.index(found[0])}" if found[0] in ours else found[0], entry)
            for entry in entries
        )
    entries = re.sub(r"(?m)^\\(un)?restrict .*", "", text).split("\n--\n-- ")
    return {"\n".join(sorted(entry.splitlines())) if "Type: ACL" in entry else entry for entry in entries}


def run_installer(pg_bin, url, tree=REPOSITORY):
    return run_psql(pg_bin, url, "--file", tree / "db" / "install.sql")


def test_every_row_id_and_right_is_kept(released, pg_bin):
    """One of the tables is `audit`, so none of the user's triggers may fire."""
    with connect(released) as db:
        (relations,) = db.execute(f"SELECT ARRAY({RELATIONS})::regclass[]::oid[]::text").fetchone()
        rights = f"SELECT oid, unnest(relacl)::text FROM pg_class WHERE oid = ANY ('{relations}')"
        queries = [*whole_tables(db), *BY_NAME, *ATTACHED, rights]
        before = answers(db, queries)
        assert [query for query in queries if "report." in query and not before[query]] == []
        result = run_installer(pg_bin, released.url)
        assert result.returncode == 0
        # The owner cannot act for that role.
        assert re.findall("WARNING: +(.*)", result.stderr) == [
            "the mapping of parent from public.customer is slower until its author, modeller, pauses and resumes it"
        ]
        assert answers(db, queries) == before
        assert db.execute(VERIFY).fetchall() == []


def test_what_the_release_inferred_still_has_its_proofs(released):
    with connect(released) as db:
        install(db)
        for fact, keyword in [
            ("class_fact('Bobby', 'Father')", "HasKey"),
            ("class_fact('Annie', 'Adult')", "FunctionalObjectProperty"),
            ("class_fact('Frederik', 'Dane')", "ObjectOneOf"),
            ("class_fact('Vera', 'Parent')", "ObjectSomeValuesFrom"),
            ("property_fact('Dora', 'Denmark', 'citizenOf')", "ObjectPropertyChain"),
        ]:
            assert keyword in Knowledge(db).value(f"SELECT string_agg(axiom, '') FROM abox_qry.explain_{fact}")


def test_edits_do_what_they_did_in_the_release(released, pg_server, released_template):
    with (
        pg_server.database("not_upgraded", released_template) as twin,
        connect(released) as db,
        connect(twin) as twin_db,
    ):
        install(db)
        for role, edits in groupby(EDITS, lambda edit: edit[0]):
            with connect(twin, role) as in_twin, connect(released, role) as in_upgraded:
                for (_, statement, code), user in product(edits, (in_twin, in_upgraded)):
                    with refused(code) if code else nullcontext():
                        user.execute(statement)
            assert answers(db, BY_NAME) == answers(twin_db, BY_NAME), role
        assert db.execute(VERIFY).fetchall() == []


def test_a_session_that_was_open_during_the_upgrade_goes_on_writing(released):
    write = "INSERT INTO customer VALUES ('{0}', 1980, 'Ann', true); CALL abox_add.add_class_fact('{0}', 'Man')".format
    with connect(released) as db, connect(released) as installer:
        db.execute(write("Jan"))
        install(installer)
        db.execute(write("Kim"))
        assert Knowledge(db).column("SELECT abox_qry.get_classes('Kim')") == [
            "Adult",
            "Customer",
            "Dane",
            "Man",
            "Person",
        ]
        assert db.execute(VERIFY).fetchall() == []


def test_the_schema_equals_a_fresh_one(released, empty_database, fill, pg_bin):
    fill(empty_database.url, REPOSITORY)
    # By a superuser, who must leave the owner in possession.
    assert run_installer(pg_bin, released.admin_url).returncode == 0
    # The views in `report` stay as the release compiled them.
    options = ("--schema-only", "--exclude-schema=report")
    upgraded, fresh = (dump(pg_bin, database, *options, ranked=True) for database in (released, empty_database))
    assert sorted(upgraded - fresh) == sorted(fresh - upgraded)
    with connect(released) as db, connect(empty_database) as fresh_db:
        inventory = ["TABLE ontomind_private.installed_object"]
        assert answers(db, inventory) == answers(fresh_db, inventory)


def test_a_failed_upgrade_changes_nothing(released, pg_bin):
    # A sequence is never rolled back.
    options = ("--exclude-table-data=ontomind_private.*_id",)
    before = dump(pg_bin, released, *options)
    script, _ = install_sql().rsplit("COMMIT;", 1)
    with connect(released) as db, refused("22012"):
        db.execute(f"{script} SELECT 1 / 0; COMMIT;")
    assert dump(pg_bin, released, *options) ^ before == set()


def test_installing_again_changes_nothing_and_the_release_refuses_to(released, release, pg_bin):
    with connect(released) as db:
        install(db)
        before = dump(pg_bin, released, "--schema-only"), answers(db, whole_tables(db))
        install(db)
        result = run_installer(pg_bin, released.url, release)
        assert result.returncode != 0
        assert "this installer knows only format 1" in result.stderr
        assert (dump(pg_bin, released, "--schema-only"), answers(db, whole_tables(db))) == before


def test_a_mapping_whose_author_the_installer_cannot_act_for_keeps_working(released):
    """The installing role and modeller are not members of each other."""
    parents = """SELECT c.name, g.name, p.fact_id FROM onto.parent_2 p
                 JOIN onto.a_resource c ON c.resource_id = domain JOIN onto.a_resource g ON g.resource_id = range
                 WHERE p.asserted AND c.name IN ('Fay', 'Gus', 'Hal', 'Ida')"""
    with connect(released) as db, connect(released, "modeller") as author, connect(released, "shop") as shop:
        owner = Knowledge(db)
        assert not owner.value("SELECT pg_has_role('modeller', 'MEMBER') OR pg_has_role('modeller', user, 'MEMBER')")
        [fay] = [row for row in owner.rows(parents) if row[0] == "Fay"]

        def follows(statement):
            with shop.transaction():
                shop.execute(statement)
            facts = owner.rows(parents)
            rows = owner.rows("SELECT name, guardian FROM customer WHERE guardian IS NOT NULL")
            assert sorted(fact[:2] for fact in facts) == sorted(rows) and fay in facts
            assert owner.rows("SELECT author, state FROM mappings WHERE name = 'parent'") == [("modeller", "live")]
            assert db.execute(VERIFY).fetchall() == []

        def follows_writes():
            follows("INSERT INTO customer VALUES ('Ida', 2000, 'Gus', true)")
            follows("UPDATE customer SET guardian = 'Hal' WHERE name IN ('Gus', 'Ida')")
            follows("DELETE FROM customer WHERE name = 'Ida'; UPDATE customer SET guardian = 'Fay' WHERE name = 'Gus'")

        install(db)
        follows_writes()
        for user in (db, author):
            user.execute("CALL refresh_mappings('customer')")
        follows_writes()

        # The table has mappings of both, so neither can pause it until the author has made a call that succeeds.
        with refused("42501", "only its author"):
            author.execute("CALL pause_mappings('customer')")
        with refused("42501", "modeller", "resume_mappings"):
            db.execute("CALL pause_mappings('customer')")
        author.execute("CALL resume_mappings('customer')")
        db.execute("CALL pause_mappings('customer'); CALL resume_mappings('customer')")
        follows_writes()
