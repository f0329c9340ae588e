"""Rules in files. The graphs follow the RDF syntax in the SWRL submission."""

import pytest
import rdflib
from rdflib.compare import isomorphic

from ontomind.formats.swrl import rule_triples
from ontomind.owl.vocabulary import RDF, SWRL, XSD
from tests.formats.reading import functional, manchester, owl_xml, rdf_xml, read, turtle


def term(item: str | dict[str, str]) -> rdflib.term.Node:
    if isinstance(item, dict):
        return rdflib.Literal(item["lexical"])
    return rdflib.BNode(item[2:]) if item.startswith("_:") else rdflib.URIRef(item)


def test_a_rule_in_rdf() -> None:
    body = 'DataPropertyAtom(:d :i Variable(:x)) BuiltInAtom(:f Variable(:x) "a")'
    [rule, _] = read(functional(f"DLSafeRule(Body({body}) Head(ClassAtom(:A :i)))")).axioms
    triples = rule_triples(rule, (f"_:{number}" for number in range(100)))
    expected = turtle(
        """@prefix s: <http://www.w3.org/2003/11/swrl#> . :x a s:Variable .
        [] a s:Imp ; s:head ([ a s:ClassAtom ; s:classPredicate :A ; s:argument1 :i ]) ;
           s:body ([ a s:DatavaluedPropertyAtom ; s:propertyPredicate :d ; s:argument1 :i ; s:argument2 :x ]
                   [ a s:BuiltinAtom ; s:builtin :f ; s:arguments (:x "a") ]) ."""
    )
    written = rdflib.Graph()
    for _, *terms in triples:
        written.add((term(terms[0]), term(terms[1]), term(terms[2])))
    assert isomorphic(written, rdflib.Graph().parse(data=expected, format="turtle"))
    assert read(expected).axioms == [rule]


SWITCH = "http://swrl.stanford.edu/ontologies/3.3/swrla.owl#isRuleEnabled"
GREATER = "http://www.w3.org/2003/11/swrlb#greaterThan"
# One rule in the layouts of the OWL API, which Protégé saves with.
SAVED = {
    "functional": functional(
        f"""Declaration(DataProperty(:d)) DLSafeRule(Annotation(<{SWITCH}> "true"^^xsd:boolean)
        Body(DataPropertyAtom(:d Variable(<urn:swrl#x>) Variable(<urn:swrl#n>))
        BuiltInAtom(<{GREATER}> Variable(<urn:swrl#n>) "17"^^xsd:integer))Head(DifferentIndividualsAtom(
        Variable(<urn:swrl#x>) :i)))"""
    ),
    "OWL/XML": owl_xml(
        f"""<DLSafeRule><Annotation><AnnotationProperty IRI="{SWITCH}"/>
        <Literal datatypeIRI="{XSD}boolean">true</Literal></Annotation>
        <Body><DataPropertyAtom><DataProperty IRI="#d"/><Variable IRI="urn:swrl#x"/><Variable IRI="urn:swrl#n"/>
        </DataPropertyAtom><BuiltInAtom IRI="{GREATER}"><Variable IRI="urn:swrl#n"/>
        <Literal datatypeIRI="{XSD}integer">17</Literal></BuiltInAtom></Body>
        <Head><DifferentIndividualsAtom><Variable IRI="urn:swrl#x"/><NamedIndividual IRI="#i"/>
        </DifferentIndividualsAtom></Head></DLSafeRule>"""
    ),
    "Manchester": manchester(
        f"""DataProperty: d
        Rule: \n Annotations: <{SWITCH}> true
        d(?<urn:swrl#x>, ?<urn:swrl#n>), swrlb:greaterThan(?<urn:swrl#n>, 17) ->  DifferentFrom (?<urn:swrl#x>, i)"""
    ),
    "RDF/XML": rdf_xml(
        f"""<rdf:Description rdf:about="urn:swrl#x"><rdf:type rdf:resource="{SWRL}Variable"/></rdf:Description>
        <rdf:Description xmlns:s="{SWRL}" xmlns:a="{SWITCH.removesuffix("isRuleEnabled")}">
        <a:isRuleEnabled rdf:datatype="{XSD}boolean">true</a:isRuleEnabled><rdf:type rdf:resource="{SWRL}Imp"/>
        <s:body rdf:parseType="Collection">
        <s:DatavaluedPropertyAtom><s:propertyPredicate rdf:resource="#d"/><s:argument1 rdf:resource="urn:swrl#x"/>
        <s:argument2 rdf:resource="urn:swrl#n"/></s:DatavaluedPropertyAtom>
        <s:BuiltinAtom><s:builtin><s:Builtin rdf:about="{GREATER}"/></s:builtin>
        <s:arguments><rdf:List><rdf:first rdf:resource="urn:swrl#n"/><rdf:rest><rdf:List>
        <rdf:first rdf:datatype="{XSD}integer">17</rdf:first><rdf:rest rdf:resource="{RDF}nil"/></rdf:List></rdf:rest>
        </rdf:List></s:arguments></s:BuiltinAtom></s:body>
        <s:head><s:AtomList><rdf:first><s:DifferentIndividualsAtom><s:argument1 rdf:resource="urn:swrl#x"/>
        <s:argument2 rdf:resource="#i"/></s:DifferentIndividualsAtom></rdf:first><rdf:rest rdf:resource="{RDF}nil"/>
        </s:AtomList></s:head></rdf:Description>"""
    ),
}


