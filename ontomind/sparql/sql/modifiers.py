"""ORDER BY, projection, DISTINCT, OFFSET and LIMIT."""

from dataclasses import replace

from sqlglot import exp

from ontomind.sparql.algebra import Select, Variable, variables_in
from ontomind.sparql.sql import build
from ontomind.sparql.sql.block import Block
from ontomind.sparql.sql.build import Sql
from ontomind.sparql.sql.expressions import evaluated
from ontomind.sparql.sql.values import Shape, single, sort_keys


def compile_select(around: Block, select: Select) -> Block:
    is_sliced = select.offset > 0 or select.limit is not None
    block = Block(
        around.context,
        {variable: value for variable, value in around.outer.items() if variable in select.variables},
        ignores_duplicates=select.distinct or (around.ignores_duplicates and not is_sliced),
    ).compiled(select.pattern)

    order = None
    is_distinct = select.distinct
    is_plain = not (is_sliced or select.order or block.is_ordered or block.outer)
    if is_distinct and is_plain and len(select.variables) == 1 and select.variables[0] in block.unnamed():
        block, is_distinct = _members(block, select.variables[0]), False
    elif (is_distinct or select.order) and not is_sliced:
        block.add_names()
    if is_distinct and set(variables_in(select.order)) <= set(select.variables):
        was_ordered = block.is_ordered and not select.order
        if was_ordered:
            order = _first_occurrences(block, select, None)
        else:
            block.keep(select.variables)
            block.remove_duplicates()
    elif is_distinct:
        order = _first_occurrences(block, select, _order(block, select))
    order = order or _order(block, select)
    block.keep(select.variables)

    def add_clauses(query: exp.Select) -> None:
        query.set("order", order)
        query.set("limit", None if select.limit is None else exp.Limit(expression=build.number(select.limit)))
        query.set("offset", exp.Offset(expression=build.number(select.offset)) if select.offset else None)

    if order or is_sliced:
        block.nest(add_clauses)
    is_ordered = block.is_ordered or order is not None
    return replace(
        block,
        outer=around.outer,
        hints=around.hints,
        ignores_duplicates=around.ignores_duplicates,
        is_ordered=is_ordered,
    )


def _members(block: Block, variable: Variable) -> Block:
    """The individuals that the variable matches, each once. Unlike DISTINCT, this lets a join to a view through."""
    members = Block(block.context)
    members.add_name(variable)
    matches = exp.Subquery(this=block.select([block.bindings[variable].sql]))
    members.conditions.append(exp.In(this=members.bindings[variable].sql, query=matches))
    return members


def _order(block: Block, select: Select) -> Sql | None:
    variables = evaluated(block, [key.expression for key in select.order])
    keys = [
        (sql, key.descending)
        for key, variable in zip(select.order, variables, strict=True)
        if block.bindings[variable].constant is None
        for sql in sort_keys(block.context, block.bindings[variable])
    ]
    return build.ordering(keys) if keys else None


def _first_occurrences(block: Block, select: Select, order: Sql | None) -> Sql:
    """Removes duplicates, and returns the order in which the solutions first came."""
    place: Variable = block.context.variable()
    block.keep(select.variables)
    block.bindings[place] = single(Shape.NUMBER, build.row_number(order=order))
    block.nest()
    first = build.call("min", block.bindings.pop(place).sql)
    keys = [part for value in block.bindings.values() for part in value.parts]
    block.bindings[place] = single(Shape.NUMBER, first)
    group = exp.Group(expressions=keys or [build.cast(build.TRUE, "boolean")])
    block.nest(lambda query: query.set("group", group))
    return build.ordering([(block.bindings[place].sql, False)])
