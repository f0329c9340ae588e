"""Labels for blank nodes, made from the source's name and from what the document says of them.

Nodes that statements join form a group. A group keeps its labels for as long as its statements stay the same, however
the rest of the document changes; so two versions of a document share a node only if they say the same of it.
"""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

_ROUNDS = 3

# The digest of a statement that has several blank nodes, and those nodes in their order there.
_Link = tuple[int, list[str]]


class BlankNodes:
    """Numbers the nodes for the time of reading, because a parser gives `[]` a random label."""

    def __init__(self) -> None:
        self.labels: dict[str, str] = {}

    def label(self, local_name: str) -> str:
        label = self.labels.get(local_name)
        if label is None:
            label = self.labels[local_name] = f"_:{len(self.labels) + 1}"
        return label


def lasting_labels(scope: str, statements: Iterable[Any]) -> dict[str, str]:
    """Takes trees, and maps each blank node in them to its label."""
    own: dict[str, int] = {}  # sums, so that the order of the statements does not matter
    links: defaultdict[str, list[_Link]] = defaultdict(list)
    for statement in statements:
        places: dict[str, int] = {}
        shape = _masked(statement, places)
        nodes = list(places)
        if len(nodes) == 1:
            own[nodes[0]] = own.get(nodes[0], 0) + _digest(shape)
        elif nodes:
            link = (_digest(shape), nodes)
            for node in nodes:
                own.setdefault(node, 0)
                links[node].append(link)
    labels = {}
    copies: Counter[int] = Counter()
    for group, group_links in _groups(own, links):
        numbers = {node: number for number, node in enumerate(_in_order(group, group_links, own))}
        joins = sorted((shape, [numbers[node] for node in nodes]) for shape, nodes in group_links)
        content = _digest(([own[node] for node in numbers], joins))
        copies[content] += 1
        stem = _digest((scope, content, copies[content]))
        labels.update({node: f"_:b{stem:020x}n{number + 1}" for node, number in numbers.items()})
    return labels


def relabelled(item: Any, labels: dict[str, str]) -> Any:
    if isinstance(item, list):
        return [relabelled(part, labels) for part in item]
    return labels.get(item, item) if isinstance(item, str) else item


def _masked(item: Any, places: dict[str, int]) -> Any:
    if isinstance(item, list):
        return [_masked(part, places) for part in item]
    if isinstance(item, str) and item.startswith("_:"):
        return (places.setdefault(item, len(places)),)
    return item


def _groups(nodes: Iterable[str], links: dict[str, list[_Link]]) -> Iterator[tuple[list[str], list[_Link]]]:
    seen = set()
    for start in nodes:
        if start in seen:
            continue
        seen.add(start)
        group, group_links = [start], {}
        for node in group:  # which grows meanwhile
            for link in links.get(node, ()):
                if id(link) not in group_links:
                    group_links[id(link)] = link
                    group += [other for other in link[1] if other not in seen]
                    seen.update(link[1])
        yield group, list(group_links.values())


def _in_order(group: list[str], links: list[_Link], own: dict[str, int]) -> list[str]:
    """By their own statements, then by their neighbours'. Nodes that still look alike stay in the order found."""
    colours = {node: own[node] for node in group}
    for _ in range(_ROUNDS):
        if len(set(colours.values())) == len(group):
            break
        refined = dict(colours)
        for shape, nodes in links:
            around = _digest((shape, [colours[node] for node in nodes]))
            for place, node in enumerate(nodes, 1):
                refined[node] += around * place
        colours = refined
    return sorted(group, key=colours.__getitem__)


def _digest(value: object) -> int:
    return int.from_bytes(hashlib.blake2b(ascii(value).encode(), digest_size=10).digest(), "big")
