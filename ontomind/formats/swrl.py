"""A SWRL rule as triples, in the RDF syntax that SWRL defines."""

from collections.abc import Iterator
from typing import Any

from ontomind.formats.writers.content import split_annotations
from ontomind.formats.writers.descriptions import Collection, Description, Value, cells_of
from ontomind.formats.writers.rdf_expressions import value_of
from ontomind.owl.model import Literal, Tree
from ontomind.owl.vocabulary import OWL, SWRL, TYPE

# Only RDF can give a rule an IRI. Elsewhere, an annotation with this property keeps it.
RULE_NAME = "urn:ontomind:ruleIRI"

# The type of each atom, and the predicates for its operands.
ATOMS = {
    "ClassAtom": ("ClassAtom", "classPredicate argument1"),
    "DataRangeAtom": ("DataRangeAtom", "dataRange argument1"),
    "ObjectPropertyAtom": ("IndividualPropertyAtom", "propertyPredicate argument1 argument2"),
    "DataPropertyAtom": ("DatavaluedPropertyAtom", "propertyPredicate argument1 argument2"),
    "SameIndividualAtom": ("SameIndividualAtom", "argument1 argument2"),
    "DifferentIndividualsAtom": ("DifferentIndividualsAtom", "argument1 argument2"),
    "BuiltInAtom": ("BuiltinAtom", "builtin arguments"),
}


def rule_triples(rule: Tree, nodes: Iterator[str]) -> list[Tree]:
    """`nodes` gives unused labels for blank nodes."""
    _, *annotations, body, head = rule
    variables: dict[str, None] = {}

    def operand(item: Any) -> Value:
        if isinstance(item, list) and item[0] == "Variable":
            variables[item[1]] = None
            return str(item[1])
        return value_of(item)

    def atom(keyword: str, *operands: Any) -> Description:
        type_, predicates = ATOMS[keyword]
        values = [operand(item) for item in operands]
        if keyword == "BuiltInAtom":
            values[1:] = [Collection(values[1:])]
        return Description(
            None, [(TYPE, SWRL + type_), *zip((SWRL + p for p in predicates.split()), values, strict=True)]
        )

    names = [each for each in annotations if each[1] == RULE_NAME and isinstance(each[2], str)][:1]
    node = names[0][2] if names else next(nodes)
    pairs: list[tuple[str, Value]] = [(TYPE, SWRL + "Imp")]
    pairs += [(SWRL + part[0].lower(), Collection([atom(*each) for each in part[1:]])) for part in (body, head)]
    triples: list[Tree] = [["Triple", variable, TYPE, SWRL + "Variable"] for variable in variables]
    _flatten(Description(node, pairs), nodes, triples)
    return [*triples, *_annotation_triples(node, [each for each in annotations if each not in names], nodes)]


def _annotation_triples(node: str, annotations: list[Tree], nodes: Iterator[str]) -> Iterator[Tree]:
    for annotation in annotations:
        nested, (property_, value) = split_annotations(annotation)
        yield ["Triple", node, property_, value]
        if nested:
            reifier = next(nodes)
            yield ["Triple", reifier, TYPE, OWL + "Annotation"]
            for part, term in (("Source", node), ("Property", property_), ("Target", value)):
                yield ["Triple", reifier, f"{OWL}annotated{part}", term]
            yield from _annotation_triples(reifier, nested, nodes)


def _flatten(value: Value, nodes: Iterator[str], triples: list[Tree]) -> Any:
    """Adds the value's triples, and returns the term that stands for it."""
    if isinstance(value, Collection):
        first, cells = cells_of(value, nodes)
        for cell in cells:
            _flatten(cell, nodes, triples)
        return first
    if isinstance(value, Description):
        node = value.subject or next(nodes)
        for predicate, target in value.pairs:
            triples.append(["Triple", node, predicate, _flatten(target, nodes, triples)])
        return node
    return value.as_json() if isinstance(value, Literal) else value
