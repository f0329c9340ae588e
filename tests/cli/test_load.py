"""`ontomind load`, from the command line to the tables."""

import gzip
import signal
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import psycopg
import pytest
import rdflib

from ontomind.client.loading import load_paths
from tests.formats.reading import EX, functional, rdf_xml, turtle
from tests.formats.test_owl_constructs import CASES, DECLARATIONS
from tests.formats.test_workbooks import workbook
from tests.support.command_line import CommandLine

Connection = psycopg.Connection[Any]

ONTOLOGY = turtle(
    """:wines a owl:Ontology . :Bordeaux rdfs:subClassOf :Wine . :Wine owl:disjointWith :Food .
       :from rdfs:range :Region . :year rdfs:domain :Vintage ."""
)
DATA = rdf_xml(
    f"""<owl:Ontology><owl:imports rdf:resource="{EX}wines"/></owl:Ontology>
        <Bordeaux rdf:about="#petrus"><from rdf:resource="#pomerol"/><year>1990</year></Bordeaux>"""
)


def save(folder: Path, name: str, content: str) -> Path:
    (folder / name).write_text(content, encoding="utf-8")
    return folder / name


def members(db: Connection, table: str) -> list[str]:
    rows = db.execute(f"SELECT r.iri FROM {table} t JOIN a_resource r ON r.resource_id = t.indiv_id")
    return sorted(iri.removeprefix(EX) for (iri,) in rows)


def wait_until(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_untouched(db: Connection) -> bool:
    return db.execute("SELECT iri FROM class UNION ALL SELECT iri FROM a_resource").fetchall() == []


@pytest.mark.parametrize("order", [1, -1])
def test_files_load_in_either_order(order: int, ontomind: CommandLine, db: Connection, tmp_path: Path) -> None:
    paths = [save(tmp_path, "wines.owl", ONTOLOGY), save(tmp_path, "data.owl", DATA)]
    result = ontomind("load", *paths[::order])
    assert result.returncode == 0, result.stderr
    assert "and 3 facts, and inferred 3 facts." in result.stdout
    assert "Read 10 statements from 2 documents." in result.stderr
    assert "Warning" not in result.stderr
    assert [members(db, table) for table in ("wine", "region", "vintage")] == [["petrus"], ["pomerol"], ["petrus"]]
    assert db.execute("SELECT * FROM ontomind.verify()").fetchall() == []


def test_a_folder_and_standard_input(ontomind: CommandLine, db: Connection, tmp_path: Path) -> None:
    (tmp_path / "wines.ttl.gz").write_bytes(gzip.compress(ONTOLOGY.encode()))
    ontomind.succeeds("load", tmp_path, "-", stdin=functional("ClassAssertion(:Bordeaux :margaux)"))
    assert members(db, "wine") == ["margaux"]


def test_an_import_is_missing_until_it_has_been_loaded(ontomind: CommandLine) -> None:
    assert f"Warning: standard input imports <{EX}wines>" in ontomind("load", "-", stdin=DATA).stderr
    ontomind.succeeds("load", "-", stdin=ONTOLOGY)
    assert "Warning" not in ontomind("load", "-", stdin=DATA).stderr


def test_an_earlier_load_tells_the_kind_of_a_property(ontomind: CommandLine, db: Connection) -> None:
    ontomind.succeeds("load", "-", stdin=DATA)
    ontomind.succeeds("load", "-", stdin=ONTOLOGY)
    assert members(db, "vintage") == ["petrus"]


def test_axioms_follow_a_property_that_turns_out_to_hold_values(ontomind: CommandLine, db: Connection) -> None:
    ontomind.succeeds("load", "-", stdin=turtle(":year rdfs:subPropertyOf :date . :date rdfs:domain :Dated ."))
    assert "meant for values in this load" in ontomind("load", "-", stdin=turtle(":petrus :year 1990 .")).stderr
    assert members(db, "dated") == ["petrus"]


def test_an_annotation_property_of_an_earlier_load_makes_no_facts(ontomind: CommandLine, db: Connection) -> None:
    ontomind.succeeds("load", "-", stdin=turtle(":note a owl:AnnotationProperty ."))
    ontomind.succeeds("load", "-", stdin=turtle(':i :note "x" . :note rdfs:domain :A .'))
    assert db.execute("SELECT iri FROM property").fetchall() == []


def test_a_second_load_changes_nothing(ontomind: CommandLine, db: Connection, tmp_path: Path) -> None:
    path = save(tmp_path, "a.ttl", ONTOLOGY + ' [] a :Bordeaux ; :by "me" . :Wine :by "you" . [] owl:oneOf (:a) .')
    ontomind.succeeds("load", path)
    assert ontomind.succeeds("load", path).startswith("Nothing new was loaded.")
    assert len(members(db, "wine")) == 1


def test_values_arrive_unchanged(ontomind: CommandLine, db: Connection) -> None:
    ontomind.succeeds("load", "-", stdin=turtle(r':i :d "\\N", "", "a\tb\r\n\\.\n", "\"%s;\" 葡萄 🍇"@zh-Hans, 01 .'))
    assert set(db.execute("SELECT range, lang FROM d")) == {
        ("\\N", None),
        ("", None),
        ("a\tb\r\n\\.\n", None),
        ('"%s;" 葡萄 🍇', "zh-hans"),
        ("01", None),
    }


def test_prefixes_of_a_file_name_things_afterwards(ontomind: CommandLine, db: Connection) -> None:
    ontomind.succeeds("load", "-", stdin="@prefix vin: <http://example.org/vin/> . vin:petrus a vin:Wine .")
    assert db.execute("SELECT name FROM abox_qry.get_instances('vin:Wine')").fetchall() == [
        ("http://example.org/vin/petrus",)
    ]


def test_another_knowledge_base(ontomind: CommandLine, db: Connection) -> None:
    db.execute("CALL ontomind.create_kb('cellar')")
    ontomind.succeeds("--kb", "cellar", "load", "-", stdin=DATA)
    assert db.execute("SELECT count(*) FROM cellar.bordeaux").fetchone() == (1,)
    assert is_untouched(db)
    assert "attic" in ontomind.fails("--kb", "attic", "load", "-", stdin=DATA)


def test_the_report_names_unsatisfiable_classes_and_unused_axioms(ontomind: CommandLine) -> None:
    extra = " :Sorbet rdfs:subClassOf :Wine, :Food . :Wine rdfs:subclassOf :Drink ."
    report = ontomind.succeeds("load", "-", stdin=ONTOLOGY + extra)
    assert f"can have no members: {EX}Sorbet\n" in report
    assert "unused_axioms()" in report


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (DATA[:-12], "last.owl, line 3"),
        ("", "last.owl, line 1: the document is empty"),
        ("<html></html>", "last.owl: HTML"),
        (turtle(":i a :Bordeaux, :Food ."), "23K01"),
    ],
    ids=["truncated", "empty", "unsupported", "inconsistent"],
)
def test_one_bad_file_stores_nothing(
    content: str, message: str, ontomind: CommandLine, db: Connection, tmp_path: Path
) -> None:
    assert message in ontomind.fails("load", save(tmp_path, "a.owl", ONTOLOGY), save(tmp_path, "last.owl", content))
    assert is_untouched(db)


