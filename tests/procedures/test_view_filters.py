"""A filter on a view reaches the indexes. The measure is the number of rows that the plan handles."""

import psycopg
import pytest

from ontomind.client.loading import load_paths
from ontomind.sparql import Output
from tests.support.sparql import Sparql

SIZE = 3000
FEW = 300  # any scan of a whole table handles at least SIZE rows
CAN_READ = {(f"u{n}", f"f{(n * 7 + step) % SIZE}") for n in range(SIZE) for step in range(3)}
CAN_READ |= {("alias", file) for user, file in CAN_READ if user == "u5"}
IN_FOLDER = {f"f{n}": [f"d{n}", f"d{(n + 1) % SIZE}"] for n in range(SIZE)}
PATHS = [(user, folder, file) for user, file in CAN_READ for folder in IN_FOLDER[file]]
PAIRS = sorted({path[:2] for path in PATHS})
TRIPLES = "?u :canRead ?f . ?d :inFolder ?f"
ATOMS = "canRead(?u, ?f), inFolder(?d, ?f)"

# For each view, its query and its rows. A join reaches into those that never have to merge rows.
JOINABLE = {
    "all variables": (f"Q(?u, ?d, ?f) <- {ATOMS}", PATHS),
    "a constant value": (f"Q(?u, ?d, ?f) <- {ATOMS}, level(?d, 1)", PATHS),
    "a column of values": (f"Q(?u, ?d, ?f, ?l) <- {ATOMS}, level(?d, ?l)", [(*path, "1") for path in PATHS]),
    "select": (f"SELECT ?u ?d {{ {TRIPLES} }}", [path[:2] for path in PATHS]),
}
VIEWS = JOINABLE | {
    "a hidden variable": (f"Q(?u, ?d) <- {ATOMS}", PAIRS),
    "three hidden variables": (f"Q(?u, ?d) <- {ATOMS}, level(?d, _), inFolder(_, ?f), User(?u)", PAIRS),
    "a long select": (
        f"SELECT ?u ?f ?d {{ {TRIPLES} . ?u a :User . ?f a :File . ?d :level ?l }}",
        [(user, file, folder) for user, folder, file in PATHS],
    ),
    "distinct": (f"SELECT DISTINCT ?u ?d {{ {TRIPLES} }}", PAIRS),
    "distinct and ordered": (f"SELECT DISTINCT ?u ?d {{ {TRIPLES} }} ORDER BY ?d", PAIRS),
    "union": (f"SELECT ?u ?d {{ {{ {TRIPLES} }} UNION {{ {TRIPLES} }} }}", [path[:2] for path in PATHS] * 2),
    "a blank node": ("SELECT ?u ?d { ?u :canRead _:f . ?d :inFolder _:f }", [path[:2] for path in PATHS]),
}
FILTERS = {
    "u = 'u5' AND d = 'd36'": lambda row: row["u"] == "u5" and row["d"] == "d36",
    "u = 'alias'": lambda row: row["u"] == "alias",
    "d = 'd36'": lambda row: row["d"] == "d36",
    "u IN ('u1', 'u9', 'nobody')": lambda row: row["u"] in ("u1", "u9"),
}


@pytest.fixture(scope="module")
def files_db(pg_server, installed_template, tmp_path_factory):
    """Two knowledge bases, of which `overflow` has no tables. Each user must read some file, which is in no folder."""
    lines = [
        "Prefix(:=<urn:files#>) Ontology(SameIndividual(:u5 :alias) ObjectPropertyDomain(:canRead :User)",
        "ObjectPropertyRange(:canRead :File) SubClassOf(:User ObjectSomeValuesFrom(:canRead :File))",
        "TransitiveObjectProperty(:inFolder) SubClassOf(:File ObjectSomeValuesFrom(:author owl:Thing))",
        *(f"ObjectPropertyAssertion(:canRead :{user} :{file})" for user, file in sorted(CAN_READ)),
        *(f"ObjectPropertyAssertion(:inFolder :{each} :{file})" for file in IN_FOLDER for each in IN_FOLDER[file]),
        *(f'DataPropertyAssertion(:level :d{n} "1"^^xsd:integer)' for n in range(SIZE)),
        'DataPropertyAssertion(:note :u1 "new") DataPropertyAssertion(:note :u2 "old"))',
    ]
    (file := tmp_path_factory.mktemp("files") / "files.ofn").write_text("\n".join(lines))
    with (
        pg_server.database("files", installed_template) as database,
        psycopg.connect(database.url, autocommit=True) as db,
    ):
        for name, budget in (("overflow", 0), ("files", 100)):
            db.execute("CALL ontomind.create_kb(%s, 'urn:files#', table_budget => %s)", [name, budget])
            load_paths(db, [file], name)
        db.execute("SET ontomind.kb = files; SET jit = off")
        db.execute("CREATE TABLE request AS SELECT 'u5' AS who, 'd' || n AS what FROM generate_series(34, 36) n")
        db.execute("ANALYZE request")
        yield db


@pytest.fixture
def files(files_db):
    with files_db.transaction(force_rollback=True):
        yield files_db


