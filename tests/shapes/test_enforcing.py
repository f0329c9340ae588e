"""Enforced shapes hold at each commit, whatever changes and whoever changes it."""

import subprocess

import psycopg
import pytest

from ontomind.client.installation import install, uninstall
from ontomind.client.loading import load_paths
from ontomind.client.validating import add_shapes, list_shapes, validate
from tests.support.knowledge import Knowledge, refused
from tests.support.postgres import run_psql
from tests.support.races import LEVELS, connect, race

PAYMENT = """
:PaymentShape sh:targetClass :Payment ;
    sh:property [ sh:path :approver ; sh:minCount 1 ; sh:maxCount 2 ; sh:class :Manager ] .
"""
WATCHED = "SELECT DISTINCT tgrelid::regclass::text FROM pg_trigger WHERE tgname LIKE '~ontomind\\_shapes%' ORDER BY 1"


@pytest.fixture
def payments(kb, shapes):
    kb.declare("Payment Refund Manager Other", "approver", "amount")
    kb.add("Manager(ann)", "Manager(bob)", "Manager(cy)", "Payment(p1)", "approver(p1, ann)")
    shapes.enforce(PAYMENT)
    return kb


def test_only_the_state_at_the_commit_counts(payments):
    with payments.db.transaction():
        payments.add("Payment(p2)")
        assert payments.column("SELECT focus FROM violations()") == ["p2"]
        payments.add("approver(p2, bob)")
    with refused("23K04", "1 violation", "p3, approver: needs at least 1 value (PaymentShape)"):
        payments.add("Payment(p3)")
    assert set(payments.table("Payment")) == {"p1", "p2"}


@pytest.mark.parametrize(
    "statement",
    [
        "CALL abox_del.delete_class_fact('ann', 'Manager')",
        "CALL abox_del.delete_individual('ann')",
        "CALL tbox_del.delete_class('Manager', cascade => true)",
        "CALL tbox_del.delete_property('approver', cascade => true)",
        "CALL tbox_add.add_axiom('SubClassOf(Manager Payment)')",
        "DELETE FROM approver",
        "INSERT INTO payment (indiv_id) VALUES (individual('p2'))",
        "CALL abox_add.add_class_fact('p2', 'Payment'); SET CONSTRAINTS ALL IMMEDIATE",
        "SET CONSTRAINTS ALL IMMEDIATE; CALL abox_add.add_class_fact('p2', 'Payment')",
    ],
)
def test_every_way_of_writing_is_checked(payments, statement):
    with refused("23K04"):
        payments.run(statement)


def test_a_large_load_into_new_tables_is_checked(kb, shapes):
    shapes.enforce(PAYMENT)
    good = "".join(f":p{number} a :Payment ; :approver :ann .\n" for number in range(1100)) + ":ann a :Manager ."
    with refused("23K04", "p7, approver: eve is not an instance of Manager"):
        load_paths(kb.db, [shapes.file(good + ":p7 :approver :eve .", "data.ttl")], None)
    load_paths(kb.db, [shapes.file(good, "data.ttl")], None)
    with refused("23K04"):
        kb.delete("approver(p9, ann)")


def test_the_checks_follow_facts_out_of_an_overflow_table(kb, shapes):
    kb.run("CALL alter_kb(table_budget => 0)")
    kb.declare("Payment Manager", "approver")
    shapes.enforce(PAYMENT)
    assert kb.column(WATCHED) == ["overflow_class_fact", "overflow_object_fact"]
    with refused("23K04"):
        kb.add("Payment(p1)")
    with refused("23K04"), kb.db.transaction():
        kb.run("CALL alter_kb(table_budget => 10)")
        kb.add("Payment(p1)")
        shapes.enforce(":Other sh:targetClass :Manager ; sh:nodeKind sh:IRI .", "other.ttl")
    kb.run("CALL alter_kb(table_budget => 10)")
    assert kb.column(WATCHED) == ["approver", "manager", "payment"]
    with refused("23K04"):
        kb.add("Payment(p1)")


def test_a_table_that_is_dropped_and_rebuilt_is_watched_again(payments):
    payments.run("DROP TABLE payment; CALL rebuild()")
    with refused("23K04"):
        payments.add("Payment(p2)")


