"""Manchester syntax in the SQL routines. The expected axioms are in functional syntax, or come from a file."""

import pytest

from ontomind.client.loading import load_paths
from tests.support.knowledge import refused


@pytest.fixture
def menu(kb):
    kb.declare("Pizza Margherita Topping CheeseTopping Ham X_001 Range", "topping part o", "price weight note")
    kb.add(
        "SubClassOf(Margherita ObjectIntersectionOf(Pizza ObjectSomeValuesFrom(topping X_001)))",
        "SubClassOf(X_001 CheeseTopping)",
        "DataPropertyRange(weight xsd:double)",
        'AnnotationAssertion(rdfs:label X_001 "farmer\'s cheese (aged)")',
        'AnnotationAssertion(rdfs:label topping "has topping"@en)',
        'AnnotationAssertion(<http://www.w3.org/2004/02/skos/core#altLabel> Ham "jambon")',
        "Margherita(lunch)",
        "Pizza(dinner)",
        "topping(dinner, slice)",
        "Ham(slice)",
        'AnnotationAssertion(rdfs:label slice "thin slice")',
        'DataPropertyAssertion(price dinner "12"^^xsd:integer)',
        "weight(dinner, 0.5)",
    )
    return kb


CLASSES = {
    "Pizza or Ham and not Topping": "ObjectUnionOf(Pizza ObjectIntersectionOf(Ham ObjectComplementOf(Topping)))",
    "(Pizza OR Ham) that Topping": "ObjectIntersectionOf(ObjectUnionOf(Pizza Ham) Topping)",
    "topping some Ham and Pizza": "ObjectIntersectionOf(ObjectSomeValuesFrom(topping Ham) Pizza)",
    "not topping only part some Thing": (
        "ObjectComplementOf(ObjectAllValuesFrom(topping ObjectSomeValuesFrom(part owl:Thing)))"
    ),
    "inverse topping some Pizza": "ObjectSomeValuesFrom(ObjectInverseOf(topping) Pizza)",
    "inverse(topping) value lunch": "ObjectHasValue(ObjectInverseOf(topping) lunch)",
    "(inverse (topping)) min 2": "ObjectMinCardinality(2 ObjectInverseOf(topping))",
    "(inverse topping some Ham)": "ObjectSomeValuesFrom(ObjectInverseOf(topping) Ham)",
    "topping max 1 Ham or part exactly 2 owl:Thing": (
        "ObjectUnionOf(ObjectMaxCardinality(1 topping Ham) ObjectExactCardinality(2 part))"
    ),
    "part Self # a comment\n": "ObjectHasSelf(part)",
    "{lunch, 'thin slice', \"new one\"}": "ObjectOneOf(lunch slice :new%20one)",
    "'has topping' some 'farmer's cheese (aged)'": "ObjectSomeValuesFrom(topping X_001)",
    r"'farmer\'s cheese (aged)' and 'cheese topping' and 'Jambon'": "ObjectIntersectionOf(X_001 CheeseTopping Ham)",
    "<urn:ontomind:onto#Ham> and :Range": "ObjectIntersectionOf(Ham Range)",
    "price value -1.5": 'DataHasValue(price "-1.5"^^xsd:decimal)',
    "weight value 2": 'DataHasValue(weight "2"^^xsd:double)',
    'note value "a \\"b\\" and c"@fr': 'DataHasValue(note "a \\"b\\" and c"@fr)',
    'note some {"1"^^xsd:byte, 2f, true}': (
        'DataSomeValuesFrom(note DataOneOf("1"^^xsd:byte "2"^^xsd:float "true"^^xsd:boolean))'
    ),
    "price only integer[>=1, <10]": (
        'DataAllValuesFrom(price DatatypeRestriction(xsd:integer xsd:minInclusive "1"^^xsd:integer '
        'xsd:maxExclusive "10"^^xsd:integer))'
    ),
    "weight some xsd:double[<-1]": (
        'DataSomeValuesFrom(weight DatatypeRestriction(xsd:double xsd:maxExclusive "-1"^^xsd:double))'
    ),
    "note min 1 (not string[length 3] or date)": (
        "DataMinCardinality(1 note DataUnionOf(DataComplementOf("
        'DatatypeRestriction(xsd:string xsd:length "3"^^xsd:integer)) xsd:date))'
    ),
}
AXIOMS = {
    **{f"Range SubClassOf {text}": f"SubClassOf(Range {tree})" for text, tree in CLASSES.items()},
    "part some Range subClassOf Ham": "SubClassOf(ObjectSomeValuesFrom(part Range) Ham)",
    "not (Ham) EquivalentTo: Pizza": "EquivalentClasses(ObjectComplementOf(Ham) Pizza)",
    "Class: Ham DisjointWith: Pizza": "DisjointClasses(Ham Pizza)",
    "Topping DisjointUnionOf Ham, CheeseTopping": "DisjointUnion(Topping Ham CheeseTopping)",
    "Pizza HasKey price, topping": "HasKey(Pizza (topping) (price))",
    "Pizza HasKey price": "HasKey(Pizza () (price))",
    "topping SubPropertyOf inverse part": "SubObjectPropertyOf(topping ObjectInverseOf(part))",
    "topping o o o part SubPropertyOf part": "SubObjectPropertyOf(ObjectPropertyChain(topping o part) part)",
    "part SubPropertyChain: part o topping": "SubObjectPropertyOf(ObjectPropertyChain(part topping) part)",
    "price SubPropertyOf note": "SubDataPropertyOf(price note)",
    "inverse part EquivalentTo topping": "EquivalentObjectProperties(ObjectInverseOf(part) topping)",
    "price DisjointWith note": "DisjointDataProperties(price note)",
    "part InverseOf topping": "InverseObjectProperties(part topping)",
    "price Domain Pizza or Ham": "DataPropertyDomain(price ObjectUnionOf(Pizza Ham))",
    "topping Range Range": "ObjectPropertyRange(topping Range)",
    "price Range decimal": "DataPropertyRange(price xsd:decimal)",
    "Transitive: part": "TransitiveObjectProperty(part)",
    "price Characteristics: Functional": "FunctionalDataProperty(price)",
    "DisjointClasses: Ham, Pizza, part some Ham": "DisjointClasses(Ham Pizza ObjectSomeValuesFrom(part Ham))",
    "EquivalentProperties: price, note, weight": "EquivalentDataProperties(price note weight)",
    "DifferentIndividuals: a, b, c": "DifferentIndividuals(a b c)",
    "supper Type Pizza and topping value new": (
        "ClassAssertion(ObjectIntersectionOf(Pizza ObjectHasValue(topping new)) supper)"
    ),
    "'thin slice' SameAs lunch": "SameIndividual(slice lunch)",
    "lunch Facts: not topping slice": "NegativeObjectPropertyAssertion(topping lunch slice)",
    "lunch Facts: weight 1": 'DataPropertyAssertion(weight lunch "1"^^xsd:double)',
    "Individual: supper": "Declaration(NamedIndividual(supper))",
    "Class: 'Thin Pizza'": "Declaration(Class(:Thin%20Pizza))",
}
TREE = "SELECT canonical(read_axiom(open_kb(NULL), %s))"


