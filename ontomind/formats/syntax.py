"""Tells a document's syntax from its content, since a name such as `.owl` is used for all of them."""

import re
import zipfile
from contextlib import suppress
from enum import Enum

from ontomind.errors import UserError
from ontomind.formats.errors import FormatError, UnsupportedSyntaxError, excerpt
from ontomind.formats.sources import Source, suffix_of
from ontomind.formats.text import DAMAGE_ERRORS, read_text
from ontomind.formats.xml_input import XmlInput, without_declaration
from ontomind.owl.vocabulary import OWL, RDF


class Syntax(Enum):
    RDF_XML = "RDF/XML"
    TURTLE = "Turtle"  # also N-Triples and TriG, which one parser reads
    N_QUADS = "N-Quads"
    JSON_LD = "JSON-LD"
    OWL_XML = "OWL/XML"
    FUNCTIONAL = "OWL functional syntax"
    MANCHESTER = "Manchester syntax"
    OBO = "OBO"
    TABLE = "a table"
    WORKBOOK = "a workbook"


# Names, then file endings and media types.
_NAMES = {
    "rdfxml": (Syntax.RDF_XML, ".rdf .rdfs .xml application/rdf+xml"),
    "turtle": (Syntax.TURTLE, ".ttl .n3 text/turtle"),
    "ntriples": (Syntax.TURTLE, ".nt application/n-triples"),
    "trig": (Syntax.TURTLE, ".trig application/trig"),
    "nquads": (Syntax.N_QUADS, ".nq application/n-quads"),
    "jsonld": (Syntax.JSON_LD, ".jsonld application/ld+json"),
    "owlxml": (Syntax.OWL_XML, ".owx application/owl+xml"),
    "functional": (Syntax.FUNCTIONAL, ".ofn .fss text/owl-functional"),
    "manchester": (Syntax.MANCHESTER, ".omn text/owl-manchester"),
    "obo": (Syntax.OBO, ".obo text/obo"),
}
DOCUMENT_SUFFIXES = (".owl", *(word for _, words in _NAMES.values() for word in words.split() if word[0] == "."))
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")
TABLE_SUFFIXES = (".csv", ".tsv", ".tab", *WORKBOOK_SUFFIXES)
WORKBOOK_PART = "xl/workbook.xml"

_HEAD_SIZE = 1024
_BLANKS_AND_COMMENTS = re.compile(r"\s*(?:[#!][^\r\n]*[\r\n]\s*)*")
_UNSUPPORTED = (
    (re.compile(r"<!doctype\s+html|<html[\s>]", re.IGNORECASE), "HTML (a web page saved in place of the file?)"),
    (re.compile(r"version https://git-lfs"), "a Git LFS pointer (run `git lfs pull`)"),
)
_OBO_HEADER_TAGS = (
    "format-version|data-version|version|ontology|date|saved-by|auto-generated-by|import|subsetdef|synonymtypedef"
    "|default-namespace|idspace|remark|property_value"
)
_BEGINNINGS = (
    # No IRI has a space in it, so `<name attribute` cannot be Turtle.
    (re.compile(r"<[?!]|<[\w.:-]+\s"), Syntax.RDF_XML),
    (re.compile(r"(?:Prefix|Ontology|Import|Class|Individual|Datatype|[A-Z][a-z]+Property):"), Syntax.MANCHESTER),
    (re.compile(r"[A-Z][A-Za-z]+\s*(?:#[^\r\n]*[\r\n]\s*)*\("), Syntax.FUNCTIONAL),
    (re.compile(rf"(?:{_OBO_HEADER_TAGS})[ \t]*:|\[(?:Term|Typedef|Instance)\]", re.IGNORECASE), Syntax.OBO),
    (re.compile(r'(?:\[\s*)?\{\s*["}]'), Syntax.JSON_LD),
)
_NO_TABLE = re.compile(
    r'<[?!]|<\S+[>\s]|_:|@?(?i:prefix|base)\b[^\r\n]*<|Ontology\s*[(:]|format-version:|[\[\s]*\{\s*"'
)


def find_syntax(name: str) -> Syntax:
    """Takes a name, a file ending or a media type, whatever its punctuation and letter case."""
    for own_name, (syntax, others) in _NAMES.items():
        if _letters(name) in map(_letters, [own_name, *others.split()]):
            return syntax
    raise UserError(f"there is no format {excerpt(name)}", hint=f"The formats are {', '.join(_NAMES)}.")


def detect_syntax(source: Source, *, may_be_table: bool = False) -> Syntax:
    """N-Quads comes out as Turtle, since its first graph name may be anywhere."""
    if _is_workbook(source):
        return Syntax.WORKBOOK
    head = _first_statement(source)
    for pattern, name in _UNSUPPORTED:
        if pattern.match(head):
            raise UnsupportedSyntaxError(source.label, name)
    # A table can start with almost anything, so its name and the user's options must tell.
    suffix = suffix_of(source.label)
    if suffix in WORKBOOK_SUFFIXES:
        raise FormatError(
            source.label, "it is text, and no workbook", hint="If it is a table, give it the ending .csv."
        )
    if suffix in TABLE_SUFFIXES or (may_be_table and suffix not in DOCUMENT_SUFFIXES and not _NO_TABLE.match(head)):
        return Syntax.TABLE
    syntax = next((syntax for pattern, syntax in _BEGINNINGS if pattern.match(head)), Syntax.TURTLE)
    return Syntax.OWL_XML if syntax is Syntax.RDF_XML and _is_owl_xml(source) else syntax


def _letters(name: str) -> str:
    return re.sub("[^a-z0-9]", "", name.lower())


def _is_workbook(source: Source) -> bool:
    """If it cannot be opened, reading it as text will say why."""
    with suppress(*DAMAGE_ERRORS), source.open() as stream:
        return stream.read(2) == b"PK" and WORKBOOK_PART in zipfile.ZipFile(stream).namelist()
    return False


def _first_statement(source: Source) -> str:
    head = ""
    for text in read_text(source, with_damage=bool(source.leniency)):
        head = _BLANKS_AND_COMMENTS.sub("", head + text, count=1)
        if len(head) >= _HEAD_SIZE and not head.startswith(("#", "!")):
            break
    if not head or head.startswith("#"):
        raise FormatError(source.label, "the document is empty", 1)
    return head


def _is_owl_xml(source: Source) -> bool:
    """RDF/XML too may start with owl:Ontology, but then gives it an attribute such as rdf:about."""
    answers = []
    xml = XmlInput(source.label, expand_names=True)
    xml.parser.StartElementHandler = lambda name, attributes: answers.append(
        name == OWL + "Ontology" and not any(key.startswith(RDF) for key in attributes)
    )
    lines = (
        line for text in without_declaration(read_text(source)) for line in re.findall(".{1,1000}", text, re.DOTALL)
    )
    return next((answers[0] for _ in xml.feed(lines) if answers), False)
