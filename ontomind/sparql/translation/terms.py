"""IRIs, literals and variables, and the prologue that gives names their meaning."""

import re
from collections.abc import Callable
from difflib import get_close_matches
from itertools import count
from typing import Any
from urllib.parse import urljoin

from lark import Token, Tree

from ontomind.owl.model import Literal, typed_literal
from ontomind.owl.vocabulary import LANG_STRING, RDF, STRING, TYPE, XSD
from ontomind.sparql.algebra import Iri, Term, Variable
from ontomind.sparql.errors import NotSupportedError, SparqlError, SparqlSyntaxError

_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")
_ESCAPE = re.compile(r"\\(u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|.)")
_CHARACTERS = dict(zip("tbnrf\"'\\", "\t\b\n\r\f\"'\\", strict=True))
_NOT_IN_IRI = re.compile(r'[\x00- <>"{}|^`\\]')


def refusal(
    place: Any, message: str, kind: type[SparqlError] = SparqlSyntaxError, hint: str | None = None
) -> SparqlError:
    """An error at a token, or at the first token of a tree."""
    if isinstance(place, Tree):
        place = next(place.scan_values(lambda leaf: isinstance(leaf, Token)), None)
    return kind(message, getattr(place, "line", None), getattr(place, "column", None), hint)


def no_named_graphs(place: Any) -> SparqlError:
    hint = "A knowledge base is one default graph. Keep data apart in several knowledge bases."
    return refusal(place, "named graphs are not supported", NotSupportedError, hint)


def kind_of(node: Any) -> str:
    """The rule of a tree, or the type of a token."""
    return str(node.data if isinstance(node, Tree) else node.type)


def unescaped(token: Token) -> str:
    """The text between the quotes of a string, or the brackets of an IRI."""

    def character(escape: re.Match[str]) -> str:
        code = int(escape[1][1:] or "0", 16)
        if 0 < code < 0xD800 or 0xDFFF < code <= 0x10FFFF:
            return chr(code)
        if escape[1] not in _CHARACTERS:
            raise refusal(token, f"{escape[0]} is not a valid escape", hint="A backslash itself is written \\\\.")
        return _CHARACTERS[escape[1]]

    quotes = 3 if token.startswith(('"""', "'''")) else 1
    return _ESCAPE.sub(character, token[quotes:-quotes])


class Names:
    """`own_name` gives the IRI of a prefixed name, without a PREFIX, in the knowledge base; `home` is its base."""

    def __init__(self, own_name: Callable[[str, str], str | None], home: str, base: str | None) -> None:
        self._own_name = own_name
        self._home = home
        self._base = base
        self._prefixes: dict[str, str] = {}
        self._numbers = count(1)

    @property
    def base(self) -> str:
        return self._base or self._home

    @property
    def has_own_base(self) -> bool:
        return self._base is not None

    def declare(self, declaration: Any) -> None:
        iri = self.iri(declaration.children[-1]).value
        if declaration.data == "base":
            self._base = iri
            return
        prefix, _, local = declaration.children[0].partition(":")
        if local:
            raise refusal(declaration, "a prefix ends at its colon")
        self._prefixes[prefix] = iri

    def fresh(self, start: str = "#") -> Variable:
        return Variable(f"{start}{next(self._numbers)}")

    def term(self, node: Any) -> Term:
        match kind_of(node):
            case "VAR":
                return Variable(node[1:])
            case "BLANK":
                return Variable(str(node))
            case "anonymous":
                return self.fresh("_:#")
            case "nil":
                return Iri(RDF + "nil")
            case "TRUE" | "FALSE":
                return Literal(node.lower(), XSD + "boolean")
            case "NUMBER" | "SIGNED":
                datatype = "double" if "e" in node.lower() else "decimal" if "." in node else "integer"
                return Literal(str(node), XSD + datatype)
            case "string":
                return self._string(*node.children)
        return self.iri(node)

    def iri(self, token: Token) -> Iri:
        if token.type == "A":
            return Iri(TYPE)
        if token.type == "IRI":
            text = unescaped(token)
            if _NOT_IN_IRI.search(text):
                raise refusal(token, "an escape in this IRI stands for a character that no IRI may have")
            return Iri(self._resolved(text))
        prefix, _, local = token.replace("\\", "").partition(":")
        iri = self._prefixes[prefix] + local if prefix in self._prefixes else self._own_name(prefix, local)
        if iri is None:
            near = get_close_matches(prefix, self._prefixes, 1)
            hint = f"Did you mean {near[0]}:?" if near else f"Add PREFIX {prefix[:40]}: <...> at the top."
            raise refusal(token, f"the prefix {prefix[:40]}: is not declared", hint=hint)
        return Iri(iri)

    def _string(self, text: Token, suffix: Token | None = None) -> Literal:
        if suffix is None:
            return Literal(unescaped(text), STRING)
        if suffix.type == "LANGUAGE":
            return Literal(unescaped(text), LANG_STRING, suffix[1:].lower())
        return typed_literal(unescaped(text), self.iri(suffix).value)

    def _resolved(self, reference: str) -> str:
        if _SCHEME.match(reference):
            return reference
        if self._base is None:
            return self._home + reference
        # urljoin knows only some schemes, and drops an empty fragment.
        scheme, _, rest = self._base.partition("#")[0].partition(":")
        path, mark, fragment = reference.partition("#")
        if not path or not rest.startswith("//"):
            return f"{scheme}:{rest[: rest.rfind('/') + 1] if path else rest}{reference}"
        try:
            return scheme + urljoin(f"file:{rest}", path).removeprefix("file") + mark + fragment
        except ValueError as error:
            raise SparqlSyntaxError(f"<{reference[:100]}> cannot be resolved against the base: {error}") from None