def test_paths_that_name_nothing(ontomind: CommandLine, tmp_path: Path) -> None:
    assert "gone.ttl: No such file" in ontomind.fails("load", tmp_path / "gone.ttl")
    assert "a path is empty" in ontomind.fails("load", "")


def test_a_load_that_is_killed_stores_nothing(ontomind: CommandLine, db: Connection, tmp_path: Path) -> None:
    ontomind.succeeds("load", "-", stdin=ONTOLOGY)
    path = save(tmp_path, "data.owl", DATA)

    def is_waiting() -> bool:
        return db.execute("SELECT FROM pg_locks WHERE relation = 'wine'::regclass AND NOT granted").rowcount > 0

    # The lock holds the load up at its last step, when it writes the tables.
    with db.transaction():
        db.execute("LOCK TABLE wine")
        with ontomind.spawn("load", path) as process:
            wait_until(lambda: is_waiting() or process.poll() is not None)
            assert process.poll() is None
            process.send_signal(signal.SIGKILL)
        # The server gives up by itself, so other writers need not wait for work that will be thrown away.
        wait_until(lambda: not is_waiting())
    assert db.execute("SELECT count(*) FROM ontomind.sources()").fetchone() == (1,)
    ontomind.succeeds("load", "-", stdin=turtle(":margaux a :Bordeaux ."))
    assert members(db, "wine") == ["margaux"]


