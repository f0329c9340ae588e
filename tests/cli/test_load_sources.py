"""`load --replace`, `load --check`, `unload` and `sources`; and tables, from the command line to the server."""

import zipfile
from pathlib import Path

import pytest

from ontomind.client.loading import LoadOptions, load_paths
from tests.cli.test_load import ONTOLOGY, Connection, is_untouched, members, save
from tests.formats.reading import EX, XSD, functional, turtle
from tests.support.command_line import CommandLine

REPLACE = LoadOptions(replace=True)


def test_replacing_applies_only_the_difference(ontomind: CommandLine, db: Connection, tmp_path: Path) -> None:
    kept = ' :petrus a :Bordeaux . [] a :Bordeaux ; :from [ :zip "33500" ] .'
    path = save(tmp_path, "a.ttl", ONTOLOGY + " [] a :Food . :cheese a :Food ." + kept)
    load_paths(db, [path], None)
    rows = "SELECT ctid, fact_id FROM wine UNION ALL SELECT ctid, fact_id FROM region ORDER BY 2"
    before = db.execute(rows).fetchall()
    save(tmp_path, "a.ttl", ONTOLOGY + kept + " :bread a :Food .")
    assert ontomind.succeeds("load", "--replace", path).splitlines() == [
        "Loaded 0 axioms and 1 fact, and inferred 0 facts.",
        "Withdrew 0 axioms and 2 facts that only the earlier version had.",
    ]
    assert (db.execute(rows).fetchall(), members(db, "food")) == (before, ["bread"])


def test_the_earlier_version_has_no_say_in_what_a_property_is(db: Connection, tmp_path: Path) -> None:
    load_paths(db, [save(tmp_path, "a.ttl", turtle(":from rdfs:domain :Wine . :i :from :pomerol ."))], None)
    path = save(tmp_path, "a.ttl", turtle(':from rdfs:domain :Wine . :i :from "Pomerol" .'))
    assert load_paths(db, [path], None, options=REPLACE).warnings == []
    assert (db.execute("SELECT kind FROM property").fetchall(), members(db, "wine")) == ([("data",)], ["i"])


def test_replacing_a_folder_withdraws_the_files_that_have_left_it(db: Connection, tmp_path: Path) -> None:
    paths = [save(tmp_path, name, turtle(f":{name[0]} a :Wine .")) for name in ("a.ttl", "b.ttl", "c.txt")]
    load_paths(db, paths, None)
    paths[1].unlink()
    assert load_paths(db, [tmp_path], None, options=REPLACE).withdrawn_facts == 1
    assert members(db, "wine") == ["a", "c"]
    assert db.execute("SELECT count(*) FROM ontomind.sources()").fetchone() == (2,)


def test_sources_are_listed_and_unloaded(ontomind: CommandLine, db: Connection, tmp_path: Path) -> None:
    archive = tmp_path / "data.zip"
    with zipfile.ZipFile(archive, "w") as file:
        file.writestr("a.ttl", turtle(":petrus a :Bordeaux . [] a :Bordeaux ."))
        file.writestr("b.ttl", turtle("[] a :Bordeaux ."))
    load_paths(db, [archive, save(tmp_path, "wines.ttl", ONTOLOGY)], None)
    ontomind.succeeds("load", "--source", "feed", "-", stdin=turtle(":petrus a :Bordeaux ."))
    assert len(members(db, "wine")) == 3
    assert sorted(line.split() for line in ontomind.succeeds("sources").splitlines()[2:]) == [
        ["0", "1", f"{archive}/b.ttl"],
        ["0", "1", "feed"],
        ["0", "2", f"{archive}/a.ttl"],
        ["5", "0", f"{tmp_path}/wines.ttl"],
    ]
    assert ontomind.fails("unload", "feed", "other.ttl").startswith('Error: no source "other.ttl"')
    archive.unlink()
    ontomind.succeeds("unload", archive)
    assert members(db, "wine") == ["petrus"]
    ontomind.succeeds("unload", "wines.ttl", "feed")
    assert is_untouched(db)


def test_a_check_reports_and_keeps_nothing(ontomind: CommandLine, db: Connection) -> None:
    report = ontomind.succeeds("load", "--check", "-", stdin=ONTOLOGY + " :i a :Bordeaux .")
    assert report.startswith("Would load 5 axioms and 1 fact, and infer 1 fact.")
    clashes = ontomind.fails("load", "--check", "-", stdin=ONTOLOGY + ":i a :Bordeaux, :Food . :j a :Wine, :Food .")
    assert all(words in clashes for words in ("2 clashes", "Bordeaux(", f"{EX}i)", f"{EX}j)"))
    assert is_untouched(db)
    assert db.execute("SELECT * FROM ontomind.sources()").fetchall() == []


def test_a_rule_is_stored_and_listed_as_unused(db: Connection, tmp_path: Path) -> None:
    rule = 'DLSafeRule(Annotation(:n "a") Body() Head(DataPropertyAtom(:d Variable(:x) "1")))'
    report = load_paths(db, [save(tmp_path, "a.ofn", functional(rule))], None)
    assert sum(report.unused.values()) == 1
    assert "DataPropertyAtom(" in str(db.execute("SELECT * FROM tbox_qry.unused_axioms()").fetchall())


