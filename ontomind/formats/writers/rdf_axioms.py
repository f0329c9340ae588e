"""Headers, axioms and their annotations in RDF, after the W3C's "OWL 2 Mapping to RDF Graphs", section 2."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from ontomind.formats.swrl import rule_triples
from ontomind.formats.writers.content import Changes, Content, UnwritableError, split_annotations, stated_type, unpacked
from ontomind.formats.writers.descriptions import Collection, Description, Value, cells_of
from ontomind.formats.writers.functional_terms import plain_text
from ontomind.formats.writers.names import new_nodes
from ontomind.formats.writers.rdf_expressions import list_of, value_of
from ontomind.owl.model import Tree
from ontomind.owl.vocabulary import OWL, RDFS, TYPE

_Triple = tuple[Value, str, Value]

_DECLARED_TYPES = {
    "Class": OWL + "Class",
    "Datatype": RDFS + "Datatype",
    "ObjectProperty": OWL + "ObjectProperty",
    "DataProperty": OWL + "DatatypeProperty",
    "AnnotationProperty": OWL + "AnnotationProperty",
    "NamedIndividual": OWL + "NamedIndividual",
}
_CHARACTERISTICS = {
    f"{name}ObjectProperty": f"{OWL}{name}Property"
    for name in ("Functional", "InverseFunctional", "Reflexive", "Irreflexive", "Symmetric", "Asymmetric", "Transitive")
} | {"FunctionalDataProperty": OWL + "FunctionalProperty"}
# The predicate that links each operand to the next.
_LINKS = {
    "SubClassOf": RDFS + "subClassOf",
    "EquivalentClasses": OWL + "equivalentClass",
    "DisjointClasses": OWL + "disjointWith",
    "DatatypeDefinition": OWL + "equivalentClass",
    "InverseObjectProperties": OWL + "inverseOf",
    "SameIndividual": OWL + "sameAs",
    "DifferentIndividuals": OWL + "differentFrom",
    **{f"Equivalent{kind}Properties": OWL + "equivalentProperty" for kind in ("Object", "Data")},
    **{f"Disjoint{kind}Properties": OWL + "propertyDisjointWith" for kind in ("Object", "Data")},
    **{f"Sub{kind}PropertyOf": RDFS + "subPropertyOf" for kind in ("Object", "Data", "Annotation")},
    **{f"{kind}PropertyDomain": RDFS + "domain" for kind in ("Object", "Data", "Annotation")},
    **{f"{kind}PropertyRange": RDFS + "range" for kind in ("Object", "Data", "Annotation")},
}
# With more than two operands, these are a node of their own.
_GROUPS = {
    "DisjointClasses": OWL + "AllDisjointClasses",
    "DisjointObjectProperties": OWL + "AllDisjointProperties",
    "DisjointDataProperties": OWL + "AllDisjointProperties",
    "DifferentIndividuals": OWL + "AllDifferent",
}
_NEGATIVE_TARGETS = {
    "NegativeObjectPropertyAssertion": OWL + "targetIndividual",
    "NegativeDataPropertyAssertion": OWL + "targetValue",
}
_ASSERTIONS = {"ObjectPropertyAssertion", "DataPropertyAssertion", "AnnotationAssertion"}
_AXIOMS_PER_DESCRIPTION = 1000


def describe(content: Content) -> Iterator[Description]:
    """The whole graph. Axioms in a row about one subject share a description, which their other nodes follow."""
    mapping = RdfMapping(content.changes)
    for header in content.headers:
        yield from mapping.header(header)
    batch: list[Description] = []
    size = 0
    for axiom in _with_rules_as_triples(content):
        main, *others = mapping.axiom(axiom)
        if batch and main.subject is not None and main.subject == batch[0].subject and size < _AXIOMS_PER_DESCRIPTION:
            batch[0].pairs += main.pairs
            batch += others
            size += 1
        else:
            yield from _without_repeats(batch)
            batch, size = [main, *others], 1
    if not (batch or content.headers or content.may_be_empty):  # a document with no triples looks like a failure
        batch = mapping.header(["Ontology", None, None])
    yield from _without_repeats(batch)


def _with_rules_as_triples(content: Content) -> Iterator[Tree]:
    nodes = new_nodes("rule")
    for axiom in unpacked(content.axioms):
        if axiom[0] == "DLSafeRule":
            yield from rule_triples(axiom, nodes)
        else:
            yield axiom


def _without_repeats(batch: list[Description]) -> list[Description]:
    if batch:
        batch[0].pairs = list(dict.fromkeys(batch[0].pairs))
    return batch


class RdfMapping:
    """Each public method returns the description of the main subject, and then any others."""

    def __init__(self, changes: Changes) -> None:
        self._changes = changes
        self._nodes = new_nodes("n")
        self._others: list[Description] = []

    def header(self, header: Tree) -> list[Description]:
        _, iri, version, *items = header
        self._others = []
        node = Description(iri, [(TYPE, OWL + "Ontology")])
        if version:
            node.pairs.append((OWL + "versionIRI", version))
        node.pairs += [(OWL + "imports", item[1]) for item in items if item[0] == "Import"]
        return [self._annotate(node, [item for item in items if item[0] == "Annotation"]), *self._others]

    def axiom(self, axiom: Tree) -> list[Description]:
        annotations, operands = split_annotations(axiom)
        self._others = []
        if node := _axiom_node(axiom[0], operands):
            return [self._annotate(node, annotations), *self._others]
        mains = []
        stated = stated_type(axiom)
        triples = [(operands[0][1], TYPE, stated[2])] if stated else self._main_triples(axiom, operands)
        annotations = [annotation for annotation in annotations if annotation != stated]
        for subject, predicate, target in triples:
            if annotations:
                subject, target = self._labelled(subject), self._labelled(target)
                self._reify(OWL + "Axiom", (subject, predicate, target), annotations)
            if isinstance(subject, Description):
                mains.append(Description(None, [*subject.pairs, (predicate, target)]))
            else:
                mains.append(Description(str(subject), [(predicate, target)]))
        return mains + self._others

    def _main_triples(self, axiom: Tree, operands: list[Any]) -> list[_Triple]:
        keyword, first = axiom[0], operands[0]
        if keyword in _ASSERTIONS:
            if isinstance(first, str):
                return [(operands[1], first, value_of(operands[2]))]
            self._changes.note("RDF has no facts of an inverse property, so these are turned round", plain_text(axiom))
            return [(operands[2], first[1], operands[1])]
        if keyword == "ClassAssertion":
            return [(operands[1], TYPE, value_of(first))]
        if keyword == "Declaration":
            return [(first[1], TYPE, _DECLARED_TYPES[first[0]])]
        if keyword == "Triple":
            return [(first, operands[1], value_of(operands[2]))]
        if keyword in _CHARACTERISTICS:
            return [(value_of(first), TYPE, _CHARACTERISTICS[keyword])]
        if keyword == "DisjointUnion":
            return [(first, OWL + "disjointUnionOf", list_of(operands[1:]))]
        if keyword == "HasKey":
            return [(value_of(first), OWL + "hasKey", list_of(operands[1][1:] + operands[2][1:]))]
        if isinstance(first, list) and first[0] == "ObjectPropertyChain":
            return [(value_of(operands[1]), OWL + "propertyChainAxiom", list_of(first[1:]))]
        if keyword not in _LINKS or len(operands) < 2:
            raise UnwritableError(f"{plain_text(axiom)} has no mapping to RDF")
        return self._links(axiom, operands)

    def _links(self, axiom: Tree, operands: list[Any]) -> list[_Triple]:
        if axiom[0] == "InverseObjectProperties" and not isinstance(operands[0], str):
            # With a blank subject, owl:inverseOf would be read as part of the expression.
            operands = operands[::-1]
            if not isinstance(operands[0], str):
                self._changes.note("RDF cannot make two inverses inverse, so their properties are", plain_text(axiom))
                operands = [operand[1] for operand in operands]
        values = [value_of(operand) for operand in operands]
        if len(values) > 2:
            self._changes.note("RDF has only pairs of equals, so longer lists are split", plain_text(axiom))
            values[1:-1] = map(self._labelled, values[1:-1])
        return [(left, _LINKS[axiom[0]], right) for left, right in pairwise(values)]

    def _labelled(self, value: Value) -> Value:
        """The value in a form that several triples can share."""
        if isinstance(value, Description):
            value.subject = next(self._nodes)
            self._others.append(value)
            return value.subject
        if isinstance(value, Collection):
            head, cells = cells_of(value, self._nodes)
            self._others += cells
            return head
        return value

    def _reify(self, type_: str, triple: _Triple, annotations: list[Tree]) -> None:
        parts = zip((OWL + "annotatedSource", OWL + "annotatedProperty", OWL + "annotatedTarget"), triple, strict=True)
        node = Description(None, [(TYPE, type_), *parts])
        self._others.append(node)
        self._annotate(node, annotations)

    def _annotate(self, node: Description, annotations: list[Tree]) -> Description:
        for annotation in annotations:
            nested, (property_, value) = split_annotations(annotation)
            node.pairs.append((property_, value_of(value)))
            if nested:
                node.subject = node.subject or next(self._nodes)
                self._reify(OWL + "Annotation", (node.subject, property_, value_of(value)), nested)
        return node


def _axiom_node(keyword: str, operands: list[Any]) -> Description | None:
    """The node that stands for an axiom with no main triple, and that carries its annotations itself."""
    if keyword in _GROUPS and len(operands) > 2:
        return Description(None, [(TYPE, _GROUPS[keyword]), (OWL + "members", list_of(operands))])
    if keyword in _NEGATIVE_TARGETS:
        predicates = (OWL + "assertionProperty", OWL + "sourceIndividual", _NEGATIVE_TARGETS[keyword])
        parts = zip(predicates, map(value_of, operands), strict=True)
        return Description(None, [(TYPE, OWL + "NegativePropertyAssertion"), *parts])
    return None
