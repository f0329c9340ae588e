"""Runs the benchmark. It fails if answers disagree, and never because of a time."""

import argparse
import os
import signal
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.chart import chart
from benchmarks.children import REPOSITORY
from benchmarks.errors import BenchmarkError
from benchmarks.figures import Measurement, read_results, save_result
from benchmarks.inputs import Inputs
from benchmarks.machine import describe_machine
from benchmarks.report import markdown, replace_results
from benchmarks.scale import FULL, SMALL, Scale
from benchmarks.server import throwaway_server
from benchmarks.work import WORK
from benchmarks.workbench import Workbench
from ontomind.errors import UserError
from ontomind_cli.embedded.account import Account
from ontomind_cli.embedded.binaries import major_version, runnable_bin

_PAGE = REPOSITORY / "docs/performance.md"
_CHART = _PAGE.with_suffix(".svg")
_DATA = "ONTOMIND_TEST_DATA"


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__, epilog=f"Names: {', '.join(WORK)}.")
    add = parser.add_argument
    add("--only", nargs="*", choices=WORK, metavar="NAME", help="measure only these; with no name, only report")
    add("--skip", nargs="+", choices=WORK, metavar="NAME", default=[], help="measure all but these")
    add("--pg-bin", type=Path, metavar="FOLDER", help="another PostgreSQL than the embedded one")
    add("--data", type=Path, metavar="FOLDER", default=os.environ.get(_DATA) or None, help=f"default: ${_DATA}")
    add("--results", type=Path, metavar="FOLDER", default=REPOSITORY / ".bench", help="where figures are kept")
    purpose = parser.add_mutually_exclusive_group()
    purpose.add_argument("--small", action="store_true", help="check the answers on small inputs")
    purpose.add_argument("--write-docs", action="store_true", help="put the table and the chart into docs/")
    options = parser.parse_args()
    if options.pg_bin and not all((options.pg_bin / name).is_file() for name in ("initdb", "postgres", "psql")):
        parser.error(f"{options.pg_bin} does not hold initdb, postgres and psql")
    return options


def measure(names: list[str], scale: Scale, data: Path, bin_folder: Path, results: Path) -> None:
    with tempfile.TemporaryDirectory(prefix="ontomind-bench-") as temporary:
        folder = Path(temporary)
        folder.chmod(0o711)  # For root, the server runs as another account.
        machine = describe_machine(bin_folder, folder)
        with throwaway_server(bin_folder, folder) as server:
            bench = Workbench(scale, Inputs(data, scale, folder), server, folder)
            for name in names:
                started = time.monotonic()
                # If this fails, no older figure may stand in for it.
                save_result(results, name, None)
                save_result(results, name, Measurement(machine, WORK[name](bench)))
                print(f"{name}: done in {time.monotonic() - started:.0f} s", file=sys.stderr)


def run(options: argparse.Namespace) -> None:
    scale = SMALL if options.small else FULL
    names = [name for name in WORK if (options.only is None or name in options.only) and name not in options.skip]
    if names and not options.data:
        need = f"this needs the reference data: set {_DATA} or give --data, as docs/test-data.md says"
        if options.small:
            print(f"Skipped: {need}", file=sys.stderr)
            return
        raise BenchmarkError(need)
    if names and not (options.data / "lubm").is_dir():
        raise BenchmarkError(f"the reference data is not in {options.data}")
    bin_folder = options.pg_bin.resolve() if options.pg_bin else runnable_bin(Account.for_server())
    path = options.results / f"{scale.name}-postgresql-{major_version(bin_folder)}.json"
    if names:
        measure(names, scale, options.data.resolve(), bin_folder, path)
    saved = read_results(path)
    results = {name: saved[name] for name in WORK if name in saved}
    if not results:
        raise BenchmarkError(f"there are no figures in {path} yet")
    missing = ", ".join(f"`{name}`" for name in WORK if name not in results)
    text = markdown(results) + (f"\n\nNot measured: {missing}." if missing else "")
    print(text)
    if options.write_docs:
        replace_results(_PAGE, f"![Each figure beside its goal]({_CHART.name})\n\n{text}")
        _CHART.write_text(chart([each for result in results.values() for each in result.figures]), encoding="utf-8")


def main() -> None:
    options = parse_options()
    # The caller's own databases and settings must have no part in it.
    for name in [name for name in os.environ if name.startswith(("PG", "ONTOMIND_"))]:
        del os.environ[name]
    # Leaving by an exception stops the server and removes its files.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        run(options)
    except (BenchmarkError, UserError) as error:
        sys.exit(f"Error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
