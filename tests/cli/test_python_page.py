"""docs/python.md agrees with the library."""

import re
import subprocess
import sys
from importlib import import_module

from tests.support.command_line import REPOSITORY
from tests.support.markdown import code_blocks

PAGE = REPOSITORY / "docs" / "python.md"


def test_the_example_prints_what_is_shown(empty_database, tmp_path):
    (_, program), (_, shown) = code_blocks(PAGE)
    assert (
        subprocess.check_output([sys.executable, "-c", program, empty_database.url], cwd=tmp_path, text=True) == shown
    )


def test_the_public_names_are_those_in_the_table():
    rows = re.findall(r"^\| `(ontomind\.[\w.]+)` \|(.*)", PAGE.read_text(encoding="utf-8"), re.MULTILINE)
    assert rows
    for module, names in rows:
        assert sorted(re.findall(r"\w+", names)) == sorted(import_module(module).__all__)
