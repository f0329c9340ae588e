"""SPARQL 1.1, compiled to SQL. No database driver is imported, so the CLI and PL/Python share this package.

    compiled = compile_query(database, "SELECT ?x { ?x a :Wine }", kb=None)
    cursor.execute(compiled.sql)     # one SELECT, without parameters; the rows may be streamed
    run_update(database, "INSERT DATA { :Petrus a :Wine }", kb=None)

The stages are `parser` (text to parse tree), `translation` (to `algebra`) and `sql` (to a sqlglot tree); `stages`
prints all three. They are imported on first use, so importing this package costs nothing. The names in `__all__` are
public, and the modules below are private.
"""

from ontomind.sparql.errors import LimitError, NotSupportedError, SparqlError, SparqlSyntaxError
from ontomind.sparql.interface import CompiledQuery, Database, Form, Output, UpdateReport

__all__ = [
    "CompiledQuery",
    "Database",
    "Form",
    "LimitError",
    "NotSupportedError",
    "Output",
    "SparqlError",
    "SparqlSyntaxError",
    "UpdateReport",
    "compile_query",
    "run_update",
    "stages",
]


def compile_query(
    database: Database,
    text: str,
    *,
    kb: str | None = None,
    output: Output = Output.TERMS,
    existential: bool = False,
    lasting: bool = False,
    base: str | None = None,
    pretty: bool = False,
) -> CompiledQuery:
    """Only reads. Raises a SparqlError, or lets the driver's own error through (an unknown `kb`, say).

    `existential` lets unselected variables match unnamed individuals, as blank nodes always do. `lasting` is for a
    view: the SQL follows later changes, where otherwise it holds today's ids and should be run at once. `base`
    resolves relative IRIs. `pretty` lays the SQL out for people.

    A query that was compiled before costs one statement, which checks that the same SQL still serves.
    """
    from ontomind.sparql.compiler import compile_query as run

    return run(database, text, kb, output, existential, lasting, base, pretty)


def run_update(database: Database, text: str, *, kb: str | None = None, base: str | None = None) -> UpdateReport:
    """Runs all the operations in `database.transaction()`. Consequences and refusals come from the server."""
    from ontomind.sparql.compiler import run_update as run

    return run(database, text, kb, base)


def stages(database: Database, text: str, *, kb: str | None = None, existential: bool = False) -> dict[str, str]:
    """A query's `parse` tree, `algebra` and `sql`, as text."""
    from ontomind.sparql.compiler import stages as run

    return run(database, text, kb, existential)
