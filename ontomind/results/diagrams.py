"""Writes nodes and edges in Graphviz's dot or in Mermaid. Users' text appears only in labels, and only escaped."""

import re
from collections.abc import Iterable, Iterator
from enum import Enum
from typing import NamedTuple

from ontomind.escaping import one_line

DIAGRAM_FORMATS = ("dot", "mermaid")

# Graphviz refuses a string past 16 kB, and escaping may make a character five times as long.
_LONGEST_LINE = 1000
# Mermaid reads a label as Markdown and HTML, so all goes by number but words and what is harmless within them.
_ACTIVE_IN_MERMAID = re.compile(r"[^\w (),.-]|(?<![^\W_])[_.-]|[_.-](?![^\W_])|(?<=^\d)\)|(?<=www)\.")


class Look(Enum):
    """The values are dot's attributes, and Mermaid's brackets."""

    PLAIN = ("", "[", "]")
    ROUNDED = (", style=rounded", "(", ")")
    MARKED = (", style=dashed", "{{", "}}")


class Node(NamedTuple):
    number: int
    lines: list[str]
    look: Look = Look.PLAIN


class Edge(NamedTuple):
    tail: int
    head: int
    label: str | None = None


def diagram_text(format_name: str, parts: Iterable[Node | Edge], direction: str) -> Iterator[str]:
    """`direction` is that of the arrows: BT for upwards, LR for rightwards."""
    lines = _dot(parts, direction) if format_name == "dot" else _mermaid(parts, direction)
    return (line + "\n" for line in lines)


def _dot(parts: Iterable[Node | Edge], direction: str) -> Iterator[str]:
    yield from ("digraph {", f"  rankdir={direction};", "  node [shape=box];")
    for part in parts:
        if isinstance(part, Node):
            yield f"  n{part.number} [label={_dot_text(part.lines)}{part.look.value[0]}];"
        else:
            label = "" if part.label is None else f" [label={_dot_text([part.label])}]"
            yield f"  n{part.tail} -> n{part.head}{label};"
    yield "}"


def _mermaid(parts: Iterable[Node | Edge], direction: str) -> Iterator[str]:
    yield f"flowchart {direction}"
    for part in parts:
        if isinstance(part, Node):
            _, opening, closing = part.look.value
            yield f"  n{part.number}{opening}{_mermaid_text(part.lines)}{closing}"
        else:
            label = "" if part.label is None else f"|{_mermaid_text([part.label])}|"
            yield f"  n{part.tail} -->{label} n{part.head}"


def _dot_text(lines: list[str]) -> str:
    # Graphviz expands HTML's entities even in a plain string.
    escaped = (_shown(line).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in lines)
    return '"' + "\\n".join(escaped) + '"'


def _mermaid_text(lines: list[str]) -> str:
    escaped = (_ACTIVE_IN_MERMAID.sub(lambda found: f"#{ord(found[0])};", _shown(line)) for line in lines)
    return '"' + ("<br>".join(escaped).strip() or "#32;") + '"'


def _shown(line: str) -> str:
    return one_line(line if len(line) <= _LONGEST_LINE else line[: _LONGEST_LINE - 3] + "...")
