"""How a fact or an axiom is typed on the command line."""

import pytest
from hypothesis import given, seed
from hypothesis import strategies as st

from ontomind.client.statements import Axiom, ClassFact, PropertyFact, parse_statement
from ontomind.errors import UserError


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("Wine(Petrus)", ClassFact("Petrus", "Wine")),
        ("  Red Wine ( Château Pétrus ) ", ClassFact("Château Pétrus", "Red Wine")),
        ("Wine(L'Évangile)", ClassFact("L'Évangile", "Wine")),
        ("foaf:Person(mailto:a@example.org)", ClassFact("mailto:a@example.org", "foaf:Person")),
        ("<urn:x:a(1)>(<urn:x:b,c>)", ClassFact("<urn:x:b,c>", "<urn:x:a(1)>")),
        ('Wine("Petrus (1982), magnum")', ClassFact("Petrus (1982), magnum", "Wine")),
        (r"Wine('it\'s \"odd\" C:\new\\')", ClassFact('it\'s "odd" C:\\new\\', "Wine")),
        ("'Declaration'(Balfour)", ClassFact("Balfour", "Declaration")),
        ("sugar(Petrus, dry)", PropertyFact("Petrus", "dry", "sugar")),
        ("price(Petrus,-1.50)", PropertyFact("Petrus", "-1.50", "price")),
        ('note(Petrus, "")', PropertyFact("Petrus", "", "note")),
        ('note(Petrus, "sec"@fr-CA)', PropertyFact("Petrus", "sec", "note", lang="fr-CA")),
        ('year(Petrus, "1982"^^xsd:gYear)', PropertyFact("Petrus", "1982", "year", datatype="xsd:gYear")),
        ("SubClassOf(Bordeaux Wine)", Axiom("SubClassOf(Bordeaux Wine)")),
        ("Bordeaux SubClassOf Wine", Axiom("Bordeaux SubClassOf Wine")),
        ("Transitive: partOf", Axiom("Transitive: partOf")),
        ("Wine Type(dry)", ClassFact("dry", "Wine Type")),
        (" Declaration (Class(Wine))", Axiom(" Declaration (Class(Wine))")),
    ],
)
def test_reads(text, meaning):
    assert parse_statement(text) == meaning


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "a class or a property at character 1"),
        ("Wine", '"(" at character 5'),
        ("Wine()", "an individual at character 6"),
        ("Wine(Petrus", '")" at character 12'),
        ("Wine(Petrus) Wine(Latour)", "the end of the fact at character 14"),
        ("sugar(Petrus, )", "an individual or a value at character 15"),
        ("sugar(a, b, c)", '")" at character 11'),
        ('Wine("Petrus)', "a closing quote for the text that starts at character 6"),
        ('note(a, "b"@)', "a language tag at character 13"),
        ('note(a, "b"^^)', "a datatype at character 14"),
    ],
)
def test_says_what_it_expected_and_where(text, complaint):
    with pytest.raises(UserError) as failure:
        parse_statement(text)
    assert str(failure.value).endswith(f"expected {complaint}")


@seed(1)
@given(st.text(), st.text(), st.text())
def test_any_text_can_be_quoted(predicate, subject, value):
    def quoted(text):
        return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'

    typed = f"{quoted(predicate)}({quoted(subject)}, {quoted(value)})"
    assert parse_statement(typed) == PropertyFact(subject, value, predicate)
