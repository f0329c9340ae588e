"""Reads classes, data ranges and rules' atoms as open trees: their keywords lack the word Object or Data."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ontomind.formats.errors import MAX_NESTING, TOO_DEEP
from ontomind.formats.manchester.cursor import Cursor
from ontomind.owl.model import Tree
from ontomind.owl.vocabulary import RDF, SWRL_BUILT_INS, THING, XSD

_QUANTIFIERS = {"some": "SomeValuesFrom", "only": "AllValuesFrom"}
_CARDINALITIES = {"min": "MinCardinality", "max": "MaxCardinality", "exactly": "ExactCardinality"}
_RESTRICTIONS = {*_QUANTIFIERS, *_CARDINALITIES, "value", "Self"}
_FACETS = {
    **{name: XSD + name for name in ("length", "minLength", "maxLength", "pattern", "totalDigits", "fractionDigits")},
    **dict.fromkeys(("langRange", "langPattern"), RDF + "langRange"),
    **dict.fromkeys((">=", "≥"), XSD + "minInclusive"),
    **dict.fromkeys(("<=", "≤"), XSD + "maxInclusive"),
    ">": XSD + "minExclusive",
    "<": XSD + "maxExclusive",
}
_SAMENESS = {"SameAs": "SameIndividualAtom", "DifferentFrom": "DifferentIndividualsAtom"}
_VARIABLES = "urn:swrl:var#"  # where Protégé puts them


class Expressions:
    def __init__(self, cursor: Cursor) -> None:
        self._cursor = cursor
        self._depth = 0

    def annotations(self) -> list[Tree]:
        """Those that come next, if any."""
        if not self._cursor.accept("Annotations:"):
            return []
        with self._deeper():
            return self._cursor.separated(self._annotation)

    def description(self) -> Any:
        """A class expression or a data range."""
        alternatives = [[self._primary()]]
        while self._cursor.token in ("or", "and", "that"):
            if self._cursor.take() == "or":
                alternatives.append([])
            alternatives[-1].append(self._primary())
        return _combine("UnionOf", [_combine("IntersectionOf", parts) for parts in alternatives])

    def property(self) -> Any:
        if not self._cursor.accept("inverse"):
            return self._cursor.name("a property")
        with self._deeper():
            is_bracketed = self._cursor.accept("(")
            inverted = self.property()
        if is_bracketed:
            self._cursor.expect(")")
        return ["ObjectInverseOf", inverted]

    def atom(self) -> Tree:
        cursor = self._cursor
        if keyword := _SAMENESS.get(cursor.token[:1].upper() + cursor.token[1:]):
            cursor.take()
            start = [keyword]
        elif cursor.token.startswith("swrlb:"):  # Protégé does not declare the prefix
            start = ["BuiltInAtom", SWRL_BUILT_INS + cursor.take().removeprefix("swrlb:")]
        else:
            start = ["Atom", self.property() if cursor.token == "inverse" else self._primary()]
        cursor.expect("(")
        arguments = cursor.separated(self._argument)
        cursor.expect(")")
        return [*start, *arguments]

    def _argument(self) -> Any:
        if not self._cursor.token.startswith("?"):
            return self._cursor.value()
        name = self._cursor.take()[1:]
        return ["Variable", _VARIABLES + name if name else self._cursor.name("a variable")]

    def _annotation(self) -> Tree:
        return ["Annotation", *self.annotations(), self._cursor.name("an annotation property"), self._cursor.value()]

    def _primary(self) -> Any:
        cursor = self._cursor
        with self._deeper():
            if cursor.accept("not"):
                return ["ComplementOf", self._primary()]
            if cursor.accept("{"):
                members = cursor.separated(cursor.value)
                cursor.expect("}")
                return ["OneOf", *members]
            if cursor.token == "inverse":
                found = self.property()
            elif cursor.accept("("):
                found = self.description()
                cursor.expect(")")
            else:
                found = cursor.class_or_datatype()
            if cursor.token in _RESTRICTIONS:
                return self._restriction(found)
            if cursor.accept("["):
                facets = cursor.separated(self._facet)
                cursor.expect("]")
                return ["DatatypeRestriction", found, *(part for facet in facets for part in facet)]
            return found

    def _restriction(self, property_: Any) -> Tree:
        cursor = self._cursor
        word = cursor.take()
        if word == "Self" or (word == "some" and cursor.accept("Self")):
            return ["ObjectHasSelf", property_]
        if word == "value":
            return ["HasValue", property_, cursor.value()]
        if word in _QUANTIFIERS:
            return [_QUANTIFIERS[word], property_, self._primary()]
        if not (cursor.token.isascii() and cursor.token.isdigit() and len(cursor.token) <= 100):
            raise cursor.unexpected("a whole number")
        tree = [_CARDINALITIES[word], int(cursor.take()), property_]
        has_filler = cursor.at_name() or cursor.token in ("(", "{", "not", "inverse")
        filler = self._primary() if has_filler else THING
        # Protégé writes owl:Thing where there is no filler.
        return tree if filler == THING else [*tree, filler]

    def _facet(self) -> tuple[str, dict[str, str]]:
        cursor = self._cursor
        facet = _FACETS[cursor.take()] if cursor.token in _FACETS else cursor.name("a facet such as >=")
        limit = cursor.literal()
        if limit is None:
            raise cursor.unexpected("a literal")
        return facet, limit

    @contextmanager
    def _deeper(self) -> Iterator[None]:
        """Brackets count too, and a level of nesting may take a pair."""
        if self._depth == 2 * MAX_NESTING:
            raise self._cursor.error(TOO_DEEP)
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1


def _combine(keyword: str, operands: list[Any]) -> Any:
    return operands[0] if len(operands) == 1 else [keyword, *operands]
