"""Workbooks, and the CSV that is safe to open."""

import csv
import io
import zipfile
from datetime import datetime, time

import openpyxl
import pytest
from openpyxl.utils.escape import unescape

from ontomind.owl.model import Literal
from ontomind.owl.vocabulary import STRING, XSD
from ontomind.results import workbook
from ontomind.results.spreadsheets import SAFE_CSV

FORMULAS = ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t=1", '=HYPERLINK("a","b")']


def written(terms):
    file = io.BytesIO()
    workbook.write_workbook(file, ["x"], [[term] for term in terms])
    return file


def cells(terms):
    return [cell for (cell,) in openpyxl.load_workbook(written(terms)).active.iter_rows(min_row=2)]


@pytest.mark.parametrize(
    ("lexical", "datatype", "value", "shown"),
    [
        ("-42", "int", -42, "0"),
        ("999999999999999", "integer", 999999999999999, "0"),
        ("4.20", "decimal", 4.2, "0.00"),
        ("1.5E-7", "double", 1.5e-7, "General"),
        ("true", "boolean", True, "General"),
        ("2024-02-29", "date", datetime(2024, 2, 29), "yyyy-mm-dd"),
        ("2024-02-29T13:45:01.25", "dateTime", datetime(2024, 2, 29, 13, 45, 1, 250000), "yyyy-mm-dd hh:mm:ss.000"),
        ("13:45:00", "time", time(13, 45), "hh:mm:ss"),
    ],
)
def test_what_a_cell_can_hold_is_typed(lexical, datatype, value, shown):
    [cell] = cells([Literal(lexical, XSD + datatype)])
    assert (cell.value, type(cell.value), cell.number_format) == (value, type(value), shown)


def test_what_would_change_stays_text():
    lossy = {
        "integer": ["1234567890123456", "007", "1.5", "=1"],
        "decimal": ["0.1234567890123456"],
        "double": ["INF", "NaN", "1e999", "1e-999"],
        "date": ["1899-12-31", "2024-02-30", "2024-02-29Z", "12024-01-01"],
        "dateTime": ["2024-02-29T13:45:00+01:00", "2024-02-29T13:45:00.0001", "2024-02-29T24:00:00"],
        "string": ["42", "#N/A", *FORMULAS],
    }
    literals = [Literal(lexical, XSD + datatype) for datatype, forms in lossy.items() for lexical in forms]
    assert [(cell.value, cell.data_type) for cell in cells(literals)] == [(each.lexical, "s") for each in literals]
    assert all(cell.quotePrefix for cell in cells(FORMULAS))
    assert b"<f>" not in zipfile.ZipFile(written(FORMULAS)).read("xl/worksheets/sheet1.xml")


def test_control_characters_are_escaped():
    texts = ["a\x1b[2J\r\nb", "_x0041_", "葡萄酒😀 <&>"]
    assert [unescape(cell.value) for cell in cells(texts)] == texts


def test_rows_go_on_to_another_sheet(monkeypatch):
    monkeypatch.setattr(workbook, "ROWS_PER_SHEET", 3)
    assert [[row[0] for row in sheet.values] for sheet in openpyxl.load_workbook(written("abc"))] == [
        ["x", "a", "b"],
        ["x", "c"],
    ]


def test_safe_csv_starts_no_cell_with_a_formula():
    terms = [Literal(text, STRING) for text in [*FORMULAS, "a;=1", "a-b"]] + [Literal("-1.5", XSD + "decimal")]
    text = "".join(SAFE_CSV.write(["x"], [[term] for term in terms]))
    assert [cell for (cell,) in csv.reader(io.StringIO(text, newline=""))] == [
        "\ufeffx",
        *["'=1+1", "'+1", "'-1", "'@SUM(A1)", "' =1", "'\t'=1", '\'=HYPERLINK("a","b")', "a;'=1", "a-b", "-1.5"],
    ]


def test_the_command_writes_a_file_whole_or_not_at_all(ontomind, tmp_path):
    path = tmp_path / "rows.xlsx"
    query = 'SELECT * { VALUES (?x ?n ?t) { (:Petrus 12.50 "=1+1") (:Latour UNDEF "a"@en) } }'
    assert ontomind.succeeds("query", query, "--output", path) == ""
    too_long = f'SELECT * {{ VALUES ?x {{ "{"a" * 40000}" }} }}'
    message = ontomind.fails("query", too_long, "--output", path)
    assert "32,767" in message
    assert "Exception" not in message
    assert list(openpyxl.load_workbook(path).active.values) == [
        ("x", "n", "t"),
        ("Petrus", 12.5, "=1+1"),
        ("Latour", None, "a"),
    ]
    ontomind.succeeds("query", "ASK {}", "-o", path)
    assert list(openpyxl.load_workbook(path).active.values) == [("ask",), (True,)]
    assert list(tmp_path.iterdir()) == [path]

    assert ",'=1+1" in ontomind.succeeds("query", query, "--format", "safe-csv")
    ontomind.succeeds("query", query, "-o", tmp_path / "rows.csv")
    assert ",=1+1" in (tmp_path / "rows.csv").read_text()
    assert "compressed" in ontomind.fails("query", query, "-o", tmp_path / "rows.xlsx.gz")
    assert "--format" in ontomind.fails("query", query, "-o", tmp_path / "rows.xls")
