"""Decides where the triples of one pattern are: in tables, among the axioms, or both."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from sqlglot import exp

from ontomind.owl.vocabulary import ANNOTATION_PROPERTIES, NOTHING, OWL, RDFS, THING, TYPE, is_syntax
from ontomind.sparql.algebra import Iri, Term, Triple, Variable
from ontomind.sparql.catalog import Entity
from ontomind.sparql.sql import build
from ontomind.sparql.sql.block import Block, united
from ontomind.sparql.sql.context import Context, is_structure
from ontomind.sparql.sql.tables import VALUE_KEY, match_all_tables, match_any_individual, match_table
from ontomind.sparql.sql.values import Shape, as_term, single

# Up to this many, asking each table about an individual is quicker than a look-up, which has a high fixed cost.
_FEW_TABLES = 200

# Whether the subject and the object are classes, or else properties.
_TAKES_CLASSES = {
    **dict.fromkeys([RDFS + "subClassOf", OWL + "equivalentClass", OWL + "disjointWith"], (True, True)),
    **dict.fromkeys([RDFS + "subPropertyOf", OWL + "equivalentProperty", OWL + "inverseOf"], (False, False)),
    **dict.fromkeys([RDFS + "domain", RDFS + "range"], (False, True)),
}


@dataclass(frozen=True)
class Home:
    """Where the triples of a known class or property are."""

    iri: str
    is_class: bool
    tables: list[Entity]
    in_axioms: bool

    @property
    def is_unknown(self) -> bool:
        return not (self.tables or self.in_axioms or self.iri in (THING, NOTHING))

    @property
    def is_tables(self) -> bool:
        return not self.in_axioms and (bool(self.tables) or self.iri == THING)


def home_of(context: Context, triple: Triple) -> Home | None:
    """None if the class or property is a variable or a path."""
    is_class = triple.predicate == Iri(TYPE)
    name = triple.object if is_class else triple.predicate
    if not isinstance(name, Iri):
        return None
    catalog, iri = context.catalog, name.value
    tables = catalog.entities(iri, *(["class"] if is_class else ["object_property", "data_property"]))
    is_annotation = iri in ANNOTATION_PROPERTIES or bool(catalog.entities(iri, "annotation_property"))
    in_axioms = is_syntax(iri) or iri in catalog.strays or (not is_class and (is_annotation or is_structure(iri)))
    return Home(iri, is_class, tables, in_axioms)


def match_triple(block: Block, triple: Triple, predicate: Iri | Variable) -> None:
    context = block.context
    home = home_of(context, triple)
    if home is None:
        if _reads_all_tables(block, triple, predicate):
            _match_any(
                block, triple.subject, [_way(match_all_tables, triple, predicate), _way(_look_up, triple, predicate)]
            )
        else:
            _look_up(block, triple, predicate, "facts")
        return

    if home.is_unknown:
        context.note_unknown(home.iri, is_class=home.is_class)
    else:
        context.check_standard_name(home.iri)
    for term, is_class in zip((triple.subject, triple.object), _TAKES_CLASSES.get(home.iri, ()), strict=False):
        context.check_name(term, is_class=is_class)
    if home.is_class and home.iri == THING:
        match_any_individual(block, triple.subject)
        return
    ways = [_way(match_table, entity, triple.subject, triple.object) for entity in home.tables]
    if home.in_axioms or not ways:
        # For a view, the function also finds the facts of a name that gets some later.
        options = ["types"] * home.is_class + ["facts"] * (context.lasting and not ways)
        ways.append(_way(_look_up, triple, predicate, *options))
    if home.is_unknown and not context.lasting:
        block.conditions.append(build.FALSE)
    _match_any(block, triple.subject, ways)


def _reads_all_tables(block: Block, triple: Triple, predicate: Iri | Variable) -> bool:
    """For a class or property that is a variable. The other way is a look-up, whose cost does not grow with them."""
    subject, target = block.known(triple.subject), block.known(triple.object)
    if block.context.lasting:
        return False
    if subject:
        is_joined = subject.shape is Shape.INDIVIDUAL and subject.constant is None
        return is_joined and len(block.context.catalog.with_own_tables) <= _FEW_TABLES
    if isinstance(predicate, Variable) and block.known(predicate):
        return False
    return target is None or (target.constant is not None and target.is_literal)


def _way(match: Callable[..., None], *arguments: object) -> Callable[[Block], None]:
    return lambda block: match(block, *arguments)


def _match_any(block: Block, subject: Term, ways: list[Callable[[Block], None]]) -> None:
    if len(ways) == 1:
        ways[0](block)
        return
    # A known subject is a constant to each branch, so that its id need not become an IRI and an id again.
    known = block.known(subject)
    fixed = {subject: known} if known and isinstance(subject, Variable) else {}
    branches = [replace(block.child(), outer=block.outer | fixed) for _ in ways]
    for way, branch in zip(ways, branches, strict=True):
        way(branch)
        branch.keep([each for each in branch.bindings if each not in fixed and not each.name.startswith(VALUE_KEY)])
    block.conditions += [block.unify(each, value) for each, value in fixed.items() if block.get(each) is not value]
    block.join(united(branches))


def _look_up(block: Block, triple: Triple, predicate: Term, *options: str) -> None:
    """Calls the reader of the whole graph, with what is known of the triple so far."""
    context = block.context
    terms = (triple.subject, predicate, triple.object)
    name = triple.object if predicate == Iri(TYPE) else predicate
    reads_structure = isinstance(name, Iri) and is_structure(name.value)
    # Expressions have no index, so they are read once and joined. For many rows, so is a branch of a hierarchy.
    reads_branch = isinstance(predicate, Iri) and predicate.value in _TAKES_CLASSES and Iri in map(type, terms[::2])
    reads_once = reads_structure or (reads_branch and context.has_many_rows)
    known = [block.known(term) if not reads_once or isinstance(term, Iri) else None for term in terms]
    subject, verb, target = (as_term(context, value) if value else build.NULL for value in known)
    if context.shows_expressions or isinstance(predicate, Variable):
        options += ("expressions",)
    is_dump = isinstance(predicate, Variable) and not any(known)
    if reads_structure or is_dump or (context.shows_expressions and "types" in options):
        options += ("structure",)
    if known[0] or (known[2] and not reads_once):
        function = build.helper("triples", context.kb, subject, verb, target, build.texts(options))
    else:
        function = build.helper("all_triples", context.kb, verb, target, build.texts(options))
    if "facts" in options and not known[0]:
        context.has_many_rows = True
        if (given := block.known(name)) and given.constant is None:
            function = _only_if_in_use(context, function, as_term(context, given))
    alias = context.alias()
    found = [build.array([build.column(alias, part)]) for part in ("subject", "predicate")]
    found.append(build.column(alias, "object"))
    matches = [
        (term, single(Shape.TERM, sql, certain=True))
        for term, sql, value in zip(terms, found, known, strict=True)
        # What was passed in has been matched already.
        if value is None or (value is not block.get(term) and isinstance(term, Variable))
    ]
    block.add(build.lateral(function, alias), matches)


def _only_if_in_use(context: Context, function: build.Sql, name: build.Sql) -> build.Sql:
    """Most names of a large vocabulary have no facts. The list of the others is read once."""
    names = build.select([build.column("u", "iri")], build.lateral(build.helper("names_in_use", context.kb), "u"))
    is_listed = exp.In(this=build.item(name, 1), query=exp.Subquery(this=names))
    may_be_used = build.any_of([build.helper("is_standard", name), is_listed])
    return build.fenced(build.select([exp.Star()], build.lateral(function, "f"), may_be_used))
