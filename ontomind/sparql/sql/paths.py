"""Property paths. Only `+` needs recursion: `*` and `?` are that, or one step, together with the path of no steps."""

from dataclasses import replace

from ontomind.owl.vocabulary import OWL, RDFS
from ontomind.sparql.algebra import (
    Alternative,
    AnyBut,
    Basic,
    Inverse,
    Iri,
    Path,
    Repeat,
    Sequence,
    Term,
    Triple,
    Variable,
)
from ontomind.sparql.sql import build
from ontomind.sparql.sql.block import Block, united
from ontomind.sparql.sql.triples import match_triple
from ontomind.sparql.sql.values import (
    Shape,
    Value,
    as_id,
    common_shape,
    constant,
    in_shape,
    narrowed,
    same_term,
    single,
)

# The reasoner has closed these already.
_TRANSITIVE = {Iri(RDFS + "subClassOf"), Iri(RDFS + "subPropertyOf"), Iri(OWL + "sameAs")}


def match_path(block: Block, subject: Term, path: Path | Variable, target: Term) -> None:
    if isinstance(path, Iri | Variable):
        match_triple(block, Triple(subject, path, target), path)
    elif isinstance(path, Inverse):
        match_path(block, target, path.path, subject)
    elif isinstance(path, Alternative):
        block.join(united([_matches(block, subject, each, target) for each in path.paths]))
    elif isinstance(path, Sequence):
        stops = [subject, *(block.context.variable() for _ in path.steps[1:]), target]
        steps = Basic(tuple(Triple(stops[place], step, stops[place + 1]) for place, step in enumerate(path.steps)))
        block.context.uses.update(2 * [stop for stop in stops if isinstance(stop, Variable)])
        block.compiled(steps)
    elif isinstance(path, AnyBut):
        predicate = block.context.variable()
        match_path(block, subject, predicate, target)
        found = block.bindings.pop(predicate)
        block.conditions += [build.negated(same_term(block.context, found, constant(iri))) for iri in path.excluded]
    elif _starts_at_target(block, subject, path, target):
        _match_repeat(block, target, replace(path, path=Inverse(path.path)), subject)
    else:
        _match_repeat(block, subject, path, target)


def _starts_at_target(block: Block, subject: Term, path: Repeat, target: Term) -> bool:
    """For many rows, one walk down a hierarchy from a constant is quicker than a walk up from each."""
    is_branch = path.path in _TRANSITIVE and isinstance(subject, Variable) and isinstance(target, Iri)
    return (is_branch and block.context.has_many_rows) or bool(block.known(target) and not block.known(subject))


def _matches(block: Block, subject: Term, path: Path | Variable, target: Term) -> Block:
    branch = block.child()
    match_path(branch, subject, path, target)
    branch.keep(term for term in (subject, target) if isinstance(term, Variable))
    return branch


def _match_repeat(block: Block, subject: Term, path: Repeat, target: Term) -> None:
    context = block.context
    first, last = context.variable(), context.variable()
    start = block.known(subject)
    if start and start.constant is not None:
        start = narrowed(context, start.constant)
    step = path.path.path if isinstance(path.path, Inverse) else path.path
    if path.modifier == "?" or step in _TRANSITIVE:
        hinted = Block(context, hints={first: start} if start else {})
        moving = _matches(hinted, first, path.path, last)
        moving.remove_duplicates()
        if start:
            moving.conditions.append(same_term(context, start, moving.bindings[first]))
    else:
        moving = _closure(Block(context), start, path.path, first, last)
    branches = [moving]
    if path.modifier != "+":
        stays = same_term(context, moving.bindings[first], moving.bindings[last])
        moving.conditions.append(build.negated(build.coalesce(stays, build.FALSE)))
        is_free = isinstance(subject, Variable) and isinstance(target, Variable) and subject not in block.outer
        branches.append(_no_steps(Block(context), start, first, last, only_nodes=is_free))
    relation = united(branches)
    matches = [(target, relation.bindings[last])]
    if isinstance(subject, Variable) and not (start and block.get(subject) is start):
        matches.append((subject, start or relation.bindings[first]))
    block.add(build.lateral(relation.query, relation.alias), matches)


def _closure(block: Block, start: Value | None, path: Path, first: Variable, last: Variable) -> Block:
    """The pairs that one or more steps link."""
    context = block.context
    steps = _matches(block, first, path, last)
    shape = common_shape([steps.bindings[first], steps.bindings[last]])
    shape = shape if shape is Shape.INDIVIDUAL else Shape.TERM
    step_query = steps.finished({end: in_shape(context, steps.bindings[end], shape) for end in (first, last)}).query
    step, walk = context.alias("step"), context.alias("walk")

    def columns(origin: build.Sql, reached: build.Sql, moved: build.Sql) -> list[build.Sql]:
        return [build.named(sql, build.word(name)) for sql, name in ((origin, "v1"), (reached, "v2"), (moved, "moved"))]

    if start:
        origin = (
            build.cast(as_id(context, start), "bigint")
            if shape is Shape.INDIVIDUAL
            else in_shape(context, start, shape).sql
        )
        base = build.select(columns(origin, origin, build.FALSE))
    else:
        base = build.select(
            columns(build.column("s", "v1"), build.column("s", "v2"), build.TRUE), build.local_table(step, "s")
        )
    further = Block(context)
    further.add(build.local_table(walk, "w"))
    further.add(
        build.local_table(step, "s"), conditions=[build.equal(build.column("s", "v1"), build.column("w", "v2"))]
    )
    recursion = further.select([build.column("w", "v1"), build.column("s", "v2"), build.TRUE])
    pairs = build.select(
        [build.column("w", "v1"), build.column("w", "v2")], build.local_table(walk, "w"), build.column("w", "moved")
    )
    tables = {step: step_query, walk: build.union([base, recursion], distinct=True)}

    result, alias = Block(context), context.alias("q")
    ends = [
        (end, single(shape, build.column(alias, name), certain=True)) for end, name in ((first, "v1"), (last, "v2"))
    ]
    result.add(build.lateral(build.with_tables(pairs, tables, recursive=True), alias), ends)
    return result


def _no_steps(block: Block, start: Value | None, first: Variable, last: Variable, *, only_nodes: bool) -> Block:
    """Between two variables, the path of no steps matches only the subjects and objects of the graph."""
    context = block.context
    if start is None:
        alias = context.alias()
        block.add(build.lateral(build.helper("nodes", context.kb), alias))
        start = single(Shape.TERM, build.column(alias, "node"), certain=True)
    elif only_nodes and start.shape not in (Shape.INDIVIDUAL, Shape.STORED):
        block.conditions.append(build.helper("is_node", context.kb, in_shape(context, start, Shape.TERM).sql))
    block.bindings = {first: start, last: start}
    return block
