"""Times a folder of queries, in the same way for us and for the peer."""

import time
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import median
from typing import TypedDict

from benchmarks.answers import Digests, digest


class QueryRuns(TypedDict):
    seconds: dict[str, float]
    answers: Digests


def run_queries(
    folder: Path, repeats: int, fetch_all: Callable[[str], Sequence[Sequence[str]]], only: Sequence[str] = ()
) -> QueryRuns:
    """The first run of each warms the caches, the median of the next is its time, and one more gives the answers."""

    def seconds_for(text: str) -> float:
        started = time.perf_counter()
        fetch_all(text)
        return time.perf_counter() - started

    runs = QueryRuns(seconds={}, answers={})
    for path in [folder / f"{name}.rq" for name in only] or sorted(folder.glob("*.rq")):
        text = path.read_text(encoding="utf-8")
        fetch_all(text)
        runs["seconds"][path.stem] = median(seconds_for(text) for _ in range(repeats))
        runs["answers"][path.stem] = digest(fetch_all(text))
    return runs
