"""Reads documents given as text, and prints what they state in a compact functional syntax."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pytest

from ontomind.formats.errors import FormatError
from ontomind.formats.leniency import LeftOut
from ontomind.formats.reader import Background, Reader
from ontomind.formats.sources import Source
from ontomind.formats.table.layout import TableLayout
from ontomind.owl.model import Fact, Tree

EX = "http://example.org/#"
NAMESPACES = {
    "": EX,
    "owl": "http://www.w3.org/2002/07/owl#",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
}
XSD = NAMESPACES["xsd"]
UNORDERED = {
    "EquivalentClasses",
    "DisjointClasses",
    "ObjectIntersectionOf",
    "ObjectUnionOf",
    "ObjectOneOf",
    "InverseObjectProperties",
    "SameIndividual",
    "DifferentIndividuals",
}


def turtle(body: str) -> str:
    """The prefixes take no line of their own, so that line numbers are those of the body."""
    return "".join(f"@prefix {prefix}: <{iri}> . " for prefix, iri in NAMESPACES.items()) + body


def functional(body: str) -> str:
    return f"Prefix(:=<{EX}>) Ontology(\n{body}\n)"


def rdf_xml(body: str, prolog: str = "") -> str:
    prefixes = " ".join(f'xmlns{":" if prefix else ""}{prefix}="{iri}"' for prefix, iri in NAMESPACES.items())
    return f'{prolog}<rdf:RDF {prefixes} xml:base="http://example.org/">\n{body}\n</rdf:RDF>\n'


def owl_xml(body: str, prolog: str = "") -> str:
    return f'{prolog}<Ontology xmlns="{NAMESPACES["owl"]}" xml:base="http://example.org/">\n{body}\n</Ontology>\n'


def manchester(body: str) -> str:
    return f"Prefix: : <{EX}> Ontology:\n{body}\n"


@dataclass(frozen=True)
class Reading:
    facts: list[Fact]
    axioms: list[Tree]
    warnings: list[str]
    prefixes: dict[str, str]
    left_out: list[LeftOut]

    def stated(self, *, sort_operands: bool = False) -> list[str]:
        """Facts and axioms alike, sorted, without the header of an anonymous ontology."""
        trees = [*map(_assertion, self.facts), *(tree for tree in self.axioms if tree != ["Ontology", None, None])]
        return sorted(_show(tree, sort_operands) for tree in trees)

    def without_declarations(self) -> list[str]:
        return [axiom for axiom in self.stated() if not axiom.startswith("Declaration(")]


def read(*contents: str | bytes, background: Background | None = None, layout: TableLayout | None = None) -> Reading:
    encoded = [content.encode() if isinstance(content, str) else content for content in contents]
    sources = [
        Source.from_bytes(data, f"doc{number}", "http://example.org/doc") for number, data in enumerate(encoded, 1)
    ]
    return _read(sources, background or Background(), layout)


def read_leniently(content: str | bytes, layout: TableLayout | None = None) -> Reading:
    source = Source.from_bytes(content.encode() if isinstance(content, str) else content, "doc1", "http://example.org/")
    return _read([source], Background(), layout, is_lenient=True)


def read_files(*paths: Path) -> Reading:
    return _read(map(Source.from_file, paths), Background())


def failure(content: str | bytes, layout: TableLayout | None = None) -> FormatError:
    with pytest.raises(FormatError) as caught:
        read(content, layout=layout)
    assert str(caught.value).startswith("doc1")
    return caught.value


def _read(
    sources: Iterable[Source], background: Background, layout: TableLayout | None = None, *, is_lenient: bool = False
) -> Reading:
    with Reader(layout=layout, is_lenient=is_lenient) as reader:
        documents = [reader.read(source) for source in sources]
        warnings = reader.resolve(background)
        return Reading(
            [fact for document in documents for batch in document.facts() for fact in batch],
            [tree for document in documents for tree in document.axioms()],
            warnings,
            {prefix: iri for document in documents for prefix, iri in document.prefixes.items()},
            [each for document in documents if document.source.leniency for each in document.source.leniency.left_out],
        )


def _assertion(fact: Fact) -> Tree:
    subject, predicate, target, datatype, lang = fact
    if target is None:
        return ["ClassAssertion", predicate, subject]
    if datatype is None:
        return ["ObjectPropertyAssertion", predicate, subject, target]
    return ["DataPropertyAssertion", predicate, subject, {"lexical": target, "datatype": datatype, "lang": lang}]


def _show(item: Any, sort_operands: bool = False) -> str:
    if isinstance(item, list):
        parts = [_show(part, sort_operands) for part in item[1:] if part is not None]
        if sort_operands and item[0] in UNORDERED:
            parts.sort()
        if item[0] == "Facet":
            return " ".join(parts)
        keyword = "" if item[0] in ("ObjectProperties", "DataProperties") else item[0]
        return f"{keyword}({' '.join(parts)})"
    if isinstance(item, dict):
        if item.get("lang"):
            return f'"{item["lexical"]}"@{item["lang"]}'
        return f'"{item["lexical"]}"' + ("" if item["datatype"] == XSD + "string" else "^^" + _show(item["datatype"]))
    if isinstance(item, int):
        return str(item)
    if item.startswith("_:"):
        return "_:x"
    for prefix, namespace in NAMESPACES.items():
        if item.startswith(namespace):
            return f"{prefix}:{item.removeprefix(namespace)}"
    return f"<{item}>"
