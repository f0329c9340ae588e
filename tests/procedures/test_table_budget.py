"""Who gets a table once the budget is spent."""

import psycopg
import pytest

from ontomind.client.loading import load_paths
from tests.support.sparql import Sparql

PREFIXES = """@prefix : <urn:ontomind:onto#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . """
SCHEMA = ":Alpha a owl:Class . :Beta a owl:Class . :Gamma a owl:Class . :Zeta a owl:Class ."


@pytest.fixture
def load(kb, tmp_path):
    """Loads Turtle, and returns the messages."""

    def load(text):
        (file := tmp_path / f"{len(list(tmp_path.iterdir()))}.ttl").write_text(PREFIXES + text)
        kb.notices.clear()
        load_paths(kb.db, [file], None)
        return "\n".join(kb.notices)

    return load


@pytest.fixture
def spent(kb, load):
    """Alpha has the only table, and no facts."""
    kb.run("CALL alter_kb(table_budget => 1)")
    load(SCHEMA)
    assert with_tables(kb) == ["Alpha"]
    return kb


def with_tables(kb):
    names = "SELECT name, table_name FROM class UNION ALL SELECT name, table_name FROM property"
    return kb.column(f"SELECT name FROM ({names}) n WHERE table_name IS NOT NULL ORDER BY lower(name)")


@pytest.mark.parametrize("order", [1, -1])
def test_the_order_of_schema_and_data_does_not_matter(kb, load, order):
    kb.run("CALL alter_kb(table_budget => 4)")
    schema = SCHEMA + ":Aa a owl:Class . :Zeta rdfs:subClassOf :Zz . :Zz a owl:Class ."
    for text in [schema, ":z a :Zeta ; :weight 3 ; :near :y ."][::order]:
        assert "overflow" not in load(text)
    assert with_tables(kb) == ["near", "weight", "Zeta", "Zz"]
    assert (kb.table("Zeta"), kb.table("Zz"), kb.table("weight")) == ({"z": "a"}, {"z": "i"}, {"z,3": "a"})
    assert kb.value("SELECT count(*) FROM pg_tables WHERE schemaname = 'onto'") == 4 + 3


def test_the_names_that_overflow_are_told_with_a_way_to_read_them(spent, load):
    hints = []
    spent.db.add_notice_handler(lambda notice: hints.append(notice.message_hint))
    assert "the facts of Gamma and Zeta are in onto.overflow_class_fact" in load(
        ":z a :Zeta . :g a :Gamma . :b a :Beta ."
    )
    assert with_tables(spent) == ["Beta"]
    [hint] = filter(None, hints)
    assert len(spent.rows(hint[hint.index("SELECT") : hint.index(", or")])) == 1


@pytest.mark.parametrize(
    "write",
    [
        "CALL abox_add.add_class_fact('z', 'Zeta')",
        "CALL abox_add.add_class_facts(array_fill('z'::text, '{20}'), 'Zeta')",
        "CALL tbox_add.add_axiom('SubClassOf(ObjectOneOf(z) Zeta)')",
        "CREATE TABLE t (n text PRIMARY KEY); CALL map_class('Zeta', 't', 'n'); INSERT INTO t VALUES ('z')",
    ],
)
def test_any_write_finds_a_table(spent, write):
    assert "made a table for Zeta (onto.zeta), in place of the unused one of Alpha" in spent.run(write)
    assert list(spent.table("Zeta")) == ["z"]


def test_a_recipe_does_not_outlast_its_table(spent):
    spent.add("Alpha(a1)", "Alpha(a2)")
    spent.delete("Alpha(a1)", "Alpha(a2)")
    spent.add("Zeta(z1)", "Zeta(z2)")
    assert len([notice for notice in spent.add("Alpha(a3)", "Alpha(a4)") if "overflow" in notice]) == 1
    assert spent.table("Zeta") == {"z1": "a", "z2": "a"}
    assert spent.value("SELECT count(*) FROM overflow_class_fact") == 2


def test_a_table_that_the_same_change_fills_stays(spent):
    spent.add("SubClassOf(Zeta Alpha)", "Zeta(z)")
    assert spent.table("Alpha") == {"z": "i"}


def test_queries_and_views_follow(spent):
    sparql, query = Sparql(spent.db), "SELECT ?c { ?x a ?c FILTER(?x = :z) }"
    spent.run("CALL abox_qry.create_view('zetas', 'Q(?x) <- Zeta(?x)')")
    spent.run(f"CREATE VIEW lasting AS {sparql.compile('SELECT ?x { ?x a :Zeta }', lasting=True).sql}")
    assert sparql.rows(query) == sparql.rows("SELECT ?x { ?x a :Alpha }") == []
    sparql.update("INSERT DATA { :z a :Zeta }")
    assert with_tables(spent) == ["Zeta"]
    assert sparql.rows(query) == ["Zeta"]
    assert sparql.rows("SELECT ?x { ?x a :Alpha }") == []
    assert (spent.rows("TABLE zetas"), len(spent.rows("TABLE lasting"))) == ([("z",)], 1)


