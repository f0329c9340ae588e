"""Protégé's catalog-v001.xml, an OASIS XML catalog that says in which file an ontology is kept."""

from pathlib import Path

from ontomind.formats.iris import resolve
from ontomind.formats.sources import Source
from ontomind.formats.text import read_text
from ontomind.formats.xml_input import XmlInput, without_declaration


class Catalog:
    """Understands `uri`, `rewriteURI` and `nextCatalog`, in any `group`, under any `xml:base`."""

    def __init__(self, path: Path) -> None:
        source = Source.from_file(path)
        self.label = source.label
        self.next_catalogs: list[str] = []
        self._locations: dict[str, str] = {}
        self._rewrites: dict[str, str] = {}
        self._bases = [source.base_iri]
        xml = XmlInput(source.label)
        xml.parser.StartElementHandler = self._start
        xml.parser.EndElementHandler = lambda _: self._bases.pop()
        for _ in xml.feed(without_declaration(read_text(source))):
            pass

    def location_of(self, iri: str) -> str | None:
        if location := self._locations.get(iri.rstrip("#/")):
            return location
        start = max((start for start in self._rewrites if iri.startswith(start)), key=len, default=None)
        return None if start is None else self._rewrites[start] + iri.removeprefix(start)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        def location(key: str) -> str:
            return resolve(self._bases[-1], attributes.get(key, "").replace("\\", "/"))

        self._bases.append(location("xml:base"))
        match tag.rpartition(":")[2], attributes:
            case "uri", {"name": name, "uri": _}:
                self._locations.setdefault(name.rstrip("#/"), location("uri"))
            case "rewriteURI", {"uriStartString": start, "rewritePrefix": _}:
                self._rewrites.setdefault(start, location("rewritePrefix"))
            case "nextCatalog", {"catalog": _}:
                self.next_catalogs.append(location("catalog"))
