"""Many rows inserted into a mapped table by one statement, beside the same table without mappings."""

from statistics import median

from benchmarks.answers import require_agreement
from benchmarks.figures import Figure
from benchmarks.inputs import UNIV_BENCH
from benchmarks.server import connect
from benchmarks.statements import Statement
from benchmarks.stored import fact_counts, require_verified
from benchmarks.workbench import Workbench

_CREATE = "CREATE TABLE public.{} (id bigint PRIMARY KEY, name text NOT NULL, email text, enrolled date)"
_INSERT = """INSERT INTO public.{} SELECT n, 'student ' || n, 'student' || n || '@example.org', date '2024-09-01'
             FROM generate_series(%s::bigint, %s::bigint) n"""
_CLASS = Statement("CALL ontomind.map_class(%s, 'public.mapped', subject => 'name')", [f"{UNIV_BENCH}GraduateStudent"])
_PROPERTY = Statement(
    "CALL ontomind.map_property(%s, 'public.mapped', subject => 'name', object => 'email')",
    [f"{UNIV_BENCH}emailAddress"],
)
# A graduate student is a person who takes some course, and so a student.
_CLASSES = ["GraduateStudent", "Student", "Person"]


def measure(bench: Workbench) -> list[Figure]:
    return [
        _measure(bench, "a class", [_CLASS], _CLASSES, 15),
        _measure(bench, "a class and a data property", [_CLASS, _PROPERTY], [*_CLASSES, "emailAddress"], 25),
    ]


def _measure(bench: Workbench, label: str, mappings: list[Statement], gaining: list[str], goal: float) -> Figure:
    rows, repeats = bench.scale.mapped_rows, bench.scale.repeats
    seconds: dict[str, list[float]] = {"unmapped": [], "mapped": []}
    with bench.server.scratch(bench.lubm.database) as copy, connect(bench.server.url(copy)) as connection:
        for table in seconds:
            connection.execute(_CREATE.format(table))
        for mapping in mappings:
            connection.execute(*mapping)
        expected = fact_counts(connection)
        for first in range(0, rows * repeats, rows):
            for table, times in seconds.items():
                times.append(Statement(_INSERT.format(table), [first, first + rows - 1]).seconds_on(connection))
        for name in gaining:
            expected[UNIV_BENCH + name] += rows * repeats
        require_agreement(f"the number of facts after mapping {label}", fact_counts(connection), expected)
        require_verified(connection)
    work = f"{rows:,} rows into a table mapped to {label}"
    return Figure(work, median(seconds["mapped"]), "no mapping", median(seconds["unmapped"]), max_ratio=goal)
