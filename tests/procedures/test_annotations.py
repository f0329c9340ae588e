"""The view ontomind.annotation."""

from ontomind.owl.vocabulary import RDFS


def test_it_has_what_is_said_of_each_kind_of_name(wine):
    wine.add(
        "Wine(Petrus)",
        'AnnotationAssertion(rdfs:label Petrus "Pétrus"@fr)',
        'AnnotationAssertion(rdfs:label Wine "wine")',
        "AnnotationAssertion(rdfs:seeAlso sugar <urn:x:sugar>)",
        'AnnotationAssertion(rank Wine "1"^^xsd:integer)',
    )
    query = "SELECT kb, a.name, a.property, value, lang FROM {} JOIN annotation a USING (resource_id) ORDER BY value"
    assert wine.rows(query.format("a_resource")) == [("onto", "Petrus", RDFS + "label", "Pétrus", "fr")]
    assert wine.rows(query.format("property")) == [("onto", "sugar", RDFS + "seeAlso", "urn:x:sugar", None)]
    assert wine.rows(query.format("class")) == [
        ("onto", "Wine", "rank", "1", None),
        ("onto", "Wine", RDFS + "label", "wine", None),
    ]
    wine.delete('AnnotationAssertion(rdfs:label Wine "wine")')
    assert wine.value("SELECT count(*) FROM annotation") == 3


def test_two_knowledge_bases_with_one_iri_keep_their_own(wine):
    wine.add('AnnotationAssertion(rdfs:label Wine "wine")')
    wine.run("CALL create_kb('other', 'urn:ontomind:onto#'); SET ontomind.kb = other")
    wine.declare("Wine")
    wine.add('AnnotationAssertion(rdfs:label Wine "vin")')
    assert wine.rows("SELECT kb, value FROM annotation ORDER BY kb") == [("onto", "wine"), ("other", "vin")]
