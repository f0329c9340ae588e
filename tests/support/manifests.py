"""Test manifests and expected results, in the formats of the W3C's SPARQL suites."""

import json
from collections import defaultdict
from pathlib import Path
from urllib.parse import unquote, urlparse
from xml.etree import ElementTree

import pyoxigraph

from ontomind.owl.vocabulary import LANG_STRING, STRING
from tests.support.sparql import from_oxigraph

RESULTS = "{http://www.w3.org/2005/sparql-results#}"


def triples_in(path):
    quads = pyoxigraph.parse(path=path, base_iri=path.as_uri())
    return list(dict.fromkeys(tuple(map(from_oxigraph, (quad.subject, quad.predicate, quad.object))) for quad in quads))


def as_solutions(triples):
    return [dict(zip(("subject", "predicate", "object"), triple, strict=True)) for triple in triples]


class Graph:
    """Predicates go by their local names."""

    def __init__(self, path):
        self.nodes = defaultdict(lambda: defaultdict(list))
        for subject, (_, predicate), target in triples_in(path):
            self.nodes[subject][predicate.rpartition("#")[2]].append(target)

    def all(self, node, predicate):
        return self.nodes[node][predicate] if node in self.nodes else []

    def one(self, node, predicate):
        return next(iter(self.all(node, predicate)), None)

    def having(self, predicate):
        return [node for node, about in self.nodes.items() if about.get(predicate)]

    def members(self, node):
        while first := self.one(node, "first"):
            yield first
            node = self.one(node, "rest")

    def entries(self):
        return [entry for node in self.having("entries") for entry in self.members(self.one(node, "entries"))]


def path_of(term):
    return Path(unquote(urlparse(term[1]).path))


def expected_results(path):
    """A boolean, or a list of solutions."""
    if path.suffix == ".srx":
        return _from_xml(ElementTree.parse(path).getroot())
    if path.suffix in (".srj", ".tsv"):
        results = pyoxigraph.parse_query_results(path=path)
        if isinstance(results, pyoxigraph.QueryBoolean):
            return bool(results)
        names = [variable.value for variable in results.variables]
        return [{name: from_oxigraph(row[name]) for name in names if row[name] is not None} for row in results]
    graph = Graph(path)
    if answers := graph.having("boolean"):
        return json.loads(graph.one(answers[0], "boolean")[1])
    if not (tables := graph.having("resultVariable") or graph.having("solution")):
        return as_solutions(triples_in(path))
    rows = sorted(graph.all(tables[0], "solution"), key=lambda row: int((graph.one(row, "index") or "00")[1]))
    return [
        {graph.one(cell, "variable")[1]: graph.one(cell, "value") for cell in graph.all(row, "binding")} for row in rows
    ]


def _from_xml(root):
    if (answer := root.find(RESULTS + "boolean")) is not None:
        return answer.text.strip() == "true"
    return [{cell.get("name"): _xml_term(cell[0]) for cell in row} for row in root.iter(RESULTS + "result")]


def _xml_term(element):
    kind, text = element.tag.removeprefix(RESULTS), element.text or ""
    if kind != "literal":
        return ("iri" if kind == "uri" else "blank", text.strip())
    lang = element.get("{http://www.w3.org/XML/1998/namespace}lang")
    return (
        ("literal", text, LANG_STRING, lang.lower())
        if lang
        else ("literal", text, element.get("datatype", STRING), None)
    )
