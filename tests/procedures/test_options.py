"""alter_kb."""

from tests.support.knowledge import refused


def test_unique_names_are_refused_with_the_reason_while_two_names_are_equal(wine):
    wine.add("FunctionalObjectProperty(sugar)", "sugar(Petrus, dry)", "sugar(Petrus, sec)")
    with refused("23K01", "unique names", "sugar(Petrus, sec)"):
        wine.run("CALL alter_kb(unique_names => true)")
    wine.delete("sugar(Petrus, sec)")
    wine.run("CALL alter_kb(unique_names => true)")
    assert wine.rows("SELECT unique_names, table_budget FROM knowledge_bases") == [(True, 1000)]
    with refused("23K01"):
        wine.add("sugar(Petrus, sec)")
    wine.run("CALL alter_kb(unique_names => false)")
    wine.add("sugar(Petrus, sec)")


def test_unique_names_bear_on_the_classes(wine):
    wine.declare("Both")
    wine.add("FunctionalObjectProperty(sugar)")
    wine.add("SubClassOf(Both ObjectIntersectionOf(ObjectHasValue(sugar dry) ObjectHasValue(sugar sweet)))")
    assert any("Both" in notice for notice in wine.run("CALL alter_kb(unique_names => true)"))
    assert not wine.value("SELECT tbox_qry.is_satisfiable('Both')")
    wine.run("CALL alter_kb(unique_names => false)")
    assert wine.value("SELECT tbox_qry.is_satisfiable('Both')")


def test_a_larger_budget_goes_to_those_with_facts_and_a_smaller_takes_nothing(kb):
    kb.run("CALL alter_kb(table_budget => 0)")
    kb.declare("Empty Wine")
    kb.add("Wine(Petrus)")
    before = kb.rows("SELECT fact_id, indiv_id FROM overflow_class_fact")
    kb.run("CALL alter_kb(table_budget => 1); CALL alter_kb(table_budget => 0)")
    assert kb.rows("SELECT name, table_name FROM class ORDER BY 1") == [("Empty", None), ("Wine", "wine")]
    assert kb.rows("SELECT fact_id, indiv_id FROM Wine") == before


def test_facts_do_not_leave_an_overflow_table_behind_a_users_back(kb):
    kb.run("CALL alter_kb(table_budget => 0)")
    kb.declare("Wine")
    kb.add("Wine(Petrus)")
    kb.run(
        """CREATE TABLE note (class bigint, wine bigint,
                              FOREIGN KEY (class, wine) REFERENCES overflow_class_fact ON DELETE CASCADE);
           INSERT INTO note SELECT resource_id, indiv_id FROM overflow_class_fact"""
    )
    for call in ("alter_kb(table_budget => 5)", "tbox_add.add_table('Wine')"):
        with refused("2BP01", "Wine", "foreign key"):
            kb.run(f"CALL {call}")
    assert kb.value("SELECT count(*) FROM note") == 1


def test_bad_options(kb):
    for arguments, word in (("", "option"), ("table_budget => -1", "negative")):
        with refused("22023", word):
            kb.run(f"CALL alter_kb({arguments})")
