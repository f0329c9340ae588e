"""Corners of RDF/XML. Expected values come from rdflib, or from Exclusive XML Canonicalization 1.0."""

import pytest
import rdflib

from ontomind.formats.text import CHUNK_SIZE
from tests.formats.reading import EX, NAMESPACES, XSD, failure, rdf_xml, read

RDF = NAMESPACES["rdf"]


@pytest.mark.parametrize("prolog", ["", "<!-- not plain -->"])
@pytest.mark.parametrize(
    "body",
    [
        '<rdf:Description rdf:about="i" xml:lang="en"><d xml:lang="">a</d><d>b</d></rdf:Description>',
        """<rdf:Description rdf:about="i" xml:lang="en"><p><rdf:Description rdf:about="j" xml:lang=''
           xmlns:e="http://e/" e:x="a"><d>b</d><d xml:lang="fr">c</d></rdf:Description></p></rdf:Description>""",
        """<rdf:Description rdf:about="i" xml:base="http://e/dir/x">
           <p xml:base="sub/" rdf:resource="b"/><p rdf:resource="c"/></rdf:Description>""",
        """<rdf:Description rdf:about="i" xml:base="a/b/"><p xml:base="../c/"><rdf:Description rdf:ID="j" xml:base="d"/>
           </p><p xml:base="" rdf:resource="k"/></rdf:Description>""",
    ],
)
@pytest.mark.parametrize("base", ['xml:base="http://example.org/"', 'xml:base="top/"', ""])
def test_languages_and_bases_are_inherited(body: str, base: str, prolog: str) -> None:
    document = rdf_xml(body, prolog).replace('xml:base="http://example.org/"', base)
    graph = rdflib.Graph().parse(data=document, format="xml", publicID="http://example.org/doc")
    expected = {(str(s), str(p), str(o), getattr(o, "language", None)) for s, p, o in graph}
    facts = read(document).facts
    assert {(s, p, o, lang) for s, p, o, _, lang in facts} == expected
    assert all(datatype in (None, XSD + "string") for *_, datatype, lang in facts if not lang)


@pytest.mark.parametrize("parse_type", ["Literal", "Other"])
@pytest.mark.parametrize(
    ("content", "canonical"),
    [
        ("", ""),
        (" \n", " \n"),
        ('a &amp; "b" <![CDATA[<c>]]>&#13;', 'a &amp; "b" &lt;c&gt;&#xD;'),
        ("<b><i/></b> <b/>", f'<b xmlns="{EX}"><i></i></b> <b xmlns="{EX}"></b>'),
        ('<b xmlns="" xmlns:unused="a:b">x<!-- c --><?p  d?><?q?></b>', "<b>x<!-- c --><?p d?><?q?></b>"),
        ('<b><i xmlns=""/></b>', f'<b xmlns="{EX}"><i xmlns=""></i></b>'),
        (
            '<x:b xmlns:x="a:x" xmlns:y="a:y"><y:i/><x:i xmlns:x="a:z"/></x:b>',
            '<x:b xmlns:x="a:x"><y:i xmlns:y="a:y"></y:i><x:i xmlns:x="a:z"></x:i></x:b>',
        ),
        (
            """<z:b xmlns:z="a:z" xml:lang="" rdf:parseType="Literal" z:k='"&#9;>' t="1"/>""",
            f'<z:b xmlns:rdf="{RDF}" xmlns:z="a:z" t="1" z:k="&quot;&#x9;>" rdf:parseType="Literal" xml:lang=""></z:b>',
        ),
    ],
)
def test_an_xml_literal_is_canonical(content: str, canonical: str, parse_type: str) -> None:
    properties = f'<d rdf:parseType="{parse_type}">{content}</d><e>x<!-- c --></e>'
    facts = read(rdf_xml(f'<rdf:Description rdf:about="i" xml:lang="en">{properties}</rdf:Description>')).facts
    assert [fact[2:] for fact in facts] == [(canonical, RDF + "XMLLiteral", None), ("x", RDF + "langString", "en")]


def test_an_undeclared_prefix_in_an_xml_literal_has_its_line() -> None:
    error = failure(rdf_xml(f'<A><d rdf:parseType="Literal">{" " * CHUNK_SIZE}\n<x:b/></d></A>'))
    assert (error.line, error.problem) == (3, "malformed XML (the prefix 'x:' is not declared)")
