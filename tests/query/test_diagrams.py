"""Proofs, hierarchies and graphs as trees and diagrams."""

import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from ontomind.results.diagrams import Edge, Look, Node, diagram_text
from ontomind.results.proofs import ProofStep, proof_lines
from ontomind_cli.class_tree import HierarchyRow, tree_diagram

AWKWARD = ['"]; evil -> x [label="', "ends in \\", "\\N <b>&amp;</b>", "`*a*` _b_ #1; %%{x}%% |", "1. é http://x.y/"]


def test_a_proof_is_a_tree():
    steps = [ProofStep(depth, name, "asserted", None) for depth, name in zip([0, 1, 2, 2, 1, 2], "abcdef", strict=True)]
    assert [line.removesuffix("  [asserted]") for line in proof_lines(steps)] == [
        "a",
        "├── b",
        "│   ├── c",
        "│   └── d",
        "└── e",
        "    └── f",
    ]


def test_a_hierarchy_has_each_class_once_and_every_direct_link():
    links = [("A", None), ("B", None), ("Shared", "A"), ("Shared", "B"), ("Leaf", "Shared")]
    rows = [*(HierarchyRow(name, parent, [], True) for name, parent in links), HierarchyRow("Odd", None, [], False)]
    assert list(tree_diagram(rows, 2)) == [
        Node(0, ["A"]),
        Node(1, ["B"]),
        Node(2, ["Shared ..."]),
        Edge(2, 0),
        Edge(2, 1),
        Node(3, ["Odd (unsatisfiable)"], Look.MARKED),
    ]


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_graphviz_shows_any_text_as_it_is():
    parts = [part for at, text in enumerate(AWKWARD) for part in (Node(at, [text]), Edge(at, 0, text))]
    source = "".join(diagram_text("dot", parts, "LR"))
    svg = subprocess.run(["dot", "-Tsvg"], input=source.encode(), capture_output=True, check=True).stdout
    shown = [element.text for element in ElementTree.fromstring(svg).iterfind(".//{*}text")]
    assert sorted(shown) == sorted(AWKWARD * 2)


@pytest.mark.parametrize("text", AWKWARD)
def test_mermaid_gets_punctuation_only_as_numbers(text):
    _, line = diagram_text("mermaid", [Node(0, [text])], "LR")
    [label] = re.fullmatch(r'  n0\["((?:#\d+;|[\w .])*)"\]\n', line).groups()
    assert re.sub(r"#(\d+);", lambda found: chr(int(found[1])), label) == text


def test_the_commands_draw(wine, ontomind):
    wine.add("Bordeaux(Petrus)")
    assert ontomind.succeeds("explain", "Wine(Petrus)", "--format", "mermaid").splitlines() == [
        "flowchart BT",
        '  n0["Wine(Petrus)<br>#91;every Bordeaux is a Wine#93;"]',
        '  n1("Bordeaux(Petrus)<br>#91;asserted#93;")',
        "  n1 --> n0",
    ]
    diagram = ontomind.succeeds("tree", "--format", "dot")
    labels = dict(re.findall(r'(n\d+) \[label="(\w+)"', diagram))
    links = {(labels[tail], labels[head]) for tail, head in re.findall(r"(n\d+) -> (n\d+)", diagram)}
    assert links == {("Bordeaux", "Wine"), ("Wine", "Drink")}
