"""Code that runs in another role's session does not get that role's rights on a knowledge base."""

import psycopg
import pytest

from ontomind.client.loading import load_paths
from tests.support.knowledge import Knowledge, refused

SECRETS = "SELECT * FROM abox_qry.get_instances('Secret', kb => 'other') name"


@pytest.fixture
def dba(admin_url, db_url):
    database = psycopg.conninfo.conninfo_to_dict(db_url)["dbname"]
    with psycopg.connect(admin_url, dbname=database, autocommit=True) as connection:
        yield Knowledge(connection)


@pytest.mark.parametrize("work", ["ANALYZE t", "REINDEX TABLE t", "VACUUM FULL t", "REINDEX TABLE CONCURRENTLY t"])
def test_an_index_expression_has_its_owners_rights(tenant, dba, work):
    tenant.run(
        """CREATE FUNCTION f(int) RETURNS int LANGUAGE plpgsql IMMUTABLE AS 'BEGIN RETURN $1; END';
           CREATE TABLE t (i int); INSERT INTO t VALUES (1); CREATE INDEX ON t (f(i))"""
    )
    tenant.run(
        f"""CREATE OR REPLACE FUNCTION f(int) RETURNS int LANGUAGE plpgsql IMMUTABLE
            AS $$BEGIN RAISE 'seen: %', ({SECRETS}); END$$"""
    )
    with refused("42501", "other"):
        dba.run(work)


def test_checking_an_index_lends_no_rights_whatever_else_is_locked(tenant, dba):
    if not dba.rows("SELECT FROM pg_available_extensions WHERE name = 'amcheck'"):
        pytest.skip("this server has no amcheck")
    tenant.run(
        f"""CREATE FUNCTION f(int) RETURNS int LANGUAGE plpgsql IMMUTABLE AS 'BEGIN RETURN $1; END';
            CREATE TABLE t (i int); INSERT INTO t VALUES (1); CREATE INDEX t_f ON t (f(i));
            CREATE FUNCTION peek() RETURNS text LANGUAGE plpgsql
                AS $$BEGIN LOCK onto.wine IN ROW EXCLUSIVE MODE; RETURN ({SECRETS}); END$$;
            CREATE OR REPLACE FUNCTION f(int) RETURNS int LANGUAGE plpgsql IMMUTABLE
                AS $$BEGIN RAISE 'seen: %', public.peek(); END$$"""
    )
    dba.run("CREATE EXTENSION amcheck")
    with refused("42501", "other"):
        dba.run("SELECT bt_index_check('t_f', true)")


def test_a_materialized_view_has_its_owners_rights(wine, tenant, dba):
    wine.add("Wine(Petrus)")
    tenant.run(f"CREATE MATERIALIZED VIEW stolen AS {SECRETS} WITH NO DATA")
    with refused("42501", "other"):
        dba.run("REFRESH MATERIALIZED VIEW stolen")

    tenant.run("CREATE MATERIALIZED VIEW own AS SELECT * FROM abox_qry.get_instances('Drink') name WITH NO DATA")
    wine.run(f"CREATE MATERIALIZED VIEW allowed AS {SECRETS} WITH NO DATA")
    dba.run("REFRESH MATERIALIZED VIEW own")
    # As in a restore, the transaction has changed a table whose owner lacks the right.
    dba.run(
        f"""CREATE TABLE unrelated (); ALTER TABLE unrelated OWNER TO "{tenant.role}";
            REFRESH MATERIALIZED VIEW allowed; REFRESH MATERIALIZED VIEW allowed"""
    )
    assert tenant.column("TABLE own") == ["Petrus"]
    assert wine.column("TABLE allowed") == ["plans"]


