"""Files and calls read the same functional syntax: the same axioms pass in both, and give the same trees."""

import json
from itertools import product
from types import SimpleNamespace

import psycopg
import pytest

from ontomind.client.statements import AXIOM_KEYWORDS
from ontomind.formats.errors import FormatError
from ontomind.formats.functional.grammar import KEYWORDS
from ontomind.formats.functional.parser import FunctionalParser
from ontomind.formats.sources import Source
from tests.support.knowledge import refused

# From the grammar in "OWL 2 Structural Specification and Functional-Style Syntax", section 13. Each line is a
# production's keywords and operands, under an axiom that can hold it. * is any number of an operand, and ? one or none.
# Beyond that grammar, an intersection, a union or a chain may have one operand, and an inverse may be of an inverse.
PRODUCTIONS = {
    "{}": """
        Declaration: entity
        SubClassOf: class class
        EquivalentClasses DisjointClasses: class class class*
        DisjointUnion: iri class class class*
        SubObjectPropertyOf: property-or-chain property
        EquivalentObjectProperties DisjointObjectProperties: property property property*
        InverseObjectProperties: property property
        ObjectPropertyDomain ObjectPropertyRange: property class
        FunctionalObjectProperty InverseFunctionalObjectProperty TransitiveObjectProperty: property
        ReflexiveObjectProperty IrreflexiveObjectProperty SymmetricObjectProperty AsymmetricObjectProperty: property
        SubDataPropertyOf SubAnnotationPropertyOf AnnotationPropertyDomain AnnotationPropertyRange: iri iri
        EquivalentDataProperties DisjointDataProperties: iri iri iri*
        DataPropertyDomain: iri class
        DataPropertyRange DatatypeDefinition: iri range
        FunctionalDataProperty: iri
        HasKey: class (properties) (iris)
        SameIndividual DifferentIndividuals: individual individual individual*
        ClassAssertion: class individual
        ObjectPropertyAssertion NegativeObjectPropertyAssertion: property individual individual
        DataPropertyAssertion NegativeDataPropertyAssertion: iri individual literal
        AnnotationAssertion: iri individual value""",
    "Declaration({})": "Class Datatype ObjectProperty DataProperty AnnotationProperty NamedIndividual: iri",
    "SubClassOf({} <a:x> <a:x>)": "Annotation: iri value",
    "SubObjectPropertyOf({} <a:x>)": """
        ObjectInverseOf: property
        ObjectPropertyChain: property property*""",
    "SubClassOf({} <a:x>)": """
        ObjectIntersectionOf ObjectUnionOf: class class*
        ObjectComplementOf: class
        ObjectOneOf: individual individual*
        ObjectSomeValuesFrom ObjectAllValuesFrom: property class
        ObjectHasValue: property individual
        ObjectHasSelf: property
        ObjectMinCardinality ObjectMaxCardinality ObjectExactCardinality: number property class?
        DataSomeValuesFrom DataAllValuesFrom: iri iri* range
        DataHasValue: iri literal
        DataMinCardinality DataMaxCardinality DataExactCardinality: number iri range?""",
    "DataPropertyRange(<a:x> {})": """
        DataIntersectionOf DataUnionOf: range range*
        DataComplementOf: range
        DataOneOf: literal literal*
        DatatypeRestriction: iri facet facet*""",
}
FORMS = {
    keyword: (holder, line.partition(":")[2].split())
    for holder, lines in PRODUCTIONS.items()
    for line in lines.strip().splitlines()
    for keyword in line.partition(":")[0].split()
}
# What may stand in each place. The first is the plainest.
FILLERS = {
    "iri": ["<a:x>"],
    "individual": ["<a:x>", "_:b"],
    "literal": ['"1"'],
    "value": ["<a:x>", "_:b", '"1"'],
    "number": ["2"],
    "entity": ["Class(<a:x>)"],
    "class": ["<a:x>", "ObjectHasSelf(<a:x>)"],
    "range": ["<a:x>", "DataComplementOf(<a:x>)"],
    "property": ["<a:x>", "ObjectInverseOf(<a:x>)"],
    "property-or-chain": ["<a:x>", "ObjectInverseOf(<a:x>)", "ObjectPropertyChain(<a:x> <a:y>)"],
    "facet": ['<a:x> "1"'],
    "(properties)": ["()", "(<a:x> <a:y>)", "(ObjectInverseOf(<a:x>))"],
    "(iris)": ["()", "(<a:x> <a:y>)"],
}
# In a call, any bare word is a name: even 2.
EVERY_FILLER = sorted({filler for fillers in FILLERS.values() for filler in fillers} - {"2", '<a:x> "1"'})


def from_file(axiom):
    source = Source.from_bytes(f"Ontology({axiom}\n)".encode(), "doc", "http://example.org/doc")
    try:
        *trees, _ = FunctionalParser(source, SimpleNamespace(label=str)).trees()
    except FormatError:
        return None
    [tree] = trees
    return tree


def from_call(db, axiom):
    try:
        with db.transaction():
            db.execute("SET LOCAL search_path = ontomind_private")
            [(text,)] = db.execute("SELECT parse_functional(%s, 'axiom')::text", [axiom])
    except (psycopg.errors.SyntaxError, psycopg.errors.ProgramLimitExceeded):
        return None
    return json.loads(text.replace('"<', '"').replace('>"', '"'))  # The names are not resolved yet.


