"""The clauses that make axioms. Faults raise ValueError."""

from dataclasses import dataclass, field
from typing import Any

from ontomind.formats.errors import excerpt
from ontomind.formats.obo.annotations import is_true
from ontomind.formats.obo.names import Names
from ontomind.formats.obo.stanzas import words
from ontomind.owl.model import Tree

_CARDINALITIES = {"cardinality": "Exact", "minCardinality": "Min", "maxCardinality": "Max"}
LOGICAL_QUALIFIERS = {*_CARDINALITIES, "all_only", "all_some", "gci_relation", "gci_filler"}

_AMONG_CLASSES = {"is_a": "SubClassOf", "equivalent_to": "EquivalentClasses", "disjoint_from": "DisjointClasses"}
_AMONG_RELATIONS = {
    "is_a": "SubObjectPropertyOf",
    "equivalent_to": "EquivalentObjectProperties",
    "disjoint_from": "DisjointObjectProperties",
    "inverse_of": "InverseObjectProperties",
}
_CHARACTERISTICS = {
    f"is_{name}": name.title().replace("_", "") + "ObjectProperty"
    for name in ("transitive", "symmetric", "asymmetric", "reflexive", "functional", "inverse_functional")
}


@dataclass
class Relations:
    """What the document's [Typedef] stanzas say that changes the reading of other stanzas."""

    logical: set[str] = field(default_factory=set)
    annotating: set[str] = field(default_factory=set)
    class_level: set[str] = field(default_factory=set)


class Logic:
    """The methods for stanzas return None for a clause that makes no axiom."""

    def __init__(self, names: Names, relations: Relations) -> None:
        self._names = names
        self._relations = relations

    def of_term(self, term: str, tag: str, value: str, qualifiers: dict[str, str]) -> Tree | None:
        subject: Any = term
        if "gci_relation" in qualifiers or "gci_filler" in qualifiers:
            context = " ".join(qualifiers.get(key, "") for key in ("gci_relation", "gci_filler"))
            subject = ["ObjectIntersectionOf", term, self._restriction(context.strip(), {})]
        if tag in _AMONG_CLASSES:
            return [_AMONG_CLASSES[tag], subject, self._names.iri(value)]
        if tag == "relationship":
            return ["SubClassOf", subject, self._restriction(value, qualifiers)]
        return None

    def of_typedef(self, relation: str, tag: str, value: str) -> Tree | None:
        names = self._names
        if relation in self._relations.annotating:
            if tag in ("domain", "range"):
                return ["AnnotationProperty" + tag.title(), relation, names.iri(value)]
            return ["SubAnnotationPropertyOf", relation, names.relation(value)] if tag == "is_a" else None
        if tag in _AMONG_RELATIONS:
            return [_AMONG_RELATIONS[tag], relation, names.relation(value)]
        if tag in _CHARACTERISTICS and is_true(value):
            return [_CHARACTERISTICS[tag], relation]
        if tag in ("domain", "range"):
            return ["ObjectProperty" + tag.title(), relation, names.iri(value)]
        if tag == "transitive_over":
            return ["SubObjectPropertyOf", ["ObjectPropertyChain", relation, names.relation(value)], relation]
        if tag in ("holds_over_chain", "equivalent_to_chain"):
            if len(steps := words(value)) < 2:
                raise ValueError(f"{tag}: needs two relations")
            return ["SubObjectPropertyOf", ["ObjectPropertyChain", *map(names.relation, steps)], relation]
        return None

    def of_instance(self, instance: str, tag: str, value: str) -> Tree | None:
        if tag == "instance_of":
            return ["ClassAssertion", self._names.iri(value), instance]
        if tag == "relationship" or (tag == "property_value" and self._is_link(value)):
            relation, target = self.pair(value)
            return ["ObjectPropertyAssertion", relation, instance, target]
        return None

    def operand(self, value: str, qualifiers: dict[str, str]) -> Any:
        """One part of an intersection or a union."""
        return self._restriction(value, qualifiers) if len(words(value)) > 1 else self._names.iri(value)

    def pair(self, value: str) -> tuple[str, str]:
        match words(value):
            case [relation, target]:
                return self._names.relation(relation), self._names.iri(target)
        raise ValueError(f"expected a relation and an identifier, not {excerpt(value)}")

    def _is_link(self, value: str) -> bool:
        parts = words(value)
        return len(parts) == 2 and parts[1][0] != '"' and self._names.relation(parts[0]) in self._relations.logical

    def _restriction(self, value: str, qualifiers: dict[str, str]) -> Tree:
        relation, target = self.pair(value)
        if relation in self._relations.class_level:
            return ["ObjectHasValue", relation, target]
        parts: list[Tree] = []
        for key, word in _CARDINALITIES.items():
            if (number := qualifiers.get(key)) is None:
                continue
            if not (number.isascii() and number.isdigit() and len(number) <= 100):
                raise ValueError(f"the {key} {excerpt(number)} is not a whole number")
            if int(number) == 0 and word != "Min":
                parts.append(["ObjectAllValuesFrom", relation, ["ObjectComplementOf", target]])
            else:
                parts.append([f"Object{word}Cardinality", int(number), relation, target])
        is_only, is_some = (is_true(qualifiers.get(key, "false")) for key in ("all_only", "all_some"))
        if is_some or not (parts or is_only):
            parts.append(["ObjectSomeValuesFrom", relation, target])
        if is_only:
            parts.append(["ObjectAllValuesFrom", relation, target])
        return parts[0] if len(parts) == 1 else ["ObjectIntersectionOf", *parts]
