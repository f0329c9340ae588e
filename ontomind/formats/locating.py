"""Finds imports and JSON-LD contexts: through catalogs, and only if the user asks, wherever their IRIs lead."""

import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import unquote_to_bytes, urlsplit

from ontomind.formats.catalog import Catalog
from ontomind.formats.gathering import PROTEGE_CATALOG
from ontomind.formats.imports import Finder, NotFoundError
from ontomind.formats.sources import Source


class Locator(Finder):
    """The catalogs beside and above a document serve it first, and afterwards every other document of the load."""

    def __init__(self, cleanup: ExitStack, *, fetch: bool, on_found: Callable[[str, str], None]) -> None:
        self._cleanup = cleanup
        self._fetch = fetch
        self._on_found = on_found
        self._catalogs: dict[Path, Catalog] = {}
        self._found: dict[str, Source] = {}

    def find(self, iri: str, asker: Source) -> Source:
        if iri not in self._found:
            try:
                self._found[iri] = self._locate(iri, asker)
            except ValueError as error:
                raise NotFoundError(f"Its address is not valid: {error}.") from error
            self._on_found(iri, self._found[iri].label)
        return self._found[iri]

    def _locate(self, iri: str, asker: Source) -> Source:
        for catalog in self._catalogs_for(asker):
            if location := catalog.location_of(iri):
                if path := _as_path(location):
                    return _existing(path, f"{catalog.label} puts it in")
                return self._download(location)
        # A document from elsewhere has no business with this machine's files.
        if self._fetch and asker.path and (path := _as_path(iri)):
            return _existing(path, "It should be in")
        return self._download(iri)

    def _catalogs_for(self, asker: Source) -> Iterator[Catalog]:
        """Nearest first. One further up is opened only if those below do not know the IRI."""
        for folder in Path(os.path.abspath(asker.path)).parents if asker.path else ():  # noqa: PTH100
            known = set(self._catalogs)
            yield from self._open_catalog(folder / PROTEGE_CATALOG)
            yield from [catalog for path, catalog in self._catalogs.items() if path not in known]
        yield from self._catalogs.values()

    def _open_catalog(self, path: Path) -> list[Catalog]:
        path = path.resolve()
        if path not in self._catalogs and path.is_file():
            self._catalogs[path] = Catalog(path)
            for other in filter(None, map(_as_path, self._catalogs[path].next_catalogs)):
                self._open_catalog(other)
        return [self._catalogs[path]] if path in self._catalogs else []

    def _download(self, url: str) -> Source:
        if not self._fetch:
            raise NotFoundError(f"Nothing is fetched without --fetch; a {PROTEGE_CATALOG} can name a copy.")
        from ontomind.formats.fetching import download

        return download(url, self._cleanup)


def _as_path(iri: str) -> Path | None:
    parts = urlsplit(iri)
    if parts.scheme != "file" or parts.netloc not in ("", "localhost"):
        return None
    path = os.fsdecode(unquote_to_bytes(parts.path))
    return Path(path.lstrip("/") if os.name == "nt" else path)


def _existing(path: Path, claim: str) -> Source:
    if not path.is_file():
        raise NotFoundError(f"{claim} {path}, which is not a file.")
    return Source.from_file(path)
