"""How SQL holds an RDF term. The compiler picks the narrowest shape, and widens it only where shapes meet."""

import re
from dataclasses import dataclass, replace
from enum import Enum

from sqlglot import exp

from ontomind.owl.model import Literal
from ontomind.owl.vocabulary import STRING, XSD
from ontomind.sparql.algebra import Constant, Iri
from ontomind.sparql.sql import build
from ontomind.sparql.sql.build import Sql
from ontomind.sparql.sql.context import Context

_PLAIN_NUMBERS = {XSD + "integer": (r"[+-]?[0-9]{1,30}", 1), XSD + "decimal": (r"[+-]?[0-9]{0,30}\.[0-9]{1,30}", 2)}
_NO_INDIVIDUAL = build.number(0)
# What sparql_family('number') gives: the first part of a number's sort key.
NUMBER_FAMILY = build.number(3)


class Shape(Enum):
    """Each has the SQL types of its columns."""

    INDIVIDUAL = ("bigint",)
    STORED = ("text", "text", "text", "numeric")  # from a table of facts: lexical form, datatype, language, number
    TERM = ("text[]",)  # see db/procedures/private/features/sparql/terms.sql
    NUMBER = ("numeric[]",)  # see numbers.sql beside it
    BOOLEAN = ("boolean",)
    STRING = ("text",)


@dataclass(frozen=True, eq=False)
class Value:
    """Its first part is NULL if it is unbound or an error, which cannot be if it is `certain`."""

    shape: Shape
    parts: tuple[Sql, ...]
    certain: bool = False
    constant: Constant | None = None

    @property
    def sql(self) -> Sql:
        return self.parts[0]

    @property
    def is_literal(self) -> bool:
        return self.shape not in (Shape.INDIVIDUAL, Shape.TERM) or isinstance(self.constant, Literal)

    @property
    def is_cheap(self) -> bool:
        """Whether its SQL may be repeated."""
        return self.constant is not None or self.shape is Shape.STORED or isinstance(self.sql, exp.Column)

    def uncertain(self) -> "Value":
        return replace(self, certain=False)


def unbound(shape: Shape = Shape.TERM) -> Value:
    return Value(shape, tuple(build.cast(build.NULL, type_name) for type_name in shape.value))


def single(shape: Shape, sql: Sql, *, certain: bool = False) -> Value:
    return Value(shape, (sql,), certain)


def constant(term: Constant) -> Value:
    parts = [term.value] if isinstance(term, Iri) else list(term)
    array = build.array(build.NULL if part is None else build.text(part) for part in parts)
    return Value(Shape.TERM, (array,), True, term)


def narrowed(context: Context, term: Constant) -> Value:
    """A constant, as an id if it is known to be an individual."""
    if isinstance(term, Iri) and term.value in context.catalog.individuals and not context.lasting:
        return Value(Shape.INDIVIDUAL, (build.cast(as_id(context, constant(term)), "bigint"),), True, term)
    return constant(term)


def plain_number(value: Value) -> tuple[str, int] | None:
    """The digits and rank of a constant that SQL can read as it stands."""
    term = value.constant
    if isinstance(term, Literal) and term.datatype in _PLAIN_NUMBERS:
        form, rank = _PLAIN_NUMBERS[term.datatype]
        return (term.lexical, rank) if re.fullmatch(form, term.lexical) else None
    return None


def in_shape(context: Context, value: Value, shape: Shape) -> Value:
    """Any shape can be widened to TERM."""
    return value if value.shape is shape else Value(shape, (as_term(context, value),), value.certain, value.constant)


def common_shape(values: list[Value]) -> Shape:
    shapes = {value.shape for value in values}
    return shapes.pop() if len(shapes) == 1 else Shape.TERM


