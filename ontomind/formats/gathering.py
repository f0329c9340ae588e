"""Which documents the user's paths name: files, pipes, and what folders and zip archives hold."""

import sys
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePath
from urllib.parse import quote

from ontomind.formats.errors import FormatError, UnsupportedSyntaxError, some_of
from ontomind.formats.sources import STANDARD_INPUT, Source, printable, suffix_of
from ontomind.formats.syntax import DOCUMENT_SUFFIXES, TABLE_SUFFIXES, WORKBOOK_PART

PROTEGE_CATALOG = "catalog-v001.xml"
_OFFICE_PARTS = {"[Content_Types].xml", "mimetype"}


@dataclass(frozen=True)
class Search:
    """How the files of a folder or an archive are chosen."""

    warn: Callable[[str], None]
    with_tables: bool = False

    def choose(self, names: list[str], place: str, other_suffixes: tuple[str, ...] = ()) -> list[str]:
        suffixes = DOCUMENT_SUFFIXES + (TABLE_SUFFIXES if self.with_tables else ()) + other_suffixes
        names = [name for name in names if PurePath(name).name != PROTEGE_CATALOG]
        chosen = [name for name in names if suffix_of(name) in suffixes]
        if not chosen:
            raise FormatError(
                place,
                "it holds no ontology files",
                hint=f"The search is for {', '.join(suffixes)}; tables need --subject. Name any other file itself.",
            )
        if others := [printable(Path(name)) for name in names if suffix_of(name) not in suffixes]:
            self.warn(f"{place}: skipped, going by the file name: {some_of(others)}")
        return chosen


@contextmanager
def open_sources(paths: Iterable[str | Path], search: Search) -> Iterator[list[Source]]:
    """Each document that the paths name, once. They can be read for as long as the block lasts."""
    with ExitStack() as cleanup:
        sources: dict[str, Source] = {}
        for given in dict.fromkeys(map(str, paths)):
            for found in _sources_at(given, search, cleanup):
                for source in unpacked(found, search, cleanup):
                    sources.setdefault(source.label if source.name == STANDARD_INPUT else source.name, source)
        yield list(sources.values())


def unpacked(source: Source, search: Search, cleanup: ExitStack) -> list[Source]:
    """The documents of a zip archive, each a source as if the archive were a folder; else the source itself."""
    with source.open_raw() as raw:
        if raw.read(4) not in (b"PK\x03\x04", b"PK\x05\x06"):
            return [source]
    try:
        archive = zipfile.ZipFile(cleanup.enter_context(source.open_raw()))
        names = sorted({member.filename for member in archive.infolist() if not member.is_dir()})
        if WORKBOOK_PART in names:
            return [source]
        if _OFFICE_PARTS.intersection(names):
            raise UnsupportedSyntaxError(
                source.label, "this kind of spreadsheet or office file (save a table as CSV or .xlsx)"
            )
        names = [name for name in names if not any(map(_is_hidden, PurePath(name).parts))]
        chosen = names if len(names) == 1 else search.choose(names, source.label)
        for name in chosen:
            archive.open(name).close()
    except (zipfile.BadZipFile, OSError, EOFError, ValueError) as error:
        raise FormatError(source.label, f"the zip archive is cut short or damaged ({error})") from error
    except RuntimeError as error:
        raise UnsupportedSyntaxError(source.label, "this zip archive's encryption or compression") from error
    return [
        Source(
            source.name if source.name == STANDARD_INPUT else f"{source.name}/{name}",
            f"{source.label}/{name}",
            f"{source.base_iri}/{quote(name)}",
            partial(archive.open, name),
        )
        for name in chosen
    ]


def _sources_at(given: str, search: Search, cleanup: ExitStack) -> list[Source]:
    path = Path(given)
    if given == STANDARD_INPUT:
        return [Source.from_pipe(sys.stdin.buffer, "standard input", cleanup)]
    if path.is_dir():
        names = [str(file.relative_to(path)) for file in _visible_files(path)]
        return [Source.from_file(path / name) for name in search.choose(names, printable(path), (".zip",))]
    if path.is_file():
        return [Source.from_file(path)]
    with path.open("rb") as pipe:
        return [Source.from_pipe(pipe, printable(path), cleanup)]


def _visible_files(folder: Path, ancestors: tuple[Path, ...] = ()) -> Iterator[Path]:
    real = folder.resolve()
    if real in ancestors:  # a link back to a folder that is being listed
        return
    for path in sorted(folder.iterdir()):
        if _is_hidden(path.name):
            continue
        if path.is_dir():
            yield from _visible_files(path, (*ancestors, real))
        else:
            yield path


def _is_hidden(name: str) -> bool:
    return name.startswith((".", "~$")) or name == "__MACOSX"  # Excel marks an open file with ~$
