"""SPARQL Update goes through the engine, all or nothing."""

import pytest

from ontomind.sparql import SparqlError
from tests.support.knowledge import refused

EVERYTHING = "SELECT * { ?s ?p ?o }"


def counts(report):
    return report.deleted, report.inserted


def test_inserted_facts_are_reasoned_over(cellar):
    assert counts(cellar.update("INSERT DATA { :New :from :South ; :price 9 . :Petrus :price 4200 }")) == (0, 2)
    assert cellar.sorted("SELECT ?c { :New a ?c }") == ["Drink", "Wine"]
    assert counts(cellar.update("DELETE DATA { :New :from :South . :Absent a :Wine . :New :absent 1 }")) == (1, 0)
    assert cellar.rows("SELECT ?c { :New a ?c }") == []


def test_a_change_is_judged_by_its_end_state(cellar):
    report = cellar.update("DELETE { ?x a :Food } INSERT { ?x a :Wine } WHERE { ?x a :Food }")
    assert counts(report) == (1, 1)
    assert cellar.solutions("ASK { :Bread a :Drink }")
    cellar.update("DELETE DATA { :Bread a :Drink, :Wine }")
    assert not cellar.solutions("ASK { :Bread a :Drink }")


def test_a_triple_that_is_deleted_and_inserted_keeps_its_row(cellar):
    before = cellar.value("SELECT array_agg(fact_id ORDER BY fact_id) FROM onto.road")
    assert counts(cellar.update("DELETE { ?x :road ?y } INSERT { ?x :road ?y } WHERE { ?x :road ?y }")) == (0, 0)
    assert cellar.value("SELECT array_agg(fact_id ORDER BY fact_id) FROM onto.road") == before


@pytest.mark.parametrize(
    ("operation", "code", "words"),
    [
        ("INSERT DATA { :Petrus a :Food }", "23K01", "Petrus"),
        ("INSERT DATA { :Bordeaux rdfs:subClassOf :Food }", "23K01", ""),
        ("INSERT DATA { :Odd rdfs:subClassOf :Food, :Wine }", "23K02", "Odd"),
        ("DELETE DATA { :Petrus a :Wine }", "23K03", "GreatBordeaux(Petrus)"),
        ("DELETE DATA { :Bordeaux rdfs:subClassOf :Drink }", "23K03", "Bordeaux"),
        ("INSERT DATA { :Wine rdfs:subClassOf xsd:string }", "22023", "reserved"),
        ("INSERT DATA { :Petrus :from 'here' }", "22023", "object property"),
        ("INSERT DATA { :Petrus :price 'much'^^xsd:integer }", "22023", "much"),
        ("INSERT DATA { :Wine rdfs:subClassOf [ owl:complementOf :Food ] }", "0A000", "ontomind add"),
    ],
)
def test_a_refused_operation_takes_the_earlier_ones_back(operation, code, words, cellar):
    before = cellar.sorted(EVERYTHING)
    with refused(code, words):
        cellar.update(f"INSERT DATA {{ :First a :Fresh }} ; {operation}")
    assert cellar.sorted(EVERYTHING) == before


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("INSERT DATA { ?x a :Wine }", "42601"),
        ("INSERT DATA { 1 a :Wine }", "42601"),
        ("DELETE WHERE { [] a :Wine }", "42601"),
        ("INSERT DATA { _:a a :Wine } ; INSERT DATA { _:a a :Wine }", "42601"),
        ("ASK {}", "42601"),
        ("INSERT DATA { GRAPH :g { :a a :Wine } }", "0A000"),
        ("WITH :g DELETE { ?s ?p ?o } WHERE { ?s ?p ?o }", "0A000"),
        ("LOAD <urn:x:file> INTO GRAPH :g", "0A000"),
        ("CLEAR SILENT ALL", "0A000"),
    ],
)
def test_refused_text(text, code, cellar):
    with pytest.raises(SparqlError) as caught:
        cellar.update(text)
    assert caught.value.sqlstate == code


def test_a_pattern_deletes_what_is_asserted_and_says_what_stays(cellar):
    report = cellar.update("DELETE WHERE { ?x a :Wine }")
    assert counts(report) == (1, 0)
    assert report.warnings == ["2 of the triples to delete still hold, by inference or a mapping"]
    assert cellar.sorted("SELECT * { ?x a :Wine }") == ["Blend", "Petrus"]


