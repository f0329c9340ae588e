"""Validation from the command line and from SQL. The expected results are worked out from the W3C's specification."""

import pytest
from rdflib import SH, Graph

from ontomind.client.loading import load_paths
from ontomind.errors import UserError
from tests.support.knowledge import refused
from tests.support.shapes import Shapes

pytestmark = pytest.mark.filterwarnings("ignore")
DRINK = ":DrinkShape sh:targetClass :Drink ; sh:property [ sh:path :taste ; sh:minCount 1 ] ."
HAND = """:S sh:targetNode :x ; sh:property
    [ sh:path :p ; sh:qualifiedValueShape [ sh:class :A ] ;
      sh:qualifiedValueShapesDisjoint true ; sh:qualifiedMinCount 1 ],
    [ sh:path :p ; sh:qualifiedValueShape [ sh:class :B ] ;
      sh:qualifiedValueShapesDisjoint true ; sh:qualifiedMaxCount 0 ].
"""


def about_p(constraints):
    return f":S sh:targetNode :x ; sh:path :p ; {constraints} ."


@pytest.mark.parametrize(
    ("data", "text", "expected"),
    [
        (':x :p 1, 2 ; :q "a", "b" .', about_p("sh:lessThan :q"), ["1", "1", "2", "2"]),
        (":x :p 1, :y, :z ; :q 1, :y .", about_p("sh:disjoint :q"), ["1", "y"]),
        (':x :p "a"@en-NZ, "b"@de, "c", :y .', about_p('sh:languageIn ( "EN" )'), ["b", "c", "y"]),
        (':x :p "a"@en, "b"@en .', about_p("sh:uniqueLang true"), [None]),
        (':x :p "a"@en, "b"@en .', about_p('sh:uniqueLang "1"^^xsd:boolean'), []),
        (':x :p "a"@en, "b", "<b/>"^^rdf:HTML .', about_p("sh:datatype rdf:langString"), ["<b/>", "b"]),
        (':x :p "2020"^^xsd:gYear, "20"^^xsd:gYear .', about_p("sh:datatype xsd:gYear"), ["20"]),
        (':x :p "P1DT2H"^^xsd:duration, "P"^^xsd:duration .', about_p("sh:datatype xsd:duration"), ["P"]),
        (":x :p 1, 1.0, 01 .", about_p("sh:in ( 1 )"), ["01", "1.0"]),
        (":x :p 1 .", about_p("sh:maxCount 0 ; sh:deactivated false"), [None]),
        (":x :p :y . :y a :A .", about_p("sh:xone ( :T :T )") + ":T sh:class :A .", ["y"]),
        (":x :p :y .", about_p("sh:or () ; sh:and () ; sh:xone () ; sh:in ()"), ["y"] * 3),
        (":x :p :y . :y a :A, :B .", HAND, [None]),
        (":x :p :y . :y :p :x .", ":S sh:targetNode :x ; sh:path [ sh:oneOrMorePath :p ] ; sh:class :A .", ["x", "y"]),
        (":x :p 1 . :y :p 1 .", ":S sh:targetNode :x ; sh:path ( :p [ sh:inversePath :p ] ) ; sh:in ( :x ) .", ["y"]),
        (
            ':x a rdfs:Resource ; rdfs:comment owl:Thing, 42, "a", "none"^^xsd:boolean .',
            ":S sh:targetClass rdfs:Resource ; sh:path rdfs:comment ; "
            "sh:or ( [ sh:datatype xsd:string ] [ sh:datatype xsd:boolean ] ) .",
            ["42", "http://www.w3.org/2002/07/owl#Thing", "none"],
        ),
        (
            ':x :p "2002-10-10T12:00:00"^^xsd:dateTime, "2002-10-10T13:00:00Z"^^xsd:dateTime, '
            '"2002-10-12T12:00:00Z"^^xsd:dateTime .',
            about_p('sh:minInclusive "2002-10-10T12:00:00"^^xsd:dateTime'),
            ["2002-10-10T13:00:00Z"],
        ),
        (
            ":Meta rdfs:subClassOf rdfs:Class . :A a :Meta . :B a rdfs:Class . :x :p :A, :B, :y .",
            about_p("sh:class rdfs:Class"),
            ["y"],
        ),
        (":x a owl:Thing ; :p :y . :y a owl:Thing .", about_p("sh:class owl:Thing"), []),
    ],
)
def test_the_values_that_fail(db, shapes, data, text, expected):
    load_paths(db, [shapes.file(data, "data.ttl")], None)
    for asserted in (True, False):
        assert (
            sorted((result.value for result in shapes.validate(text, asserted=asserted).results), key=str) == expected
        )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (about_p('sh:sparql [ sh:select "SELECT $this {}" ]'), "in :S, sh:sparql is not in SHACL Core"),
        (":S sh:target [ a :Custom ] .", "sh:target is not in SHACL Core"),
        (":C a sh:ConstraintComponent .", "sh:ConstraintComponent is not"),
        ("<> sh:entailment sh:Rules .", "sh:entailment is not"),
        (about_p("sh:node [ sh:mincount 1 ]"), "sh:mincount is not"),
        (about_p("sh:node :S"), "recursive, which SHACL Core leaves undefined: :S -> :S"),
        (about_p('sh:minCount "1"'), 'sh:minCount must be a whole number, and not "1"'),
        (about_p("sh:in :y"), "sh:in must be a list"),
        (about_p("sh:nodeKind sh:Iri"), "must be one of sh:IRI"),
        (about_p("sh:path :q"), "sh:path has 2 values"),
        (":S sh:targetNode :x ; sh:minCount 1 .", "sh:minCount needs a sh:path"),
        (":S sh:targetNode :x ; sh:property [ sh:class :A ] .", "has no sh:path"),
        (":S sh:targetNode :x ; sh:path _:a . _:a sh:inversePath _:a .", "contains itself"),
        (':S sh:targetNode :x ; sh:path "p" .', "not a well-formed sh:path"),
        (":x a :Wine .", "has no SHACL shapes"),
    ],
)
def test_what_cannot_be_checked_is_refused_by_name(tmp_path, text, words):
    with pytest.raises(UserError) as caught:
        Shapes(None, tmp_path).validate(text)
    assert words in str(caught.value)


