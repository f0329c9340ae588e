"""Facts about new individuals reuse the plan of an earlier change of their shape, for as long as that is right."""


def test_the_plan_follows_the_axioms_and_the_old_end(kb):
    kb.declare("Wine Sale WineSale", "item")
    kb.add("SubClassOf(ObjectSomeValuesFrom(item Wine) WineSale)", "Wine(Petrus)")
    kb.run("SELECT individual('Brie')")
    kb.add("item(s1, Petrus)", "item(s2, Petrus)", "item(s3, Brie)", "item(s4, Brie)")
    kb.add("ObjectPropertyDomain(item Sale)", "item(s5, Petrus)", "item(s6, Brie)")
    assert sorted(kb.table("WineSale")) == ["s1", "s2", "s5"]
    assert sorted(kb.table("Sale")) == ["s1", "s2", "s3", "s4", "s5", "s6"]


def test_a_value_that_a_rule_tests_is_looked_at_each_time(kb):
    kb.declare("Dear", data="price")
    kb.add(
        'SubClassOf(DataSomeValuesFrom(price DatatypeRestriction(xsd:integer xsd:minInclusive "9"^^xsd:integer)) Dear)'
    )
    for name, price in (("a", 1), ("b", 10), ("c", 2)):
        kb.run(f"CALL abox_add.add_property_fact('{name}', {price}, 'price')")
    assert kb.table("Dear") == {"b": "i"}


def test_the_facts_go_to_the_table_that_their_class_has_now(kb):
    kb.run("CALL alter_kb(table_budget => 0); CALL tbox_add.add_class('100%s')")
    kb.declare(data="note")
    for names in ("ab", "cd"):
        for name in names:
            kb.run("CALL abox_add.add_class_fact(%s, %s)", name, "100%s")
            kb.run("CALL abox_add.add_property_fact(%s, %s, 'note')", name * 2, f"{name}%s")
        kb.run("CALL alter_kb(table_budget => 2)")
    assert sorted(kb.column('SELECT name FROM onto."100%s" JOIN a_resource ON resource_id = indiv_id')) == list("abcd")
    assert sorted(kb.table("note")) == [f"{name * 2},{name}%s" for name in "abcd"]


def test_each_is_explained(wine):
    for name in ("Petrus", "Latour"):
        assert wine.add(f"Wine({name})") == [f"inferred Drink({name}): Wine({name}), and every Wine is a Drink"]
