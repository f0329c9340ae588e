"""What psql's \\df+ and \\d+ show."""

from ontomind.client.loading import load_paths

PUBLIC_OBJECTS = """
    SELECT o.name, obj_description(o.oid, o.catalog)
    FROM (SELECT oid, oid::regprocedure::text, pronamespace, 'pg_proc'::name FROM pg_proc
          UNION ALL
          SELECT oid, oid::regclass::text, relnamespace, 'pg_class' FROM pg_class WHERE relkind IN ('r', 'p', 'v')
    ) o (oid, name, schema, catalog)
    WHERE o.schema::regnamespace::text ~ '^(ontomind|onto|[ta]box_...)$'
"""


def test_every_public_routine_table_and_view_has_a_comment(kb, tmp_path):
    kb.declare("Wine", "maker", "price")
    (tmp_path / "beer.ttl").write_text("<urn:x:Duvel> a <urn:x:Beer> .")
    load_paths(kb.db, [tmp_path / "beer.ttl"], None)
    comments = dict(kb.rows(PUBLIC_OBJECTS))
    assert {"wine", "beer", "overflow_data_fact", "a_resource", "rights", "tbox_qry.hierarchy(text)"} <= set(comments)
    assert [name for name, comment in comments.items() if not comment] == []


def test_a_name_in_a_comment_stays_text(kb):
    name = "it's 100%s \\ $$ $sql$; --"
    kb.run("CALL tbox_add.add_class(%s)", name)
    assert f"the class {name}." in kb.value("SELECT obj_description(tbox_qry.table_of(%s))", name)
