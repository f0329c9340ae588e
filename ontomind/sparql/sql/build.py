"""Short ways to make sqlglot's nodes. Users' text enters SQL only through `text` and `quoted`.

Nodes are never changed once made, so one may be used in several places without a copy.
"""

import re
from collections.abc import Iterable, Sequence
from functools import cache, reduce
from json import dumps

from sqlglot import exp
from sqlglot.dialects.postgres import Postgres

Sql = exp.Expr

NULL = exp.Null()
TRUE = exp.Boolean(this=True)
FALSE = exp.Boolean(this=False)

# A backslash means different things under standard_conforming_strings, and sqlglot's layout marks line breaks with
# a word that starts with two underscores.
_NEEDS_ESCAPE = re.compile(r"[\\\x00-\x1f\x7f\x85\u2028\u2029]|_(?=_SENTINEL)")


def printed(statement: Sql, *, pretty: bool = False) -> str:
    generator = Postgres().generator(pretty=pretty, normalize_functions=False, max_text_width=100)
    return generator.generate(statement, copy=False)


def text(value: str) -> Sql:
    if not _NEEDS_ESCAPE.search(value):
        return exp.Literal.string(value)
    escaped = _NEEDS_ESCAPE.sub(lambda found: f"\\u{ord(found[0]):04x}", value).replace("'", "''")
    return exp.Var(this=f"E'{escaped}'")


def json(value: object) -> Sql:
    return text(dumps(value, ensure_ascii=False))


def number(value: int | str) -> Sql:
    return exp.Literal(this=str(value), is_string=False)


def quoted(name: str) -> Sql:
    return exp.Identifier(this=name, quoted=True)


def word(name: str) -> Sql:
    """A name of our own, which needs no quotes."""
    return exp.Identifier(this=name, quoted=False)


def column(alias: str, name: str) -> Sql:
    return exp.Column(this=word(name), table=word(alias))


def call(name: str, *arguments: Sql) -> Sql:
    return exp.Anonymous(this=name, expressions=list(arguments))


def private(name: str, *arguments: Sql) -> Sql:
    return exp.Dot(this=word("ontomind_private"), expression=call(name, *arguments))


def helper(name: str, *arguments: Sql) -> Sql:
    """One of the functions in db/procedures/private/features/sparql/."""
    return private(f"sparql_{name}", *arguments)


def cast(value: Sql, type_name: str) -> Sql:
    return exp.Cast(this=value, to=_data_type(type_name))


def array(items: Iterable[Sql]) -> Sql:
    return exp.Array(expressions=list(items))


def texts(items: Iterable[str]) -> Sql:
    return cast(array(map(text, items)), "text[]")


def item(values: Sql, place: int) -> Sql:
    if isinstance(values, exp.Array) and place == 1:
        first: Sql = values.expressions[0]
        return first
    holder = values if isinstance(values, exp.Column) else exp.Paren(this=values)
    return exp.Bracket(this=holder, expressions=[number(place)], offset=1)


def binary(kind: type[exp.Binary], left: Sql, right: Sql) -> Sql:
    return kind(this=_grouped(left), expression=_grouped(right))


def equal(left: Sql, right: Sql) -> Sql:
    return binary(exp.EQ, left, right)


def is_null(value: Sql) -> Sql:
    return binary(exp.Is, value, NULL)


def not_null(value: Sql) -> Sql:
    return negated(is_null(value))


def negated(condition: Sql) -> Sql:
    return exp.Not(this=_grouped(condition))


def all_of(conditions: Iterable[Sql]) -> Sql:
    return _connected(exp.And, [each for each in conditions if each is not TRUE] or [TRUE])


def any_of(conditions: Iterable[Sql]) -> Sql:
    return _connected(exp.Or, list(conditions) or [FALSE])


def when(condition: Sql, result: Sql, otherwise: Sql | None = None) -> Sql:
    return exp.Case(ifs=[exp.If(this=condition, true=result)], default=otherwise)


def coalesce(*values: Sql) -> Sql:
    return call("coalesce", *values)


