"""Other people's ontologies, in each syntax that they come in."""

from pathlib import Path

import pytest

from ontomind.client.loading import load_paths
from tests.cli.test_load import Connection
from tests.formats.reading import read_files

pytestmark = pytest.mark.long

HIERARCHY = "SELECT c.iri, s.name FROM {0}.class c, tbox_qry.get_superclasses(c.iri, kb => '{0}') s"


@pytest.mark.parametrize(
    "names",
    ["wine.rdf food.rdf", "primer.rdf", "primer.ofn", "primer.owx", "foaf.nq", "galen-elhi.owl", "schemaorg.ttl"],
)
def test_it_loads(names: str, db: Connection, shared_data: Path) -> None:
    assert load_paths(db, [shared_data / "ontologies" / name for name in names.split()], None).axioms > 50


def test_pizza_has_one_hierarchy(db: Connection, shared_data: Path) -> None:
    hierarchies = []
    for ending in ("owl", "ofn", "owx", "omn"):
        db.execute("CALL ontomind.create_kb(%s, table_budget => 0)", [ending])
        load_paths(db, [shared_data / f"ontologies/pizza.{ending}"], ending)
        hierarchies.append(set(db.execute(HIERARCHY.format(ending))))
    assert len(hierarchies[0]) > 500
    assert all(hierarchy == hierarchies[0] for hierarchy in hierarchies)


def test_the_gene_ontology_in_obo(db: Connection, shared_data: Path) -> None:
    """The two files have the same logical axioms, and ELK finds this many subsumptions in the functional one."""
    obo, functional = (shared_data / "ontologies" / name for name in ("go.obo.xz", "go-logical.ofn.xz"))
    assert load_paths(db, [obo], None).warnings == []
    assert db.execute(f"SELECT count(*) FROM ({HIERARCHY.format('onto')}) pairs").fetchone() == (479_236,)

    # The functional file calls relations by their shorthands, such as part_of.
    from_obo = read_files(obo).axioms
    renamed = {
        tree[2]: "http://purl.obolibrary.org/obo/" + tree[3]["lexical"]
        for tree in from_obo
        if tree[0] == "AnnotationAssertion" and str(tree[1]).endswith("#shorthand")
    }

    def plain(item):
        if isinstance(item, str):
            return renamed.get(item, item).replace("/go#", "/")
        parts = tuple(map(plain, item))
        return frozenset(parts) if item[0] in ("ObjectIntersectionOf", "DisjointClasses") else parts

    def logical(axioms):
        return {plain(tree) for tree in axioms if tree[0] != "Ontology" and "Annotation" not in tree[0] + tree[1][0]}

    assert logical(from_obo) == logical(read_files(functional).axioms)
