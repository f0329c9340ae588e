"""What could be imported from release 0.1 still can, and is the library's own object."""

import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from tests.support.command_line import REPOSITORY

_, *LINES = Path(__file__).with_name("imports.txt").read_text(encoding="utf-8").splitlines()
RELEASED = {module: names for module, *names in map(str.split, LINES)}


def test_every_module_has_its_names_and_is_run_only_once():
    for old_name, names in RELEASED.items():
        module = import_module(old_name)
        assert [name for name in names if not hasattr(module, name)] == [], old_name
        path = Path(module.__file__).resolve().relative_to(REPOSITORY).with_suffix("")
        home = ".".join(path.parts).removesuffix(".__init__")
        assert module is import_module(home)
        assert module.__spec__.name == home


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("from ontomind_cli import loading as old", "import ontomind.client.loading as new"),
        ("from ontomind_cli.sparql import stages as old", "from ontomind.sparql import stages as new"),
        ("import ontomind_cli.sparql; old = ontomind_cli.sparql.stages", "from ontomind.sparql import stages as new"),
        ("import ontomind_cli.formats.rdf.graph as old", "import ontomind.formats.rdf.graph as new"),
        ("from ontomind_cli.formats import model as old", "import ontomind.owl.model as new"),
        ("import ontomind_cli.formats.vocabulary as old", "import ontomind.owl.vocabulary as new"),
    ],
)
def test_each_form_of_import_works_in_a_new_process_in_either_order(old, new):
    for script in (f"{old}; {new}", f"{new}; {old}"):
        subprocess.run(
            [sys.executable, "-W", "error", "-c", f"{script}; assert old is new"], check=True, cwd=REPOSITORY
        )


@pytest.mark.parametrize("name", ["ontomind_cli.nothing", "ontomind_cli.formats.nothing"])
def test_a_module_that_never_was_is_missing_under_the_name_asked_for(name):
    with pytest.raises(ModuleNotFoundError, match=name):
        import_module(name)