def disagreements(db, cases):
    """Takes axioms, each with whether it is valid."""
    readings = [(axiom, is_valid, from_file(axiom), from_call(db, axiom)) for axiom, is_valid in cases]
    return [
        (axiom, file, call) for axiom, is_valid, file, call in readings if file != call or (file is None) == is_valid
    ]


def spelt(keyword, operands):
    return FORMS[keyword][0].format(f"{keyword}({' '.join(operands)})")


def plainest(sorts):
    return [FILLERS[sort.rstrip("*?")][0] for sort in sorts]


def test_every_keyword_is_tried(db):
    header = {"Prefix", "Ontology", "Import"}
    swrl = {"DLSafeRule", "Body", "Head", "Variable", *(keyword for keyword in KEYWORDS if keyword.endswith("Atom"))}
    assert KEYWORDS - header - swrl == set(FORMS)
    [(grammar,)] = db.execute("SELECT ontomind_private.grammar()")
    assert set(grammar) - {"ObjectProperties", "DataProperties", "Facet"} - swrl == set(FORMS)
    assert {keyword for keyword, (holder, _) in FORMS.items() if holder == "{}"} == AXIOM_KEYWORDS - swrl


def test_the_fewest_and_the_most_operands(db):
    def cases(keyword, sorts):
        fewest = plainest(sort for sort in sorts if sort[-1] not in "*?")
        yield spelt(keyword, fewest), True
        yield from ((spelt(keyword, fewest[:count]), False) for count in range(len(fewest)))
        most = plainest(each for sort in sorts for each in [sort] * (5 if sort[-1] == "*" else 1))
        yield spelt(keyword, most), True
        yield spelt(keyword, [*most, most[-1]]), any(sort[-1] == "*" for sort in sorts)

    assert disagreements(db, [case for keyword, (_, sorts) in FORMS.items() for case in cases(keyword, sorts)]) == []


def test_every_sort_of_operand_in_every_place(db):
    def cases(keyword, sorts):
        for (place, sort), filler in product(enumerate(sorts), EVERY_FILLER):
            operands = plainest(sorts)
            operands[place] = filler
            yield spelt(keyword, operands), filler in FILLERS[sort.rstrip("*?")]

    assert disagreements(db, [case for keyword, (_, sorts) in FORMS.items() for case in cases(keyword, sorts)]) == []


def test_annotations_come_first_and_only_in_an_axiom_or_an_annotation(db):
    def cases(keyword, holder, sorts):
        note = 'Annotation(<a:n> "1")'
        yield spelt(keyword, [note, note, *plainest(sorts)]), holder == "{}" or keyword == "Annotation"
        yield spelt(keyword, [*plainest(sorts), note]), False

    assert disagreements(db, [case for keyword, form in FORMS.items() for case in cases(keyword, *form)]) == []


def test_the_corners(db):
    cases = {
        'DataPropertyAssertion(<a:d> <a:x> "1" ^^ <a:t>)': True,
        'DataPropertyAssertion(<a:d> <a:x> "a \\"b\\" \\\\ )"\n@en-gb)': True,
        'DataPropertyAssertion(<a:d> <a:x> "1"^^)': False,
        'DataPropertyAssertion(<a:d> <a:x> "1"^^_:b)': False,
        "SubClassOf (<a:x> # a comment )\r <a:y>)": True,
        f"SubClassOf(<a:x> ObjectMinCardinality({'9' * 100} <a:p>))": True,
        f"SubClassOf(<a:x> ObjectMinCardinality({'9' * 101} <a:p>))": False,
        "SubClassOf(<a:x> ObjectMinCardinality(-1 <a:p>))": False,
        "SymmetricObjectProperty(ObjectInverseOf(ObjectInverseOf(ObjectInverseOf(<a:p>))))": True,
        "SubObjectPropertyOf(ObjectPropertyChain(ObjectInverseOf(<a:p>)) <a:q>)": True,
        "HasKey(<a:x> ObjectProperties(<a:p>) DataProperties())": False,
        'DataPropertyRange(<a:d> DatatypeRestriction(<a:t> Facet(<a:f> "1")))': False,
        'DataPropertyRange(<a:d> DatatypeRestriction(<a:t> _:b "1"))': False,
        f"SubClassOf(<a:x> {'ObjectUnionOf(' * 99}<a:y>{')' * 99})": True,
        f"SubClassOf(<a:x> {'ObjectUnionOf(' * 100}<a:y>{')' * 100})": False,
    }
    assert disagreements(db, cases.items()) == []


def test_a_wrapper_around_one_thing_is_that_thing_in_every_call(wine):
    axiom = "SubClassOf(ObjectIntersectionOf(WineSugar) ObjectUnionOf(Food))"
    wine.add(axiom, "WineSugar(dry)")
    assert wine.table("Food") == {"dry": "i"}
    assert wine.entails(axiom)
    wine.delete("SubClassOf(WineSugar Food)")
    assert wine.table("Food") == {}


def test_a_call_takes_a_cardinality_beyond_bigint(wine):
    axiom = "SubClassOf(Bordeaux ObjectMinCardinality({} sugar))".format
    wine.add(axiom(10**30))
    assert wine.entails(axiom(1))
    assert not wine.entails(axiom(10**31))


@pytest.mark.parametrize(
    ("axiom", "code"),
    [
        ("SubClassOf(owl:Thing DataSomeValuesFrom(<a:d> <a:e> xsd:integer))", "0A000"),
    ],
)
def test_only_a_file_keeps_what_has_no_meaning_in_owl(kb, axiom, code):
    assert from_file(axiom)
    with refused(code):
        kb.add(axiom)