def with_swrl(body: str) -> str:
    return turtle(f"@prefix s: <{SWRL}> . :x a s:Variable . {body}")


@pytest.mark.parametrize("syntax", SAVED)
def test_a_rule_is_the_same_in_every_syntax(syntax: str) -> None:
    x, n = "Variable(<urn:swrl#x>)", "Variable(<urn:swrl#n>)"
    assert read(SAVED[syntax]).without_declarations() == [
        f'DLSafeRule(Annotation(<{SWITCH}> "true"^^xsd:boolean) Body(DataPropertyAtom(:d {x} {n}) '
        f'BuiltInAtom(<{GREATER}> {n} "17"^^xsd:integer)) Head(DifferentIndividualsAtom({x} :i)))'
    ]


def test_atoms_show_the_kinds_of_names() -> None:
    rule = """[] a s:Imp ; s:head ([ a s:ClassAtom ; s:classPredicate :A ; s:argument1 :x ]) ;
        s:body ([ a s:DatavaluedPropertyAtom ; s:propertyPredicate :d ; s:argument1 :x ; s:argument2 1 ]) ."""
    stated = read(with_swrl(f'{rule} :d a owl:FunctionalProperty . :A :note "a class" .')).stated()
    assert (stated[0], stated[2]) == ('AnnotationAssertion(:note :A "a class")', "FunctionalDataProperty(:d)")


@pytest.mark.parametrize(
    ("parts", "reason"),
    [
        ("s:body ()", "it has no swrl:head"),
        ("s:body () ; s:head (), (:x)", "it has more than one swrl:head"),
        ("s:head () ; s:body [ rdf:first [ a s:ClassAtom ] ]", "swrl:body is not followed by a whole list"),
        ("s:head () ; s:body _:l . _:l rdf:first :x ; rdf:rest _:l", "a list never ends"),
        ('s:head () ; s:body (:x "a")', "an atom must have one of SWRL's types"),
        (
            "s:head () ; s:body ([ a s:ClassAtom ; s:classPredicate xsd:int ; s:argument1 :x ])",
            "xsd:int is not a class",
        ),
        ("s:head () ; s:body ([ a s:ClassAtom ; s:classPredicate :A ; s:argument1 1 ])", "cannot be a literal"),
        ("s:head () ; s:body ([ a s:BuiltinAtom ; s:builtin :f ; s:arguments () ])", "has no arguments"),
    ],
)
def test_a_malformed_rule_is_one_axiom_with_all_its_triples(parts: str, reason: str) -> None:
    document = with_swrl(f':r a s:Imp ; :note "mine" ; :about :x ; {parts} .')
    reading = read(document)
    [(keyword, said, *triples)] = reading.axioms
    assert (keyword, reading.facts) == ("MalformedRule", [])
    assert reason in said
    assert len(triples) == len(rdflib.Graph().parse(data=document, format="turtle"))


def test_one_of_our_rules_needs_no_declaration() -> None:
    assert read(turtle('<urn:ontomind:rules> <urn:ontomind:rule> "A(?x) <- B(?x)" .')).stated() == [
        'AnnotationAssertion(<urn:ontomind:rule> <urn:ontomind:rules> "A(?x) <- B(?x)")'
    ]
