"""Pellet's tests of SWRL: a premise with rules, and the facts that it does or does not entail."""

from xml.etree import ElementTree

import pytest

from ontomind.client.loading import load_paths
from ontomind.formats.reader import Background
from ontomind.formats.signature import Kind
from tests.support.axioms import functional, trees_in
from tests.support.reference_data import data_files

ABOUT = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}about"
# Their premises have a union, or a list of individuals that everything must be one of.
NEED_CASES = ("dl-safe-001", "dataProperties-005", "equalities-005")
UNSUPPORTED = ("anyURI", "resolveURI")


def cases():
    for premise in data_files("swrl/*/*-premise.rdf"):
        name = premise.name.removesuffix("-premise.rdf")
        yield pytest.param(name, premise, premise.with_name(f"{name}-conclusion.rdf"), True, id=name)
    for path in data_files("swrl/suite/*/Manifest*.rdf"):
        name = f"{path.parent.name}-{path.stem.removeprefix('Manifest')}"
        [test] = ElementTree.parse(path).getroot()
        files = [path.with_name(test.find(f"{{*}}{role}Document/*").get(ABOUT)) for role in ("premise", "conclusion")]
        marks = [pytest.mark.xfail(reason="beyond Horn rules", strict=True)] if name in NEED_CASES else []
        yield pytest.param(name, *files, test.tag.endswith("PositiveEntailmentTest"), id=name, marks=marks)


@pytest.mark.parametrize(("name", "premise", "conclusion", "follows"), list(cases()))
def test_entailment(kb, name, premise, conclusion, follows):
    load_paths(kb.db, [premise], None)
    reasons = kb.column("SELECT unused_because FROM tbox_qry.get_rules()")
    if name in UNSUPPORTED:
        assert set(reasons) == {f"the built-in swrlb:{name} is not supported"}
        return
    assert reasons
    properties = [(iri, Kind[kind.upper()]) for iri, kind in kb.rows("SELECT iri, kind FROM property")]
    trees = trees_in(conclusion.read_bytes(), Background(properties=properties))
    assert trees
    missing = [tree for tree in trees if not kb.entails(functional(tree))]
    assert (not missing) == follows, (missing, reasons)


@pytest.mark.parametrize(("name", "premise"), [case.values[:2] for case in cases() if case.id in NEED_CASES])
def test_what_needs_cases_is_said_to_be_incomplete(kb, name, premise):
    load_paths(kb.db, [premise], None)
    assert kb.rows("SELECT FROM stats() WHERE name = 'may be incomplete'"), name
