"""Basic graph patterns: which triple pattern comes next, and which variables are still needed."""

from collections import Counter

from ontomind.sparql.algebra import Basic, Triple, Variable
from ontomind.sparql.sql import build
from ontomind.sparql.sql.block import Block
from ontomind.sparql.sql.class_expressions import match_class_expressions
from ontomind.sparql.sql.context import is_structure
from ontomind.sparql.sql.open_paths import match_part, parts_with_paths
from ontomind.sparql.sql.paths import match_path
from ontomind.sparql.sql.tables import VALUE_KEY
from ontomind.sparql.sql.triples import Home, home_of
from ontomind.sparql.sql.unnamed import match_unnamed

# Planning time grows steeply with the tables in one join, so a longer pattern is joined a few tables at a time.
_MOST_IN_ONE_JOIN = 16
_TABLES_IN_A_STAGE = 4


def match_basic(block: Block, pattern: Basic) -> None:
    context = block.context
    uses = Counter(variable for triple in pattern.triples for variable in triple.variables)
    local = {variable for variable, count in uses.items() if count == context.uses[variable]}
    triples = list(dict.fromkeys(pattern.triples))
    if context.shows_expressions:
        triples = match_class_expressions(block, triples)
    _match(block, triples, local)


def _match(block: Block, triples: list[Triple], local: set[Variable]) -> None:
    for part in parts_with_paths(block.context, triples, local):
        if len(block.sources) >= _TABLES_IN_A_STAGE:
            block.nest(build.fenced)
        block.join(match_part(block, part, _match, _match_named))
        triples = [triple for triple in triples if triple not in part.triples]
    triples = match_unnamed(block, triples, local, lambda named, atoms: _match_named(named, atoms, set()))
    _match_named(block, triples, local)


def _match_named(block: Block, triples: list[Triple], local: set[Variable]) -> None:
    waiting = [(triple, home_of(block.context, triple)) for triple in triples]
    is_long = len(block.sources) + len(waiting) > _MOST_IN_ONE_JOIN
    while waiting:
        if is_long and len(block.sources) >= _TABLES_IN_A_STAGE:
            _forget(block, local, {variable for triple, _ in waiting for variable in triple.variables})
            block.nest(build.fenced)
        ranks = [_rank(block, *each) for each in waiting]
        triple, _ = waiting.pop(ranks.index(min(ranks)))
        match_path(block, triple.subject, triple.predicate, triple.object)
    _forget(block, local, set())


def _rank(block: Block, triple: Triple, home: Home | None) -> int:
    """Low goes first. The planner reorders tables, but a look-up or a path can use only what is bound before it."""
    is_class = home is not None and home.is_class
    ends = [triple.subject] if is_class else [triple.subject, triple.object]
    known = [end for end in ends if block.known(end)]
    is_linked = any(isinstance(end, Variable) for end in known)
    if home and home.is_tables:
        return (0 if len(known) == len(ends) else 1) if is_linked else 2 if known else 5
    if home and is_structure(home.iri):
        return 3 if is_linked else 6
    return 3 if is_linked else 4 if known else 6 if home else 7


def _forget(block: Block, local: set[Variable], waiting: set[Variable]) -> None:
    def is_needed(variable: Variable) -> bool:
        if variable.name.startswith(VALUE_KEY):
            return Variable(variable.name.removeprefix(VALUE_KEY)) in waiting
        return variable in waiting or variable not in local

    block.keep([variable for variable in block.bindings if is_needed(variable)])
