"""The benchmark notices disagreement, keeps figures between runs, and reports them truly."""

from xml.etree.ElementTree import fromstring

import pytest

from benchmarks.answers import digest, require_agreement
from benchmarks.chart import chart
from benchmarks.errors import BenchmarkError
from benchmarks.figures import Figure, Measurement, read_results, save_result
from benchmarks.report import markdown, replace_results
from tests.support.command_line import REPOSITORY

ROWS = [("a", "b"), ("c", "d")]
FIGURES = [
    Figure("quick", 0.003, "peer", 0.002, max_ratio=2),
    Figure("slow <&>", 30, "peer", 60, max_ratio=1 / 3),
    Figure("large", 6e8, unit="bytes", limit=5e8),
    Figure("no goal", 1234, "peer", 2468, "per second"),
    Figure("busy", 600, "peer", 800, "per second", min_ratio=0.7),
    Figure("stuck", 0, "peer", 800, "per second", min_ratio=0.7),
    Figure("failures", 0.024, unit="share", limit=0.001),
]


@pytest.mark.parametrize("other", [ROWS[:1], [*ROWS, ROWS[0]], [("a", "d"), ("c", "b")], [("b", "a"), ("c", "d")]])
def test_only_the_order_of_rows_may_differ(other):
    require_agreement("rows", {"q": digest(ROWS[::-1])}, {"q": digest(ROWS)})
    with pytest.raises(BenchmarkError, match=r"disagree.*\n  q: "):
        require_agreement("rows", {"q": digest(other)}, {"q": digest(ROWS)})


@pytest.mark.parametrize(("found", "expected"), [({}, {}), ({}, {"q": 1}), ({"q": 1, "r": 1}, {"q": 1})])
def test_missing_answers_are_no_agreement(found, expected):
    with pytest.raises(BenchmarkError):
        require_agreement("rows", found, expected)


def test_runs_are_merged(tmp_path):
    path, first, second = tmp_path / "results.json", Measurement("one", FIGURES), Measurement("two", FIGURES[:1])
    for name, result in [("a", first), ("b", first), ("c", first), ("b", second), ("c", None)]:
        save_result(path, name, result)
    assert read_results(path) == {"a": first, "b": second}


def test_the_table_and_the_chart_say_what_is_reached():
    lines = {" ".join(line.split()) for line in markdown({"a": Measurement("a machine", FIGURES)}).splitlines()}
    assert lines >= {
        "| quick | 3.00 ms | peer | 2.00 ms | 1.50× | ≤ 2× | yes |",
        "| slow <&> | 30.0 s | peer | 60.0 s | 0.500× | ≤ 0.33× | **no** |",
        "| large | 600 MB | | | | ≤ 500 MB | **no** |",
        "| no goal | 1,230/s | peer | 2,470/s | 0.500× |",
        "| busy | 600/s | peer | 800/s | 0.750× | ≥ 0.7× | yes |",
        "| stuck | 0/s | peer | 800/s | 0× | ≥ 0.7× | **no** |",
        "| failures | 2.40% | | | | ≤ 0.100% | **no** |",
    }
    assert {"slow <&>", "0.500× (≤ 0.33×)", "600 MB (≤ 500 MB)"} <= set(fromstring(chart(FIGURES)).itertext())


def test_only_the_results_of_the_page_are_rewritten(tmp_path):
    page = tmp_path / "page.md"
    page.write_bytes((REPOSITORY / "docs/performance.md").read_bytes())
    replace_results(page, "FIRST")
    first = page.read_text(encoding="utf-8")
    replace_results(page, "SECOND")
    assert "## Method" in first
    assert page.read_text(encoding="utf-8") == first.replace("FIRST", "SECOND")
