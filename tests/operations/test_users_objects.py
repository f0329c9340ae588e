"""Foreign keys, triggers and indexes that users put on the fact tables."""

from ontomind.client.loading import load_paths
from tests.support.knowledge import refused


def test_they_survive_loads_and_rebuilds(wine, tmp_path):
    wine.run(
        """
        CREATE TABLE review (drink bigint REFERENCES Drink (indiv_id));
        CREATE TABLE alert (drink bigint);
        CREATE FUNCTION raise_alert() RETURNS trigger LANGUAGE plpgsql
            AS 'BEGIN INSERT INTO alert VALUES (NEW.indiv_id); RETURN NULL; END';
        CREATE TRIGGER raise_alert AFTER INSERT ON Drink FOR EACH ROW EXECUTE FUNCTION raise_alert();
        CREATE INDEX newest_first ON Drink (fact_id DESC); CREATE INDEX by_sugar ON sugar (range);
        """
    )
    indexes = "SELECT 'newest_first'::regclass::oid, 'by_sugar'::regclass::oid"
    before = wine.rows(indexes)
    lines = (f":w{number} a :Bordeaux; :sugar :dry ." for number in range(3000))
    (tmp_path / "wines.ttl").write_text("\n".join(["@prefix : <urn:ontomind:onto#> .", *lines]))
    load_paths(wine.db, [tmp_path / "wines.ttl"], None)
    wine.run("INSERT INTO review VALUES (id_of('w1'))")
    wine.add("Drink(w1)")
    wine.delete("Bordeaux(w1)", "Drink(w1)")
    load_paths(wine.db, [tmp_path / "wines.ttl"], None)
    wine.run("CALL rebuild()")

    assert wine.rows("SELECT count(*), count(DISTINCT drink) FROM alert") == [(3000, 3000)]
    assert wine.rows(indexes) == before
    with refused("23503", "review"):
        wine.run("CALL abox_del.delete_individual('w1')")


def test_a_unique_index_sees_only_the_end_state(kb):
    kb.declare(data="label note")
    kb.run(
        """
        CREATE TABLE item (id integer, name text);
        CREATE UNIQUE INDEX ON label (domain); CREATE UNIQUE INDEX ON note (domain);
        CALL map_property('label', 'item', 'id', 'name'); CALL map_property('note', 'item', 'id', 'name');
        INSERT INTO item SELECT n, 'first' FROM generate_series(1, 50) n;
        """
    )
    for name in ("second", "third"):
        kb.run("UPDATE item SET name = %s", name)
        assert kb.table("label") == kb.table("note") == {f"{number},{name}": "a" for number in range(1, 51)}


def test_the_privileges_that_come_with_a_right_do_not_keep_an_unused_table(kb, new_role):
    writer = new_role()
    kb.run("CALL alter_kb(table_budget => 1)")
    kb.add("Declaration(Class(Unused))", "Declaration(Class(Zeta))")
    kb.run("CALL grant_right('write', %s)", writer.role)
    writer.add("Zeta(z)")
    assert writer.value("SELECT count(*) FROM onto.zeta") == 1
