"""Streams the triples of any RDF syntax as rows of plain strings."""

import io
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from typing import IO, cast

import pyoxigraph
from pyoxigraph import BlankNode, DefaultGraph, NamedNode, RdfFormat

from ontomind.formats.blank_nodes import BlankNodes
from ontomind.formats.errors import HAS_NUL, MAX_NESTING, TOO_DEEP, TOO_LONG, FormatError
from ontomind.formats.imports import Finder
from ontomind.formats.rdf import json_ld
from ontomind.formats.rdf.turtle_sieve import TurtleSieve, is_line_based, sound_lines
from ontomind.formats.rdf.xml import NO_LANGUAGE, XmlNormaliser, is_plain
from ontomind.formats.rdf.xml_sieve import Numbered, XmlSieve
from ontomind.formats.sources import Source
from ontomind.formats.syntax import Syntax
from ontomind.formats.text import read_lines, read_text
from ontomind.formats.xml_input import without_declaration
from ontomind.owl.model import typed_literal
from ontomind.owl.vocabulary import LANG_STRING, PLAIN_LITERAL, STRING

# (subject, predicate, object, datatype, lang); there is a datatype exactly if the object is a literal.
Row = tuple[str, str, str, str | None, str | None]

_POSITION_IN_MESSAGE = re.compile(r"^Parser error (?:at|between) .*?: ")
_DEEP_TRIPLE_TERM_ENDS = re.compile(rf"\)>>(?:(?:\s|#[^\r\n]*[\r\n])*\)>>){{{MAX_NESTING}}}")
# Turtle and N-Triples are subsets of TriG.
_FORMATS = {
    Syntax.RDF_XML: RdfFormat.RDF_XML,
    Syntax.TURTLE: RdfFormat.TRIG,
    Syntax.N_QUADS: RdfFormat.N_QUADS,
    Syntax.JSON_LD: RdfFormat.JSON_LD,
}
_RDF_1_2 = "RDF 1.2 triple terms and text directions are not supported"


class _NoPositionError(Exception):
    """A fault in the document that came without its line."""


