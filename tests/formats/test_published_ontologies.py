"""The reader on other people's documents."""

from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import pytest

from ontomind.formats.errors import FormatError
from tests.formats.reading import read, read_files


def axioms_but_declarations(path: Path) -> set[str]:
    return {axiom for axiom in read_files(path).stated(sort_operands=True) if not axiom.startswith("Declaration")}


@pytest.mark.parametrize("ending", ["ofn", "owx", "omn"])
def test_pizza_is_the_same_in_every_syntax(ending: str, shared_data: Path) -> None:
    from_rdf, from_other = (
        set(read_files(shared_data / f"ontologies/pizza.{end}").stated(sort_operands=True)) for end in ("owl", ending)
    )
    assert len(from_rdf) > 900
    # The RDF/XML file does not declare the five countries.
    assert from_rdf == {axiom for axiom in from_other if not axiom.startswith("Declaration(NamedIndividual")}


@pytest.mark.parametrize("ending", ["ofn", "owx"])
def test_the_primer_is_the_same_in_every_syntax(ending: str, shared_data: Path) -> None:
    from_rdf, from_other = (
        axioms_but_declarations(shared_data / f"ontologies/primer.{end}") for end in ("rdf", ending)
    )
    assert len(from_rdf) > 60
    # The OWL/XML file has quotation marks inside one comment.
    assert from_rdf == {axiom.replace('""', '"') for axiom in from_other}


@pytest.mark.parametrize(
    "names",
    [
        ["ontologies/wine.rdf", "ontologies/food.rdf"],
        ["ontologies/galen-elhi.owl"],
        ["lubm/univ-bench.owl"],
        ["uobm/univ-bench-dl.owl"],
    ],
    ids=lambda names: names[0],
)
def test_every_triple_is_understood(names: list[str], shared_data: Path) -> None:
    paths = [shared_data / name for name in names]
    reading = read_files(*paths)
    assert reading.warnings == []
    inclusions = sum(len(ElementTree.parse(path).findall(".//{*}subClassOf")) for path in paths)
    assert Counter(tree[0] for tree in reading.axioms)["SubClassOf"] == inclusions


def test_schema_org_is_an_rdfs_vocabulary(shared_data: Path) -> None:
    stated = read_files(shared_data / "ontologies/schemaorg.ttl").stated()
    assert "SubClassOf(<https://schema.org/Bakery> <https://schema.org/FoodEstablishment>)" in stated
    [declaration] = [text for text in stated if text.endswith("DataProperty(<https://schema.org/name>))")]
    assert declaration.startswith("Declaration(Annotation(rdf:type rdf:Property) ")


def test_the_elk_tests(shared_data: Path) -> None:
    paths = sorted((shared_data / "elk").glob("*.owl"))
    assert len(paths) == 66
    assert all(read_files(path).axioms for path in paths)


def test_the_w3c_test_documents(shared_data: Path) -> None:
    refused, count = set(), 0
    for case in ElementTree.parse(shared_data / "owl2-conformance/all.rdf").getroot():
        for part in case:
            if part.tag.partition("}")[2].startswith(("rdfXml", "fs")):
                count += 1
                try:
                    read(part.text)
                except FormatError:
                    refused.add(case.findtext("{*}identifier"))
    assert count > 700
    # That one is not RDF/XML: it has elements inside a literal that has an rdf:datatype.
    assert refused == {"FS2RDF-literals-ar"}


@pytest.mark.long
@pytest.mark.parametrize(("name", "triples"), [("lubm/lubm1.nt.gz", 100_543), ("uobm/uobm1.nt.xz", 257_685)])
def test_benchmark_data_triple_for_triple(name: str, triples: int, shared_data: Path) -> None:
    assert len(set(read_files(shared_data / name).stated())) == triples
