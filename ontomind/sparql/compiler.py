"""Runs the stages in turn."""

import json

from ontomind.sparql.algebra import Query
from ontomind.sparql.cache import QueryCache
from ontomind.sparql.catalog import Catalog
from ontomind.sparql.interface import CompiledQuery, Database, Output, UpdateReport
from ontomind.sparql.limits import deep_stack
from ontomind.sparql.parser import Node, parse
from ontomind.sparql.printing import algebra_text
from ontomind.sparql.sql import build
from ontomind.sparql.sql.context import Context
from ontomind.sparql.sql.patterns import compile_pattern
from ontomind.sparql.sql.results import query_statement
from ontomind.sparql.sql.templates import change_statement
from ontomind.sparql.translation.requests import translate_query, translate_update
from ontomind.sparql.translation.terms import Names

_CACHE = QueryCache()


def compile_query(
    database: Database,
    text: str,
    kb: str | None,
    output: Output,
    existential: bool,
    lasting: bool,
    base: str | None,
    pretty: bool,
) -> CompiledQuery:
    def compile_with(recorder: Database) -> CompiledQuery:
        with deep_stack():
            catalog, query = _read_query(recorder, parse(text), kb, base)
            context = Context(catalog, query, compile_pattern, existential=existential, lasting=lasting)
            statement, variables = query_statement(context, query, output)
            sql = build.printed(statement, pretty=pretty)
        return CompiledQuery(query.form, sql, variables, context.warnings(), context.sensitive)

    return _CACHE.compiled(database, text, (kb, output, existential, lasting, base, pretty), compile_with)


def stages(database: Database, text: str, kb: str | None, existential: bool) -> dict[str, str]:
    sql = compile_query(database, text, kb, Output.DISPLAY, existential, False, None, True).sql
    with deep_stack():
        tree = parse(text)
        return {"parse": tree.pretty(), "algebra": algebra_text(_read_query(database, tree, kb, None)[1]), "sql": sql}


def run_update(database: Database, text: str, kb: str | None, base: str | None) -> UpdateReport:
    deleted = inserted = 0
    warnings = []
    kept = []
    with deep_stack():
        tree = parse(text)
        with database.transaction():
            catalog = Catalog(database, kb)
            changes = translate_update(tree, Names(catalog.own_name, catalog.base, base))
            catalog.ask("update_lock")
            for change in changes:
                # Each operation sees the names that those before it made.
                context = Context(Catalog(database, catalog.name), change, compile_pattern)
                statement = build.printed(change_statement(context, change))
                warnings += context.warnings()
                counts = json.loads(database.value(statement) or "")
                deleted += counts["deleted"]
                inserted += counts["inserted"]
                kept += counts["kept"]
            # A later operation may have removed what implied them.
            if kept and (remaining := int(catalog.ask("update_remaining", build.json(kept)) or 0)):
                hold = "holds" if remaining == 1 else "hold"
                warnings.append(f"{remaining:,} of the triples to delete still {hold}, by inference or a mapping")
    return UpdateReport(deleted, inserted, warnings)


def _read_query(database: Database, tree: Node, kb: str | None, base: str | None) -> tuple[Catalog, Query]:
    catalog = Catalog(database, kb)
    return catalog, translate_query(tree, Names(catalog.own_name, catalog.base, base))
