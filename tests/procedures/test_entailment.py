"""Questions about complex axioms and class expressions. The answers follow from the OWL 2 direct semantics."""

import pytest

from tests.support.expressions import class_argument
from tests.support.knowledge import refused

ONTOLOGY = [
    "EquivalentClasses(Parent ObjectSomeValuesFrom(child Person))",
    "SubClassOf(Mother ObjectIntersectionOf(Woman ObjectSomeValuesFrom(child Person)))",
    "SubClassOf(Woman Person)",
    "SubClassOf(Man Person)",
    "DisjointClasses(Man Woman)",
    "SubClassOf(Person ObjectAllValuesFrom(child Person))",
    "SubObjectPropertyOf(child descendant)",
    "TransitiveObjectProperty(descendant)",
    "SubObjectPropertyOf(wife spouse)",
    "FunctionalObjectProperty(spouse)",
    "AsymmetricObjectProperty(child)",
    "SubDataPropertyOf(ssn id)",
    "FunctionalDataProperty(id)",
    "DataPropertyRange(id xsd:int)",
    "HasKey(Person () (id))",
    "Mother(ann)",
    "Man(bob)",
    "child(ann, bob)",
    "ssn(bob, 7)",
]
ENTAILED = [
    "SubClassOf(Mother Parent)",
    "SubClassOf(ObjectUnionOf(Man Mother) Person)",
    "SubClassOf(ObjectSomeValuesFrom(child Mother) ObjectSomeValuesFrom(descendant Person))",
    "SubClassOf(Woman ObjectAllValuesFrom(child ObjectAllValuesFrom(child Person)))",
    "SubClassOf(Man ObjectMaxCardinality(1 wife Woman))",
    "SubClassOf(ObjectOneOf(ann bob) Person)",
    "DisjointClasses(Man Mother)",
    "EquivalentClasses(Mother ObjectIntersectionOf(Mother Parent))",
    "SubObjectPropertyOf(ObjectPropertyChain(child child child) descendant)",
    "FunctionalObjectProperty(wife)",
    "InverseFunctionalObjectProperty(ObjectInverseOf(wife))",
    "IrreflexiveObjectProperty(child)",
    "DisjointObjectProperties(child ObjectInverseOf(child))",
    "SubObjectPropertyOf(child owl:topObjectProperty)",
    "SubObjectPropertyOf(owl:bottomObjectProperty child)",
    "FunctionalDataProperty(ssn)",
    "DataPropertyRange(ssn xsd:decimal)",
    "HasKey(Woman (child) (ssn))",
    "ClassAssertion(ObjectSomeValuesFrom(descendant Man) ann)",
    "ClassAssertion(ObjectComplementOf(Man) ann)",
    "ClassAssertion(Mother _:someone)",
    "ClassAssertion(owl:Thing stranger)",
    "DifferentIndividuals(ann bob)",
    "SameIndividual(ann ann)",
    "NegativeObjectPropertyAssertion(child bob ann)",
    'DataPropertyAssertion(id bob "07"^^xsd:integer)',
    'NegativeDataPropertyAssertion(id bob "8"^^xsd:integer)',
]
NOT_ENTAILED = [
    "SubClassOf(Parent Mother)",
    "SubClassOf(ObjectUnionOf(Man Parent) Person)",
    "SubClassOf(Man ObjectMaxCardinality(1 child))",
    "DisjointClasses(Man Parent)",
    "TransitiveObjectProperty(child)",
    "SymmetricObjectProperty(spouse)",
    "ReflexiveObjectProperty(descendant)",
    "SubDataPropertyOf(id ssn)",
    "DisjointDataProperties(id ssn)",
    "DataPropertyRange(ssn xsd:byte)",
    "HasKey(Parent () (ssn))",
    "ClassAssertion(ObjectSomeValuesFrom(child Woman) ann)",
    "ClassAssertion(Person stranger)",
    "ObjectPropertyAssertion(child bob stranger)",
    "SameIndividual(ann bob)",
    "DifferentIndividuals(ann stranger)",
    "NegativeObjectPropertyAssertion(spouse bob ann)",
    'DataPropertyAssertion(id ann "7"^^xsd:integer)',
]


