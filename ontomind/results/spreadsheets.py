"""What a spreadsheet makes of a cell, and a form of CSV in which it finds no formula."""

import re
from collections.abc import Iterator

from ontomind.owl.model import Literal
from ontomind.owl.vocabulary import STRING, XSD
from ontomind.results.terms import Term
from ontomind.results.w3c import RESULT_FORMATS, ResultFormat, Solutions

_INTEGERS = (
    "integer long int short byte nonNegativeInteger positiveInteger nonPositiveInteger negativeInteger "
    "unsignedLong unsignedInt unsignedShort unsignedByte"
)
_DECIMAL = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)"
_NUMBERS = {
    **{XSD + name: re.compile("[+-]?[0-9]+") for name in _INTEGERS.split()},
    XSD + "decimal": re.compile(_DECIMAL),
    **{XSD + name: re.compile(_DECIMAL + "(?:[eE][+-]?[0-9]{1,4})?") for name in ("double", "float")},
}
# Some spreadsheets skip spaces first, and some take the full-width signs too.
_FORMULA = r"\s*[=+\-@\uff1d\uff0b\uff0d\uff20]"
_FORMULA_START = re.compile(rf"[\t\r]|{_FORMULA}")
# Where the list separator is a semicolon or a tab, our quotes count for nothing, and a cell can start inside a value.
_INNER_FORMULA = re.compile(r'(?<=[;\t\r\n])(?= *"* *[=+\-@\uff1d\uff0b\uff0d\uff20])')


def is_number(literal: Literal) -> bool:
    return literal.datatype in _NUMBERS and bool(_NUMBERS[literal.datatype].fullmatch(literal.lexical))


def looks_like_formula(text: str) -> bool:
    return bool(_FORMULA_START.match(text))


def _safe_csv(variables: list[str], solutions: Solutions) -> Iterator[str]:
    yield "\ufeff"  # Excel reads UTF-8 only with this mark
    yield from RESULT_FORMATS["csv"].write(variables, ([_defused(term) for term in terms] for terms in solutions))


def _defused(term: Term) -> Term:
    if term is None or (is_number(term) if isinstance(term, Literal) else term.startswith("_:")):
        return term
    text = _INNER_FORMULA.sub("'", term.lexical if isinstance(term, Literal) else term)
    return Literal("'" + text if looks_like_formula(text) else text, STRING)


SAFE_CSV = ResultFormat(_safe_csv, RESULT_FORMATS["csv"].boolean)
