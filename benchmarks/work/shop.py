"""A small shop, whose files are in benchmarks/shop, beside the same shop without mappings."""

import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from statistics import median

from psycopg.conninfo import make_conninfo

from benchmarks.answers import digest, require_agreement
from benchmarks.children import REPOSITORY
from benchmarks.errors import BenchmarkError
from benchmarks.figures import Figure
from benchmarks.pgbench import Run, run_pgbench
from benchmarks.server import Connection, connect
from benchmarks.statements import Statement
from benchmarks.stored import fact_digests, require_verified
from benchmarks.workbench import Workbench

_FILES = REPOSITORY / "benchmarks/shop"
_CLIENTS = 16
_MOST_SECONDS_BEHIND = 600
_UNMAPPED = "no mapping"
# By timing: the least share of the unmapped rate, and the most times as long for one row.
_BUSY_GOALS = {"statement": 0.7, "commit": 0.8, "background": 0.9}
_ONE_ROW_GOALS = {"statement": 8, "background": 2}
_MANY_ROWS = """INSERT INTO purchase (customer, product)
                SELECT 1 + n * 7919 %% 5000, 1 + n * 31 %% 200 FROM generate_series(1, %s::bigint) n"""
# What the ontology implies, said in plain SQL.
_WINES = "product WHERE kind = 'wine'"
_WINE_SALES = f"purchase WHERE product IN (SELECT id FROM {_WINES})"
_FACTS = {
    "Wine": f"'p' || id FROM {_WINES}",
    "Alcohol": f"'p' || id FROM {_WINES}",
    "Client": "'c' || customer FROM purchase",
    "Sale": "'s' || id FROM purchase",
    "AlcoholSale": f"'s' || id FROM {_WINE_SALES}",
    "AgeChecked": f"'c' || customer FROM {_WINE_SALES}",
    "placed": "'c' || customer, 's' || id FROM purchase",
    "item": "'s' || id, 'p' || product FROM purchase",
}
_BASE = "urn:ontomind:onto#"


@dataclass
class _Shop:
    bench: Workbench
    url: str
    connection: Connection
    purchases: int = 0

    def run(self, scripts: list[str], clients: int, seconds: int) -> Run:
        files = [_FILES / f"{script}.pgbench" for script in scripts]
        run = run_pgbench(self.bench.server.pgbench, self.url, files, clients, seconds)
        self.purchases += run.commits
        return run

    def run_busy(self) -> Run:
        return self.run(["buy_then_count", "count_then_buy"], _CLIENTS, self.bench.scale.seconds_of_shopping)

    def seconds_for_one_row(self) -> float:
        return 1 / self.run(["one_row"], 1, max(self.bench.scale.seconds_of_shopping // 10, 1)).per_second

    def seconds_for_many_rows(self) -> float:
        self.purchases += self.bench.scale.mapped_rows
        return Statement(_MANY_ROWS, [self.bench.scale.mapped_rows]).seconds_on(self.connection)

    @contextmanager
    def followed(self) -> Iterator[subprocess.Popen[bytes]]:
        command = [sys.executable, "-m", "ontomind_cli", "--db", self.url, "follow"]
        with subprocess.Popen(command, cwd=REPOSITORY) as follower:
            try:
                # The clients start once it is seen to work.
                self.connection.execute(_MANY_ROWS, [1])
                self.purchases += 1
                self.seconds_to_catch_up(follower)
                yield follower
            finally:
                follower.terminate()

    def seconds_to_catch_up(self, follower: subprocess.Popen[bytes]) -> float:
        started = time.perf_counter()
        while self.connection.execute("SELECT FROM ontomind.backlog WHERE changes > 0").rowcount:
            if follower.poll() is not None or time.perf_counter() - started > _MOST_SECONDS_BEHIND:
                raise BenchmarkError("ontomind follow has not worked the backlog off")
            time.sleep(0.02)
        return time.perf_counter() - started

    def check(self) -> None:
        [(purchases,)] = self.connection.execute("SELECT count(*) FROM purchase")
        require_agreement("the shop's commits", {"purchases": purchases}, {"purchases": self.purchases})
        expected = {
            _BASE + name: digest(
                [_BASE + word for word in row] for row in self.connection.execute(f"SELECT DISTINCT {rows}")
            )
            for name, rows in _FACTS.items()
        }
        require_agreement("the shop's facts", fact_digests(self.connection), expected)
        require_verified(self.connection)


@contextmanager
def _new_shop(bench: Workbench, timing: str | None) -> Iterator[_Shop]:
    """Without a timing, it is not mapped."""
    with bench.server.scratch() as database:
        url = make_conninfo(bench.server.url(database), options="-c ontomind.explain=off")
        with connect(url) as connection:
            for name in ["tables", "mappings"] if timing else ["tables"]:
                connection.execute((_FILES / f"{name}.sql").read_text(encoding="utf-8"))
            if timing:
                connection.execute("CALL ontomind.alter_kb(timing => %s)", [timing])
            bench.server.settle(database)
            shop = _Shop(bench, url, connection)
            yield shop
            if timing == "background":
                connection.execute("CALL ontomind.catch_up()")
            if timing:
                shop.check()


def measure(bench: Workbench) -> list[Figure]:
    if not bench.server.pgbench.is_file():
        print(f"Skipped: the shop's clients, one or {_CLIENTS}, need {bench.server.pgbench}", file=sys.stderr)
        return [_many_rows(bench)]
    return [
        *(figure for timing in _BUSY_GOALS for figure in _busy(bench, timing)),
        *(_one_row(bench, timing) for timing in _ONE_ROW_GOALS),
        _many_rows(bench),
    ]


def _busy(bench: Workbench, timing: str) -> Iterator[Figure]:
    work = f"the shop, {_CLIENTS} clients, {timing} timing"
    with _new_shop(bench, None) as plain:
        theirs = plain.run_busy()
    with _new_shop(bench, timing) as shop, shop.followed() if timing == "background" else nullcontext() as follower:
        ours = shop.run_busy()
        behind = shop.seconds_to_catch_up(follower) if follower else None
    yield Figure(work, ours.per_second, _UNMAPPED, theirs.per_second, "per second", min_ratio=_BUSY_GOALS[timing])
    yield Figure(f"{work}: deadlocks", ours.deadlocks / (ours.commits + ours.failures), unit="share", limit=0.001)
    if behind is not None:
        yield Figure(f"{work}: the follower's lag at the end", behind, limit=1)


def _one_row(bench: Workbench, timing: str) -> Figure:
    with _new_shop(bench, None) as plain, _new_shop(bench, timing) as shop:
        turns = [(shop.seconds_for_one_row(), plain.seconds_for_one_row()) for _ in range(bench.scale.repeats)]
    ours, theirs = map(median, zip(*turns, strict=True))
    return Figure(f"one row of the shop, {timing} timing", ours, _UNMAPPED, theirs, max_ratio=_ONE_ROW_GOALS[timing])


def _many_rows(bench: Workbench) -> Figure:
    with _new_shop(bench, None) as plain, _new_shop(bench, "statement") as shop:
        turns = [(shop.seconds_for_many_rows(), plain.seconds_for_many_rows()) for _ in range(bench.scale.repeats)]
    ours, theirs = map(median, zip(*turns, strict=True))
    return Figure(
        f"{bench.scale.mapped_rows:,} rows of the shop in one statement", ours, _UNMAPPED, theirs, max_ratio=6
    )
