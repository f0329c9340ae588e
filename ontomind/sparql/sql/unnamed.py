"""Lets blank nodes match individuals that must exist but have no name, through the engine's `pattern_sql`."""

from collections.abc import Callable

from sqlglot import exp

from ontomind.owl.model import Literal
from ontomind.owl.vocabulary import TYPE
from ontomind.sparql.algebra import Iri, Term, Triple, Variable
from ontomind.sparql.sql import build
from ontomind.sparql.sql.block import Block, name_of
from ontomind.sparql.sql.context import Context
from ontomind.sparql.sql.triples import home_of
from ontomind.sparql.sql.values import Shape, Value, iri_of, single


def match_unnamed(
    block: Block, triples: list[Triple], local: set[Variable], match_named: Callable[[Block, list[Triple]], None]
) -> list[Triple]:
    """Matches the triples whose `local` variables may be unnamed, and returns the others.

    A blank node counts each of its named matches, as anywhere in SPARQL, and counts once if it has none.
    """
    context = block.context
    open_variables = {variable for variable in local if variable.is_blank or context.existential}
    for triple in triples:
        home = home_of(context, triple)
        if home and home.is_unknown and not open_variables.isdisjoint(triple.variables):
            context.sensitive = context.lasting
        if not (home and home.is_tables) or isinstance(triple.subject, Literal):
            open_variables -= set(triple.variables)
    atoms = [triple for triple in triples if not open_variables.isdisjoint(triple.variables)]
    if not atoms:
        return triples
    kept = list(dict.fromkeys(each for atom in atoms for each in atom.variables if each not in open_variables))
    # The classes of the kept variables narrow the search.
    atoms += [triple for triple in triples if triple not in atoms and is_class_of(context, triple, kept)]
    sql = _pattern_sql(context, atoms, kept)
    is_set = block.ignores_duplicates or context.has_certain_answers
    if sql is None and not context.has_certain_answers:
        return triples

    named = Block(context)
    match_named(named, atoms)
    named.keep(kept)
    if sql is None:
        named.remove_duplicates()
        block.join(named.finished())
    else:
        found = _decoded(context, sql, atoms, kept)
        if not is_set:
            repeats = named.finished()
            same = (found.compatible(found.bindings[each], repeats.bindings[each]) for each in kept)
            found.add_optional(build.lateral(repeats.query, repeats.alias), build.all_of(same))
        block.join(found.finished())
    return [triple for triple in triples if triple not in atoms]


def may_link_unnamed(context: Context, properties: list[Iri]) -> bool:
    """Whether a pattern of these properties can lead from something named to something that is not."""
    named, other = context.variable(), context.variable()
    return _pattern_sql(context, [Triple(named, each, other) for each in properties], [named]) is not None


def is_class_of(context: Context, triple: Triple, kept: list[Variable]) -> bool:
    home = home_of(context, triple)
    return home is not None and home.is_class and home.is_tables and triple.subject in kept


def _pattern_sql(context: Context, triples: list[Triple], kept: list[Variable]) -> str | None:
    def written(term: Term) -> object:
        if isinstance(term, Variable):
            return f"?{term.name}"
        return term.value if isinstance(term, Iri) else term.as_json()

    atoms = []
    for triple in triples:
        assert isinstance(triple.predicate, Iri)
        is_class = triple.predicate.value == TYPE
        terms = (triple.object, triple.subject) if is_class else (triple.predicate, triple.subject, triple.object)
        atoms.append([written(term) for term in terms])
    names = build.texts(f"?{variable.name}" for variable in kept)
    lasting = build.TRUE if context.lasting else build.FALSE
    return context.catalog.ask("sparql_existential_sql", build.json(atoms), names, lasting)


def _decoded(context: Context, sql: str, atoms: list[Triple], kept: list[Variable]) -> Block:
    """The engine's SQL gives ids, of which some are those of literals."""
    block, alias = Block(context), context.alias("u")
    block.add(exp.Subquery(this=exp.Var(this=sql), alias=build.table_alias(alias)))
    values = {
        atom.object
        for atom in atoms
        if isinstance(atom.predicate, Iri) and context.catalog.entities(atom.predicate.value, "data_property")
    }
    for place, variable in enumerate(kept, 1):
        found = build.column(alias, f"v{place}")
        is_value = variable in values
        block.bindings[variable] = _term(block, found) if is_value else single(Shape.INDIVIDUAL, found, certain=True)
        if variable in context.shown and not is_value:
            block.bindings[name_of(variable)] = single(Shape.STRING, build.column(alias, f"n{place}"), certain=True)
    return block


def _term(block: Block, found: build.Sql) -> Value:
    context, alias = block.context, block.context.alias("l")
    block.add(build.lateral(build.private("literal_parts", context.kb, found), alias))
    literal = build.helper("literal", *(build.column(alias, name) for name in ("lexical", "datatype", "lang")))
    return single(Shape.TERM, build.coalesce(literal, build.array([iri_of(context, found)])), certain=True)
