"""Policies on a fact table may bind its readers, but not the reasoner."""

import pytest

from tests.support.knowledge import refused


@pytest.mark.parametrize(
    "write",
    [
        "CALL abox_add.add_class_fact('Latour', 'Wine')",
        "CALL abox_add.add_class_facts('{Latour,Yquem}', 'Wine')",
        "CALL abox_del.delete_class_fact('Petrus', 'Wine')",
        "CALL tbox_del.delete_axiom('SubClassOf(Wine Drink)')",
        "CALL abox_del.delete_individual('Petrus')",
        "DELETE FROM onto.wine",
        "INSERT INTO onto.drink (indiv_id) VALUES (individual('tea'))",
        "DELETE FROM onto.drink",
        "CALL rebuild()",
    ],
)
def test_a_write_that_touches_a_table_with_forced_security_is_refused(wine, write):
    wine.add("Wine(Petrus)")
    wine.run("""ALTER TABLE onto.drink ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
                CREATE POLICY blind ON onto.drink FOR INSERT WITH CHECK (true)""")
    with refused("0A000", "onto.drink", "NO FORCE ROW LEVEL SECURITY"):
        wine.run(write)
    wine.add("Food(brie)")
    wine.run("ALTER TABLE onto.drink NO FORCE ROW LEVEL SECURITY")
    assert wine.table("Drink") == {"Petrus": "i"}
    if write != "DELETE FROM onto.drink":
        wine.run(write)
