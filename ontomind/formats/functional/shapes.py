"""From constructs as functional syntax writes them to trees as they are stored. Faults raise ValueError."""

from collections.abc import Sequence
from typing import Any

from ontomind.formats.functional import grammar
from ontomind.owl.model import Tree

# A value in a tree, and its sort.
Part = tuple[Any, str]

_COLLAPSIBLE = {"ObjectIntersectionOf", "ObjectUnionOf", "DataIntersectionOf", "DataUnionOf", "ObjectPropertyChain"}
RESHAPED = _COLLAPSIBLE | {"DatatypeRestriction", "HasKey", "ObjectInverseOf"}


def combine(keyword: str, parts: Sequence[Part]) -> Part:
    """Checks the parts against the grammar."""
    sort = grammar.sort_of(keyword, "".join([sort for _, sort in parts]))
    if sort is None:
        raise ValueError(f"wrong arguments: expected {grammar.usage_of(keyword)}")
    tree = [keyword, *[value for value, _ in parts]]
    return (reshape(tree) if keyword in RESHAPED else tree), sort


def reshape(tree: Tree) -> Any:
    """Names the parts that the syntax leaves unnamed, and unwraps what wraps a single thing to no effect."""
    match tree:
        case ["DatatypeRestriction", datatype, *facets]:
            return [tree[0], datatype, *(["Facet", *facets[at : at + 2]] for at in range(0, len(facets), 2))]
        case ["HasKey", *start, [_, *object_properties], [_, *data_properties]]:
            if not all(isinstance(name, str) for name in data_properties):
                raise ValueError("a data property has no inverse")
            return [tree[0], *start, ["ObjectProperties", *object_properties], ["DataProperties", *data_properties]]
        case ["ObjectInverseOf", ["ObjectInverseOf", property_]]:
            return property_
        case [keyword, only] if keyword in _COLLAPSIBLE:
            return only
    return tree


def header(names: Sequence[str | None], items: list[Tree]) -> Tree:
    """Takes the ontology and version IRIs, as far as there are any, and the imports and annotations."""
    iri, version = [*names, None, None][:2]
    return ["Ontology", iri, version, *sorted(items, key=lambda item: item[0] != "Import")]
