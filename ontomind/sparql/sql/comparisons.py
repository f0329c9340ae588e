"""Equality and order. Where the shapes settle the types, SQL's own operators do the work."""

from ontomind.owl.model import Literal
from ontomind.owl.vocabulary import STRING
from ontomind.sparql.algebra import Iri
from ontomind.sparql.sql import build
from ontomind.sparql.sql.build import Sql
from ontomind.sparql.sql.context import Context
from ontomind.sparql.sql.values import Shape, Value, as_id, as_magnitude, as_term, as_text, plain_number

COMPARISONS = ("=", "!=", "<", "<=", ">", ">=", "IN", "SAMETERM")


def compare(context: Context, operator: str, operands: list[Value]) -> Sql:
    left, *others = operands
    if operator == "IN" and left.is_cheap:
        return build.any_of(_equal(context, left, option) for option in others)
    if operator == "IN":
        options = build.array(build.cast(as_term(context, option), "text") for option in others)
        return build.helper("in", as_term(context, left), build.cast(options, "text[]"))
    [right] = others
    if operator == "SAMETERM":
        return _same(context, left, right)
    if operator in ("=", "!="):
        equal = _equal(context, left, right)
        return equal if operator == "=" else build.negated(equal)
    low, high = (left, right) if operator.startswith("<") else (right, left)
    or_equal = build.TRUE if operator.endswith("=") else build.FALSE
    if _is_number(low) or _is_number(high):
        return build.helper("less", as_magnitude(context, low), as_magnitude(context, high), or_equal)
    general = build.helper("before", as_term(context, low), as_term(context, high), or_equal)
    if low.shape is high.shape is Shape.STORED:
        return build.coalesce(build.helper("less", low.parts[3], high.parts[3], or_equal), general)
    return general


def _is_number(value: Value) -> bool:
    return value.shape is Shape.NUMBER or plain_number(value) is not None


def _is_string(value: Value) -> bool:
    return value.shape is Shape.STRING or (isinstance(value.constant, Literal) and value.constant.datatype == STRING)


def _same(context: Context, left: Value, right: Value) -> Sql:
    has_ids = all(value.shape is Shape.INDIVIDUAL or value.constant is not None for value in (left, right))
    if has_ids and Shape.INDIVIDUAL in (left.shape, right.shape):
        return build.equal(as_id(context, left), as_id(context, right))
    return build.equal(as_term(context, left), as_term(context, right))


def _equal(context: Context, left: Value, right: Value) -> Sql:
    if any(value.shape is Shape.INDIVIDUAL or isinstance(value.constant, Iri) for value in (left, right)):
        return _same(context, left, right)
    if _is_string(left) and _is_string(right):
        return build.equal(as_text(context, left), as_text(context, right))
    if left.shape is right.shape is Shape.BOOLEAN:
        return build.equal(left.sql, right.sql)
    if _is_number(left) and _is_number(right) and (left.constant or right.constant):
        return build.equal(as_magnitude(context, left), as_magnitude(context, right))
    general = build.helper("equal", as_term(context, left), as_term(context, right))
    stored, other = (left, right) if left.shape is Shape.STORED else (right, left)
    if stored.shape is Shape.STORED and other.constant is not None:
        if _is_number(other):
            return build.coalesce(build.equal(stored.parts[3], as_magnitude(context, other)), general)
        if _is_string(other):
            is_string = build.equal(stored.parts[1], build.text(STRING))
            return build.when(is_string, build.equal(stored.sql, as_text(context, other)), general)
    return general
