"""Bytes to text: the one place that knows about encodings and byte-order marks."""

import codecs
import io
import lzma
import re
import zipfile
import zlib
from collections import deque
from collections.abc import Iterator
from dataclasses import replace

from ontomind.formats.errors import HAS_NUL, MAX_TERM_SIZE, TOO_LONG, FormatError, UnsupportedSyntaxError
from ontomind.formats.leniency import DAMAGE
from ontomind.formats.sources import Source

CHUNK_SIZE = 256 * 1024
DAMAGE_ERRORS = (EOFError, OSError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)

# UTF-32 comes first, since its mark starts with UTF-16's. The last four are ASCII text without a mark.
_SIGNATURES = (
    (re.compile(rb"\xff\xfe\0\0|\0\0\xfe\xff"), "utf-32"),
    (re.compile(rb"\xff\xfe|\xfe\xff"), "utf-16"),
    (re.compile(rb"\xef\xbb\xbf"), "utf-8"),
    (re.compile(rb"[^\0]\0\0\0[^\0]\0\0\0"), "utf-32-le"),
    (re.compile(rb"\0\0\0[^\0]\0\0\0[^\0]"), "utf-32-be"),
    (re.compile(rb"[^\0]\0[^\0]\0"), "utf-16-le"),
    (re.compile(rb"\0[^\0]\0[^\0]"), "utf-16-be"),
)
_NOT_TEXT = (
    (re.compile(rb".{257}ustar(?:\x0000|  \0)", re.DOTALL), "a tar archive (unpack it first)"),
    (
        re.compile(rb"\xd0\xcf\x11\xe0"),
        "an Excel or Word file that is old or has a password (save a table as CSV or .xlsx)",
    ),
    (re.compile(rb"\x28\xb5\x2f\xfd"), "Zstandard compression"),
    (re.compile(rb"PK\x03\x04"), "a zip archive inside another archive"),
)
_XML_ENCODING = re.compile(rb"""\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']""")


def _mark_damage(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return DAMAGE, error.end


codecs.register_error("ontomind-damage", _mark_damage)


def with_encoding(source: Source, encoding: str | None) -> Source:
    """Gives it the encoding only if it is not UTF-8, since the files of one load need not be alike."""
    if encoding:
        try:
            deque(read_text(source), maxlen=0)
        except FormatError:
            return replace(source, encoding=encoding)
    return source


def read_text(source: Source, *, with_damage: bool = False) -> Iterator[str]:
    """The document in pieces of any size, with its line ends as they are. See DAMAGE."""
    line = 1
    for number, text in enumerate(_decode(source, "ontomind-damage" if with_damage else "strict")):
        if "\0" in text and not with_damage:
            raise FormatError(source.label, HAS_NUL, line + text.count("\n", 0, text.index("\0")))
        line += text.count("\n")
        yield text if number else text.lstrip("\ufeff")


def read_lines(source: Source, *, with_damage: bool = False) -> Iterator[str]:
    """Each line ends in a line feed, whatever it had, unless the document stops without one."""
    newlines = io.IncrementalNewlineDecoder(None, translate=True)
    rest, count = "", 0
    for text in read_text(source, with_damage=with_damage):
        *lines, rest = (rest + newlines.decode(text)).split("\n")
        count += len(lines)
        yield from (line + "\n" for line in lines)
        if len(rest) > MAX_TERM_SIZE:
            raise FormatError(source.label, TOO_LONG, count + 1)
    if rest := rest + newlines.decode("", final=True):
        yield rest


def _decode(source: Source, errors: str) -> Iterator[str]:
    line = 1
    try:
        with source.open() as stream:
            data = stream.read(CHUNK_SIZE)
            encoding = _encoding_of(data, source)
            decoder = codecs.getincrementaldecoder(encoding)(errors)
            while data:
                text = decoder.decode(data)
                line += text.count("\n")
                yield text
                data = stream.read(CHUNK_SIZE)
            yield decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        raise FormatError(
            source.label,
            f"byte 0x{error.object[error.start]:02X} is not valid {encoding.upper()}",
            line + error.object[: error.start].decode(error.encoding, "replace").count("\n"),
            hint="Save the file as UTF-8, or name its encoding: Excel writes Western European text in "
            "--encoding windows-1252.",
        ) from error
    except UnicodeError as error:
        raise FormatError(source.label, f"the text is not {encoding.upper()} ({error})", line) from error
    except DAMAGE_ERRORS as error:
        if isinstance(error, OSError) and error.errno:  # the system's, not a decompressor's
            raise
        raise FormatError(source.label, f"the file is cut short or damaged ({error})", line) from error


def _encoding_of(head: bytes, source: Source) -> str:
    for signature, name in _NOT_TEXT:
        if signature.match(head):
            raise UnsupportedSyntaxError(source.label, name)
    for signature, encoding in _SIGNATURES:
        if signature.match(head):
            return encoding
    declaration = _XML_ENCODING.match(head)
    if not declaration:
        return source.encoding or "utf-8"
    declared = declaration[1].decode()
    try:
        # An editor that saves UTF-16 as UTF-8 leaves the declaration as it was.
        return declared if b"<?xml".decode(declared, "replace") == "<?xml" else "utf-8"
    except (LookupError, UnicodeError) as error:
        raise FormatError(source.label, f"unknown encoding {declared}", 1) from error
