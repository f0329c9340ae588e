"""The outermost SELECT, where ids become names at last."""

from sqlglot import exp

from ontomind.sparql.algebra import Query, Variable
from ontomind.sparql.errors import LimitError
from ontomind.sparql.interface import Form, Output
from ontomind.sparql.sql import build
from ontomind.sparql.sql.block import Block, check_width
from ontomind.sparql.sql.build import Sql
from ontomind.sparql.sql.context import Context
from ontomind.sparql.sql.templates import POSITIONS, constructed, described
from ontomind.sparql.sql.values import Shape, Value, in_shape, unbound

_COLUMNS = ("kind", "value", "name", "datatype", "lang")
_LONGEST_NAME = 63
_MOST_JOINED_NAMES = 7
_COLLAPSE_LIMIT = 8  # the most tables that PostgreSQL merges into one join, by default
_NO_TEXT = build.cast(build.NULL, "text")


def query_statement(context: Context, query: Query, output: Output) -> tuple[exp.Select, list[str]]:
    """Returns the names of the variables too."""
    if query.form is Form.ASK:
        holds = Block(context, ignores_duplicates=True).compiled(query.solutions).exists()
        return build.select([build.named(holds, build.word("ask"))], condition=_guard(context)), ["ask"]
    variables: tuple[Variable, ...] = POSITIONS
    if query.form is Form.CONSTRUCT:
        block = constructed(context, query.solutions, query.template)
    elif query.form is Form.DESCRIBE:
        block = described(context, query.solutions, query.described)
    else:
        variables = query.solutions.variables
        if context.lasting and output is Output.DISPLAY and len(variables) <= _MOST_JOINED_NAMES:
            context.shown = variables
        block = Block(context).compiled(query.solutions)
        block.add_names()
        if context.shown and not block.is_ordered and len(block.sources) + len(variables) > _COLLAPSE_LIMIT:
            # Beside the guard, PostgreSQL 15 keeps the needless join in a_resource, and cannot then look an id up.
            # This sorts nothing, but keeps the guard outside.
            block.nest(lambda inner: inner.set("order", build.ordering([(_NO_TEXT, False)])))
    check_width(len(variables))
    _settle(block, variables)

    columns = []
    for place, variable in enumerate(variables, 1):
        if output is Output.TERMS:
            cells = _cells(block, block.bindings[variable])
            columns += [
                build.named(cell, build.word(f"{name}{place}")) for name, cell in zip(_COLUMNS, cells, strict=True)
            ]
        elif len(variable.name.encode()) > _LONGEST_NAME:
            raise LimitError(f"?{variable.name[:100]} names a column, so it may have {_LONGEST_NAME} bytes at most")
        else:
            shown = block.name(variable) or _cells(block, block.bindings[variable])[_COLUMNS.index("name")]
            columns.append(build.named(shown, build.quoted(variable.name)))
    block.conditions.append(_guard(context))
    statement = block.select([])
    statement.set("expressions", columns)
    return statement, [variable.name for variable in variables]


def _settle(block: Block, variables: tuple[Variable, ...]) -> None:
    """Puts each variable in plain columns, since several columns of the result are made from it."""
    values = [block.bindings.get(variable) or unbound() for variable in variables]
    stored = (Shape.INDIVIDUAL, Shape.STORED)
    values = [value if value.shape in stored else in_shape(block.context, value, Shape.TERM) for value in values]
    block.bindings |= zip(variables, values, strict=True)
    block.keep(variables)
    block.nest(build.fenced if any(value.shape is Shape.TERM for value in values) else None)


def _cells(block: Block, value: Value) -> list[Sql]:
    if value.shape is Shape.STORED:
        lexical, datatype, lang, _ = value.parts
        return [build.when(build.not_null(lexical), build.text("literal")), lexical, lexical, datatype, lang]
    if value.shape is Shape.INDIVIDUAL:
        alias = _join_names(block, value)
        iri = build.column(alias, "iri")
        is_blank = build.call("starts_with", iri, build.text("_:"))
        kind = build.when(is_blank, build.text("blank"), build.when(build.not_null(iri), build.text("iri")))
        return [kind, iri, build.column(alias, "name"), _NO_TEXT, _NO_TEXT]
    text, datatype, lang = (build.item(value.sql, place) for place in (1, 2, 3))
    context = block.context
    name = build.helper("name", context.kb, build.text(context.catalog.base), value.sql)
    return [build.helper("kind", value.sql), text, name, datatype, lang]


def _join_names(block: Block, individual: Value) -> str:
    context, alias = block.context, block.context.alias("r")
    source = build.table(context.catalog.name, "a_resource", alias)
    is_same = build.equal(build.column(alias, "resource_id"), individual.sql)
    if block.is_ordered or len(block.bindings) > _MOST_JOINED_NAMES:
        # A look-up for each row keeps the order, and leaves the planner nothing to weigh.
        names = build.select([build.column(alias, "iri"), build.column(alias, "name")], source, is_same)
        block.add_optional(build.lateral(build.fenced(names), alias), build.TRUE)
    elif individual.certain:
        block.add(source, conditions=[is_same])
    else:
        block.add_optional(source, is_same)
    return alias


def _guard(context: Context) -> Sql:
    iris = sorted({entity.iri for entity in context.tables_read if entity.iri not in context.catalog.strays})
    if not (context.lasting and iris):
        return build.TRUE
    ids = build.array(build.number(entity.id) for iri in iris for entity in context.catalog.entities(iri))
    return build.helper("still_complete", context.kb, build.texts(iris), build.cast(ids, "bigint[]"))
