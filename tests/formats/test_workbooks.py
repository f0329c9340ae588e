"""A sheet is read as the CSV file with the same values is."""

import gzip
import io
import zipfile
from datetime import date, datetime, time
from typing import Any

import openpyxl
import pytest

from ontomind.formats.table.layout import TableLayout
from tests.formats.reading import XSD, failure, read, read_leniently

BY_ID = TableLayout("id")


def workbook(formats: dict[str, str] | None = None, **sheets: list[list[Any]]) -> bytes:
    book = openpyxl.Workbook()
    del book["Sheet"]
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for cell, number_format in (formats or {}).items():
            sheet[cell].number_format = number_format
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def edited(content: bytes, old: bytes, new: bytes) -> bytes:
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as before, zipfile.ZipFile(saved, "w") as after:
        assert old in before.read("xl/worksheets/sheet1.xml")
        for name in before.namelist():
            after.writestr(name, before.read(name).replace(old, new))
    return saved.getvalue()


def values(content: bytes, layout: TableLayout = BY_ID) -> list[tuple[str | None, str]]:
    return [(fact[2], (fact[4] or "").removeprefix(XSD)) for fact in read(content, layout=layout).facts]


@pytest.mark.parametrize(
    ("cell", "shown_as", "expected"),
    [
        (2015.0, "General", ("2015", "integer")),
        (0.1 + 0.2, "0.00", ("0.3", "decimal")),
        (0.15, "0%", ("0.15", "decimal")),
        (1e-7, "General", ("0.0000001", "decimal")),
        (1e100, "General", ("1E+100", "double")),
        (1000, "00000", ("01000", "")),
        (True, "General", ("true", "boolean")),
        (date(2024, 2, 1), "DD/MM/YYYY", ("2024-02-01", "date")),
        (datetime(2024, 2, 1), "yyyy-mm-dd h:mm", ("2024-02-01T00:00:00", "dateTime")),
        (datetime(2024, 2, 1, 13, 5), "yyyy-mm-dd h:mm", ("2024-02-01T13:05:00", "dateTime")),
        (time(13, 5), "h:mm", ("13:05:00", "")),
        (" a_x000D_\nb ", "@", ("a\nb", "")),
        ("a_x005F_x0041_", "@", ("a_x0041_", "")),
    ],
)
def test_typed_cells(cell: Any, shown_as: str, expected: tuple[str, str]) -> None:
    assert values(workbook({"B2": shown_as}, Data=[["id", "v"], ["a", cell]])) == [expected]


def test_a_number_keeps_its_value_beside_text_with_decimal_commas() -> None:
    content = workbook(Data=[["id", "v", "w"], ["a", 1.234, 2.345], ["b", "1,5", None]])
    expected = [("1.234", "decimal"), ("2.345", "decimal"), ("1.5", "decimal")]
    assert values(content) == values(content, TableLayout("id", decimal_mark=",")) == expected


def test_titles_gaps_and_keys_are_as_in_csv() -> None:
    content = workbook(Data=[["Stock"], [], ["id", "v", "w"], [7.0, None, "x"], [], [8, 2]])
    reading = read(gzip.compress(edited(content, b'ref="A1:C6"', b'ref="A1"')), layout=BY_ID)
    assert reading.facts == read("id,v,w\n7,,x\n8,2,\n", layout=BY_ID).facts
    assert reading.warnings == ["doc1: skipped above the header in line 3: 'Stock'"]


def test_formulas_give_their_saved_results() -> None:
    content = workbook(Data=[["id", "v"], ["a", 1], ["b", "=1+2"], ["c", "#N/A"]])
    assert "line 3: the formula in B3 has never been calculated" in str(failure(content, BY_ID))
    assert [each.line for each in read_leniently(content, BY_ID).left_out] == [3]
    calculated = edited(content, b"<v />", b"<v>3</v>")
    assert values(calculated) == [("1", "integer"), ("3", "integer")]
    assert "B4 (#N/A)" in read(calculated, layout=BY_ID).warnings[0]


def test_the_choice_of_a_sheet() -> None:
    content = workbook(Notes=[["Read me"]], Red=[["id", "v"], ["a", 1]], White=[["id", "v"], ["b", 2]], Empty=[])
    assert values(content) == [("1", "integer")]
    assert "read the sheet 'Red', and not 'Notes', 'White'" in read(content, layout=BY_ID).warnings[0]
    assert values(content, TableLayout("id", sheet="white")) == [("2", "integer")]
    assert "'Red', 'White'" in str(failure(content, TableLayout("id", sheet="Rosé")).hint)
    assert "no column is called 'id'" in str(failure(content, TableLayout("id", sheet="Notes")))
    assert "empty" in str(failure(content, TableLayout("id", sheet="Empty")))
    assert "needs --subject" in str(failure(content))


def test_a_damaged_sheet() -> None:
    content = workbook(Data=[["id", "v"], *([number, 1] for number in range(3000))])
    assert "the workbook is damaged" in str(failure(edited(content, b"</sheetData>", b""), BY_ID))
