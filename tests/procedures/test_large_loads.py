"""A large load works on whole sets first. It must end with the facts that the same file gives in small pieces."""

import random

import pytest

from ontomind.client.loading import load_paths
from tests.support.knowledge import refused

ONTOLOGY = """
    SubClassOf(ObjectIntersectionOf(:A :B) :C) SubClassOf(ObjectSomeValuesFrom(:p :C) :D) ObjectPropertyDomain(:q :B)
    ObjectPropertyRange(:r :A) SubObjectPropertyOf(:r :p) InverseObjectProperties(:q :s) TransitiveObjectProperty(:t)
    SubClassOf(:D ObjectSomeValuesFrom(:q :A)) DataPropertyDomain(:size :E) DisjointClasses(:D :F)
"""
FACTS = "SELECT r.name, d.* FROM {0}.a_resource r, abox_qry.describe(r.name, kb => '{0}') d ORDER BY 1, 2"


def random_facts(chance, count):
    def name():
        return f":i{chance.randrange(1500)}"

    return [
        chance.choice(
            [
                f"ClassAssertion(:{chance.choice('ABC')} {name()})",
                f"ObjectPropertyAssertion(:{chance.choice('pqrst')} {name()} {name()})",
                f'DataPropertyAssertion(:size {name()} "{chance.randrange(9)}")',
            ]
        )
        for _ in range(count)
    ]


def load(kb, folder, name, statements):
    file = folder / f"{len(list(folder.iterdir()))}.ofn"
    file.write_text(f"Prefix(:=<http://example.org/>) Ontology({' '.join(statements)})")
    return load_paths(kb.db, [file], name)


@pytest.mark.parametrize("earlier", [[], ["ClassAssertion(:A :i1) ObjectPropertyAssertion(:p :i2 :i3)"]])
def test_at_once_equals_in_pieces(kb, tmp_path, earlier):
    facts = random_facts(random.Random(1), 3000)
    kb.run("CALL create_kb('pieces')")
    for name, size in (("onto", 3000), ("pieces", 1000)):
        load(kb, tmp_path, name, [ONTOLOGY, *earlier])
        for first in range(0, len(facts), size):
            load(kb, tmp_path, name, facts[first : first + size])
    assert kb.rows(FACTS.format("onto")) == kb.rows(FACTS.format("pieces"))


def test_a_clash_in_one_individuals_own_facts_is_found(kb, tmp_path):
    clash = "ClassAssertion(:D :odd) ClassAssertion(:F :odd)"
    with refused("23K01", "odd"):
        load(kb, tmp_path, "onto", [ONTOLOGY, clash, *random_facts(random.Random(1), 3000)])
