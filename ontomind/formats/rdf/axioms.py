"""From the main triple of an axiom to its tree, after the W3C's "OWL 2 Mapping to RDF Graphs", section 3."""

from collections.abc import Callable

from ontomind.formats.rdf.evidence import ENTITY_TYPES, OBJECT_CHARACTERISTICS, range_kind
from ontomind.formats.rdf.expressions import (
    CLASS_CONSTRUCTORS,
    DATA_CONSTRUCTORS,
    Expressions,
    any_value,
    entity,
    individual,
    literal,
)
from ontomind.formats.rdf.graph import Graph, NotOwlError, Term, is_blank
from ontomind.formats.signature import Kind, Signature
from ontomind.owl.model import Literal, Tree
from ontomind.owl.vocabulary import OWL, RDF, RDFS, TYPE, XSD

_TYPES_WITH_MEMBERS = {OWL + "AllDisjointClasses", OWL + "AllDisjointProperties", OWL + "AllDifferent"}
_OLDER_TYPES = {RDF + "Property", RDFS + "Class", OWL + "DataRange", OWL + "OntologyProperty"}
TWIN_KEYWORDS = {
    template.format(one): template.format(other)
    for template in (
        "{}PropertyDomain",
        "Sub{}PropertyOf",
        "Equivalent{}Properties",
        "Disjoint{}Properties",
        "Functional{}Property",
    )
    for one, other in (("Object", "Data"), ("Data", "Object"))
}
_TRUE = Literal("true", XSD + "boolean")


