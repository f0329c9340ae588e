"""A layer of the Python imports only itself and the layers below it."""

import ast
from importlib.util import resolve_name

import pytest

from tests.support.command_line import REPOSITORY

# From the bottom up. The libraries have a place too: what runs inside the server has no driver, and no terminal.
LAYERS = [
    "ontomind.__init__",
    "ontomind.errors",
    "ontomind.escaping",
    "ontomind.owl",
    "ontomind.formats",
    "ontomind.sparql",
    "ontomind.results",
    "ontomind.shapes",
    "psycopg",
    "ontomind.client",
    "ontomind.plpython",
    "click",
    "ontomind_cli",
]
HEIGHT = {layer: height for height, layer in enumerate(LAYERS)}


def layer_of(name):
    return ".".join(name.split(".")[: 2 if name.startswith("ontomind.") else 1])


def imports(module, source):
    """Those inside functions too."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            origin = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            yield from (f"{origin}.{alias.name}" for alias in node.names)


def upward_imports(module, source):
    assert layer_of(module) in HEIGHT, f"give {layer_of(module)} its place in LAYERS"
    return [name for name in imports(module, source) if HEIGHT.get(layer_of(name), 0) > HEIGHT[layer_of(module)]]


def test_no_import_points_upwards():
    sources = {
        ".".join(path.relative_to(REPOSITORY).with_suffix("").parts): path.read_text(encoding="utf-8")
        for package in ("ontomind", "ontomind_cli")
        for path in (REPOSITORY / package).rglob("*.py")
    }
    assert set(LAYERS) - set(map(layer_of, sources)) == {"psycopg", "click"}
    assert [(module, name) for module, source in sources.items() for name in upward_imports(module, source)] == []


@pytest.mark.parametrize(
    "source",
    [
        "import ontomind.sparql.parser",
        "from ontomind import client",
        "from ..results import table",
        "def late():\n    from ontomind_cli.tables import print_table",
        "from psycopg import sql",
    ],
)
def test_each_form_of_import_is_seen(source):
    assert len(upward_imports("ontomind.formats.reader", source)) == 1
    assert upward_imports("ontomind_cli.commands.load", source) == []
