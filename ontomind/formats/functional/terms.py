"""The leaves of a tree: IRIs, anonymous individuals, literals and numbers."""

import re
from typing import Any

from ontomind.formats.blank_nodes import BlankNodes
from ontomind.formats.errors import excerpt
from ontomind.formats.functional import grammar
from ontomind.formats.functional.tokens import LITERAL
from ontomind.formats.iris import resolve
from ontomind.owl.model import Literal, typed_literal
from ontomind.owl.vocabulary import LANG_STRING, STANDARD_PREFIXES, STRING

_NUMBER = re.compile(r"[0-9]{1,100}")
_ESCAPE = re.compile(r'\\(["\\])')


class Terms:
    """Reads one document's tokens. A token that is no term raises ValueError, with the words for the user."""

    def __init__(self, base_iri: str, blank_nodes: BlankNodes) -> None:
        self.prefixes: dict[str, str] = {}
        self._base_iri = base_iri
        self._blank_nodes = blank_nodes

    def read(self, token: str) -> tuple[Any, str]:
        """The token's value in a tree, and its sort."""
        if token[0] == '"':
            return self._literal(token).as_json(), grammar.LITERAL
        if token.startswith("_:"):
            return self._blank_nodes.label(token), grammar.ANONYMOUS
        if _NUMBER.fullmatch(token):
            return int(token), grammar.NUMBER
        return self._iri(token), grammar.IRI

    def expand(self, prefix: str, local_name: str) -> str:
        namespace = self.prefixes.get(prefix) or STANDARD_PREFIXES.get(prefix)
        if namespace is None:
            raise ValueError(f"the prefix {excerpt(prefix + ':')} is not declared")
        return namespace + local_name

    def _iri(self, token: str) -> str:
        if token[0] == "<":
            if token[-1] != ">":
                raise ValueError(f"the IRI {excerpt(token)} lacks its closing >, or has a space in it")
            return resolve(self._base_iri, token[1:-1])
        prefix, colon, local_name = token.partition(":")
        if not colon:
            raise ValueError(f"{excerpt(token)} is not a keyword, a prefixed name or an <IRI>")
        return self.expand(prefix, local_name)

    def _literal(self, token: str) -> Literal:
        parts = LITERAL.fullmatch(token)
        if not parts:
            raise ValueError(f"the text {excerpt(token)} lacks its closing quote")
        text = _ESCAPE.sub(r"\1", parts["text"])
        if parts["lang"]:
            return Literal(text, LANG_STRING, parts["lang"].lower())
        return typed_literal(text, self._iri(parts["datatype"]) if parts["datatype"] else STRING)
