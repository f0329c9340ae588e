"""Expressions. SQL's NULL is SPARQL's error, and the two have the same logic for AND, OR and NOT.

The SQL of an operand appears once in the result unless it is cheap, so that nesting cannot make it grow exponentially.
"""

from sqlglot import exp

from ontomind.sparql.algebra import Call, Exists, Expression, Variable, walk
from ontomind.sparql.sql import build
from ontomind.sparql.sql.block import Block
from ontomind.sparql.sql.build import Sql
from ontomind.sparql.sql.comparisons import COMPARISONS, compare
from ontomind.sparql.sql.functions import apply_function, blank_node
from ontomind.sparql.sql.values import Shape, Value, as_text, as_truth, common_shape, in_shape, single, unbound


def condition(block: Block, expression: Expression) -> Sql:
    return as_truth(block.context, _value(block, expression))


def bind(block: Block, variable: Variable, expression: Expression) -> None:
    if block.solution_id not in block.bindings and any(_is_labelled_blank(node) for node in walk(expression)):
        block.solution_id = block.context.variable()
        block.bindings[block.solution_id] = single(Shape.STRING, build.cast(build.call("gen_random_uuid"), "text"))
        block.nest(build.fenced)
    [result] = evaluated(block, [expression])
    value = block.bindings[result] if result == expression else block.bindings.pop(result)
    block.conditions.append(block.unify(variable, value))


def evaluated(block: Block, expressions: list[Expression]) -> list[Variable]:
    """Binds a variable to each expression, which is then computed once however often that is used."""
    variables = []
    must_nest = False
    for expression in expressions:
        if isinstance(expression, Variable) and expression in block.bindings:
            variables.append(expression)
            continue
        variables.append(block.context.variable())
        block.bindings[variables[-1]] = value = _value(block, expression)
        must_nest |= not value.is_cheap
    if must_nest:
        block.nest(build.fenced)
    return variables


def _is_labelled_blank(node: object) -> bool:
    return isinstance(node, Call) and node.name == "BNODE" and bool(node.arguments)


def _value(block: Block, expression: Expression) -> Value:
    context = block.context
    if isinstance(expression, Exists):
        solution = {name: value for name, value in (block.outer | block.bindings).items() if name.is_visible}
        inner = Block(context, solution, ignores_duplicates=True).compiled(expression.pattern)
        return single(Shape.BOOLEAN, inner.exists(), certain=True)
    if not isinstance(expression, Call):
        return block.get(expression) or unbound()

    operands = [_value(block, argument) for argument in expression.arguments]
    match expression.name:
        case "&&" | "||":
            connect = build.all_of if expression.name == "&&" else build.any_of
            return single(Shape.BOOLEAN, connect([as_truth(context, operand) for operand in operands]))
        case "!":
            return single(Shape.BOOLEAN, build.negated(as_truth(context, operands[0])))
        case "BOUND":
            return single(Shape.BOOLEAN, build.not_null(operands[0].sql), certain=True)
        case "COALESCE":
            shape, options = _alike(block, operands)
            return single(shape, build.coalesce(*options), certain=any(operand.certain for operand in operands))
        case "IF":
            shape, options = _alike(block, operands[1:])
            cases = [
                exp.If(this=truth, true=sql) for truth, sql in zip((build.TRUE, build.FALSE), options, strict=True)
            ]
            return single(shape, exp.Case(this=exp.Paren(this=as_truth(context, operands[0])), ifs=cases))
        case "BNODE" if operands:
            known = block.get(block.solution_id) if block.solution_id else None
            solution_id = known.sql if known else build.text("")
            label = as_text(context, operands[0], plain=True)
            return single(Shape.TERM, blank_node(build.binary(exp.DPipe, solution_id, label)))
        case name if name in COMPARISONS:
            return single(Shape.BOOLEAN, compare(context, name, operands))
    return apply_function(context, expression.name, operands)


def _alike(block: Block, values: list[Value]) -> tuple[Shape, list[Sql]]:
    shape = common_shape(values)
    shape = Shape.TERM if shape is Shape.STORED else shape
    return shape, [in_shape(block.context, value, shape).sql for value in values or [unbound()]]
