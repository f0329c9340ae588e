"""Warnings about names in the namespaces of RDF, RDFS and OWL, which no knowledge base declares."""

import re
from difflib import get_close_matches

from ontomind.owl.vocabulary import STANDARD_PREFIXES

_REIFICATION = """Axiom Annotation annotatedSource annotatedProperty annotatedTarget NegativePropertyAssertion
    sourceIndividual assertionProperty targetIndividual targetValue"""
_TERMS = {
    "rdf": """type Property List first rest nil value Statement subject predicate object Bag Seq Alt langRange
        langString PlainLiteral XMLLiteral HTML JSON""",
    "rdfs": """Class Resource Literal Datatype Container ContainerMembershipProperty subClassOf subPropertyOf domain
        range label comment seeAlso isDefinedBy member""",
    "owl": """Class Thing Nothing NamedIndividual Restriction DataRange Ontology ObjectProperty DatatypeProperty
        AnnotationProperty OntologyProperty FunctionalProperty InverseFunctionalProperty TransitiveProperty
        SymmetricProperty AsymmetricProperty ReflexiveProperty IrreflexiveProperty DeprecatedClass DeprecatedProperty
        AllDifferent AllDisjointClasses AllDisjointProperties equivalentClass disjointWith disjointUnionOf
        equivalentProperty propertyDisjointWith inverseOf propertyChainAxiom hasKey sameAs differentFrom members
        distinctMembers intersectionOf unionOf complementOf oneOf onProperty onProperties onClass onDataRange
        someValuesFrom allValuesFrom hasValue hasSelf cardinality minCardinality maxCardinality qualifiedCardinality
        minQualifiedCardinality maxQualifiedCardinality onDatatype withRestrictions datatypeComplementOf
        topObjectProperty bottomObjectProperty topDataProperty bottomDataProperty real rational imports versionIRI
        versionInfo priorVersion backwardCompatibleWith incompatibleWith deprecated """
    + _REIFICATION,
}
_NAMES = [f"{prefix}:{term}" for prefix, terms in _TERMS.items() for term in terms.split()]
_BY_LETTERS = {name.lower(): name for name in _NAMES}


def doubt_about(iri: str) -> str | None:
    """None for an IRI of another namespace, and for a term that a pattern can match."""
    prefix = next((prefix for prefix in _TERMS if iri.startswith(STANDARD_PREFIXES[prefix])), None)
    if prefix is None:
        return None
    term = iri.removeprefix(STANDARD_PREFIXES[prefix])[:100]
    name = f"{prefix}:{term}"
    if prefix == "owl" and term in _REIFICATION.split():
        return f"{name} does not match annotations of axioms or negative assertions; `ontomind axioms` lists them"
    if name in _NAMES or re.fullmatch(r"rdf:_\d+", name):
        return None
    elsewhere = [other for other in _NAMES if other.endswith(f":{term}")]
    near = elsewhere or [_BY_LETTERS[each] for each in get_close_matches(name.lower(), _BY_LETTERS, n=1, cutoff=0.8)]
    return f"{name} is not a term of the standard" + (f". Did you mean {' or '.join(near)}?" if near else "")
