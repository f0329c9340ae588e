"""Whole queries and updates."""

from dataclasses import replace
from typing import Any

from ontomind.owl.model import Literal
from ontomind.sparql.algebra import Basic, Change, Iri, Query, Select, Triple, Variable, variables_in
from ontomind.sparql.errors import LimitError, NotSupportedError, SparqlSyntaxError
from ontomind.sparql.interface import Form
from ontomind.sparql.limits import MAX_PATTERNS
from ontomind.sparql.parser import Node
from ontomind.sparql.translation.patterns import Patterns
from ontomind.sparql.translation.terms import Names, kind_of, no_named_graphs, refusal
from ontomind.sparql.translation.triples import triples_of

_PROLOGUE = ("base", "prefix")
_HINTS = {
    "LOAD": "Use `ontomind load`.",
    "CLEAR": "Use DELETE WHERE, or `ontomind unload`.",
    "DROP": "Use DELETE WHERE, or `ontomind kb drop`.",
}


def translate_query(tree: Node, names: Names) -> Query:
    node: Any
    for node in tree.children:
        if kind_of(node) in _PROLOGUE:
            names.declare(node)
        elif kind_of(node) == "query":
            return _query(node, names)
        else:
            _check_management(node)
            raise refusal(node, "this is an update, not a query", hint="Run it with `ontomind update`.")
    raise SparqlSyntaxError("there is no query: expected SELECT, ASK, CONSTRUCT or DESCRIBE", 1, 1)


def translate_update(tree: Node, names: Names) -> list[Change]:
    changes = []
    labels: set[Variable] = set()
    node: Any
    for node in tree.children:
        if kind_of(node) in _PROLOGUE:
            names.declare(node)
            continue
        if kind_of(node) == "query":
            raise refusal(node, "this is a query, not an update", hint="Run it with `ontomind query`.")
        _check_management(node)
        changes.append(_change(node, names))
        own = set(variables_in(changes[-1])) if kind_of(node) == "insert_data" else set()
        if shared := labels & own:
            raise refusal(node, f"{min(label.name for label in shared)} is used in two operations")
        labels |= own
    return changes


def _query(node: Any, names: Names) -> Query:
    head, *middle, modifiers = node.children
    for child in head.children:
        if kind_of(child) == "dataset":
            raise no_named_graphs(child)
    patterns = Patterns(names)
    pattern = patterns.group(middle[-1]) if middle else Basic()
    solutions = patterns.select(head.children[0] if head.data == "select" else None, pattern, modifiers)
    match head.data:
        case "construct":
            template = _template(head.children[0], names)
            return Query(Form.CONSTRUCT, _only_for(template, solutions), template)
        case "construct_where":
            return Query(Form.CONSTRUCT, solutions, _template(middle[-1], names))
        case "describe":
            terms = tuple(names.term(child) for child in head.children if kind_of(child) != "STAR")
            terms = terms or solutions.variables
            return Query(Form.DESCRIBE, _only_for(terms, solutions), described=terms)
        case "ask":
            return Query(Form.ASK, _only_for((), solutions))
    return Query(Form.SELECT, solutions)


def _only_for(template: object, solutions: Select) -> Select:
    """A variable counts as selected only if the result is made from it."""
    return replace(solutions, variables=tuple(each for each in variables_in(template) if each.is_visible))


def _change(node: Any, names: Names) -> Change:
    parts = {kind_of(child): child for child in node.children}
    if graph := parts.get("with_graph") or parts.get("using"):
        raise no_named_graphs(graph)
    group = parts["group"]
    deleted: tuple[Triple, ...]
    match node.data:
        case "insert_data":
            return Change((), _template(group, names, variables=False), None)
        case "delete_data":
            return Change(_template(group, names, variables=False, blanks=False), (), None)
        case "delete_where":
            deleted = _template(group, names, blanks=False)
        case _:
            deleted = _template(parts["delete"].children[0], names, blanks=False) if "delete" in parts else ()
    inserted = _template(parts["insert"].children[0], names) if "insert" in parts else ()
    pattern = Patterns(names).group(group)
    return Change(deleted, inserted, _only_for((deleted, inserted), Select(pattern, ())))


def _template(group: Any, names: Names, *, variables: bool = True, blanks: bool = True) -> tuple[Triple, ...]:
    triples = []
    for child in group.children:
        if kind_of(child) == "graph":
            raise no_named_graphs(child)
        if kind_of(child) != "triples":
            raise refusal(child, "only triples may stand here")
        for triple in triples_of(child, names):
            if not isinstance(triple.predicate, Iri | Variable):
                raise refusal(child, "a property path can only be used to match")
            if not blanks and any(variable.is_blank for variable in triple.variables):
                raise refusal(child, "what is deleted cannot have blank nodes", hint="Match them with a variable.")
            if not variables and any(variable.is_visible for variable in triple.variables):
                raise refusal(child, "DATA cannot have variables", hint="Leave DATA out, and add a WHERE clause.")
            if not variables and isinstance(triple.subject, Literal):
                raise refusal(child, "a literal cannot be the subject of a triple")
            triples.append(triple)
    if variables and len(triples) > MAX_PATTERNS:
        raise refusal(group, f"a template has more than {MAX_PATTERNS} triples", LimitError)
    return tuple(triples)


def _check_management(node: Any) -> None:
    if kind_of(node) != "management":
        return
    word = node.children[0].upper()
    if word in _HINTS:
        raise refusal(node, f"{word} is not supported", NotSupportedError, _HINTS[word])
    raise no_named_graphs(node)
