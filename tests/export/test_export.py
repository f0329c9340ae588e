"""What an export holds, as another parser reads it, and how the command writes and fails."""

import gzip
import io

import pyoxigraph
import pytest
import rdflib
from rdflib.compare import isomorphic
from rdflib.namespace import OWL, RDF, RDFS

from ontomind.client.loading import load_paths
from ontomind.client.resources import EXAMPLES
from ontomind.errors import UserError
from tests.support.exports import ENDINGS, RDFLIB_FORMATS, contents, export, load_new

ONTO = rdflib.Namespace("urn:ontomind:onto#")
AWKWARD_TEXTS = ["", " padded ", 'a "quote" and a \\', "line\nfeed\r\nand\ttab", "<b>&amp;</b> ]]>", "😀\u2028ü"]


def graph_of(db, path, **options):
    export(db, path, **options)
    return rdflib.Graph().parse(path, format=RDFLIB_FORMATS[path.suffix[1:]])


@pytest.mark.parametrize("ending", RDFLIB_FORMATS)
def test_an_rdf_file_comes_out_as_the_same_graph(db, tmp_path, ending):
    load_paths(db, [EXAMPLES / "bakery.ttl"], None)
    assert isomorphic(graph_of(db, tmp_path / f"export.{ending}"), rdflib.Graph().parse(EXAMPLES / "bakery.ttl"))


def test_inferences_come_only_when_asked_for(wine, tmp_path):
    wine.add("sugar(Petrus, dry)", "SameIndividual(dry sec)", "Declaration(Class(Vin))", "SubClassOf(Vin Wine)")
    wine.add("SubClassOf(Wine Vin)")
    asserted = set(graph_of(wine.db, tmp_path / "asserted.ttl"))
    inferred = set(graph_of(wine.db, tmp_path / "inferred.ttl", inferred=True))
    assert asserted < inferred
    assert inferred - asserted == {
        *((ONTO.Petrus, RDF.type, ONTO[name]) for name in ("Wine", "Vin", "Drink")),
        *((ONTO[name], RDF.type, ONTO.WineSugar) for name in ("dry", "sec")),
        *((ONTO.Petrus, ONTO.taste, ONTO[name]) for name in ("dry", "sec")),
        (ONTO.Petrus, ONTO.sugar, ONTO.sec),
        *((ONTO.Bordeaux, RDFS.subClassOf, ONTO[name]) for name in ("Drink", "Vin")),
        (ONTO.Vin, RDFS.subClassOf, ONTO.Drink),
        (ONTO.Wine, OWL.equivalentClass, ONTO.Vin),
    }


def test_awkward_names_and_values_survive_every_format(kb, tmp_path):
    kb.run("CALL tbox_add.add_class('Grand cru (1855)')")
    kb.run("CALL tbox_add.add_data_property('tasting note')")
    kb.run("CALL abox_add.add_class_fact('Château <Pétrus> & fils.', 'Grand cru (1855)')")
    for text in AWKWARD_TEXTS:
        kb.run("CALL abox_add.add_property_fact('1982', %s::text, 'tasting note')", text)
    for ending in ENDINGS:
        path = tmp_path / f"export.{ending}"
        assert export(kb.db, path) == []
        load_new(kb.db, f"from_{ending}", path)
        assert contents(kb.db, f"from_{ending}") == contents(kb.db), ending
        if ending != "ofn":
            objects = [quad.object for quad in pyoxigraph.parse(path=path)]
            assert {each.value for each in objects if isinstance(each, pyoxigraph.Literal)} == set(AWKWARD_TEXTS)


def test_undeclared_vocabulary_keeps_its_kinds(db, tmp_path):
    (tmp_path / "loose.ofn").write_text(
        """Prefix(:=<http://example.org/>) Ontology(
           SubDataPropertyOf(:age :number) AnnotationAssertion(:note :tom "a cat") ClassAssertion(:Cat :tom))"""
    )
    load_new(db, "original", tmp_path / "loose.ofn")
    [warning] = export(db, tmp_path / "export.ttl", "original")
    assert "declarations are added" in warning
    load_new(db, "again", tmp_path / "export.ttl")
    assert not contents(db, "original") - contents(db, "again")


def test_an_axiom_that_was_stated_both_ways_round_keeps_both_triples(db, tmp_path):
    (tmp_path / "both.nt").write_text(f"<urn:A> <{OWL.disjointWith}> <urn:B> .\n<urn:B> <{OWL.disjointWith}> <urn:A> .")
    load_paths(db, [tmp_path / "both.nt"], None)
    assert isomorphic(graph_of(db, tmp_path / "export.ttl"), rdflib.Graph().parse(tmp_path / "both.nt"))


def test_a_split_list_of_equals_is_announced(kb, tmp_path):
    kb.add("SameIndividual(a b c)")
    [warning] = export(kb.db, tmp_path / "export.nt")
    assert "SameIndividual(a b c)" in warning
    assert export(kb.db, tmp_path / "export.ofn") == []


@pytest.mark.parametrize("ending", ENDINGS)
def test_an_empty_knowledge_base_gives_a_file_that_loads(db, tmp_path, ending):
    export(db, tmp_path / f"empty.{ending}")
    load_new(db, "again", tmp_path / f"empty.{ending}")
    assert not contents(db, "again")


def test_rdf_xml_refuses_a_property_that_it_cannot_name(kb, tmp_path):
    kb.run("CALL tbox_add.add_object_property('<http://example.org/42>')")
    kb.run("CALL abox_add.add_property_fact('a', 'b', '<http://example.org/42>')")
    with pytest.raises(UserError, match="does not end in an XML name"):
        export(kb.db, tmp_path / "export.rdf")


def test_the_command_chooses_the_format_and_compresses(wine, ontomind, tmp_path):
    wine.add("Bordeaux(Petrus)")
    assert "ClassAssertion(:Drink :Petrus)" in ontomind.succeeds("export", "--inferred", "--format", "functional")
    assert ontomind.succeeds("export", "-o", tmp_path / "wine.nt.gz") == ""
    graph = rdflib.Graph().parse(io.BytesIO(gzip.decompress((tmp_path / "wine.nt.gz").read_bytes())), format="nt")
    assert list(graph.objects(ONTO.Petrus, RDF.type)) == [ONTO.Bordeaux]
    assert "turtle" in ontomind.fails("export", "--format", "obo")


def test_a_failed_export_writes_nothing(kb, ontomind, tmp_path):
    kb.declare(data="note")
    kb.run("CALL abox_add.add_property_fact('a', E'bell\\007', 'note')")
    target = tmp_path / "out" / "export.rdf"
    target.parent.mkdir()
    target.write_text("as it was")
    assert "U+0007" in ontomind.fails("export", "-o", target)
    assert [(path.name, path.read_text()) for path in target.parent.iterdir()] == [("export.rdf", "as it was")]
    assert "U+0007" in ontomind.fails("export", "--format", "RDF/XML")


def test_a_swrl_rule_comes_out_in_every_format(db, tmp_path):
    rule = 'DLSafeRule(Annotation(<a:n> "a") Body(ClassAtom(<a:A> Variable(<a:x>))) Head())'
    (tmp_path / "rule.ofn").write_text(f"Ontology({rule})")
    load_paths(db, [tmp_path / "rule.ofn"], None)
    for ending in RDFLIB_FORMATS:
        assert rdflib.URIRef("a:A") in graph_of(db, tmp_path / f"export.{ending}").objects()
    export(db, tmp_path / "export.ofn")
    load_new(db, "again", tmp_path / "export.ofn")
    assert contents(db, "again") == contents(db)
