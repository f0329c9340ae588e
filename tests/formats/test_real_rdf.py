"""RDF as it is found: OWL 1 forms, missing declarations, and triples that are not OWL at all."""

from itertools import permutations

import pytest

from ontomind.formats.reader import Background
from ontomind.formats.signature import Kind
from tests.formats.reading import EX, failure, functional, read, turtle

LOOSE_FORMS = {
    ":A owl:intersectionOf (:B :C) .": ["EquivalentClasses(:A ObjectIntersectionOf(:B :C))"],
    ":A owl:unionOf (:B :C), (:D) .": ["EquivalentClasses(:A :D)", "EquivalentClasses(:A ObjectUnionOf(:B :C))"],
    ":A owl:complementOf :B .": ["EquivalentClasses(:A ObjectComplementOf(:B))"],
    ":A owl:oneOf (:i) .": ["EquivalentClasses(:A ObjectOneOf(:i))"],
    ':T owl:oneOf ("a") .': ['DatatypeDefinition(:T DataOneOf("a"))'],
    ":A a owl:Restriction ; owl:onProperty :p ; owl:hasValue :i .": ["EquivalentClasses(:A ObjectHasValue(:p :i))"],
    ":A rdfs:subClassOf [ owl:intersectionOf (:B) ] .": ["SubClassOf(:A :B)"],
    ":A rdfs:subClassOf [ owl:intersectionOf () ] .": ["SubClassOf(:A owl:Thing)"],
    ":A rdfs:subClassOf [ owl:unionOf () ] .": ["SubClassOf(:A owl:Nothing)"],
    ":A rdfs:subClassOf [ owl:oneOf () ] .": ["SubClassOf(:A owl:Nothing)"],
    ":A rdfs:subClassOf rdfs:Resource .": ["SubClassOf(:A owl:Thing)"],
    ":A owl:disjointUnionOf (:B) .": ["EquivalentClasses(:A :B)"],
    ":p owl:propertyChainAxiom (:q) .": ["SubObjectPropertyOf(:q :p)"],
    "[] a owl:AllDifferent ; owl:distinctMembers (:i :j) .": ["DifferentIndividuals(:i :j)"],
    ':d rdfs:range [ a owl:DataRange ; owl:oneOf ("a" "b") ] .': ['DataPropertyRange(:d DataOneOf("a" "b"))'],
    ":d rdfs:range [ a owl:DataRange ; owl:oneOf () ] .": ["DataPropertyRange(:d DataComplementOf(rdfs:Literal))"],
    ":A rdfs:subClassOf [ owl:unionOf [ a rdf:List ; rdf:first :B ; rdf:rest (:C) ] ] .": [
        "SubClassOf(:A ObjectUnionOf(:B :C))"
    ],
    ':A rdfs:subClassOf [ owl:onProperty :p ; owl:minCardinality " 1 " ; owl:maxCardinality 3 ] .': [
        "SubClassOf(:A ObjectIntersectionOf(ObjectMaxCardinality(3 :p) ObjectMinCardinality(1 :p)))"
    ],
    ":A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 1 ; owl:onClass :B ] .": [
        "SubClassOf(:A ObjectMaxCardinality(1 :p :B))"
    ],
    ":A rdfs:subClassOf _:c . :B owl:disjointWith _:c . _:c owl:complementOf :C .": [
        "DisjointClasses(:B ObjectComplementOf(:C))",
        "SubClassOf(:A ObjectComplementOf(:C))",
    ],
    ":p rdfs:subPropertyOf [ owl:inverseOf [ owl:inverseOf :q ] ] .": ["SubObjectPropertyOf(:p :q)"],
    "[] owl:sourceIndividual :i ; owl:assertionProperty :p ; owl:targetIndividual :j .": [
        "NegativeObjectPropertyAssertion(:p :i :j)"
    ],
    ":A a owl:DeprecatedClass .": ['AnnotationAssertion(owl:deprecated :A "true"^^xsd:boolean)'],
    ":o a owl:OntologyProperty .": ["Declaration(Annotation(rdf:type owl:OntologyProperty) AnnotationProperty(:o))"],
    ":d a owl:DataProperty .": ["Declaration(DataProperty(:d))"],
    ":A a rdfs:Class .": ["Declaration(Annotation(rdf:type rdfs:Class) Class(:A))"],
    ':i :d "chat@fr"^^rdf:PlainLiteral, "a@b@"^^rdf:PlainLiteral .': [
        'DataPropertyAssertion(:d :i "a@b")',
        'DataPropertyAssertion(:d :i "chat"@fr)',
    ],
    ":i a rdf:Bag ; rdf:_1 :j .": ["ClassAssertion(rdf:Bag :i)", "ObjectPropertyAssertion(rdf:_1 :i :j)"],
    ":Eagle a owl:Class, :Species .": ["ClassAssertion(:Species :Eagle)", "Declaration(Class(:Eagle))"],
    ':A a owl:Class ; :author "me" .': ['AnnotationAssertion(:author :A "me")', "Declaration(Class(:A))"],
    """:A rdfs:subClassOf [ owl:complementOf :B ] . [] a owl:Axiom ; rdfs:label "copy" ;
       owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ;
       owl:annotatedTarget [ owl:complementOf :B ] .""": [
        'SubClassOf(Annotation(rdfs:label "copy") :A ObjectComplementOf(:B))'
    ],
}


