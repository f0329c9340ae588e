"""The approved W3C OWL 2 test cases.

Those in a profile, under the direct semantics, must be answered completely. For the others, the answer must be sound.
"""

from dataclasses import dataclass
from xml.etree import ElementTree

import psycopg
import pytest

from ontomind.client.loading import load_paths
from ontomind.formats.errors import FormatError
from ontomind.formats.reader import Background
from ontomind.formats.signature import Kind
from tests.support.axioms import functional, trees_in
from tests.support.reference_data import data_files

RDF = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}"
THING = "http://www.w3.org/2002/07/owl#Thing"


@dataclass(frozen=True)
class Case:
    name: str
    kinds: set[str]
    direct: bool
    in_profile: bool
    premises: list[str]
    conclusion: str | None
    non_conclusion: str | None


def approved_cases():
    root = [element for path in data_files("owl2-conformance/all.rdf") for element in ElementTree.parse(path).getroot()]
    described = {element.get(RDF + "about"): element for element in root}

    def links(element, tag):
        return [link.get(RDF + "resource") for link in element.findall("{*}" + tag)]

    def marks(element, tag):
        return {iri.rpartition("#")[2] for iri in links(element, tag)}

    def document(element, role):
        return element.findtext(f"{{*}}rdfXml{role}Ontology") or element.findtext(f"{{*}}fs{role}Ontology")

    for element in root:
        if "Approved" in marks(element, "status"):
            direct = "DIRECT" in marks(element, "semantics")
            yield Case(
                element.findtext("{*}identifier"),
                marks(element, "type"),
                direct,
                direct and bool(marks(element, "profile")),
                [document(element, "Premise")]
                + [document(described[iri], "Input") for iri in links(element, "importedOntology")],
                document(element, "Conclusion"),
                document(element, "NonConclusion"),
            )


CASES = list(approved_cases())


def is_consistent(db, case, folder):
    paths = [folder / f"premise{number}.owl" for number in range(len(case.premises))]
    for path, text in zip(paths, case.premises, strict=True):
        path.write_text(text)
    try:
        load_paths(db, paths, None)
    except psycopg.IntegrityError as error:
        if error.sqlstate != "23K01":
            raise
        return False
    return True


def is_blank(term):
    return isinstance(term, str) and term.startswith("_:")


def rolled_up(trees):
    """A blank node means "something", so the assertions that it connects must be asked as one class."""
    about_blanks = [tree for tree in trees if tree[0].endswith("Assertion") and tree[0].startswith(("Cl", "Ob", "Da"))]
    about_blanks = [tree for tree in about_blanks if any(map(is_blank, tree[2:]))]
    targets = {tree[3] for tree in about_blanks if tree[0] == "ObjectPropertyAssertion"}

    def class_of(tree):
        if tree[0] == "ClassAssertion":
            return tree[1]
        if is_blank(tree[3]):
            return ["ObjectSomeValuesFrom", tree[1], description(tree[3])]
        return ["DataHasValue" if tree[0].startswith("Data") else "ObjectHasValue", tree[1], tree[3]]

    def description(node):
        return ["ObjectIntersectionOf", THING, THING, *(class_of(tree) for tree in about_blanks if tree[2] == node)]

    roots = {tree[2] for tree in about_blanks if not (is_blank(tree[2]) and tree[2] in targets)}
    return [tree for tree in trees if tree not in about_blanks] + [
        ["ClassAssertion", description(root), root] for root in roots
    ]


def entails(db, document, folder):
    properties = [(iri, Kind[kind.upper()]) for iri, kind in db.execute("SELECT iri, kind FROM property")]
    trees = trees_in(document, Background(properties=properties))
    # A class expression that no axiom uses states nothing.
    trees = [tree for tree in trees if not (tree[0] == "Triple" and is_blank(tree[1]))]
    declare_names(db, trees, folder)
    return all(
        tree[0] != "Triple" and db.execute("SELECT tbox_qry.entails(%s)", [functional(padded(tree))]).fetchone()[0]
        for tree in rolled_up(trees)
    )


def padded(tree):
    """RDF allows lists shorter than functional syntax does."""
    if not isinstance(tree, list):
        return tree
    tree = [padded(part) for part in tree]
    if tree[0] in ("ObjectIntersectionOf", "ObjectUnionOf") and len(tree) == 2:
        return tree[1]
    return tree


def declare_names(db, trees, folder):
    """A question may use only names that are known."""
    [(names,)] = db.execute(
        """SELECT array_agg(DISTINCT format('Declaration(%%s(<%%s>))', replace(initcap(kind::text), '_', ''), iri))
           FROM jsonb_array_elements(%s) tree, ontomind_private.parts(tree, 'axiom') p,
                LATERAL (SELECT ontomind_private.sort_kind(p.sort), p.part #>> '{}') named (kind, iri)
           WHERE kind IS NOT NULL AND jsonb_typeof(p.part) = 'string'""",
        [psycopg.types.json.Jsonb(trees)],
    )
    (folder / "names.ofn").write_text(f"Ontology({' '.join(names or [])})")
    load_paths(db, [folder / "names.ofn"], None)


@pytest.fixture
def reasoner(db, shared_data):
    db.execute("SET search_path = onto, ontomind_private")
    return db


def cases(chosen):
    return [pytest.param(case, id=case.name) for case in CASES if chosen(case)]


def test_the_suite_is_whole(shared_data):
    assert (len(CASES), sum(case.in_profile for case in CASES)) == (355, 88)


@pytest.mark.parametrize("case", cases(lambda case: case.in_profile))
def test_complete_in_the_profiles(reasoner, case, tmp_path):
    assert is_consistent(reasoner, case, tmp_path) == ("InconsistencyTest" not in case.kinds)
    if case.conclusion:
        assert entails(reasoner, case.conclusion, tmp_path)
    if case.non_conclusion:
        assert not entails(reasoner, case.non_conclusion, tmp_path)


@pytest.mark.long
@pytest.mark.parametrize("case", cases(lambda case: not case.in_profile))
def test_sound_outside_them(reasoner, case, tmp_path):
    try:
        consistent = is_consistent(reasoner, case, tmp_path)
    except FormatError:
        assert "ConsistencyTest" not in case.kinds
        return
    assert (
        consistent
        or "InconsistencyTest" in case.kinds
        or not case.kinds & {"ConsistencyTest", "NegativeEntailmentTest"}
    )
    if case.non_conclusion:
        assert not entails(reasoner, case.non_conclusion, tmp_path)
