"""Change-capture tools publish every table, and PostgreSQL then changes only rows that have a replica identity."""

import psycopg

from ontomind.client.loading import LoadOptions, load_paths

WITHOUT_IDENTITY = """
    SELECT oid::regclass::text FROM pg_class c
    WHERE oid >= 16384 AND relkind = 'r' AND relpersistence = 'p' AND relreplident <> 'f'
      AND NOT EXISTS (SELECT FROM pg_index WHERE indrelid = c.oid AND (indisprimary OR indisreplident))
"""


def test_everything_works_under_a_publication_of_all_tables(wine, admin_url, tmp_path):
    with psycopg.connect(admin_url, autocommit=True) as admin:
        admin.execute("CREATE PUBLICATION everything FOR ALL TABLES")
    wine.declare("Cheese", data="price")
    wine.add("Bordeaux(Petrus)", "Wine(Petrus)", "price(Petrus, 9)")
    wine.run("DELETE FROM onto.bordeaux; CREATE TABLE item (name text PRIMARY KEY)")
    wine.run("CALL map_class('Wine', 'item', 'name')")
    wine.run("INSERT INTO item VALUES ('Latour'); UPDATE item SET name = 'Yquem'")
    assert wine.table("Drink") == {"Petrus": "i", "Yquem": "i"}

    # Each version brings a table that has no key until its load ends, and whose rows change meanwhile.
    file = tmp_path / "beer.ofn"
    for name in ("Beer", "Ale"):
        file.write_text(f"""Prefix(:=<urn:ontomind:onto#>) Ontology(SubClassOf(:Wine :{name}) SubClassOf(:{name} :Drink)
                            ClassAssertion(:{name} :Petrus) ClassAssertion(:{name} :Duvel))""")
        load_paths(wine.db, [file], None, options=LoadOptions(replace=True))
        assert wine.table(name) == {"Petrus": "ai", "Yquem": "i", "Duvel": "a"}
    assert wine.rows(WITHOUT_IDENTITY) == []
    assert wine.value("SELECT relreplident FROM pg_class WHERE oid = 'onto.ale'::regclass") == "d"
    wine.run("CALL rebuild(); CALL unload('beer.ofn'); CALL unmap('Wine'); CALL tbox_del.delete_class('Cheese')")
    wine.run("CALL create_kb('other'); CALL tbox_add.add_class('A', 'other'); CALL drop_kb('other')")
