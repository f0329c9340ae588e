"""Lets the end of a path match an individual without a name, by rewriting the path as patterns that have none."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from ontomind.owl.vocabulary import TYPE
from ontomind.sparql.algebra import (
    Alternative,
    Inverse,
    Iri,
    Path,
    Repeat,
    Sequence,
    Triple,
    Variable,
    simple_steps,
    variables_in,
    walk,
)
from ontomind.sparql.limits import MAX_PATTERNS
from ontomind.sparql.sql import build
from ontomind.sparql.sql.block import Block, Relation, united
from ontomind.sparql.sql.context import Context
from ontomind.sparql.sql.triples import home_of
from ontomind.sparql.sql.unnamed import is_class_of, may_link_unnamed

Match = Callable[[Block, list[Triple], set[Variable]], None]


@dataclass(frozen=True)
class Part:
    """Triples that are connected by variables that may be unnamed, and the classes of their other variables."""

    triples: list[Triple]
    path: Triple  # the one to rewrite
    open_variables: set[Variable]
    kept: list[Variable]


def parts_with_paths(context: Context, triples: list[Triple], local: set[Variable]) -> Iterator[Part]:
    """Those that gain from rewriting. The others are quicker as they are."""
    open_variables = _open_variables(context, triples, local)
    waiting = set(open_variables)
    for path in triples:
        if isinstance(path.predicate, Iri) or waiting.isdisjoint(path.variables):
            continue
        reached = waiting & set(path.variables)
        linked: list[Triple] = []
        while waiting & reached:
            waiting -= reached
            linked = [triple for triple in triples if not reached.isdisjoint(triple.variables)]
            reached |= {variable for triple in linked for variable in triple.variables if variable in open_variables}
        _, size = _written_out(triple.predicate for triple in linked)
        if size <= MAX_PATTERNS and (context.has_certain_answers or _may_be_unnamed(context, linked, reached)):
            kept = [variable for variable in variables_in(tuple(linked)) if variable not in reached]
            classes = [triple for triple in triples if is_class_of(context, triple, kept)]
            yield Part(linked + classes, path, reached, kept)


def match_part(block: Block, part: Part, match: Match, match_named: Match) -> Relation:
    """An alternative is the union of its paths. `p+` has some end just if `p` has one."""
    context, path = block.context, part.path.predicate
    found = block.child()

    def matched(branch: Block, instead: Path) -> Block:
        steps = tuple(simple_steps(replace(part.path, predicate=instead), context.variable))
        stops = set(variables_in(steps)) - set(part.path.variables)
        triples = [*steps, *(triple for triple in part.triples if triple != part.path)]
        match(branch, list(dict.fromkeys(triples)), part.open_variables | stops)
        branch.keep(part.kept)
        return branch

    if isinstance(path, Alternative):
        found.join(united([matched(block.child(), each) for each in path.paths]))
        if context.has_certain_answers:
            found.remove_duplicates()
        return found.finished()

    assert isinstance(path, Repeat)
    found = matched(replace(found, ignores_duplicates=True), path.path)
    found.remove_duplicates()
    if not (block.ignores_duplicates or context.has_certain_answers):
        named = found.child()
        match_named(named, part.triples, part.open_variables)
        repeats = named.finished()
        same = (found.compatible(found.bindings[each], repeats.bindings[each]) for each in part.kept)
        found.add_optional(build.lateral(repeats.query, repeats.alias), build.all_of(same))
    return found.finished()


def _open_variables(context: Context, triples: list[Triple], local: set[Variable]) -> set[Variable]:
    uses = Counter(variable for triple in triples for variable in triple.variables)
    found = {variable for variable in local if variable.is_blank or context.existential}
    for triple in triples:
        path, home = triple.predicate, home_of(context, triple)
        if isinstance(path, Repeat) and path.modifier == "+":
            # With one end free, the first step from the other end is all that must exist.
            if any(uses[end] == 1 and end in found for end in triple.variables):
                continue
        elif isinstance(path, Alternative) or (home and home.is_tables):
            continue
        found -= set(triple.variables)
    return found


def _may_be_unnamed(context: Context, triples: list[Triple], open_variables: set[Variable]) -> bool:
    links = [triple for triple in triples if triple.predicate != Iri(TYPE)]
    is_anchored = any(end not in open_variables for triple in links for end in (triple.subject, triple.object))
    names = dict.fromkeys(node for node in walk(tuple(link.predicate for link in links)) if isinstance(node, Iri))
    return not is_anchored or Iri(TYPE) in names or (bool(names) and may_link_unnamed(context, list(names)))


def _written_out(steps: Iterable[Path | Variable]) -> tuple[int, int]:
    """How many branches the steps make once no alternative is left, and how many patterns those have in all."""
    branches, size = 1, 0
    for step in steps:
        match step:
            case Alternative(paths):
                ways, patterns = map(sum, zip(*(_written_out([each]) for each in paths), strict=True))
            case Sequence(paths):
                ways, patterns = _written_out(paths)
            case Inverse(path) | Repeat(path):
                ways, patterns = _written_out([path])
            case _:
                ways, patterns = 1, 1
        branches, size = branches * ways, size * ways + patterns * branches
    return branches, size
