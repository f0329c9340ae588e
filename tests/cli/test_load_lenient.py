"""`ontomind load --lenient`: what is kept, what is set aside, and how long that is listed."""

import random
from itertools import combinations
from pathlib import Path

import pytest

from ontomind.client.loading import LoadOptions, LoadReport, TableLayout, load_paths
from ontomind.client.unloading import unload_source
from tests.cli.test_load import Connection, is_untouched, members, save
from tests.formats.reading import EX, functional, turtle
from tests.support.command_line import CommandLine

PETS = ":Cat owl:disjointWith :Dog . :purrs rdfs:domain :Cat . :barksAt rdfs:domain :Dog . :feeds rdfs:range :Dog ."


def load(db: Connection, folder: Path, body: str, name: str = "data.ttl", *, replace: bool = False) -> LoadReport:
    report = load_paths(db, [save(folder, name, turtle(body))], None, options=LoadOptions(replace, lenient=True))
    assert db.execute("SELECT * FROM ontomind.verify()").fetchall() == []
    return report


def lines_set_aside(db: Connection) -> list[int]:
    rows = db.execute("SELECT substring(reason FROM '^line (\\d+): ')::int FROM ontomind.set_aside")
    return [line for (line,) in rows]


def test_from_the_refusal_to_the_list(ontomind: CommandLine, db: Connection, tmp_path: Path) -> None:
    body = PETS + '\n:tom a :Cat ; :page <x y> .\n:tom a :Dog .\n:rex :born "soon"^^xsd:date .\n:rex no:p 1 .'
    path = save(tmp_path, "pets.ttl", turtle(body))
    error = ontomind.fails("load", path, save(tmp_path, "more.ttl", turtle(":a :p 1 .\n:a :p .")))
    assert all(part in error for part in ("pets.ttl, line 2", "pets.ttl, line 5", "more.ttl, line 2", "--lenient"))
    assert "Would set aside 4 statements" in ontomind.succeeds("load", "--lenient", "--check", path)
    assert is_untouched(db)
    assert lines_set_aside(db) == []

    assert "Set aside 4 statements" in ontomind.succeeds("load", "--lenient", path)
    rows = db.execute("SELECT kb, source, statement, reason FROM ontomind.set_aside").fetchall()
    assert {row[:2] for row in rows} == {("onto", str(path))}
    assert lines_set_aside(db) == [2, 3, 4, 5]
    assert (rows[0][2], rows[1][2]) == (":tom :page <x y> .", f"Dog({EX}tom)")
    assert "no Cat is a Dog" in rows[1][3]
    assert rows[2][3] == 'line 4: "soon" is not a valid xsd:date'
    assert db.execute("SELECT iri FROM a_resource").fetchall() == [(EX + "tom",)]
    assert db.execute("SELECT to_regclass('born')").fetchone() == (None,)


def test_a_contradiction_names_the_flag(ontomind: CommandLine) -> None:
    assert "--lenient" in ontomind.fails("load", "-", stdin=turtle(PETS + " :tom a :Cat, :Dog ."))


@pytest.mark.parametrize(
    ("body", "lines"),
    [
        (":tom a :Dog .\n:tom :purrs 1, 2, 3 .", [2]),
        (":tom a :Dog .\n:tom :barksAt :a .\n:tom :purrs 1, 2, 3 .", [2, 3]),
        (":tom a :Cat .\n:a :feeds :tom . :b :feeds :tom .", [2]),
        (":h a [ owl:onProperty :has ; owl:allValuesFrom :Dog ] .\n:h :has :a, :b . :a a :Cat . :b a :Cat .", [2]),
        (":age a owl:FunctionalProperty .\n:a :age 1 .\n:a :age 2 .\n:a :age 3 .", [4, 5]),
        (":a owl:sameAs :b .\n:a :purrs 1, 2 .\n:b :barksAt :c, :d .", [2]),
        (":a owl:sameAs :b .\n:a owl:differentFrom :b .", [2]),
        (":p a owl:FunctionalProperty .\n:a :p :b . :c :p :b .\n:a :p :d .\n:b owl:differentFrom :d .", [4]),
        (":a a [ owl:complementOf :Cat ] .\n:a a :Cat .", [3]),
        (":a a owl:Nothing .\n:b a :Cat .", [2]),
        (":p a owl:IrreflexiveProperty .\n:a :p :a, :b .", [3]),
        (":n rdfs:range xsd:integer .\n:a :n 1, 1.5 .", [3]),
        (":a a :Cat .\n:a a :Dog .\n:a a :Dog .", [3]),
        (":a a :Cat .\nowl:Thing rdfs:subClassOf :Cat .\nowl:Thing rdfs:subClassOf :Dog .", [4]),
        (':a rdfs:label "x"^^xsd:integer .\n:a rdfs:label "x" .', [2]),
    ],
)
def test_the_fewest_statements_stay_out(body: str, lines: list[int], db: Connection, tmp_path: Path) -> None:
    load(db, tmp_path, PETS + "\n" + body)
    assert lines_set_aside(db) == lines


