"""A class or property that is a variable costs no look-up for each name of the vocabulary."""

import psycopg
import pytest

from ontomind.client.loading import load_paths
from tests.sparql.conftest import PREFIXES
from tests.support.sparql import Sparql

SIZE = 150
NAMES = """:Kind{0} a owl:Class ; rdfs:subClassOf :Gauge ; rdfs:label "kind {0}" .
           :p{0} a owl:ObjectProperty ; rdfs:subPropertyOf :top ."""
FACTS = ':g a :Kind7 ; :p7 :h ; :note "n" . :note a owl:AnnotationProperty . :i0 a :Kind99 .'
ANSWERS = {
    "?x a/rdfs:subClassOf* :Gauge": ["g", "i0"],
    "?x a ?c . ?c rdfs:subClassOf :Gauge": ["g", "i0"],
    "?x a ?c . ?c rdfs:subClassOf+ :Kind7": ["g"],
    "?x a ?c . ?c rdfs:subClassOf ?d": ["g", "i0"],
    "?x a ?c . ?c rdfs:label ?l": ["g", "i0"],
    "?x a ?c . ?c a owl:Class": ["g", "i0"],
    "?c rdfs:subClassOf :Gauge OPTIONAL { ?x a ?c } FILTER BOUND(?x)": ["g", "i0"],
    "?x rdfs:subClassOf :Gauge FILTER EXISTS { ?s a ?x }": ["Gauge", "Kind7", "Kind99"],
    "?x ?p ?o . ?p rdfs:subPropertyOf :top": ["g"],
    "?x ?p :h . ?p rdfs:subPropertyOf* :top": ["g"],
    "?x ?p 'n' . ?p a owl:AnnotationProperty": ["g"],
    "VALUES ?p { rdfs:label :p1 } ?x ?p 'kind 3'": ["Kind3"],
}


@pytest.fixture(scope="module")
def vocabulary(pg_server, installed_template, tmp_path_factory):
    file = tmp_path_factory.mktemp("vocabulary") / "names.ttl"
    file.write_text(PREFIXES + "".join(map(NAMES.format, range(SIZE))) + FACTS)
    with (
        pg_server.database("vocabulary", installed_template) as database,
        psycopg.connect(database.url, autocommit=True) as db,
    ):
        db.execute("SET jit = off; CALL ontomind.alter_kb(table_budget => 20)")
        load_paths(db, [file], None)
        yield Sparql(db)


def look_ups(plan):
    own = plan["Actual Loops"] if plan.get("Function Name", "").endswith("triples") else 0
    return own + sum(map(look_ups, plan.get("Plans", [])))


@pytest.mark.parametrize("lasting", [False, True])
@pytest.mark.parametrize("pattern", ANSWERS)
def test_only_names_in_use_are_looked_up(vocabulary, pattern, lasting):
    query = f"SELECT DISTINCT ?x {{ {pattern} }}"
    assert vocabulary.sorted(query, lasting=lasting) == ANSWERS[pattern]
    [explained] = vocabulary.value("EXPLAIN (ANALYZE, FORMAT JSON) " + vocabulary.compile(query, lasting=lasting).sql)
    assert look_ups(explained["Plan"]) < 20


def test_empty_tables_are_left_out_and_yet_not_missed(vocabulary):
    empty, table = vocabulary.db.execute(
        "SELECT name, table_name FROM onto.class WHERE pg_relation_size('onto.' || table_name) = 0"
    ).fetchone()
    sql = vocabulary.compile(f"SELECT ?x {{ ?x a ?c FILTER(?c = :{empty}) }}").sql
    assert f'"{table}"' not in sql
    with vocabulary.db.transaction(force_rollback=True):
        vocabulary.db.execute("CALL abox_add.add_class_fact('new', %s)", [empty])
        assert len(vocabulary.db.execute(sql).fetchall()) == 1
