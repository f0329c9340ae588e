"""load → export → load gives the same axioms, annotations and facts, and other parsers read the export."""

import re
from pathlib import Path

import pyhornedowl
import pytest
import rdflib

from tests.support.exports import ENDINGS, RDFLIB_FORMATS, contents, export, load_new

EVERY_AXIOM = Path(__file__).with_name("every_axiom.ofn")
PUBLISHED = [
    "primer.rdf",
    "primer.ofn",
    "primer.owx",
    "foaf.nq",
    "pizza.owl",
    "pizza.ofn",
    "pizza.owx",
    "pizza.omn",
    "wine.rdf food.rdf",
]


def horned_axioms(path):
    """Without the one valid form that horned-owl's grammar lacks."""
    text = re.sub(r"(?m)^InverseObjectProperties\(ObjectInverseOf.*", "", path.read_text(encoding="utf-8"))
    return pyhornedowl.open_ontology_from_string(text, "ofn").get_axioms()


def round_trip(db, folder, ending):
    """What was lost, what was gained and what the export warned of."""
    path = folder / f"export.{ending}"
    warnings = export(db, path, "original")
    if ending == "ofn":
        assert horned_axioms(path)
    else:
        assert len(rdflib.Graph().parse(path, format=RDFLIB_FORMATS[ending])) > 0
    load_new(db, f"from_{ending}", path)
    before, after = contents(db, "original"), contents(db, f"from_{ending}")
    assert before
    return list(before - after), list(after - before), warnings


def assert_same_or_announced(lost, gained, warnings):
    """RDF cannot hold some forms. The export must say so of each kind that changes."""
    told = "\n".join(warnings)
    allowed = {
        "longer lists are split": ("SameIndividual", "EquivalentClasses"),
        "are turned round": ("ObjectPropertyAssertion", "fact"),
        "one ontology header": ("Ontology", "AnnotationAssertion"),
        "spell no OWL 2 axiom": ("Triple", "AnnotationAssertion"),
    }
    kinds = tuple(kind for words, changed in allowed.items() if words in told for kind in changed)
    if "those types are left out" in told:
        stated_type = re.compile(r', \["Annotation", "[^"]+#type", "[^"]+#(Class|Property)"\]')
        untyped = {stated_type.sub("", item) for item in lost if stated_type.search(item)}
        lost = [item for item in lost if not stated_type.search(item)]
        gained = [item for item in gained if item not in untyped]
    if "declarations are added" in told:
        gained = [item for item in gained if not item.startswith('[["Declaration"')]
    assert [item for item in lost + gained if not item.lstrip('["').startswith(kinds)] == []
    assert len(lost) <= 20


def test_every_kind_of_axiom_comes_back(db, tmp_path):
    load_new(db, "original", EVERY_AXIOM)
    for ending in ENDINGS:
        assert round_trip(db, tmp_path, ending) == ([], [], []), ending


def test_another_owl_parser_finds_the_axioms_of_the_original(db, tmp_path):
    load_new(db, "original", EVERY_AXIOM)
    export(db, tmp_path / "export.ofn", "original")
    original, exported = (set(map(str, horned_axioms(path))) for path in (EVERY_AXIOM, tmp_path / "export.ofn"))
    assert len(original) == len(exported) > 100
    assert {axiom for axiom in original ^ exported if "_:" not in axiom} == set()


@pytest.mark.long
@pytest.mark.parametrize("names", PUBLISHED)
def test_published_ontologies_come_back(db, tmp_path, shared_data, names):
    load_new(db, "original", *(shared_data / "ontologies" / name for name in names.split()))
    for ending in ENDINGS if names in ("primer.rdf", "pizza.owl") else ("ttl", "ofn"):
        assert_same_or_announced(*round_trip(db, tmp_path, ending))


@pytest.mark.long
@pytest.mark.parametrize(
    ("name", "ending"), [("schemaorg.ttl", "rdf"), ("galen-elhi.owl", "ttl"), ("go.obo.xz", "ofn")]
)
def test_large_ontologies_come_back(db, tmp_path, shared_data, name, ending):
    load_new(db, "original", shared_data / "ontologies" / name)
    assert_same_or_announced(*round_trip(db, tmp_path, ending))
