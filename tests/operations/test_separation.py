"""A right on one knowledge base tells nothing of another's content. Every name in the other has "hush" in it."""

import psycopg
import pytest

from ontomind.client.installation import install
from tests.support.knowledge import Knowledge, refused

FILL = """
    CALL ontomind.create_kb('hush', base_iri => 'urn:hush#');
    CALL tbox_add.add_class('Wine'); CALL tbox_add.add_object_property('maker');
    CALL abox_add.add_class_fact('Petrus', 'Wine');
    CALL tbox_add.add_axiom('AnnotationAssertion(rdfs:label Wine "vin"@fr)');
    SET ontomind.kb = hush;
    CALL tbox_add.add_class('hushSpy'); CALL tbox_add.add_class('hushAgent');
    CALL tbox_add.add_c_inclusion_axiom('hushSpy', 'hushAgent'); CALL tbox_add.add_data_property('hushCode');
    CALL abox_add.add_class_fact('hushBond', 'hushSpy');
    CALL abox_add.add_property_fact('hushBond', 'hush7', 'hushCode');
    CALL tbox_add.add_axiom('AnnotationAssertion(hushNote hushBond "hush"@x-hush)');
    RESET ontomind.kb;
"""
COLUMNS = {
    "onto.a_resource": ["name", "iri"],
    "onto.class": ["name", "iri", "table_name"],
    "onto.property": ["name", "iri", "table_name"],
    "ontomind.knowledge_bases": ["name", "base_iri"],
    "ontomind.rights": ["kb"],
    "ontomind.annotation": ["kb", "name", "property", "value", "lang"],
}
SHAPES = [
    "SELECT FROM {view} v WHERE pg_temp.show(v.{column})",
    "SELECT FROM {view} v WHERE pg_temp.show(v.{column}) = pg_temp.show('x')",
    "SELECT FROM {view} v WHERE pg_temp.show(v::text) OR v.{column} = 'x'",
    "SELECT FROM onto.wine JOIN {view} v ON pg_temp.show(v.{column})",
    "SELECT FROM onto.wine LEFT JOIN {view} v ON pg_temp.show(v.{column})",
    "SELECT FROM {view} v LEFT JOIN onto.wine ON true WHERE pg_temp.show(v.{column})",
    "SELECT FROM {view} v FULL JOIN {view} w USING ({column}) WHERE pg_temp.show(v.{column})",
    "SELECT FROM (SELECT {column} FROM {view} UNION ALL SELECT {column} FROM {view}) v WHERE pg_temp.show({column})",
    "SELECT FROM (SELECT DISTINCT {column} FROM {view}) v WHERE pg_temp.show({column})",
    "SELECT FROM onto.wine WHERE NOT EXISTS (SELECT FROM {view} v WHERE NOT pg_temp.show(v.{column}))",
    "SELECT FROM (VALUES ('hushBond'), ('hushSpy'), ('Petrus')) g (guess), "
    "LATERAL (SELECT FROM {view} v WHERE v.{column} = guess AND pg_temp.show(v.{column}) OFFSET 0) v",
]
# The second is the smallest that a `real` can hold.
COSTS = ["0.0001", "1e-45"]
SETTINGS = ["RESET cpu_operator_cost", "SET cpu_operator_cost = 0", "SET enable_indexscan = off"]


@pytest.fixture(params=["url", "admin_url"])
def installed(request, empty_database):
    """The owner and a reader of `onto`, where a plain role or a superuser has installed."""
    role = f"reader_{empty_database.name}"
    with psycopg.connect(empty_database.admin_url, autocommit=True) as admin:
        admin.execute(f"CREATE ROLE {role} LOGIN")
    url = getattr(empty_database, request.param)
    with psycopg.connect(url, autocommit=True) as db, psycopg.connect(url, user=role, autocommit=True) as reader:
        install(db)
        db.execute(f"{FILL} CALL ontomind.grant_right('read', '{role}')")
        yield Knowledge(db), Knowledge(reader)


def shown_to_a_filter(reader, costs):
    shown = set()
    for cost in costs:
        reader.run(f"""CREATE OR REPLACE FUNCTION pg_temp.show(text) RETURNS boolean LANGUAGE plpgsql STRICT COST {cost}
                       AS $$BEGIN RAISE NOTICE '%', $1; RETURN true; END$$""")
        for setting in SETTINGS:
            reader.run(f"RESET ALL; SET jit = off; {setting}")
            for view, columns in COLUMNS.items():
                queries = [shape.format(view=view, column=column) for column in columns for shape in SHAPES]
                shown.update(reader.run("; ".join(queries)))
    assert {"Petrus", "Wine", "maker", "onto", "vin"} <= shown
    return sorted(text for text in shown if "hush" in text)


def test_a_cheap_filter_sees_only_the_readers_own_names(installed):
    _, reader = installed
    assert shown_to_a_filter(reader, COSTS) == []


def test_as_barriers_the_views_hold_even_where_a_cost_is_not_a_number(installed):
    """1e39 is stored as infinity, which the planner multiplies by cpu_operator_cost."""
    owner, reader = installed
    for view in ("onto.a_resource", "onto.class", "onto.property", "ontomind.annotation"):
        owner.run(f"ALTER VIEW {view} SET (security_barrier)")
    install(owner.db)
    assert shown_to_a_filter(reader, ["1e39"]) == []


