"""A position among the tokens of a document, and the terms that can be read there."""

import re
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from ontomind.formats.blank_nodes import BlankNodes
from ontomind.formats.errors import FormatError, excerpt
from ontomind.formats.functional.terms import Terms
from ontomind.formats.functional.tokens import Block, read_blocks, token_pattern
from ontomind.formats.sources import Source
from ontomind.owl.model import Literal
from ontomind.owl.vocabulary import XSD

# A token's block, its index there, and its line.
Place = tuple[Block, int, int]
END = ""

_TOKEN = token_pattern(r"[\n()\[\]{},≤≥]|->|[<>]=|>|<(?=[\s\d+-])", r'(?:[^\s()\[\]{},<>"#≤≥-]|-(?!>))+')
_NAME = re.compile(r"<[^=].*|:.+|\w(?:.*[^:])?")
_NUMBER_OR_DATE = re.compile(r"[0-9][0-9./-]*(?:[eE][+-]?[0-9]+)?")
_RESERVED = {"and", "or", "not", "that", "some", "only", "value", "min", "max", "exactly", "inverse", "Self"}
_BARE_DATATYPES = {"integer", "decimal", "float", "string"}
_BARE_LITERALS = (
    (re.compile(r"([+-]?[0-9]+)"), XSD + "integer"),
    (re.compile(r"([+-]?[0-9]*\.[0-9]+)"), XSD + "decimal"),
    (re.compile(r"([+-]?(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)[fF]"), XSD + "float"),
    (re.compile(r"(true|false)"), XSD + "boolean"),
)
_Item = TypeVar("_Item")


class GrammarError(FormatError):
    """The tokens can still be read after it."""


class Cursor:
    def __init__(self, source: Source, blank_nodes: BlankNodes) -> None:
        self.terms = Terms(source.base_iri, blank_nodes)
        self.default_namespace = source.base_iri + "#"  # for as long as the prefix : is not declared
        self.taken: list[str] = []  # the tokens since it was last cleared
        self._source = source
        self._tokens = self._read_tokens()
        self.token, self.place = next(self._tokens)

    def _read_tokens(self) -> Iterator[tuple[str, Place]]:
        place = None
        for block in read_blocks(self._source, _TOKEN, "\n"):
            line = block.line
            for index, token in enumerate(block.tokens):
                if token[0] not in "\n#":
                    place = (block, index, line)
                    yield token, place
                line += token.count("\n")
        if place is None:
            raise FormatError(self._source.label, "the document is empty", 1)
        while True:
            yield END, place

    def take(self) -> str:
        self.taken.append(self.token)
        self.token, self.place = next(self._tokens)
        return self.taken[-1]

    def accept(self, token: str) -> bool:
        return self.token == token and bool(self.take())

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise self.unexpected(token)

    def separated(self, read: Callable[[], _Item], separator: str = ",") -> list[_Item]:
        items = [read()]
        while self.accept(separator):
            items.append(read())
        return items

    def at_name(self) -> bool:
        token = self.token
        return token not in _RESERVED and not token.startswith("_:") and bool(_NAME.fullmatch(token))

    def name(self, what: str = "a name") -> str:
        if not self.at_name():
            raise self.unexpected(what)
        if self.token[0] != "<" and ":" not in self.token[1:]:
            return self.terms.prefixes.get("", self.default_namespace) + self.take().removeprefix(":")
        return str(self._term())

    def class_or_datatype(self) -> str:
        return XSD + self.take() if self.token in _BARE_DATATYPES else self.name("a class or a data range")

    def individual(self) -> str:
        return str(self._term()) if self.token.startswith("_:") else self.name()

    def literal(self) -> dict[str, str] | None:
        """Takes one only if one is next."""
        if self.token.startswith('"'):
            text, mark, datatype = self.token.rpartition("^^")
            if datatype.strip() in _BARE_DATATYPES:
                self.token = f"{text}{mark}<{XSD}{datatype.strip()}>"
            return dict(self._term())
        for pattern, datatype in _BARE_LITERALS:
            if match := pattern.fullmatch(self.token):
                self.take()
                return Literal(match[1], datatype).as_json()
        return None

    def value(self) -> str | dict[str, str]:
        if literal := self.literal():
            return literal
        # More likely a literal that lacks its quotes than a name.
        if _NUMBER_OR_DATE.fullmatch(self.token):
            raise self.unexpected("a name or a literal")
        return self.individual()

    def _term(self) -> Any:
        try:
            value, _ = self.terms.read(self.token)
        except ValueError as error:
            raise self.error(str(error)) from error
        self.take()
        return value

    def unexpected(self, wanted: str) -> FormatError:
        if self.token == END:
            return self.error(f"the document is cut short: expected {wanted}")
        return self.error(f"expected {wanted}, not {excerpt(self.token)}")

    def error(self, problem: str, place: Place | None = None) -> FormatError:
        block, index, _ = place or self.place
        return GrammarError(self._source.label, problem, *block.position_of(index))