@pytest.mark.parametrize("triples", LOOSE_FORMS)
def test_loose_forms(triples: str) -> None:
    reading = read(turtle(triples))
    assert (reading.stated(), reading.warnings) == (LOOSE_FORMS[triples], [])


@pytest.mark.parametrize(
    ("clues", "kind"),
    [
        ([], "Object"),
        ([turtle(":x a owl:DatatypeProperty .")], "Data"),
        ([turtle(":x a owl:AnnotationProperty .")], "Annotation"),
        ([functional("Declaration(DataProperty(:x))")], "Data"),
        ([functional("SubClassOf(:B DataMinCardinality(1 :x))")], "Data"),
        ([functional("HasKey(:B () (:x))")], "Data"),
        ([functional('DataPropertyAssertion(:x :i "v")')], "Data"),
        ([turtle(":x rdfs:range xsd:date .")], "Data"),
        ([turtle(":x rdfs:range :T .")], "Object"),
        ([turtle(":x rdfs:range :T ."), turtle(":T a rdfs:Datatype .")], "Data"),
        ([turtle(":x rdfs:range :T ."), turtle(":i :x 1 .")], "Data"),
        ([turtle(":x rdfs:range [ owl:unionOf (xsd:int xsd:date) ] .")], "Data"),
        ([turtle(":B rdfs:subClassOf [ owl:onProperty :x ; owl:hasValue 1 ] .")], "Data"),
        ([turtle(":i :x :j .")], "Object"),
        ([turtle(":i :x 1 .")], "Data"),
        ([turtle(":x rdfs:subPropertyOf :y ."), turtle(":z rdfs:subPropertyOf :y ."), turtle(":i :z 1 .")], "Data"),
        ([turtle(":x owl:equivalentProperty :y ."), turtle(":y rdfs:range rdfs:Literal .")], "Data"),
        ([turtle(":x rdfs:subPropertyOf rdfs:label .")], "Annotation"),
        ([turtle(":x a rdf:Property ; rdfs:subPropertyOf rdfs:label .")], "Data"),
    ],
)
def test_the_kind_of_a_property_is_told_from_any_document_in_any_order(clues: list[str], kind: str) -> None:
    readings = [read(*order).stated() for order in permutations([turtle(":x rdfs:domain :A ."), *clues])]
    assert [axiom for axiom in readings[0] if "Domain" in axiom] == [f"{kind}PropertyDomain(:x :A)"]
    assert all(reading == readings[0] for reading in readings)


def test_the_knowledge_base_tells_kinds_too() -> None:
    known = Background(properties=[(EX + "x", Kind.DATA)], declarations=[("Datatype", EX + "T")])
    stated = read(turtle(":x rdfs:domain :A . :y rdfs:range :T ."), background=known).stated()
    assert stated == ["DataPropertyDomain(:x :A)", "DataPropertyRange(:y :T)"]


def test_an_rdf_property_is_declared_once_its_kind_is_known() -> None:
    reading = read(turtle(":d a rdf:Property . :i :d 1 . :open a rdf:Property ."))
    assert reading.stated() == [
        'DataPropertyAssertion(:d :i "1"^^xsd:integer)',
        "Declaration(Annotation(rdf:type rdf:Property) DataProperty(:d))",
        "Triple(:open rdf:type rdf:Property)",
    ]
    assert "created by their first fact: 1" in reading.warnings[0]


def test_a_property_used_both_ways_has_its_axioms_both_ways() -> None:
    reading = read(turtle(':by rdfs:subPropertyOf :credit . :credit rdfs:domain :Work . :i :by :j, "anon" .'))
    assert reading.stated() == [
        'DataPropertyAssertion(:by :i "anon")',
        "DataPropertyDomain(:credit :Work)",
        "ObjectPropertyAssertion(:by :i :j)",
        "ObjectPropertyDomain(:credit :Work)",
        "SubDataPropertyOf(:by :credit)",
        "SubObjectPropertyOf(:by :credit)",
    ]
    assert f"<{EX}by>, <{EX}credit>" in reading.warnings[0]


