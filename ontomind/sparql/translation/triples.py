"""Triples and paths, with the abbreviations spelled out."""

from collections.abc import Iterator
from typing import Any

from ontomind.owl.vocabulary import RDF
from ontomind.sparql.algebra import (
    Alternative,
    AnyBut,
    Inverse,
    Iri,
    Path,
    Repeat,
    Sequence,
    Term,
    Triple,
    Variable,
)
from ontomind.sparql.translation.terms import Names, kind_of


def triples_of(node: Any, names: Names) -> list[Triple]:
    """In the order written, so that SELECT * lists the variables so."""
    subject, triples = _node(node.children[0], names)
    for properties in node.children[1:]:
        triples += _properties(subject, properties, names)
    return triples


def _properties(subject: Term, properties: Any, names: Names) -> Iterator[Triple]:
    for verb, *objects in (each.children for each in properties.children):
        predicate = Variable(verb[1:]) if kind_of(verb) == "VAR" else _path(verb, names)
        for each in objects:
            target, nested = _node(each, names)
            yield Triple(subject, predicate, target)
            yield from nested


def _node(node: Any, names: Names) -> tuple[Term, list[Triple]]:
    if kind_of(node) == "described":
        blank = names.fresh("_:#")
        return blank, list(_properties(blank, node.children[0], names))
    if kind_of(node) != "collection":
        return names.term(node), []
    cells: list[Term] = [*(names.fresh("_:#") for _ in node.children), Iri(RDF + "nil")]
    triples = []
    for place, child in enumerate(node.children):
        member, nested = _node(child, names)
        triples += [Triple(cells[place], Iri(RDF + "first"), member), *nested]
        triples.append(Triple(cells[place], Iri(RDF + "rest"), cells[place + 1]))
    return cells[0], triples


def _path(node: Any, names: Names) -> Path:
    match kind_of(node):
        case "path":
            return Alternative(tuple(_path(child, names) for child in node.children))
        case "sequence":
            return Sequence(tuple(_path(child, names) for child in node.children))
        case "inverse":
            return Inverse(_path(node.children[0], names))
        case "repeat":
            inner, modifier = _path(node.children[0], names), str(node.children[1])
            if isinstance(inner, Repeat):
                return Repeat(inner.path, modifier if modifier == inner.modifier else "*")
            return Repeat(inner, modifier)
        case "negated":
            forward = tuple(names.iri(child) for child in node.children if kind_of(child) != "inverse")
            backward = tuple(names.iri(child.children[0]) for child in node.children if kind_of(child) == "inverse")
            if not backward:
                return AnyBut(forward)
            return Alternative((AnyBut(forward), Inverse(AnyBut(backward)))) if forward else Inverse(AnyBut(backward))
    return names.iri(node)
