"""Triple patterns that a table of facts answers."""

from sqlglot import exp

from ontomind.owl.model import Literal
from ontomind.owl.vocabulary import TYPE
from ontomind.sparql.algebra import Term, Triple, Variable
from ontomind.sparql.catalog import FACT_KINDS, Entity
from ontomind.sparql.sql import build
from ontomind.sparql.sql.block import Block
from ontomind.sparql.sql.build import Sql
from ontomind.sparql.sql.context import Context
from ontomind.sparql.sql.values import Shape, Value, iri_of, single, unbound

VALUE_KEY = "#key "


def match_table(block: Block, entity: Entity, subject: Term, target: Term) -> None:
    """A literal matches by its value, as the reasoner compares it: `01` is `1`."""
    context = block.context
    context.has_many_rows |= not block.known(subject)
    if isinstance(target, Literal) and entity.kind == "data_property":
        _match_value(block, entity, subject, target)
        return
    alias = context.alias()
    source, conditions = _source(context, entity, alias)
    matches = [(subject, _individual(alias, "indiv_id" if entity.kind == "class" else "domain"))]
    if entity.kind == "object_property":
        matches.append((target, _individual(alias, "range")))
    elif entity.kind == "data_property":
        key = Variable(VALUE_KEY + target.name) if isinstance(target, Variable) else None
        if key not in block.bindings:
            matches.append((target, _stored(alias)))
        if key:
            matches.append((key, single(Shape.STRING, build.column(alias, "value_key"), certain=True)))
    block.add(source, matches, conditions)


def match_any_individual(block: Block, subject: Term) -> None:
    block.context.has_many_rows |= not block.known(subject)
    alias = block.context.alias()
    source = build.table(block.context.catalog.name, "a_resource", alias)
    block.add(source, [(subject, _individual(alias, "resource_id"))])


def match_all_tables(block: Block, triple: Triple, predicate: Term) -> None:
    """Every fact, or every class fact. Unlike a function, this streams, so that LIMIT stops it early."""
    context = block.context
    context.has_many_rows |= not block.known(triple.subject)
    kinds: tuple[str, ...] = FACT_KINDS
    if not isinstance(predicate, Variable):
        kinds = ("class",)
    elif isinstance(triple.object, Literal):
        kinds = ("data_property",)
    branches = [_facts(context, each.kind, each) for each in context.catalog.with_own_tables if each.kind in kinds]
    branches += [_facts(context, kind, None) for kind in kinds]
    branches.append(_later_facts(context, kinds))
    alias = context.alias()
    subject, name, individual, term = (build.column(alias, name) for name in ("s", "p", "id", "term"))
    target = build.coalesce(term, build.array([iri_of(context, individual)]))
    matches = [
        (triple.subject, single(Shape.INDIVIDUAL, subject, certain=True)),
        (predicate, single(Shape.TERM, build.array([name]), certain=True)),
        (triple.object, single(Shape.TERM, target, certain=True)),
    ]
    block.add(build.lateral(build.union(branches), alias, ("s", "p", "id", "term")), matches)


def _facts(context: Context, kind: str, entity: Entity | None) -> exp.Select:
    """Without an entity, those of the overflow table."""
    alias, kb = context.alias(), context.catalog.name
    table = entity.table if entity else f"overflow_{kind.removesuffix('_property')}_fact"
    if entity:
        name = build.cast(build.text(entity.iri), "text")
    else:
        names = build.table(kb, "class" if kind == "class" else "property", "e")
        is_owner = build.equal(build.column("e", "resource_id"), build.column(alias, "resource_id"))
        name = exp.Subquery(this=build.select([build.column("e", "iri")], names, is_owner))
    no_id, no_term = unbound(Shape.INDIVIDUAL).sql, unbound().sql
    if kind == "class":
        columns = [build.column(alias, "indiv_id"), build.cast(build.text(TYPE), "text"), no_id, build.array([name])]
    elif kind == "object_property":
        columns = [build.column(alias, "domain"), name, build.column(alias, "range"), no_term]
    else:
        columns = [build.column(alias, "domain"), name, no_id, build.array(_stored(alias).parts[:3])]
    return build.select(columns, build.table(kb, table, alias))


def _later_facts(context: Context, kinds: tuple[str, ...]) -> exp.Select:
    """Those of the tables that are empty now."""
    named = build.cast(build.array(build.number(each.id) for each in context.catalog.with_own_tables), "bigint[]")
    facts = build.lateral(build.helper("later_facts", context.kb, named, build.texts(kinds)), "l")
    subject, predicate, target = (build.column("f", name) for name in ("individual", "predicate", "object"))
    columns = [subject, predicate, unbound(Shape.INDIVIDUAL).sql, target]
    return build.select(columns, build.lateral(build.fenced(build.select([exp.Star()], facts)), "f"))


def _match_value(block: Block, entity: Entity, subject: Term, value: Literal) -> None:
    """A subject that has the value in two spellings still matches once."""
    is_known = (known := block.get(subject)) is not None and known.certain
    inner = Block(block.context, block.outer | block.bindings if is_known else {})
    alias = block.context.alias()
    source, conditions = _source(block.context, entity, alias)
    conditions.append(
        build.equal(build.column(alias, "value_key"), build.text(block.context.catalog.value_keys[value]))
    )
    inner.add(source, [(subject, _individual(alias, "domain"))], conditions)
    if is_known:
        block.conditions.append(inner.exists())
    else:
        inner.remove_duplicates()
        block.join(inner.finished())


def _source(context: Context, entity: Entity, alias: str) -> tuple[Sql, list[Sql]]:
    context.tables_read.add(entity)
    conditions = [build.equal(build.column(alias, "resource_id"), build.number(entity.id))] if entity.is_shared else []
    if entity.is_shared and context.lasting:
        return _movable_source(context, entity, alias), conditions
    return build.table(context.catalog.name, entity.table, alias), conditions


def _movable_source(context: Context, entity: Entity, alias: str) -> Sql:
    """Has the columns of an overflow table, and stays right when the facts get a table of their own."""
    names = {"indiv_id": "subject"} if entity.kind == "class" else {"domain": "subject", "range": "object"}
    if entity.kind == "data_property":
        names |= {"range": "lexical"} | {name: name for name in ("datatype", "lang", "as_number", "value_key")}
    stored = build.select(
        [build.column("f", name) for name in ("resource_id", *names)],
        build.table(context.catalog.name, entity.table, "f"),
    )
    facts = build.lateral(build.private("moved_facts", context.kb, build.number(entity.id)), "m")
    # A bare function in the union would keep a join from using the table's indexes.
    moved = build.select(
        [build.cast(build.number(entity.id), "bigint"), *(build.column("f", name) for name in names.values())],
        build.lateral(build.fenced(build.select([exp.Star()], facts)), "f"),
    )
    return build.lateral(build.union([stored, moved]), alias)


def _individual(alias: str, name: str) -> Value:
    return single(Shape.INDIVIDUAL, build.column(alias, name), certain=True)


def _stored(alias: str) -> Value:
    lexical, datatype, lang, number = (build.column(alias, name) for name in ("range", "datatype", "lang", "as_number"))
    lowered = exp.Collate(this=build.call("lower", build.bytewise(lang)), expression=build.quoted("default"))
    return Value(Shape.STORED, (lexical, datatype, lowered, number), certain=True)
