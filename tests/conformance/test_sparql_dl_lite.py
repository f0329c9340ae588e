"""Ontop's DL-Lite query tests, in which unselected variables may match unnamed individuals."""

from collections import defaultdict

import pytest

from ontomind.client.loading import load_paths
from tests.support.manifests import Graph, expected_results, path_of
from tests.support.reference_data import data_files
from tests.support.sparql import Sparql, same_solutions

pytestmark = pytest.mark.long


def queries_by_ontology():
    found = defaultdict(list)
    for graph in map(Graph, data_files("dl-lite-queries/*/manifest*.ttl")):
        for entry in graph.entries():
            action = graph.one(entry, "action")
            files = path_of(graph.one(action, "query")), path_of(graph.one(entry, "result"))
            found[path_of(graph.one(action, "ontology"))].append(files)
    return found


QUERIES = queries_by_ontology()


def test_every_entry_is_run(shared_data):
    assert sum(map(len, QUERIES.values())) == 375


@pytest.mark.parametrize("ontology", QUERIES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_queries(ontology, db):
    load_paths(db, [ontology], None)
    wrong = {}
    for query, result in QUERIES[ontology]:
        expected = expected_results(result)
        for lasting in (False, True):
            found = Sparql(db).solutions(query.read_text(encoding="utf-8"), existential=True, lasting=lasting)
            if not (found is expected if isinstance(expected, bool) else same_solutions(found, expected)):
                wrong[query.name, lasting] = found, expected
    assert wrong == {}
