"""What each keyword of OWL 2 functional syntax makes, and which arguments it takes.

Every parsed item has a one-letter sort, so the arguments of a keyword spell a word that a regular expression checks.
"""

import re
from functools import lru_cache

IRI, ANONYMOUS, LITERAL, NUMBER, PREFIX_NAME, EQUALS = "i", "b", "l", "n", "p", "="
AXIOM, ANNOTATION, IMPORT = "X", "A", "M"
BARE_BRACKETS = ""
# OWL/XML says of every IRI what it names, and so has a sort for each.
ENTITY_SORTS = {
    "Class": "c",
    "Datatype": "t",
    "ObjectProperty": "o",
    "DataProperty": "d",
    "AnnotationProperty": "a",
    "NamedIndividual": "e",
}

_SORTS = {
    "class": "[icC]",
    "class-name": "[ic]",
    "object-property": "[ioP]",
    "property-or-chain": "[ioPH]",
    "data-property": "[id]",
    "annotation-property": "[ia]",
    "datatype": "[it]",
    "IRI": "i",
    "data-range": "[itD]",
    "individual": "[ieb]",
    "subject": "[ib]",
    "value": "[ibl]",
    "individual-or-variable": "[iebV]",
    "literal-or-variable": "[lV]",
    "argument": "[ieblV]",
    "atoms": "T*",
    "body": "B",
    "head": "J",
    "literal": "l",
    "number": "n",
    "entity": "E",
    "facet-and-literal": "(?:il)",
    "(object-properties)": "G",
    "(data-properties)": "G",
    "prefix:": "p",
    "=": "=",
}

# For each sort, its keywords and their arguments. `?` marks an optional one, and `...` one or more.
_KEYWORDS = {
    "E": {"Class Datatype ObjectProperty DataProperty AnnotationProperty NamedIndividual": "IRI"},
    "P": {"ObjectInverseOf": "object-property"},
    "H": {"ObjectPropertyChain": "object-property..."},
    "C": {
        "ObjectIntersectionOf ObjectUnionOf": "class...",
        "ObjectComplementOf": "class",
        "ObjectOneOf": "individual...",
        "ObjectSomeValuesFrom ObjectAllValuesFrom": "object-property class",
        "ObjectHasValue": "object-property individual",
        "ObjectHasSelf": "object-property",
        "ObjectMinCardinality ObjectMaxCardinality ObjectExactCardinality": "number object-property class?",
        "DataSomeValuesFrom DataAllValuesFrom": "data-property... data-range",
        "DataHasValue": "data-property literal",
        "DataMinCardinality DataMaxCardinality DataExactCardinality": "number data-property data-range?",
    },
    "D": {
        "DataIntersectionOf DataUnionOf": "data-range...",
        "DataComplementOf": "data-range",
        "DataOneOf": "literal...",
        "DatatypeRestriction": "datatype facet-and-literal...",
    },
    AXIOM: {
        "Declaration": "entity",
        "SubClassOf": "class class",
        "EquivalentClasses DisjointClasses": "class class...",
        "DisjointUnion": "class-name class class...",
        "SubObjectPropertyOf": "property-or-chain object-property",
        "EquivalentObjectProperties DisjointObjectProperties": "object-property object-property...",
        "InverseObjectProperties": "object-property object-property",
        "ObjectPropertyDomain ObjectPropertyRange": "object-property class",
        "FunctionalObjectProperty InverseFunctionalObjectProperty TransitiveObjectProperty": "object-property",
        "ReflexiveObjectProperty IrreflexiveObjectProperty": "object-property",
        "SymmetricObjectProperty AsymmetricObjectProperty": "object-property",
        "SubDataPropertyOf": "data-property data-property",
        "EquivalentDataProperties DisjointDataProperties": "data-property data-property...",
        "DataPropertyDomain": "data-property class",
        "DataPropertyRange": "data-property data-range",
        "FunctionalDataProperty": "data-property",
        "DatatypeDefinition": "datatype data-range",
        "HasKey": "class (object-properties) (data-properties)",
        "SameIndividual DifferentIndividuals": "individual individual...",
        "ClassAssertion": "class individual",
        "ObjectPropertyAssertion NegativeObjectPropertyAssertion": "object-property individual individual",
        "DataPropertyAssertion NegativeDataPropertyAssertion": "data-property individual literal",
        "AnnotationAssertion": "annotation-property subject value",
        "SubAnnotationPropertyOf": "annotation-property annotation-property",
        "AnnotationPropertyDomain AnnotationPropertyRange": "annotation-property IRI",
        "DLSafeRule": "body head",
    },
    # SWRL is no part of OWL 2, but Protégé writes its rules among the axioms.
    "B": {"Body": "atoms"},
    "J": {"Head": "atoms"},
    "V": {"Variable": "IRI"},
    "T": {
        "ClassAtom": "class individual-or-variable",
        "DataRangeAtom": "data-range literal-or-variable",
        "ObjectPropertyAtom": "object-property individual-or-variable individual-or-variable",
        "DataPropertyAtom": "data-property individual-or-variable literal-or-variable",
        "BuiltInAtom": "IRI argument...",
        "SameIndividualAtom DifferentIndividualsAtom": "individual-or-variable individual-or-variable",
    },
    ANNOTATION: {"Annotation": "annotation-property value"},
    IMPORT: {"Import": "IRI"},
    "F": {"Prefix": "prefix: = IRI"},
    "O": {"Ontology": "IRI? IRI?"},
}


def _pattern(sort: str, usage: str) -> re.Pattern[str]:
    parts = ["A*"] if sort in (AXIOM, ANNOTATION) else []
    for argument in usage.split():
        name = argument.rstrip(".?")
        parts.append(_SORTS[name] + argument.removeprefix(name).replace("...", "+"))
    return re.compile("".join(parts))


_FORMS = {
    keyword: (sort, usage, _pattern(sort, usage))
    for sort, groups in _KEYWORDS.items()
    for keywords, usage in groups.items()
    for keyword in keywords.split()
}
_FORMS[BARE_BRACKETS] = ("G", "property...", re.compile("[iodP]*"))

KEYWORDS = frozenset(_FORMS) - {BARE_BRACKETS}


@lru_cache(maxsize=1024)
def sort_of(keyword: str, argument_sorts: str) -> str | None:
    """The sort of `keyword(arguments)`, or None if the arguments do not fit."""
    sort, _, pattern = _FORMS[keyword]
    return sort if pattern.fullmatch(argument_sorts) else None


def usage_of(keyword: str) -> str:
    return f"{keyword}({_FORMS[keyword][1]})"
