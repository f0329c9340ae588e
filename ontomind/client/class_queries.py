"""Tells a class expression from a query in another language, and gives the SQL that answers it."""

import re
from collections.abc import Sequence
from typing import Any

import psycopg
from psycopg import sql

from ontomind.sparql import CompiledQuery, Form, Output

RELATIONS = ("superclasses", "subclasses", "instances")
DEFAULT_RELATIONS = ("subclasses", "instances")

_OPAQUE = re.compile(r"""<[A-Za-z][^<>\s]*>|"(?:[^"\\]|\\.)*"|(?<![^\s({,])(?:'(?:[^'\\]|\\.|'\w)*'|#.*)""")
_OPERATOR = r"(?:and|or|not|that|some|only|value|min|max|exactly|self)\b"
_OTHER_LANGUAGE = re.compile(
    # A variable; a keyword of SPARQL, unless it is used as a class; a first brace that starts no list of individuals.
    rf"(?<!\w)[?$]\w|^\s*(?:prefix|base|select|ask|construct|describe)\b(?!\s*$|\s+{_OPERATOR})"
    rf"|^[^{{]*(?:\*|\b(?!{_OPERATOR})[a-z]+)\s*\{{|^\s*$",
    re.IGNORECASE,
)
_HEAD = re.compile(r"\)(?:\s|#.*\n)*(?:<-|:-|←)")

_TERMS = """CASE WHEN starts_with(iri, '_:') THEN 'blank' ELSE 'iri' END AS kind1, iri AS value1, name AS name1,
    NULL AS datatype1, NULL AS lang1,
    'literal' AS kind2, relation AS value2, relation AS name2, NULL AS datatype2, NULL AS lang2,
    CASE WHEN label IS NOT NULL THEN 'literal' END AS kind3, label AS value3, label AS name3,
    NULL AS datatype3, NULL AS lang3"""


def is_class_expression(text: str) -> bool:
    """False for every valid SPARQL or conjunctive query, and for most attempts at one."""
    skeleton = _OPAQUE.sub(lambda found: " " if found[0].startswith("#") else "<>", text)
    return not (_HEAD.search(text) or _OTHER_LANGUAGE.search(skeleton))


def compile_class_query(
    connection: psycopg.Connection[Any],
    text: str,
    kb: str | None,
    output: Output,
    relations: Sequence[str] = DEFAULT_RELATIONS,
    direct: bool = False,
) -> CompiledQuery:
    """The server parses the expression, when the SQL runs."""
    query = sql.SQL("SELECT {} FROM abox_qry.class_query({}, {}, direct => {}, kb => {})").format(
        sql.SQL(_TERMS if output is Output.TERMS else "name, relation, label"),
        text.strip(),
        list(relations),
        direct,
        kb,
    )
    return CompiledQuery(Form.SELECT, query.as_string(connection), ["name", "relation", "label"], [])
