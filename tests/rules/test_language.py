"""What a rule may say, what is refused, and what becomes of a value that cannot be computed."""

import math

import pytest

from tests.support.knowledge import refused

LARGE = "Large(?p) <- amount(?p, ?a), ?a > 1000"
UNCHECKED = "Unchecked(?p) <- Large(?p), not approvedBy(?p, _)"
TOTAL = "total(?u, ?t) <- Person(?u), ?t = sum(?a : madeBy(?p, ?u), amount(?p, ?a))"


def answers(kb, query):
    return sorted(tuple(row[key] for key in sorted(row)) for row in kb.column("SELECT abox_qry.answer(%s)", query))


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("1 + 2 * -3", "-5"),
        ("(1 + 2) * 3 - 4 - 1", "4"),
        ("7 / 2", "3.5"),
        ("div(-7, 2)", "-3"),
        ("-7 % 2", "-1"),
        ("round(-2.5)", "-2"),
        ("round(1.256, 2)", "1.26"),
        ('upper(concat("a", str(1), "b"))', "A1B"),
        ('substr("ontology", 3, 2)', "to"),
        ('replace("aXb", "(x)", "<$1>", "i")', "a<X>b"),
        ('replace("a(b", "(", "-", "q")', "a-b"),
        ('year("2031-02-03"^^xsd:date)', "2031"),
        ('add_months("2024-01-31"^^xsd:date, 1)', "2024-02-29"),
        ('days_between("2024-02-27"^^xsd:date, "2024-03-01"^^xsd:date)', "3"),
        ("count(?p : madeBy(?p, bob))", "0"),
        ("sum(?a : amount(_, ?a))", "5140"),
        ("avg(?a / 2 : amount(_, ?a))", "1285"),
        ("min(?a : amount(_, ?a))", "940"),
    ],
)
def test_a_value_is_computed(payments, expression, value):
    assert answers(payments, f"Q(?v) <- ?v = {expression}") == [(value,)]


@pytest.mark.parametrize(
    "condition",
    [
        "?v = ?a / 0",
        "?v = ?a % 0",
        "?v = sqrt(-?a)",
        "?v = pow(?a, 1000000000)",
        '?v = ?a + "one"',
        "?v = year(?a)",
        '?v = add_days("2024-01-01"^^xsd:date, ?a * 1000000000)',
        '?v = replace(str(?a), concat("(", str(?a)), "")',
        r'matches(str(?a), concat("\p{IsKlingon}", str(?a))), ?v = 1',
        r'?v = replace(str(?a), concat("\p{IsKlingon}", str(?a)), "", "i")',
        '?v = tokenize(str(?a), concat("((((a{200}){200}){200}){200})", str(?a)))',
        "?v = max(?b : madeBy(?q, ?p), amount(?q, ?b))",
    ],
)
def test_an_error_gives_no_match_and_breaks_no_write(payments, condition):
    payments.add(f"total(?p, ?v) <- amount(?p, ?a), {condition}")
    payments.run("CALL abox_add.add_property_fact('p9', 12, 'amount')")
    assert payments.table("total") == {}
    assert "p9,12" in payments.table("amount")


@pytest.mark.parametrize(
    ("rule", "code", "words"),
    [
        ("Large(?p) <- amount(?p, ?a), ?b > 3", "42601", ["?b is not bound", "column 30"]),
        ("Large(?q) <- amount(?p, _)", "42601", ["?q is not bound"]),
        ("Large(?p) <- not amount(?p, _)", "42601", ["?p is not bound"]),
        ("Large(?p) <- amount(?p, ?a), ?a >", "42601", ["<-- here"]),
        ('Large(?p) <- label(?p, ?l), matches(?l, "(")', "22023", ['"(" is not a regular expression']),
        ("Large(?p) <- amont(?p, ?a)", "42704", ["amont", "column 14", "Did you mean amount?"]),
        ("Large(?p) <- amount(?p, _), not Large(?p)", "0A000", ["`not`", "Large depends on Large"]),
        ("amount(?p, ?b) <- amount(?p, ?a), ?b = ?a + 1", "0A000", ["computed value"]),
        ("amount(?u, ?t) <- Person(?u), ?t = sum(?a : amount(_, ?a))", "0A000", ["aggregate"]),
    ],
)
def test_a_faulty_rule_is_refused_and_not_stored(payments, rule, code, words):
    with refused(code, *words):
        payments.add(rule)
    assert payments.rows("SELECT * FROM tbox_qry.get_rules()") == []