def make_view(db, query):
    if query.startswith("Q("):
        db.execute("CALL abox_qry.create_view('v', %s)", [query])
    else:
        compiled = Sparql(db).compile(query, output=Output.DISPLAY, lasting=True)
        db.execute(f"CREATE VIEW v WITH (security_barrier) AS {compiled.sql}")


def most_rows(plan):
    rows = plan["Actual Rows"] + sum(count for key, count in plan.items() if key.startswith("Rows Removed"))
    return max([rows * plan["Actual Loops"], *map(most_rows, plan.get("Plans", []))])


def read_cheaply(db, query):
    [([explained],)] = db.execute(f"EXPLAIN (ANALYZE, FORMAT JSON) {query}")
    assert most_rows(explained["Plan"]) < FEW, "\n".join(line for (line,) in db.execute(f"EXPLAIN ANALYZE {query}"))
    return sorted(db.execute(query))


@pytest.mark.parametrize(
    ("kb_name", "name"),
    # The planner has no statistics for joins of overflow tables, so in a longer one it may scan a table this small.
    [("files", name) for name in VIEWS] + [("overflow", name) for name in VIEWS if "level" not in VIEWS[name][0]],
)
def test_filters(files, kb_name, name):
    query, rows = VIEWS[name]
    files.execute(f"SET LOCAL ontomind.kb = {kb_name}")
    make_view(files, query)
    whole = files.execute("TABLE v")
    assert sorted(whole) == sorted(rows)
    named = [dict(zip([column.name for column in whole.description], row, strict=True)) for row in sorted(rows)]
    for condition, holds in FILTERS.items():
        expected = [tuple(row.values()) for row in named if holds(row)]
        assert read_cheaply(files, f"SELECT * FROM v WHERE {condition}") == expected != []

    files.execute("SET LOCAL plan_cache_mode = force_generic_plan")
    files.execute("PREPARE one AS SELECT DISTINCT u FROM v WHERE u = $1 AND d = $2")
    try:
        assert read_cheaply(files, "EXECUTE one('u5', 'd36')") == [("u5",)]
    finally:
        files.execute("DEALLOCATE one")

    lateral = "SELECT DISTINCT what FROM request, LATERAL (SELECT FROM v WHERE u = who AND d = what OFFSET 0) found"
    assert read_cheaply(files, lateral) == [("d35",), ("d36",)]
    files.execute("""
        ALTER TABLE request ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
        CREATE POLICY readable ON request USING (EXISTS (SELECT FROM v WHERE u = who AND d = what))""")
    assert read_cheaply(files, "SELECT what FROM request") == [("d35",), ("d36",)]


@pytest.mark.parametrize("query", [query for query, _ in JOINABLE.values()], ids=JOINABLE)
def test_a_join_from_a_few_rows(files, query):
    make_view(files, query)
    files.execute("ALTER VIEW v SET (security_barrier = false)")
    if query.startswith("Q("):
        make_view(files, query)  # which must keep that choice
    found = read_cheaply(files, "SELECT DISTINCT what FROM request JOIN v ON u = who AND d = what")
    assert found == [("d35",), ("d36",)]


def test_a_join_to_one_distinct_column(files):
    make_view(files, f"SELECT DISTINCT ?d {{ {TRIPLES} }}")
    files.execute("ALTER VIEW v SET (security_barrier = false)")
    assert read_cheaply(files, "SELECT d FROM request JOIN v ON d = what") == [("d34",), ("d35",), ("d36",)]


@pytest.mark.parametrize(
    "query", [f"Q(?d, ?n) <- {ATOMS}, note(?u, ?n)", f"SELECT DISTINCT ?d ?n {{ {TRIPLES} . ?u :note ?n }}"]
)
def test_a_filter_on_a_value(files, query):
    make_view(files, query)
    assert read_cheaply(files, "SELECT * FROM v WHERE n = 'new'") == [(d, "new") for u, d in PAIRS if u == "u1"]


def test_unnamed_individuals_are_matched_once_for_each_context(files):
    """A search from each user would read many pages for each."""
    make_view(files, "Q(?u, ?other) <- canRead(?u, ?f), author(?f, _), canRead(?other, ?f), inFolder(?f, _)")
    query = "SELECT * FROM v WHERE u = 'u1'"
    assert files.execute(query).fetchall() == []
    [([explained],)] = files.execute(f"EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) {query}")
    assert explained["Plan"]["Shared Hit Blocks"] + explained["Plan"]["Shared Read Blocks"] < SIZE


def test_values_that_move_to_a_table_of_their_own(files):
    files.execute("SET LOCAL ontomind.kb = overflow")
    make_view(files, "Q(?n, ?f) <- note(?u, ?n), canRead(?u, ?f)")
    for moved in ("", "CALL tbox_add.add_table('note')", "CALL tbox_add.add_table('canRead')"):
        files.execute(moved)
        assert sorted(files.execute("SELECT f FROM v WHERE n = 'new'")) == [("f7",), ("f8",), ("f9",)]
