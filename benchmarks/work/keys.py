"""Key views on a large table with uuid keys: from one row to its classes, and from a small class to its rows."""

import random
from collections.abc import Iterator
from hashlib import md5
from statistics import median
from typing import Any
from uuid import UUID

from psycopg import RawCursor

from benchmarks.answers import digest, require_agreement
from benchmarks.errors import BenchmarkError
from benchmarks.figures import Figure
from benchmarks.inputs import SEED
from benchmarks.server import Connection, connect
from benchmarks.statements import Statement
from benchmarks.workbench import Workbench

_LOOK_UPS = 200
_ROWS = """CREATE TABLE account (id uuid PRIMARY KEY, number integer, email text);
           INSERT INTO account SELECT md5(n::text)::uuid, n, 'user' || n || '@example.org'
           FROM generate_series(1, {rows}) n"""
_MAPPINGS = """
    CALL tbox_add.add_class('Customer'); CALL tbox_add.add_class('Auditor'); CALL tbox_add.add_class('Staff');
    CALL tbox_add.add_axiom('SubClassOf(Auditor Staff)');
    CALL ontomind.identify('account');
    CALL ontomind.map_class('Customer', 'account');
    CALL ontomind.map_class('Auditor', 'account', condition => 'number % {step} = 0');
    CALL ontomind.create_key_view('customers', 'Customer', 'account');
    CALL ontomind.create_key_view('auditors', 'Auditor', 'account');
    CALL ontomind.create_key_view('staff', 'Staff', 'account')"""
_BY_KEY = "SELECT * FROM account WHERE id = $1"
_VIEWS = {"Auditor": "auditors", "Customer": "customers", "Staff": "staff"}
_CLASSES = {
    "its three key views": " UNION ALL ".join(
        f"SELECT '{name}' FROM {view} WHERE id = $1" for name, view in _VIEWS.items()
    ),
    "get_classes": "SELECT * FROM abox_qry.get_classes(ontomind.name_of('account', $1))",
}
_JOIN = "SELECT a.* FROM account a JOIN staff USING (id)"


def measure(bench: Workbench) -> list[Figure]:
    rows = bench.scale.keyed_rows
    step = rows // bench.scale.small_class
    few = range(step, rows + 1, step)
    with bench.server.scratch() as database, connect(bench.server.url(database)) as connection:
        connection.cursor_factory = RawCursor  # for $1, which one statement may use several times
        connection.execute(_ROWS.format(rows=rows))
        connection.execute(_MAPPINGS.format(step=step))
        # The plan must be good at once, and not only after autovacuum has come by.
        _require_no_scan(connection, few)
        bench.server.settle(database)
        _require_no_scan(connection, few)
        return [*_one_row(connection, rows, few), _small_class(connection, rows, few, bench.scale.repeats)]


def _key(number: int) -> UUID:
    return UUID(bytes=md5(str(number).encode(), usedforsecurity=False).digest())


def _one_row(connection: Connection, rows: int, few: range) -> Iterator[Figure]:
    numbers = [*random.Random(SEED).sample(range(1, rows + 1), _LOOK_UPS), *few[:10]]
    expected = {str(number): list(_VIEWS) if number in few else ["Customer"] for number in numbers}
    for way, query in _CLASSES.items():
        # This also brings the pages into memory, and has psycopg prepare the statement.
        found = {str(n): sorted(name for (name,) in connection.execute(query, [_key(n)])) for n in numbers}
        require_agreement(f"the classes of a row, by {way}", found, expected)
        turns = [[Statement(text, [_key(n)]).seconds_on(connection) for text in (query, _BY_KEY)] for n in numbers]
        ours, theirs = map(median, zip(*turns, strict=True))
        yield Figure(f"the classes of one row among {rows:,}, by {way}", ours, "its primary key", theirs, max_ratio=3)


def _small_class(connection: Connection, rows: int, few: range, repeats: int) -> Figure:
    found = digest([str(id), str(number)] for id, number, _ in connection.execute(_JOIN))
    require_agreement("the rows of a class", {"Staff": found}, {"Staff": digest([str(_key(n)), str(n)] for n in few)})
    statements = Statement(_JOIN), Statement("SELECT * FROM account WHERE id = ANY ($1)", [[_key(n) for n in few]])
    turns = [[statement.seconds_on(connection) for statement in statements] for _ in range(5 * repeats)]
    ours, theirs = map(median, zip(*turns, strict=True))
    return Figure(f"a class of {len(few)} joined to its rows among {rows:,}", ours, "their primary keys", theirs)


def _require_no_scan(connection: Connection, few: range) -> None:
    """Counts rows, since an index can be read from end to end too."""
    [([explained],)] = connection.execute(f"EXPLAIN (ANALYZE, FORMAT JSON) {_JOIN}")
    for node in _nodes(explained["Plan"]):
        read = (node["Actual Rows"] + node.get("Rows Removed by Filter", 0)) * node["Actual Loops"]
        if "Relation Name" in node and read > 2 * len(few):
            raise BenchmarkError(f"joining a class of {len(few)} read {read:,.0f} rows of {node['Relation Name']}")


def _nodes(plan: dict[str, Any]) -> Iterator[dict[str, Any]]:
    yield plan
    for child in plan.get("Plans", []):
        yield from _nodes(child)
