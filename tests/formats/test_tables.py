"""CSV and TSV, as people and spreadsheets save them."""

import re
import unicodedata

import pytest

from ontomind.formats.reader import Background
from ontomind.formats.table.layout import TableLayout
from tests.formats.reading import EX, XSD, failure, read, turtle

LAYOUT = TableLayout("name", "Wine")
CLEAN = 'name,price,sold,note\nPétrus,1250.5,2024-01-31,"dry, ""firm"""\nYquem,9,2024-02-01,\n'
SEMICOLONS = 'name;price;sold;note\nPétrus;1.250,5;31.01.2024;"dry, ""firm"""\nYquem;9;1.2.2024;\n'


def facts(content: str | bytes, layout: TableLayout = LAYOUT, *others: str) -> list[tuple]:
    """Words lose their wrapping, and datatypes their namespace."""
    return [
        tuple(
            re.sub(f"^<ontomind:word:(.*)>$|^{XSD}", r"\1", part)
            for part in fact
            if part not in (None, "ontomind:cell")
        )
        for fact in read(content, *others, layout=layout).facts
    ]


def values(cells: str, separator: str = ";", **options) -> list[tuple]:
    rows = "".join(f'i{separator}"{cell}"\n' for cell in cells.split("|"))
    return [fact[2:] for fact in facts(f"name{separator}v\n{rows}", TableLayout("name", **options))]


def test_a_clean_table() -> None:
    assert facts(CLEAN) == [
        ("Pétrus", "Wine"),
        ("Pétrus", "price", "1250.5", "decimal"),
        ("Pétrus", "sold", "2024-01-31", "date"),
        ("Pétrus", "note", 'dry, "firm"'),
        ("Yquem", "Wine"),
        ("Yquem", "price", "9", "decimal"),
        ("Yquem", "sold", "2024-02-01", "date"),
    ]
    assert read(CLEAN, layout=LAYOUT).warnings == []


VARIANTS = {
    "semicolons": SEMICOLONS,
    "tabs-utf-16": SEMICOLONS.replace(";", "\t").replace("\n", "\r\n").encode("utf-16"),
    "bars": SEMICOLONS.replace(";", "|"),
    "excel-hint": "\ufeffsep=;\r\n" + SEMICOLONS,
    "titles": 'Our wines, by name\nName;;;\n"Cellar ""B""\n2024"\n\n' + SEMICOLONS,
    "carriage-returns": CLEAN.replace("\n", "\r"),
    "no-last-line-end": CLEAN[:-1],
    "empty-rows-and-columns": "".join(f";{line};;\n;;;\n\n" for line in SEMICOLONS.splitlines()),
    "padding": SEMICOLONS.replace(";", " ; ").replace("name", " NAME\u00a0"),
    "decomposed": unicodedata.normalize("NFD", CLEAN),
    "header-again": CLEAN.replace("Yquem", "name,price,sold,note\nYquem"),
    "total": CLEAN + "Total,1259.5,,\n",
    "point-zero": CLEAN.replace(",9,", ",9.0,"),
    "month-names": CLEAN.replace("2024-01-31", "31 January 2024").replace("2024-02-01", "1-Feb-2024"),
    "title-like-functional-syntax": "Wines (2024)\n" + CLEAN,
    "title-like-obo": "Date: today\n" + CLEAN,
    "short-row": CLEAN.replace("01,\n", "01\n"),
    "american": CLEAN.replace("1250.5,2024-01-31", '"1,250.5",1/31/2024').replace("2024-02-01", "2/1/2024"),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_other_ways_to_save_it(variant: str) -> None:
    assert facts(VARIANTS[variant]) == facts(CLEAN)


@pytest.mark.parametrize(
    ("cells", "options", "expected"),
    [
        ("1,250|0,5", {}, [("1.250", "decimal"), ("0.5", "decimal")]),
        ("1,250|1,000,000", {}, [("1250", "integer"), ("1000000", "integer")]),
        ("1,250", {"decimal_mark": ","}, [("1.250", "decimal")]),
        ("1.250", {"separator": ","}, [("1.250", "decimal")]),
        ("1\u202f250,5|−3|1,5E+03", {}, [("1250.5", "double"), ("-3", "double"), ("1.5E+03", "double")]),
        ("1,250", {"text_columns": ("V",)}, [("1,250",)]),
        ("75001|01000", {}, [("75001",), ("01000",)]),
        ("1,5|NA", {}, [("1,5",), ("NA",)]),
        ("1,5|NA", {"null_texts": ("NA",)}, [("1.5", "decimal")]),
        ("TRUE|false", {}, [("true", "boolean"), ("false", "boolean")]),
        ("01/02/2024 9:30", {"is_day_first": False}, [("2024-01-02T09:30:00", "dateTime")]),
    ],
)
def test_a_column_is_read_as_a_whole(cells: str, options: dict, expected: list) -> None:
    assert values(cells, **options) == expected


def test_another_column_shows_the_decimal_mark() -> None:
    assert facts("name;a;b\ni;1.250;0,5\n")[1] == ("i", "a", "1250", "integer")


def test_headers_find_known_properties() -> None:
    ontology = turtle(":unitPrice a owl:DatatypeProperty . :lot a owl:ObjectProperty .")
    table = "name;Unit price;LOT;owl:topDataProperty;other\ni;2;1,250;x;y\n"
    assert facts(table, TableLayout("name", f"<{EX}Wine>"), ontology) == [
        ("i", EX + "Wine"),
        ("i", EX + "unitPrice", "2", "integer"),
        ("i", EX + "lot", "1,250"),
        ("i", "http://www.w3.org/2002/07/owl#topDataProperty", "x"),
        ("i", "other", "y"),
    ]
    assert read(table, ontology, layout=LAYOUT).warnings[0].endswith("new data properties: 'other'")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Wines\nname,v\ni,1\n", "skipped above the header in line 2: 'Wines'"),
        (",name\n0,i\n", "column 1 has no header"),
        ("name,v\ni,1\nj,n/a\n", "'n/a' in line 3 is unlike"),
        ("name,v,w\ni,1\nj,2,3", "too few cells"),
        ("name,v\ni,1\nTOTAL,1\n", "looks like a total"),
        (turtle(":i a :A ."), "none of the documents is a table"),
    ],
)
def test_what_is_skipped_or_doubtful_is_named(content: str, words: str) -> None:
    [warning] = read(content, layout=LAYOUT).warnings
    assert words in warning


