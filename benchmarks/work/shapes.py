"""Validation beside pySHACL and the `shacl` package, and one fact under enforced shapes beside one without."""

import time
from collections import Counter
from contextlib import ExitStack
from pathlib import Path
from statistics import median

import psycopg

from benchmarks.answers import require_agreement
from benchmarks.children import run_peer
from benchmarks.errors import BenchmarkError
from benchmarks.figures import Figure
from benchmarks.inputs import UNIV_BENCH
from benchmarks.server import Connection, connect
from benchmarks.statements import Fact
from benchmarks.workbench import Loaded, Workbench
from ontomind.client.exporting import FORMATS, export_kb
from ontomind.client.validating import add_shapes, validate

_SHAPES = Path(__file__).with_name("lubm-shapes.ttl")
[_NTRIPLES] = [each for each in FORMATS if each.name == "ntriples"]
_FACTS_IN_A_TURN = 10
_ENROLMENTS = """
    SELECT '<' || s.iri || '>', '<' || c.iri || '>'
    FROM (SELECT domain FROM onto.takescourse WHERE asserted GROUP BY 1 ORDER BY hashint8(domain) LIMIT %s) t
    JOIN onto.a_resource s ON s.resource_id = t.domain
    JOIN onto.a_resource c ON c.resource_id = (
        SELECT min(range) FROM onto.takescourse
        WHERE range NOT IN (SELECT range FROM onto.takescourse WHERE domain = t.domain))"""


def measure(bench: Workbench) -> list[Figure]:
    fewer = bench.load(bench.inputs.schema, bench.inputs.fewer_facts)
    return [*_validation(bench, fewer), *_enforcement(bench, fewer)]


def _validation(bench: Workbench, fewer: Loaded) -> list[Figure]:
    closure, seconds = bench.folder / "closure.nt", []
    with connect(bench.server.url(fewer.database)) as connection, closure.open("wb") as file:
        export_kb(connection, file, _NTRIPLES, None, inferred=True)
        for _ in range(bench.scale.repeats):
            started = time.perf_counter()
            report = validate(connection, _SHAPES, None)
            seconds.append(time.perf_counter() - started)
    found = Counter(f"{result.focus_term[0]} {result.component.removeprefix('sh:')}" for result in report.results)
    slow, quick = (run_peer("shacl_validators", peer, _SHAPES, closure) for peer in ("pyshacl", "shacl"))
    require_agreement("our results and pySHACL's", found, slow["results"])
    require_agreement("our results and those of the shacl package", found, quick["results"])
    work = f"{bench.scale.fewer_facts.label} validated"
    return [
        Figure(work, median(seconds), "pySHACL", slow["seconds"], max_ratio=0.1),
        Figure(f"{work}, beside Rust", median(seconds), "the shacl package, with parsing", quick["seconds"]),
    ]


def _enforcement(bench: Workbench, fewer: Loaded) -> list[Figure]:
    server, scale = bench.server, bench.scale
    with ExitStack() as cleanup:
        free, large, small = connections = [
            cleanup.enter_context(connect(server.url(cleanup.enter_context(server.scratch(loaded.database)))))
            for loaded in (bench.lubm, bench.lubm, fewer)
        ]
        facts = [_enrolments(connection, scale.edited_facts) for connection in connections]
        for connection in (large, small):
            add_shapes(connection, _SHAPES, None, enforce=True)
        seconds: list[list[float]] = [[], [], []]
        # By turns, so that a slow spell of the machine falls on all alike.
        for first in range(0, scale.edited_facts, _FACTS_IN_A_TURN):
            for connection, own, times in zip(connections, facts, seconds, strict=True):
                for fact in own[first : first + _FACTS_IN_A_TURN]:
                    times += [fact.addition().seconds_on(connection), fact.deletion().seconds_on(connection)]
        refusals = [_is_refused(each, own[0].subject) for each, own in zip((free, large, small), facts, strict=True)]
    if refusals != [False, True, True]:
        raise BenchmarkError(f"a second name should be refused only where the shapes are enforced: {refusals}")
    without, ours, on_fewer = map(median, seconds)
    work = f"one fact under enforced shapes in {scale.facts.label}"
    return [
        Figure(work, ours, "without shapes", without, max_ratio=2),
        Figure(f"{work}, by size", ours, f"in {scale.fewer_facts.label}", on_fewer, max_ratio=1.3),
    ]


def _enrolments(connection: Connection, count: int) -> list[Fact]:
    """Each puts a student on one more course."""
    rows = connection.execute(_ENROLMENTS, [count])
    return [Fact(student, f"<{UNIV_BENCH}takesCourse>", course) for student, course in rows]


def _is_refused(connection: Connection, student: str) -> bool:
    try:
        Fact(student, f"<{UNIV_BENCH}name>", "a second name").addition().seconds_on(connection)
    except psycopg.Error as error:
        return error.sqlstate == "23K04"
    return False
