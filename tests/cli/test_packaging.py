"""An installed package works, far from the checkout."""

import stat
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.command_line import REPOSITORY, CommandLine

pytestmark = pytest.mark.long

STUDENTS = "SELECT ?x { ?x a <http://swat.cse.lehigh.edu/onto/univ-bench.owl#Student> }"  # LUBM's query 6


def built_wheel(folder):
    # By way of the source distribution, which must therefore be whole too.
    subprocess.run([sys.executable, "-m", "build", "--outdir", folder / "dist", REPOSITORY], check=True)
    (wheel,) = (folder / "dist").glob("*.whl")
    return wheel


def git_url(_folder):
    if not (REPOSITORY / ".git").exists():
        pytest.skip("this copy of the source is not a git repository")
    return f"git+{REPOSITORY.as_uri()}"


@pytest.fixture(scope="module", params=[built_wheel, git_url])
def installed(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    folder.chmod(0o700)  # As /root is.
    venv = folder / "venv"
    subprocess.run([sys.executable, "-m", "venv", venv], check=True)
    subprocess.run([venv / "bin" / "pip", "install", "--quiet", request.param(folder)], check=True, cwd=folder)
    environment = {"ONTOMIND_HOME": str(folder / "home"), "PYTHONPATH": ""}
    ontomind = CommandLine(environment, program=(str(venv / "bin" / "ontomind"),), folder=folder)
    yield ontomind
    ontomind("server", "stop")


def test_it_runs_the_demo(installed):
    assert "Nut(almond)  [asserted]" in installed.succeeds("demo")
    assert stat.S_IMODE(installed.folder.stat().st_mode) == 0o700


def test_it_loads_lubm(shared_data, installed):
    lubm = shared_data / "lubm"
    installed.succeeds("kb", "create", "lubm")
    installed.succeeds("--kb", "lubm", "load", lubm / "univ-bench.owl", lubm / "university0")
    _, *students = installed.succeeds("--kb", "lubm", "query", "--format", "csv", STUDENTS).splitlines()
    _, *expected = (lubm / "answers/q06.tsv").read_text(encoding="utf-8").strip().splitlines()
    assert sorted(students) == sorted(expected)


def test_it_is_typed_and_keeps_the_old_imports(installed):
    script = "from ontomind_cli.sparql import __file__ as file; print(file)"
    found = subprocess.check_output([installed.folder / "venv/bin/python", "-I", "-c", script], text=True)
    assert (Path(found.strip()).parents[1] / "py.typed").is_file()