def bytewise(value: Sql) -> Sql:
    return exp.Collate(this=_grouped(value), expression=quoted("C"))


def ordering(keys: Iterable[tuple[Sql, bool]], this: Sql | None = None) -> Sql:
    """Takes each key with whether it descends. NULL is the lowest."""
    ordered = [exp.Ordered(this=key, desc=descends or None, nulls_first=not descends) for key, descends in keys]
    return exp.Order(this=this, expressions=ordered)


def row_number(partition: Sequence[Sql] = (), order: Sql | None = None) -> Sql:
    return exp.Window(this=call("row_number"), partition_by=list(partition), order=order, over="OVER")


def named(value: Sql, name: Sql) -> Sql:
    return exp.Alias(this=value, alias=name)


def table_alias(alias: str, columns: Iterable[str] = ()) -> Sql:
    return exp.TableAlias(this=word(alias), columns=[word(name) for name in columns])


def table(schema: str, name: str, alias: str) -> Sql:
    return exp.Table(this=quoted(name), db=quoted(schema), alias=table_alias(alias))


def local_table(name: str, alias: str) -> Sql:
    """One that a WITH clause defines."""
    return exp.Table(this=word(name), alias=table_alias(alias))


def lateral(source: Sql, alias: str, columns: Iterable[str] = ()) -> Sql:
    """A query or a function in FROM, which may refer to what stands before it."""
    inner = exp.Subquery(this=source) if isinstance(source, exp.Query | exp.Values) else source
    return exp.Lateral(this=inner, alias=table_alias(alias, columns))


def not_lateral(source: Sql) -> Sql:
    """The first in FROM has nothing to refer to, so it reads better without the word."""
    if isinstance(source, exp.Lateral) and isinstance(source.this, exp.Subquery):
        return exp.Subquery(this=source.this.this, alias=source.args["alias"])
    return source


def rows(table_rows: Iterable[Sequence[Sql]]) -> Sql:
    return exp.Values(expressions=[exp.Tuple(expressions=list(row)) for row in table_rows])


def select(columns: Iterable[Sql], source: Sql | None = None, condition: Sql = TRUE) -> exp.Select:
    return exp.Select(
        expressions=list(columns) or [number(1)],
        from_=exp.From(this=source) if source else None,
        where=None if condition is TRUE else exp.Where(this=condition),
    )


def fenced(query: exp.Select) -> exp.Select:
    """OFFSET 0 keeps the planner from merging the query into the one around it."""
    query.set("offset", exp.Offset(expression=number(0)))
    return query


def union(queries: Sequence[exp.Query], *, distinct: bool = False) -> exp.Query:
    """As a balanced tree, since PostgreSQL recurses into a long chain."""
    if len(queries) == 1:
        return queries[0]
    halves = (union(half, distinct=distinct) for half in (queries[: len(queries) // 2], queries[len(queries) // 2 :]))
    left, right = (exp.Subquery(this=half) if isinstance(half, exp.Union) else half for half in halves)
    return exp.Union(this=left, expression=right, distinct=distinct)


def with_tables(query: exp.Query, tables: dict[str, exp.Query], *, recursive: bool = False) -> exp.Query:
    definitions = [exp.CTE(this=body, alias=table_alias(name)) for name, body in tables.items()]
    query.set("with_", exp.With(expressions=definitions, recursive=recursive))
    return query


def _grouped(value: Sql) -> Sql:
    is_operation = isinstance(value, exp.Binary | exp.Not) and not isinstance(value, exp.Dot)
    return exp.Paren(this=value) if is_operation else value


def _connected(kind: type[exp.Connector], conditions: list[Sql]) -> Sql:
    parts = [exp.Paren(this=each) if isinstance(each, exp.Connector) else each for each in conditions]
    return conditions[0] if len(parts) == 1 else reduce(lambda left, right: kind(this=left, expression=right), parts)


@cache
def _data_type(name: str) -> Sql:
    return exp.DataType(this=exp.DataType.Type.USERDEFINED, kind=exp.Var(this=name))
