"""Turtle, with expressions in brackets and lists in parentheses."""

from collections.abc import Iterator

from ontomind.formats.writers.content import Content
from ontomind.formats.writers.descriptions import Collection, Description, Value
from ontomind.formats.writers.names import Names
from ontomind.formats.writers.ntriples import literal_text
from ontomind.formats.writers.rdf_axioms import describe
from ontomind.owl.model import Literal
from ontomind.owl.vocabulary import TYPE

_INDENT = "    "
_LONGEST_NODE_ON_ONE_LINE = 90


def write_turtle(content: Content) -> Iterator[str]:
    names = Names(content.prefixes, content.changes)
    for prefix, namespace in names.prefixes.items():
        yield f"@prefix {prefix}: <{namespace}> .\n"
    for description in describe(content):
        subject = "[]" if description.subject is None else names.short(description.subject)
        yield f"\n{subject} " + f" ;\n{_INDENT}".join(_pairs(description, names, _INDENT)) + " .\n"


def _pairs(description: Description, names: Names, indent: str) -> list[str]:
    return [
        f"{'a' if predicate == TYPE else names.short(predicate)} {_value(value, names, indent)}"
        for predicate, value in description.pairs
    ]


def _value(value: Value, names: Names, indent: str) -> str:
    if isinstance(value, str):
        return names.short(value)
    if isinstance(value, Literal):
        # Always in quotes, since some readers rewrite a bare number.
        return literal_text(value, names.short)
    inner = indent + _INDENT
    if isinstance(value, Collection):
        return _bracketed("(", [_value(member, names, inner) for member in value.members], "", ")", indent)
    return _bracketed("[", _pairs(value, names, inner), " ;", "]", indent)


def _bracketed(opening: str, parts: list[str], separator: str, closing: str, indent: str) -> str:
    if sum(map(len, parts)) <= _LONGEST_NODE_ON_ONE_LINE:
        return f"{opening} " + f"{separator} ".join(parts) + f" {closing}"
    line_start = f"\n{indent}{_INDENT}"
    return opening + line_start + (separator + line_start).join(parts) + f"\n{indent}{closing}"
