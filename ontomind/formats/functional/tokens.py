"""Splits text into tokens, a block at a time. Positions are worked out only for errors."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from ontomind.formats.errors import MAX_TERM_SIZE, TOO_LONG, FormatError
from ontomind.formats.sources import Source
from ontomind.formats.text import read_text

# Closing marks are optional, so that a token cut off by the end of a block is still one token.
_IRI = r'<[^<>"\s]*>?'
_QUOTED = r'[^"\\]*(?:\\.[^"\\]*)*'
LITERAL = re.compile(rf'"(?P<text>{_QUOTED})"\s*(?:\^\^\s*(?P<datatype>.+)|@(?P<lang>.+))?', re.DOTALL)


def token_pattern(marks: str, word: str) -> re.Pattern[str]:
    """Adds what Manchester syntax shares with functional syntax: IRIs, literals and comments."""
    suffix = rf"\s*\^\^\s*(?:{_IRI}|{word})|\s*@[A-Za-z0-9-]+"
    return re.compile(rf'{marks}|{_IRI}|{word}|"{_QUOTED}(?:"(?:{suffix})?)?|#[^\r\n]*', re.DOTALL)


_TOKEN = token_pattern("[()=]", r'[^\s()=<"#]+')


@dataclass(frozen=True)
class Block:
    """A run of whole tokens, and the line and column at which it starts."""

    pattern: re.Pattern[str]
    text: str
    tokens: list[str]
    line: int
    column: int

    def position_of(self, index: int) -> tuple[int, int]:
        token = next(islice(self.pattern.finditer(self.text), index, None), None)
        return self.position_at(token.start() if token else len(self.text))

    def position_at(self, offset: int) -> tuple[int, int]:
        line_start = self.text.rfind("\n", 0, offset) + 1
        column = offset - line_start + (1 if line_start else self.column)
        return self.line + self.text.count("\n", 0, offset), column


def read_blocks(source: Source, pattern: re.Pattern[str] = _TOKEN, boundary: str = ")") -> Iterator[Block]:
    """A block ends with `boundary`, a character that is a token by itself."""
    rest, line, column = "", 1, 1
    for text in read_text(source):
        rest += text
        end = rest.rfind(boundary) + 1
        tokens = pattern.findall(rest, 0, end)
        if tokens and tokens[-1] != boundary:  # that one is inside a literal, an IRI or a comment
            end -= len(tokens.pop())
        block = Block(pattern, rest[:end], tokens, line, column)
        yield block
        rest, (line, column) = rest[end:], block.position_at(end)
        if len(rest) > MAX_TERM_SIZE:
            raise FormatError(source.label, TOO_LONG, line, column)
    yield Block(pattern, rest, pattern.findall(rest), line, column)
