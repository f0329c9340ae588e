"""Measured figures, their goals, and the file that keeps them between runs."""

import json
from dataclasses import asdict, dataclass
from math import inf
from pathlib import Path
from typing import Literal

Unit = Literal["seconds", "bytes", "per second", "share"]
MEGABYTE = 10**6


@dataclass(frozen=True)
class Figure:
    work: str
    ours: float
    compared_with: str = ""
    theirs: float | None = None
    unit: Unit = "seconds"
    # The goal, if there is one: the largest ratio, the largest figure, or the least ratio.
    max_ratio: float | None = None
    limit: float | None = None
    min_ratio: float | None = None

    @property
    def ratio(self) -> float | None:
        return self.ours / self.theirs if self.theirs else None

    @property
    def share_of_goal(self) -> float | None:
        """The goal is reached at 1 or less."""
        if self.max_ratio and self.ratio is not None:
            return self.ratio / self.max_ratio
        if self.min_ratio and self.ratio is not None:
            return self.min_ratio / self.ratio if self.ratio else inf
        return self.ours / self.limit if self.limit else None


@dataclass(frozen=True)
class Measurement:
    machine: str
    figures: list[Figure]


def read_results(path: Path) -> dict[str, Measurement]:
    saved = json.loads(path.read_text(encoding="utf-8")) if path.exists() else {}
    return {
        name: Measurement(entry["machine"], [Figure(**figure) for figure in entry["figures"]])
        for name, entry in saved.items()
    }


def save_result(path: Path, name: str, measurement: Measurement | None) -> None:
    """None forgets the earlier one."""
    results = {**read_results(path), name: measurement}
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(".new")
    kept = {name: asdict(result) for name, result in results.items() if result}
    draft.write_text(json.dumps(kept, indent=2), encoding="utf-8")
    draft.replace(path)
