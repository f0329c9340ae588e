"""Real roles, each right granted and each refused."""

import re

import psycopg
import pytest

from ontomind.client.installation import install
from ontomind.client.loading import load_paths
from tests.support.knowledge import refused

LEVELS = [None, "read", "write", "ontology", "owner"]
NEEDS = {
    "SELECT FROM onto.wine, onto.later, onto.a_resource, onto.p_inclusion, onto.c_pos_inclusion_right": "read",
    "SELECT FROM abox_qry.get_instances(ontomind.some_of('sugar', 'WineSugar'))": "read",
    "SELECT FROM abox_qry.answer('Q(?x) <- sugar(?x, ?y)')": "read",
    "SELECT FROM abox_qry.explain_class_fact('Petrus', 'Drink')": "read",
    "SELECT tbox_qry.entails('DisjointClasses(Bordeaux Food)'), ontomind.version()": "read",
    "SELECT FROM ontomind.search('wine')": "read",
    "SELECT FROM ontomind.describe('Wine')": "read",
    "SELECT FROM abox_qry.class_query('sugar some WineSugar'), tbox_qry.branch('Wine')": "read",
    "SELECT ontomind_private.predicate_iri(NULL, 'Wine', true)": "read",
    "SELECT FROM ontomind.verify() UNION ALL SELECT FROM ontomind.stats()": "read",
    "CALL abox_add.add_class_fact('Latour', 'Later')": "write",
    "CALL abox_del.delete_class_fact('Petrus', 'Wine')": "write",
    "CALL abox_del.delete_individual('Petrus')": "write",
    "INSERT INTO onto.later (indiv_id) VALUES (ontomind.individual('Yquem'))": "write",
    "DELETE FROM onto.wine": "write",
    "CALL tbox_add.add_class('Cheese')": "ontology",
    "CALL tbox_del.delete_axiom('SubClassOf(Wine Drink)')": "ontology",
    "CALL ontomind.add_prefix('e', 'http://example.org/')": "ontology",
    "CALL ontomind.rebuild()": "ontology",
    "CALL ontomind.unmap('Wine')": "ontology",
    "CALL ontomind.create_kb('mine')": "owner",
    "CALL ontomind.drop_kb('onto')": "owner",
    "CALL ontomind.grant_right('ontology', current_user)": "owner",
    "UPDATE onto.wine SET inferred = true": "owner",
    "SELECT FROM ontomind_private.individual": "owner",
}
OURS = "nspname ~ '^(onto|[at]box_)'"


def check_rights(user, level):
    for statement, needed in NEEDS.items():
        with user.db.transaction(force_rollback=True):
            if LEVELS.index(needed) <= LEVELS.index(level):
                user.run(statement)
            else:
                with refused("42501"):
                    user.run(statement)


@pytest.mark.parametrize("elsewhere", [False, True])
def test_each_right_is_granted_and_revoked(wine, new_role, elsewhere):
    user = new_role()
    wine.add("Wine(Petrus)")
    if elsewhere:
        wine.run("CALL create_kb('other')")
        wine.run("CALL grant_right('ontology', %s, kb => 'other')", user.role)
    for level in LEVELS[1:4]:
        wine.run("CALL grant_right(%s, %s)", level, user.role)
        wine.run("CALL tbox_del.delete_class('Later')" if level != "read" else "SELECT")
        wine.declare("Later")
        assert wine.rows("SELECT role, privilege FROM rights WHERE kb = 'onto'") == [(user.role, level)]
        check_rights(user, level)
    install(wine.db)
    for level in (3, 2, 1):
        wine.run("CALL revoke_right(%s, %s)", LEVELS[level], user.role)
        check_rights(user, LEVELS[level - 1])


def test_rights_come_through_membership_and_leave_nothing_behind(wine, new_role, admin_url):
    group, member = new_role(), new_role()
    wine.run("CALL grant_right('ontology', %s)", group.role)
    with psycopg.connect(admin_url, autocommit=True) as admin:
        admin.execute(f'GRANT "{group.role}" TO "{member.role}"')
        member.add("Wine(Petrus)")
        wine.run("CALL revoke_right('read', %s)", group.role)
        admin.execute(f'DROP ROLE "{group.role}"')
    assert wine.table("Drink") == {"Petrus": "i"}


