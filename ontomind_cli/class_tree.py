"""Draws the rows of `tbox_qry.hierarchy()` as a tree, or as a diagram."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ontomind.escaping import one_line
from ontomind.results.diagrams import Edge, Look, Node


class HierarchyRow(NamedTuple):
    name: str
    parent: str | None
    equivalents: list[str] | None
    satisfiable: bool
    label: str | None = None  # only where the name is opaque


def tree_lines(rows: Sequence[HierarchyRow], max_depth: int | None = None) -> Iterator[str]:
    """Equivalent classes share a line. A class is drawn under each of its parents, but its subclasses only once."""
    yield from _draw(_children(rows), max_depth)
    yield from map(one_line, _unsatisfiable(rows))


def tree_diagram(rows: Sequence[HierarchyRow], max_depth: int | None = None) -> Iterator[Node | Edge]:
    """Each class is drawn once, with an arrow to each of its direct parents."""
    children = _children(rows)
    levels = dict.fromkeys(sorted(children[None]), 1)
    labels = list(levels)
    for label in labels:  # breadth first, so each class gets its smallest depth
        if levels[label] != max_depth:
            below = sorted(child for child in children[label] if child not in levels)
            levels.update(dict.fromkeys(below, levels[label] + 1))
            labels += below
    numbers = {label: number for number, label in enumerate(labels)}
    for label, number in numbers.items():
        is_cut = any(child not in numbers for child in children[label])
        yield Node(number, [f"{label} ..." if is_cut else label])
    for label, number in numbers.items():
        yield from (Edge(numbers[child], number) for child in sorted(children[label]) if child in numbers)
    for number, label in enumerate(_unsatisfiable(rows), len(numbers)):
        yield Node(number, [label], Look.MARKED)


def _children(rows: Sequence[HierarchyRow]) -> defaultdict[str | None, set[str]]:
    """The labels right below each label. The roots are below None."""
    satisfiable = [row for row in rows if row.satisfiable]
    shown = {row.name: _labelled(row) for row in rows}
    labels = {
        row.name: " = ".join(sorted(shown.get(name, name) for name in {row.name, *(row.equivalents or ())}))
        for row in satisfiable
    }
    children: defaultdict[str | None, set[str]] = defaultdict(set)
    for row in satisfiable:
        children[None if row.parent is None else labels[row.parent]].add(labels[row.name])
    return children


def _unsatisfiable(rows: Sequence[HierarchyRow]) -> list[str]:
    return sorted({f"{_labelled(row)} (unsatisfiable)" for row in rows if not row.satisfiable})


def _labelled(row: HierarchyRow) -> str:
    return row.name if row.label in (None, "", row.name) else f"{row.label} [{row.name}]"


def _draw(children: defaultdict[str | None, set[str]], max_depth: int | None) -> Iterator[str]:
    expanded: set[str] = set()
    # A stack of our own, since a hierarchy may be deeper than Python's.
    pending = [(root, 1, "", "") for root in sorted(children[None], reverse=True)]
    while pending:
        label, depth, branch, indent = pending.pop()
        line = branch + one_line(label)
        if not children[label]:
            yield line
        elif label in expanded:
            yield f"{line} (see above)"
        elif depth == max_depth:
            yield f"{line} ..."
        else:
            yield line
            expanded.add(label)
            last, *others = sorted(children[label], reverse=True)
            pending.append((last, depth + 1, f"{indent}└── ", f"{indent}    "))
            pending.extend((child, depth + 1, f"{indent}├── ", f"{indent}│   ") for child in others)
