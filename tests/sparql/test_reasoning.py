"""Patterns see what is inferred: facts, unnamed individuals, the classified ontology and its annotations."""

import pytest

from ontomind.owl.vocabulary import OWL, RDF, RDFS


def short(rows):
    return sorted(row.replace(OWL, "owl:").replace(RDFS, "rdfs:").replace(RDF, "rdf:") for row in rows)


ANSWERS = {
    "?x { ?x a :Drink }": "Blend, Cheap, Petrus, Plonk",
    "?c { :Petrus a ?c }": "Bordeaux, Drink, GreatBordeaux, Wine",
    "?p ?o { :East ?p ?o }": "makes Blend, rdf:type Chateau, road West",
    "?s ?p { ?s ?p :East }": "Blend from, Blend near, North road",
    "?p ?o { :Cheap ?p ?o }": "owl:sameAs Plonk, price 3.5, rdf:type Drink, rdf:type Wine",
    "?s ?p { ?s ?p :Food }": "Bread rdf:type, Wine owl:disjointWith",
    "?s ?p { ?s ?p 3.5 }": "Cheap price, Plonk price",
    "?x { ?x a owl:Thing ; a :Food }": "Bread",
    # Values
    "?x { ?x :price 12 }": "Blend",
    "?x { ?x a :Wine ; :price 4200.0 }": "Petrus",
    "?v { :Blend :price ?v }": "012, 12.0",
    # Unnamed individuals
    "?x { ?x :from ?y }": "Blend, Blend",
    "?x { ?x :from [ a :Chateau ] }": "Blend, Blend, Petrus",
    "DISTINCT ?x { ?x :from [ a :Chateau ] }": "Blend, Petrus",
    "DISTINCT ?v { [] :from [] ; :price ?v }": "012, 12.0, 4200",
    "?x { ?x a :Wine FILTER NOT EXISTS { ?x :from [] } }": "Cheap, Plonk",
    "?x { ?x a :Wine MINUS { [] :makes ?x } }": "Cheap, Plonk",
    "(SUM(?v) AS ?sum) { [] a :Bordeaux ; :price ?v }": "4224",
    # The ontology
    "?c { ?c rdfs:subClassOf :Wine }": "Bordeaux, GreatBordeaux, Wine, owl:Nothing",
    "?c { :GreatBordeaux rdfs:subClassOf ?c }": "Bordeaux, Drink, GreatBordeaux, Wine, owl:Thing",
    "?c { :Bordeaux rdfs:subClassOf* ?c }": "Bordeaux, Drink, Wine, owl:Thing",
    "DISTINCT ?x { ?x a/rdfs:subClassOf* :Bordeaux }": "Blend, Petrus",
    "?c { :Food owl:disjointWith ?c }": "Bordeaux, GreatBordeaux, Wine",
    "?p { ?p rdfs:subPropertyOf :near }": "from, near",
    "?c { :makes rdfs:range ?c }": "Drink, Wine, owl:Thing",
    "?p { :makes owl:inverseOf ?p }": "from",
    "?p { ?p a owl:DatatypeProperty }": "price",
    "?c { ?c a owl:Class }": "Bordeaux, Chateau, Drink, Food, GreatBordeaux, Wine",
    "?x { :Plonk owl:sameAs ?x }": "Cheap, Plonk",
    "?c ?p { ?c rdfs:subClassOf [ a owl:Restriction ; owl:onProperty ?p ] }": "GreatBordeaux from",
    "?x { ?x a [ owl:onProperty :from ; owl:someValuesFrom :Chateau ] }": "Blend, Petrus",
    "?x { ?x a [ owl:onProperty :price ; owl:hasValue 4200 ] }": "Petrus",
    "?c { [ owl:intersectionOf (:Chateau :Wine) ] rdfs:subClassOf ?c }": "Chateau, Drink, Wine, owl:Thing",
    "?q ?z { :GreatBordeaux ?p ?o . ?o ?q ?z FILTER isBlank(?o) }": (
        "owl:onProperty from, owl:someValuesFrom owl:Thing, rdf:type owl:Restriction"
    ),
    # Annotations
    "?x ?l { ?x rdfs:label ?l }": "Petrus Pétrus, Wine vin, Wine wine",
    "?x ?l { ?x a :Bordeaux OPTIONAL { ?x rdfs:label ?l } }": "Blend -, Petrus Pétrus",
    "?l { :Petrus a/rdfs:label ?l FILTER(lang(?l) = 'fr') }": "vin",
    "?x { ?x rdfs:label 'vin'@FR }": "Wine",
    "?t { :Nowhere rdfs:comment ?t }": "only annotated",
    # Paths through a cycle
    "?y { :East :road+ ?y }": "East, North, West",
    "?y { :Blend :from/:road* ?y FILTER(?y != :East) }": "North, North, West, West",
}


