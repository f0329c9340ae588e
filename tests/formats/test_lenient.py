"""A lenient reading keeps what is sound, invents nothing, and names the line of all else."""

import random

import pytest

from ontomind.formats.errors import FormatError
from ontomind.formats.table.layout import TableLayout
from tests.formats.reading import EX, functional, manchester, owl_xml, rdf_xml, read, read_leniently, turtle

RESTRICTION = "[ a owl:Restriction ; owl:onProperty :p ; owl:someValuesFrom %s ]"
A, B, C = (f"<{EX}{name}>" for name in "abc")

# A document with faults, the same without the bad parts, and the lines of those.
TURTLE = {
    "a bad IRI among objects": (":a :p :b,\n<x y>,\n:c ; :q 1 .", ":a :p :b, :c ; :q 1 .", [2]),
    "the first object": (":a :p <x y>, :b ;; :q 1 ; .", ":a :p :b ; :q 1 .", [1]),
    "an unknown prefix": (":a no:p :b, :c ;\n:q 1 .", ":a :q 1 .", [1, 1]),
    "a bad language": (':a :p "x"@toolongatag ; # why; not.\n:q "y"@en .', ':a :q "y"@en .', [1]),
    "a bad escape": (':a :p "\\q"^^xsd:string ;\n:q 1 .', ":a :q 1 .", [1]),
    "a NUL": (':a :p "\\u0000", "\0" ;\n:q 1 .', ":a :q 1 .", [1, 1]),
    "a bad subject": ("<x y> :p 1 ;\n:q 2 .\n:a :q 1 .", ":a :q 1 .", [1]),
    "no full stop": (":a :p :b\n:c :p :d ;\n  :q 1 .", ":c :p :d ; :q 1 .", [1]),
    "no full stop within a line": (":a :q 1 ; :p :b :c :p :d ; :q 2 .", ":a :q 1 .", [1]),
    "an open quote": (':a :p "x .\n:b :q 1 .', ":b :q 1 .", [1]),
    "a line break in quotes": (':a :p "x\ny" .\n:b :q 1 .', ":b :q 1 .", [1]),
    "a long text": (':a :q """x .\n:c :p :d .\n""" ; :p <x y> .', ':a :q """x .\n:c :p :d .\n""" .', [3]),
    "inside an expression": (f":A rdfs:subClassOf {RESTRICTION % '<x y>'}, :B .", ":A rdfs:subClassOf :B .", [1]),
    "inside a list": (":A owl:intersectionOf (:B no:C) .\n:a a :A .", ":a a :A .", [1]),
    "cut short": (":a :q 1 .\n:b :q", ":a :q 1 .", [2]),
    "a bad prefix": ("\n@prefix x: <x y> .\nx:a :q 1 .\nPREFIX y: <urn:y>\ny:a :q 2 .", "<urn:ya> :q 2 .", [2, 3]),
    "a graph": (":g { :a :q <x y> .\n:a :q 1 }\nGRAPH <x y> { :b :q 2 . }", ":a :q 1 . :b :q 2 .", [1, 3]),
    "a triple term": (":a :p <<( :a :p :b )>> .\n:a :q 1 .", ":a :q 1 .", [1]),
    "shared blank nodes": ("_:x :q 1 .\n:a :p <x y> .\n:a :p _:x .", ":a :p [ :q 1 ] .", [2]),
}
RDF_XML = {
    "a repeated ID": ('<A rdf:ID="a"/>\n<B rdf:ID="a"><q>1</q></B>', '<A rdf:ID="a"/>', [3]),
    "a repeated ID within": ('<A rdf:ID="a"><q>1</q>\n<p><B rdf:ID="a"/></p></A>', '<A rdf:ID="a"><q>1</q></A>', [3]),
    "one ID under two bases": (
        '<A rdf:ID="a"/><A xml:base="urn:o" rdf:ID="a"/>\n<A rdf:ID="1.0"/>',
        '<A rdf:ID="a"/><A xml:base="urn:o" rdf:ID="a"/>',
        [3],
    ),
    "a property of a nested node": (
        '<A rdf:ID="a"><p><B rdf:ID="b">\n<p rdf:resource="x y"/><q>&lt;&#13;"</q></B></p></A>',
        '<A rdf:ID="a"><p><B rdf:ID="b"><q>&lt;&#13;"</q></B></p></A>',
        [3],
    ),
    "inside an expression": (
        '<owl:Class rdf:ID="A"><rdfs:subClassOf><owl:Class><owl:intersectionOf rdf:parseType="Collection">\n'
        '<owl:Class rdf:ID="B"/><owl:Class rdf:about="x y"/></owl:intersectionOf></owl:Class></rdfs:subClassOf>'
        "</owl:Class>",
        '<owl:Class rdf:ID="A"/>',
        [3],
    ),
}
MANCHESTER = {
    "a mistyped keyword": (
        "Class: A SubClassOf: B,\nC an D DisjointWith: E\nClass: F",
        "Class: A SubClassOf: B Class: F",
        [3],
    ),
    "a mistyped frame": ("Class: A SubClassOf: B\nClas: C SubClassOf: D", "Class: A SubClassOf: B", [3]),
    "a frame without its colon": ("Class: A\nClass: B\nClass C SubClassOf: D", "Class: A", [4]),
    "a trailing comma": ("Class: A SubClassOf: B,\nClass: C", "Class: A SubClassOf: B Class: C", [3]),
    "after a long text": (
        'Class: A Annotations: rdfs:label "x\ny"\nSubClassOf: no:B\nClass: C',
        'Class: A Annotations: rdfs:label "x\ny" Class: C',
        [4],
    ),
    "many open brackets": (
        "Class: A SubClassOf: ((\n" * 99 + "Class: B SubClassOf: (((A)))",
        "Class: A " * 99 + "Class: B SubClassOf: A",
        list(range(3, 102)),
    ),
    "too few operands": ("DisjointClasses: A\nEquivalentProperties: p\nClass: B", "Class: B", [2, 3]),
}
GOOD_AXIOM = '<SubClassOf><Class IRI="#A"/><Class IRI="#B"/></SubClassOf>'
OBO = "format-version: 1.4\n\n[Term]\nid: X:1\nis_a: X:0\n"
CASES = {
    **{f"Turtle: {name}": (turtle(bad), turtle(good), lines) for name, (bad, good, lines) in TURTLE.items()},
    **{f"RDF/XML: {name}": (rdf_xml(bad), rdf_xml(good), lines) for name, (bad, good, lines) in RDF_XML.items()},
    **{
        f"Manchester: {name}": (manchester(bad), manchester(ok), lines) for name, (bad, ok, lines) in MANCHESTER.items()
    },
    "N-Triples": (
        f'{A} {B}\r\n{A} {B} {C} .\r\n{A} {B} """x"" .\r\n{A} {C} 5 .\r\n{B} {B} {C} .',
        f"{A} {B} {C} . {A} {C} 5 . {B} {B} {C} .",
        [1, 3],
    ),
    "N-Quads": (f"{A} {B} <x y> {C} .\n{A} {B} {C} {C} .\n", f"{A} {B} {C} .", [1]),
    "a bad byte": (f'{A} {B} "caf\xe9" .\n{A} {B} {C} .\n'.encode("latin-1"), f"{A} {B} {C} .", [1]),
    "functional": (
        functional("SubClassOf(:A)\nSubClassOf(:A :B)\nSubClasOf(:A ObjectUnionOf(:B :C))\nClassAssertion(no:A :a)"),
        functional("SubClassOf(:A :B)"),
        [2, 4, 5],
    ),
    "OWL/XML": (
        owl_xml(f'<SubClassOf><Class IRI="#A"/></SubClassOf>\n{GOOD_AXIOM}\n<SubClassOf><Clas/>x</SubClassOf>'),
        owl_xml(GOOD_AXIOM),
        [2, 4],
    ),
    "OBO": (OBO + "\n[Term]\nid: X:2\nintersection_of: X:1\nintersection_of X 3\n", OBO, [10]),
    "JSON-LD": (f'{{"@id": "{EX}a", "{EX}q": 1, "{EX}p": {{"@id": "urn:x y"}}}}', turtle(":a :q 1 ."), [None]),
}


