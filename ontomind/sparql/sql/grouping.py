"""GROUP BY and the aggregates. An error among its values makes an aggregate an error, except for COUNT and SAMPLE."""

from dataclasses import replace

from sqlglot import exp

from ontomind.sparql.algebra import Aggregate, Group, in_scope
from ontomind.sparql.sql import build
from ontomind.sparql.sql.block import Block
from ontomind.sparql.sql.build import Sql
from ontomind.sparql.sql.context import Context
from ontomind.sparql.sql.expressions import evaluated
from ontomind.sparql.sql.functions import integer, lexical_form
from ontomind.sparql.sql.values import Shape, Value, as_number, as_term, single, sort_keys, unbound

_ROWS = build.call("count", exp.Star())


def compile_group(around: Block, group: Group) -> Block:
    context = around.context
    block = Block(context, around.outer).compiled(group.pattern)
    for key in group.keys:
        block.bindings[key] = block.get(key) or unbound()
    takers = [each for each in group.aggregates if each.argument is not None]
    found = evaluated(block, [each.argument for each in takers if each.argument is not None])
    arguments = dict(zip(takers, found, strict=True))
    block.nest()

    # SQL's own DISTINCT would take 1 and 1.0 for one number.
    firsts = {
        each: context.variable() for each in takers if each.distinct and each.name in ("SUM", "AVG", "GROUP_CONCAT")
    }
    for aggregate, variable in firsts.items():
        partition = [part for each in (*group.keys, arguments[aggregate]) for part in block.bindings[each].parts]
        block.bindings[variable] = single(Shape.BOOLEAN, build.equal(build.row_number(partition), build.number(1)))
    if firsts:
        block.nest()

    results = {key: block.bindings[key] for key in group.keys}
    clause = exp.Group(expressions=[part for value in results.values() for part in value.parts]) if results else None
    for aggregate in group.aggregates:
        if aggregate in arguments:
            only = block.bindings[firsts[aggregate]].sql if aggregate in firsts else None
            results[aggregate.result] = _aggregate(context, aggregate, block.bindings[arguments[aggregate]], only)
        elif aggregate.distinct:
            values = (block.bindings[each] for each in in_scope(group.pattern) if each in block.bindings)
            results[aggregate.result] = _count(
                build.call("ROW", *(part for value in values for part in value.parts), build.number(0)), True
            )
        else:
            results[aggregate.result] = integer(_ROWS)
    block.bindings = results
    block.nest(lambda query: query.set("group", clause))
    return replace(block, hints=around.hints, ignores_duplicates=around.ignores_duplicates, is_ordered=False)


def _count(value: Sql, distinct: bool) -> Value:
    return integer(build.call("count", exp.Distinct(expressions=[value]) if distinct else value))


def _aggregate(context: Context, aggregate: Aggregate, value: Value, only: Sql | None) -> Value:
    def over_rows(name: str, *arguments: Sql) -> Sql:
        call = build.call(name, *arguments)
        return exp.Filter(this=call, expression=exp.Where(this=only)) if only else call

    def without_errors(argument: Sql, result: Sql) -> Sql:
        return build.when(build.equal(_ROWS, build.call("count", argument)), result)

    if len(value.parts) > 1 and (aggregate.name in ("COUNT", "SAMPLE")):
        value = single(Shape.TERM, as_term(context, value))
    match aggregate.name:
        case "COUNT":
            return _count(value.sql, aggregate.distinct)
        case "SAMPLE":
            return single(value.shape, build.call("bool_or" if value.shape is Shape.BOOLEAN else "min", value.sql))
        case "GROUP_CONCAT":
            joined = over_rows("string_agg", lexical_form(context, value), build.text(aggregate.separator))
            return single(Shape.STRING, build.coalesce(joined, build.text("")))
        case "MIN" | "MAX":
            keys = [(key, aggregate.name == "MAX") for key in sort_keys(context, value)]
            if len(value.parts) > 1:
                value = single(Shape.TERM, as_term(context, value))
            # As text, because an array cannot hold arrays of different lengths.
            ordered = build.call("array_agg", build.ordering(keys, build.cast(value.sql, "text")))
            return single(
                value.shape, without_errors(value.sql, build.cast(build.item(ordered, 1), value.shape.value[0]))
            )
    number = as_number(context, value)
    total = build.coalesce(over_rows("sum", build.item(number, 1)), build.number(0))
    result = build.helper("rounded", total, build.coalesce(over_rows("max", build.item(number, 2)), build.number(1)))
    if aggregate.name == "AVG":
        mean = build.helper("arithmetic", build.text("/"), result, integer(over_rows("count", exp.Star())).sql)
        result = build.when(build.equal(_ROWS, build.number(0)), integer(build.number(0)).sql, mean)
    return single(Shape.NUMBER, without_errors(number, result))
