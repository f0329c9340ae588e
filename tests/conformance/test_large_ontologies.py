"""Published ontologies, loaded and then edited."""

import pytest

from ontomind.client.loading import load_paths

pytestmark = pytest.mark.long


def test_the_gene_ontology(db, shared_data):
    """ELK and whelk agree on the number of subsumptions."""

    def subsumptions():
        return db.execute("SELECT count(*) FROM class c, tbox_qry.get_superclasses(c.iri)").fetchone()[0]

    load_paths(db, [shared_data / "ontologies/go-logical.ofn.xz"], None)
    db.execute("SET ontomind.explain = off; SET search_path = onto, ontomind")
    assert subsumptions() == 479_236

    db.execute(
        """SELECT abox_add.class_facts(ARRAY(SELECT c.resource_id || '-' || n FROM generate_series(1, 50) n), c.iri)
           FROM (SELECT * FROM class ORDER BY md5(iri) LIMIT 2000) c"""
    )
    assert db.execute("SELECT count(*) FROM a_resource").fetchone()[0] == 100_000
    [(name, iri)] = db.execute("SELECT resource_id || '-1', iri FROM class ORDER BY md5(iri) LIMIT 1")

    def classes():
        return {found for (found,) in db.execute("SELECT * FROM abox_qry.get_classes(%s)", [name])}

    above = {found for (found,) in db.execute("SELECT * FROM tbox_qry.get_superclasses(%s)", [iri])}
    assert classes() == above | {iri}
    db.execute("CALL tbox_add.add_class('Marked')")
    db.execute("CALL tbox_add.add_c_inclusion_axiom(%s, 'Marked')", [iri])
    assert classes() == above | {iri, "Marked"}
    db.execute("CALL tbox_del.delete_class('Marked', cascade => true)")
    assert classes() == above | {iri}


def local_names(kb, call):
    return {name.rpartition("#")[2] for name in kb.column(f"SELECT name FROM {call}")}


def test_pizza(kb, shared_data):
    """The tutorial that the ontology comes from names its two unsatisfiable classes."""
    report = load_paths(kb.db, [shared_data / "ontologies/pizza.owl"], None)
    assert {name.rpartition("#")[2] for name in report.unsatisfiable} == {"CheeseyVegetableTopping", "IceCream"}
    assert {"CheeseyPizza", "MeatyPizza"} <= local_names(kb, "tbox_qry.get_superclasses('American')")


def test_wine_with_food(kb, shared_data):
    load_paths(kb.db, [shared_data / "ontologies" / name for name in ("wine.rdf", "food.rdf")], None)
    assert {"Bordeaux", "FrenchWine", "Medoc", "RedWine"} <= local_names(kb, "abox_qry.get_classes('ChateauMargaux')")
    assert "FrenchWine" in local_names(kb, "tbox_qry.get_superclasses('Margaux')")


def test_galen_has_a_proof_for_each_subsumption(kb, shared_data):
    load_paths(kb.db, [shared_data / "ontologies/galen-elhi.owl"], None)
    lengths = kb.column(
        """SELECT (SELECT count(*) FROM tbox_qry.explain(format('SubClassOf(<%s> <%s>)', sub, super)))
           FROM (SELECT c.iri, s.name FROM class c, tbox_qry.get_superclasses(c.iri) s
                 ORDER BY md5(c.iri || s.name) LIMIT 300) sample (sub, super)"""
    )
    assert len(lengths) == 300
    assert all(lengths)
