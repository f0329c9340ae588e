"""Rules on the command line."""

import pytest

from ontomind.client.statements import Axiom, PropertyFact, Rule, parse_statement

LARGE = "Large(?p) <- amount(?p, ?a), ?a > 1000"
SWRL = "DLSafeRule(Body(ClassAtom(Large Variable(p))) Head(ClassAtom(Checked Variable(p))))"


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (LARGE, Rule),
        ("A(?x), r(?x, b):-B(?x)", Rule),
        ("'Range of' (?x) ← Type (?x)", Rule),
        ("?x = ?y <- r(?x, ?y)", Rule),
        ('note(a, "f(x) <- y")', PropertyFact),
        ("A SubClassOf size some integer[<-5]", Axiom),
        (SWRL, Axiom),
    ],
)
def test_a_rule_is_known_by_its_arrow(text, kind):
    assert isinstance(parse_statement(text), kind)


def test_a_rule_from_add_to_delete(kb, ontomind):
    kb.declare("Large Checked")
    kb.run("CALL tbox_add.add_data_property('amount', 'xsd:decimal')")
    kb.add("amount(p7, 940)", "amount(p8, 1200)")
    ontomind.succeeds("add", LARGE)
    ontomind.succeeds("add", SWRL)
    assert LARGE in ontomind.succeeds("explain", "Checked(p8)")
    refusal = ontomind.fails("explain", "Large(p7)")
    assert f"{LARGE}\n  holds  amount(p7, ?a)  [amount(p7, 940)]\n  fails  ?a > 1000  [it is 940]\n" in refusal
    assert "No axiom or rule" in ontomind.fails("explain", "amount(p7, 5)")
    assert "a rule has no proof" in ontomind.fails("explain", LARGE)
    assert "?q is not bound" in ontomind.fails("add", "Large(?q) <- amount(?p, _)")

    assert LARGE in ontomind.succeeds("axioms", "--kind", "Rule")
    assert LARGE in ontomind.succeeds("describe", "Large")
    assert ["rules", "2"] in [line.split()[:2] for line in ontomind.succeeds("stats").splitlines()]
    query = "Q(?p, ?t) <- amount(?p, ?a), not Checked(?p), ?t = sum(?b : amount(_, ?b)) - ?a"
    assert ontomind.succeeds("query", "--format", "csv", query).split() == ["p,t", "urn:ontomind:onto#p7,1200"]
    assert ontomind.succeeds("query", "--format", "csv", "SELECT ?p { ?p a :Checked }").count("p8") == 1
    assert ":p8 a :Large" in ontomind.succeeds("export", "--inferred").replace("a :Checked ;\n    ", "")

    ontomind.succeeds("delete", LARGE.replace("?p", "?x"))
    assert kb.table("Checked") == {}
    ontomind.succeeds("delete", SWRL)
    assert kb.rows("SELECT * FROM tbox_qry.get_rules()") == []


def test_a_rule_in_a_file_may_use_a_name_that_only_its_facts_have(ontomind, kb, tmp_path):
    file = tmp_path / "rule.ttl"
    file.write_text("""
        <urn:ontomind:rules> <urn:ontomind:rule> "Large(?p) <- amount(?p, ?a), ?a > 1000" .
        <http://e.org/p1> a <http://e.org/Large> . <http://e.org/p2> <http://e.org/amount> 4200 .""")
    ontomind("load", file)
    assert kb.table("Large") == {"http://e.org/p1": "a", "http://e.org/p2": "i"}
