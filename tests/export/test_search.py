"""ontomind.search, `ontomind search`, and labels in `tree`."""

import pytest

from ontomind.client.loading import load_paths
from tests.support.knowledge import Knowledge, refused

ONTOLOGY = """
@prefix : <urn:ontomind:onto#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix obo: <http://www.geneontology.org/formats/oboInOwl#> .
:GO_0008150 a owl:Class ; rdfs:label "biological_process" ; rdfs:comment "unsearched" .
:GO_0006915 a owl:Class ; rdfs:subClassOf :GO_0008150 ; rdfs:label "apoptotic process" ;
    obo:hasExactSynonym "programmed cell death" .
:GO_0008219 a owl:Class ; rdfs:label "cell death", "Zelltod"@de, "细胞死亡"@zh, "Гибель клетки"@ru .
:hasTopping a owl:ObjectProperty .
:nickname a owl:AnnotationProperty ; rdfs:subPropertyOf rdfs:label .
:Q1 a :Winery ; rdfs:label "Château Pétrus" ; :nickname "the great one" .
:Q2 a :Winery ; skos:prefLabel "Weißburgunder Hof" ; skos:altLabel "Domaine blanc"@fr .
"""


@pytest.fixture
def labelled(db, tmp_path):
    (tmp_path / "labels.ttl").write_text(ONTOLOGY, encoding="utf-8")
    load_paths(db, [tmp_path / "labels.ttl"], None)
    return Knowledge(db)


def found(kb, text, kind=None):
    return kb.column("SELECT name FROM ontomind.search(%s, %s)", text, kind)


def test_names_labels_and_synonyms_are_found_best_first(labelled):
    expected = {
        "cell death": ["GO_0008219", "GO_0006915"],
        "DEATH prog": ["GO_0006915"],
        "biological process": ["GO_0008150"],
        "GO:0008150": ["GO_0008150"],
        "<urn:ontomind:onto#Q1>": ["Q1"],
        "chateau petrus": ["Q1"],
        "great": ["Q1"],
        "weissburgunder": ["Q2"],
        "domaine": ["Q2"],
        "topping": ["hasTopping"],
        "hastop": ["hasTopping"],
        "死亡": ["GO_0008219"],
        "гибель": ["GO_0008219"],
        "unsearched": [],
    }
    assert {text: found(labelled, text) for text in expected} == expected
    assert labelled.rows("SELECT kind, label, matched, matched_by FROM ontomind.search('programmed')") == [
        ("class", "apoptotic process", "programmed cell death", "hasExactSynonym")
    ]


def test_any_text_is_only_text(labelled):
    for text in ["", " ", "'", "\\", "!(x | y):* & <->", "%", "’", "x" * 100_000, "ﷺ" * 600, "<ontomind:word:>"]:
        assert found(labelled, text) == []
    with refused("22023", "NULL"):
        found(labelled, None)
    with refused("22023", "individual"):
        found(labelled, "cell", "thing")


def test_search_keeps_to_its_kind_and_knowledge_base_and_follows_changes(labelled):
    assert found(labelled, "top", "property") == ["hasTopping"]
    assert found(labelled, "top", "class") == []
    labelled.run("CALL ontomind.create_kb('other')")
    assert labelled.rows("SELECT * FROM ontomind.search('cell', kb => 'other')") == []
    labelled.delete('AnnotationAssertion(rdfs:label GO_0008219 "cell death")')
    assert found(labelled, "cell death") == ["GO_0006915"]


def test_search_goes_through_the_indexes(labelled):
    indexes = ["entity_words", "individual_words", "annotation_words", "literal_words"]
    scans = "SELECT pg_stat_get_xact_numscans(('ontomind_private.' || name)::regclass) FROM unnest(%s::text[]) name"
    with labelled.db.transaction():
        before = labelled.column(scans, indexes)
        found(labelled, "domaine")
        assert all(after > earlier for after, earlier in zip(labelled.column(scans, indexes), before, strict=True))


def test_the_commands_show_labels(labelled, ontomind):
    assert "hasExactSynonym: programmed cell death" in ontomind.succeeds("search", "programmed", "cell")
    assert "biological_process [GO_0008150]\n└── apoptotic process [GO_0006915]\n" in ontomind.succeeds("tree")
