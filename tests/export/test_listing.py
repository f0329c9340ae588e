"""tbox_qry.get_axioms and `ontomind axioms`."""

import re
from pathlib import Path

import pytest

from ontomind.client.loading import load_paths
from tests.support.knowledge import refused

EVERY_AXIOM = Path(__file__).with_name("every_axiom.ofn")


@pytest.fixture
def zoo(kb):
    load_paths(kb.db, [EVERY_AXIOM], None)
    return kb


def listed(kb, **filters):
    arguments = ", ".join(f"{name} => %s" for name in filters)
    return kb.column(f"SELECT axiom FROM tbox_qry.get_axioms({arguments})", *filters.values())


def test_every_statement_is_listed_under_its_kind(zoo):
    text = EVERY_AXIOM.read_text(encoding="utf-8")
    stated = re.findall(r"^(?!Prefix|Import|Annotation\(|Declaration)(\w+)\(", text, re.MULTILINE)
    stated += re.findall("Declaration", text)
    assert sorted(zoo.column("SELECT kind FROM tbox_qry.get_axioms()")) == sorted(stated)
    assert sorted(listed(zoo, kind="disjointclasses")) == [
        "DisjointClasses(Animal Pen)",
        'DisjointClasses(Annotation(Annotation(note "nested") note "on a group") Bird Cat Fish)',
    ]
    assert len(listed(zoo, kind="ClassAssertion")) == stated.count("ClassAssertion")


def test_an_entity_is_found_wherever_it_is_named(zoo):
    assert sorted(listed(zoo, entity="Feline")) == [
        "AnnotationAssertion(rdfs:seeAlso Cat Feline)",
        "Declaration(Class(Feline))",
        "EquivalentClasses(Cat Feline)",
    ]
    [fact] = listed(zoo, entity="tom", kind="DataPropertyAssertion")
    assert fact.endswith('"03"^^xsd:integer)')


def test_sources_are_told_apart(zoo, ontomind):
    zoo.add("SubClassOf(Odd Star)")
    assert listed(zoo, source="") == ["SubClassOf(Odd Star)"]
    assert "SubClassOf(Odd Star)" not in listed(zoo, source="every_axiom.ofn")
    assert ontomind.succeeds("axioms", "--source", "") == "# added without a file\nSubClassOf(Odd Star)\n"


def test_a_mistaken_filter_is_an_error(wine):
    with refused("22023", "SubClassOf"):
        listed(wine, kind="Subclass")
    with refused("42704", "Bordeaux"):
        listed(wine, entity="Bordaux")
    with refused("42704", "wine.owl"):
        listed(wine, source="wine.owl")