def test_an_expression_cannot_read_a_refusal_that_its_author_could_not(wine, tenant):
    wine.run(
        f"""CALL tbox_add.add_class('Open', kb => 'other');
            CALL tbox_add.add_axiom('DisjointClasses(Open Secret)', kb => 'other');
            CREATE TABLE staff (name text); GRANT INSERT ON staff TO "{tenant.role}";
            CALL map_class('Open', 'staff', 'name', kb => 'other')"""
    )
    tenant.run(
        """CREATE FUNCTION try() RETURNS text LANGUAGE plpgsql AS $$
           BEGIN INSERT INTO public.staff VALUES ('plans'); EXCEPTION WHEN OTHERS THEN RETURN SQLERRM; END$$;
           CREATE FUNCTION label() RETURNS text LANGUAGE plpgsql STABLE AS 'BEGIN RETURN try(); END';
           CREATE TABLE item (id int); INSERT INTO item VALUES (1); CALL map_class('Wine', 'item', 'label()')"""
    )
    told = wine.table("Wine")
    wine.run("CALL refresh_mappings()")
    assert wine.table("Wine") == told
    assert "Secret" not in str(told)


def test_a_pass_ends_with_the_right(wine, tenant):
    wine.run("CALL grant_right('read', %s, kb => 'other')", tenant.role)
    tenant.run("""BEGIN; SELECT set_config('ontomind_private.view_pass', pass, true) FROM other."Pass" """)
    assert tenant.column(SECRETS) == ["plans"]
    wine.run("CALL revoke_right('read', %s, kb => 'other')", tenant.role)
    with refused("42501", "other"):
        tenant.run(SECRETS)
    tenant.run("ROLLBACK")


def test_a_set_role_does_not_follow_its_old_name(wine, tenant, new_role, dba):
    member, spy = new_role(), new_role()
    wine.run("CALL grant_right('read', %s, kb => 'other')", spy.role)
    dba.run(f'GRANT "{tenant.role}" TO "{member.role}"')
    member.run(f'SET ROLE "{tenant.role}"')
    dba.run(f'ALTER ROLE "{tenant.role}" RENAME TO "{tenant.role} old"')
    dba.run(f'ALTER ROLE "{spy.role}" RENAME TO "{tenant.role}"')
    with refused("42501", "other"):
        member.run(SECRETS)


@pytest.mark.parametrize(
    "statement",
    ["AnnotationAssertion(rdfs:subClassOf :Drink :Wine)", ":Drink Annotation(rdfs:subClassOf :Wine)"],
)
def test_an_annotation_that_reads_as_an_axiom_needs_the_right_to_state_one(wine, new_role, tmp_path, statement):
    writer = new_role()
    wine.run("CALL grant_right('write', %s)", writer.role)
    file = tmp_path / "notes.ofn"
    file.write_text(f"Prefix(:=<urn:ontomind:onto#>) Ontology({statement})")
    with refused("42501", "ontology"):
        load_paths(writer.db, [file], None)
    file.write_text(file.read_text().replace("subClassOf", "seeAlso"))
    load_paths(writer.db, [file], None)


def test_a_writer_who_repeats_an_axiom_does_not_keep_it(wine, new_role, tmp_path):
    writer = new_role()
    wine.run("CALL grant_right('write', %s)", writer.role)
    for who, name, more in ((wine, "policy.ofn", ""), (writer, "facts.ofn", "ClassAssertion(:Food :Brie)")):
        (tmp_path / name).write_text(f"Prefix(:=<urn:ontomind:onto#>) Ontology(SubClassOf(:Food :WineSugar) {more})")
        load_paths(who.db, [tmp_path / name], None)
    assert "Brie" in wine.table("WineSugar")
    wine.run("CALL unload(%s)", str(tmp_path / "policy.ofn"))
    assert wine.table("Food") == {"Brie": "a"}
    assert "Brie" not in wine.table("WineSugar")


@pytest.fixture
def triggered(wine, tenant, new_role):
    """A function that gives the owner's trigger on Food a body, and returns a role that can only set it off."""
    app = new_role()

    def with_body(body):
        wine.run(
            f"""CREATE TABLE item (name text); GRANT INSERT ON item TO "{app.role}";
                CALL map_class('Food', 'item', 'name');
                CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN {body}; RETURN NULL; END$$;
                CREATE TRIGGER note AFTER INSERT ON Food FOR EACH ROW EXECUTE FUNCTION note()"""
        )
        return app

    return with_body


