"""The W3C's four formats for the results of SPARQL 1.1: CSV, TSV, JSON and XML."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ontomind.formats.writers.names import blank_label
from ontomind.formats.writers.ntriples import literal_text
from ontomind.formats.writers.rdf_xml import xml_text
from ontomind.owl.model import Literal
from ontomind.owl.vocabulary import STRING
from ontomind.results.terms import Term

Solutions = Iterable[list[Term]]

_NEEDS_CSV_QUOTES = re.compile('[",\r\n]')
_OUTSIDE_IRIS = re.compile(r'[\x00-\x20<>"{}|^`\\]')
_XML_START = '<?xml version="1.0" encoding="UTF-8"?>\n<sparql xmlns="http://www.w3.org/2005/sparql-results#">\n'
_to_json = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def _csv(variables: list[str], solutions: Solutions) -> Iterator[str]:
    yield ",".join(variables) + "\r\n"
    for terms in solutions:
        # Readers skip an empty line, and would lose the row.
        yield (",".join(map(_csv_field, terms)) or ('""' if terms else "")) + "\r\n"


def _csv_field(term: Term) -> str:
    if term is None:
        return ""
    text = term.lexical if isinstance(term, Literal) else "_:" + blank_label(term) if term.startswith("_:") else term
    return '"' + text.replace('"', '""') + '"' if _NEEDS_CSV_QUOTES.search(text) else text


def _tsv(variables: list[str], solutions: Solutions) -> Iterator[str]:
    yield "\t".join(f"?{name}" for name in variables) + "\n"
    for terms in solutions:
        yield "\t".join(map(_tsv_field, terms)) + "\n"


def _tsv_field(term: Term) -> str:
    if term is None:
        return ""
    if isinstance(term, Literal):
        return literal_text(term, _tsv_field)
    if term.startswith("_:"):
        return "_:" + blank_label(term)
    return "<" + _OUTSIDE_IRIS.sub(lambda found: f"\\u{ord(found[0]):04X}", term) + ">"


def _json(variables: list[str], solutions: Solutions) -> Iterator[str]:
    yield f'{{"head": {{"vars": {_to_json(variables)}}}, "results": {{"bindings": ['
    separator = "\n"
    for terms in solutions:
        bound = {name: _json_term(term) for name, term in zip(variables, terms, strict=True) if term is not None}
        yield separator + _to_json(bound)
        separator = ",\n"
    yield "\n]}}\n"


def _json_term(term: str | Literal) -> dict[str, str]:
    if isinstance(term, str):
        return (
            {"type": "bnode", "value": blank_label(term)} if term.startswith("_:") else {"type": "uri", "value": term}
        )
    if term.lang:
        return {"type": "literal", "value": term.lexical, "xml:lang": term.lang}
    if term.datatype == STRING:
        return {"type": "literal", "value": term.lexical}
    return {"type": "literal", "value": term.lexical, "datatype": term.datatype}


def _xml(variables: list[str], solutions: Solutions) -> Iterator[str]:
    head = "".join(f'<variable name="{name}"/>' for name in variables)
    yield f"{_XML_START}<head>{head}</head>\n<results>\n"
    for terms in solutions:
        bindings = [
            f'<binding name="{name}">{_xml_term(term)}</binding>'
            for name, term in zip(variables, terms, strict=True)
            if term is not None
        ]
        yield f"<result>{''.join(bindings)}</result>\n"
    yield "</results>\n</sparql>\n"


def _xml_term(term: str | Literal) -> str:
    parts = _json_term(term)
    element, value = parts.pop("type"), parts.pop("value")
    attributes = "".join(f' {name}="' + xml_text(text).replace('"', "&quot;") + '"' for name, text in parts.items())
    return f"<{element}{attributes}>{xml_text(value)}</{element}>"


class ResultFormat(NamedTuple):
    write: Callable[[list[str], Solutions], Iterator[str]]
    boolean: str  # the answer to ASK, with %s for `true` or `false`


RESULT_FORMATS = {
    "csv": ResultFormat(_csv, "%s\r\n"),
    "tsv": ResultFormat(_tsv, "%s\n"),
    "json": ResultFormat(_json, '{"head": {}, "boolean": %s}\n'),
    "xml": ResultFormat(_xml, _XML_START + "<head/>\n<boolean>%s</boolean>\n</sparql>\n"),
}
