"""A SELECT in the making: what it reads, its conditions, and the SQL for each variable."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from sqlglot import exp

from ontomind.sparql.algebra import Pattern, Term, Variable
from ontomind.sparql.errors import LimitError
from ontomind.sparql.limits import MAX_VARIABLES
from ontomind.sparql.sql import build
from ontomind.sparql.sql.build import Sql
from ontomind.sparql.sql.context import Context
from ontomind.sparql.sql.values import Shape, Value, common_shape, constant, in_shape, same_term, single, unbound

Bindings = dict[Variable, Value]

_NAME = "#name "
# The planner can start anywhere in a list, but only near the front of a chain of JOINs. A long list plans slowly.
_LONGEST_LIST = 11


def name_of(variable: Variable) -> Variable:
    """Holds the name of the variable's individual, if it is `certain`."""
    return Variable(_NAME + variable.name)


@dataclass
class Relation:
    """A finished query, and the variables in its columns as seen under its alias."""

    query: exp.Query
    alias: str
    bindings: Bindings


@dataclass
class Block:
    context: Context
    # The solution that an EXISTS is tested for. Its variables count as constants.
    outer: Bindings = field(default_factory=dict)
    # What the solutions will be joined with. A pattern may use it to look up less, and need not.
    hints: Bindings = field(default_factory=dict)
    ignores_duplicates: bool = False
    is_ordered: bool = False
    solution_id: Variable | None = None  # tells the solutions apart, until a join makes new ones
    bindings: Bindings = field(default_factory=dict)
    sources: list[exp.Join] = field(default_factory=list)
    conditions: list[Sql] = field(default_factory=list)

    def child(self, *, hinted: bool = True) -> Block:
        """An empty block, for a pattern that will be joined to this one."""
        known = {variable: value for variable, value in (self.hints | self.bindings).items() if value.certain}
        return Block(self.context, self.outer, known if hinted else {}, self.ignores_duplicates)

    def compiled(self, pattern: Pattern) -> Block:
        return self.context.compile_pattern(pattern, self)

    def get(self, term: Term) -> Value | None:
        if not isinstance(term, Variable):
            return constant(term)
        return self.bindings.get(term) or self.outer.get(term)

    def known(self, term: Term) -> Value | None:
        """The value, if it is sure to have one before the next pattern is matched."""
        value = self.get(term)
        if value and value.certain:
            return value
        return self.hints.get(term) if isinstance(term, Variable) else None

    def add(self, source: Sql, matches: Iterable[tuple[Term, Value]] = (), conditions: Iterable[Sql] = ()) -> None:
        """Joins a source, whose values must agree with the terms."""
        conditions = [*conditions, *(self.unify(term, value) for term, value in matches)]
        # PostgreSQL turns EXISTS into a join only if WHERE holds all references to the outer query.
        if self.outer or not self.sources or not conditions:
            self.conditions += conditions
            self.sources.append(exp.Join(this=source, kind="CROSS"))
        else:
            self.sources.append(exp.Join(this=source, on=build.all_of(conditions)))
        self.is_ordered, self.solution_id = False, None

    def add_optional(self, source: Sql, condition: Sql) -> None:
        if not self.sources:
            self.add(build.lateral(build.select([]), self.context.alias()))
        self.sources.append(exp.Join(this=source, side="LEFT", on=condition))
        self.solution_id = None

    def join(self, relation: Relation) -> None:
        self.add(build.lateral(relation.query, relation.alias), relation.bindings.items())

    def unify(self, term: Term, value: Value) -> Sql:
        """Binds a variable, and returns the condition under which the value agrees with what it had."""
        old = self.get(term)
        if isinstance(term, Variable):
            self.bindings[term] = self.merged(old, value) if old else value
        return self.compatible(value, old) if old else build.TRUE

    def compatible(self, left: Value, right: Value) -> Sql:
        gaps = [build.is_null(value.sql) for value in (left, right) if not value.certain]
        return build.any_of([*gaps, same_term(self.context, left, right)])

    def merged(self, old: Value, new: Value) -> Value:
        """The value of two compatible ones."""
        if new.certain and (not old.certain or (old.shape is Shape.TERM and old.constant is None)):
            return new
        if old.certain:
            return old
        shape = common_shape([old, new])
        pairs = zip(*(in_shape(self.context, value, shape).parts for value in (old, new)), strict=True)
        return Value(shape, tuple(build.coalesce(*pair) for pair in pairs))

    def select(self, columns: Iterable[Sql]) -> exp.Select:
        first = build.not_lateral(self.sources[0].this) if self.sources else None
        joins, conditions, listed = self.sources[1:], list(self.conditions), list[exp.Join]()
        while self.context.shown and len(self.sources) <= _LONGEST_LIST and joins and not joins[-1].side:
            last = joins.pop()
            listed.insert(0, exp.Join(this=last.this))
            conditions.append(last.args.get("on") or build.TRUE)
        query = build.select(columns, first, build.all_of(conditions))
        query.set("joins", joins + listed)
        return query

    def exists(self) -> Sql:
        return exp.Exists(this=self.select([]))

    def finished(self, bindings: Bindings | None = None) -> Relation:
        bindings = self.bindings if bindings is None else bindings
        alias = self.context.alias("q")
        return Relation(self.select(_columns(bindings.values())), alias, _seen_as(alias, bindings))

    def nest(self, change: Callable[[exp.Select], object] | None = None) -> None:
        """Makes all so far a subquery, so that each variable is in plain columns. `change` may add clauses to it."""
        relation = self.finished()
        if change and isinstance(relation.query, exp.Select):
            change(relation.query)
        self.sources = [exp.Join(this=build.lateral(relation.query, relation.alias), kind="CROSS")]
        self.conditions = []
        self.bindings = relation.bindings

    def keep(self, variables: Iterable[Variable]) -> None:
        kept = [variable for variable in variables if variable in self.bindings and not variable.name.startswith(_NAME)]
        kept += [name_of(variable) for variable in kept if self.name(variable)]
        self.bindings = {variable: self.bindings[variable] for variable in kept}

    def name(self, variable: Variable) -> Sql | None:
        name = self.bindings.get(name_of(variable))
        return name.sql if name and name.certain else None

    def unnamed(self) -> list[Variable]:
        """The columns of a view whose names are still to be joined."""
        found = [(each, self.bindings.get(each)) for each in self.context.shown if not self.name(each)]
        return [each for each, value in found if value and value.certain and value.shape is Shape.INDIVIDUAL]

    def add_names(self) -> None:
        """PostgreSQL takes a filter on a view down through DISTINCT, UNION and ORDER BY, but not a join."""
        for variable in [] if self.is_ordered else self.unnamed():
            self.add_name(variable)

    def add_name(self, variable: Variable) -> None:
        alias = self.context.alias("r")
        individual = single(Shape.INDIVIDUAL, build.column(alias, "resource_id"), certain=True)
        self.add(build.table(self.context.catalog.name, "a_resource", alias), [(variable, individual)])
        self.bindings[variable] = individual
        self.bindings[name_of(variable)] = single(Shape.STRING, build.column(alias, "name"), certain=True)

    def remove_duplicates(self) -> None:
        self.keep(self.bindings)
        if any(map(self.name, self.bindings)):
            # Unlike DISTINCT, GROUP BY knows that an id settles its name, and compares only the ids.
            places = [build.number(place) for place, _ in enumerate(_columns(self.bindings.values()), 1)]
            self.nest(lambda query: query.set("group", exp.Group(expressions=places)))
        else:
            self.nest(lambda query: query.set("distinct", exp.Distinct()))