@pytest.mark.parametrize(("bad", "good", "lines"), CASES.values(), ids=CASES)
def test_only_the_bad_parts_are_left_out(bad: str | bytes, good: str, lines: list[int]) -> None:
    reading = read_leniently(bad)
    assert reading.stated() == read(good).stated()
    assert [each.line for each in reading.left_out] == lines


@pytest.mark.parametrize(
    "content",
    [
        rdf_xml('<A rdf:ID="a"/>')[:-12],
        functional("SubClassOf(:A :B"),
        turtle(":a :q 1 .\n@base <x y> .\n<a> :q 2 ."),
        turtle(":a :q 1 .\n@prefix : <x y> .\n:a :q 2 ."),
        manchester('Class: A Annotations: rdfs:label "x\nClass: B Annotations: rdfs:label "y"\nClass: C'),
        manchester("Clas: A\nClass: B"),
        "Dear reader, this is a letter.",
    ],
)
def test_what_cannot_be_read_soundly_is_refused(content: str) -> None:
    with pytest.raises(FormatError):
        read_leniently(content)


def test_bad_rows_of_a_table() -> None:
    layout = TableLayout("id")
    reading = read_leniently(b'id,n\na,1\nb,2,3\n,4\nc,"5\nd,6\ne,caf\xe9\nf,"7"\nA note\n', layout)
    assert reading.facts == read("id,n\na,1\nd,6\nf,7\n", layout=layout).facts
    assert sorted(each.line or 0 for each in reading.left_out) == [3, 4, 5, 7, 9]


@pytest.mark.parametrize("seed", range(5))
def test_damage_to_one_statement_spares_those_before_it_and_far_after(seed: int) -> None:
    chance = random.Random(seed)
    statements = [f':s{n} a :A ;\n  :p :o{n}, [ :q "t{n}"@en ] ;\n  :r ( 1.5 <urn:x{n}> ) .\n' for n in range(5)]
    intact = set(read(turtle("".join([*statements[:2], statements[4]]))).stated())
    for _ in range(60):
        place = chance.randrange(len(statements[2]))
        damaged = statements[2][:place] + chance.choice([*"\"'<>;,.[](){}#@^\\ \n\0", ""]) + statements[2][place + 1 :]
        text = turtle("".join([*statements[:2], damaged, *statements[3:]]))
        assert intact <= set(read_leniently(text).stated()), damaged
