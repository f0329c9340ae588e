"""The operators of the algebra."""

from dataclasses import replace

from ontomind.sparql import algebra
from ontomind.sparql.algebra import Expression, Pattern
from ontomind.sparql.sql import build
from ontomind.sparql.sql.basic import match_basic
from ontomind.sparql.sql.block import Block, united
from ontomind.sparql.sql.expressions import bind, condition
from ontomind.sparql.sql.grouping import compile_group
from ontomind.sparql.sql.modifiers import compile_select
from ontomind.sparql.sql.values import Value, common_shape, in_shape, narrowed, unbound

# As for long basic graph patterns, this bounds the time of planning.
_MOST_IN_ONE_JOIN = 20


def compile_pattern(pattern: Pattern, block: Block) -> Block:
    """Takes an empty block; or any, for a pattern whose meaning does not depend on what is bound around it."""
    match pattern:
        case algebra.Basic():
            match_basic(block, pattern)
        case algebra.Values():
            _values(block, pattern)
        case algebra.Union(branches):
            _union(block, [block.child().compiled(branch) for branch in branches])
        case algebra.Join(left, algebra.Values() as right) if isinstance(left, algebra.Basic):
            block = block.compiled(right).compiled(left)
        case algebra.Join(left, right):
            block = _bounded(block.compiled(left))
            if isinstance(right, algebra.Basic | algebra.Values | algebra.Union):
                block.compiled(right)
            else:
                block.join(block.child().compiled(right).finished())
        case algebra.LeftJoin(left, right, conditions):
            block = _bounded(block.compiled(left))
            _optional(block, right, conditions)
        case algebra.Minus(left, right):
            block = block.compiled(left)
            _minus(block, right)
        case algebra.Filter(inner, conditions):
            block = block.compiled(inner)
            block.conditions += [condition(block, each) for each in conditions]
        case algebra.Extend(inner, variable, expression):
            block = block.compiled(inner)
            bind(block, variable, expression)
        case algebra.Group():
            block = compile_group(block, pattern)
        case algebra.Select():
            block = compile_select(block, pattern)
    return block


def _bounded(block: Block) -> Block:
    if len(block.sources) + len(block.conditions) >= _MOST_IN_ONE_JOIN:
        block.nest(build.fenced)
    return block


def _union(block: Block, branches: list[Block]) -> None:
    # A join reaches into a union only if each branch is a bare table.
    if any(len(each.sources) > 1 or build.all_of(each.conditions) is not build.TRUE for each in branches):
        for branch in branches:
            branch.add_names()
    block.join(united(branches))


def _own_side(block: Block) -> Block:
    """For the right of OPTIONAL or MINUS, where leaving out a solution that fits no hint would change the result."""
    return replace(block, hints={}).child()


def _optional(block: Block, right: Pattern, conditions: tuple[Expression, ...]) -> None:
    relation = _own_side(block).compiled(right).finished()
    both = replace(block, bindings=dict(block.bindings))
    tests = [both.unify(variable, value) for variable, value in relation.bindings.items()]
    tests += [condition(both, each) for each in conditions]
    block.add_optional(build.lateral(relation.query, relation.alias), build.all_of(tests))
    block.is_ordered = False
    for variable, value in relation.bindings.items():
        block.unify(variable, value.uncertain())


def _minus(block: Block, right: Pattern) -> None:
    other = replace(block.child(hinted=False), ignores_duplicates=True).compiled(right)
    pairs = [
        (block.bindings[variable], value)
        for variable, value in other.bindings.items()
        if variable in block.bindings and variable not in block.outer
    ]
    other.conditions += [block.compatible(*pair) for pair in pairs]
    if not any(left.certain and right.certain for left, right in pairs):
        other.conditions.append(build.any_of(build.all_of(build.not_null(each.sql) for each in pair) for pair in pairs))
    if pairs:
        block.conditions.append(build.negated(other.exists()))


def _values(block: Block, table: algebra.Values) -> None:
    context, alias = block.context, block.context.alias()
    cells = [[narrowed(context, term) if term else None for term in row] for row in table.rows]
    if not cells:
        block.conditions.append(build.FALSE)
        return
    names = [f"v{place}" for place in range(len(table.variables))]
    columns = []
    for name, column in zip(names, zip(*cells, strict=True), strict=True):
        shape = common_shape([cell for cell in column if cell])
        columns.append(Value(shape, (build.column(alias, name),), certain=all(column)))
    rows = (
        [in_shape(context, cell or unbound(own.shape), own.shape).sql for cell, own in zip(row, columns, strict=True)]
        or [build.TRUE]
        for row in cells
    )
    block.add(build.lateral(build.rows(rows), alias, names), zip(table.variables, columns, strict=True))