@pytest.mark.parametrize(
    ("content", "line", "words"),
    [
        ("name;v\ni;7\nj;1,250\n", 3, "could mean 1250 or 1.250"),
        ("name;v\ni;1.250\n", 2, "could mean 1.250 or 1250"),
        ("name,v\ni,01/02/2024\n", 2, "could mean 2024-02-01 or 2024-01-02"),
        (CLEAN.encode("cp1252"), 2, "byte 0xE9 is not valid UTF-8"),
        ("name,v\ni,1,5\n", 2, "has 3 cells"),
        ("name,v,w\ni,1", 2, "cut short"),
        ('name,v\ni,"a\nj,b\n', 2, "never closed"),
        ('name,v\ni,"a\nb"\n,1\n', 4, "has no 'name'"),
        ("name,v\ni,1\nSource: our cellar\n", 3, "is not a row"),
        ("title,v\ni,1\n", 1, "no column is called 'name'"),
        ("name,name\ni,j\n", 1, "2 columns are called"),
        ("name,v\n", 1, "is empty"),
        ("name,rdfs:label\ni,x\n", None, "is an annotation property"),
    ],
)
def test_faults_have_their_line(content: str | bytes, line: int | None, words: str) -> None:
    error = failure(content, LAYOUT)
    assert error.line == line
    assert words in error.problem


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("1/31/2024 1:05 PM", "2024-01-31T13:05:00"),
        ("1/31/2024, 12:05:09\u202fam", "2024-01-31T00:05:09"),
        ("1/31/2024 12:05 PM", "2024-01-31T12:05:00"),
        ("2024-01-31 10:00:00+01", "2024-01-31T10:00:00+01:00"),
        ("2024-01-31 10:00:00 -0530", "2024-01-31T10:00:00-05:30"),
        ("2024-01-31 10:00:00 UTC", "2024-01-31T10:00:00Z"),
    ],
)
def test_times_as_spreadsheets_and_databases_write_them(cell: str, expected: str) -> None:
    assert values(cell) == [(expected, "dateTime")]


def test_truth_values_of_spreadsheets_in_other_languages() -> None:
    assert values("WAHR|FAUX") == [("true", "boolean"), ("false", "boolean")]
    assert values("faux") == [("faux",)]


def test_between_tabs_a_cell_may_begin_with_a_quotation() -> None:
    assert facts('name\tv\ni\t"Big" Joe\nj\t"a\tb"\n', TableLayout("name")) == [
        ("i", "v", '"Big" Joe'),
        ("j", "v", "a\tb"),
    ]