def test_a_pattern_leaves_mapped_facts_alone(cellar):
    cellar.db.execute("""CREATE TABLE public.item AS SELECT 'Cake' AS name;
                         CALL ontomind.map_class('Food', 'public.item', subject => 'name')""")
    assert counts(cellar.update("DELETE WHERE { ?x a :Food }")) == (1, 0)
    assert cellar.rows("SELECT * { ?x a :Food }") == ["Cake"]


def test_a_value_is_deleted_as_written_or_else_by_value(cellar):
    cellar.update("DELETE DATA { :Blend :price 12.0 . :Petrus :price 4200.00 }")
    assert cellar.rows("SELECT * { ?x a :Bordeaux ; :price ?v }") == ["Blend 012"]


def test_later_operations_see_the_names_of_earlier_ones(cellar):
    cellar.update("""
        INSERT DATA { :Petrus :rating 5 . :Blend :rating 3 } ;
        INSERT { ?x :review [ a :Review ; :stars ?double ] . ?double :skipped ?x . ?x :skipped ?unbound }
        WHERE { ?x :rating ?r BIND(2 * ?r AS ?double) } ;""")
    assert cellar.sorted("SELECT ?x ?s { ?x :review ?r . ?r a :Review ; :stars ?s }") == ["Blend 6", "Petrus 10"]
    assert cellar.value("SELECT count(*) FROM onto.property WHERE name = 'skipped'") == 0


def test_axioms_and_annotations(cellar):
    triples = """:Food rdfs:subClassOf :Good . :road a owl:TransitiveProperty . :East owl:sameAs :Orient .
        :weight rdfs:range xsd:decimal . :note a owl:AnnotationProperty . :Bread :note "fresh" ; rdfs:label "pain"@fr"""
    before = cellar.sorted(EVERYTHING)
    assert counts(cellar.update(f"INSERT DATA {{ {triples} }}")) == (0, 7)
    assert cellar.solutions(
        "ASK { :Bread a :Good ; :note 'fresh' . :Orient :road :North . :weight a owl:DatatypeProperty }"
    )
    assert counts(cellar.update(f"DELETE DATA {{ {triples} }}")) == (7, 0)
    assert cellar.sorted(EVERYTHING) == before


def test_the_types_of_rdf_schema_are_kept_as_stated(cellar):
    triples = """:Box a rdfs:Class . :open a rdf:Property . :holds a rdf:Property . :Bread :holds :Bread .
        :mass a rdf:Property ; rdfs:range xsd:decimal"""
    before = cellar.sorted(EVERYTHING)
    assert counts(cellar.update(f"INSERT DATA {{ {triples} }}")) == (0, 6)
    assert counts(cellar.update(f"INSERT DATA {{ {triples} }}")) == (0, 0)
    stated = "SELECT ?x { ?x a ?t FILTER (STR(?t) = STR(%s)) }"
    assert cellar.sorted(stated % "rdf:Property") == ["holds", "mass", "open"]
    assert cellar.sorted(stated % "rdfs:Class") == ["Box"]
    assert cellar.value("SELECT count(*) FROM tbox_qry.unused_axioms() WHERE axiom ~ 'holds|mass'") == 0
    assert counts(cellar.update(f"DELETE DATA {{ {triples} }}")) == (6, 0)
    assert cellar.sorted(EVERYTHING) == before


def test_part_of_an_axiom_cannot_be_deleted(cellar):
    cellar.db.execute("CALL tbox_add.add_axiom('DisjointClasses(Drink Food Chateau)')")
    with refused("0A000", "DisjointClasses"):
        cellar.update("DELETE DATA { :Food owl:disjointWith :Chateau }")


def test_everything_can_be_deleted(cellar):
    cellar.update("DELETE WHERE { ?s ?p ?o }")
    assert cellar.rows(EVERYTHING) == []


@pytest.mark.parametrize(
    ("second", "remaining"),
    [
        ("DELETE DATA { :Plonk a :Wine }", 0),
        ("INSERT DATA { :Plonk a :Drink }", 0),
        ("DELETE WHERE { :Plonk a :Drink }", 1),
        ("INSERT DATA { :Bun a :Food }", 1),
    ],
)
def test_what_still_holds_is_counted_at_the_end(cellar, second, remaining):
    warnings = cellar.update(f"DELETE WHERE {{ :Plonk a :Drink }} ; {second}").warnings
    assert [int(warning.split()[0]) for warning in warnings] == [remaining] * remaining
