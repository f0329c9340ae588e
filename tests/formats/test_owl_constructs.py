"""Each construct of OWL 2 gives the same tree from every syntax, whatever the order of its triples."""

import random
import re
from pathlib import Path

import pyhornedowl
import pyoxigraph
import pytest
from pyoxigraph import RdfFormat

from ontomind.formats.functional.grammar import KEYWORDS
from tests.formats.reading import EX, NAMESPACES, XSD, functional, read, turtle

DECLARATIONS = functional(
    """Declaration(ObjectProperty(:p)) Declaration(ObjectProperty(:q)) Declaration(ObjectProperty(:r))
       Declaration(DataProperty(:d)) Declaration(DataProperty(:e))
       Declaration(AnnotationProperty(:note)) Declaration(Datatype(:Age))"""
)
_, *BLOCKS = Path(__file__).with_name("owl_cases.txt").read_text(encoding="utf-8").strip().split("\n\n")
CASES = [(triples, axioms) for triples, *axioms in (block.split("\n=> ") for block in BLOCKS)]
each_case = pytest.mark.parametrize(("triples", "axioms"), CASES, ids=[axioms[0][:60] for _, axioms in CASES])


def assert_states(document: str | bytes, axioms: list[str]) -> None:
    reading = read(document, DECLARATIONS)
    assert reading.stated() == sorted(axioms + read(DECLARATIONS).stated())
    assert reading.warnings == []


@each_case
def test_from_turtle(triples: str, axioms: list[str]) -> None:
    assert_states(turtle(triples), axioms)


@each_case
def test_from_functional_syntax(triples: str, axioms: list[str]) -> None:
    assert_states(functional("\n".join(axioms)), axioms)


@each_case
@pytest.mark.parametrize("syntax", [RdfFormat.N_TRIPLES, RdfFormat.RDF_XML, RdfFormat.JSON_LD], ids=str)
def test_from_shuffled_triples(triples: str, axioms: list[str], syntax: RdfFormat) -> None:
    quads = list(pyoxigraph.parse(turtle(triples), RdfFormat.TURTLE))
    for seed in range(5):
        random.Random(seed).shuffle(quads)
        assert_states(pyoxigraph.serialize(quads, format=syntax), axioms)


@each_case
@pytest.mark.parametrize("syntax", ["owx", "omn"])
def test_from_what_horned_owl_writes(triples: str, axioms: list[str], syntax: str) -> None:
    prefixes = "".join(f"Prefix({prefix}:=<{iri}>)" for prefix, iri in NAMESPACES.items() if prefix)
    original = functional("\n".join(["Declaration(Class(:A)) Declaration(NamedIndividual(:i))", *axioms]))
    try:
        written = pyhornedowl.open_ontology_from_string(prefixes + original, "ofn").save_to_string(syntax)
    except ValueError as error:
        assert "does not support data property chaining" in str(error)
        return

    def stated(document: str) -> set[str]:
        """horned-owl gives every cardinality a filler, and every Manchester frame is a declaration."""
        axioms = read(document, DECLARATIONS).stated(sort_operands=True)
        return {re.sub(r" (owl:Thing|rdfs:Literal)\)", ")", each) for each in axioms if "Declaration(" not in each}

    assert stated(written) == stated(original)


def test_the_cases_use_every_keyword_of_an_axiom() -> None:
    text = DECLARATIONS + " ".join(axiom for _, axioms in CASES for axiom in axioms)
    unused = {keyword for keyword in KEYWORDS if f"{keyword}(" not in text and not keyword.endswith("Atom")}
    assert unused == {"Import", "DLSafeRule", "Body", "Head", "Variable"}


@pytest.mark.parametrize(
    "document",
    [
        functional(
            """HasKey(:A (:p) (:d))
               SubClassOf(:A DataMinCardinality(2 :d DatatypeRestriction(xsd:int xsd:minInclusive "1"^^xsd:int)))
               SubClassOf(:A DataHasValue(:d "oui"@FR))"""
        ),
        turtle(
            """[] a owl:Ontology . :A owl:hasKey (:p :d) ; rdfs:subClassOf
               [ owl:onProperty :d ; owl:minQualifiedCardinality 2 ; owl:onDataRange
                 [ owl:onDatatype xsd:int ; owl:withRestrictions ([ xsd:minInclusive "1"^^xsd:int ]) ] ],
               [ owl:onProperty :d ; owl:hasValue "oui"@FR ] ."""
        ),
    ],
    ids=["functional", "turtle"],
)
def test_the_exact_shape_of_trees(document: str) -> None:
    facet = ["Facet", XSD + "minInclusive", {"lexical": "1", "datatype": XSD + "int"}]
    oui = {"lexical": "oui", "datatype": "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString", "lang": "fr"}
    assert sorted(read(document).axioms, key=repr) == [
        ["HasKey", EX + "A", ["ObjectProperties", EX + "p"], ["DataProperties", EX + "d"]],
        ["Ontology", None, None],
        ["SubClassOf", EX + "A", ["DataHasValue", EX + "d", oui]],
        ["SubClassOf", EX + "A", ["DataMinCardinality", 2, EX + "d", ["DatatypeRestriction", XSD + "int", facet]]],
    ]