def test_a_misspelt_text_column_is_pointed_out() -> None:
    warnings = read("name,code\ni,1\n", layout=TableLayout("name", text_columns=("cod",))).warnings
    assert any("--text names no column of this table: 'cod'" in warning for warning in warnings)


@pytest.mark.parametrize(
    ("axioms", "cell", "expected"),
    [
        *((":v rdfs:range xsd:string", cell, cell) for cell in ("1.0", "1,250", "TRUE", "01/02/2024", "+1 234")),
        (":v rdfs:subPropertyOf :w . :w owl:equivalentProperty :x . :x rdfs:range xsd:token", "1,5", "1,5"),
        (":v rdfs:range [ a rdfs:Datatype ; owl:oneOf ('1.0' '2.0') ]", "1.0", "1.0"),
        (":v rdfs:range xsd:boolean", "Yes", "true"),
        (":v rdfs:range xsd:dateTime", "31.01.2024", "2024-01-31T00:00:00"),
        (":v rdfs:range xsd:date", "2024-01-31 00:00:00", "2024-01-31"),
        (":v rdfs:range xsd:date", "2024-01-31 09:00:00", "2024-01-31T09:00:00"),
    ],
)
def test_the_range_decides_how_a_cell_is_read(axioms: str, cell: str, expected: str) -> None:
    [fact] = facts(f"name;v\ni;{cell}\n", TableLayout("name"), turtle(axioms + " ."))
    assert fact[2] == expected


def test_a_range_in_the_knowledge_base_counts_too() -> None:
    known = {"properties": [[EX + "v", "data_property"]], "prefixes": {}, "schema_properties": []}
    background = Background.from_json(known | {"axioms": [["DataPropertyRange", EX + "v", XSD + "string"]]})
    assert read("name,v\ni,1.0\n", background=background, layout=TableLayout("name")).facts[0][2] == "1.0"


@pytest.mark.parametrize(("name", "is_doubted"), [("Wnie", True), ("wine", True), ("Wine", False), ("Cheese", False)])
def test_a_class_that_nearly_exists_is_pointed_out(name: str, is_doubted: bool) -> None:
    warnings = read("name\ni\n", turtle(":Wine a owl:Class ."), layout=TableLayout("name", name)).warnings
    assert any("did you mean 'Wine'" in warning for warning in warnings) == is_doubted


@pytest.mark.parametrize("separator", ",\t")
def test_addresses_are_text_and_show_no_decimal_mark(separator: str) -> None:
    table = "name,price,ip\nA,1.250,192.168.100.200\nB,2.500,172.217.169.110\n".replace(",", separator)
    assert [fact[2:] for fact in facts(table, TableLayout("name"))] == [
        ("1.250", "decimal"),
        ("192.168.100.200",),
        ("2.500", "decimal"),
        ("172.217.169.110",),
    ]
    assert read(table, layout=LAYOUT).warnings == []


def test_only_a_whole_column_of_addresses_is_text() -> None:
    assert values("192.168.100.200") == [("192.168.100.200",)]
    assert values("1.200.100.200|1.200.300.400") == [("1200100200", "integer"), ("1200300400", "integer")]


@pytest.mark.parametrize("other", ["38,40", "912.345.678"])
def test_between_commas_no_other_column_makes_thousands_of_a_fraction(other: str) -> None:
    table = f'name,weight,other\nA,1.250,"{other}"\n'
    assert "could mean 1.250 or 1250" in failure(table, LAYOUT).problem
    assert [fact[2] for fact in facts(table, TableLayout("name", decimal_mark="."))] == ["1.250", other]


@pytest.mark.parametrize(
    ("table", "meaning"),
    [
        ('name,a,b\ni,"1,250",0.5\n', "1250"),
        ('name,a,b\ni,"1,250","38,40"\n', "1.250"),
        ("name\ta\tb\ni\t1.250\t38,40\n", "1250"),
        ("name;a;b\ni;1,250;1.2\n", "1250"),
        ("name,a,b\ni,01/02/2024,1/31/2024\n", "2024-01-02"),
    ],
)
def test_the_user_is_told_when_another_column_decides(table: str, meaning: str) -> None:
    [warning] = read(table, layout=LAYOUT).warnings
    assert f"in the column 'a' is read as {meaning}, going by the column 'b'" in warning
