"""Keeps account of which imports the documents of a load satisfy."""

from collections.abc import Callable, Iterator

from ontomind.formats.document import Document
from ontomind.formats.sources import Source


class NotFoundError(Exception):
    """Its text is a sentence that says why, or what to do."""


class Finder:
    """Finds the document at an IRI that another one names. This one looks nowhere."""

    def find(self, iri: str, asker: Source) -> Source:
        raise NotFoundError("No other document is read from here.")


class Imports:
    def __init__(self, documents: list[Document], finder: Finder) -> None:
        self._documents = documents
        self._finder = finder
        self._found: set[str] = set()
        self._reasons: dict[str, str] = {}

    def sources_to_add(self, loaded: Callable[[], set[str]]) -> Iterator[Source]:
        """Each must join the documents before the next is taken. `loaded` is called only if an import is open."""
        asked = set()
        while self._open(set()) and (
            todo := [pair for pair in self._open(loaded()) if (pair[0], pair[1].name) not in asked]
        ):
            for iri, asker in todo:
                asked.add((iri, asker.name))
                if iri in self._found:
                    continue
                try:
                    source = self._finder.find(iri, asker)
                except NotFoundError as error:
                    self._reasons[iri] = str(error)
                    continue
                self._found.add(iri)
                if all(source.name != document.source.name for document in self._documents):
                    yield source
                    break  # it may satisfy the others

    def warnings(self, loaded: set[str]) -> list[str]:
        return [
            f"{asker.label} imports <{iri}>, which is neither among these files nor loaded already. "
            + self._reasons.get(iri, "Load that file too.")
            for iri, asker in dict(reversed(self._open(loaded))).items()
        ][::-1]

    def _open(self, loaded: set[str]) -> list[tuple[str, Source]]:
        present = loaded | self._found
        for document in self._documents:
            present.update(document.ontologies, [document.source.base_iri])
        # A namespace is often written where its ontology is meant, and the other way round.
        present = {iri.rstrip("#/") for iri in present}
        return [
            (iri, document.source)
            for document in self._documents
            for iri in document.imports
            if iri.rstrip("#/") not in present
        ]
