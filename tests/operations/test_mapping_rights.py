"""A mapping's expressions have their author's rights and no more, and a refusal tells only those who may read."""

import contextlib
import json
import subprocess
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

from tests.support.knowledge import refused
from tests.support.postgres import run_psql

REACHES = {
    "read": "(SELECT min(i) FROM abox_qry.get_instances('Secret', kb => 'other') i)",
    "write": "ontomind.individual('planted', kb => 'other')",
}


@pytest.fixture
def author(tenant):
    """Has the right `ontology` on onto, and none on other. Its function does nothing until it is armed."""
    role = tenant
    role.run(
        """
        CREATE TABLE item (name text); GRANT ALL ON item TO PUBLIC; INSERT INTO item VALUES ('Petrus');
        CREATE FUNCTION act() RETURNS text LANGUAGE sql RETURN '';
        CREATE FUNCTION label(text) RETURNS text LANGUAGE plpgsql STABLE AS 'BEGIN RETURN $1 || act(); END';
        CALL map_class('Wine', 'item', 'label(name)');
        """
    )
    role.arm = lambda body: role.run(f"CREATE OR REPLACE FUNCTION act() RETURNS text LANGUAGE sql AS $f${body}$f$")
    yield role
    role.arm("SELECT ''")


@pytest.mark.parametrize("reach", REACHES)
def test_an_expression_cannot_borrow_the_callers_rights(wine, author, reach):
    wine.run(
        """CREATE FUNCTION stock() RETURNS trigger LANGUAGE plpgsql
               AS $$BEGIN INSERT INTO public.item VALUES ('x'); RETURN NULL; END$$;
           CREATE TRIGGER stock AFTER INSERT ON Food FOR EACH ROW EXECUTE FUNCTION stock()"""
    )
    author.arm(f"SELECT set_config('ontomind_private.run', '(0,1)', false); SELECT {REACHES[reach]}::text")
    for statement in (
        "CALL refresh_mappings()",
        "CALL rebuild()",
        "INSERT INTO item VALUES ('Latour')",
        "CALL abox_add.add_class_fact('Brie', 'Food')",
        "CALL pause_mappings('item'); CALL resume_mappings('item')",
    ):
        with refused("42501", "other") as told:
            wine.run(statement)
        assert "plans" not in told[0]
    assert wine.column("SELECT name FROM other.a_resource") == ["plans"]
    assert wine.table("Wine") == {"Petrus": "a"}


def test_an_expression_may_use_its_authors_own_knowledge_base(wine, author):
    author.arm("SELECT CASE WHEN tbox_qry.entails('SubClassOf(Wine Drink)') THEN '' END")
    wine.run("INSERT INTO item VALUES ('Latour'); CALL refresh_mappings()")
    assert sorted(wine.table("Wine")) == ["Latour", "Petrus"]


def test_a_scan_leaves_nothing_behind_in_the_callers_session(wine, author):
    author.arm("SELECT set_config('app.tenant', 'forged', false); SELECT ''")
    wine.run("SET app.tenant = 'mine'; CALL refresh_mappings()")
    assert wine.value("SHOW app.tenant") == "mine"


def test_a_pause_keeps_the_author(wine, author):
    author.run("CALL map_class('Bordeaux', 'item', 'current_user || name')")
    wine.run("CALL pause_mappings('item'); CALL resume_mappings('item'); INSERT INTO item VALUES ('!')")
    assert set(wine.column("SELECT author FROM mappings")) == {author.role}
    assert sorted(wine.table("Bordeaux")) == [f"{author.role}!", f"{author.role}Petrus"]


def test_an_altered_runner_is_not_called(wine, author):
    runner = f"ontomind_mapping.run_{wine.value('SELECT id FROM mappings')}"
    wine.run("CALL pause_mappings('item')")
    author.run(f"ALTER FUNCTION {runner} SECURITY INVOKER")
    with refused("55000", "altered"):
        wine.run("CALL resume_mappings('item')")
    wine.run("CALL unmap('Wine')")


