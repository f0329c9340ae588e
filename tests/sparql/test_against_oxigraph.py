"""Generated queries must have the same answers here as in pyoxigraph, over the same facts."""

import pyoxigraph
import pytest

from ontomind.client.loading import load_paths
from tests.sparql.random_queries import Queries, facts
from tests.support.manifests import as_solutions
from tests.support.sparql import Sparql, from_oxigraph, same_solutions

QUERIES_PER_SEED = 150


def oracle(store, text):
    results = store.query(text)
    if isinstance(results, pyoxigraph.QueryBoolean):
        return bool(results)
    if isinstance(results, pyoxigraph.QueryTriples):
        return as_solutions({tuple(map(from_oxigraph, triple)) for triple in results})
    names = [variable.value for variable in results.variables]
    return [{name: from_oxigraph(row[name]) for name in names if row[name] is not None} for row in results]


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.long) for seed in range(1, 12))])
def test_random_queries(seed, db, tmp_path):
    """The seed also decides how many names have tables of their own, and whether the SQL is that of a view."""
    (data := tmp_path / "facts.ttl").write_text(facts(seed), encoding="utf-8")
    store = pyoxigraph.Store()
    store.load(path=data)
    db.execute("SET jit = off")
    db.execute("CALL create_kb('facts', table_budget => %s)", [[100, 4, 0][seed % 3]])
    load_paths(db, [data], "facts")
    queries, wrong = Queries(seed), []
    for _ in range(QUERIES_PER_SEED):
        text, is_ordered = queries.query()
        expected = oracle(store, text)
        found = Sparql(db, "facts").solutions(text, lasting=seed % 4 == 3)
        if not (
            found is expected if isinstance(expected, bool) else same_solutions(found, expected, ordered=is_ordered)
        ):
            wrong.append(text)
    assert wrong == []


@pytest.mark.parametrize("seed", [1, *(pytest.param(seed, marks=pytest.mark.long) for seed in (0, 2, 3, 4, 5))])
def test_a_view_shows_what_the_query_shows(seed, db, tmp_path):
    """A view joins the names earlier than the SQL that is checked above."""
    (data := tmp_path / "facts.ttl").write_text(facts(seed), encoding="utf-8")
    db.execute("SET jit = off")
    db.execute("CALL create_kb('facts', table_budget => %s)", [[100, 4, 0][seed % 3]])
    load_paths(db, [data], "facts")
    queries, sparql = Queries(seed), Sparql(db, "facts")
    for _ in range(QUERIES_PER_SEED // 2):
        text, is_ordered = queries.query()
        shown = sparql.rows if is_ordered else sparql.sorted
        assert shown(text, lasting=True) == shown(text), text
