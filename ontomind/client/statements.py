"""Reads the one fact, axiom or rule that `add`, `delete` and `explain` take.

An axiom or a rule is only recognised here; the server parses it.
"""

import re
from dataclasses import dataclass

from ontomind.errors import UserError

AXIOM_KEYWORDS = frozenset(
    {
        "AnnotationAssertion",
        "AnnotationPropertyDomain",
        "AnnotationPropertyRange",
        "AsymmetricObjectProperty",
        "ClassAssertion",
        "DLSafeRule",
        "DataPropertyAssertion",
        "DataPropertyDomain",
        "DataPropertyRange",
        "DatatypeDefinition",
        "Declaration",
        "DifferentIndividuals",
        "DisjointClasses",
        "DisjointDataProperties",
        "DisjointObjectProperties",
        "DisjointUnion",
        "EquivalentClasses",
        "EquivalentDataProperties",
        "EquivalentObjectProperties",
        "FunctionalDataProperty",
        "FunctionalObjectProperty",
        "HasKey",
        "InverseFunctionalObjectProperty",
        "InverseObjectProperties",
        "IrreflexiveObjectProperty",
        "NegativeDataPropertyAssertion",
        "NegativeObjectPropertyAssertion",
        "ObjectPropertyAssertion",
        "ObjectPropertyDomain",
        "ObjectPropertyRange",
        "ReflexiveObjectProperty",
        "SameIndividual",
        "SubAnnotationPropertyOf",
        "SubClassOf",
        "SubDataPropertyOf",
        "SubObjectPropertyOf",
        "SymmetricObjectProperty",
        "TransitiveObjectProperty",
    }
)

_KEYWORD = re.compile(r"\s*(\w+)\s*\(")
_MANCHESTER = re.compile(
    r"^\s*[A-Za-z]+:\s|[\s)}](?:SubClassOf|EquivalentTo|DisjointWith|DisjointUnionOf|HasKey|SubPropertyOf|"
    r"SubPropertyChain|InverseOf|Domain|Range|Characteristics|Types?|Facts|SameAs|DifferentFrom):?(?![^\s({])",
    re.IGNORECASE,
)
_QUOTED = re.compile(r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'""", re.DOTALL)
# The head of a SWRL rule, as it is listed, may also be empty or an equality.
_ARROW = re.compile(r"(?:\)|^(?:\S+ = \S+)?)\s*(?:<-|:-|←)")
_ESCAPE = re.compile(r"""\\(["'\\])""")
_IRI = re.compile(r"<[^<>\s]*>")
_BARE = re.compile(r"""[^(),"'\s](?:[^(),"]*[^(),"\s])?""")
_LANGUAGE = re.compile(r"[A-Za-z]+(?:-[A-Za-z0-9]+)*")
_HINT = (
    "Write a fact as Wine(Petrus) or sugar(Petrus, dry), with quotes round a name that has a comma or a bracket; "
    "write an axiom as Bordeaux SubClassOf Wine, or as SubClassOf(Bordeaux Wine); "
    "write a rule as Dear(?w) <- price(?w, ?p), ?p > 100."
)


@dataclass(frozen=True)
class Axiom:
    text: str


@dataclass(frozen=True)
class Rule:
    text: str


@dataclass(frozen=True)
class ClassFact:
    individual: str
    class_name: str


@dataclass(frozen=True)
class PropertyFact:
    subject: str
    object: str
    property: str
    datatype: str | None = None
    lang: str | None = None


Statement = Axiom | Rule | ClassFact | PropertyFact


def may_be_manchester(text: str) -> bool:
    return bool(_MANCHESTER.search(text))


def parse_statement(text: str) -> Statement:
    """Text that reads both ways, as `A SubClassOf not (B)` does, is a fact here: see `routines.read_statement`."""
    head = _KEYWORD.match(text)
    if head and head[1] in AXIOM_KEYWORDS:
        return Axiom(text)
    if _ARROW.search(_IRI.sub("i", _QUOTED.sub("q", text))):
        return Rule(text)
    scanner = _Scanner(text)
    try:
        fact = _read_fact(scanner)
        scanner.expect(")")
        scanner.expect_end()
    except UserError:
        if may_be_manchester(text):
            return Axiom(text)
        raise
    return fact


def _read_fact(scanner: "_Scanner") -> ClassFact | PropertyFact:
    predicate = scanner.term("a class or a property")
    scanner.expect("(")
    subject = scanner.term("an individual")
    if not scanner.skip(","):
        return ClassFact(subject, predicate)
    value = scanner.term("an individual or a value")
    if scanner.skip("^^"):
        return PropertyFact(subject, value, predicate, datatype=scanner.term("a datatype"))
    if scanner.skip("@"):
        return PropertyFact(subject, value, predicate, lang=scanner.token(_LANGUAGE, "a language tag"))
    return PropertyFact(subject, value, predicate)


class _Scanner:
    def __init__(self, text: str) -> None:
        self._text = text
        self._position = 0
        self._advance(0)

    def term(self, meaning: str) -> str:
        if self._text.startswith(("'", '"'), self._position):
            return _ESCAPE.sub(r"\1", self.token(_QUOTED, "a closing quote for the text that starts")[1:-1])
        return self.token(_IRI if _IRI.match(self._text, self._position) else _BARE, meaning)

    def token(self, pattern: re.Pattern[str], meaning: str) -> str:
        found = pattern.match(self._text, self._position)
        if not found:
            raise self._error(meaning)
        self._advance(len(found[0]))
        return found[0]

    def skip(self, symbol: str) -> bool:
        is_next = self._text.startswith(symbol, self._position)
        if is_next:
            self._advance(len(symbol))
        return is_next

    def expect(self, symbol: str) -> None:
        if not self.skip(symbol):
            raise self._error(f'"{symbol}"')

    def expect_end(self) -> None:
        if self._position < len(self._text):
            raise self._error("the end of the fact")

    def _advance(self, length: int) -> None:
        self._position += length
        while self._text[self._position : self._position + 1].isspace():
            self._position += 1

    def _error(self, expected: str) -> UserError:
        return UserError(f"not a fact or an axiom: expected {expected} at character {self._position + 1}", hint=_HINT)