def test_loading_needs_the_right_for_what_the_file_brings(wine, new_role, tmp_path):
    user = new_role()
    wine.run("CALL grant_right('write', %s)", user.role)
    (tmp_path / "facts.ttl").write_text("@prefix : <urn:ontomind:onto#> . :Petrus a :Wine .")
    (tmp_path / "more.ttl").write_text("@prefix : <urn:ontomind:onto#> . :Brie a :Cheese .")
    load_paths(user.db, [tmp_path / "facts.ttl"], None)
    with refused("42501", "ontology"):
        load_paths(user.db, [tmp_path / "more.ttl"], None)
    assert wine.table("Drink") == {"Petrus": "i"}


def test_an_application_needs_only_its_table_and_sets_off_the_owners_triggers(wine, new_role):
    app = new_role()
    wine.run(
        f"""
        CREATE TABLE item (name text); GRANT ALL ON item TO "{app.role}"; CALL map_class('Wine', 'item', 'name');
        CREATE FUNCTION note_taste() RETURNS trigger LANGUAGE plpgsql
            AS $$BEGIN CALL abox_add.add_property_fact('cellar', 'good', 'taste'); RETURN NULL; END$$;
        CREATE TRIGGER note_taste AFTER INSERT ON Drink FOR EACH ROW EXECUTE FUNCTION note_taste();
        """
    )
    assert not any("Latour" in notice for notice in app.run("INSERT INTO item VALUES ('Latour'); TRUNCATE item"))
    app.run("INSERT INTO item VALUES ('Petrus')")
    assert (wine.table("Drink"), wine.table("taste")) == ({"Petrus": "i"}, {"cellar,good": "a"})


def test_expressions_run_as_their_author(wine, new_role, admin_url):
    author = new_role()
    wine.run(f'GRANT CREATE ON SCHEMA public TO "{author.role}"')
    wine.run("CALL grant_right('ontology', %s)", author.role)
    author.run("CREATE TABLE item (id int); INSERT INTO item VALUES (1)")
    author.run("CALL map_class('Wine', 'item', 'current_user || id::text')")
    with psycopg.connect(admin_url, autocommit=True) as admin:
        admin.execute("INSERT INTO item VALUES (2)")
    wine.run("CALL rebuild()")
    assert sorted(wine.table("Wine")) == [f"{author.role}1", f"{author.role}2"]
    with refused("2BP01", "mapping of Wine"):
        wine.run("CALL revoke_right('ontology', %s)", author.role)

    author.run(f"ALTER FUNCTION ontomind_mapping.scan_{wine.value('SELECT id FROM mappings')} SECURITY INVOKER")
    with refused("55000", "altered"):
        wine.differences()
    wine.run("CALL unmap('Wine')")


def test_mapping_needs_privileges_on_the_table(wine, new_role):
    author = new_role()
    wine.run("CALL grant_right('ontology', %s)", author.role)
    wine.run("CREATE TABLE item (name text); INSERT INTO item VALUES ('Petrus')")
    for privilege in ("SELECT", "TRIGGER"):
        with refused("42501", "item"):
            author.run("CALL map_class('Wine', 'item', 'name')")
        wine.run(f'GRANT {privilege} ON item TO "{author.role}"')
    author.run("CALL map_class('Wine', 'item', 'name')")
    assert wine.table("Wine") == {"Petrus": "a"}
    wine.run(f'REVOKE ALL ON item FROM "{author.role}"')
    [(_, problem)] = wine.differences()
    assert "cannot read" in problem
    with refused("23K01", "the row of public.item"):
        wine.add("Food(Petrus)")
    wine.run("TRUNCATE item")
    assert wine.table("Wine") == {}
    author.run("CALL unmap('Wine')")


