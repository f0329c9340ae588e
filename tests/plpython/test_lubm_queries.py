"""LUBM's 14 SPARQL files on one university, through the command line and abox_qry.sparql, against Lehigh's answers."""

import csv

import psycopg
import pytest

from ontomind.plpython.script import setup_sql
from tests.support.command_line import CommandLine

pytestmark = [pytest.mark.long, pytest.mark.parametrize("number", range(1, 15))]


@pytest.fixture(scope="module")
def lubm(pg_server, installed_template, shared_data):
    with pg_server.database("lubm_sparql", installed_template) as database:
        files = (shared_data / "lubm" / name for name in ("univ-bench.owl", "lubm1.nt.gz"))
        CommandLine({"ONTOMIND_DB": database.url}).succeeds("load", *files)
        yield database


@pytest.fixture(scope="module")
def with_layer(layer_files, lubm):
    with psycopg.connect(lubm.admin_url, autocommit=True) as admin:
        admin.execute(setup_sql(layer_files))
    with psycopg.connect(lubm.url, autocommit=True) as connection:
        yield connection


@pytest.fixture
def query_file(shared_data, number):
    return shared_data / f"lubm/queries/q{number:02}.rq"


@pytest.fixture
def expected(shared_data, number):
    # The first line is a header, or says that there are no answers.
    header, *lines = (shared_data / f"lubm/answers/q{number:02}.tsv").read_text(encoding="utf-8").strip().splitlines()
    return in_order(dict(zip(header.split(), line.split(), strict=True)) for line in lines)


def in_order(solutions):
    return sorted(sorted(solution.items()) for solution in solutions)


def test_through_the_command_line(lubm, query_file, expected):
    output = CommandLine({"ONTOMIND_DB": lubm.url}).succeeds("query", "--file", query_file, "--format", "csv")
    assert in_order(csv.DictReader(output.splitlines())) == expected


def test_inside_the_server(with_layer, query_file, expected):
    rows = with_layer.execute("SELECT abox_qry.sparql(%s)", [query_file.read_text(encoding="utf-8")])
    assert in_order(solution for (solution,) in rows) == expected
