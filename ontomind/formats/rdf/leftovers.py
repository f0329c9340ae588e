"""Puts into words the triples that spell no OWL 2 axiom."""

from collections import Counter
from collections.abc import Iterator

from ontomind.owl.model import Tree
from ontomind.owl.vocabulary import RDF, STANDARD_PREFIXES, SWRL, TYPE

_EXAMPLES = 5


def describe_leftovers(trees: list[Tree]) -> Iterator[str]:
    patterns = Counter(
        f"a {short_iri(tree[3])}" if tree[2] == TYPE and isinstance(tree[3], str) else short_iri(tree[2])
        for tree in trees
        if tree[0] == "Triple"
    )
    open_properties = patterns.pop(f"a {short_iri(RDF + 'Property')}", 0)
    if open_properties:
        yield (
            "properties that nothing shows to link individuals or to hold values, "
            f"and that will be created by their first fact: {open_properties:,}"
        )
    if patterns:
        commonest = sorted(patterns, key=lambda pattern: (-patterns[pattern], pattern))[:_EXAMPLES]
        examples = ", ".join(f"{pattern} ({patterns[pattern]:,})" for pattern in commonest)
        more = ", ..." if len(patterns) > _EXAMPLES else ""
        yield f"triples that spell no OWL 2 axiom are stored but not reasoned with: {examples}{more}"


def short_iri(iri: str) -> str:
    if iri.startswith("_:"):
        return "[...]"
    for prefix, namespace in {**STANDARD_PREFIXES, "swrl": SWRL}.items():
        if iri.startswith(namespace):
            return f"{prefix}:{iri.removeprefix(namespace)}"
    return f"<{iri}>"
