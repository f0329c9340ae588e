"""N-Triples, and the literals that Turtle shares with it."""

import re
from collections.abc import Callable, Iterator

from ontomind.formats.writers.content import Content
from ontomind.formats.writers.descriptions import Collection, Description, cells_of
from ontomind.formats.writers.names import Names, language_tag, new_nodes
from ontomind.formats.writers.rdf_axioms import describe
from ontomind.owl.model import Literal
from ontomind.owl.vocabulary import STRING

# More than the grammar asks for: some readers end a line at any of Unicode's line breaks.
_ESCAPED = re.compile('["\\\\\x00-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]')
_SHORT_ESCAPES = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t"}


def write_ntriples(content: Content) -> Iterator[str]:
    name = Names({}, content.changes).full
    nodes = new_nodes("b")
    for description in describe(content):
        pending = [description]
        for node in pending:
            subject = name(node.subject or next(nodes))
            for predicate, value in node.pairs:
                if isinstance(value, Collection):
                    value, cells = cells_of(value, nodes)
                    pending += cells
                elif isinstance(value, Description):
                    label = next(nodes)
                    pending.append(Description(label, value.pairs))
                    value = label
                target = literal_text(value, name) if isinstance(value, Literal) else name(value)
                yield f"{subject} {name(predicate)} {target} .\n"


def literal_text(literal: Literal, name: Callable[[str], str]) -> str:
    quoted = '"' + _ESCAPED.sub(_escape, literal.lexical) + '"'
    if literal.lang:
        return f"{quoted}@{language_tag(literal.lang)}"
    return quoted if literal.datatype == STRING else f"{quoted}^^{name(literal.datatype)}"


def _escape(match: re.Match[str]) -> str:
    return _SHORT_ESCAPES.get(match[0]) or f"\\u{ord(match[0]):04X}"