def test_each_axiom_is_its_functional_twin_and_is_printed_so_that_it_reads_back(menu):
    menu.run("SET search_path = ontomind_private")
    menu.run("CALL abox_add.add_class_fact('new one', 'Ham')")
    for text, functional in AXIOMS.items():
        expected = menu.value(TREE, functional)
        assert menu.value(TREE, text) == expected, text
        printed = menu.value("SELECT manchester_axiom_text(open_kb(NULL), read_axiom(open_kb(NULL), %s))", functional)
        assert menu.value(TREE, printed) == expected, printed
    menu.run("SET search_path = ontomind")


@pytest.mark.long
@pytest.mark.parametrize("name", ["hard/pizza.rdf", "hard/wine.rdf", "ontologies/primer.ofn"])
def test_every_axiom_of_a_published_ontology_reads_back(db, shared_data, name):
    load_paths(db, [shared_data / name], None)
    db.execute("SET search_path = ontomind_private")
    rows = db.execute("""
        SELECT printed, tree, canonical(read_axiom(k, printed))
        FROM open_kb(NULL) k, (SELECT * FROM axiom WHERE is_logical(kind) AND grammar() ? kind OFFSET 0) a,
             manchester_axiom_text(k, tree) printed""").fetchall()
    assert len(rows) > 50
    assert [printed for printed, stored, read in rows if stored != read] == []


def test_the_readers_and_the_writers(menu):
    assert menu.column("SELECT abox_qry.get_instances(%s)", "Pizza and topping some 'cheese topping'") == ["lunch"]
    assert menu.column("SELECT abox_qry.get_instances(%s)", "weight some double[< 1] and price value 12") == ["dinner"]
    assert menu.column("SELECT abox_qry.get_instances('ObjectSomeValuesFrom(topping Ham)')") == ["dinner"]
    assert menu.column("SELECT tbox_qry.get_subclasses('topping some CheeseTopping')") == ["Margherita"]
    assert menu.column("SELECT tbox_qry.get_superclasses(%s)", "farmer's cheese (aged)") == ["CheeseTopping"]
    assert menu.rows("SELECT * FROM abox_qry.get_pairs(%s)", "inverse 'has topping'") == [("slice", "dinner")]
    assert menu.column("SELECT abox_qry.get_classes(%s)", "'thin slice'") == ["Ham"]
    assert menu.column("SELECT abox_qry.get_instances(%s)", "# from a file\nHam") == ["slice"]
    assert menu.value("SELECT tbox_qry.is_satisfiable('Ham and not Ham')") is False
    assert menu.rows("SELECT * FROM abox_qry.explain_class_fact('dinner', 'topping some Ham')")

    menu.run("CALL tbox_add.add_c_inclusion_axiom('inverse topping some Pizza', 'Topping')")
    assert menu.entails("slice Type Topping and Ham")
    menu.delete("inverse topping some Pizza SubClassOf Topping")
    assert menu.table("Topping") == {}