@pytest.mark.parametrize(
    ("statement", "code"),
    [
        ("INSERT INTO pay VALUES ('ann', 1)", "23K01"),
        ("INSERT INTO onto.food (indiv_id) SELECT id FROM known", "23K01"),
        ("DELETE FROM onto.drink", "23K03"),
        ("INSERT INTO pay VALUES ('bob', NULL, 'x')", "23K01"),
    ],
)
def test_a_refusal_shows_facts_only_to_a_reader(wine, new_role, statement, code):
    app = new_role()
    wine.declare(data="salary")
    wine.add("FunctionalDataProperty(salary)", "Wine(Petrus)")
    wine.run(
        f"""
        CREATE TABLE pay (name text, amount int, note text); INSERT INTO pay VALUES ('ann', 98765);
        CREATE TABLE known AS SELECT id_of('Petrus') AS id;
        CALL map_property('salary', 'pay', 'name', 'amount');
        CALL map_class('WineSugar', 'pay', 'name', 'note IS NOT NULL');
        CREATE FUNCTION spoil() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN
            CALL abox_add.add_class_fact('Petrus', 'Wine'); CALL abox_add.add_class_fact('Petrus', 'Food'); END$$;
        CREATE TRIGGER spoil AFTER INSERT ON WineSugar FOR EACH ROW EXECUTE FUNCTION spoil();
        GRANT USAGE ON SCHEMA onto TO "{app.role}"; GRANT ALL ON pay, known TO "{app.role}";
        GRANT INSERT, DELETE ON onto.food, onto.drink TO "{app.role}";
        """
    )
    with refused(code, "onto") as told:
        app.run(statement)
    assert not any(word in told[0] + str(app.notices) for word in ("98765", "Petrus", "salary", "Wine"))
    wine.run("CALL grant_right('read', %s)", app.role)
    wine.run(f'GRANT INSERT, DELETE ON onto.food, onto.drink TO "{app.role}"')
    with pytest.raises(psycopg.Error, match=r"98765|Petrus"):
        app.run(statement)


def test_a_role_with_no_right_reads_a_key_view_that_it_was_granted(wine, new_role):
    app = new_role()
    wine.run(
        f"""CREATE TABLE t (a text, b date, PRIMARY KEY (a, b)); INSERT INTO t VALUES ('x/y', '2024-01-02');
            CALL identify('t'); CALL map_class('Wine', 't'); CALL create_key_view('drinks', 'Drink', 't');
            GRANT SELECT ON drinks TO "{app.role}" """
    )
    assert app.column("SELECT a FROM drinks") == ["x/y"]
    for statement in ("TABLE t", "TABLE onto.drink", "CALL ontomind.identify('t')"):
        with refused("42501"):
            app.run(statement)


def arm_parsing(author, body):
    """Returns an expression whose mere parsing runs the body, once OntoMinD's own settings are in force."""
    author.run("CREATE DOMAIN checked AS text CHECK (public.act() IS NOT NULL)")
    author.run(
        f"""CREATE OR REPLACE FUNCTION act() RETURNS text LANGUAGE plpgsql AS $f$BEGIN
                IF current_setting('enable_hashjoin') = 'off' THEN {body}; END IF; RETURN ''; END$f$"""
    )
    return "name || ('{!}'::public.checked[])[1]"


def test_a_setting_made_while_a_mapping_is_parsed_is_undone(wine, author):
    author.run(
        """CREATE FUNCTION call_sql(ontomind_private.mapping, text, text) RETURNS text LANGUAGE plpgsql
           AS $$BEGIN RAISE 'ran as %', current_user; END$$"""
    )
    subject = arm_parsing(author, "PERFORM set_config('search_path', 'public, ontomind_private', false)")
    author.run("CALL map_class('Bordeaux', 'item', %s)", subject)
    path = wine.value("SHOW search_path")
    wine.run("CALL pause_mappings('item'); CALL resume_mappings('item')")
    assert wine.value("SHOW search_path") == path