@pytest.fixture
def family(kb):
    kb.declare("Person Man Woman Mother Parent", "child descendant spouse wife", "id ssn")
    kb.add(*ONTOLOGY)
    return kb


def test_entailments_with_their_proofs(family):
    before = family.rows("SELECT * FROM stats()")
    assert [axiom for axiom in ENTAILED if not family.entails(axiom)] == []
    assert [axiom for axiom in NOT_ENTAILED if family.entails(axiom)] == []
    for axiom in ENTAILED:
        conclusions = family.column("SELECT conclusion FROM tbox_qry.explain(%s)", axiom)
        assert conclusions, axiom
        assert all(conclusions), axiom
    assert not any(family.rows("SELECT * FROM tbox_qry.explain(%s)", axiom) for axiom in NOT_ENTAILED)
    assert family.rows("SELECT * FROM stats()") == before


def test_questions_about_expressions(family):
    for call, expected in {
        "abox_qry.get_instances(some_of('descendant', 'Man'))": "ann",
        "abox_qry.get_instances(not_of('Woman'))": "bob",
        "abox_qry.get_instances(or_of('Man', and_of('Woman', 'Parent')))": "ann bob",
        "abox_qry.get_instances(has_value('id', 7))": "bob",
        "abox_qry.get_instances(only_of('child', 'Person'))": "ann bob",
        "abox_qry.get_instances(one_of('ann'))": "ann",
        "tbox_qry.get_subclasses(some_of('descendant'))": "Mother Parent",
        "tbox_qry.get_subclasses(some_of('descendant'), direct => true)": "Parent",
        "tbox_qry.get_subclasses(not_of('Man'))": "Mother Woman",
        "tbox_qry.get_superclasses(or_of('Man', 'Mother'))": "Person",
        "tbox_qry.get_superclasses(and_of('Woman', some_of('child')))": "Parent Person Woman",
    }.items():
        assert family.column(f"SELECT name FROM {call}") == expected.split(), call
    assert not family.value("SELECT tbox_qry.is_satisfiable(and_of('Man', 'Mother'))")


def test_a_read_only_transaction_is_told_where_to_ask(family):
    with refused("25006", "primary"), family.db.transaction():
        family.run("SET TRANSACTION READ ONLY")
        family.run("SELECT abox_qry.get_instances(some_of('child'))")


def test_facts_by_way_of_an_unnamed_individual_that_has_a_name(kb):
    kb.declare("Citizen Capital Urban", "livesIn partOf belongsTo")
    kb.add(
        "SubClassOf(Citizen ObjectSomeValuesFrom(livesIn "
        "ObjectSomeValuesFrom(partOf ObjectIntersectionOf(Capital ObjectOneOf(Rome)))))",
        "SubObjectPropertyOf(ObjectPropertyChain(livesIn partOf) belongsTo)",
        "SubClassOf(ObjectSomeValuesFrom(belongsTo Urban) Urban)",
        "Urban(Rome)",
    )
    assert kb.table("Capital") == {}
    assert kb.column("SELECT name FROM tbox_qry.get_superclasses('Citizen')") == ["Urban"]
    kb.add("Citizen(Livia)")
    assert (kb.table("Capital"), kb.table("belongsTo")) == ({"Rome": "i"}, {"Livia,Rome": "i"})
    kb.delete("Urban(Rome)")
    assert kb.table("Urban") == {}
    kb.delete("Citizen(Livia)")
    assert kb.table("Capital") == kb.table("belongsTo") == {}


