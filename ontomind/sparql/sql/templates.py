"""Triples made from solutions: for CONSTRUCT, DESCRIBE and updates."""

from collections.abc import Iterable
from uuid import uuid4

from sqlglot import exp

from ontomind.sparql.algebra import Change, Constant, Iri, Select, Term, Triple, Variable, variables_in
from ontomind.sparql.sql import build
from ontomind.sparql.sql.block import Block
from ontomind.sparql.sql.build import Sql
from ontomind.sparql.sql.context import Context
from ontomind.sparql.sql.functions import blank_node
from ontomind.sparql.sql.paths import match_path
from ontomind.sparql.sql.values import Shape, in_shape, single, unbound

POSITIONS = (Variable("subject"), Variable("predicate"), Variable("object"))
_SOLUTION = Variable("#seed")
_TRIPLE_TYPE = "ontomind_private.graph_triple"


def constructed(context: Context, solutions: Select, template: tuple[Triple, ...]) -> Block:
    block = _instantiated(_solutions(context, solutions, template, build.row_number()), template)
    block.remove_duplicates()
    return block


def described(context: Context, solutions: Select, resources: tuple[Term, ...]) -> Block:
    """The triples that have one of the resources as their subject."""
    block = Block(context)
    if any(isinstance(resource, Variable) for resource in resources):
        block = _solutions(context, solutions, resources, build.NULL)
    _unpivot(block, [[resource] for resource in resources], POSITIONS[:1])
    block.remove_duplicates()
    match_path(block, *POSITIONS)
    return block


def change_statement(context: Context, change: Change) -> exp.Query:
    if change.solutions is None:
        seed = uuid4().hex
        triples = [_ground(change.deleted, seed), _ground(change.inserted, seed)]
        return build.select([build.private("update_triples", context.kb, *triples, build.TRUE)])

    templates = (change.deleted, change.inserted)
    solutions = _solutions(context, change.solutions, templates, build.call("gen_random_uuid")).finished()
    triples = []
    for template in templates:
        block = Block(context)
        block.add(build.local_table("solutions", solutions.alias), solutions.bindings.items())
        subject, predicate, target = (value.sql for value in _instantiated(block, template).bindings.values())
        row = build.cast(build.call("ROW", build.item(subject, 1), build.item(predicate, 1), target), _TRIPLE_TYPE)
        triples.append(build.call("ARRAY", block.select([row])))
    statement = build.select([build.private("update_triples", context.kb, *triples, build.FALSE)])
    return build.with_tables(statement, {"solutions": solutions.query})


def _solutions(context: Context, select: Select, template: object, seed: Sql) -> Block:
    """With the template's variables as terms, and what makes its blank nodes differ for each solution."""
    variables = variables_in(template)
    has_blanks = any(variable.is_blank for variable in variables)
    block = Block(context, ignores_duplicates=not has_blanks).compiled(select)
    block.keep(variable for variable in variables if variable.is_visible)
    block.bindings = {variable: in_shape(context, value, Shape.TERM) for variable, value in block.bindings.items()}
    if has_blanks:
        block.bindings[_SOLUTION] = single(Shape.STRING, build.cast(seed, "text"))
    block.nest(build.fenced)
    return block


def _instantiated(block: Block, template: tuple[Triple, ...]) -> Block:
    """A triple with an unbound variable, or with a term where RDF allows none of its kind, is left out."""
    rows = [
        [each.subject, each.predicate, each.object] for each in template if isinstance(each.predicate, Iri | Variable)
    ]
    _unpivot(block, rows, POSITIONS)
    subject, predicate = (block.bindings[position].sql for position in POSITIONS[:2])
    block.conditions.append(build.is_null(build.item(subject, 2)))
    block.conditions.append(build.equal(build.helper("kind", predicate), build.text("iri")))
    return block


def _unpivot(block: Block, rows: Iterable[Iterable[object]], columns: tuple[Variable, ...]) -> None:
    """Gives each solution one row for each of `rows` in which all terms are bound."""

    def cell(term: object) -> Sql:
        if isinstance(term, Variable) and term.is_blank:
            return blank_node(build.binary(exp.DPipe, block.bindings[_SOLUTION].sql, build.text(term.name)))
        assert isinstance(term, Term)
        return (block.get(term) or unbound()).sql

    table = [[cell(term) for term in row] for row in rows] or [[unbound().sql for _ in columns]]
    alias = block.context.alias()
    names = [column.name for column in columns]
    found = [single(Shape.TERM, build.column(alias, name), certain=True) for name in names]
    block.bindings = {}
    block.add(build.lateral(build.rows(table), alias, names), zip(columns, found, strict=True))
    block.conditions += [build.not_null(value.sql) for value in found]


def _ground(triples: tuple[Triple, ...], seed: str) -> Sql:
    """As one JSON text, which costs far less than a node for each term."""
    labels: dict[Variable, str] = {}

    def parts(term: object) -> list[str | None]:
        if isinstance(term, Variable):
            return [labels.setdefault(term, f"_:b{seed}n{len(labels)}")]
        assert isinstance(term, Constant)
        return [term.value] if isinstance(term, Iri) else list(term)

    records = [
        {"subject": parts(each.subject)[0], "predicate": parts(each.predicate)[0], "object": parts(each.object)}
        for each in triples
    ]
    source = build.call("jsonb_populate_recordset", build.cast(build.NULL, _TRIPLE_TYPE), build.json(records))
    return build.call("ARRAY", build.select([build.word("t")], build.lateral(source, "t")))
