"""SPARQL's functions and arithmetic. Most are calls of db/procedures/private/features/sparql/."""

from collections.abc import Callable
from functools import partial

from sqlglot import exp

from ontomind.owl.model import Literal
from ontomind.owl.vocabulary import STRING, XSD
from ontomind.sparql.sql import build
from ontomind.sparql.sql.build import Sql
from ontomind.sparql.sql.context import Context
from ontomind.sparql.sql.values import (
    NUMBER_FAMILY,
    Shape,
    Value,
    as_magnitude,
    as_number,
    as_term,
    as_text,
    as_truth,
    constant,
    single,
)

_Conversion = Callable[[Context, Value], Sql]
_as_plain = partial(as_text, plain=True)

# Those that are one helper of the same name: the shape of the result, and how each argument is passed.
_HELPERS: dict[str, tuple[Shape, tuple[_Conversion, ...]]] = {
    "LANG": (Shape.STRING, (as_term,)),
    "IRI": (Shape.TERM, (as_term, as_text, as_truth)),
    "STRDT": (Shape.TERM, (_as_plain, as_term)),
    "STRLANG": (Shape.TERM, (_as_plain, _as_plain)),
    "LANGMATCHES": (Shape.BOOLEAN, (_as_plain, _as_plain)),
    "UCASE": (Shape.TERM, (as_term,)),
    "LCASE": (Shape.TERM, (as_term,)),
    "CONTAINS": (Shape.BOOLEAN, (as_term, as_term)),
    "STRSTARTS": (Shape.BOOLEAN, (as_term, as_term)),
    "STRENDS": (Shape.BOOLEAN, (as_term, as_term)),
    "SUBSTR": (Shape.TERM, (as_term, as_magnitude, as_magnitude)),
    "ENCODE_FOR_URI": (Shape.STRING, (as_text,)),
    "NOW": (Shape.TERM, ()),
}
_MOMENT_PARTS = {"YEAR": 1, "MONTH": 2, "DAY": 3, "HOURS": 4, "MINUTES": 5, "SECONDS": 6, "TZ": 7, "TIMEZONE": 7}
_KINDS = {"ISIRI": "iri", "ISBLANK": "blank", "ISLITERAL": "literal"}
_EMPTY = constant(Literal("", STRING))


def integer(sql: Sql) -> Value:
    """For SQL that is never NULL."""
    return single(Shape.NUMBER, build.array([build.cast(sql, "numeric"), build.number(1)]), certain=True)


def blank_node(seed: Sql) -> Sql:
    return build.helper("node", build.binary(exp.DPipe, build.text("_:b"), build.call("md5", seed)))


def lexical_form(context: Context, value: Value) -> Sql:
    if value.shape in (Shape.STORED, Shape.STRING):
        return value.sql
    return build.helper("str", as_term(context, value))


def apply_function(context: Context, name: str, operands: list[Value]) -> Value:
    if name in _HELPERS:
        shape, conversions = _HELPERS[name]
        arguments = (convert(context, operand) for convert, operand in zip(conversions, operands, strict=False))
        return single(shape, build.helper(name.lower(), *arguments))
    if name in ("+", "-", "*", "/", "ABS", "CEIL", "FLOOR", "ROUND"):
        numbers = [as_number(context, operand) for operand in operands]
        return single(
            Shape.NUMBER, build.helper("arithmetic" if len(numbers) > 1 else "unary", build.text(name), *numbers)
        )
    if name in _MOMENT_PARTS:
        return _moment_part(name, as_term(context, operands[0]))
    if name.startswith(XSD):
        return single(
            Shape.TERM, build.helper("cast", as_term(context, operands[0]), build.text(name.removeprefix(XSD)))
        )
    if name in ("RAND", "UUID", "STRUUID", "BNODE"):
        return _random(name)
    return _of_term(context, name, operands) or _of_strings(context, name, operands)


def _moment_part(name: str, term: Sql) -> Value:
    part = build.helper("moment_part", term, build.number(_MOMENT_PARTS[name]))
    if name == "TZ":
        return single(Shape.STRING, part)
    if name == "TIMEZONE":
        return single(Shape.TERM, build.helper("timezone", part))
    return single(
        Shape.NUMBER, build.helper("ranked", build.cast(part, "numeric"), build.number(1 + (name == "SECONDS")))
    )


def _random(name: str) -> Value:
    if name == "RAND":
        return single(Shape.NUMBER, build.array([build.cast(build.call("random"), "numeric"), build.number(4)]))
    unique = build.cast(build.call("gen_random_uuid"), "text")
    if name == "STRUUID":
        return single(Shape.STRING, unique)
    iri = build.array([build.binary(exp.DPipe, build.text("urn:uuid:"), unique)])
    return single(Shape.TERM, iri if name == "UUID" else blank_node(unique))


def _of_term(context: Context, name: str, operands: list[Value]) -> Value | None:
    if name == "STR":
        return single(Shape.STRING, lexical_form(context, operands[0]))
    if name == "DATATYPE":
        return single(Shape.TERM, build.helper("node", build.item(as_term(context, operands[0]), 2)))
    if name in _KINDS:
        kind = build.helper("kind", as_term(context, operands[0]))
        return single(Shape.BOOLEAN, build.equal(kind, build.text(_KINDS[name])))
    if name == "ISNUMERIC":
        family = build.item(build.helper("sort_key", as_term(context, operands[0])), 1)
        return single(Shape.BOOLEAN, build.equal(family, NUMBER_FAMILY))
    return None


def _of_strings(context: Context, name: str, operands: list[Value]) -> Value:
    if name == "CONCAT":
        terms = [as_term(context, operand) for operand in operands or [_EMPTY]]
        return single(
            Shape.TERM, _concatenated(terms) if terms[1:] else build.helper("substr", *terms, build.number(1))
        )
    first, *rest = operands
    if name == "STRLEN":
        return single(
            Shape.NUMBER, build.helper("ranked", build.call("length", as_text(context, first)), build.number(1))
        )
    if name in ("STRBEFORE", "STRAFTER"):
        before = build.TRUE if name == "STRBEFORE" else build.FALSE
        return single(Shape.TERM, build.helper("beside", as_term(context, first), as_term(context, rest[0]), before))
    if name == "REGEX":
        regex = build.helper("regex", *(_as_plain(context, each) for each in [*rest, _EMPTY][:2]))
        return single(Shape.BOOLEAN, build.binary(exp.RegexpLike, as_text(context, first), regex))
    if name == "REPLACE":
        pattern, replacement, flags = (_as_plain(context, each) for each in [*rest, _EMPTY][:3])
        if len(rest) == 3 and not rest[2].is_cheap:
            return single(Shape.TERM, build.helper("replace", as_term(context, first), pattern, replacement, flags))
        arguments = build.helper("regex", pattern, flags), build.helper("replacement", replacement, flags)
        return single(Shape.TERM, build.helper("replace", as_term(context, first), *arguments))
    return single(Shape.STRING, _digest(name, build.call("convert_to", _as_plain(context, first), build.text("UTF8"))))


def _concatenated(terms: list[Sql]) -> Sql:
    half = len(terms) // 2
    return build.helper("concat", _concatenated(terms[:half]), _concatenated(terms[half:])) if half else terms[0]


def _digest(name: str, content: Sql) -> Sql:
    if name == "MD5":
        return build.call("md5", content)
    digest = build.helper("sha1", content) if name == "SHA1" else build.call(name.lower(), content)
    return build.call("encode", digest, build.text("hex"))
