"""Exports in the test's own process, and what a knowledge base holds, read from the catalog and not by the export."""

import json
import re
from collections import Counter
from pathlib import Path

from ontomind.client.exporting import export_kb
from ontomind.client.loading import load_paths
from ontomind.formats.writers.formats import find_format

RDFLIB_FORMATS = {"ttl": "turtle", "nt": "nt", "rdf": "xml"}
ENDINGS = [*RDFLIB_FORMATS, "ofn"]

_AXIOMS = """
    SELECT DISTINCT a.tree, coalesce(s.tree, a.tree)
    FROM ontomind_private.knowledge_base k JOIN ontomind_private.axiom a ON a.kb_id = k.id
    JOIN ontomind_private.axiom_statement s ON s.axiom_id = a.id
    WHERE k.name = %s AND a.tree <> '["Ontology", null, null]'"""
_FACTS = """
    SELECT DISTINCT e.iri, s.iri, o.iri, l.lexical, l.datatype, l.lang
    FROM ontomind_private.knowledge_base k JOIN ontomind_private.entity e ON e.kb_id = k.id
    JOIN ontomind_private.assertion a ON a.predicate = e.id JOIN ontomind_private.individual s ON s.id = a.subject
    LEFT JOIN ontomind_private.individual o ON o.id = a.object LEFT JOIN ontomind_private.literal l ON l.id = a.object
    WHERE k.name = %s"""


def export(db, path: Path, kb=None, *, inferred=False) -> list[str]:
    """Writes the file in the format of its ending, and returns the warnings."""
    with path.open("wb") as file:
        return list(export_kb(db, file, find_format(path.suffix), kb, inferred=inferred).changes)


def load_new(db, kb: str, *paths: Path):
    db.execute("CALL ontomind.create_kb(%s, table_budget => 0)", [kb])
    return load_paths(db, paths, kb)


def contents(db, kb="onto") -> Counter:
    """Each axiom with its annotations, and each fact. Blank nodes lose their labels, which belong to a document."""
    items = set()
    for plain, stated in db.execute(_AXIOMS, [kb]):
        if plain[0] == "Ontology":
            items.add(json.dumps([*plain[:3], *sorted(map(_in_order, plain[3:]), key=repr)]))
        else:
            items.add(json.dumps([plain, *_annotations(stated)]))
    items.update(json.dumps(["fact", *row]) for row in db.execute(_FACTS, [kb]))
    return Counter(re.sub(r'"_:\w+"', '"_:"', item) for item in items)


def _annotations(tree):
    return sorted((_in_order(part) for part in tree if isinstance(part, list) and part[0] == "Annotation"), key=repr)


def _in_order(item):
    return [item[0], *_annotations(item), *item[-2:]] if item[0] == "Annotation" else item