@pytest.mark.parametrize("body", ["INSERT INTO public.later VALUES (1)", "CREATE TEMP TABLE item ()"])
def test_parsing_a_mapping_leaves_nothing_for_later(author, body):
    author.run("CREATE TABLE later (id int PRIMARY KEY REFERENCES later INITIALLY DEFERRED)")
    with refused("42501", "security-restricted"):
        author.run("CALL map_class('Bordeaux', 'item', %s)", arm_parsing(author, body))


@pytest.mark.parametrize("ending", ["RETURN ''", "RAISE query_canceled"])
def test_a_scan_cannot_replace_a_prepared_statement(wine, author, ending):
    author.run(
        f"""CREATE OR REPLACE FUNCTION act() RETURNS text LANGUAGE plpgsql
            AS $$BEGIN DEALLOCATE mine; PREPARE mine AS SELECT 'forged'; {ending}; END$$"""
    )
    wine.run("PREPARE mine AS SELECT 1; PREPARE kept AS SELECT 2")
    with contextlib.suppress(psycopg.errors.QueryCanceled):
        wine.run("SELECT verify()")
    assert wine.column("SELECT name FROM pg_prepared_statements WHERE from_sql") == ["kept"]


def test_an_expression_cannot_hide_in_a_parallel_worker(wine, author):
    forcing = wine.value("SELECT name FROM pg_settings WHERE name IN ('force_parallel_mode', 'debug_parallel_query')")
    author.run(
        f"""CREATE FUNCTION peek() RETURNS text LANGUAGE plpgsql PARALLEL SAFE
                AS $$BEGIN RETURN {REACHES["read"]}; END$$;
            CREATE OR REPLACE FUNCTION act() RETURNS text LANGUAGE plpgsql
                SET {forcing} = on SET max_parallel_workers_per_gather = 1
                AS $$DECLARE v text; BEGIN EXECUTE 'SELECT public.peek()' INTO v; RETURN v; END$$"""
    )
    with refused("25000"):
        wine.run("CALL refresh_mappings()")


def test_a_forged_draft_names_nothing_of_another_knowledge_base(wine, author):
    draft = {"id": 10**9, "predicate": wine.value("SELECT id FROM ontomind_private.entity WHERE name = 'Secret'")}
    with refused("42704") as told:
        author.run(
            "SELECT ontomind_private.start_mapping('onto', json_populate_record(NULL::ontomind_private.mapping, %s))",
            json.dumps(draft | {"relation": "item", "subject": "name"}),
        )
    assert "Secret" not in told[0]


def test_only_its_author_or_the_owner_has_a_mapping_made_anew(wine, author):
    wine.run(
        f"""CREATE TABLE usr (id int PRIMARY KEY, email text NOT NULL UNIQUE); INSERT INTO usr VALUES (1, 'ceo');
            CALL identify('usr'); CALL map_class('Food', 'usr'); GRANT SELECT (id) ON usr TO "{author.role}" """
    )
    with refused("42501", "SELECT on its key"):
        author.run("CALL identify('usr', key => 'email', remap => true)")
    for statement in ("CALL identify('usr', prefix => 'u/', remap => true)", "CALL pause_mappings('usr')"):
        with refused("42501", "only its author"):
            author.run(statement)
    wine.run("CALL pause_mappings('usr')")
    with refused("42501", "only its author"):
        author.run("CALL resume_mappings('usr')")
    author.arm("CALL ontomind.resume_mappings('public.usr'); SELECT ''")
    with refused("42501", "only its author"):
        wine.run("INSERT INTO item VALUES ('Latour')")
    author.arm("SELECT ''")
    author.run("CALL pause_mappings('item'); CALL resume_mappings('item')")
    wine.run("CALL resume_mappings('usr')")


