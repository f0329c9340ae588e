"""Results as Markdown, for the terminal and for the documentation."""

import math
from collections import defaultdict
from pathlib import Path

from benchmarks.errors import BenchmarkError
from benchmarks.figures import Figure, Measurement, Unit

_START, _END = "<!-- results: written by the benchmark -->", "<!-- end of results -->"
_MULTIPLES: dict[Unit, list[tuple[float, str]]] = {
    "seconds": [(1, " s"), (1e-3, " ms"), (1e-6, " µs")],
    "bytes": [(1e9, " GB"), (1e6, " MB"), (1e3, " kB"), (1, " B")],
    "per second": [(1, "/s")],
    "share": [(0.01, "%")],
}


def rounded(number: float) -> str:
    """Three significant digits, and no exponent."""
    decimals = 2 - math.floor(math.log10(number)) if number > 0 else 0
    return f"{round(number, decimals):,.{max(decimals, 0)}f}"


def quantity(value: float, unit: Unit) -> str:
    size, symbol = next((each for each in _MULTIPLES[unit] if value >= each[0]), _MULTIPLES[unit][-1])
    return rounded(value / size) + symbol


def goal_of(figure: Figure) -> str:
    if figure.min_ratio:
        return f"≥ {figure.min_ratio:.2g}×"
    return f"≤ {quantity(figure.limit, figure.unit)}" if figure.limit else f"≤ {figure.max_ratio:.2g}×"


def markdown(results: dict[str, Measurement]) -> str:
    figures = [figure for result in results.values() for figure in result.figures]
    heading = ["work", "OntoMinD", "compared with", "its figure", "ratio"]
    with_goals = [
        [*_cells(figure), goal_of(figure), "yes" if share <= 1 else "**no**"]
        for figure in figures
        if (share := figure.share_of_goal) is not None
    ]
    others = [_cells(figure) for figure in figures if figure.share_of_goal is None]
    parts = [_table([*heading, "goal", "reached"], with_goals), _table(heading, others), *_machines(results)]
    return "\n\n".join(part for part in parts if part)


def replace_results(page: Path, text: str) -> None:
    before, start, rest = page.read_text(encoding="utf-8").partition(_START)
    _, end, after = rest.partition(_END)
    if not (start and end):
        raise BenchmarkError(f"{page} needs the line {_START}, and after it {_END}")
    page.write_text(f"{before}{start}\n\n{text}\n\n{end}{after}", encoding="utf-8")


def _cells(figure: Figure) -> list[str]:
    theirs = "" if figure.theirs is None else quantity(figure.theirs, figure.unit)
    ratio = "" if figure.ratio is None else f"{rounded(figure.ratio)}×"
    return [figure.work, quantity(figure.ours, figure.unit), figure.compared_with, theirs, ratio]


def _table(heading: list[str], rows: list[list[str]]) -> str:
    if not rows:
        return ""
    widths = [max(map(len, column)) for column in zip(heading, *rows, strict=True)]
    lines = [heading, ["-" * width for width in widths], *rows]
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines)


def _machines(results: dict[str, Measurement]) -> list[str]:
    measured_on = defaultdict(list)
    for name, result in results.items():
        measured_on[result.machine].append(f"`{name}`")
    return [
        f"{', '.join(names) + ': measured' if len(measured_on) > 1 else 'Measured'} on {machine}"
        for machine, names in measured_on.items()
    ]
