"""Which formats suit which form of query, and the writer for each."""

from collections.abc import Iterator
from typing import IO

from ontomind.errors import UserError
from ontomind.formats.writers.content import Changes
from ontomind.formats.writers.formats import FORMATS, find_format
from ontomind.owl.model import Literal
from ontomind.owl.vocabulary import XSD
from ontomind.results.diagrams import DIAGRAM_FORMATS
from ontomind.results.graphs import graph_diagram, rdf_text
from ontomind.results.spreadsheets import SAFE_CSV
from ontomind.results.table import table_text
from ontomind.results.terms import Row, Term, named_terms_of, names_of, terms_of
from ontomind.results.w3c import RESULT_FORMATS
from ontomind.sparql import CompiledQuery, Form, Output

_RDF_FORMATS = {each.name: each for each in FORMATS if each.is_rdf}
_ROW_FORMATS = {**RESULT_FORMATS, "safe-csv": SAFE_CSV}
WORKBOOK = "xlsx"
_FOR_ANY_QUERY = ("table", *_ROW_FORMATS, WORKBOOK)
FORMAT_NAMES = (*_FOR_ANY_QUERY, *_RDF_FORMATS, *DIAGRAM_FORMATS)


def is_graph(query: CompiledQuery) -> bool:
    return query.form in (Form.CONSTRUCT, Form.DESCRIBE)


def format_for_ending(ending: str) -> str | None:
    rdf = find_format(ending)
    return ending[1:] if ending[1:] in FORMAT_NAMES else rdf.name if rdf and rdf.is_rdf else None


def output_for(format_name: str | None) -> Output:
    """A table needs only names. The default format depends on the query's form, which is not known yet."""
    return Output.DISPLAY if format_name == "table" else Output.TERMS


def check_format(format_name: str | None, query: CompiledQuery) -> str:
    """The format to use."""
    if format_name is None:
        return "turtle" if is_graph(query) else "table"
    if format_name not in _FOR_ANY_QUERY and not is_graph(query):
        raise UserError(
            f"--format {format_name} needs the triples of a CONSTRUCT or DESCRIBE query",
            hint=f"The formats for this query are {', '.join(_FOR_ANY_QUERY)}.",
        )
    return format_name


def result_workbook(file: IO[bytes], query: CompiledQuery, rows: Iterator[Row]) -> None:
    from ontomind.results.workbook import write_workbook  # openpyxl would slow the start of every command

    def terms(row: Row) -> list[Term]:
        return [Literal(str(row[0]).lower(), XSD + "boolean")] if query.form is Form.ASK else named_terms_of(row)

    write_workbook(file, query.variables, map(terms, rows))


def result_text(
    format_name: str,
    query: CompiledQuery,
    output: Output,
    rows: Iterator[Row],
    prefixes: dict[str, str],
    changes: Changes,
) -> Iterator[str]:
    if query.form is Form.ASK:
        [(holds,)] = rows
        template = "%s\n" if format_name == "table" else _ROW_FORMATS[format_name].boolean
        return iter([template % ("true" if holds else "false")])
    if format_name == "table":
        return table_text(query.variables, rows if output is Output.DISPLAY else map(names_of, rows))
    if format_name in _ROW_FORMATS:
        return _ROW_FORMATS[format_name].write(query.variables, map(terms_of, rows))
    if format_name in DIAGRAM_FORMATS:
        return graph_diagram(format_name, rows, prefixes)
    return rdf_text(_RDF_FORMATS[format_name], rows, prefixes, changes)