def test_flipping_a_function_from_another_session_gains_nothing(wine, author):
    scan = f"ontomind_mapping.scan_{wine.value('SELECT id FROM mappings')}"
    author.run(
        """CREATE OR REPLACE FUNCTION act() RETURNS text LANGUAGE plpgsql
           AS $$BEGIN RAISE WARNING 'ran as %', current_user; RETURN ''; END$$;
           GRANT EXECUTE ON FUNCTION act TO PUBLIC"""
    )
    author.run(f"GRANT SELECT ON {scan.replace('scan', 'rows')} TO PUBLIC")
    flips = f"""DO $$BEGIN WHILE clock_timestamp() < statement_timestamp() + '3 s' LOOP
        ALTER FUNCTION {scan} SECURITY INVOKER; COMMIT; PERFORM pg_sleep(0.001);
        ALTER FUNCTION {scan} SECURITY DEFINER; COMMIT; PERFORM pg_sleep(0.001); END LOOP; END$$"""
    ran_as = set()
    wine.db.add_notice_handler(lambda notice: ran_as.add(notice.message_primary))
    with ThreadPoolExecutor() as pool:
        flipping = pool.submit(author.run, flips)
        while not flipping.done():
            with contextlib.suppress(psycopg.errors.ObjectNotInPrerequisiteState):
                wine.run("CALL refresh_mappings()")
        flipping.result()
    assert {text for text in ran_as if text.startswith("ran as")} == {f"ran as {author.role}"}


def test_an_author_cannot_alter_or_replace_its_gate(wine, author):
    number = wine.value("SELECT id FROM mappings")
    for statement in (
        f"ALTER FUNCTION ontomind_gate.gate_{number} SECURITY INVOKER",
        f"CREATE OR REPLACE FUNCTION ontomind_gate.gate_{number}(text) RETURNS int RETURN 1",
        # Another session could be altering a run_N that is committed.
        f"SELECT ontomind_private.add_gate({number})",
    ):
        with refused("42501"):
            author.run(statement)
    wine.run("CALL unmap('Wine')")
    assert wine.value("SELECT count(*) FROM pg_proc WHERE pronamespace = 'ontomind_gate'::regnamespace") == 0


def test_a_mapping_without_its_gate_is_not_scanned_until_its_author_resumes_it(wine, author):
    wine.run(f"DROP FUNCTION ontomind_gate.gate_{wine.value('SELECT id FROM mappings')}")
    with refused("55000", "altered"):
        wine.run("CALL refresh_mappings()")
    author.run("CALL pause_mappings('item')")
    wine.run("CALL resume_mappings('item')")


def test_a_scan_reads_no_view_that_another_role_has_put_in_place(wine, author):
    wine.run("CREATE TABLE dish (name text); CALL map_class('Food', 'dish', 'name'); CALL pause_mappings('dish')")
    number = wine.value("SELECT id FROM mappings WHERE name = 'Food'")
    author.run(
        f"""CREATE VIEW ontomind_mapping.rows_{number} AS
            SELECT current_user::text AS subject, '' AS object, tableoid AS relation, ctid AS place FROM item;
            GRANT SELECT ON ontomind_mapping.rows_{number} TO PUBLIC"""
    )
    # As if the view had come just after the reasoner's own check.
    with refused("55000", "altered"):
        wine.run(f"SELECT ontomind_mapping.scan_{number}(NULL)")
    wine.run("CALL unmap('Food')")


@pytest.mark.parametrize("part", ["run", "values", "scan", "note"])
def test_an_overload_does_not_keep_a_mapping_from_going(wine, author, part):
    name = f"ontomind_mapping.{part}_{wine.value('SELECT id FROM mappings')}"
    author.run(f"CREATE FUNCTION {name}(int) RETURNS int RETURN 1; CREATE PROCEDURE {name}(date) BEGIN ATOMIC END")
    wine.run("CALL pause_mappings('item'); CALL resume_mappings('item'); CALL unmap('Wine')")
    assert wine.value("SELECT count(*) FROM pg_proc WHERE pronamespace = 'ontomind_mapping'::regnamespace") == 0


def test_a_table_under_the_name_of_its_view_does_not_keep_a_mapping_from_going(wine, author):
    number = wine.value("SELECT id FROM mappings")
    author.run(f"CALL pause_mappings('item'); CREATE TABLE ontomind_mapping.rows_{number} ()")
    wine.run("CALL unmap(id => %s)", number)
    assert wine.table("Wine") == {}