CLAIMS = [
    "CALL tbox_add.add_table('Alpha')",
    "CALL tbox_add.add_class('Alpha')",
    "CALL abox_qry.create_view('v', 'Q(?x) <- Alpha(?x)')",
    "CREATE VIEW v AS TABLE alpha",
    "CREATE TABLE t (id bigint REFERENCES alpha)",
    "CREATE TABLE t (whole alpha[])",
    "CREATE TABLE t () INHERITS (alpha)",
    "CREATE TABLE t (indiv_id bigint); ALTER TABLE alpha INHERIT t",
    "CREATE TABLE t (n text PRIMARY KEY); CALL map_class('Alpha', 't', 'n')",
    "CREATE INDEX ON alpha (fact_id)",
    "CREATE STATISTICS s ON asserted, inferred FROM alpha",
    "CREATE TRIGGER t BEFORE UPDATE ON alpha FOR EACH ROW EXECUTE FUNCTION suppress_redundant_updates_trigger()",
    "CREATE POLICY p ON alpha USING (true)",
    "CREATE PUBLICATION p FOR TABLE alpha",
    "CREATE FUNCTION f() RETURNS bigint LANGUAGE plpgsql AS 'BEGIN RETURN count(*) FROM onto.Alpha; END'",
    "GRANT SELECT ON alpha TO PUBLIC",
    "GRANT SELECT (indiv_id) ON alpha TO PUBLIC",
    "COMMENT ON TABLE alpha IS 'mine'",
    "COMMENT ON COLUMN alpha.indiv_id IS 'mine'",
    "ALTER TABLE alpha ADD note text",
    "ALTER TABLE alpha ADD CHECK (indiv_id > 0)",
    "ALTER TABLE alpha ENABLE ROW LEVEL SECURITY",
    "ALTER TABLE alpha SET (fillfactor = 50)",
    "CREATE VIEW v AS TABLE overflow_class_fact",
    "CREATE TABLE t (c bigint, i bigint, FOREIGN KEY (c, i) REFERENCES overflow_class_fact)",
]


def test_a_table_stays_if_the_user_has_any_claim_to_it(spent, load):
    for claim in CLAIMS:
        with spent.db.transaction(force_rollback=True):
            spent.run(claim)
            assert "the facts of Zeta are in onto.overflow_class_fact" in load(":z a :Zeta ."), claim
            assert with_tables(spent) == ["Alpha"], claim


def test_a_publication_of_all_tables_keeps_them(spent, admin_url):
    with psycopg.connect(admin_url) as admin:
        admin.execute("CREATE PUBLICATION everything FOR ALL TABLES")
    spent.add("Zeta(z)")
    assert with_tables(spent) == ["Alpha"]


@pytest.mark.parametrize("other", ["TABLE onto.alpha", "SELECT ontomind.individual('x')"])
def test_a_write_waits_for_no_reader_or_writer_and_the_next_load_catches_up(spent, load, db_url, other):
    with psycopg.connect(db_url) as busy:
        busy.execute(other)
        spent.run("SET lock_timeout = '5s'")
        assert any("the facts of Zeta are in" in notice for notice in spent.add("Zeta(z)"))
    before = spent.rows("SELECT fact_id, indiv_id FROM overflow_class_fact")
    load(":Eta a owl:Class .")
    assert spent.rows("SELECT fact_id, indiv_id FROM zeta") == before


def test_an_old_snapshot_takes_no_table(spent, db_url):
    with psycopg.connect(db_url, options=r"-c default_transaction_isolation=repeatable\ read") as old:
        old.execute("SELECT 1")
        spent.run("CREATE INDEX mine ON alpha (fact_id)")
        old.execute("CALL abox_add.add_class_fact('z', 'Zeta')")
    assert with_tables(spent) == ["Alpha"]


@pytest.mark.long
def test_stock_locks_are_enough_for_any_number_of_names(kb, load):
    load(" ".join(f":A{n} a owl:Class ." for n in range(1000)))
    assert "too few locks" in load(" ".join(f":z a :Z{n} ." for n in range(1000)))
    for _ in range(3):
        load(":z a :Z0 .")
    assert kb.value("SELECT count(*) FROM overflow_class_fact") == 0