def test_annotations_are_checked(kb, shapes):
    kb.declare("Wine")
    shapes.enforce(":S sh:targetClass :Wine, owl:Class ; sh:property [ sh:path rdfs:label ; sh:maxCount 1 ] .")
    kb.add("Wine(petrus)", 'AnnotationAssertion(rdfs:label petrus "one")', 'AnnotationAssertion(rdfs:label Wine "a")')
    with refused("23K04", "petrus, rdfs:label: may have at most 1 value"):
        kb.add('AnnotationAssertion(rdfs:label petrus "two")')
    with refused("23K04"), kb.db.transaction():
        kb.add("Declaration(Class(Beer))", *(f'AnnotationAssertion(rdfs:label Beer "{text}")' for text in "ab"))


def test_a_target_node_is_checked_when_its_individual_goes(kb, shapes):
    kb.declare("Wine")
    kb.add("Wine(petrus)")
    shapes.enforce(":S sh:targetNode :petrus ; sh:class :Wine .")
    with refused("23K04"):
        kb.run("CALL abox_del.delete_individual('petrus')")


@pytest.mark.parametrize("timing", ["statement", "commit"])
def test_a_business_row_is_refused_and_named(payments, timing):
    payments.run("CREATE TABLE pay (id int PRIMARY KEY, approver text); CALL identify('pay')")
    payments.run("CALL map_class('Payment', 'pay'); CALL map_property('approver', 'pay', object => 'approver')")
    payments.run("CALL alter_kb(timing => %s)", timing)
    with refused("23K04", "eve is not an instance of Manager", "the row (id)=(7) of"):
        payments.run("INSERT INTO pay VALUES (7, 'eve')")
    with payments.db.transaction():
        payments.add("Payment(p2)", "approver(p2, dan)")
        payments.run("CREATE TABLE boss (name text); CALL map_class('Manager', 'boss', subject => 'name')")
        payments.run("INSERT INTO boss VALUES ('dan')")


def test_a_broken_shape_is_not_enforced(payments, shapes):
    with refused("23K04", "cannot be enforced", "3 violations", "bob, amount: needs at least 1 value"):
        shapes.enforce(":S sh:targetClass :Manager ; sh:property [ sh:path :amount ; sh:minCount 1 ] .")
    assert payments.column("SELECT enforced FROM shapes()") == [True]
    with refused("23K04"):
        payments.add("Payment(p2)")


def test_a_warning_refuses_nothing(payments, shapes):
    shapes.enforce(":S sh:targetClass :Manager ; sh:class :Other ; sh:severity sh:Warning .")
    payments.add("Manager(dan)")
    assert payments.column("SELECT severity FROM violations()") == ["sh:Warning"] * 4


def test_background_timing_and_enforcing_exclude_each_other(payments, shapes):
    with refused("0A000", "background"):
        payments.run("CALL alter_kb(timing => 'background')")
    shapes.add(PAYMENT)
    payments.run("CALL alter_kb(timing => 'background')")
    with refused("0A000", "background"):
        shapes.enforce(PAYMENT)


def test_owl_thing_is_validated_and_not_enforced(payments, shapes):
    text = ":S sh:targetClass owl:Thing ; sh:class :Manager ."
    assert [result.focus for result in shapes.validate(text).results] == ["p1"]
    with refused("0A000", "owl:Thing"):
        shapes.enforce(text)


def test_only_the_affected_nodes_are_read(payments):
    with payments.db.transaction():
        payments.run("INSERT INTO payment (indiv_id) SELECT individual('m' || generate_series(1, 200))")
        payments.run("INSERT INTO approver (domain, range) SELECT indiv_id, individual('bob') FROM payment")
    scans = "SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_xact_user_tables WHERE relid = 'approver'::regclass"
    with payments.db.transaction():
        payments.add("approver(m7, ann)")
        before = payments.value(scans)
        payments.run("SET CONSTRAINTS ALL IMMEDIATE")
        assert 0 < payments.value(scans) - before < 10


def test_only_the_tables_that_are_read_have_triggers(payments, shapes):
    assert payments.column(WATCHED) == ["approver", "manager", "payment"]
    shapes.add(PAYMENT)
    assert payments.column(WATCHED) == []
    payments.add("Payment(p2)")


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("add_property_fact('p1', 'bob', 'approver')", "add_property_fact('p1', 'cy', 'approver')"),
        ("add_property_fact('p1', 'bob', 'approver')", "delete_class_fact('bob', 'Manager')"),
        ("delete_class_fact('bob', 'Manager')", "add_property_fact('p1', 'bob', 'approver')"),
    ],
)
def test_two_writers_cannot_break_a_shape_together(payments, db_url, level, first, second):
    first, second = (f"CALL abox_{call[:3]}.{call}" for call in (first, second))
    errors = race(payments, db_url, level, first + "; SET CONSTRAINTS ALL IMMEDIATE", second)
    assert errors[-1] == "23K04"
    assert payments.rows("SELECT * FROM violations()") == []


