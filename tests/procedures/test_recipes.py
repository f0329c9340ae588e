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