def as_term(context: Context, value: Value) -> Sql:
    if value.constant is not None:
        return constant(value.constant).sql
    match value.shape:
        case Shape.INDIVIDUAL:
            iri = iri_of(context, value.sql)
            return build.array([iri]) if value.certain else build.helper("node", iri)
        case Shape.STORED:
            term = build.array(value.parts[:3])
            return term if value.certain else build.when(build.not_null(value.sql), term)
        case Shape.NUMBER:
            return build.helper("number_term", value.sql)
        case Shape.BOOLEAN:
            return build.helper("literal", build.cast(value.sql, "text"), build.text(XSD + "boolean"))
        case Shape.STRING:
            return build.helper("literal", value.sql, build.text(STRING))
    return value.sql


def as_id(context: Context, value: Value) -> Sql:
    """For a term that is no individual, something that equals no id. For a constant, that is not NULL."""
    if value.shape is Shape.INDIVIDUAL:
        return value.sql
    if value.is_literal:
        return _NO_INDIVIDUAL
    if not isinstance(value.constant, Iri):
        return _resource(context, "resource_id", "iri", build.helper("node_name", value.sql))
    if context.lasting:
        return build.coalesce(
            _resource(context, "resource_id", "iri", build.text(value.constant.value)), _NO_INDIVIDUAL
        )
    return build.number(context.catalog.individuals.get(value.constant.value, 0))


def iri_of(context: Context, individual: Sql) -> Sql:
    return _resource(context, "iri", "resource_id", individual)


def as_number(context: Context, value: Value) -> Sql:
    if value.shape is Shape.NUMBER:
        return value.sql
    if value.shape is Shape.STORED:
        return build.helper("ranked", value.parts[3], build.helper("rank", value.parts[1]))
    if plain := plain_number(value):
        return build.array([build.cast(build.number(plain[0]), "numeric"), build.number(plain[1])])
    return build.helper("number", as_term(context, value))


def as_magnitude(context: Context, value: Value) -> Sql:
    """A number without its rank."""
    return value.parts[3] if value.shape is Shape.STORED else build.item(as_number(context, value), 1)


def as_text(context: Context, value: Value, *, plain: bool = False) -> Sql:
    """The text of a string; with `plain`, only of one without a language."""
    if value.shape is Shape.STRING:
        return value.sql
    if isinstance(value.constant, Literal) and value.constant.datatype == STRING:
        return build.text(value.constant.lexical)
    return build.helper("plain" if plain else "text", as_term(context, value))


def as_truth(context: Context, value: Value) -> Sql:
    return value.sql if value.shape is Shape.BOOLEAN else build.helper("truth", as_term(context, value))


def same_term(context: Context, left: Value, right: Value) -> Sql:
    """A condition for a join: NULL may stand for false."""
    if left.constant is not None and right.constant is not None:
        return build.TRUE if left.constant == right.constant else build.FALSE
    if Shape.INDIVIDUAL in (left.shape, right.shape):
        return build.equal(as_id(context, left), as_id(context, right))
    if left.shape is right.shape and len(left.parts) == 1:
        return build.equal(left.sql, right.sql)
    return build.equal(as_term(context, left), as_term(context, right))


def sort_keys(context: Context, value: Value) -> list[Sql]:
    """Together they order all terms. The value must be cheap."""
    if value.shape in (Shape.NUMBER, Shape.BOOLEAN):
        return [value.sql]
    if value.shape is Shape.STRING:
        return [build.bytewise(value.sql)]
    if value.shape is Shape.INDIVIDUAL:
        # A blank node comes before any IRI.
        iri = build.call("regexp_replace", iri_of(context, value.sql), build.text("^_:"), build.text(" "))
        return [build.bytewise(iri)]
    term = as_term(context, value)
    key = build.helper("sort_key", term)
    if value.shape is Shape.STORED:
        key = build.when(build.is_null(value.parts[3]), key, build.array([NUMBER_FAMILY, value.parts[3]]))
    return [key, build.bytewise(term)]


def _resource(context: Context, wanted: str, given: str, value: Sql) -> Sql:
    alias = context.alias("r")
    source = build.table(context.catalog.name, "a_resource", alias)
    query = build.select([build.column(alias, wanted)], source, build.equal(build.column(alias, given), value))
    return exp.Subquery(this=query)