def test_a_second_kind_is_reported_when_it_first_appears() -> None:
    document = turtle(':i :by "anon" .')
    assert f"<{EX}by>" in read(document, background=Background([(EX + "by", Kind.OBJECT)])).warnings[0]
    assert read(document, background=Background([(EX + "by", Kind.OBJECT), (EX + "by", Kind.DATA)])).warnings == []


@pytest.mark.parametrize(
    ("triples", "count"),
    [
        (":A rdfs:subclassOf :B .", 1),
        (':A rdfs:subClassOf "B" .', 1),
        (':i a "A" .', 1),
        (":i a xsd:int .", 1),
        (':i owl:sameAs "j" .', 1),
        (":p rdfs:subPropertyOf rdf:type .", 1),
        (":A rdfs:subClassOf [ a owl:Restriction ; owl:someValuesFrom :B ] .", 3),
        (":A rdfs:subClassOf [ owl:onProperty :p, :q ; owl:someValuesFrom :B ] .", 4),
        (":A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality -1 ] .", 3),
        (":A rdfs:subClassOf [ owl:onProperty :p ; owl:maxQualifiedCardinality 1 ] .", 3),
        (":A rdfs:subClassOf [ owl:onProperty :p ; owl:hasSelf false ] .", 3),
        (":A rdfs:subClassOf _:c . _:c owl:complementOf _:c .", 2),
        (":A owl:unionOf [ rdf:first :B ] .", 2),
        (":A owl:unionOf [ rdf:first :B, :C ; rdf:rest () ] .", 4),
        ("[] owl:unionOf (:A :B) .", 5),
        ("[] a owl:AllDifferent ; owl:members (:i) .", 4),
        ("_:l rdf:first :i ; rdf:rest _:l .", 2),
        ("[] a <http://www.w3.org/2003/11/swrl#ClassAtom> .", 1),
    ],
)
def test_what_is_not_owl_is_kept_triple_for_triple_with_a_warning(triples: str, count: int) -> None:
    reading = read(turtle(triples))
    assert [tree[0] for tree in reading.axioms] == ["Triple"] * count
    assert reading.facts == []
    assert "stored but not reasoned with" in reading.warnings[0]


def test_a_cyclic_list_is_an_error_with_its_line() -> None:
    error = failure(
        turtle(
            ":A a owl:Class .\n:A owl:unionOf _:a .\n_:a rdf:first :B ; rdf:rest [ rdf:first :C ; rdf:rest _:a ] .\n"
        )
    )
    assert ("never ends" in error.problem, error.line) == (True, 2)


def nested_complements(depth: int) -> str:
    return turtle(":A rdfs:subClassOf " + "[ owl:complementOf " * depth + ":B" + " ]" * depth + " .")


def test_nesting_is_limited_to_100_levels_with_the_axiom() -> None:
    assert read(nested_complements(99)).stated()[0].count("(") == 100
    assert "nested more than 100" in failure(nested_complements(100)).problem
    assert "nested more than 100" in failure(nested_complements(5000)).problem


def test_shared_nodes_cannot_blow_an_axiom_up() -> None:
    doubling = "".join(f"_:n{level} owl:unionOf (_:n{level + 1} _:n{level + 1}) .\n" for level in range(60))
    assert "1,000,000 parts" in failure(turtle(f":A rdfs:subClassOf _:n0 . {doubling} _:n60 owl:oneOf (:i) .")).problem


def test_a_long_list_is_not_nesting() -> None:
    members = " ".join(f":i{number}" for number in range(3000))
    assert len(read(turtle(f"[] a owl:AllDifferent ; owl:members ({members}) .")).axioms[0]) == 3001


@pytest.mark.parametrize(
    "write",
    [
        lambda name: turtle(f"_:a a :{name} . _:a :p [] ."),
        lambda name: functional(f"ClassAssertion(:{name} _:a) ObjectPropertyAssertion(:p _:a _:b)"),
    ],
    ids=["turtle", "functional"],
)
def test_blank_nodes_belong_to_their_document_and_keep_their_labels(write) -> None:
    first, first_link, second, second_link = read(write("A"), write("B")).facts
    assert (first[0], second[0]) == (first_link[0], second_link[0])
    assert len({first[0], first_link[2], second[0], second_link[2]}) == 4
    assert read(write("C"), write("B")).facts[2:] == [second, second_link]


def test_a_declaration_reaches_back_over_many_batches() -> None:
    data = "".join(f':i{number} :note "n" ; :d {number} .\n' for number in range(12_000))
    reading = read(turtle(data + ":note a owl:AnnotationProperty ."))
    assert [fact[2] for fact in reading.facts] == [str(number) for number in range(12_000)]
    assert sum(tree[0] == "AnnotationAssertion" for tree in reading.axioms) == 12_000