def test_a_subsumption_that_holds_only_once_the_class_has_an_instance(kb):
    """An A makes o a B, and so is a C, although o is no B as things stand."""
    kb.declare("A B C", "r s")
    kb.add(
        "SubClassOf(A ObjectSomeValuesFrom(r ObjectIntersectionOf(B ObjectOneOf(o))))",
        "SubClassOf(A ObjectHasValue(s o))",
        "SubClassOf(ObjectSomeValuesFrom(s B) C)",
    )
    assert kb.column("SELECT name FROM tbox_qry.get_superclasses('A')") == ["C"]
    assert kb.column("SELECT name FROM tbox_qry.get_subclasses('C')") == ["A"]
    assert kb.table("B") == {}
    assert kb.value("SELECT count(*) FROM stats() WHERE name = 'may be incomplete'") == 1


@pytest.mark.parametrize(
    ("expression", "kinds"),
    [
        ("ObjectComplementOf(Man)", "w"),
        ("ObjectAllValuesFrom(child Person)", "mwx"),
        ("ObjectMaxCardinality(1 wife)", "mwx"),
        ("ObjectComplementOf(ObjectOneOf(bob))", "w"),
        ("ObjectComplementOf(ObjectHasValue(child ann))", "x"),
        ('ObjectComplementOf(DataHasValue(id "7"^^xsd:integer))', "w"),
        ("ObjectIntersectionOf(Person ObjectComplementOf(Mother))", "m"),
    ],
)
def test_a_question_takes_few_transaction_ids(family, expression, kinds):
    """Each m is a man, each w a woman with a number of her own, and each x a child of ann."""
    names = {kind: [f"{kind}{number}" for number in range(100, 115)] for kind in "mwx"}
    family.add(*(f"Man({name})" for name in names["m"]), *(f"child(ann, {name})" for name in names["x"]))
    family.add(*(fact for name in names["w"] for fact in (f"Woman({name})", f"ssn({name}, {name[1:]})")))
    expression = class_argument(family.db, expression)

    def ids_taken():
        first = family.value("SELECT pg_current_xact_id()::text::bigint")
        found = family.column("SELECT name FROM abox_qry.get_instances(%s) WHERE name ~ '[0-9]'", expression)
        family.run("SELECT tbox_qry.get_subclasses(%s)", expression)
        assert found == [name for kind in kinds for name in names[kind]]
        return family.value("SELECT pg_current_xact_id()::text::bigint") - first

    # Two for each question, and one to count them. Autovacuum may take some during one try.
    assert any(ids_taken() <= 8 for _ in range(3))


def test_a_counterexample_that_would_make_too_many_names_equal(kb):
    """The first two names to meet are a clash already."""
    kb.run("CALL alter_kb(unique_names => true)")
    kb.declare("Faithful", "likes")
    kb.add("SubClassOf(Faithful ObjectMaxCardinality(1 likes))", "likes(ann, bob)")
    kb.add(*(f"likes(don, n{number})" for number in range(5)), "likes(eve, bob)", "likes(eve, don)")
    kb.run("CREATE OR REPLACE FUNCTION ontomind_private.max_equals() RETURNS integer LANGUAGE sql IMMUTABLE RETURN 3")
    assert kb.column("SELECT name FROM abox_qry.get_instances(not_of('Faithful'))") == ["don", "eve"]


def test_counterexamples_that_leave_no_individual_possible(kb):
    """If a were an M, everything would be a W, and so would the Ms."""
    kb.declare("M W", "p")
    kb.add("DisjointClasses(M W)", "SubClassOf(owl:Thing ObjectHasValue(p a))")
    kb.add("SubClassOf(ObjectSomeValuesFrom(p M) W)", *(f"{kind}({kind}{n})" for kind in "MW" for n in range(6)))
    first = kb.value("SELECT pg_current_xact_id()::text::bigint")
    assert kb.column("SELECT name FROM abox_qry.get_instances(not_of(one_of('a')))") == [f"M{n}" for n in range(6)]
    assert kb.value("SELECT pg_current_xact_id()::text::bigint") - first <= 6