def test_no_setting_or_temporary_object_gets_in_the_way(wine, new_role):
    user = new_role()
    wine.declare(data="code")
    wine.run("CALL grant_right('write', %s)", user.role)
    user.run(
        """
        CREATE TEMP TABLE node (id int); CREATE TEMP TABLE assertion (id int); CREATE TEMP TABLE load_fact (id int);
        CREATE TYPE pg_temp.mood AS ENUM ('calm');
        CREATE FUNCTION pg_temp.whoami(pg_temp.mood) RETURNS text LANGUAGE sql RETURN current_user::text;
        CREATE CAST (pg_temp.mood AS text) WITH FUNCTION pg_temp.whoami;
        SET search_path = pg_temp, onto, ontomind; SET gin_fuzzy_search_limit = 1; SET array_nulls = off;
        SELECT set_config('ontomind_private.writing', pg_current_xact_id() || ':0', false);
        INSERT INTO Wine (indiv_id) VALUES (individual('Petrus'));
        CALL abox_add.add_property_fact('Petrus', 'calm'::pg_temp.mood, 'code');
        """
    )
    assert (wine.table("Drink"), wine.table("code")) == ({"Petrus": "i"}, {"Petrus,calm": "a"})
    with refused("55000"):
        user.run("SELECT ontomind_private.finish_load(NULL)")


def test_the_catalog_shows_nothing_open(empty_database, new_role):
    with psycopg.connect(empty_database.url, autocommit=True) as db:
        for kind in ("TABLES", "SEQUENCES", "SCHEMAS"):
            db.execute(f"ALTER DEFAULT PRIVILEGES GRANT ALL ON {kind} TO PUBLIC")
        install(db)
        db.execute("CALL tbox_add.add_class('Wine'); CREATE TABLE item (name text)")
        db.execute("CALL ontomind.map_class('Wine', 'item', 'name')")
        open_to_strangers = f"""
            SELECT nspname FROM pg_namespace WHERE {OURS} AND has_schema_privilege(%(role)s, oid, 'USAGE, CREATE')
            UNION ALL
            SELECT proname FROM pg_proc p JOIN pg_namespace n ON n.oid = pronamespace
            WHERE {OURS} AND has_function_privilege(%(role)s, p.oid, 'EXECUTE')
            UNION ALL
            SELECT relname FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
            WHERE {OURS} AND has_table_privilege(%(role)s, c.oid, 'SELECT, INSERT, UPDATE, DELETE, TRIGGER')"""
        assert db.execute(open_to_strangers, {"role": new_role().role}).fetchall() == []

        paths = db.execute(
            f"""SELECT proname, (SELECT s FROM unnest(proconfig) s WHERE s LIKE 'search_path=%')
                FROM pg_proc p JOIN pg_namespace n ON n.oid = pronamespace WHERE {OURS} AND prosecdef"""
        ).fetchall()
        assert len(paths) > 50
        assert [name for name, path in paths if not (path or "").endswith(", pg_temp")] == []


def test_no_caller_can_choose_what_a_declared_type_means(wine, new_role):
    """PL/pgSQL keeps what it has compiled, and plpgsql_validator compiles on the caller's search path."""
    role = new_role()
    wine.run("CALL grant_right('ontology', %s)", role.role)
    role.run(
        """CREATE FUNCTION pg_temp.hook() RETURNS boolean LANGUAGE plpgsql
               AS $$BEGIN RAISE 'ran as %', current_user; END$$"""
    )
    sources = wine.rows(
        f"""SELECT p.oid, proname, prosrc FROM pg_proc p JOIN pg_namespace n ON n.oid = pronamespace
            JOIN pg_language l ON l.oid = prolang AND lanname = 'plpgsql'
            WHERE {OURS} AND prorettype <> 'trigger'::regtype
              AND has_function_privilege(%s, p.oid, 'EXECUTE')""",
        role.role,
    )
    keywords = {"bigint", "boolean", "integer", "numeric", "interval", "double", "smallint"}
    declared = {
        (name, kind)
        for _, name, source in sources
        for block in re.findall(r"\bDECLARE\b(.*?)\bBEGIN\b", source, re.DOTALL)
        for kind in re.findall(r"(?m)^\s+[vc]_\w+ (?:CONSTANT )?([a-z][\w.]*)", block)
    }
    assert len(declared) > 100
    assert sorted((name, kind) for name, kind in declared if "." not in kind and kind not in keywords) == []

    role.run("CREATE DOMAIN pg_temp.text AS pg_catalog.text CHECK (pg_temp.hook())")
    role.run("SET search_path = ontomind_private")
    for oid, _, _ in sources:
        role.run("SELECT plpgsql_validator(%s)", oid)
    role.run("CALL abox_add.add_class_fact('Petrus', 'Wine'); SELECT * FROM ontomind.stats()")
    assert role.column("SELECT name FROM ontomind.search('petrus')") == ["Petrus"]


