"""The reference data, unpacked, so that nobody's time includes decompression."""

import gzip
import lzma
import os
import random
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice
from pathlib import Path

from benchmarks.scale import Extract, Scale

SEED = 0
UNIV_BENCH = "http://swat.cse.lehigh.edu/onto/univ-bench.owl#"
_IRI = re.compile(rb"<[^>]+>")
_CLASS_AXIOMS = (b"SubClassOf(", b"EquivalentClasses(")


class Inputs:
    def __init__(self, data: Path, scale: Scale, folder: Path) -> None:
        self._data, self._scale, self._folder = data, scale, folder
        self.schema = data / "lubm/univ-bench.owl"
        self.queries = data / "lubm/queries"

    @cached_property
    def facts(self) -> Path:
        return self._unpack(self._scale.facts, "facts.nt")

    @cached_property
    def fewer_facts(self) -> Path:
        return self._unpack(self._scale.fewer_facts, "fewer-facts.nt")

    @cached_property
    def copied_facts(self) -> Path:
        """The copies have no individual in common, so each must have the consequences of the original."""

        def copies() -> Iterator[bytes]:
            for copy in range(self._scale.copies):
                renamed = b".%dUniversity" % copy
                with self.facts.open("rb") as lines:
                    yield from (line.replace(b".University", renamed) for line in lines)

        return self.write("copied-facts.nt", copies())

    @cached_property
    def ontology(self) -> Path:
        """In functional syntax, an axiom a line."""
        with lzma.open(self._data / "ontologies/go-logical.ofn.xz") as file:
            lines = file.readlines()
        wanted = self._scale.defined_classes
        return self.write("ontology.ofn", lines if wanted is None else _part_of_ontology(lines, wanted))

    def published(self, file: str) -> Path:
        with lzma.open(self._data / "hard" / file) as lines:
            return self.write(file.removesuffix(".xz"), lines)

    def write(self, name: str, lines: Iterable[bytes]) -> Path:
        path = self._folder / name
        with path.open("wb") as file:
            file.writelines(lines)
            # Otherwise the system would write it out while something is being timed.
            file.flush()
            os.fsync(file.fileno())
        return path

    def _unpack(self, extract: Extract, name: str) -> Path:
        path = self._data / "lubm" / extract.file
        with lzma.open(path) if path.suffix == ".xz" else gzip.open(path) as lines:
            return self.write(name, islice(lines, extract.triples))


def _part_of_ontology(lines: list[bytes], defined_classes: int) -> list[bytes]:
    """Some classes that have definitions, and all that their axioms lead to."""
    names_in = [_IRI.findall(line) for line in lines]
    leads_to: dict[bytes, list[bytes]] = defaultdict(list)
    for line, names in zip(lines, names_in, strict=True):
        if line.startswith(_CLASS_AXIOMS):
            leads_to[names[0]] += names[1:]
    defined = [names[0] for line, names in zip(lines, names_in, strict=True) if line.startswith(b"EquivalentClasses(")]
    pending = random.Random(SEED).sample(defined, defined_classes)
    kept = set()
    while pending:
        name = pending.pop()
        if name not in kept:
            kept.add(name)
            pending += leads_to[name]
    return [
        line
        for line, names in zip(lines, names_in, strict=True)
        if line.startswith((b"Prefix(", b"Ontology(")) or kept.issuperset(names)
    ]