def test_annotated_facts_in_functional_syntax(db: Connection, tmp_path: Path) -> None:
    body = 'DisjointClasses(:Cat :Dog)\nClassAssertion(:Cat :a)\nClassAssertion(Annotation(rdfs:label "x") :Dog :a)'
    load_paths(db, [save(tmp_path, "a.ofn", functional(body))], None, options=LoadOptions(lenient=True))
    assert (lines_set_aside(db), members(db, "cat")) == ([4], ["a"])


def test_what_was_there_before_stays(db: Connection, tmp_path: Path) -> None:
    load(db, tmp_path, PETS + " :tom a :Dog, :Big .", "old.ttl")
    load(db, tmp_path, ":tom a :Dog .\n:tom :purrs 1, 2 .\n:Big owl:disjointWith :Dog .\n:Big rdfs:subClassOf :Heavy .")
    assert lines_set_aside(db) == [2, 2, 3]
    assert members(db, "dog") == members(db, "heavy") == ["tom"]


def test_the_list_follows_its_source(db: Connection, tmp_path: Path) -> None:
    body = PETS + "\n:tom a :Cat .\n:tom a :Dog .\n:a :p <x y> ."
    for _ in range(2):
        assert load(db, tmp_path, body).set_aside == 2
        assert lines_set_aside(db) == [3, 4]
    load(db, tmp_path, body.replace(":tom a :Cat .", ""), replace=True)
    assert (lines_set_aside(db), members(db, "dog")) == ([4], ["tom"])
    load_paths(db, [save(tmp_path, "data.ttl", turtle(PETS))], None)
    assert lines_set_aside(db) == []
    load(db, tmp_path, ":a :p <x y> .")
    assert lines_set_aside(db) == [1]
    unload_source(db, "data.ttl", None)
    assert db.execute("SELECT FROM ontomind_private.left_out").fetchall() == []


def test_the_list_of_standard_input_grows(ontomind: CommandLine, db: Connection) -> None:
    for body in (":a :p <x y> .", "\n:b :p <x y> .", ":a :p <x y> ."):
        ontomind.succeeds("load", "--lenient", "-", stdin=turtle(body))
    assert lines_set_aside(db) == [1, 2]
    db.execute("CALL ontomind.drop_kb('onto')")
    assert db.execute("SELECT FROM ontomind_private.left_out").fetchall() == []


def test_cells_and_rows_of_a_table(db: Connection, tmp_path: Path) -> None:
    schema = save(tmp_path, "a.ttl", turtle(":age a owl:FunctionalProperty ; rdfs:range xsd:integer ."))
    table = save(tmp_path, "a.csv", "id,age,town\na,1,x\nb,old,y\na,2,x\n,3,z\n")
    load_paths(db, [schema, table], None, options=LoadOptions(layout=TableLayout("id"), lenient=True))
    assert lines_set_aside(db) == [3, 4, 5]
    assert db.execute("SELECT (SELECT count(*) FROM age), (SELECT count(*) FROM town)").fetchone() == (1, 2)


def test_a_large_load_keeps_all_but_its_contradictions(db: Connection, tmp_path: Path) -> None:
    rows = [f":i{n} :purrs {n} ; a :{'Dog' if n % 100 == 0 else 'Cat'} ." for n in range(1, 1501)]
    report = load(db, tmp_path, "\n".join([PETS, *rows]))
    assert (report.facts, lines_set_aside(db)) == (3000 - 15, list(range(101, 1502, 100)))


def fits(facts: list[tuple[str, str, str]]) -> bool:
    """Under PETS, with `age` functional."""
    cats = {s for s, p, o in facts if p == ":purrs" or o == ":Cat"}
    dogs = {s for s, p, o in facts if p == ":barksAt" or o == ":Dog"} | {o for _, p, o in facts if p == ":feeds"}
    ages = [s for s, p, _ in facts if p == ":age"]
    return not cats & dogs and not any(one == other for one, other in combinations(ages, 2))


@pytest.mark.parametrize("seed", range(4))
def test_nothing_stays_out_that_would_fit(seed: int, db: Connection, tmp_path: Path) -> None:
    chance = random.Random(seed)
    names = [f":i{number}" for number in range(8)]
    objects = {"a": [":Cat", ":Dog"], ":purrs": "12", ":age": "123", ":barksAt": names, ":feeds": names}
    drawn = ((chance.choice(names), p, chance.choice(objects[p])) for p in chance.choices(list(objects), k=50))
    facts = list(dict.fromkeys(drawn))
    schema = PETS + " :age a owl:FunctionalProperty ."
    report = load(db, tmp_path, "\n".join([schema, *(" ".join(fact) + " ." for fact in facts)]))
    left_out = [facts[line - 2] for line in lines_set_aside(db)]
    kept = [fact for fact in facts if fact not in left_out]
    assert fits(kept)
    assert report.facts == len(kept)
    assert not any(fits([*kept, fact]) for fact in left_out)


def test_unique_names_and_a_key(db: Connection, tmp_path: Path) -> None:
    db.execute("CALL ontomind.alter_kb(unique_names => true)")
    load(db, tmp_path, ":Car owl:hasKey (:plate) .\n:a a :Car ; :plate 1 .\n:b a :Car .\n:b :plate 1 .")
    assert lines_set_aside(db) == [4]
