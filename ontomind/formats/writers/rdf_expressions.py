"""Property expressions, class expressions and data ranges in RDF: Table 1 of "OWL 2 Mapping to RDF Graphs"."""

from collections.abc import Iterable
from typing import Any

from ontomind.formats.writers.content import UnwritableError
from ontomind.formats.writers.descriptions import Collection, Description, Value
from ontomind.owl.model import Literal, Tree
from ontomind.owl.vocabulary import OWL, RDFS, TYPE, XSD

_CLASS, _DATATYPE = OWL + "Class", RDFS + "Datatype"
_OF_A_LIST = {
    "ObjectIntersectionOf": (_CLASS, "intersectionOf"),
    "ObjectUnionOf": (_CLASS, "unionOf"),
    "ObjectOneOf": (_CLASS, "oneOf"),
    "DataIntersectionOf": (_DATATYPE, "intersectionOf"),
    "DataUnionOf": (_DATATYPE, "unionOf"),
    "DataOneOf": (_DATATYPE, "oneOf"),
}
_COMPLEMENTS = {"ObjectComplementOf": (_CLASS, "complementOf"), "DataComplementOf": (_DATATYPE, "datatypeComplementOf")}
_WITH_A_FILLER = {"SomeValuesFrom": "someValuesFrom", "AllValuesFrom": "allValuesFrom", "HasValue": "hasValue"}
_CARDINALITIES = {
    "MinCardinality": ("minCardinality", "minQualifiedCardinality"),
    "MaxCardinality": ("maxCardinality", "maxQualifiedCardinality"),
    "ExactCardinality": ("cardinality", "qualifiedCardinality"),
}


def value_of(item: Any) -> Value:
    if isinstance(item, str):
        return item
    if isinstance(item, dict):
        return Literal(item["lexical"], item["datatype"], item.get("lang"))
    return Description(None, _pairs(item))


def list_of(items: Iterable[Any]) -> Collection:
    return Collection([value_of(item) for item in items])


def _pairs(tree: Tree) -> list[tuple[str, Value]]:
    keyword, *operands = tree
    if keyword in _OF_A_LIST:
        type_, predicate = _OF_A_LIST[keyword]
        return [(TYPE, type_), (OWL + predicate, list_of(operands))]
    if keyword in _COMPLEMENTS:
        type_, predicate = _COMPLEMENTS[keyword]
        return [(TYPE, type_), (OWL + predicate, value_of(operands[0]))]
    if keyword == "ObjectInverseOf":
        return [(OWL + "inverseOf", value_of(operands[0]))]
    if keyword == "DatatypeRestriction":
        facets = Collection([Description(None, [(facet, value_of(limit))]) for _, facet, limit in operands[1:]])
        return [(TYPE, _DATATYPE), (OWL + "onDatatype", operands[0]), (OWL + "withRestrictions", facets)]
    return [(TYPE, OWL + "Restriction"), *_restriction(keyword, operands)]


def _restriction(keyword: str, operands: list[Any]) -> list[tuple[str, Value]]:
    form = keyword.removeprefix("Object").removeprefix("Data")
    if form == "HasSelf":
        return [(OWL + "onProperty", value_of(operands[0])), (OWL + "hasSelf", Literal("true", XSD + "boolean"))]
    if form in _WITH_A_FILLER:
        *properties, filler = operands
        is_n_ary = len(properties) > 1
        on = (OWL + "onProperties", list_of(properties)) if is_n_ary else (OWL + "onProperty", value_of(properties[0]))
        return [on, (OWL + _WITH_A_FILLER[form], value_of(filler))]
    if form not in _CARDINALITIES:
        raise UnwritableError(f"{keyword} has no mapping to RDF")
    number, property_, *qualifiers = operands
    return [
        (OWL + "onProperty", value_of(property_)),
        (OWL + _CARDINALITIES[form][len(qualifiers)], Literal(str(number), XSD + "nonNegativeInteger")),
        *((OWL + ("onDataRange" if keyword.startswith("Data") else "onClass"), value_of(each)) for each in qualifiers),
    ]
