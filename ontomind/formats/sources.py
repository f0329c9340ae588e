"""A document's bytes, compressed or not, and the names that it goes by."""

import bz2
import gzip
import io
import lzma
import os
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import IO

from ontomind.formats.leniency import Leniency

STANDARD_INPUT = "-"
_COMPRESSION_SUFFIXES = (".gz", ".xz", ".bz2")
_DECOMPRESSORS: dict[bytes, Callable[[IO[bytes]], io.BufferedIOBase]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ\x00": lzma.open,
    b"BZh": bz2.open,
}


@dataclass(frozen=True)
class Source:
    """A document that can be read any number of times."""

    name: str  # as the knowledge base records it
    label: str  # as messages show it
    base_iri: str
    open_raw: Callable[[], IO[bytes]]
    path: Path | None = None  # if it is a file of the user's
    encoding: str | None = None  # for text that does not say what its own is
    leniency: Leniency | None = None  # if what is bad is to be left out, and not refused

    @classmethod
    def from_file(cls, path: Path) -> "Source":
        absolute = path.resolve()
        base = absolute.with_suffix("") if absolute.suffix.lower() in _COMPRESSION_SUFFIXES else absolute
        return cls(printable(absolute), printable(path), base.as_uri(), lambda: path.open("rb"), path)

    @classmethod
    def from_bytes(cls, content: bytes, name: str, base_iri: str) -> "Source":
        return cls(name, name, base_iri, lambda: io.BytesIO(content))

    @classmethod
    def from_pipe(cls, pipe: IO[bytes], label: str, cleanup: ExitStack) -> "Source":
        """Copies it to a temporary file, which lasts as long as `cleanup`."""
        copy = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="ontomind-"))) / "input"
        with copy.open("wb") as file:
            shutil.copyfileobj(pipe, file)
        return cls(STANDARD_INPUT, label, (Path.cwd() / STANDARD_INPUT).as_uri(), lambda: copy.open("rb"))

    @contextmanager
    def open(self) -> Iterator[io.BufferedIOBase | IO[bytes]]:
        """The content, decompressed if its first bytes call for it."""
        with self.open_raw() as raw:
            magic = raw.read(6)
            raw.seek(0)
            for signature, decompress in _DECOMPRESSORS.items():
                if magic.startswith(signature):
                    with decompress(raw) as stream:
                        yield stream
                    return
            yield raw


def suffix_of(name: str) -> str:
    """In lower case, and not counting that of a compression."""
    path = PurePath(name.lower())
    return PurePath(path.stem).suffix if path.suffix in _COMPRESSION_SUFFIXES else path.suffix


def printable(path: Path) -> str:
    """A file's name need not be valid Unicode, but the database's text must be."""
    return os.fsencode(path).decode(errors="backslashreplace")
