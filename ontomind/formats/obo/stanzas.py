"""Splits a document into stanzas and clauses, and a clause's value into its parts. Faults raise ValueError."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ontomind.formats.errors import MAX_TERM_SIZE, TOO_LONG, FormatError, excerpt
from ontomind.formats.sources import Source
from ontomind.formats.text import read_lines

HEADER = ""
_KINDS = {kind.lower(): kind for kind in ("Term", "Typedef", "Instance")}
_STANZA = re.compile(r"\[\s*(\w+)\s*\]\s*(?:!.*)?")
_CLAUSE = re.compile(r"([^\s:\[]+)[ \t]*:\s*(.*)")

QUOTED = r'"[^"\\]*(?:\\.[^"\\]*)*"'
_QUALIFIER = re.compile(rf'([^\s=,{{}}"]+)\s*=\s*({QUOTED}|[^\s,{{}}"]+)')
_IN_BRACES = rf"\{{\s*{_QUALIFIER.pattern}(?:\s*,\s*{_QUALIFIER.pattern})*[\s,]*\}}"
_QUALIFIERS = re.compile(_IN_BRACES + r"\Z")
# In free text, an exclamation mark starts a comment only after a space.
_UP_TO_COMMENT = re.compile(rf"{QUOTED}|\\.|(?<!\S)!")
_WORD = re.compile(rf'\s*({QUOTED}|(?:[^\s"\\\[]|\\.)+|\[(?:{QUOTED}|[^\]"\\]|\\.)*\])')
_XREF = re.compile(
    rf'(?P<name>(?:[^,"\\{{]|\\.|(?<!\s)\{{)*)(?![^,"{{])(?:(?P<description>{QUOTED})\s*)?'
    rf"(?:(?P<qualifiers>{_IN_BRACES})\s*)?(?:,|\Z)"
)
_ESCAPE = re.compile(r"\\(.)")
_ESCAPED = {"n": "\n", "t": "\t", "W": " "}


@dataclass(slots=True)
class Clause:
    tag: str  # empty for a line that is no clause, in a lenient reading
    written: str
    line: int

    def value_and_qualifiers(self) -> tuple[str, list[tuple[str, str]]]:
        """The value keeps its escapes, and loses its comment."""
        value = self.written
        if "!" in value:
            marks = (mark.start() for mark in _UP_TO_COMMENT.finditer(value) if mark[0] == "!")
            value = value[: next(marks, None)].rstrip()
        if value.endswith("}") and (found := _QUALIFIERS.search(value)) and not value[: found.start()].endswith("\\"):
            return value[: found.start()].rstrip(), _qualifiers(found[0])
        return value, []


@dataclass(slots=True)
class Stanza:
    kind: str
    line: int
    clauses: list[Clause] = field(default_factory=list)

    def values(self, tag: str) -> list[str]:
        return [clause.value_and_qualifiers()[0] for clause in self.clauses if clause.tag == tag]


def read_stanzas(source: Source, *, with_terms: bool = True) -> Iterator[Stanza]:
    """The header comes first, as a stanza of its own."""
    stanza, pending = Stanza(HEADER, 1), ""
    for number, written in enumerate(read_lines(source), 1):
        if not with_terms and stanza.kind == "Term" and not written.lstrip().startswith("["):
            continue
        line, pending = (pending + written).strip(), ""
        if (len(line) - len(line.rstrip("\\"))) % 2 and written.endswith("\\\n"):
            pending = line[:-1]
            if len(pending) > MAX_TERM_SIZE:
                raise FormatError(source.label, TOO_LONG, number)
        elif clause := _CLAUSE.fullmatch(line) if not line.startswith("!") else None:
            stanza.clauses.append(Clause(clause[1].lower() if clause[1][0].isupper() else clause[1], clause[2], number))
        elif (start := _STANZA.fullmatch(line)) and start[1].lower() in _KINDS:
            yield stanza
            stanza = Stanza(_KINDS[start[1].lower()], number)
        elif line and not line.startswith("!") and (with_terms or stanza.kind != "Term"):
            if not source.leniency or stanza.kind not in ("Term", "Instance"):
                raise FormatError(source.label, no_clause(line), number)
            stanza.clauses.append(Clause("", line, number))
    if pending:
        raise FormatError(source.label, "the document is cut short: its last line is continued", number)
    yield stanza


def no_clause(line: str) -> str:
    return f"expected `tag: value`, [Term], [Typedef] or [Instance], not {excerpt(line)}"


def words(value: str) -> list[str]:
    """Splits at spaces. A text in quotes and a list in brackets are one word each, and keep their marks."""
    found, position = [], 0
    while position < len(value):
        word = _WORD.match(value, position)
        if not word:
            raise ValueError(f"{excerpt(value[position:].strip())} lacks its closing quote or bracket")
        found.append(word[1])
        position = word.end()
    return found


def xrefs(listed: str) -> Iterator[tuple[str, str | None, list[tuple[str, str]]]]:
    """Each identifier with its description and qualifiers, from a list without its brackets."""
    position = 0
    while position < len(listed):
        xref = _XREF.match(listed, position)
        if not xref:
            raise ValueError(f"{excerpt(listed[position:])} is not a cross-reference")
        name, description, qualifiers = xref["name"].strip(), xref["description"], xref["qualifiers"]
        if name or description:
            yield plain(name), description and plain(description), _qualifiers(qualifiers or "")
        position = xref.end()


def _qualifiers(in_braces: str) -> list[tuple[str, str]]:
    return [(key, plain(text)) for key, text in _QUALIFIER.findall(in_braces)]


def plain(word: str) -> str:
    """Without its quotes and escapes."""
    return unescaped(word[1:-1] if word.startswith('"') else word)


def unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: _ESCAPED.get(match[1], match[1]), text) if "\\" in text else text
