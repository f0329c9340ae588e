"""The W3C's tests of SHACL Core. The data is loaded as any file is."""

from pathlib import Path
from urllib.request import url2pathname

import pytest
import rdflib
from rdflib import RDF, SH, Graph, Namespace

from ontomind.client.loading import load_paths
from ontomind.client.validating import validate
from tests.support.reference_data import data_files
from tests.support.shapes import graph_of, results_in

MF = Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
SHT = Namespace("http://www.w3.org/ns/shacl-test#")
CASES = [path for path in data_files("shacl/*/*.ttl") if "sht:Validate" in path.read_text(encoding="utf-8")]


@pytest.mark.long
@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("path", CASES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_the_report_is_the_expected_one(db, path, monkeypatch):
    monkeypatch.setattr(rdflib, "NORMALIZE_LITERALS", False)
    case = Graph().parse(path, publicID=path.as_uri())
    [entry] = case.subjects(RDF.type, SHT.Validate)
    action, expected = case.value(entry, MF.action), case.value(entry, MF.result)
    data, shapes = (
        Path(url2pathname(case.value(action, key).removeprefix("file://"))) for key in (SHT.dataGraph, SHT.shapesGraph)
    )
    load_paths(db, [data], None)
    with_messages = any((result, SH.resultMessage, None) in case for result in case.objects(expected, SH.result))
    wanted = results_in(case, expected, with_messages=with_messages)
    # The only inferences that these files give are those that SHACL draws itself.
    for asserted in (True, False):
        report = validate(db, shapes, None, asserted=asserted)
        assert results_in(graph_of(report), with_messages=with_messages) == wanted
        assert report.conforms == case.value(expected, SH.conforms).value