def united(blocks: Sequence[Block]) -> Relation:
    """UNION ALL. A variable gets one shape for all branches, and is unbound where a branch lacks it."""
    context = blocks[0].context
    layout: Bindings = {}
    for variable in dict.fromkeys(variable for block in blocks for variable in block.bindings):
        values = [block.bindings[variable] for block in blocks if variable in block.bindings]
        certain = len(values) == len(blocks) and all(value.certain for value in values)
        shape = common_shape(values)
        layout[variable] = Value(shape, unbound(shape).parts, certain)
    queries = [
        block.select(
            _columns(in_shape(context, block.bindings.get(name, gap), gap.shape) for name, gap in layout.items())
        )
        for block in blocks
    ]
    alias = context.alias("q")
    return Relation(build.union(queries), alias, _seen_as(alias, layout))


def check_width(count: int) -> None:
    if count > MAX_VARIABLES:
        raise LimitError(f"more than {MAX_VARIABLES} variables and aggregates are in use at once")


def _name(place: int, part: int) -> str:
    return f"v{place}" + ("", "_datatype", "_lang", "_number")[part]


def _columns(values: Iterable[Value]) -> list[Sql]:
    return [
        build.named(sql, build.word(_name(place, part)))
        for place, value in enumerate(values, 1)
        for part, sql in enumerate(value.parts)
    ]


def _seen_as(alias: str, bindings: Bindings) -> Bindings:
    check_width(len(bindings))
    return {
        variable: Value(
            value.shape,
            tuple(build.column(alias, _name(place, part)) for part in range(len(value.parts))),
            value.certain,
        )
        for place, (variable, value) in enumerate(bindings.items(), 1)
    }