def test_a_table_takes_its_meaning_from_the_ontology(ontomind: CommandLine, db: Connection, tmp_path: Path) -> None:
    ontology = save(tmp_path, "wines.ttl", ONTOLOGY + " :year rdfs:range xsd:int . :pétrus a :Wine .")
    table = tmp_path / "wines.csv"
    table.write_bytes("Cellar\r\nName;From;YEAR;price\r\npétrus;Côte: 1;1990;12,5\r\nYquem;;;7\r\n".encode("cp1252"))
    options = ["--class", "Bordeaux", "--subject", "name"]
    assert "--encoding windows-1252" in ontomind.fails("load", table, *options)
    ontomind.succeeds("load", table, ontology, *options, "--encoding", "windows-1252")
    assert members(db, "wine") == ["pétrus", "urn:ontomind:onto#Yquem"]
    assert db.execute("SELECT name FROM abox_qry.get_instances('Region')").fetchall() == [("Côte: 1",)]
    assert set(db.execute("SELECT range, datatype FROM year UNION ALL SELECT range, datatype FROM price")) == {
        ("1990", XSD + "int"),
        ("12.5", XSD + "decimal"),
        ("7", XSD + "decimal"),
    }
    assert "needs --subject" in ontomind.fails("load", table, "--encoding", "latin-1")


@pytest.mark.parametrize("earlier", [":p a owl:AnnotationProperty . :a :p :b .", ":A a owl:Class ; :p :b ."])
def test_an_annotation_property_of_the_earlier_version_has_no_say(earlier: str, db: Connection, tmp_path: Path) -> None:
    load_paths(db, [save(tmp_path, "a.ttl", turtle(earlier))], None)
    load_paths(db, [save(tmp_path, "labels.ttl", turtle(':p rdfs:label "p" .'))], None)
    path = save(tmp_path, "a.ttl", turtle(":p rdfs:domain :Wine . :a :p :b ."))
    load_paths(db, [path], None, options=REPLACE)
    assert members(db, "wine") == ["a"]
    again = load_paths(db, [path], None, options=REPLACE)
    assert (again.axioms, again.facts, again.withdrawn_axioms, again.withdrawn_facts) == (0, 0, 0, 0)


def test_an_annotation_property_of_another_source_keeps_its_say(db: Connection, tmp_path: Path) -> None:
    load_paths(db, [save(tmp_path, "v.ttl", turtle(":p a owl:AnnotationProperty ."))], None)
    assert load_paths(db, [save(tmp_path, "a.ttl", turtle(":a :p :b ."))], None, options=REPLACE).facts == 0


@pytest.mark.parametrize(
    ("before", "data", "after"),
    [
        (":p a owl:AnnotationProperty .", ":a :p :b .", ":p a owl:ObjectProperty ; rdfs:range :Wine ."),
        (":x a :Y .", ":Dog a owl:Class ; :p :b .", ":p a owl:ObjectProperty ; rdfs:range :Wine ."),
        (":x a :Y .", ":Dog a owl:Class ; :p :b .", ":p rdfs:range :Wine ."),
        (":x a :Y .", ":Dog a owl:Class ; :p :b . :rex :p [] .", ":p rdfs:range :Wine ."),
    ],
)
def test_annotations_that_could_now_be_facts_are_named_with_their_cure(
    before: str, data: str, after: str, ontomind: CommandLine, db: Connection, tmp_path: Path
) -> None:
    path = save(tmp_path, "f.ttl", turtle(data))
    load_paths(db, [save(tmp_path, "v.ttl", turtle(before)), path], None)
    warnings = ontomind("load", "--replace", save(tmp_path, "v.ttl", turtle(after))).stderr
    assert f'what "{path}" says with it is stored as annotations' in warnings
    assert f"ontomind load --replace {path}\n" in warnings
    assert "b" not in members(db, "wine")
    assert "Warning" not in ontomind("load", "--replace", path).stderr
    assert "b" in members(db, "wine")


def test_a_wrong_guess_at_a_kind_is_named_with_its_cure(db: Connection, tmp_path: Path) -> None:
    schema = ":C owl:equivalentClass [ a owl:Restriction ; owl:onProperty :q ; owl:minCardinality 1 ] ."
    paths = [save(tmp_path, "c.ttl", turtle(schema)), save(tmp_path, "d.ttl", turtle(':a :q "v" .'))]
    load_paths(db, paths[:1], None)
    [warning] = load_paths(db, paths[1:], None).warnings
    assert warning.startswith("an object property in the knowledge base, but meant for values")
    assert warning.endswith("together with --replace")
    assert load_paths(db, paths, None, options=REPLACE).warnings == []
    assert (db.execute("SELECT kind FROM property").fetchall(), members(db, "c")) == ([("data",)], ["a"])