@pytest.mark.parametrize("level", LEVELS)
def test_the_later_commit_sees_the_earlier(kb, shapes, db_url, level):
    """The two facts share no individual with each other's, so the reasoner's own locks do not meet."""
    kb.declare("Order", "line", "sku")
    kb.add("Order(o)", "line(o, l1)", "line(o, l2)")
    shapes.enforce(":S sh:targetClass :Order ; sh:property [ sh:path ( :line :sku ) ; sh:maxCount 1 ] .")
    with connect(db_url) as first, connect(db_url) as second:
        for number, connection in enumerate((first, second), 1):
            connection.execute(f"SET TRANSACTION ISOLATION LEVEL {level}")
            connection.execute(f"CALL abox_add.add_property_fact('l{number}', 'sku{number}', 'sku')")
        first.commit()
        with refused("23K04" if level == "READ COMMITTED" else "40001"):
            second.commit()


def test_a_writer_who_may_not_read_learns_only_of_the_refusal(payments, new_role):
    clerk = new_role()
    payments.run("CREATE TABLE pay (name text); CALL map_class('Payment', 'pay', subject => 'name')")
    payments.run(f'GRANT INSERT ON pay TO "{clerk.role}"')
    clerk.run("INSERT INTO pay VALUES ('p1')")
    with refused("23K04") as told:
        clerk.run("INSERT INTO pay VALUES ('p2')")
    assert not any(word in told[0] for word in ("approver", "PaymentShape", "shapes.ttl", "p2"))


def test_each_step_needs_its_right(payments, shapes, new_role):
    user, path = new_role(), shapes.file(PAYMENT)
    payments.run(
        "CALL create_kb('other'); CALL grant_right('ontology', %s, kb => 'other')".replace("%s", f"'{user.role}'")
    )
    for read in (lambda: validate(user.db, path, None), lambda: list_shapes(user.db, None)):
        with refused("42501"):
            read()
    with refused("42501"):
        user.run("SELECT FROM violations()")
    payments.run("CALL grant_right('write', %s)", user.role)
    assert validate(user.db, path, None).conforms
    with refused("23K04", "p2, approver"):
        user.add("Payment(p2)")
    with refused("42501"):
        add_shapes(user.db, path, None)
    with refused("42501"):
        user.run("CALL remove_shapes(%s)", str(path))
    payments.run("CALL grant_right('ontology', %s)", user.role)
    add_shapes(user.db, path, None, enforce=True)
    user.run("CALL remove_shapes(%s)", str(path))


def test_no_text_of_a_shape_gets_into_sql(payments, shapes):
    text = "secret'); DROP TABLE x; -- %s $$ $sql$"
    shapes.enforce(f':S sh:targetClass :Payment ; sh:property [ sh:path :amount ; sh:in ( "{text}" ) ] .')
    assert payments.column("SELECT proname FROM pg_proc WHERE prosrc LIKE '%secret'');%'") == []
    payments.run("CALL abox_add.add_property_fact('p1', %s, 'amount')", text)
    with refused("23K04", text):
        payments.run("CALL abox_add.add_property_fact('p1', 'other', 'amount')")


def test_they_outlast_an_installation_a_dump_and_a_restore(payments, pg_bin, db_url, empty_database):
    install(payments.db)
    dump = subprocess.run([pg_bin / "pg_dump", db_url], capture_output=True, text=True, check=True).stdout
    assert run_psql(pg_bin, empty_database.url, "--quiet", script=dump).stderr == ""
    with psycopg.connect(empty_database.url, autocommit=True) as copy:
        for each in (payments, Knowledge(copy)):
            each.add("approver(p1, bob)")
            with refused("23K04"):
                each.add("approver(p1, cy)")


@pytest.mark.filterwarnings("ignore")
def test_they_go_with_their_knowledge_base_and_with_ontomind(db, shapes):
    for name in ("one", "two"):
        db.execute(
            f"CALL create_kb('{name}', 'urn:ontomind:onto#'); CALL tbox_add.add_class('Payment', kb => '{name}')"
        )
        shapes.enforce(PAYMENT, kb=name)
    db.execute("CALL abox_add.add_class_fact('p1', 'Payment', kb => 'one'); CALL drop_kb('one')")
    assert db.execute("SELECT count(*) FROM ontomind_private.shape_set").fetchone() == (1,)
    uninstall(db)
    assert db.execute("SELECT nspname FROM pg_namespace WHERE nspname ~ '^(onto|one|two)'").fetchall() == []
