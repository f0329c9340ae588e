"""Proofs through rules, and `why_not`."""

from tests.rules.test_language import LARGE, TOTAL, UNCHECKED


def why_not(kb, *fact):
    return kb.rows(f"SELECT condition, holds, reason FROM abox_qry.why_not({', '.join(['%s'] * len(fact))})", *fact)


def test_a_proof_shows_bindings_and_what_was_absent(payments):
    payments.add(LARGE, UNCHECKED, "SubClassOf(Unchecked Flagged)")
    steps = payments.rows("SELECT depth, conclusion, reason FROM abox_qry.explain_class_fact('p8', 'Flagged')")
    assert [step[:2] for step in steps] == [
        (0, "Flagged(p8)"),
        (1, "Unchecked(p8)"),
        (2, "Large(p8)"),
        (3, "amount(p8, 4200)"),
        (3, "4200 > 1000"),
        (2, "not approvedBy(p8, _)"),
    ]
    assert steps[2][2] == f"{LARGE}, with ?p = p8, ?a = 4200"


def test_a_proof_shows_what_was_summed_down_to_the_rows(payments):
    payments.run("CREATE TABLE public.payment (id integer PRIMARY KEY, amount integer, maker text)")
    payments.run("CALL ontomind.identify('public.payment')")
    payments.run("CALL ontomind.map_property('amount', 'public.payment', object => 'amount')")
    payments.run("CALL ontomind.map_property('madeBy', 'public.payment', object => 'maker')")
    payments.add(TOTAL)
    payments.run("INSERT INTO public.payment VALUES (1, 30, 'bob'), (2, 30, 'bob'), (3, 5, 'ann')")
    steps = dict(payments.rows("SELECT conclusion, reason FROM abox_qry.explain_property_fact('bob', 60, 'total')"))
    summed = {fact: reason for fact, reason in steps.items() if fact.startswith("amount")}
    assert set(summed) == {"amount(payment/1, 30)", "amount(payment/2, 30)"}
    assert "(id)=(2) of public.payment" in summed["amount(payment/2, 30)"]


def test_why_not_gives_the_value_that_falls_short(payments):
    payments.add(LARGE)
    assert why_not(payments, "p7", "Large") == [
        ("amount(p7, ?a)", True, "amount(p7, 940)"),
        ("?a > 1000", False, "it is 940"),
    ]
    assert why_not(payments, "p8", "Large") == []


def test_why_not_names_the_fact_that_is_in_the_way(payments):
    payments.add(LARGE, UNCHECKED, "approvedBy(p8, bob)")
    assert why_not(payments, "p8", "Unchecked")[1] == ("not approvedBy(p8, _)", False, "approvedBy(p8, bob) holds")


def test_why_not_gives_what_a_sum_comes_to(payments):
    payments.add(TOTAL)
    assert why_not(payments, "ann", "5", "total")[-1] == ("?t = 5", False, "it is 5140")


def test_why_not_takes_axioms_apart_and_puts_the_nearest_first(payments):
    payments.add(
        "SubClassOf(ObjectIntersectionOf(Unchecked Found) Flagged)",
        "SubClassOf(ObjectIntersectionOf(Large ObjectSomeValuesFrom(madeBy Person)) Flagged)",
    )
    rows = [row[:2] for row in why_not(payments, "p7", "Flagged")]
    assert {condition for condition, holds in rows[:-2] if not holds} == {"Large(p7)"}
    assert set(rows[-2:]) == {("Unchecked(p7)", False), ("Found(p7)", False)}


def test_why_not_says_so_if_nothing_could_give_the_fact(payments):
    assert why_not(payments, "p7", "Found") == []
    assert "can only be asserted" in payments.notices[-1]