def test_a_name_wins_over_an_expression_and_a_label(menu):
    menu.declare("PizzaAndHam")
    menu.add("PizzaAndHam(calzone)", 'AnnotationAssertion(rdfs:label Ham "Pizza")')
    assert menu.column("SELECT abox_qry.get_instances('Pizza and Ham')") == []
    assert menu.column("SELECT abox_qry.get_instances('Pizza and Pizza')") == ["dinner", "lunch"]
    for name in ["Pizza and Ham", "'thin slice'", "value"]:
        menu.run("CALL tbox_add.add_class(%s)", name)
        menu.run("CALL abox_add.add_class_fact('odd', %s)", name)
        assert menu.column("SELECT abox_qry.get_instances(%s)", name) == ["odd"]
    assert menu.column("SELECT abox_qry.get_instances(%s)", "value and 'Pizza and Ham'") == ["odd"]


def test_a_label_must_mean_one_thing_of_its_kind(menu):
    menu.add('AnnotationAssertion(rdfs:label Ham "has topping")', 'AnnotationAssertion(rdfs:label Range "C++")')
    assert menu.column("SELECT abox_qry.get_instances(%s)", "'has topping' some 'has topping'") == ["dinner"]
    with refused("42704", "Did you mean 'C++'"):
        menu.run("SELECT abox_qry.get_instances(%s)", "'C'")
    menu.add('AnnotationAssertion(rdfs:label Pizza "has topping")')
    with refused("42K01", "#Ham", "#Pizza", "position 14"):
        menu.run("SELECT abox_qry.get_instances(%s)", "topping some 'has topping'")


def test_errors_have_their_place(menu):
    for text, code, *words in [
        ("Pizza and", "42601", "position 10", "expected a class, found the end"),
        ("Pizza and and Ham", "42601", "position 11"),
        ("Pizza adn Ham", "42601", "position 7", '"and"'),
        ("topping som Ham", "42601", "position 9", "some, only"),
        ("(Pizza or\n Ham", "42601", "line 2, column 5", '")"'),
        ("topping min many Ham", "42601", "position 13", "a whole number"),
        ("topping some 'cheese", "42601", "position 14", "never closed"),
        ("price some integer[~ 1]", "42601", "position 20", "a facet"),
        ("price Self", "42601", "position 7"),
        ("{lunch,}", "42601", "position 8"),
        ("Pizza and topping some Hamm", "42704", "position 24", "Did you mean Ham"),
        ("topping some 'cheese top'", "42704", "position 14", "CheeseTopping"),
        ("topping some 'thin slice'", "42704", "is an individual, not a class"),
        ("Pizza some Ham", "42704", "position 1", "is a class"),
        ("topping value slise", "42704", "position 15", "double quotes"),
        ("price some Ham", "42704", "position 12", "datatype"),
        ("weight value heavy", "22023", "position 14", "xsd:double"),
        ("Thin Pizza", "42704", 'no class "Thin Pizza"'),
        ("topping some ''", "22023", "empty"),
        ("not " * 101 + "Ham", "54000"),
        ("(" * 5000, "54000"),
    ]:
        with refused(code, *words):
            menu.run("SELECT abox_qry.get_instances(%s)", text)
    for text, code, *words in [
        ("Ham SubClasOf Pizza", "42601", "position 5", "SubClassOf"),
        ("Ham SubClassOf", "42601", "position 15"),
        ("Ham and SubClassOf Pizza", "42601"),
        ("Ham SubClassOf Pizza, Topping", "42601", "position 21"),
        ("DisjointClasses: Ham", "42601", "one more"),
        ("price Characteristics: Transitive", "42601", "Functional"),
        ("price SubPropertyOf part", "42704", "position 21"),
        ("price o part SubPropertyOf part", "42704", "position 1"),
        ("part o price SubPropertyOf part", "42704", "position 8"),
        ("'thick slice' Type Ham", "42704", "double quotes"),
    ]:
        with refused(code, *words):
            menu.add(text)


def test_a_word_in_an_axiom_finds_a_label_before_it_makes_an_individual(menu):
    menu.add('AnnotationAssertion(rdfs:label slice "Parma")', "Parma Type Topping", "Serrano Type Topping")
    assert set(menu.table("Topping")) == {"slice", "Serrano"}


@pytest.mark.long
def test_among_many_candidates_only_those_of_the_plain_conjuncts_are_tested(menu, tmp_path):
    crowd = " ".join(f"ClassAssertion(:Kind{number} :thing{number})" for number in range(110))
    (tmp_path / "crowd.ofn").write_text(f"Prefix(:=<urn:ontomind:onto#>) Ontology({crowd})")
    menu.run("CALL alter_kb(table_budget => 0)")
    load_paths(menu.db, [tmp_path / "crowd.ofn"], None)
    menu.add("Margherita DisjointWith Ham")
    assert menu.rows("SELECT name, relation FROM abox_qry.class_query('Pizza and not Ham')") == [
        ("Margherita", "subclass"),
        ("lunch", "instance"),
    ]
