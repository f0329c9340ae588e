"""The W3C's SPARQL 1.0 and 1.1 tests that use only the default graph; of the entailment tests, OWL direct semantics."""

import re
from functools import cache
from itertools import count

import psycopg
import pytest

from ontomind.client.loading import load_paths
from ontomind.sparql import NotSupportedError, SparqlSyntaxError
from ontomind.sparql.parser import parse
from ontomind.sparql.translation.requests import translate_query, translate_update
from ontomind.sparql.translation.terms import Names
from tests.support.manifests import Graph, as_solutions, expected_results, path_of, triples_in
from tests.support.reference_data import data_files
from tests.support.sparql import Sparql, same_solutions

BY_VALUE = "a literal in a pattern matches by value, as OWL has it, and the test expects only the same spelling"
FAILURES = {
    "expr-equals/eq-graph-1": BY_VALUE,
    "expr-equals/eq-graph-2": BY_VALUE,
    "open-world/open-eq-01": BY_VALUE,
    "entailment/owlds01": "a blank node matches an unnamed individual, which the W3C's regime leaves out",
    "entailment/parent8": "the reasoner does not find members of an exact cardinality, which is in no OWL profile",
}

NAMED_GRAPHS = re.compile(r"(?im)^[^#\n]*(?<![?:/\w-])(GRAPH|FROM|WITH|USING)\s")


def entries(*kinds):
    for manifest in data_files("sparql/*/*/manifest.ttl"):
        graph = read_manifest(manifest)
        for entry in graph.entries():
            if graph.one(entry, "type")[1].endswith(kinds):
                yield f"{manifest.parent.name}/{re.split('[#/]', entry[1])[-1]}", graph, entry


read_manifest = cache(Graph)


def evaluation_tests(kind):
    for name, graph, entry in entries(kind):
        action = graph.one(entry, "action")
        request = path_of(graph.one(action, "query") or graph.one(action, "request"))
        regimes = [iri for node in graph.all(action, "entailmentRegime") for _, iri in [node, *graph.members(node)]]
        if regimes and not any(iri.endswith("OWL-Direct") for iri in regimes):
            continue
        if graph.all(action, "graphData") or NAMED_GRAPHS.search(request.read_text(encoding="utf-8")):
            continue
        marks = [pytest.mark.xfail(strict=True, reason=FAILURES[name])] if name in FAILURES else []
        yield pytest.param(graph, entry, request, tuple(map(path_of, graph.all(action, "data"))), id=name, marks=marks)


@pytest.fixture(scope="module")
def loaded(pg_server, installed_template, shared_data):
    """Gives a knowledge base with these files in it. Tests that have the same data share one."""
    numbers = count()
    with (
        pg_server.database("w3c_sparql", installed_template) as database,
        psycopg.connect(database.url, autocommit=True) as db,
    ):
        db.execute("SET ontomind.explain = off; SET jit = off")

        @cache
        def knowledge_base(files):
            name = f"kb{next(numbers)}"
            db.execute("CALL ontomind.create_kb(%s)", [name])
            if files := [file for file in files if triples_in(file)]:
                load_paths(db, files, name)
            return Sparql(db, name)

        yield knowledge_base


@pytest.mark.long
@pytest.mark.parametrize(("graph", "entry", "query", "data"), list(evaluation_tests("QueryEvaluationTest")))
def test_query(graph, entry, query, data, loaded):
    text = query.read_text(encoding="utf-8")
    found = loaded(data).solutions(text, base=query.as_uri())
    expected = expected_results(path_of(graph.one(entry, "result")))
    if isinstance(expected, bool):
        assert found is expected
        return
    if graph.one(entry, "resultCardinality"):
        found, expected = (
            [dict(row) for row in {frozenset(row.items()) for row in rows}] for rows in (found, expected)
        )
    is_ordered = bool(re.search(r"(?i)ORDER\s+BY[^}]*$", text)) and "CONSTRUCT" not in text
    assert same_solutions(found, expected, ordered=is_ordered), f"{text}\n{found}\n{expected}"


@pytest.mark.long
@pytest.mark.parametrize(("graph", "entry", "update", "data"), list(evaluation_tests("UpdateEvaluationTest")))
def test_update(graph, entry, update, data, loaded):
    sparql = loaded(data)
    files = map(path_of, graph.all(graph.one(entry, "result"), "data"))
    with sparql.db.transaction(force_rollback=True):
        sparql.update(update.read_text(encoding="utf-8"), base=update.as_uri())
        found = sparql.solutions("CONSTRUCT WHERE { ?s ?p ?o }")
        assert sparql.db.execute("SELECT * FROM ontomind.verify(%s)", [sparql.kb]).fetchall() == []
    assert same_solutions(found, as_solutions(triple for file in files for triple in triples_in(file)))


def test_syntax(shared_data):
    assert any(entries("SyntaxTest11"))
    wrong = []
    for name, graph, entry in entries("SyntaxTest11"):
        path = path_of(graph.one(entry, "action"))
        translate = translate_update if path.suffix == ".ru" else translate_query
        try:
            translate(parse(path.read_text(encoding="utf-8")), Names(lambda *_: None, "urn:x#", path.as_uri()))
        except SparqlSyntaxError:
            is_valid = False
        except NotSupportedError:
            continue
        else:
            is_valid = True
        if is_valid != ("Positive" in graph.one(entry, "type")[1]):
            wrong.append(name)
    assert wrong == []