def test_an_axiom_that_closes_a_forbidden_cycle_is_refused(payments):
    payments.add(LARGE, UNCHECKED, "Found(?p) <- amount(?p, _), not Unchecked(?p)")
    with refused("0A000", "Found", "Unchecked", "Large"):
        payments.add("SubClassOf(Found Large)")
    assert payments.table("Found") == {"p7": "i"}


def test_rules_are_listed_as_stated_and_deleted_under_other_variable_names(payments):
    payments.add(LARGE, UNCHECKED, TOTAL)
    assert payments.column("SELECT rule FROM tbox_qry.get_rules()") == [LARGE, UNCHECKED, TOTAL]
    payments.delete(LARGE.replace("?a", "?sum"))
    assert payments.column("SELECT rule FROM tbox_qry.get_rules()") == [UNCHECKED, TOTAL]
    assert payments.table("Unchecked") == {}


def test_two_names_of_one_payment_are_summed_once(payments):
    payments.add(TOTAL, "madeBy(copy, ann)")
    payments.run("CALL abox_add.add_property_fact('copy', 940, 'amount')")
    assert payments.table("total") == {"ann,6080": "i", "bob,0": "i"}
    payments.add("SameIndividual(copy p7)")
    assert payments.table("total") == {"ann,5140": "i", "bob,0": "i"}


def test_a_deletion_can_be_refused(payments):
    payments.add(LARGE, UNCHECKED, "approvedBy(p8, bob)", "owl:Nothing(?p) <- Unchecked(?p)")
    with refused("23K01", "4200 > 1000", "keep, a fact against not approvedBy(p8, _)"):
        payments.delete("approvedBy(p8, bob)")
    assert payments.table("approvedBy") == {"p8,bob": "a"}


def test_text_in_a_rule_stays_text(payments):
    text = r"""'); DROP TABLE onto.person; -- $$ $sql$ %s %1$I $1 {x} \\ """
    payments.add(f'label(?u, "{text}") <- Person(?u)', f'Found(?u) <- label(?u, ?t), ?t = "{text}", ?u != bob')
    assert set(payments.column("SELECT range FROM label")) == {text.replace("\\\\", "\\")}
    assert payments.table("Found") == {"ann": "i"}


def test_rules_do_not_bear_on_what_is_supposed(payments):
    payments.add("Found(?u) <- Person(?u)", "Flagged(?u) <- Person(?u), not Large(?u)")
    assert not payments.entails("SubClassOf(Person Found)")
    assert not payments.entails("DisjointClasses(Flagged Large)")
    assert payments.entails("ClassAssertion(Flagged ann)")


def test_a_view_follows_the_facts(payments):
    query = "Q(?u, ?n) <- Person(?u), ?n = count(?p : madeBy(?p, ?u), not approvedBy(?p, _))"
    payments.run("CALL abox_qry.create_view('open_payments', %s)", query)
    payments.add("approvedBy(p7, bob)")
    assert sorted(payments.rows("SELECT u, n::integer FROM open_payments")) == [("ann", 1), ("bob", 0)]


def test_a_query_that_was_valid_keeps_its_meaning(payments):
    payments.declare(data="count")
    payments.run("CALL tbox_add.add_class('not approved')")
    payments.run("CALL abox_add.add_class_fact('p7', 'not approved')")
    payments.run("CALL abox_add.add_property_fact('p7', 3, 'count')")
    assert answers(payments, "Q(?n, ?p) <- count(?p, ?n), not approved(?p)") == [("3", "p7")]


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("0.1e0 + 0.2e0", repr(0.1 + 0.2)),
        ("1e0 / 3", repr(1 / 3)),
        ("sin(1)", repr(math.sin(1))),
        ('add_days("2024-03-30T12:00:00Z"^^xsd:dateTime, 2)', "2024-04-01T12:00:00Z"),
        ('"2024-03-01"^^xsd:date - "2024-02-03"^^xsd:date', "P27D"),
    ],
)
def test_the_settings_of_a_session_change_no_value(payments, expression, value):
    payments.run("""SET extra_float_digits = -3; SET TimeZone = 'Europe/Paris'; SET DateStyle = 'SQL, DMY';
                    SET IntervalStyle = sql_standard""")
    payments.add(f"total(?u, ?v) <- Person(?u), ?v = {expression}")
    assert set(payments.column("SELECT range FROM total")) == {value}
