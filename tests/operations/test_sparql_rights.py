"""Compiled SPARQL runs with the caller's own rights."""

from ontomind.sparql import Output
from tests.sparql.conftest import load_cellar
from tests.sparql.test_expressions import RESULTS
from tests.sparql.test_reasoning import ANSWERS, short
from tests.support.knowledge import refused
from tests.support.sparql import Sparql


def granted(right, new_role, db):
    user = new_role()
    db.execute("CALL grant_right(%s, %s)", [right, user.role])
    user.run("SET jit = off")
    return Sparql(user.db)


def test_a_reader_can_run_every_kind_of_query(db, new_role, tmp_path):
    load_cellar(db, tmp_path)
    reader = granted("read", new_role, db)
    for query, answers in ANSWERS.items():
        assert short(reader.rows(f"SELECT {query}")) == answers.split(", ")
    columns = " ".join(f"({expression} AS ?v{place})" for place, expression in enumerate(RESULTS))
    assert reader.rows(f"BASE <http://example.org/a/b/c> SELECT {columns} {{}}") == [" ".join(RESULTS.values())]

    lasting = reader.compile("SELECT * { ?x :from [] ; :price ?v ; ?p ?o }", output=Output.DISPLAY, lasting=True)
    reader.db.execute(f"CREATE TEMPORARY VIEW wines AS {lasting.sql}")
    assert reader.value("SELECT count(DISTINCT x) FROM wines") == 2
    with refused("42501"):
        reader.update("INSERT DATA { :Cake a :Food }")


def test_a_writer_can_change_facts_but_not_the_ontology(db, new_role, tmp_path):
    load_cellar(db, tmp_path)
    writer = granted("write", new_role, db)
    report = writer.update("DELETE { ?x :price ?v } INSERT { ?x :price 1 } WHERE { ?x :price ?v FILTER(?v > 100) }")
    assert (report.deleted, report.inserted) == (1, 1)
    assert writer.update("INSERT DATA { :price a rdf:Property . :Bread :price 2 }").inserted == 1
    for text in (
        "INSERT DATA { :Brie a :Cheese }",
        "INSERT DATA { :Chateau rdfs:subClassOf :Food }",
        "DELETE WHERE { :Bordeaux rdfs:subClassOf ?c }",
    ):
        with refused("42501", "change the ontology"):
            writer.update(text)


def test_a_writer_cannot_delete_an_axiom_by_a_triple_that_only_follows_from_it(wine, new_role):
    writer = new_role()
    wine.run("CALL grant_right('write', %s)", writer.role)
    wine.add("SameIndividual(_:owl1x a)")
    triple = "ROW('_:owl1x', 'http://www.w3.org/2002/07/owl#sameAs', ARRAY['urn:ontomind:onto#a'])"
    with refused("42501", "ontology"):
        writer.run(
            "SELECT ontomind_private.update_triples("
            f"'onto', ARRAY[{triple}::ontomind_private.graph_triple], '{{}}', true)"
        )
