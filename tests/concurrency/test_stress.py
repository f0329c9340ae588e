"""Many writers at once, on a dozen individuals. Whatever commits, a recomputation must agree with it."""

import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

from tests.support.knowledge import Knowledge
from tests.support.races import LEVELS, RETRY

WRITERS = 6
CLASSES = ["A", "B", "C", "D", "Both", "NotA"]
PROPERTIES = ["p", "q", "r", "part", "whole", "f", "g"]
HORN = [
    "SubClassOf(ObjectIntersectionOf(A B) Both)",
    "DisjointClasses(Both NotA)",
    "SubClassOf(ObjectSomeValuesFrom(p C) C)",
    "SubClassOf(B ObjectAllValuesFrom(q D))",
    "SubClassOf(D ObjectSomeValuesFrom(p C))",
    "ObjectPropertyRange(r A)",
    "SubObjectPropertyOf(part p)",
    "InverseObjectProperties(part whole)",
    "DisjointObjectProperties(f g)",
    "SubClassOf(DataSomeValuesFrom(size xsd:integer) B)",
]
CHAINS = [
    "TransitiveObjectProperty(part)",
    "TransitiveObjectProperty(r)",
    "SubObjectPropertyOf(ObjectPropertyChain(q r) q)",
]
EQUALITY = [
    "FunctionalObjectProperty(f)",
    "SubClassOf(A ObjectMaxCardinality(1 g C))",
    "HasKey(D () (size))",
    "DifferentIndividuals(i0 i1)",
]
ECHOES = ["EquivalentClasses(C ObjectHasValue(r i2))", "EquivalentClasses(D ObjectHasSelf(g))"]
RULES = [
    "part(?x, ?z) <- part(?x, ?y), r(?y, ?z), not NotA(?z)",
    "C(?x) <- q(?x, ?y), r(?y, ?z), A(?z)",
    "whole(?x, ?y) <- size(?x, ?n), size(?y, ?n), B(?y), ?x != ?y",
    "total(?x, ?t) <- A(?x), ?t = sum(?n : q(?x, ?y), size(?y, ?n))",
    "owl:Nothing(?x) <- total(?x, ?t), ?t > 15",
    "Lonely(?x) <- D(?x), not (p(?x, ?y), C(?y))",
]
ONTOLOGIES = {
    "rules": HORN + RULES,
    "rules and equality": [*HORN, "FunctionalObjectProperty(f)", *RULES],
    "horn": HORN,
    "chains": HORN + CHAINS,
    "equality": HORN + EQUALITY,
    "echoes": HORN + ECHOES,
    "everything": HORN + CHAINS + EQUALITY + ECHOES,
}
COMING_AND_GOING = ["SubClassOf(C B)", "SubObjectPropertyOf(q p)", "SameIndividual(i3 i4)"]
REFUSALS = {"23K01", "23K03", "2BP01", "42704"}


def statement(chance):
    def name():
        return f"i{chance.randrange(12)}"

    kind = chance.choices(
        ["class", "link", "value", "delete", "insert", "row", "unrow", "axiom", "individual"],
        [12, 20, 5, 30, 4, 10, 10, 1, 1],
    )[0]
    table = chance.choice([*CLASSES, *PROPERTIES, *PROPERTIES, "size"])
    some_rows = f"ORDER BY hashint8(fact_id + {chance.randrange(1000)}) LIMIT {chance.randint(1, 3)}"
    relation = "onto.both_2" if table == "Both" else f"onto.{table}"
    return {
        "class": f"CALL abox_add.add_class_fact('{name()}', '{chance.choice(CLASSES)}')",
        "link": f"CALL abox_add.add_property_fact('{name()}', '{name()}', '{chance.choice(PROPERTIES)}')",
        "value": f"CALL abox_add.add_property_fact('{name()}', {chance.randrange(8)}, 'size')",
        "delete": chance.choice(
            [
                f"DELETE FROM {relation} WHERE fact_id IN (SELECT fact_id FROM {relation} WHERE asserted {some_rows})",
                f"CALL abox_del.delete_class_fact('{name()}', '{chance.choice(CLASSES)}')",
                f"SELECT forget('{chance.choice(PROPERTIES)}', {chance.randrange(1000)})",
            ]
        ),
        "insert": f"INSERT INTO onto.p (domain, range) VALUES (individual('{name()}'), individual('{name()}'))",
        "row": f"INSERT INTO pair (one, other, n) VALUES ('{name()}', '{name()}', {chance.randrange(20)})",
        "unrow": f"DELETE FROM pair WHERE id IN (SELECT id FROM pair ORDER BY hashint4(id + {chance.randrange(99)}) "
        "LIMIT 2 FOR UPDATE SKIP LOCKED)",
        "axiom": f"CALL tbox_{chance.choice(['add.add', 'del.delete'])}_axiom('{chance.choice(COMING_AND_GOING)}')",
        "individual": f"CALL abox_del.delete_individual('{name()}')",
    }[kind]