@pytest.mark.xfail(strict=True, reason="a filter whose cost is not a number goes first; see docs/operations.md")
def test_a_filter_whose_cost_is_not_a_number_sees_only_the_readers_own_names(kb, new_role):
    reader = new_role()
    kb.run(f"{FILL} CALL grant_right('read', '{reader.role}')")
    assert shown_to_a_filter(reader, ["1e39"]) == []


def test_look_ups_and_joins_use_an_index(kb, new_role, tmp_path):
    reader = new_role()
    kb.run(f"{FILL} CALL grant_right('read', '{reader.role}')")
    # Only the names matter here, so they go straight into the tables, and are rolled back.
    with kb.db.transaction(force_rollback=True):
        kb.run("""
            INSERT INTO ontomind_private.individual (kb_id, iri, name)
            SELECT id, 'urn:x' || n, 'x' || n FROM ontomind_private.knowledge_base, generate_series(1, 3000) n;
            INSERT INTO ontomind_private.entity (kb_id, kind, iri, name, local_name)
            SELECT kb_id, kind, iri, name, name
            FROM ontomind_private.individual, unnest('{class,data_property}'::ontomind_private.entity_kind[]) kind;
            CREATE TABLE few AS SELECT 500::bigint AS id, 'x7' AS name;
            ANALYZE few, ontomind_private.individual, ontomind_private.entity""")
        for view, table in (("a_resource", "individual"), ("class", "entity"), ("property", "entity")):
            for rest, index in {
                "v WHERE name = 'x7'": "name_idx",
                "v WHERE name IN ('x7', 'x8')": "name_idx",
                "v WHERE iri = 'urn:x7'": "iri_idx",
                "v JOIN few ON id = resource_id": "pkey",
                "v JOIN few USING (name)": "name_idx",
                "v RIGHT JOIN few USING (name)": "name_idx",
            }.items():
                assert f"{table}_{index}" in "\n".join(kb.column(f"EXPLAIN SELECT v.* FROM onto.{view} {rest}"))
        for rest, index in {"JOIN few ON id = resource_id": "pkey", "WHERE name = 'x7'": "name_idx"}.items():
            plan = "\n".join(kb.column(f"EXPLAIN SELECT a.* FROM annotation a {rest}"))
            assert f"individual_{index}" in plan
            assert f"entity_{index}" in plan
        samples = kb.column("""
            SELECT coalesce(cardinality(histogram_bounds::text::text[]), 0)
                   + coalesce(cardinality(most_common_vals::text::text[]), 0)
            FROM pg_stats WHERE tablename IN ('individual', 'entity') AND attname IN ('name', 'iri', 'table_name')""")
        assert len(samples) == 5
        assert max(samples) <= 3


def test_the_ids_of_another_knowledge_base_get_no_answers(kb, new_role):
    reader = new_role()
    kb.run(f"{FILL} CALL grant_right('write', '{reader.role}')")
    spy, agent = kb.column("SELECT resource_id FROM hush.class ORDER BY name DESC")
    bond, code = kb.rows("SELECT domain, value_id FROM hush.hushcode")[0]
    axiom = kb.value("SELECT max(id) FROM ontomind_private.axiom WHERE kind = 'SubClassOf'")
    for call in (
        f"class_inclusion_is_implied('onto', '{{{spy}}}', {agent}, false, NULL)",
        f"class_inclusion_is_implied('onto', '{{{agent}}}', {spy}, false, NULL)",
        f"literal_parts('onto', {code})",
        f"sparql_triples('onto', '{{_:owl{axiom}x}}', NULL, NULL, '{{expressions}}')",
    ):
        assert not any(
            value is not None for row in reader.rows(f"SELECT * FROM ontomind_private.{call}") for value in row
        )
    for error, statement in (
        ("42704", f"SELECT ontomind_private.facts_of('onto', {spy})"),
        ("42704", f"INSERT INTO onto.wine (indiv_id) VALUES ({bond})"),
        ("42704", "SELECT abox_qry.get_instances('Spy')"),
        ("42704", "SELECT abox_qry.get_instances('Wine', kb => 'missing')"),
    ):
        with refused(error) as told:
            reader.run(statement)
        assert "hush" not in told[0]
    assert reader.rows("SELECT * FROM search('hush')") == []


def test_each_routine_that_takes_a_knowledge_base_refuses_the_other(kb, new_role):
    user = new_role()
    kb.run(f"{FILL} CALL grant_right('ontology', '{user.role}')")
    calls = user.column("""
        SELECT format('%s %s(%s)', CASE prokind WHEN 'p' THEN 'CALL' ELSE 'SELECT' END, p.pronamespace::regnamespace
                      || '.' || proname, string_agg(
            CASE WHEN name IN ('kb', 'p_kb_name') THEN quote_literal('hush') ELSE 'NULL' END || '::'
                || replace(replace(type::regtype::text, 'anyelement', 'integer'), 'anyarray', 'integer[]'),
            ', ' ORDER BY place))
        FROM pg_proc p, unnest(proargtypes::oid[], proargnames[:pronargs]) WITH ORDINALITY a (type, name, place)
        WHERE prosecdef AND has_function_privilege(p.oid, 'EXECUTE') AND proargnames[:pronargs] && '{kb,p_kb_name}'
          AND proname <> 'is_readable'
        GROUP BY p.oid""")
    assert len(calls) > 80
    for call in calls:
        with refused("42501"):
            user.run(call)