def test_a_bad_pattern_is_refused_even_if_nothing_meets_it(shapes):
    for use in (shapes.validate, shapes.add):
        with refused("22023", 'sh:pattern "(a"'):
            use(about_p('sh:pattern "(a"'))


def test_the_command_reports_with_and_without_inferences(wine, shapes, ontomind):
    wine.run("CREATE TABLE item (id int PRIMARY KEY, name text); INSERT INTO item VALUES (7, 'Latour')")
    wine.run("CALL map_class('Bordeaux', 'item', subject => 'name')")
    wine.add("Wine(Petrus)", "sugar(Petrus, dry)")
    path = shapes.file(DRINK)
    result = ontomind("validate", path)
    assert (result.returncode, result.stdout.splitlines()) == (
        1,
        [
            "Latour, from the row (id)=(7) of public.item",
            "  taste: needs at least 1 value (DrinkShape)",
            "1 violation.",
        ],
    )
    report = Graph().parse(data=ontomind("validate", "--asserted", "--format", "turtle", path).stdout, format="turtle")
    assert sorted(node.fragment for node in report.objects(None, SH.focusNode)) == ["Latour", "Petrus"]
    wine.add("taste(Latour, oak)")
    assert ontomind.succeeds("validate", "-", stdin=path.read_text()) == "The facts conform to the shapes.\n"


def test_shapes_are_stored_listed_and_removed(wine, shapes, ontomind):
    path = shapes.file(DRINK)
    wine.add("Wine(Petrus)")
    assert "[23K04]" in ontomind.fails("shapes", "add", "--enforce", path)
    ontomind.succeeds("shapes", "add", path)
    assert ontomind.succeeds("shapes", "list").splitlines()[2].split() == ["1", "no", str(path)]
    with wine.db.transaction():
        wine.run("SET TRANSACTION READ ONLY")
        assert wine.rows("SELECT * FROM ontomind.violations()") == [
            (
                "Petrus",
                "taste",
                None,
                "DrinkShape",
                "sh:MinCountConstraintComponent",
                "sh:Violation",
                "needs at least 1 value",
            )
        ]
    ontomind.succeeds("shapes", "remove", "shapes.ttl")
    assert wine.rows("SELECT * FROM ontomind.violations()") == []
    assert "no shapes called" in ontomind.fails("shapes", "remove", "shapes.ttl")


def test_a_message_of_the_users_comes_with_the_value(wine, shapes):
    wine.add("sugar(Petrus, dry)")
    text = ':S sh:targetClass :Wine ; sh:path :sugar ; sh:in () ; sh:message "nein"@de, "no" .'
    assert list(shapes.validate(text).lines())[1] == "  sugar = dry: no (S)"
    with refused("23K04", "Petrus, sugar = dry: no (S)"):
        shapes.enforce(text)


def test_a_target_that_is_not_known_gets_a_warning(kb, shapes):
    assert shapes.validate(DRINK).conforms
    assert "select nothing: <urn:ontomind:onto#Drink>" in kb.notices[0]


def test_equal_individuals_share_their_facts(wine, shapes):
    wine.add("Wine(Petrus)", "sugar(Pétrus, dry)", "SameIndividual(Petrus Pétrus)")
    assert shapes.validate(DRINK).conforms


def test_a_whole_decimal_is_not_mistaken_for_an_integer(kb, shapes):
    kb.declare(data="price")
    kb.run("CALL abox_add.add_property_fact('tea', '5', 'price', 'xsd:decimal')")
    report = shapes.validate(":S sh:targetNode :tea ; sh:path :price ; sh:datatype xsd:integer .")
    assert "5 is an xsd:decimal, so it is not a valid xsd:integer" in list(report.lines())[1]
