"""The IRIs to which RDF and OWL give a meaning of their own."""

import re

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
OWL = "http://www.w3.org/2002/07/owl#"
XSD = "http://www.w3.org/2001/XMLSchema#"
SWRL = "http://www.w3.org/2003/11/swrl#"
SWRL_BUILT_INS = "http://www.w3.org/2003/11/swrlb#"
STANDARD_PREFIXES = {"rdf": RDF, "rdfs": RDFS, "owl": OWL, "xsd": XSD}

TYPE = RDF + "type"
THING = OWL + "Thing"
NOTHING = OWL + "Nothing"
ANY_RESOURCE = RDFS + "Resource"
ANY_LITERAL = RDFS + "Literal"
STRING = XSD + "string"
LANG_STRING = RDF + "langString"
PLAIN_LITERAL = RDF + "PlainLiteral"
RULE_PROPERTY = "urn:ontomind:rule"  # its values are rules in our own language

ANNOTATION_PROPERTIES = frozenset(
    [RDFS + name for name in ("label", "comment", "seeAlso", "isDefinedBy")]
    + [OWL + name for name in ("deprecated", "versionInfo", "priorVersion")]
    + [OWL + name for name in ("backwardCompatibleWith", "incompatibleWith")]
)
OBJECT_PROPERTIES = frozenset([OWL + "topObjectProperty", OWL + "bottomObjectProperty"])
DATA_PROPERTIES = frozenset([OWL + "topDataProperty", OWL + "bottomDataProperty"])

_DATATYPES = frozenset(
    [ANY_LITERAL, OWL + "real", OWL + "rational"]
    + [RDF + name for name in ("PlainLiteral", "langString", "XMLLiteral", "HTML", "JSON")]
)
_ENTITIES = ANNOTATION_PROPERTIES | OBJECT_PROPERTIES | DATA_PROPERTIES | _DATATYPES | {THING, NOTHING}
# RDF's containers and statements mean nothing to OWL, so they are data like any other.
_ORDINARY = re.compile(r"value|subject|predicate|object|Statement|Bag|Seq|Alt|member|_\d+")


def is_builtin_datatype(iri: str) -> bool:
    return iri in _DATATYPES or iri.startswith(XSD)


def is_syntax(iri: str) -> bool:
    """Whether the IRI serves to write axioms down, and so can name no class or property. Misspellings count."""
    if not iri.startswith((RDF, RDFS, OWL, SWRL)) or iri in _ENTITIES:
        return False
    return not _ORDINARY.fullmatch(iri.partition("#")[2])


def is_built_in(iri: str) -> bool:
    """Whether it is a class, property or datatype that needs no declaration."""
    return iri in _ENTITIES or iri.startswith(XSD)