class Axioms:
    """Each method returns one axiom, or raises NotOwlError."""

    def __init__(self, graph: Graph, signature: Signature, expressions: Expressions) -> None:
        self._graph = graph
        self._signature = signature
        self._read = read = expressions
        self._by_predicate: dict[str, Callable[[str, Term], Tree]] = {
            TYPE: self._typing,
            RDFS + "subClassOf": lambda s, o: ["SubClassOf", read.class_(s), read.class_(o)],
            OWL + "equivalentClass": self._equivalence,
            OWL + "disjointWith": lambda s, o: ["DisjointClasses", read.class_(s), read.class_(o)],
            OWL + "disjointUnionOf": self._disjoint_union,
            OWL + "hasKey": self._key,
            RDFS + "subPropertyOf": self._subproperty,
            OWL + "propertyChainAxiom": self._chain,
            OWL + "equivalentProperty": lambda s, o: self._among_properties("Equivalent", [s, o]),
            OWL + "propertyDisjointWith": lambda s, o: self._among_properties("Disjoint", [s, o]),
            OWL + "inverseOf": self._inverse,
            RDFS + "domain": self._domain,
            RDFS + "range": self._range,
            OWL + "sourceIndividual": lambda node, _: self._negative_assertion(node),
            OWL + "sameAs": lambda s, o: ["SameIndividual", s, individual(o)],
            OWL + "differentFrom": lambda s, o: ["DifferentIndividuals", s, individual(o)],
        }

    def from_triple(self, subject: str, predicate: str, target: Term) -> Tree:
        if predicate in self._by_predicate:
            return self._by_predicate[predicate](subject, target)
        if predicate in CLASS_CONSTRUCTORS or predicate in DATA_CONSTRUCTORS:
            return self._definition(entity(subject), predicate, target)
        return self._assertion(subject, entity(predicate), target)

    def _typing(self, subject: str, type_: Term) -> Tree:
        type_ = individual(type_)
        if type_ in ENTITY_TYPES:
            return self._declaration(ENTITY_TYPES[type_], subject, type_)
        if type_ in _TYPES_WITH_MEMBERS:
            return self._among_members(subject, type_)
        if type_ in OBJECT_CHARACTERISTICS:
            return [OBJECT_CHARACTERISTICS[type_], self._read.property(subject, Kind.OBJECT)]
        if type_ == OWL + "FunctionalProperty":
            kind = self._logical_kind(subject)
            return [f"Functional{kind.value}Property", self._read.property(subject, kind)]
        if type_ in (OWL + "DeprecatedClass", OWL + "DeprecatedProperty"):
            return ["AnnotationAssertion", OWL + "deprecated", subject, _TRUE.as_json()]
        if type_ == RDF + "Property":
            # A guess would stand in the way of the data that comes later, so an unknown kind is left open.
            known_kind = self._signature.kind_of(subject)
            if known_kind is None:
                raise NotOwlError
            return self._declaration(known_kind.value + "Property", subject, type_)
        return ["ClassAssertion", self._read.class_(type_), subject]

    def _declaration(self, entity_type: str, name: str, stated_type: str) -> Tree:
        """A type that OWL 2 would not write is kept as an annotation, for queries and exports to give back."""
        if entity_type == "Class" and self._signature.is_datatype(name):
            entity_type = "Datatype"
        as_stated = [["Annotation", TYPE, stated_type]] if stated_type in _OLDER_TYPES else []
        return ["Declaration", *as_stated, [entity_type, entity(name)]]

    def _negative_assertion(self, node: str) -> Tree:
        take = self._graph.take_one
        self._graph.take_types(node, OWL + "NegativePropertyAssertion")
        kind = Kind.DATA if OWL + "targetValue" in self._graph.about(node) else Kind.OBJECT
        property_ = self._read.property(take(node, OWL + "assertionProperty"), kind)
        source = individual(take(node, OWL + "sourceIndividual"))
        if kind is Kind.DATA:
            return ["NegativeDataPropertyAssertion", property_, source, literal(take(node, OWL + "targetValue"))]
        return ["NegativeObjectPropertyAssertion", property_, source, individual(take(node, OWL + "targetIndividual"))]

    def _among_members(self, node: str, type_: str) -> Tree:
        take = self._graph.take_one
        is_owl_1 = OWL + "distinctMembers" in self._graph.about(node)
        members = self._graph.take_list(take(node, OWL + ("distinctMembers" if is_owl_1 else "members")))
        if len(members) < 2:
            raise NotOwlError
        if type_ == OWL + "AllDifferent":
            return ["DifferentIndividuals", *map(individual, members)]
        if type_ == OWL + "AllDisjointClasses":
            return ["DisjointClasses", *map(self._read.class_, members)]
        return self._among_properties("Disjoint", members)

    def _equivalence(self, left: str, right: Term) -> Tree:
        if Kind.DATA not in (range_kind(term, self._graph, self._signature) for term in (left, right)):
            return ["EquivalentClasses", self._read.class_(left), self._read.class_(right)]
        name, definition = (right, left) if is_blank(left) else (left, right)
        return ["DatatypeDefinition", self._read.data_range(entity(name)), self._read.data_range(definition)]

    def _definition(self, name: str, constructor: str, operand: Term) -> Tree:
        """OWL 1 lets a name stand where OWL 2 wants a blank node."""
        lists_values = constructor == OWL + "oneOf" and any(
            isinstance(member, Literal) for member in self._graph.members(operand)
        )
        if constructor in DATA_CONSTRUCTORS and (self._signature.is_datatype(name) or lists_values):
            return ["DatatypeDefinition", name, self._read.construct_data_range(name, constructor, operand)]
        if constructor not in CLASS_CONSTRUCTORS:
            raise NotOwlError
        return ["EquivalentClasses", self._read.class_(name), self._read.construct_class(name, constructor, operand)]

    def _disjoint_union(self, name: str, head: Term) -> Tree:
        parts = [self._read.class_(member) for member in self._graph.take_list(head)]
        if not parts:
            raise NotOwlError
        return ["DisjointUnion" if len(parts) > 1 else "EquivalentClasses", self._read.class_(entity(name)), *parts]

    def _key(self, class_: str, head: Term) -> Tree:
        groups = {Kind.OBJECT: ["ObjectProperties"], Kind.DATA: ["DataProperties"]}
        members = self._graph.take_list(head)
        if not members:
            raise NotOwlError
        for member in members:
            kind = self._logical_kind(member)
            groups[kind].append(self._read.property(member, kind))
        return ["HasKey", self._read.class_(class_), *groups.values()]

    def _subproperty(self, sub: str, super_: Term) -> Tree:
        kind = self._read.kind_of(sub)
        return [f"Sub{kind.value}PropertyOf", self._read.property(sub, kind), self._read.property(super_, kind)]

    def _chain(self, super_: str, head: Term) -> Tree:
        steps = [self._read.property(member, Kind.OBJECT) for member in self._graph.take_list(head)]
        if not steps:
            raise NotOwlError
        chain = ["ObjectPropertyChain", *steps] if len(steps) > 1 else steps[0]
        return ["SubObjectPropertyOf", chain, self._read.property(super_, Kind.OBJECT)]

    def _among_properties(self, relation: str, members: list[Term]) -> Tree:
        kind = self._logical_kind(members[0])
        return [f"{relation}{kind.value}Properties", *(self._read.property(member, kind) for member in members)]

    def _inverse(self, first: str, second: Term) -> Tree:
        # With a blank subject the triple is an expression, not an axiom.
        pair = (entity(first), second)
        return ["InverseObjectProperties", *(self._read.property(term, Kind.OBJECT) for term in pair)]

    def _domain(self, property_: str, domain: Term) -> Tree:
        kind = self._read.kind_of(property_)
        class_ = _any_iri(domain) if kind is Kind.ANNOTATION else self._read.class_(domain)
        return [f"{kind.value}PropertyDomain", self._read.property(property_, kind), class_]

    def _range(self, property_: str, range_: Term) -> Tree:
        kind = self._read.kind_of(property_, range_)
        values = _any_iri(range_) if kind is Kind.ANNOTATION else self._read.range_(range_, kind)
        return [f"{kind.value}PropertyRange", self._read.property(property_, kind), values]

    def _assertion(self, subject: str, property_: str, target: Term) -> Tree:
        if self._signature.is_annotation(subject, property_):
            return ["AnnotationAssertion", property_, subject, any_value(target)]
        kind = Kind.DATA if isinstance(target, Literal) else Kind.OBJECT
        return [f"{kind.value}PropertyAssertion", property_, subject, any_value(target)]

    def _logical_kind(self, property_: Term) -> Kind:
        kind = self._read.kind_of(property_)
        if kind is Kind.ANNOTATION:
            raise NotOwlError
        return kind


def makes_axiom_node(predicate: str, target: Term) -> bool:
    """Whether the triple's subject stands for a whole axiom, and so carries that axiom's annotations itself."""
    return predicate == OWL + "sourceIndividual" or (predicate == TYPE and target in _TYPES_WITH_MEMBERS)


def twin_of(axiom: Tree, signature: Signature) -> Tree | None:
    """The same axiom for the other kind, if it is about properties that link individuals and also hold values."""
    keyword, *arguments = axiom
    if keyword not in TWIN_KEYWORDS:
        return None
    operands = [item for item in arguments if not (isinstance(item, list) and item[0] == "Annotation")]
    properties = operands[:1] if keyword.endswith("Domain") else operands
    if all(isinstance(name, str) and name in signature.two_kinded for name in properties):
        return [TWIN_KEYWORDS[keyword], *arguments]
    return None


def _any_iri(term: Term) -> str:
    if is_blank(term):
        raise NotOwlError
    return individual(term)
