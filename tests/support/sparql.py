"""Runs SPARQL through the compiler, and compares solutions."""

import math
from collections import Counter
from decimal import Decimal, InvalidOperation

import pyoxigraph

from ontomind.owl.vocabulary import XSD
from ontomind.sparql import Form, Output, compile_query, run_update

NUMERIC = {XSD + name for name in ("integer", "decimal", "float", "double")}


class Sparql:
    """A term is ("iri", text), ("blank", label) or ("literal", lexical form, datatype, language)."""

    def __init__(self, connection, kb=None):
        self.db = connection
        self.kb = kb
        self.warnings = []

    def value(self, sql):
        return self.db.execute(sql).fetchone()[0]

    def transaction(self):
        return self.db.transaction()

    def compile(self, text, **options):
        compiled = compile_query(self, text, kb=self.kb, **options)
        self.warnings = compiled.warnings
        return compiled

    def solutions(self, text, **options):
        """A boolean for ASK, else a dictionary of terms for each row."""
        compiled = self.compile(text, **options)
        rows = self.db.execute(compiled.sql).fetchall()
        if compiled.form is Form.ASK:
            return rows[0][0]
        cells = [(name, slice(5 * place, 5 * place + 5)) for place, name in enumerate(compiled.variables)]
        return [{name: _term(*row[part]) for name, part in cells if row[part][0]} for row in rows]

    def rows(self, text, **options):
        """As results show them, each row as one string, with - for an unbound variable."""
        rows = self.db.execute(self.compile(text, output=Output.DISPLAY, **options).sql)
        return [" ".join("-" if cell is None else str(cell) for cell in row) for row in rows]

    def sorted(self, text, **options):
        return sorted(self.rows(text, **options))

    def update(self, text, **options):
        return run_update(self, text, kb=self.kb, **options)


def _term(kind, value, _, datatype, lang):
    return (kind, value, datatype, lang) if kind == "literal" else (kind, value)


def from_oxigraph(term):
    if isinstance(term, pyoxigraph.Literal):
        return ("literal", term.value, term.datatype.value, term.language)
    return ("blank" if isinstance(term, pyoxigraph.BlankNode) else "iri", term.value)


def by_value(term):
    """SPARQL leaves open how a computed number is written, and how precise a division is."""
    if term[0] == "literal" and term[2] in NUMERIC:
        try:
            number = Decimal(term[1])
        except InvalidOperation:
            return term
        digits = 5 if term[2] == XSD + "float" else 12
        return ("literal", f"{float(number) + 0:.{digits}e}" if math.isfinite(number) else str(number), *term[2:])
    return term


def same_solutions(found, expected, *, ordered=False):
    """Blank nodes may have other labels."""
    found, expected = (
        [frozenset((name, by_value(term)) for name, term in row.items()) for row in rows] for rows in (found, expected)
    )
    if ordered and list(map(_unlabelled, found)) != list(map(_unlabelled, expected)):
        return False
    if Counter(map(_unlabelled, found)) != Counter(map(_unlabelled, expected)):
        return False
    return _can_relabel(*([dict(row) for row in rows if row != _unlabelled(row)] for rows in (found, expected)), {})


def _unlabelled(row):
    return frozenset((name, ("blank",) if term[0] == "blank" else term) for name, term in row)


def _can_relabel(found, expected, labels):
    if not found:
        return True
    for place, row in enumerate(expected):
        if _unlabelled(row.items()) != _unlabelled(found[0].items()):
            continue
        more = dict(labels)
        fits = all(more.setdefault(term, row[name]) == row[name] for name, term in found[0].items())
        if (
            fits
            and len(set(more.values())) == len(more)
            and _can_relabel(found[1:], expected[:place] + expected[place + 1 :], more)
        ):
            return True
    return False