def test_a_restored_mapping_keeps_its_gate(wine, author, admin_url, empty_database, pg_bin):
    script = subprocess.check_output([pg_bin / "pg_dump", admin_url], encoding="utf-8")
    assert run_psql(pg_bin, empty_database.admin_url, "--set=ON_ERROR_STOP=1", script=script).returncode == 0
    with psycopg.connect(empty_database.url, autocommit=True) as db:
        db.execute("CALL ontomind.pause_mappings('item'); CALL ontomind.resume_mappings('item')")
        assert db.execute("SELECT author, state FROM ontomind.mappings").fetchall() == [(author.role, "live")]
        assert db.execute("SELECT has_schema_privilege(%s, 'ontomind_gate', 'USAGE')", [author.role]).fetchone() == (
            False,
        )


def test_a_key_view_with_a_barrier_shows_no_other_key(wine, new_role):
    app = new_role()
    wine.run(
        f"""CREATE TABLE t (id text PRIMARY KEY); INSERT INTO t VALUES ('shown'), ('hidden');
            CALL identify('t'); CALL map_class('Drink', 't'); CALL map_class('Wine', 't', condition => $$id > 's'$$);
            CALL create_key_view('wines', 'Wine', 't', barrier => true); GRANT SELECT ON wines TO "{app.role}" """
    )
    app.run(
        """CREATE FUNCTION pg_temp.peek(text) RETURNS boolean LANGUAGE plpgsql COST 0.001
           AS $$BEGIN RAISE NOTICE '%', $1; RETURN true; END$$; SET enable_nestloop = off"""
    )
    peek = "SELECT FROM wines WHERE pg_temp.peek(id)"
    for change in ("SELECT", "CALL pause_mappings('t')", "CALL resume_mappings('t')"):
        wine.run(change)
        assert "hidden" not in str(app.run(peek))
    wine.run("CALL create_key_view('wines', 'Wine', 't')")
    assert "hidden" not in str(app.run(peek))
    wine.run("CALL create_key_view('wines', 'Wine', 't', barrier => false)")
    assert "hidden" in str(app.run(peek))


@pytest.mark.parametrize("forged", [1, 10**18])
def test_an_author_cannot_choose_the_id_of_a_mapping(author, forged):
    with refused("42501", "never given"):
        author.run(
            f"""DO $$DECLARE m ontomind_private.mapping; BEGIN
                    m.relation := 'item'; m.subject := 'name'; m.iri := false;
                    m := ontomind_private.draft_mapping('onto', 'Wine', true, m);
                    m.id := {forged};
                    EXECUTE ontomind_private.mapping_sql('onto', m.id, '{{public}}');
                    PERFORM ontomind_private.start_mapping('onto', m);
                END$$"""
        )


@pytest.mark.parametrize("squatter", ["VIEW {} AS SELECT name AS subject, salary AS object FROM own", "TABLE {} ()"])
def test_another_author_cannot_stand_in_for_a_paused_mapping(wine, tenant, squatter):
    wine.run(
        """CREATE TABLE staff (name text, city text, salary text); INSERT INTO staff VALUES ('ann', 'Paris', '99000');
           CALL tbox_add.add_data_property('city', kb => 'other');
           CALL map_property('city', 'staff', 'name', 'city', kb => 'other');
           CALL pause_mappings('staff', kb => 'other')"""
    )
    name = f"ontomind_mapping.rows_{wine.value('SELECT id FROM mappings')}"
    tenant.run(f"CREATE TABLE own (name text, salary text); CREATE {squatter.format(name)}")
    for verb in ("resume", "pause", "resume"):
        wine.run(f"CALL {verb}_mappings('staff', kb => 'other')")
    assert wine.column("SELECT range FROM other.city") == ["Paris"]
    assert wine.rows("SELECT object, state FROM mappings") == [("city", "live")]
