"""Rewrites XML in the plain form that pyoxigraph reads correctly.

Alone, pyoxigraph accepts a truncated document, rejects single-quoted entities and comments inside text, and keeps
carriage returns. Expat sees to all that, and bounds the expansion of entities. pyoxigraph also rejects an empty
xml:lang and a relative xml:base, and does not make XML literals canonical.
"""

import re
from collections.abc import Iterable, Iterator

from ontomind.formats.errors import FormatError
from ontomind.formats.iris import resolve
from ontomind.formats.rdf.xml_literal import XmlLiteral
from ontomind.formats.text import CHUNK_SIZE
from ontomind.formats.xml_input import XmlInput
from ontomind.owl.vocabulary import RDF

NO_LANGUAGE = "x-ontomind-none"  # stands in for xml:lang=""

# No XML text can hold these, so they stand in for markup while a whole piece is escaped at once.
_OPEN, _CLOSE, _QUOTE = "\x01", "\x02", "\x03"
_ESCAPES = (
    ("&", "&amp;"),
    ("<", "&lt;"),
    (">", "&gt;"),
    ('"', "&quot;"),
    ("\r", "&#13;"),
    (_OPEN, "<"),
    (_CLOSE, ">"),
    (_QUOTE, '"'),
)
# A value with white space that XML turns into blanks.
_AWKWARD_ATTRIBUTE = re.compile(r"""=\s*(?:"[^"<\n\t]*[\n\t]|'[^'<\n\t]*[\n\t])""")
# What `_mend` changes. Each pattern starts with fixed text, which makes the search fast.
_AWKWARD_SCOPE = re.compile(r"""xml:(?:lang\s*=\s*["']["']|base\s*=\s*["'](?![A-Za-z][\w+.-]*:))""")
_XML_LITERAL = re.compile(r"""parseType\s*=\s*["'](?!(?:Resource|Collection)["'])""")
_TO_MEND = ("xml:lang", "xml:base", ":parseType")
_NOT_LITERAL = ("Resource", "Collection", "Triple")


def is_plain(pieces: Iterable[str]) -> bool:
    """Whether rewriting would make no difference, as with most generated data. To look is cheaper than to rewrite."""
    last_tag = ""
    for piece in pieces:
        text = last_tag + piece
        if "<!" in text or "<?" in text or "\r" in text:
            return False
        if _AWKWARD_ATTRIBUTE.search(text) or _AWKWARD_SCOPE.search(text) or _XML_LITERAL.search(text):
            return False
        last_tag = text[max(text.rfind("<"), 0) :]
        if len(last_tag) > CHUNK_SIZE:
            return False
    return True


class XmlNormaliser:
    def __init__(self, label: str, base_iri: str, *, only_check: bool = False) -> None:
        self._only_check = only_check
        self.prefixes: dict[str, str] = {}
        self._label = label
        self._output: list[str] = []
        self._open = [{"xml:base": base_iri}]  # the attributes of the document, and of each open element
        self._input = XmlInput(label)
        self._parser = self._input.parser
        self._parser.StartElementHandler = self._start_root

    def rewrite(self, pieces: Iterable[str]) -> Iterator[str]:
        for piece in self._input.feed(pieces):
            yield piece if self._only_check else self._take_output()

    def _take_output(self) -> str:
        text = "".join(self._output)
        self._output.clear()
        for character, replacement in _ESCAPES:
            text = text.replace(character, replacement)
        return text

    def _start_root(self, name: str, attributes: dict[str, str]) -> None:
        self.prefixes = {key[6:]: iri for key, iri in attributes.items() if key.partition(":")[0] == "xmlns"}
        # RDF/XML may leave out rdf:RDF around a single description.
        if RDF not in self.prefixes.values():
            raise FormatError(
                self._label,
                f"this XML is neither RDF/XML nor OWL/XML: it starts with <{name}>, "
                f"and does not declare the namespace {RDF}",
                self._parser.CurrentLineNumber,
            )
        if self._only_check:
            self._parser.StartElementHandler = None
        else:
            self._listen()
            self._start(name, attributes)

    def _listen(self) -> None:
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._output.append
        self._parser.CommentHandler = self._parser.ProcessingInstructionHandler = None

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._open.append(attributes)
        for key, value in attributes.items():
            if key.endswith(_TO_MEND):
                key, value = self._mend(key, value)
            name = f"{name} {key}={_QUOTE}{value}{_QUOTE}"
        self._output.append(f"{_OPEN}{name}{_CLOSE}")

    def _end(self, name: str) -> None:
        self._open.pop()
        self._output.append(f"{_OPEN}/{name}{_CLOSE}")

    def _mend(self, key: str, value: str) -> tuple[str, str]:
        if key == "xml:lang":
            return key, value or NO_LANGUAGE
        if key == "xml:base":
            outer = next(attributes[key] for attributes in reversed(self._open[:-1]) if key in attributes)
            self._open[-1][key] = resolve(outer, value)
            return key, self._open[-1][key]
        prefix, _, local_name = key.partition(":")
        if local_name == "parseType" and value not in _NOT_LITERAL and self._namespace(prefix) == RDF:
            XmlLiteral(self._label, self._parser, self._namespace, self._output.append, self._end_literal).listen()
            return f"{prefix}:datatype", RDF + "XMLLiteral"
        return key, value

    def _end_literal(self, name: str) -> None:
        self._listen()
        self._end(name)

    def _namespace(self, prefix: str) -> str:
        key = f"xmlns:{prefix}" if prefix else "xmlns"
        return next((attributes[key] for attributes in reversed(self._open) if key in attributes), "")
