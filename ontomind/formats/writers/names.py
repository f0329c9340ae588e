"""IRIs, prefixes, blank node labels and language tags, as all the formats need them."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import count

from pyoxigraph import NamedNode

from ontomind.formats.writers.content import Changes, UnwritableError, excerpt
from ontomind.owl.vocabulary import STANDARD_PREFIXES

CACHED_NAMES = 4096

# PN_CHARS_BASE, and the rest of PN_CHARS, in the grammars of Turtle and SPARQL.
_LETTER = (
    "A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u02ff\u0370-\u037d\u037f-\u167f\u1681-\u1fff\u2070-\u218f\u2c00-\u2fef"
    "\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufefe"
)
_INNER = _LETTER + "0-9_\\-"
# Left for `re` to compile on first use: such wide ranges would slow the start of every command.
_PREFIX = f"(?:[{_LETTER}](?:[{_INNER}.]*[{_INNER}])?)?"
_LOCAL_NAME = f"[{_LETTER}0-9_][{_INNER}]*"
_OUTSIDE_RDF = re.compile(r'[\x00-\x20<>"{}|^`\\]')
_OUTSIDE_FUNCTIONAL_SYNTAX = re.compile(r'[\x00-\x20<>"]')
_PLAIN_LABEL = re.compile(r"[A-Za-z][A-Za-z0-9]*")
_LANGUAGE_TAG = re.compile(r"[A-Za-z]+(?:-[A-Za-z0-9]+)*")


class Names:
    def __init__(self, prefixes: dict[str, str], changes: Changes, *, is_rdf: bool = True) -> None:
        self.prefixes = {
            prefix: namespace
            for prefix, namespace in {**prefixes, **STANDARD_PREFIXES}.items()
            if re.fullmatch(_PREFIX, prefix) and _is_valid(namespace)
        }
        self._prefix_of = {iri: prefix for prefix, iri in [*self.prefixes.items(), *STANDARD_PREFIXES.items()]}
        self._changes = changes
        self._forbidden = _OUTSIDE_RDF if is_rdf else _OUTSIDE_FUNCTIONAL_SYNTAX
        self._invalid: set[str] = set()
        self.short = lru_cache(CACHED_NAMES)(self._short)
        self.full = lru_cache(CACHED_NAMES)(self._full)

    def checked(self, iri: str) -> str:
        if iri not in self._invalid and not _is_valid(iri):
            if found := self._forbidden.search(iri):
                raise UnwritableError(f"the IRI <{excerpt(iri)}> has the character {found[0]!r}")
            self._invalid.add(iri)
            self._changes.note("IRIs that break RFC 3987 are written as they are, and may be refused", f"<{iri}>")
        return iri

    def _full(self, name: str) -> str:
        return "_:" + blank_label(name) if name.startswith("_:") else f"<{self.checked(name)}>"

    def _short(self, name: str) -> str:
        return self.prefixed(name) or self._full(name)

    def prefixed(self, name: str) -> str | None:
        end = max(name.rfind("#"), name.rfind("/"), name.rfind(":")) + 1
        prefix = self._prefix_of.get(name[:end])
        if prefix is None or not re.fullmatch(_LOCAL_NAME, name[end:]):
            return None
        return f"{prefix}:{name[end:]}"


def new_nodes(series: str) -> Iterator[str]:
    """Blank nodes for a writer's own use. The NUL, which PostgreSQL cannot store, keeps them apart from stored ones."""
    return (f"_:\0{series}_{number}" for number in count(1))


def blank_label(node: str) -> str:
    """A label that every format takes. Different nodes get different labels."""
    label = node[2:]
    if label.startswith("\0"):
        return label[1:]
    return label if _PLAIN_LABEL.fullmatch(label) else "x_" + label.encode().hex()


def language_tag(tag: str) -> str:
    if not _LANGUAGE_TAG.fullmatch(tag):
        raise UnwritableError(f"{excerpt(tag)!r} is not a language tag")
    return tag


def _is_valid(iri: str) -> bool:
    try:
        NamedNode(iri)
    except ValueError:
        return False
    return True
