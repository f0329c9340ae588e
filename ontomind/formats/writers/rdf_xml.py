"""RDF/XML, with expressions nested in the elements that use them."""

import re
from collections.abc import Iterator
from functools import lru_cache
from html import escape
from itertools import count

from ontomind.formats.writers.content import Content, UnwritableError, excerpt
from ontomind.formats.writers.descriptions import Collection, Description, Value, cells_of
from ontomind.formats.writers.names import CACHED_NAMES, Names, blank_label, language_tag, new_nodes
from ontomind.formats.writers.rdf_axioms import describe
from ontomind.formats.writers.xml_names import RESERVED_NAMESPACES, is_xml_prefix, split_property
from ontomind.owl.model import Literal
from ontomind.owl.vocabulary import OWL, STRING, TYPE

_INDENT = "  "
_OUTSIDE_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_OWL_TYPE = re.compile(re.escape(OWL) + "([A-Za-z]+)")


def write_rdf_xml(content: Content) -> Iterator[str]:
    elements = _Elements(Names(content.prefixes, content.changes))
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF'
    for prefix, namespace in elements.prefixes.items():
        yield f'\n    xmlns{":" if prefix else ""}{prefix}="{xml_text(namespace)}"'
    yield ">\n"
    for description in describe(content):
        yield elements.top_level(description)
    yield "</rdf:RDF>\n"


class _Elements:
    def __init__(self, names: Names) -> None:
        self.prefixes = {
            prefix: namespace
            for prefix, namespace in names.prefixes.items()
            if is_xml_prefix(prefix) and namespace not in RESERVED_NAMESPACES
        }
        self._prefix_of = {namespace: prefix for prefix, namespace in self.prefixes.items()}
        self._spare_prefix = next(name for number in count(1) if (name := f"ns{number}") not in self.prefixes)
        self._names = names
        self._nodes = new_nodes("list")
        self._pending: list[Description] = []
        self._tag = lru_cache(CACHED_NAMES)(self._find_tag)

    def top_level(self, description: Description) -> str:
        self._pending = [description]
        # The loop also meets the cells of lists that writing a node adds.
        return "".join(self._node(node, _INDENT) for node in self._pending)

    def _node(self, node: Description, indent: str) -> str:
        tag, pairs = "rdf:Description", node.pairs
        if pairs and pairs[0][0] == TYPE and isinstance(pairs[0][1], str) and _OWL_TYPE.fullmatch(pairs[0][1]):
            tag, pairs = "owl:" + pairs[0][1].removeprefix(OWL), pairs[1:]
        opening = f"{indent}<{tag}{'' if node.subject is None else self._reference('rdf:about', node.subject)}"
        if not pairs:
            return f"{opening}/>\n"
        properties = "".join([self._property(predicate, value, indent + _INDENT) for predicate, value in pairs])
        return f"{opening}>\n{properties}{indent}</{tag}>\n"

    def _property(self, predicate: str, value: Value, indent: str) -> str:
        tag, declaration = self._tag(predicate)
        opening = f"{indent}<{tag}{declaration}"
        # The short form of a list cannot hold literals.
        if isinstance(value, Collection) and any(isinstance(member, Literal) for member in value.members):
            value, cells = cells_of(value, self._nodes)
            self._pending += cells
        if isinstance(value, str):
            return f"{opening}{self._reference('rdf:resource', value)}/>\n"
        if isinstance(value, Literal):
            return f"{opening}{self._literal_attribute(value)}>{xml_text(value.lexical)}</{tag}>\n"
        if isinstance(value, Description):
            return f"{opening}>\n{self._node(value, indent + _INDENT)}{indent}</{tag}>\n"
        nodes = [each if isinstance(each, Description) else Description(str(each), []) for each in value.members]
        members = "".join([self._node(node, indent + _INDENT) for node in nodes])
        return f'{opening} rdf:parseType="Collection">\n{members}{indent}</{tag}>\n'

    def _reference(self, attribute: str, name: str) -> str:
        if name.startswith("_:"):
            return f' rdf:nodeID="{blank_label(name)}"'
        return f' {attribute}="{xml_text(self._names.checked(name))}"'

    def _literal_attribute(self, literal: Literal) -> str:
        if literal.lang:
            return f' xml:lang="{language_tag(literal.lang)}"'
        return "" if literal.datatype == STRING else self._reference("rdf:datatype", literal.datatype)

    def _find_tag(self, predicate: str) -> tuple[str, str]:
        """The element's name, and the declaration that it needs: a stream cannot go back to add one at the top."""
        namespace, name = split_property(self._names.checked(predicate))
        prefix = self._prefix_of.get(namespace)
        if prefix is None:
            return f"{self._spare_prefix}:{name}", f' xmlns:{self._spare_prefix}="{xml_text(namespace)}"'
        return f"{prefix}:{name}" if prefix else name, ""


def xml_text(text: str) -> str:
    if found := _OUTSIDE_XML.search(text):
        raise UnwritableError(f"{excerpt(text)!r} has the character U+{ord(found[0]):04X}, which XML forbids")
    # A parser would turn a bare carriage return into a line feed.
    return escape(text, quote=False).replace("\r", "&#13;")
