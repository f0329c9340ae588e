"""OWL/XML, whose elements are the keywords of functional syntax."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.sax.saxutils import escape, quoteattr

from ontomind.formats.blank_nodes import BlankNodes
from ontomind.formats.errors import MAX_NESTING, MAX_TERM_SIZE, TOO_DEEP, TOO_LONG, FormatError, excerpt
from ontomind.formats.functional import grammar
from ontomind.formats.functional.shapes import Part, combine, header
from ontomind.formats.functional.terms import Terms
from ontomind.formats.iris import resolve
from ontomind.formats.leniency import leave_out_or_raise
from ontomind.formats.sources import Source
from ontomind.formats.text import read_text
from ontomind.formats.xml_input import XmlInput, without_declaration
from ontomind.owl.model import Literal, Tree
from ontomind.owl.vocabulary import LANG_STRING, OWL, PLAIN_LITERAL, STRING

_XML = "http://www.w3.org/XML/1998/namespace"
_WITH_TEXT = {"Literal", "IRI", "AbbreviatedIRI", "Import"}
_LEAVES = {*_WITH_TEXT, *grammar.ENTITY_SORTS, "AnonymousIndividual", "Variable", "Prefix"}
_ELEMENTS = {OWL + name: name for name in (*grammar.KEYWORDS, *_LEAVES, "FacetRestriction")}
_DATA_PROPERTY = grammar.ENTITY_SORTS["DataProperty"]
_NUMBER = re.compile(r"\s*\+?[0-9]{1,100}\s*")
_NOT_IN_AN_IRI = re.compile(r'[\s<>"]')


@dataclass(slots=True)
class _Element:
    name: str
    attributes: dict[str, str]
    base: str
    line: int
    text: str = ""
    parts: list[Part] = field(default_factory=list)

    def required(self, attribute: str) -> str:
        if attribute not in self.attributes:
            raise ValueError(f"<{self.name}> lacks the attribute {attribute}")
        return self.attributes[attribute]


class OwlXmlParser:
    def __init__(self, source: Source, blank_nodes: BlankNodes) -> None:
        self._source = source
        self._blank_nodes = blank_nodes
        self._terms = Terms(source.base_iri, blank_nodes)
        self.prefixes = self._terms.prefixes
        self.warnings: list[str] = []
        self._input = XmlInput(source.label, expand_names=True)
        self._input.parser.StartElementHandler = self._start
        self._input.parser.EndElementHandler = self._end
        self._input.parser.CharacterDataHandler = self._text
        self._open: list[_Element] = []
        self._header_items: list[Tree] = []
        self._finished: list[Tree] = []
        self._fault: FormatError | None = None  # in the axiom at hand, which is then left out
        self._written: list[str] = []  # that axiom, in a lenient reading

    def trees(self) -> Iterator[Tree]:
        for _ in self._input.feed(without_declaration(read_text(self._source))):
            yield from self._finished
            self._finished.clear()

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        name = _ELEMENTS.get(tag)
        if name is None or (name == "Ontology") == bool(self._open) or (self._open and self._open[-1].name in _LEAVES):
            name = tag.removeprefix(OWL)
            self._refuse(self._error(f"the element {excerpt(name)} has no place here in OWL/XML"), len(self._open))
        if self._source.leniency and self._open:
            self._written += [f"<{name}", *(f" {key}={quoteattr(value)}" for key, value in attributes.items()), ">"]
        if len(self._open) > MAX_NESTING + 1:
            raise self._error(TOO_DEEP)
        base = self._open[-1].base if self._open else self._source.base_iri
        if _XML + "base" in attributes:
            base = resolve(base, attributes[_XML + "base"])
        self._open.append(_Element(name, attributes, base, self._input.parser.CurrentLineNumber))

    def _text(self, text: str) -> None:
        element = self._open[-1]
        if self._written:
            self._written.append(escape(text))
        if element.name in _WITH_TEXT:
            element.text += text
            if len(element.text) > MAX_TERM_SIZE:
                raise self._error(TOO_LONG)
        elif text.strip():
            problem = f"<{element.name}> cannot hold the text {excerpt(text.strip())}"
            self._refuse(self._error(problem), len(self._open) - 1)

    def _end(self, _: str) -> None:
        element = self._open[-1]
        try:
            if self._fault:
                pass
            elif element.name == "Ontology":
                names = [element.attributes.get(key) for key in ("ontologyIRI", "versionIRI")]
                iris = [self._iri(name, element) if name else None for name in names]
                self._finished.append(header(iris, self._header_items))
            elif element.name == "Prefix":
                self.prefixes[element.required("name").removesuffix(":")] = self._iri(element.required("IRI"), element)
            elif len(self._open) == 2:
                self._add_to_ontology(element)
            elif element.name == "FacetRestriction":
                self._open[-2].parts += [(self._iri(element.required("facet"), element), grammar.IRI), *element.parts]
            else:
                self._open[-2].parts.append(self._part(element))
        except ValueError as error:
            depth = 0 if element.name == "Prefix" else len(self._open) - 1
            self._refuse(FormatError(self._source.label, str(error), element.line), depth)
        self._open.pop()
        if self._written:
            self._written.append(f"</{element.name}>")
            if len(self._open) == 1:
                if self._fault:
                    leave_out_or_raise(self._source.leniency, self._fault, "".join(self._written))
                self._fault, self._written = None, []

    def _refuse(self, error: FormatError, depth: int) -> None:
        if not (self._source.leniency and depth):
            raise error
        self._fault = self._fault or error

    def _add_to_ontology(self, element: _Element) -> None:
        tree, sort = self._part(element) if element.name in grammar.KEYWORDS else (None, None)
        if tree is None or sort not in (grammar.AXIOM, grammar.IMPORT, grammar.ANNOTATION):
            raise ValueError(f"expected an axiom, not <{element.name}>")
        (self._finished if sort == grammar.AXIOM else self._header_items).append(tree)
        if self._source.leniency:
            self._source.leniency.note(tree, element.line)

    def _part(self, element: _Element) -> Part:
        name, parts = element.name, element.parts
        if name in grammar.ENTITY_SORTS and self._open[-2].name != "Declaration":
            return self._name(element), grammar.ENTITY_SORTS[name]
        if name == "Literal":
            return self._literal(element).as_json(), grammar.LITERAL
        if name == "AnonymousIndividual":
            return self._blank_nodes.label(element.required("nodeID")), grammar.ANONYMOUS
        if name in ("IRI", "AbbreviatedIRI"):
            return self._name(element), grammar.IRI
        if name in _LEAVES or name == "BuiltInAtom":
            parts.insert(0, (self._name(element), grammar.IRI))
        elif name.endswith("Cardinality"):
            if not _NUMBER.fullmatch(number := element.required("cardinality")):
                raise ValueError(f"the cardinality {excerpt(number)} is not a whole number")
            parts.insert(0, (int(number), grammar.NUMBER))
        elif name == "HasKey":
            start = 1 + sum(sort == grammar.ANNOTATION for _, sort in parts)
            keys = parts[start:]
            parts[start:] = (
                combine(grammar.BARE_BRACKETS, [key for key in keys if (key[1] == _DATA_PROPERTY) == holds_values])
                for holds_values in (False, True)
            )
        return combine(name, parts)

    def _name(self, element: _Element) -> str:
        has_text = element.name in _WITH_TEXT
        is_short = element.name == "AbbreviatedIRI" or "abbreviatedIRI" in element.attributes
        written = element.text if has_text else element.required("abbreviatedIRI" if is_short else "IRI")
        prefix, colon, rest = written.strip().partition(":")
        if is_short and not colon:
            written = self._terms.expand("", prefix)
        # horned-owl writes prefixed names where IRIs belong.
        elif is_short or (colon and prefix in self.prefixes and prefix != "urn" and not rest.startswith("//")):
            written = self._terms.expand(prefix, rest)
        return self._iri(written, element)

    def _iri(self, written: str, element: _Element) -> str:
        written, base = written.strip(), element.base
        if _NOT_IN_AN_IRI.search(written):
            raise ValueError(f"{excerpt(written)} is not an IRI")
        # Protégé shortens an IRI by cutting off the base, whether or not what is left resolves against it.
        if base.endswith("#") and ":" not in written and "#" not in written:
            return base + written
        if written.startswith("/") and base == self._open[0].attributes.get("ontologyIRI") and not base.endswith("/"):
            return base + written
        return resolve(base, written)

    def _literal(self, element: _Element) -> Literal:
        if lang := element.attributes.get(_XML + "lang"):
            return Literal(element.text, LANG_STRING, lang.lower())
        datatype = self._iri(element.attributes.get("datatypeIRI", STRING), element)
        return Literal(element.text, STRING if datatype in (PLAIN_LITERAL, LANG_STRING) else datatype)

    def _error(self, problem: str) -> FormatError:
        return FormatError(self._source.label, problem, self._input.parser.CurrentLineNumber)
