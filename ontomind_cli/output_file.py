"""A destination that gets all of a document or none of it."""

import bz2
import gzip
import lzma
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any
from uuid import uuid4

COMPRESSORS: dict[str, Callable[[IO[bytes]], Any]] = {
    ".gz": lambda file: gzip.GzipFile("", "wb", 6, file, mtime=0),
    ".xz": lambda file: lzma.LZMAFile(file, "wb", preset=3),  # noqa: SIM115
    ".bz2": lambda file: bz2.BZ2File(file, "wb"),
}


@contextmanager
def whole_output(path: Path | None) -> Iterator[IO[bytes]]:
    """None is standard output. A name that ends in .gz, .xz or .bz2 is compressed."""
    is_replaceable = path is not None and (path.is_file() or not path.exists()) and not _is_descriptor(path)
    with _replacing(path) if path and is_replaceable else _copied_at_the_end(path) as file:
        compressor = COMPRESSORS.get(path.suffix.lower()) if path else None
        if compressor is None:
            yield file
        else:
            with compressor(file) as compressed:
                yield compressed


def content_ending(path: Path) -> str:
    """The ending before that of the compression, if there is one."""
    return (Path(path.stem) if path.suffix.lower() in COMPRESSORS else path).suffix.lower()


def _is_descriptor(path: Path) -> bool:
    """/dev/stdout may lead to a file, but one that the shell holds open."""
    return path.absolute().parent in (Path("/dev"), Path("/dev/fd"))


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    target = path.resolve()
    draft = target.with_name(f".ontomind-{uuid4().hex[:12]}.partial")
    try:
        file = draft.open("xb")
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    try:
        with file:
            if target.exists():
                shutil.copymode(target, draft)
            yield file
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def _copied_at_the_end(path: Path | None) -> Iterator[IO[bytes]]:
    """For a pipe or a device, from which nothing can be taken back."""
    with tempfile.TemporaryFile() as draft:
        yield draft
        draft.seek(0)
        if path is None:
            shutil.copyfileobj(draft, sys.stdout.buffer)
            sys.stdout.buffer.flush()
        else:
            with path.open("ab") as device:
                shutil.copyfileobj(draft, device)
