"""Writes small SHACL documents, and reads the W3C's validation reports."""

from collections import Counter

from rdflib import RDF, SH, BNode, Graph, Literal
from rdflib.collection import Collection

from ontomind.client.validating import add_shapes, validate

PREFIXES = """
@prefix : <urn:ontomind:onto#> . @prefix sh: <http://www.w3.org/ns/shacl#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
"""


class Shapes:
    """Takes Turtle without its prefixes."""

    def __init__(self, connection, folder):
        self.db, self.folder = connection, folder

    def file(self, text, name="shapes.ttl"):
        path = self.folder / name
        path.write_text(PREFIXES + text, encoding="utf-8")
        return path

    def add(self, text, name="shapes.ttl", *, enforce=False, kb=None):
        return add_shapes(self.db, self.file(text, name), kb, enforce=enforce)

    def enforce(self, text, name="shapes.ttl", kb=None):
        return self.add(text, name, enforce=True, kb=kb)

    def validate(self, text, *, asserted=False):
        return validate(self.db, self.file(text, "once.ttl"), None, asserted=asserted)


def graph_of(report):
    return Graph().parse(data="\n".join(report.turtle()), format="turtle")


def results_in(graph, report=None, *, with_messages=False):
    """How often each result occurs. All blank nodes look alike, but for those that spell a path."""
    report = report or graph.value(None, RDF.type, SH.ValidationReport)
    keys = (SH.focusNode, SH.value, SH.resultSeverity, SH.sourceShape, SH.sourceConstraintComponent)
    return Counter(
        (
            _path(graph, graph.value(result, SH.resultPath)),
            *(_term(graph.value(result, key)) for key in keys),
            frozenset(map(_term, graph.objects(result, SH.resultMessage))) if with_messages else None,
        )
        for result in graph.objects(report, SH.result)
    )


def _term(term):
    if isinstance(term, Literal):
        return (
            str(term),
            str(term.datatype or "").removesuffix("http://www.w3.org/2001/XMLSchema#string"),
            (term.language or "").lower(),
        )
    return "[]" if isinstance(term, BNode) else term and str(term)


def _path(graph, node):
    if not isinstance(node, BNode):
        return _term(node)
    if (node, RDF.first, None) in graph:
        return tuple(_path(graph, member) for member in Collection(graph, node))
    [(kind, operand)] = graph.predicate_objects(node)
    return str(kind), _path(graph, operand)
