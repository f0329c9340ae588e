"""Ontology headers, imports and prefixes."""

import pytest

from ontomind.formats.reader import Background
from tests.formats.reading import EX, functional, rdf_xml, read, turtle

IMPORTER = turtle(":app a owl:Ontology ; owl:imports :base .")


@pytest.mark.parametrize(
    "document",
    [
        turtle(
            """:o :creator "me" ; owl:imports :base ; owl:versionIRI :v1 ; a owl:Ontology . :base a owl:Ontology .
               [] a owl:Annotation ; owl:annotatedSource :o ; owl:annotatedProperty :creator ;
                  owl:annotatedTarget "me" ; rdfs:comment "who" ."""
        ),
        functional(':o :v1 Annotation(Annotation(rdfs:comment "who") :creator "me") Import(:base)'),
    ],
    ids=["turtle", "functional"],
)
def test_a_header_with_all_its_parts(document: str) -> None:
    reading = read(document)
    assert reading.stated() == [
        'Ontology(:o :v1 Import(:base) Annotation(Annotation(rdfs:comment "who") :creator "me"))'
    ]
    assert len(reading.warnings) == 1
    assert reading.warnings[0].startswith(f"doc1 imports <{EX}base>")


@pytest.mark.parametrize(
    "imported",
    [turtle(":base a owl:Ontology ."), turtle(":other owl:versionIRI :base ."), functional(":base Import(:app)")],
)
def test_an_import_is_found_among_the_documents(imported: str) -> None:
    assert read(IMPORTER, imported).warnings == read(imported, IMPORTER).warnings == []


def test_an_import_is_found_in_the_knowledge_base() -> None:
    assert read(IMPORTER, background=Background(ontologies={EX + "base"})).warnings == []


def test_a_missing_import_is_named_once() -> None:
    assert len(read(IMPORTER, turtle("[] owl:imports :base .")).warnings) == 1


def test_concatenated_ontologies_keep_a_header_each() -> None:
    assert read(turtle(":a a owl:Ontology . :b a owl:Ontology .")).stated() == ["Ontology(:a)", "Ontology(:b)"]


@pytest.mark.parametrize("document", [turtle(":i a :A ."), functional(""), rdf_xml("")])
def test_prefixes_are_reported(document: str) -> None:
    assert read(document).prefixes[""] == EX


@pytest.mark.parametrize("document", ["<#i> a <other#> .", "Ontology(ClassAssertion(<other#> <#i>))"])
def test_relative_iris_resolve_against_the_document(document: str) -> None:
    assert read(document).facts == [("http://example.org/doc#i", "http://example.org/other#", None, None, None)]


def test_a_prefix_with_two_meanings_is_pointed_out() -> None:
    first, second = (f"@prefix x: <urn:{name}#> . @prefix : <urn:{name}:> . x:i a :A ." for name in "ab")
    words = "x: means <urn:a#> and not <urn:b#>"
    for reading, label in (
        (read(first, second), "doc2"),
        (read(second, first), "doc1"),
        (read(second, background=Background(prefixes={"x": "urn:a#"})), "doc1"),
    ):
        [warning] = reading.warnings
        assert warning.startswith(label) and words in warning and "urn:b:" not in warning
    assert read(first, first, background=Background(prefixes={"x": "urn:a#"})).warnings == []
