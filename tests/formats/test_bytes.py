"""Encodings, compression, the XML that pyoxigraph gets wrong alone, and documents that must be refused."""

import bz2
import codecs
import gzip
import lzma
import subprocess
import sys
import tarfile
from collections.abc import Callable
from pathlib import Path
from xml.etree import ElementTree

import pytest

from ontomind.formats import text
from ontomind.formats.errors import UnsupportedSyntaxError
from tests.formats.reading import EX, XSD, failure, functional, manchester, owl_xml, rdf_xml, read, turtle

FACT = (EX + "château", EX + "d", "Pétrus", XSD + "string", None)
XML_BODY = '<rdf:Description rdf:about="#château"><d>Pétrus</d></rdf:Description>'
DOCUMENTS = {
    "xml": rdf_xml(XML_BODY, '<?xml version="1.0" encoding="UTF-8"?>\n'),
    "turtle": turtle('\n:château :d "Pétrus" .\n'),
    "n-quads": f'\n<{EX}château> <{EX}d> "Pétrus" <{EX}g> .\n',
    "trig": turtle('\nGRAPH :g { :château :d "Pétrus" }\n'),
    "json-ld": f'{{\n"@id": "{EX}château", "{EX}d": "Pétrus"}}\n',
    "owl-xml": owl_xml(
        '<DataPropertyAssertion><DataProperty IRI="#d"/><NamedIndividual IRI="#château"/>\n'
        "<Literal>Pétrus</Literal></DataPropertyAssertion>"
    ),
    "manchester": manchester('Individual: château # a comment\n Facts: d "Pétrus"'),
    "n-triples": f'# a comment\n<{EX}château> <{EX}d> "P\\u00E9trus" .\n',
    "functional": functional('DataPropertyAssertion(:d :château "Pétrus")'),
}
SAVED_AS: dict[str, Callable[[str], bytes]] = {
    "utf-8": str.encode,
    "utf-8 with a mark": lambda content: content.encode("utf-8-sig"),
    "utf-16 with a mark": lambda content: content.encode("utf-16"),
    "utf-16-be with a mark": lambda content: codecs.BOM_UTF16_BE + content.encode("utf-16-be"),
    "utf-16-le": lambda content: content.encode("utf-16-le"),
    "utf-16-be": lambda content: content.encode("utf-16-be"),
    "utf-32 with a mark": lambda content: content.encode("utf-32"),
    "crlf": lambda content: content.replace("\n", "\r\n").encode(),
    "cr": lambda content: content.replace("\n", "\r").encode(),
    "blank lines first": lambda content: b"\n \n" + content.encode(),
    "gzip": lambda content: gzip.compress(content.encode()),
    "xz": lambda content: lzma.compress(content.encode("utf-16")),
    "bzip2": lambda content: bz2.compress(content.encode()),
}


@pytest.mark.parametrize("syntax", DOCUMENTS)
@pytest.mark.parametrize("form", SAVED_AS)
def test_every_syntax_however_it_was_saved(syntax: str, form: str) -> None:
    assert read(SAVED_AS[form](DOCUMENTS[syntax])).facts == [FACT]


@pytest.mark.parametrize("syntax", DOCUMENTS)
def test_characters_split_between_chunks(syntax: str, monkeypatch: pytest.MonkeyPatch) -> None:
    for size in range(41, 50):
        monkeypatch.setattr(text, "CHUNK_SIZE", size)
        assert read(DOCUMENTS[syntax]).facts == read(DOCUMENTS[syntax].encode("utf-16")).facts == [FACT]


@pytest.mark.parametrize(
    ("declared", "actual"),
    [("ISO-8859-1", "latin-1"), ("windows-1252", "cp1252"), ("UTF-16", "utf-16"), ("UTF-16", "utf-8")],
)
def test_xml_in_its_declared_encoding(declared: str, actual: str) -> None:
    assert read(rdf_xml(XML_BODY, f"<?xml version='1.0' encoding='{declared}'?>").encode(actual)).facts == [FACT]


