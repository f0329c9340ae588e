"""Random shapes and facts: validation agrees with the `shacl` package, and enforcement with validation."""

from collections import Counter

import psycopg
import pytest
import shacl
from rdflib import Graph

from ontomind.client.loading import LoadOptions, load_paths
from ontomind.client.validating import remove_shapes
from tests.shapes.generator import DECLARATIONS, THINGS, Generator
from tests.support.shapes import PREFIXES, graph_of, results_in

pytestmark = pytest.mark.filterwarnings("ignore")
SEEDS = [0, *(pytest.param(seed, marks=pytest.mark.long) for seed in range(1, 20))]


def turtle(facts):
    return DECLARATIONS + "".join(f"{' '.join(fact)} .\n" for fact in sorted(facts))


def store(db, shapes, facts, axioms=""):
    load_paths(db, [shapes.file(turtle(facts) + axioms, "data.ttl")], None, options=LoadOptions(replace=True))


def spend_budget(db, seed):
    """Every other seed has all its facts in the overflow tables."""
    db.execute("CALL alter_kb(table_budget => %s)", [1000 * (seed % 2)])


def peer_results(facts, text):
    report = shacl.Shapes.from_turtle(PREFIXES + text).validate_turtle(PREFIXES + turtle(facts))
    return results_in(Graph().parse(data=report.turtle, format="turtle")) if report.results else Counter()


@pytest.mark.parametrize("seed", SEEDS)
def test_validation_agrees_with_a_peer(db, shapes, seed):
    chance = Generator(seed)
    facts = {chance.fact() for _ in range(40)}
    spend_budget(db, seed)
    store(db, shapes, facts)
    inferred = {(thing, "a", ":A") for thing in THINGS if (thing, "a", ":B") in facts}
    seen = 0
    for _ in range(20):
        text = chance.document(3)
        for asserted in (True, False):
            expected = peer_results(facts if asserted else facts | inferred, text)
            assert results_in(graph_of(shapes.validate(text, asserted=asserted))) == expected, text
            seen += len(expected)
    assert seen > 50


@pytest.mark.parametrize("seed", SEEDS)
def test_a_commit_is_refused_exactly_if_a_full_check_finds_a_violation(db, shapes, seed):
    chance = Generator(seed)
    facts = {chance.fact() for _ in range(20)}
    axioms = ":p rdfs:range :C ." * (seed % 3 == 1) + ":q owl:inverseOf :p ." * (seed % 3 == 2)
    spend_budget(db, seed)
    store(db, shapes, facts, axioms)
    refusals = 0
    while refusals < 8:
        # Most random shapes hardly depend on the facts. This one holds now, and is broken somewhere on the way.
        text = chance.document(1)
        toggles = list(dict.fromkeys([chance.fact() for _ in range(3)] + chance.sample(sorted(facts), 3)))
        if (
            peer_results(facts, text)
            or not peer_results(facts ^ set(toggles), text)
            or not shapes.validate(text).conforms
        ):
            continue
        shapes.enforce(text)
        for fact in chance.sample(toggles, len(toggles)):
            try:
                with db.transaction():
                    store(db, shapes, facts ^ {fact}, axioms)
                    is_broken = bool(db.execute("SELECT FROM violations()").fetchall())
            except psycopg.Error as error:
                assert (error.sqlstate, is_broken) == ("23K04", True), text
                refusals += 1
            else:
                assert not is_broken, f"{text}\n{fact}"
                facts ^= {fact}
        remove_shapes(db, "shapes.ttl", None)