def test_loads_join_the_transaction_of_the_caller(db: Connection, tmp_path: Path) -> None:
    with db.transaction(force_rollback=True):
        load_paths(db, [save(tmp_path, "wines.ttl", ONTOLOGY + " :year rdfs:range xsd:string .")], None)
        report = load_paths(db, [save(tmp_path, "data.owl", DATA)], None)
        assert (report.facts, report.inferences, report.warnings) == (3, 3, [])
    assert is_untouched(db)


@pytest.mark.parametrize("triples", [triples for triples, _ in CASES], ids=[axioms[0][:40] for _, axioms in CASES])
def test_the_server_takes_every_construct(triples: str, db: Connection, tmp_path: Path) -> None:
    load_paths(db, [save(tmp_path, "declarations.ofn", DECLARATIONS)], None)
    report = load_paths(db, [save(tmp_path, "case.ttl", turtle(triples))], None)
    assert report.axioms + report.facts > 0
    assert report.warnings == []


def test_a_table_that_is_being_vacuumed_is_not_mentioned(ontomind: CommandLine, db: Connection) -> None:
    with db.transaction():
        db.execute("LOCK ontomind_private.context_link IN SHARE UPDATE EXCLUSIVE MODE")
        result = ontomind("load", "-", stdin=ONTOLOGY)
    assert (result.returncode, "Warning" in result.stderr) == (0, False)


def test_a_long_step_shows_progress_and_can_be_cancelled(ontomind: CommandLine, db: Connection, tmp_path: Path) -> None:
    ontomind.succeeds("load", "-", stdin=ONTOLOGY)
    with db.transaction():
        db.execute("LOCK TABLE wine")
        with ontomind.spawn("load", "--lenient", save(tmp_path, "data.owl", DATA)) as process:
            assert process.stderr
            assert any("Ctrl-C cancels" in line for line in process.stderr)
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 130
        assert db.execute("SELECT FROM pg_locks WHERE relation = 'wine'::regclass AND NOT granted").rowcount == 0
    assert db.execute("SELECT count(*) FROM ontomind.sources()").fetchone() == (1,)


def test_each_sheet_is_a_source(ontomind: CommandLine, db: Connection, tmp_path: Path) -> None:
    path = tmp_path / "cellar.xlsx"
    (tmp_path / "~$cellar.xlsx").write_text("Excel's lock")
    for red in ("petrus", "margaux"):
        path.write_bytes(workbook(Red=[["name"], [red]], White=[["name"], ["muscadet"]]))
        for sheet, place in (("White", path), ("Red", tmp_path)):
            ontomind.succeeds("load", "--replace", place, "--sheet", sheet, "--subject", "name", "--class", "Wine")
    names = db.execute("SELECT name FROM abox_qry.get_instances('Wine') ORDER BY 1").fetchall()
    assert names == [("margaux",), ("muscadet",)]
    ontomind.succeeds("unload", path)
    assert is_untouched(db)


def test_a_catalog_in_a_folder_above(ontomind: CommandLine, db: Connection, tmp_path: Path) -> None:
    (tmp_path / "src" / "data").mkdir(parents=True)
    save(tmp_path, "wines.ttl", ONTOLOGY)
    save(tmp_path, "catalog-v001.xml", f'<catalog><uri name="{EX}wines" uri="wines.ttl"/></catalog>')
    save(tmp_path / "src", "catalog-v001.xml", "<catalog/>")
    ontomind.succeeds("load", save(tmp_path / "src" / "data", "data.owl", DATA).parent)
    assert members(db, "wine") == ["petrus"]


def test_the_types_of_rdf_schema_are_kept_as_stated(ontomind: CommandLine) -> None:
    stated = turtle(":mass a rdf:Property . :Box a rdfs:Class . :Tin a rdfs:Class, owl:Class . :b a :Box ; :mass 3 .")
    ontomind.succeeds("load", "-", stdin=stated)
    exported = rdflib.Graph().parse(data=ontomind.succeeds("export", "--format", "turtle"))
    assert set(exported) == set(rdflib.Graph().parse(data=stated))
    assert "rdf:type" not in ontomind.succeeds("export", "--format", "functional")
    for pattern in ("a rdfs:Class", "a ?t FILTER (?t = rdfs:Class)", "?p ?t FILTER (?t = rdfs:Class)"):
        answers = ontomind.succeeds("query", "--format", "csv", f"SELECT ?x {{ ?x {pattern} }}")
        assert {EX + "Box", EX + "Tin"} <= set(answers.split())
    assert "#Property" in ontomind.succeeds("query", "--format", "csv", f"SELECT ?t {{ <{EX}mass> a ?t }}")
