"""Expressions, with their aggregates set aside."""

from collections.abc import Callable
from difflib import get_close_matches
from typing import Any

from lark import Token

from ontomind.owl.model import Literal
from ontomind.owl.vocabulary import STRING, XSD
from ontomind.sparql.algebra import Aggregate, Call, Exists, Expression, Pattern, Variable
from ontomind.sparql.errors import LimitError, NotSupportedError
from ontomind.sparql.limits import MAX_OPERATORS
from ontomind.sparql.translation.terms import Names, kind_of, refusal, unescaped

_AGGREGATES = ("COUNT", "SUM", "AVG", "MIN", "MAX", "SAMPLE", "GROUP_CONCAT")
_SYNONYMS = {"URI": "IRI", "ISURI": "ISIRI"}
_MANY = 10**9
# The fewest and the most arguments.
_ARITIES = {
    name: arity
    for arity, names in {
        (0, 0): "RAND NOW UUID STRUUID",
        (0, 1): "BNODE",
        (0, _MANY): "CONCAT COALESCE",
        (1, 1): """BOUND STR LANG DATATYPE IRI ABS CEIL FLOOR ROUND STRLEN UCASE LCASE ENCODE_FOR_URI YEAR MONTH DAY
            HOURS MINUTES SECONDS TIMEZONE TZ MD5 SHA1 SHA256 SHA384 SHA512 ISIRI ISBLANK ISLITERAL ISNUMERIC """
        + " ".join(_AGGREGATES),
        (2, 2): "LANGMATCHES CONTAINS STRSTARTS STRENDS STRBEFORE STRAFTER STRLANG STRDT SAMETERM",
        (2, 3): "REGEX SUBSTR",
        (3, 3): "IF",
        (3, 4): "REPLACE",
    }.items()
    for name in names.split()
}
_CASTS = {
    XSD + name
    for name in [
        "string",
        "boolean",
        "double",
        "float",
        "decimal",
        "dateTime",
        "date",
        "integer",
        "long",
        "int",
        "short",
        "byte",
        "nonNegativeInteger",
        "positiveInteger",
        "nonPositiveInteger",
        "negativeInteger",
        "unsignedLong",
        "unsignedInt",
        "unsignedShort",
        "unsignedByte",
    ]
}


class Expressions:
    """Where aggregates are allowed, each joins the list `aggregates`, and its variable takes its place."""

    def __init__(self, names: Names, group: Callable[[Any], Pattern], aggregates: list[Aggregate] | None = None):
        self._names = names
        self._group = group
        self._aggregates = aggregates

    def read(self, node: Any) -> Expression:
        match kind_of(node):
            case "expression":
                return self._call("||", node.children)
            case "conjunction":
                return self._call("&&", node.children)
            case "comparison":
                return self._call(str(node.children[1]), node.children[::2])
            case "membership":
                operands = [child for child in node.children if kind_of(child) != "NOT"]
                test = self._call("IN", operands)
                return test if len(operands) == len(node.children) else Call("!", (test,))
            case "sum" | "product" | "signed_product":
                return self._chain(node)
            case "unary":
                return self._call(str(node.children[0]), node.children[1:])
            case "exists":
                exists = Exists(self._group(node.children[-1]))
                return Call("!", (exists,)) if len(node.children) == 2 else exists
            case "call":
                return self._function(*node.children)
        return self._names.term(node)

    def _call(self, name: str, operands: list[Any]) -> Call:
        return Call(name, tuple(self.read(operand) for operand in operands))

    def _chain(self, node: Any) -> Expression:
        if len(node.children) > 2 * MAX_OPERATORS + 1:
            raise refusal(node, f"an expression has more than {MAX_OPERATORS} operators in a row", LimitError)
        rest = iter(node.children)
        result = self.read(next(rest))
        for child in rest:
            # `?a -1` is two tokens, and the sign serves as the operator.
            operator, operand = ("+", child) if kind_of(child) == "signed_product" else (str(child), next(rest))
            result = Call(operator, (result, self.read(operand)))
        return result

    def _function(self, token: Token, *parts: Any) -> Expression:
        name = _SYNONYMS.get(token.upper(), token.upper()) if token.type == "NAME" else self._names.iri(token).value
        extras = {kind_of(part): part for part in parts if kind_of(part) in ("DISTINCT", "STAR", "separator")}
        operands = [part for part in parts if kind_of(part) not in extras]
        _check_call(token, name, len(operands) + ("STAR" in extras), set(extras))
        if name in _AGGREGATES:
            if self._aggregates is None:
                raise refusal(token, f"{name} belongs in SELECT, HAVING or ORDER BY, and not in another aggregate")
            argument = Expressions(self._names, self._group).read(operands[0]) if operands else None
            separator = unescaped(extras["separator"].children[-1]) if "separator" in extras else " "
            self._aggregates.append(Aggregate(self._names.fresh(), name, argument, "DISTINCT" in extras, separator))
            return self._aggregates[-1].result
        call = self._call(name, operands)
        if name == "BOUND" and not isinstance(call.arguments[0], Variable):
            raise refusal(token, "BOUND takes a variable")
        if name == "IRI":
            how = Literal(str(self._names.has_own_base).lower(), XSD + "boolean")
            return Call(name, (*call.arguments, Literal(self._names.base, STRING), how))
        return call


def _check_call(token: Token, name: str, count: int, extras: set[str]) -> None:
    if token.type != "NAME" and name not in _CASTS:
        raise refusal(token, f"the function {token[:200]} is not supported", NotSupportedError)
    if token.type == "NAME" and name not in _ARITIES:
        near = get_close_matches(name, _ARITIES, 1)
        raise refusal(token, f"there is no function {token[:40]}", hint=f"Did you mean {near[0]}?" if near else None)
    fewest, most = _ARITIES.get(name, (1, 1))
    if not fewest <= count <= most:
        wanted = f"{fewest} argument{'s' * (fewest != 1)}" if fewest == most else f"{fewest} or {most} arguments"
        raise refusal(token, f"{token[:200]} takes {wanted}, not {count}")
    for extra, written, takers in (
        ("DISTINCT", "DISTINCT", _AGGREGATES),
        ("STAR", "*", ("COUNT",)),
        ("separator", "SEPARATOR", ("GROUP_CONCAT",)),
    ):
        if extra in extras and name not in takers:
            raise refusal(token, f"{token[:200]} does not take {written}")
