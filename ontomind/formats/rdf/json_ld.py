"""What pyoxigraph leaves to its caller in JSON-LD: depth, contexts in other documents, and silent losses."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import pyoxigraph

from ontomind.formats.errors import MAX_NESTING, TOO_DEEP, FormatError, excerpt, some_of
from ontomind.formats.imports import Finder, NotFoundError
from ontomind.formats.iris import resolve
from ontomind.formats.sources import Source
from ontomind.formats.text import read_text

# One level of an expression can take an array, a node, and a list's object and array.
_MAX_DEPTH = 4 * MAX_NESTING
_MAX_CONTEXT_DEPTH = 10
_STRING_OR_BRACKET = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"?|[\[\]{}]', re.DOTALL)


def self_contained(source: Source, finder: Finder) -> str:
    """The document's text, with every context that it only names written out."""
    text, document = _read_json(source)
    contexts = _Contexts(source, text, finder)
    contexts.fill_in(document, (source,))
    return json.dumps(document, indent=0) if contexts.found else text


def describe_losses(text: str, source: Source) -> Iterator[str]:
    """JSON-LD has its readers skip whatever is not an IRI. A lenient reading shows what that was."""
    faults: Counter[str] = Counter()
    with suppress(SyntaxError):  # in a part that the strict reading skipped
        for quad in pyoxigraph.parse(text, pyoxigraph.RdfFormat.JSON_LD, base_iri=source.base_iri, lenient=True):
            for term in (quad.subject, quad.predicate, quad.object, quad.graph_name):
                if fault := _fault_in(term):
                    faults[fault] += 1
                    if source.leniency:
                        source.leniency.leave_out(None, f"{quad} .", f"{excerpt(fault)} is no IRI or language tag")
    if faults and not source.leniency:
        yield "left out, because the @context does not make a valid IRI or language tag of them: " + some_of(
            f"{excerpt(fault)} ({count:,})" for fault, count in faults.most_common()
        )


def _fault_in(term: object) -> str | None:
    written = None
    try:
        if isinstance(term, pyoxigraph.NamedNode):
            pyoxigraph.NamedNode(written := term.value)
        elif isinstance(term, pyoxigraph.Literal) and (written := term.language):
            pyoxigraph.Literal("", language=written)
    except ValueError:
        return written
    return None


def _read_json(source: Source) -> tuple[str, Any]:
    text = "".join(read_text(source))
    depth = 0
    for token in _STRING_OR_BRACKET.finditer(text):
        depth += (token[0] in ("[", "{")) - (token[0] in ("]", "}"))
        if depth > _MAX_DEPTH:
            raise FormatError(source.label, TOO_DEEP, _line_at(text, token.start()))
    try:
        return text, json.loads(text, parse_int=lambda digits: int(digits) if len(digits) < 1000 else float(digits))
    except json.JSONDecodeError as error:
        is_cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        problem = "the document is cut short" if is_cut else "malformed JSON"
        detail = error.msg.removesuffix(" at").lower()
        raise FormatError(source.label, f"{problem} ({detail})", error.lineno, error.colno) from error


def _line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, max(offset, 0)) + 1


class _Contexts:
    """`path` holds the document, and then each context through which the one at hand was reached."""

    def __init__(self, source: Source, text: str, finder: Finder) -> None:
        self.found: dict[str, list[Any]] = {}
        self._source = source
        self._text = text
        self._finder = finder

    def fill_in(self, document: Any, path: tuple[Source, ...]) -> None:
        pending = [document]
        while pending:
            item = pending.pop()
            if isinstance(item, list):
                pending += item
            elif isinstance(item, dict):
                pending += [value for key, value in item.items() if key not in ("@context", "@value")]
                if "@context" in item:
                    item["@context"] = self._written_out(item["@context"], path)

    def _written_out(self, context: Any, path: tuple[Source, ...]) -> list[Any]:
        parts = []
        for part in context if isinstance(context, list) else [context]:
            if isinstance(part, str):
                parts += self._load(part, path)
                continue
            self.fill_in(part, path)
            if isinstance(part, dict) and isinstance(part.get("@import"), str):
                imported = [each for each in self._load(part.pop("@import"), path) if isinstance(each, dict)]
                part = {key: value for each in (*imported, part) for key, value in each.items()}
            parts.append(part)
        return parts

    def _load(self, written: str, path: tuple[Source, ...]) -> list[Any]:
        iri = resolve(path[-1].base_iri, written)
        if iri in self.found:
            return self.found[iri]
        if len(path) > _MAX_CONTEXT_DEPTH:
            raise self._error(f"contexts name other contexts more than {_MAX_CONTEXT_DEPTH} deep", written)
        try:
            source = self._finder.find(iri, path[-1])
        except NotFoundError as error:
            raise self._error(f"the @context <{iri}> is not in the document. {error}", written) from error
        _, document = _read_json(source)
        if not isinstance(document, dict) or "@context" not in document:
            raise self._error(f"the document at <{iri}> has no @context", written)
        self.found[iri] = self._written_out(document["@context"], (*path, source))
        return self.found[iri]

    def _error(self, problem: str, written: str) -> FormatError:
        return FormatError(self._source.label, problem, _line_at(self._text, self._text.find(f'"{written}"')))
