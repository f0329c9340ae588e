"""Graph patterns and solution modifiers, by section 18.2 of the SPARQL 1.1 recommendation."""

from typing import Any, cast

from ontomind.sparql import algebra
from ontomind.sparql.algebra import Basic, Expression, Extend, Filter, Pattern, Triple, Variable, in_scope
from ontomind.sparql.errors import LimitError, NotSupportedError
from ontomind.sparql.limits import MAX_PATTERNS
from ontomind.sparql.translation.expressions import Expressions
from ontomind.sparql.translation.terms import Names, kind_of, no_named_graphs, refusal
from ontomind.sparql.translation.triples import triples_of

_LARGEST_COUNT = 2**62


class Patterns:
    """Translates the patterns of one query, or of one operation of an update."""

    def __init__(self, names: Names) -> None:
        self._names = names
        self._expression = Expressions(names, self.group).read
        self._used_blanks: set[Variable] = set()
        self._size = 0

    def group(self, node: Any) -> Pattern:
        pattern, conditions = self._unfiltered(node)
        return Filter(pattern, conditions) if conditions else pattern

    def select(self, projection: Any | None, pattern: Pattern, modifiers: Any) -> algebra.Select:
        """Without a projection, every variable is kept."""
        clauses = {kind_of(clause): clause for clause in modifiers.children}
        words = [kind_of(child) for child in projection.children] if projection else []
        items = [child for child in projection.children if kind_of(child) in ("VAR", "alias")] if projection else []
        aggregates: list[algebra.Aggregate] = []
        read = Expressions(self._names, self.group, aggregates).read
        aliases = [(item, self._variable(item), read(item.children[0])) for item in items if kind_of(item) == "alias"]
        having = tuple(read(child) for child in _children(clauses, "having"))
        order = tuple(
            algebra.OrderKey(
                read(key.children[0] if kind_of(key) == "descending" else key), kind_of(key) == "descending"
            )
            for key in _children(clauses, "order_by")
        )
        if aggregates or "group_by" in clauses:
            if "STAR" in words:
                raise refusal(projection, "SELECT * cannot be used with GROUP BY or an aggregate")
            pattern, keys = self._grouping_keys(pattern, _children(clauses, "group_by"))
            self._check_grouped(items, {variable: expression for _, variable, expression in aliases}, keys)
            known = {*keys, *(variable for _, variable, _ in aliases)}
            loose = [each for each in _free_variables(*having, *(key.expression for key in order)) if each not in known]
            aggregates += [algebra.Aggregate(variable, "SAMPLE", variable) for variable in loose]
            pattern = algebra.Group(pattern, keys, tuple(aggregates))
        if having:
            pattern = Filter(pattern, having)
        if table := clauses.get("values") or clauses.get("column"):
            pattern = _joined(pattern, self._values(table))
        for item, variable, expression in aliases:
            pattern = self._extended(pattern, item, variable, expression)
        variables = tuple(dict.fromkeys([self._variable(item) for item in items] or in_scope(pattern)))
        offset, limit = (_count(clauses[name]) if name in clauses else None for name in ("offset", "limit"))
        return algebra.Select(pattern, variables, order, "DISTINCT" in words, offset or 0, limit)

    def _unfiltered(self, node: Any) -> tuple[Pattern, tuple[Expression, ...]]:
        pattern: Pattern = Basic()
        conditions = []
        triples: list[Triple] = []
        for child in node.children:
            if kind_of(child) == "triples":
                written = triples_of(child, self._names)
                found = [step for each in written for step in algebra.simple_steps(each, self._names.fresh)]
                paths = algebra.walk(tuple(triple.predicate for triple in found))
                self._grow(child, sum(isinstance(step, algebra.Iri | algebra.AnyBut | Variable) for step in paths))
                self._check_blanks(child, found)
                triples += found
            elif kind_of(child) == "filter":
                conditions.append(self._expression(child.children[0]))
            else:
                pattern = self._clause(self._closed(pattern, triples), child)
                triples = []
        return self._closed(pattern, triples), tuple(conditions)

    def _closed(self, pattern: Pattern, triples: list[Triple]) -> Pattern:
        self._used_blanks |= {variable for triple in triples for variable in triple.variables if variable.is_blank}
        return _joined(pattern, Basic(tuple(triples)))

    def _check_blanks(self, node: Any, triples: list[Triple]) -> None:
        for variable in (variable for triple in triples for variable in triple.variables):
            if variable in self._used_blanks:
                raise refusal(node, f"{variable.name} is used in two basic graph patterns", hint="Use a variable.")

    def _clause(self, pattern: Pattern, node: Any) -> Pattern:
        match kind_of(node):
            case "union":
                self._grow(node, len(node.children) - 1)
                branches = tuple(self.group(child) for child in node.children)
                return _joined(pattern, algebra.Union(branches) if len(branches) > 1 else branches[0])
            case "bind":
                alias = node.children[0]
                return self._extended(pattern, alias, self._variable(alias), self._expression(alias.children[0]))
            case "graph":
                raise no_named_graphs(node)
            case "service":
                raise refusal(node, "SERVICE is not supported: a query reads one knowledge base", NotSupportedError)
        self._grow(node, 1)
        match kind_of(node):
            case "optional":
                return algebra.LeftJoin(pattern, *self._unfiltered(node.children[0]))
            case "minus":
                return algebra.Minus(pattern, self.group(node.children[0]))
            case "subquery":
                return self.select(node.children[0], self.group(node.children[-2]), node.children[-1])
        return _joined(pattern, self._values(node))

    def _extended(self, pattern: Pattern, node: Any, variable: Variable, expression: Expression) -> Pattern:
        self._grow(node, 1)
        if variable in in_scope(pattern):
            raise refusal(node.children[-1], f"?{variable.name} has a value already, so AS cannot give it one")
        return Extend(pattern, variable, expression)

    def _values(self, node: Any) -> algebra.Values:
        header, *rows = node.children
        is_column = kind_of(node) == "column"
        variables = tuple(self._variable(token) for token in ([header] if is_column else header.children))
        if len(set(variables)) < len(variables):
            raise refusal(header, "VALUES lists a variable twice")
        table = []
        for row in rows:
            cells = [row] if is_column else row.children
            if len(cells) != len(variables):
                problem = f"this row of VALUES has {len(cells)} values instead of {len(variables)}"
                raise refusal(row if cells else header, problem)
            terms = (None if kind_of(cell) == "UNDEF" else self._names.term(cell) for cell in cells)
            table.append(cast(tuple[algebra.Constant | None, ...], tuple(terms)))
        return algebra.Values(variables, tuple(table))

    def _grouping_keys(self, pattern: Pattern, nodes: list[Any]) -> tuple[Pattern, tuple[Variable, ...]]:
        keys = []
        for node in nodes:
            is_named = kind_of(node) in ("VAR", "alias")
            keys.append(self._variable(node) if is_named else self._names.fresh())
            expression = self._expression(node.children[0] if kind_of(node) == "alias" else node)
            if expression != keys[-1]:
                pattern = self._extended(pattern, node, keys[-1], expression)
        return pattern, tuple(dict.fromkeys(keys))

    def _check_grouped(self, items: list[Any], aliases: dict[Variable, Expression], keys: tuple[Variable, ...]) -> None:
        known = set(keys)
        for item in items:
            variable = self._variable(item)
            for used in _free_variables(aliases.get(variable, variable)):
                if used not in known:
                    hint = f"Add it to GROUP BY, or select SAMPLE(?{used.name})."
                    raise refusal(item, f"?{used.name} is neither grouped by nor in an aggregate", hint=hint)
            known.add(variable)

    def _variable(self, node: Any) -> Variable:
        """Of a token, or the one that an alias defines."""
        return Variable((node.children[-1] if kind_of(node) == "alias" else node)[1:])

    def _grow(self, node: Any, size: int) -> None:
        self._size += size
        if self._size > MAX_PATTERNS:
            raise refusal(node, f"the request has more than {MAX_PATTERNS} patterns and clauses", LimitError)


def _children(clauses: dict[str, Any], name: str) -> list[Any]:
    return list(clauses[name].children) if name in clauses else []


def _joined(left: Pattern, right: Pattern) -> Pattern:
    if isinstance(left, Basic) and isinstance(right, Basic):
        return Basic(left.triples + right.triples)
    return right if left == Basic() else left if right == Basic() else algebra.Join(left, right)


def _free_variables(*expressions: Expression) -> list[Variable]:
    """Those outside EXISTS, which may have variables of its own."""
    found = []
    for expression in expressions:
        if isinstance(expression, algebra.Call):
            found += _free_variables(*expression.arguments)
        elif isinstance(expression, Variable) and expression.is_visible:
            found.append(expression)
    return list(dict.fromkeys(found))


def _count(clause: Any) -> int:
    digits = clause.children[0]
    if not digits.isdigit():
        raise refusal(digits, f"{clause.data.upper()} takes a whole number")
    return min(int(digits.lstrip("0")[:20] or "0"), _LARGEST_COUNT)