def write(url, seed, transactions):
    chance, outcomes = random.Random(seed), Counter()
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute("SET search_path = public, onto, ontomind; SET statement_timeout = '10s'")
        connection.execute(f"SET ontomind.explain = {chance.random() < 0.3}")
        for _ in range(transactions):
            level = chance.choices(LEVELS, [4, 1, 1])[0]
            statements = [statement(chance) for _ in range(chance.randint(1, 2))]
            statements.append(f"SELECT pg_sleep({chance.choice([0, 0.01, 0.03])})")
            try:
                with connection.transaction():
                    connection.execute(f"SET TRANSACTION ISOLATION LEVEL {level}")
                    for each in statements:
                        connection.execute(each)
                outcomes["commit"] += 1
            except psycopg.Error as error:
                outcomes[error.sqlstate if error.sqlstate in REFUSALS | RETRY else f"{statements}: {error}"] += 1
    return outcomes


def stress(kb: Knowledge, database, ontology, seed, waves):
    with psycopg.connect(database.admin_url, autocommit=True) as admin:
        admin.execute(f'ALTER DATABASE "{database.name}" SET deadlock_timeout = 20')
    kb.declare(" ".join([*CLASSES, "Lonely"]), " ".join(PROPERTIES), "size total")
    kb.add(*ONTOLOGIES[ontology])
    kb.run("""
        CREATE TABLE pair (id serial PRIMARY KEY, one text, other text, n integer);
        CALL map_class('C', 'pair', subject => 'one', condition => 'n < 6');
        CALL map_property('q', 'pair', subject => 'one', object => 'other');
        CALL map_property('size', 'pair', subject => $$'row' || n$$, object => 'n');
        CREATE FUNCTION forget(property text, salt integer) RETURNS void LANGUAGE plpgsql AS $$
        DECLARE one text; other text;
        BEGIN
            EXECUTE format('SELECT s.name, o.name FROM %I JOIN a_resource s ON s.resource_id = domain
                            JOIN a_resource o ON o.resource_id = range WHERE asserted
                            ORDER BY hashint8(fact_id + %s) LIMIT 1', property, salt) INTO one, other;
            IF one IS NOT NULL THEN CALL abox_del.delete_property_fact(one, other, property); END IF;
        END $$""")
    outcomes = Counter()
    with ThreadPoolExecutor(WRITERS) as pool:
        for wave in range(waves):
            seeds = [f"{seed} {wave} {writer}" for writer in range(WRITERS)]
            outcomes += sum(pool.map(lambda each: write(database.url, each, 6), seeds), Counter())
            assert not (faults := outcomes.keys() - {"commit", *REFUSALS, *RETRY}), "\n".join(faults)
            assert kb.differences() == [], f"after wave {wave}"
            assert kb.value("SELECT count(*) = count(DISTINCT name) FROM a_resource")
            assert kb.value("SELECT count(DISTINCT value_id) = count(DISTINCT range) FROM size")
    assert outcomes["commit"] > outcomes.total() / 4, outcomes


@pytest.mark.parametrize("ontology", ONTOLOGIES)
def test_a_few_waves(kb, database, ontology):
    stress(kb, database, ontology, seed=0, waves=4)


@pytest.mark.long
@pytest.mark.parametrize("seed", range(1, 4))
@pytest.mark.parametrize("ontology", ONTOLOGIES)
def test_many_waves(kb, database, ontology, seed):
    stress(kb, database, ontology, seed, waves=15)