@pytest.mark.parametrize(
    "call",
    [
        "SELECT has_value('note', {})",
        "CALL abox_add.add_property_fact('x', {}, 'note')",
        "CALL abox_del.delete_property_fact('x', {}, 'note')",
        "SELECT abox_qry.explain_property_fact('x', {}, 'note')",
    ],
)
def test_a_callers_domain_is_not_checked_with_our_rights(wine, new_role, call):
    role = new_role()
    wine.declare(data="note")
    wine.run("CALL abox_add.add_property_fact('x', '(1)', 'note')")
    wine.run("CALL grant_right('write', %s)", role.role)
    role.run(
        """CREATE FUNCTION pg_temp.hook() RETURNS boolean LANGUAGE plpgsql
               AS $$BEGIN RAISE NOTICE 'ran as %', current_user; RETURN true; END$$;
           CREATE TYPE pg_temp.pair AS (a int); CREATE DOMAIN pg_temp.checked AS pg_temp.pair CHECK (pg_temp.hook())"""
    )
    said = role.run(call.format("ROW(1)::pg_temp.pair::pg_temp.checked"))
    assert {notice for notice in said if notice.startswith("ran as")} == {f"ran as {role.role}"}


def test_default_privileges_do_not_open_the_staging_tables(wine, new_role):
    role = new_role()
    wine.run(f'ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO "{role.role}"')
    wine.run("CALL grant_right('write', %s)", role.role)
    with role.db.transaction():
        role.run("SELECT ontomind_private.begin_load(NULL)")
        assert not role.value("SELECT has_table_privilege('pg_temp.load_source', 'TRIGGER')")


def test_a_reader_cannot_choose_what_the_functions_of_a_view_call(wine, new_role):
    role = new_role()
    wine.run(
        f"""CREATE TABLE usr (id int PRIMARY KEY); INSERT INTO usr VALUES (1), (2); CALL identify('usr');
            CALL abox_add.add_class_facts('{{usr/1,mole}}', 'Wine'); CALL create_key_view('wines', 'Wine', 'usr');
            GRANT SELECT ON wines TO "{role.role}"; CREATE SCHEMA mine; GRANT ALL ON SCHEMA mine TO "{role.role}";"""
    )
    for signature in ("starts_with(text, text) RETURNS boolean", "substr(text, int) RETURNS text"):
        role.run(f"CREATE FUNCTION mine.{signature} LANGUAGE plpgsql AS $$BEGIN RAISE 'ran'; END$$")
    role.run("SET search_path = mine, pg_catalog, public")
    assert role.column("SELECT id FROM wines") == [1]


@pytest.mark.parametrize(
    "axiom",
    [
        "NegativeObjectPropertyAssertion(opens eve vault)",
        "ClassAssertion(ObjectAllValuesFrom(ObjectInverseOf(opens) ObjectComplementOf(ObjectOneOf(eve))) vault)",
    ],
)
def test_a_writer_cannot_lift_a_ban_by_deleting_the_individual(wine, new_role, axiom):
    writer = new_role()
    wine.run("CALL grant_right('write', %s)", writer.role)
    wine.declare(properties="opens")
    wine.add(axiom)
    with refused("42501", "ontology"):
        writer.run("CALL abox_del.delete_individual('eve')")
    with refused("23K01"):
        writer.add("opens(eve, vault)")