@pytest.mark.parametrize("lasting", [False, True])
@pytest.mark.parametrize("query", ANSWERS)
def test_answers(query, lasting, cellar):
    assert short(cellar.rows(f"SELECT {query}", lasting=lasting)) == ANSWERS[query].split(", ")
    assert cellar.warnings == []


def test_existential_opens_only_variables_that_nothing_else_needs(cellar):
    assert cellar.sorted("SELECT ?x { ?x :from ?y . ?y a :Chateau }", existential=True) == ["Blend", "Petrus"]
    assert cellar.sorted("SELECT * { ?x :from ?y }", existential=True) == ["Blend East", "Blend West"]
    assert cellar.sorted("SELECT ?x { ?x :from ?y FILTER(?y != :East) }", existential=True) == ["Blend"]
    assert cellar.solutions("ASK { :Petrus :from ?y }", existential=True)
    assert not cellar.solutions("ASK { :Petrus :from ?y }")


def test_describe_gives_the_triples_of_each_resource(cellar):
    assert short(cellar.rows("DESCRIBE :Nowhere ?x { ?x a :Food }")) == [
        "Bread rdf:type Food",
        "Nowhere rdfs:comment only annotated",
    ]
    assert short(cellar.rows("DESCRIBE :Bordeaux")) == [
        "Bordeaux rdfs:subClassOf Drink",
        "Bordeaux rdfs:subClassOf Wine",
    ]


def test_an_unknown_name_matches_nothing_and_gets_a_warning(cellar):
    assert cellar.rows("SELECT ?x ?y { ?x a :Food OPTIONAL { ?x :prise ?y } MINUS { ?x a :wine } }") == ["Bread -"]
    [price, wine] = cellar.warnings
    assert "no property" in price and "Did you mean :price?" in price
    assert "no class" in wine and ":Wine" in wine


@pytest.mark.parametrize("pattern", ["?c rdfs:subClassOf :Wien", "?x a [ owl:intersectionOf (:Wien :Drink) ]"])
def test_an_unknown_name_in_an_axiom_gets_a_warning(pattern, cellar):
    assert cellar.rows(f"SELECT * {{ {pattern} }}") == []
    assert ["Did you mean :Wine?" in warning for warning in cellar.warnings] == [True]


@pytest.mark.parametrize(
    ("pattern", "words"),
    [
        ("?c rdfs:subclassOf ?d", "Did you mean rdfs:subClassOf?"),
        ("?c rdfs:subclassOf+ ?d", "Did you mean rdfs:subClassOf?"),
        ("?c rdfs:lable ?l", "Did you mean rdfs:label?"),
        ("?c rdf:label ?l", "Did you mean rdfs:label?"),
        ("?c a owl:class", "Did you mean owl:Class?"),
        ("?c rdfs:subClassOf owl:thing", "Did you mean owl:Thing?"),
        ("?a owl:annotatedSource ?c", "`ontomind axioms` lists them"),
    ],
)
def test_a_standard_name_that_cannot_match_gets_a_warning(pattern, words, cellar):
    assert cellar.rows(f"SELECT * {{ {pattern} }}") == []
    assert [words in warning for warning in cellar.warnings] == [True]


def test_names_that_need_encoding(cellar):
    cellar.db.execute("CALL tbox_add.add_class('Crémant'); CALL abox_add.add_class_fact('Château 1', 'Crémant')")
    assert cellar.rows("SELECT ?x ?c { ?x a :Crémant, ?c }") == ["Château 1 Crémant"]
    assert cellar.solutions("ASK { :Château%201 a :Crémant }")
