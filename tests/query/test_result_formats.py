"""Other parsers read back what the writers of results write."""

import csv
import io
from itertools import count, islice

import pyoxigraph
import pytest
from pyoxigraph import BlankNode, NamedNode, QueryResultsFormat, parse_query_results

from ontomind.owl.model import Literal
from ontomind.owl.vocabulary import LANG_STRING, STRING, XSD
from ontomind.results.table import table_text
from ontomind.results.w3c import RESULT_FORMATS

TEXT = 'a "quoted", tab\t line\r\n <b>&amp; \\ 葡萄酒😀'
TERMS = [
    ("http://example.org/?a=1&b=2,3", NamedNode("http://example.org/?a=1&b=2,3")),
    ("_:b1", BlankNode("b1")),
    (Literal(TEXT, STRING), pyoxigraph.Literal(TEXT)),
    (Literal("", STRING), pyoxigraph.Literal("")),
    (Literal("sec", LANG_STRING, "fr"), pyoxigraph.Literal("sec", language="fr")),
    (Literal("01", XSD + "integer"), pyoxigraph.Literal("01", datatype=NamedNode(XSD + "integer"))),
    (None, None),
]


def written(name, variables, solutions):
    return "".join(RESULT_FORMATS[name].write(variables, solutions))


@pytest.mark.parametrize("name", ["tsv", "json", "xml"])
def test_every_kind_of_term_is_read_back(name):
    text = written(name, ["x", "é"], [[term, "urn:y"] for term, _ in TERMS])
    syntax = getattr(QueryResultsFormat, name.upper())
    assert [(row["x"], row["é"]) for row in parse_query_results(text, syntax)] == [
        (term, NamedNode("urn:y")) for _, term in TERMS
    ]
    assert list(parse_query_results(written(name, ["x"], []), syntax)) == []
    assert bool(parse_query_results(RESULT_FORMATS[name].boolean % "true", syntax))


def test_csv_has_the_plain_values_and_loses_no_empty_row():
    text = written("csv", ["x"], [[term] for term, _ in TERMS])
    assert text.startswith("x\r\n")
    values = ["x", "http://example.org/?a=1&b=2,3", "_:b1", TEXT, "", "sec", "01", ""]
    assert list(csv.reader(io.StringIO(text, newline=""))) == [[value] for value in values]


def test_a_table_keeps_each_row_on_its_line():
    assert list(table_text(["x", "note"], iter([("Petrus", None), ("\x1b[2J", "a\nb")]))) == [
        "x        note\n",
        "-------  ----\n",
        "Petrus\n",
        "\\x1b[2J  a\\nb\n",
    ]


def test_no_writer_waits_for_the_last_row():
    for write in [table_text, *(each.write for each in RESULT_FORMATS.values())]:
        assert len(list(islice(write(["x"], ([f"urn:{number}"] for number in count())), 5))) == 5
