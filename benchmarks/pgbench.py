"""Runs pgbench, whose own cost is far less than that of clients in Python."""

import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

from benchmarks.errors import BenchmarkError
from benchmarks.inputs import SEED


@dataclass(frozen=True)
class Run:
    commits: int
    failures: int  # deadlocks and serialization failures; neither is tried again
    deadlocks: int
    per_second: float


def run_pgbench(program: Path, url: str, scripts: list[Path], clients: int, seconds: int) -> Run:
    options = [
        f"--client={clients}",
        f"--time={seconds}",
        f"--random-seed={SEED}",
        "--no-vacuum",
        "--failures-detailed",
    ]
    command = [str(program), *options, *(f"--file={script}" for script in scripts), url]
    result = subprocess.run(command, capture_output=True, text=True, env={"LC_ALL": "C"}, check=False)

    def number(label: str) -> str:
        found = re.search(rf"^{label} ([\d.]+)", result.stdout, re.MULTILINE)
        if result.returncode != 0 or not found:
            raise BenchmarkError(f"pgbench ended with status {result.returncode}:\n{result.stderr[-2000:]}")
        return found[1]

    counts = ("transactions actually processed", "failed transactions", "deadlock failures")
    commits, failures, deadlocks = (int(number(f"number of {what}:")) for what in counts)
    return Run(commits, failures, deadlocks, float(number("tps =")))
