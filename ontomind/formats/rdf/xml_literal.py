"""The content of an rdf:parseType="Literal" element, in exclusive canonical XML with comments, as RDF/XML asks."""

from collections.abc import Callable
from xml.parsers.expat import XMLParserType

from ontomind.formats.errors import FormatError, excerpt

_XML = "http://www.w3.org/XML/1998/namespace"
_IN_TEXT = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#xD;"})
_IN_VALUE = str.maketrans({"&": "&amp;", "<": "&lt;", '"': "&quot;", "\t": "&#x9;", "\n": "&#xA;", "\r": "&#xD;"})

_Namespaces = dict[str, str]  # by prefix


class XmlLiteral:
    """Takes over the parser until the element that holds the literal ends, and gives `on_end` that element's name."""

    def __init__(
        self,
        label: str,
        parser: XMLParserType,
        outer_namespace: Callable[[str], str],
        write: Callable[[str], None],
        on_end: Callable[[str], None],
    ) -> None:
        self._label = label
        self._parser = parser
        self._outer_namespace = outer_namespace
        self._write = write
        self._on_end = on_end
        # For each level, what the literal has declared so far, and what has been written.
        self._scopes: list[tuple[_Namespaces, _Namespaces]] = [({"xml": _XML}, {"xml": _XML, "": ""})]

    def listen(self) -> None:
        parser, write = self._parser, self._write
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = lambda text: write(text.translate(_IN_TEXT))
        parser.CommentHandler = lambda text: write(f"<!--{text}-->")
        parser.ProcessingInstructionHandler = lambda target, data: write(f"<?{target}{data and ' '}{data}?>")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        declared, written = self._scopes[-1]
        own = {key[6:]: attributes.pop(key) for key in list(attributes) if key.partition(":")[0] == "xmlns"}
        declared = declared | own
        # An attribute without a prefix is in no namespace, not in the default one.
        prefixes = {name.rpartition(":")[0], *(key.rpartition(":")[0] for key in attributes if ":" in key)}
        used = {prefix: self._namespace(prefix, declared) for prefix in sorted(prefixes)}
        self._scopes.append((declared, written | used))

        def rank(key: str) -> tuple[str, str]:
            prefix, _, local_name = key.rpartition(":")
            return prefix and used[prefix], local_name

        pairs = [(f"xmlns:{prefix}".rstrip(":"), iri) for prefix, iri in used.items() if written.get(prefix) != iri]
        pairs += [(key, attributes[key]) for key in sorted(attributes, key=rank)]
        self._write(f"<{name}" + "".join(f' {key}="{value.translate(_IN_VALUE)}"' for key, value in pairs) + ">")

    def _end(self, name: str) -> None:
        self._scopes.pop()
        if self._scopes:
            self._write(f"</{name}>")
        else:
            self._on_end(name)

    def _namespace(self, prefix: str, declared: _Namespaces) -> str:
        iri = declared[prefix] if prefix in declared else self._outer_namespace(prefix)
        if prefix and not iri:
            problem = f"malformed XML (the prefix {excerpt(prefix + ':')} is not declared)"
            raise FormatError(self._label, problem, self._parser.CurrentLineNumber)
        return iri