@pytest.mark.parametrize("syntax", DOCUMENTS)
def test_an_undeclared_legacy_encoding_is_not_guessed(syntax: str) -> None:
    error = failure(DOCUMENTS[syntax].encode("latin-1"))
    assert (error.problem, error.line) == ("byte 0xE2 is not valid UTF-8", 3 if syntax == "xml" else 2)


def test_doctype_entities() -> None:
    doctype = f"<!DOCTYPE rdf:RDF [ <!ENTITY ex '{EX}'> <!ENTITY wine \"&ex;ch&#226;teau\"> <!ENTITY e 'é'> ]>"
    assert read(rdf_xml('<rdf:Description rdf:about="&wine;"><d>P&e;trus</d></rdf:Description>', doctype)).facts == [
        FACT
    ]


@pytest.mark.parametrize(
    ("written", "value"),
    [
        ("><d>a<!-- b -->c<?pi?><![CDATA[<&>]]>d</d>", "ac<&>d"),
        ("><d>a\r\nb\rc&#13;</d>", "a\nb\nc\r"),
        ("><d>  </d>", "  "),
        ("><d/>", ""),
        ("><d>a<?pi?>b</d>", "ab"),
        ("><d>&#233;&#x1F347;&apos;</d>", "é🍇'"),
        (' rdf:value = "a\tb">', "a b"),
        ("><d>&lt;&amp;amp;&quot;</d>", '<&amp;"'),
        (" rdf:value='a\nb&#10;\"&lt;'>", 'a b\n"<'),
    ],
)
@pytest.mark.parametrize("prolog", ["", "<!-- a comment rules out the short cut for plain XML -->"])
def test_text_is_read_as_xml_defines_it(written: str, value: str, prolog: str) -> None:
    [fact] = read(rdf_xml(f'<rdf:Description rdf:about="#i"{written}</rdf:Description>', prolog)).facts
    assert fact[2] == value


@pytest.mark.parametrize(
    "document", [turtle(':i :d """a\r\nb""" .'), functional('DataPropertyAssertion(:d :i "a\r\nb")')]
)
def test_outside_xml_a_value_keeps_its_line_ends(document: str) -> None:
    assert read(document).facts[0][2] == "a\r\nb"


def test_an_xml_literal_keeps_its_meaning() -> None:
    markup = '<b xmlns="a:b" title="&quot;">"a" &amp; &#233;</b>'
    [fact] = read(rdf_xml(f'<rdf:Description><d rdf:parseType="Literal">{markup}</d></rdf:Description>')).facts
    element = ElementTree.fromstring(fact[2])
    assert (element.tag, element.attrib, element.text) == ("{a:b}b", {"title": '"'}, '"a" & é')


def test_rdf_xml_without_the_outer_element() -> None:
    document = f'<A xmlns="{EX}" xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" r:about="{EX}i"/>'
    assert read(document).stated() == ["ClassAssertion(:A :i)"]


@pytest.mark.parametrize(
    "doctype",
    [
        '<!DOCTYPE r [ <!ENTITY x SYSTEM "{}"> ]>',
        '<!DOCTYPE r SYSTEM "{}">',
        '<!DOCTYPE r [ <!ENTITY % p SYSTEM "{}"> %p; ]>',
    ],
)
def test_external_entities_are_refused_unread(doctype: str, tmp_path: Path) -> None:
    outside = tmp_path / "outside.dtd"
    outside.write_text('<!ENTITY x "text">')
    document = rdf_xml('<A rdf:about="#i"><d>&x;</d></A>', doctype.format(outside.as_uri()))
    assert "never read" in failure(document).problem


def test_entities_cannot_expand_without_bound() -> None:
    entities = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(9))
    document = rdf_xml('<A rdf:about="#i"><d>&e9;</d></A>', f'<!DOCTYPE r [ <!ENTITY e0 "0123456789"> {entities} ]>')
    assert "amplification" in failure(document).problem


def test_every_truncation_of_rdf_xml_is_refused() -> None:
    whole = DOCUMENTS["xml"].rstrip()
    assert all(failure(whole[:length]).line for length in range(len(whole)))
    error = failure(whole.removesuffix("</rdf:RDF>"))
    assert ("cut short" in error.problem, error.line) == (True, 4)


