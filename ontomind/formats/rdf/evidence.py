"""What a document's schema triples reveal about the kinds of its names."""

from ontomind.formats.rdf.graph import Graph, Term, is_blank
from ontomind.formats.signature import Evidence, Kind, Signature
from ontomind.owl.model import Literal
from ontomind.owl.vocabulary import ANY_RESOURCE, OWL, RDF, RDFS, SWRL, TYPE, is_syntax

ENTITY_TYPES = {
    OWL + "Class": "Class",
    RDFS + "Class": "Class",
    RDFS + "Datatype": "Datatype",
    OWL + "DataRange": "Datatype",
    OWL + "ObjectProperty": "ObjectProperty",
    OWL + "DatatypeProperty": "DataProperty",
    OWL + "DataProperty": "DataProperty",  # a slip so common that the W3C's own primer has it
    OWL + "AnnotationProperty": "AnnotationProperty",
    OWL + "OntologyProperty": "AnnotationProperty",
    OWL + "NamedIndividual": "NamedIndividual",
}
OBJECT_CHARACTERISTICS = {
    f"{OWL}{name}Property": f"{name}ObjectProperty"
    for name in ("InverseFunctional", "Reflexive", "Irreflexive", "Symmetric", "Asymmetric", "Transitive")
}
_LINKS = (RDFS + "subPropertyOf", OWL + "equivalentProperty", OWL + "propertyDisjointWith")
_FILLERS = (OWL + "someValuesFrom", OWL + "allValuesFrom", OWL + "onClass", OWL + "onDataRange")
_DATA_RANGE_MAKERS = (OWL + "onDatatype", OWL + "datatypeComplementOf")
_PROPERTY_ATOMS = {SWRL + "IndividualPropertyAtom": Kind.OBJECT, SWRL + "DatavaluedPropertyAtom": Kind.DATA}


def note_declarations(graph: Graph, signature: Signature) -> None:
    for subject, predicate, target in graph:
        if predicate == SWRL + "classPredicate" and isinstance(target, str) and not is_blank(target):
            signature.classes.add(target)
        if is_blank(subject):
            continue
        if predicate == TYPE and isinstance(target, str) and target in ENTITY_TYPES:
            signature.declare(ENTITY_TYPES[target], subject)
        elif predicate in _DATA_RANGE_MAKERS:
            signature.declare("Datatype", subject)
        elif predicate == RDFS + "subClassOf":
            signature.classes.update(name for name in (subject, target) if isinstance(name, str) and not is_blank(name))


def note_axioms(graph: Graph, signature: Signature) -> None:
    """Needs the declarations of every document, to tell classes from datatypes."""
    witness = _Witness(graph, signature)
    for triple in graph:
        witness.examine(*triple)


def range_kind(term: Term, graph: Graph, signature: Signature) -> Kind | None:
    """DATA if the term is known to be a data range, OBJECT if it is known to be a class, else None."""
    pending, seen = [term], {term}
    while pending:
        node = pending.pop()
        if isinstance(node, Literal) or signature.is_datatype(node):
            return Kind.DATA
        if not is_blank(node):
            if node in signature.classes or (is_syntax(node) and node != ANY_RESOURCE):
                return Kind.OBJECT
            continue
        about = graph.about(node)
        types = about.get(TYPE, {})
        if RDFS + "Datatype" in types or OWL + "DataRange" in types or any(key in about for key in _DATA_RANGE_MAKERS):
            return Kind.DATA
        if OWL + "onProperty" in about or OWL + "complementOf" in about:
            return Kind.OBJECT
        for head in graph.objects(node, OWL + "oneOf"):
            for member in graph.members(head):
                return Kind.DATA if isinstance(member, Literal) else Kind.OBJECT
        for head in graph.objects(node, OWL + "unionOf") + graph.objects(node, OWL + "intersectionOf"):
            unseen = [member for member in graph.members(head) if member not in seen]
            seen.update(unseen)
            pending += unseen
    return None


class _Witness:
    def __init__(self, graph: Graph, signature: Signature) -> None:
        self._graph = graph
        self._signature = signature

    def examine(self, subject: str, predicate: str, target: Term) -> None:
        if predicate == TYPE:
            self._examine_type(subject, target)
        elif predicate in _LINKS:
            self._link([subject, target], is_inclusion=predicate != OWL + "propertyDisjointWith")
            if predicate == OWL + "equivalentProperty":
                self._link([target, subject], is_inclusion=True)
        elif predicate == OWL + "inverseOf":
            self._note([subject, target], Kind.OBJECT)
        elif predicate == OWL + "propertyChainAxiom":
            self._note([subject, *self._graph.members(target)], Kind.OBJECT)
        elif predicate == RDFS + "domain":
            self._note([subject], None)
        elif predicate == RDFS + "range":
            self._note_range(subject, target)
        elif predicate == OWL + "hasKey":
            self._note(self._graph.members(target), None)
        elif predicate == OWL + "onProperties":
            self._note(self._graph.members(target), Kind.DATA)
        elif predicate == OWL + "onProperty":
            self._examine_restriction(subject, target)
        elif predicate == OWL + "assertionProperty":
            self._note([target], Kind.DATA if OWL + "targetValue" in self._graph.about(subject) else Kind.OBJECT)

    def _examine_type(self, subject: str, type_: Term) -> None:
        if type_ in OBJECT_CHARACTERISTICS:
            self._note([subject], Kind.OBJECT)
        elif type_ == RDF + "Property":
            self._signature.plain_properties.add(subject)
        elif type_ == OWL + "FunctionalProperty":
            self._note([subject], None)
        elif isinstance(type_, str) and type_ in _PROPERTY_ATOMS:
            self._note(self._graph.objects(subject, SWRL + "propertyPredicate"), _PROPERTY_ATOMS[type_])
        elif type_ == OWL + "AllDisjointProperties":
            for head in self._graph.objects(subject, OWL + "members"):
                self._link(self._graph.members(head))

    def _examine_restriction(self, node: str, property_: Term) -> None:
        about = self._graph.about(node)
        self._note([property_], Kind.OBJECT if OWL + "hasSelf" in about or OWL + "onClass" in about else None)
        if OWL + "onDataRange" in about:
            self._note([property_], Kind.DATA)
        for value in about.get(OWL + "hasValue", ()):
            self._note([property_], Kind.DATA if isinstance(value, Literal) else Kind.OBJECT)
        for predicate in _FILLERS:
            for filler in about.get(predicate, ()):
                self._note_range(property_, filler)

    def _note_range(self, property_: Term, range_: Term) -> None:
        kind = range_kind(range_, self._graph, self._signature)
        if kind or range_ == ANY_RESOURCE:
            self._note([property_], kind)
        else:
            self._note([property_], Kind.OBJECT, Evidence.UNDECLARED_RANGE)

    def _note(self, properties: list[Term], kind: Kind | None, evidence: Evidence = Evidence.AXIOM) -> None:
        for name in properties:
            if isinstance(name, str) and not is_syntax(name):
                self._signature.note(name, kind, evidence)

    def _link(self, properties: list[Term], *, is_inclusion: bool = False) -> None:
        names = [name for name in properties if isinstance(name, str) and not is_syntax(name)]
        for name in names:
            self._signature.link(names[0], name, is_below=is_inclusion)