class TripleReader:
    """With `sifts`, it leaves out what does not parse, and tells the source's leniency."""

    def __init__(
        self, source: Source, syntax: Syntax, blank_nodes: BlankNodes, finder: Finder, *, sifts: bool = False
    ) -> None:
        self.line = 0  # that of the latest row, in a lenient reading of a syntax that streams
        self._sifting = source.leniency if sifts else None
        if sifts and syntax is Syntax.TURTLE and is_line_based(read_lines(source, with_damage=True)):
            syntax = Syntax.N_QUADS
        self.prefixes: dict[str, str] = {}
        self.warnings: list[str] = []
        self._source = source
        self._syntax = syntax
        self._blank_nodes = blank_nodes
        self._named_graph_triples = 0
        self._json = json_ld.self_contained(source, finder) if syntax is Syntax.JSON_LD else None

    def rows(self) -> Iterator[Row]:
        pieces = self._lines() if self._source.leniency and not self._json else self._text()
        try:
            yield from self._parse(pieces, self._blank_nodes)
        except _NoPositionError as error:
            raise FormatError(self._source.label, str(error), self.line_of(None)) from error
        if self._named_graph_triples:
            self.warnings.append(
                "a knowledge base is one graph, so the names of graphs are not kept; "
                f"triples loaded from named graphs: {self._named_graph_triples:,}"
            )
        if self._json:
            self.warnings += json_ld.describe_losses(self._json, self._source)

    def line_of(self, node: str | None) -> int:
        """Reads again, a line at a time, up to the first triple that has the node, or else up to the fault."""
        with suppress(_NoPositionError):
            for row in self._parse(self._lines(), BlankNodes()):
                if node in (row[0], row[2]):
                    break
        return self.line

    def _lines(self) -> Iterator[str]:
        self.line, last = 0, "\n"
        # What a sieve lets through keeps its line feeds, and nothing else can be counted on.
        newline = "\n" if self._sifting else ""
        for text in self._text():
            for piece in io.StringIO(text, newline=newline):
                self.line += last == "\n" or (last == "\r" and piece != "\n" and not newline)
                last = piece[-1]
                yield piece

    def _text(self) -> Iterator[str]:
        source = self._source
        if self._syntax is Syntax.RDF_XML:
            return without_declaration(read_text(source))
        if self._json:
            return iter([self._json])
        if not self._sifting:
            return read_text(source)
        if self._syntax is Syntax.N_QUADS:
            return sound_lines(read_lines(source, with_damage=True), source.base_iri, self._fault_in, self._sifting)
        sieve = TurtleSieve(source.label, source.base_iri, self._fault_in, self._sifting)
        return sieve.sound_text(read_text(source, with_damage=True))

    def _parse(self, pieces: Iterable[str], blank_nodes: BlankNodes) -> Iterator[Row]:
        xml = None
        if self._syntax is Syntax.RDF_XML:
            only_check = not self._sifting and is_plain(self._text())
            xml = XmlNormaliser(self._source.label, self._source.base_iri, only_check=only_check)
            pieces = xml.rewrite(pieces)
            if self._sifting:
                sieve = XmlSieve(self._source.label, partial(self._fault_in, format_=RdfFormat.RDF_XML), self._sifting)
                pieces = self._following(sieve.sound_text((self.line, piece) for piece in pieces))
        elif self._syntax is not Syntax.JSON_LD:
            pieces = self._without_deep_triple_terms(pieces)
        stream = cast(IO[bytes], _Utf8Stream(pieces))
        quads = pyoxigraph.parse(stream, _FORMATS[self._syntax], base_iri=self._source.base_iri)
        yield from self._convert(quads, blank_nodes.label)
        self.prefixes = xml.prefixes if xml else quads.prefixes

    def _following(self, pieces: Iterable[Numbered]) -> Iterator[str]:
        """Winds the line back for each piece, since the sieve has read ahead."""
        for line, piece in pieces:
            ahead, self.line = self.line, line
            yield piece
            self.line = ahead

    def _fault_in(self, text: str, format_: RdfFormat) -> str | None:
        if _DEEP_TRIPLE_TERM_ENDS.search(text):
            return TOO_DEEP
        counted = self._named_graph_triples
        try:
            deque(self._convert(pyoxigraph.parse(text, format_, base_iri=self._source.base_iri), str), maxlen=0)
        except (_NoPositionError, FormatError) as error:
            fault = error.problem if isinstance(error, FormatError) else str(error)
            return fault.removeprefix(f"malformed {self._syntax.value}: ")
        finally:
            self._named_graph_triples = counted
        return None

    def _without_deep_triple_terms(self, pieces: Iterable[str]) -> Iterator[str]:
        """Some thousands of levels overflow pyoxigraph's stack, and that ends the process."""
        line = 1
        for piece in pieces:
            if ends := _DEEP_TRIPLE_TERM_ENDS.search(piece):
                raise FormatError(self._source.label, TOO_DEEP, line + piece.count("\n", 0, ends.start()))
            line += piece.count("\n")
            yield piece

    def _convert(self, quads: pyoxigraph.QuadParser, blank: Callable[[str], str]) -> Iterator[Row]:
        has_graphs = self._syntax is not Syntax.RDF_XML
        try:
            for quad in quads:
                if has_graphs and type(quad.graph_name) is not DefaultGraph:
                    self._named_graph_triples += 1
                node, target = quad.subject, quad.object
                if type(node) is NamedNode:
                    subject = node.value
                elif type(node) is BlankNode:
                    subject = blank(node.value)
                else:
                    raise _NoPositionError(_RDF_1_2)
                if type(target) is NamedNode:
                    yield subject, quad.predicate.value, target.value, None, None
                elif type(target) is pyoxigraph.Literal:
                    text, datatype, lang = target.value, target.datatype.value, target.language
                    if "\0" in text:
                        raise _NoPositionError(HAS_NUL)
                    if lang and datatype != LANG_STRING:
                        raise _NoPositionError(_RDF_1_2)
                    if datatype == PLAIN_LITERAL:
                        text, datatype, lang = typed_literal(text, datatype)
                    elif lang == NO_LANGUAGE:
                        datatype, lang = STRING, None
                    yield subject, quad.predicate.value, text, datatype, lang
                elif type(target) is BlankNode:
                    yield subject, quad.predicate.value, blank(target.value), None, None
                else:
                    raise _NoPositionError(_RDF_1_2)
        except MemoryError as error:  # how pyoxigraph says that its buffer is full
            raise _NoPositionError(TOO_LONG) from error
        except SyntaxError as error:
            raise self._explain(error) from error

    def _explain(self, error: SyntaxError) -> Exception:
        problem = f"malformed {self._syntax.value}: {_POSITION_IN_MESSAGE.sub('', error.msg)[:300]}"
        if error.lineno:
            return FormatError(self._source.label, problem, error.lineno, error.offset)
        return _NoPositionError(problem)


class _Utf8Stream:
    """Pieces of text as a binary file. It takes no piece before it is needed, which `line_of` relies on."""

    def __init__(self, pieces: Iterable[str]) -> None:
        self._pieces = iter(pieces)
        self._current = io.BytesIO()

    def read(self, size: int) -> bytes:
        while not (data := self._current.read(size)):
            piece = next(self._pieces, None)
            if piece is None:
                break
            self._current = io.BytesIO(piece.encode())
        return data
