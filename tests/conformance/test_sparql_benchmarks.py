"""The queries of LUBM and UOBM as SPARQL, against Lehigh's and PAGOdA's answers."""

import json

import pytest

from ontomind.client.loading import load_paths
from tests.support.sparql import Sparql

pytestmark = pytest.mark.long


def test_lubm(db, shared_data):
    folder = shared_data / "lubm"
    load_paths(db, [folder / "univ-bench.owl", folder / "lubm1.nt.gz"], None)
    queries = sorted(folder.glob("queries/*.rq"))
    assert len(queries) == 14
    for query in queries:
        # The first line is a header, or says that there are no answers.
        _, *expected = (folder / f"answers/{query.stem}.tsv").read_text(encoding="utf-8").strip().splitlines()
        found = Sparql(db).sorted(query.read_text(encoding="utf-8"))
        assert found == sorted(line.strip().replace("\t", " ") for line in expected), query.name


def test_uobm(db, shared_data):
    """Queries 16 to 20 have blank nodes."""
    folder = shared_data / "uobm"
    load_paths(db, [folder / "univ-bench-dl.owl", folder / "uobm1.nt.xz"], None)
    queries = json.loads((folder / "queries-and-answers.json").read_text())
    assert len(queries) == 20
    for query in queries:
        found = Sparql(db).sorted(query["queryText"])
        assert found == sorted(answer.strip("<>") for answer in query["answers"]), query["queryID"]
