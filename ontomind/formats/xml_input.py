"""Expat, set to read nothing but the document, and to say in the user's words what is wrong with it."""

import re
from collections.abc import Iterable, Iterator
from typing import NoReturn
from xml.parsers import expat

from ontomind.formats.errors import MAX_TERM_SIZE, TOO_LONG, FormatError

_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*\?>")
_ENDS_EARLY = {
    expat.errors.codes[message]
    for message in (
        expat.errors.XML_ERROR_NO_ELEMENTS,
        expat.errors.XML_ERROR_UNCLOSED_TOKEN,
        expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
    )
}


def without_declaration(pieces: Iterable[str]) -> Iterator[str]:
    """The text is decoded already, so the encoding that it declares would mislead."""
    for number, piece in enumerate(pieces):
        yield piece if number else _DECLARATION.sub(lambda match: "\n" * match[0].count("\n"), piece)


class XmlInput:
    """Set the handlers of `parser`, then `feed` it. With `expand_names`, a name is its namespace and local part."""

    def __init__(self, label: str, *, expand_names: bool = False) -> None:
        self._label = label
        self.parser = expat.ParserCreate(namespace_separator="" if expand_names else None)
        self.parser.buffer_text = True
        # Left to itself, expat would drop without a word whatever such entities stand for.
        self.parser.ExternalEntityRefHandler = self._refuse_external
        self.parser.NotStandaloneHandler = self._refuse_external

    def feed(self, pieces: Iterable[str]) -> Iterator[str]:
        """Yields each piece once the handlers have seen it, and an empty one at the end."""
        since_last_tag = 0
        try:
            for piece in pieces:
                self.parser.Parse(piece, False)
                since_last_tag = 0 if "<" in piece else since_last_tag + len(piece)
                if since_last_tag > MAX_TERM_SIZE:
                    raise FormatError(self._label, TOO_LONG, self.parser.CurrentLineNumber)
                yield piece
            self.parser.Parse("", True)
            yield ""
        except expat.ExpatError as error:
            problem = "the document is cut short" if error.code in _ENDS_EARLY else "malformed XML"
            detail = expat.ErrorString(error.code)
            raise FormatError(self._label, f"{problem} ({detail})", error.lineno, error.offset + 1) from error

    def _refuse_external(self, *_: object) -> NoReturn:
        raise FormatError(
            self._label,
            "the document depends on an external DTD or entity, or a parameter entity; these are never read",
            self.parser.CurrentLineNumber,
            hint="Define each entity in the document's own DOCTYPE, or remove the reference.",
        )
