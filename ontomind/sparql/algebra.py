"""The second stage's result: SPARQL's algebra, with full IRIs and no abbreviations."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ontomind.owl.model import Literal
from ontomind.sparql.interface import Form


@dataclass(frozen=True)
class Variable:
    """A blank node is a variable named `_:label`; one that the compiler made up starts with `#`."""

    name: str

    @property
    def is_blank(self) -> bool:
        return self.name.startswith("_:")

    @property
    def is_visible(self) -> bool:
        return not self.name.startswith(("_:", "#"))


@dataclass(frozen=True)
class Iri:
    value: str


Constant = Iri | Literal
Term = Variable | Constant


@dataclass(frozen=True)
class Inverse:
    path: Path


@dataclass(frozen=True)
class Sequence:
    steps: tuple[Path, ...]


@dataclass(frozen=True)
class Alternative:
    paths: tuple[Path, ...]


@dataclass(frozen=True)
class Repeat:
    path: Path
    modifier: str  # *, + or ?


@dataclass(frozen=True)
class AnyBut:
    excluded: tuple[Iri, ...]


Path = Iri | Inverse | Sequence | Alternative | Repeat | AnyBut


@dataclass(frozen=True)
class Triple:
    subject: Term
    predicate: Variable | Path
    object: Term

    @property
    def variables(self) -> list[Variable]:
        return [part for part in (self.subject, self.predicate, self.object) if isinstance(part, Variable)]


@dataclass(frozen=True)
class Call:
    """An operator, a function by its name in capitals, or a cast by the IRI of its datatype."""

    name: str
    arguments: tuple[Expression, ...]


@dataclass(frozen=True)
class Exists:
    pattern: Pattern


Expression = Term | Call | Exists


@dataclass(frozen=True)
class Basic:
    triples: tuple[Triple, ...] = ()


@dataclass(frozen=True)
class Join:
    left: Pattern
    right: Pattern


@dataclass(frozen=True)
class LeftJoin:
    left: Pattern
    right: Pattern
    conditions: tuple[Expression, ...]


@dataclass(frozen=True)
class Minus:
    left: Pattern
    right: Pattern


@dataclass(frozen=True)
class Union:
    branches: tuple[Pattern, ...]


@dataclass(frozen=True)
class Filter:
    pattern: Pattern
    conditions: tuple[Expression, ...]


@dataclass(frozen=True)
class Extend:
    pattern: Pattern
    variable: Variable
    expression: Expression


@dataclass(frozen=True)
class Values:
    variables: tuple[Variable, ...]
    rows: tuple[tuple[Constant | None, ...], ...]


@dataclass(frozen=True)
class Aggregate:
    result: Variable
    name: str
    argument: Expression | None  # None for COUNT(*)
    distinct: bool = False
    separator: str = " "


@dataclass(frozen=True)
class Group:
    pattern: Pattern
    keys: tuple[Variable, ...]
    aggregates: tuple[Aggregate, ...]


@dataclass(frozen=True)
class OrderKey:
    expression: Expression
    descending: bool


@dataclass(frozen=True)
class Select:
    """Orders, projects, removes duplicates and slices, in that order."""

    pattern: Pattern
    variables: tuple[Variable, ...]
    order: tuple[OrderKey, ...] = ()
    distinct: bool = False
    offset: int = 0
    limit: int | None = None


Pattern = Basic | Join | LeftJoin | Minus | Union | Filter | Extend | Values | Group | Select


@dataclass(frozen=True)
class Query:
    form: Form
    solutions: Select
    template: tuple[Triple, ...] = ()
    described: tuple[Term, ...] = ()


@dataclass(frozen=True)
class Change:
    """One operation of an update. INSERT DATA and DELETE DATA have no solutions."""

    deleted: tuple[Triple, ...]
    inserted: tuple[Triple, ...]
    solutions: Select | None


def walk(root: object) -> Iterator[object]:
    """Every node of the algebra from this one down, and their fields."""
    waiting = [root]
    while waiting:
        node = waiting.pop()
        yield node
        if type(node) is tuple:
            waiting += reversed(node)
        elif hasattr(node, "__dataclass_fields__"):
            waiting += reversed(vars(node).values())


def variables_in(root: object) -> list[Variable]:
    return list(dict.fromkeys(node for node in walk(root) if isinstance(node, Variable)))


def simple_steps(triple: Triple, fresh: Callable[[], Variable]) -> Iterator[Triple]:
    """Takes an inverse or a sequence apart, so that its steps join like any other pattern."""
    match triple.predicate:
        case Inverse(path):
            yield from simple_steps(Triple(triple.object, path, triple.subject), fresh)
        case Sequence(steps):
            stops = [triple.subject, *(fresh() for _ in steps[1:]), triple.object]
            for place, step in enumerate(steps):
                yield from simple_steps(Triple(stops[place], step, stops[place + 1]), fresh)
        case _:
            yield triple


def in_scope(pattern: Pattern) -> list[Variable]:
    """The visible variables that a solution may bind, in the order written."""
    match pattern:
        case Basic(triples):
            found = [variable for triple in triples for variable in triple.variables]
        case Join(left, right) | LeftJoin(left, right):
            found = in_scope(left) + in_scope(right)
        case Minus(inner) | Filter(inner):
            found = in_scope(inner)
        case Union(branches):
            found = [variable for branch in branches for variable in in_scope(branch)]
        case Extend(inner, variable):
            found = [*in_scope(inner), variable]
        case Values(variables) | Group(_, variables) | Select(_, variables):
            found = list(variables)
    return [variable for variable in dict.fromkeys(found) if variable.is_visible]