@pytest.mark.parametrize("compress", [gzip.compress, lzma.compress, bz2.compress])
def test_a_truncated_archive_is_refused(compress: Callable[[bytes], bytes]) -> None:
    assert "cut short" in failure(compress(DOCUMENTS["turtle"].encode())[:-5]).problem


@pytest.mark.parametrize(
    "content", [b"", b" \n", codecs.BOM_UTF8, b"# nothing", gzip.compress(b"", mtime=0), turtle("")]
)
def test_an_empty_document_is_refused(content: bytes | str) -> None:
    assert "empty" in failure(content).problem


@pytest.mark.parametrize(
    ("document", "line", "words"),
    [
        (turtle(":i a :A .\n:j a ex:B .\n:k a :C ."), 2, "ex: has not been declared"),
        (turtle(":i a :A .\n:j a"), 2, "Unexpected end"),
        (f"<{EX}i> <{EX}p> <{EX}j> .\n<{EX}i> <{EX}p> <{EX}j>\n<{EX}i> <{EX}p> <{EX}j> .\n", 3, "malformed Turtle"),
        (turtle(':i a :A .\n:j :d "\\u0000" .\n:k a :C .'), 2, "NUL"),
        (turtle(':i a :A .\n:j :d "\0" .'), 2, "NUL"),
        (functional('DataPropertyAssertion(:d :i "\0")'), 2, "NUL"),
        (turtle(":i a :A .\n:j :p <<( :i :p :j )>> .\n:k a :C ."), 2, "RDF 1.2"),
        (turtle(':i :d "x"@en--ltr .'), 1, "RDF 1.2"),
        (rdf_xml('<A rdf:about="#i"/>\n<A rdf:about="#j"></B>'), 3, "mismatched tag"),
        (rdf_xml('<A rdf:about="#i"/>\n<!-- a\nb -->\n<A rdf:about="#a b"/>\n<A/>'), 5, "#a b"),
        (rdf_xml('<A rdf:about="#a b"/>\n<A/>', '\n<?xml version="1.0"?>\n'), 4, "#a b"),
        (rdf_xml('<A rdf:about="&missing;"/>'), 2, "undefined entity"),
        (rdf_xml("<A><d>&#0;</d></A>"), 2, "invalid character"),
        ('<?xml version="1.0"?>\n<catalog/>', 2, "neither RDF/XML nor OWL/XML"),
        ('<?xml version="1.0" encoding="klingon"?><a/>', 1, "unknown encoding klingon"),
    ],
)
def test_a_malformed_document_is_refused_with_its_line(document: str, line: int, words: str) -> None:
    error = failure(document)
    assert words in error.problem
    assert error.line == line


def test_deeply_nested_triple_terms_do_not_reach_the_parser() -> None:
    error = failure(turtle("\n:i :p " + "<<( :i :p " * 200_000 + "1" + " )>>" * 200_000 + " ."))
    assert ("nested more than 100" in error.problem, error.line) == (True, 2)


@pytest.mark.parametrize("syntax", ["xml", "turtle", "functional"])
def test_the_size_of_one_value_is_limited(syntax: str) -> None:
    assert len(read(DOCUMENTS[syntax].replace("Pétrus", "x" * 2**20)).facts[0][2]) == 2**20
    assert "longer than 16 MB" in failure(DOCUMENTS[syntax].replace("Pétrus", "x" * 17 * 2**20)).problem


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("<!DOCTYPE html><html></html>", "HTML"),
        ("version https://git-lfs.github.com/spec/v1", "a Git LFS pointer"),
        (tarfile.TarInfo("a.ttl").tobuf(), "a tar archive"),
        (b"\xd0\xcf\x11\xe0\0\0", "an Excel or Word file"),
    ],
    ids=["html", "lfs", "tar", "xls"],
)
def test_other_syntaxes_are_named(content: str | bytes, name: str) -> None:
    error = failure(content)
    assert isinstance(error, UnsupportedSyntaxError)
    assert error.problem.startswith(name)


def test_the_readers_need_neither_click_nor_psycopg() -> None:
    script = "import sys, ontomind.formats.reader; print(sorted({'click', 'psycopg'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"