def test_a_writer_cannot_send_the_owners_trigger_elsewhere(wine, triggered):
    wine.declare("Secret")
    app = triggered("CALL abox_add.add_class_fact('seen', 'Secret')")
    app.run("SET ontomind.kb = 'other'; INSERT INTO item VALUES ('x')")
    assert (wine.column(SECRETS), wine.table("Secret")) == (["plans"], {"seen": "a"})
    assert app.value("SHOW ontomind.kb") == "other"


@pytest.mark.parametrize(
    ("body", "code"),
    [
        ("CALL abox_del.delete_individual('plans', kb => 'other')", "2BP01"),
        ("CALL abox_add.add_class_fact('x', 'Secrat', kb => 'other')", "42704"),
    ],
)
def test_the_owners_trigger_shows_nothing_to_who_sets_it_off(wine, triggered, body, code):
    wine.run("CALL tbox_add.add_axiom('SubClassOf(ObjectOneOf(plans more) Secret)', kb => 'other')")
    with refused(code) as told:
        triggered(body).run("INSERT INTO item VALUES ('x')")
    assert "Secret" not in told[0]


def test_a_forged_mark_does_not_switch_off_the_triggers_of_a_cascade(wine, new_role):
    app = new_role()
    wine.add("Wine(Petrus)")
    wine.run(
        f"""CREATE TABLE account (id bigint PRIMARY KEY); INSERT INTO account VALUES (id_of('Petrus'));
            ALTER TABLE onto.wine ADD FOREIGN KEY (indiv_id) REFERENCES account ON DELETE CASCADE;
            GRANT DELETE ON account TO "{app.role}" """
    )
    app.run("SELECT set_config('ontomind_private.writing', pg_current_xact_id() || ':1', true); DELETE FROM account")
    assert wine.table("Drink") == {}
    assert wine.differences() == []


def test_nor_does_one_that_is_forged_between_two_rows_of_a_cascade(wine, new_role):
    app = new_role()
    wine.add("Wine(Petrus)")
    wine.add("Wine(Margaux)")
    wine.run(
        f"""CREATE TABLE account (id bigint PRIMARY KEY); INSERT INTO account SELECT indiv_id FROM onto.wine;
            ALTER TABLE onto.wine ADD FOREIGN KEY (indiv_id) REFERENCES account ON DELETE CASCADE;
            GRANT SELECT, DELETE ON account TO "{app.role}" """
    )
    app.run(
        """CREATE TEMP TABLE t (id bigint);
           CREATE FUNCTION pg_temp.forge() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN
               PERFORM set_config('ontomind_private.writing', pg_current_xact_id() || ':1', true); RETURN NULL; END$$;
           CREATE TRIGGER forge AFTER INSERT ON t FOR EACH ROW EXECUTE FUNCTION pg_temp.forge();
           WITH gone AS (DELETE FROM account RETURNING id) INSERT INTO t SELECT id FROM gone"""
    )
    assert wine.table("Drink") == {}
    assert wine.differences() == []


def test_nor_those_of_an_insert_by_the_owners_function(wine, new_role):
    app = new_role()
    petrus = wine.value("SELECT ontomind.individual('Petrus')")
    wine.run(
        f"""CREATE FUNCTION stock() RETURNS void LANGUAGE sql SECURITY DEFINER
            AS 'INSERT INTO onto.wine (fact_id, indiv_id) VALUES (0, {petrus})'"""
    )
    app.run("SELECT set_config('ontomind_private.writing', pg_current_xact_id() || ':0', true); SELECT stock()")
    assert list(wine.table("Drink")) == ["Petrus"]
    assert wine.differences() == []


def test_the_owners_trigger_tells_a_writer_nothing_of_another_knowledge_base(wine, tenant, triggered):
    triggered("CALL abox_add.add_class_fact('plans', 'Secret', kb => 'other')")
    assert "plans" not in str(tenant.run("CALL abox_add.add_class_fact('Brie', 'Food')"))
