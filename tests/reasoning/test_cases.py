"""Unions as conclusions, "only" as a condition, and the universal and reflexive properties."""

import pytest

from tests.support.knowledge import refused

CRAFT = ["EquivalentClasses(Craft ObjectUnionOf(Boat Plane))", "SubClassOf(Boat Vehicle)", "SubClassOf(Plane Vehicle)"]
OWNERS = [
    "EquivalentClasses(PetOwner ObjectAllValuesFrom(keeps Pet))",
    "EquivalentClasses(CatOwner ObjectAllValuesFrom(keeps Cat))",
    "SubClassOf(Cat Pet)",
]
# Axioms, each of which is needed for every A to be a B.
CASES = {
    "a defined union": ("Craft", "Vehicle", CRAFT),
    "only": ("CatOwner", "PetOwner", OWNERS),
    "a union in a domain": (
        "A",
        "B",
        [
            "SubClassOf(A ObjectSomeValuesFrom(p C))",
            "ObjectPropertyDomain(p ObjectUnionOf(C D))",
            "SubClassOf(C B)",
            "SubClassOf(D E)",
            "SubClassOf(E B)",
        ],
    ),
    "a union in a range": (
        "A",
        "B",
        [
            "SubClassOf(A ObjectSomeValuesFrom(p owl:Thing))",
            "ObjectPropertyRange(p ObjectUnionOf(C D))",
            "SubClassOf(C E)",
            "SubClassOf(D E)",
            "SubClassOf(ObjectSomeValuesFrom(p E) B)",
        ],
    ),
    "a union of unions": (
        "A",
        "B",
        ["SubClassOf(A ObjectUnionOf(C D))", "SubClassOf(C ObjectUnionOf(E B))", "SubClassOf(D B)", "SubClassOf(E B)"],
    ),
    "cases with witnesses": (
        "A",
        "B",
        [
            "SubClassOf(A ObjectUnionOf(ObjectSomeValuesFrom(p C) ObjectSomeValuesFrom(q C)))",
            "SubObjectPropertyOf(q p)",
            "ObjectPropertyDomain(p B)",
        ],
    ),
    "only, of a subproperty": (
        "A",
        "B",
        [
            "SubClassOf(A ObjectAllValuesFrom(p C))",
            "SubObjectPropertyOf(q p)",
            "SubClassOf(ObjectAllValuesFrom(q C) B)",
        ],
    ),
    "only, from a range": (
        "A",
        "B",
        [
            "ObjectPropertyRange(p C)",
            "SubClassOf(C D)",
            "SubClassOf(ObjectIntersectionOf(A ObjectAllValuesFrom(p D)) B)",
        ],
    ),
    "only a union, and so none of something else": (
        "A",
        "B",
        [
            "SubClassOf(A ObjectAllValuesFrom(p ObjectUnionOf(C D)))",
            "DisjointClasses(C E)",
            "DisjointClasses(D E)",
            "SubClassOf(ObjectComplementOf(ObjectSomeValuesFrom(p E)) B)",
        ],
    ),
    "only a named individual": (
        "A",
        "B",
        ["SubClassOf(A ObjectAllValuesFrom(p ObjectOneOf(red)))", "C(red)", "SubClassOf(ObjectAllValuesFrom(p C) B)"],
    ),
    "a universal property": (
        "A",
        "B",
        [
            "SubObjectPropertyOf(owl:topObjectProperty p)",
            "SubObjectPropertyOf(p q)",
            "C(c)",
            "SubClassOf(ObjectIntersectionOf(A ObjectSomeValuesFrom(q C)) B)",
        ],
    ),
    "the top property in a chain": (
        "A",
        "B",
        [
            "SubObjectPropertyOf(ObjectPropertyChain(p owl:topObjectProperty) q)",
            "C(c)",
            "SubClassOf(A ObjectSomeValuesFrom(p D))",
            "SubClassOf(ObjectSomeValuesFrom(q C) B)",
        ],
    ),
}


@pytest.fixture
def names(kb):
    kb.declare("A B C D E Craft Boat Plane Vehicle PetOwner CatOwner Pet Cat", "p q r keeps")
    return kb


def above(kb, name, what="classes"):
    return kb.column(f"SELECT name FROM tbox_qry.get_super{what}(%s)", name)


@pytest.mark.parametrize("case", CASES)
def test_it_follows_exactly_while_all_its_axioms_are_there(names, case):
    sub, sup, axioms = CASES[case]
    names.add(f"{sub}(x)", *axioms)
    for axiom in axioms:
        assert sup in above(names, sub) and "x" in names.table(sup)
        assert names.column("SELECT conclusion FROM abox_qry.explain_class_fact('x', %s)", sup)[0] == f"{sup}(x)"
        names.delete(axiom)
        assert sup not in above(names, sub) and "x" not in names.table(sup), axiom
        assert names.differences() == []
        names.add(axiom)


def test_a_proof_shows_each_case(names):
    names.add(*CRAFT, "Craft(k)")
    steps = names.rows("SELECT conclusion, rule FROM abox_qry.explain_class_fact('k', 'Vehicle')")
    assert steps[0] == ("Vehicle(k)", "cases")
    assert {"Craft(k)", "every Boat is a Vehicle", "every Plane is a Vehicle"} <= {step[0] for step in steps}


def test_a_case_that_turns_out_empty_still_has_its_proof(names):
    names.add("ObjectPropertyRange(p C)", "SubClassOf(ObjectAllValuesFrom(p C) A)")
    names.run("CALL tbox_add.add_axiom('SubClassOf(A ObjectComplementOf(C))', allow_unsatisfiable => true)")
    assert names.column("SELECT rule FROM tbox_qry.explain('SubClassOf(B A)')") != []


def test_an_axiom_is_not_flagged_as_following_from_itself(names):
    names.add(*CRAFT)
    flags = """SELECT r.asserted, r.inferred FROM c_pos_inclusion_right r JOIN c_pos_inclusion_left l USING (axiom_id)
               JOIN class sub ON sub.resource_id = l.resource_id JOIN class super ON super.resource_id = r.resource_id
               WHERE sub.name = 'Boat' AND super.name = 'Vehicle' """
    assert names.rows(flags) == [(True, False)]


@pytest.mark.parametrize(
    "statement", ["NegativeObjectPropertyAssertion(p a b)", "IrreflexiveObjectProperty(p)", "r(a, b)"]
)
def test_a_universal_property_links_every_pair(names, statement):
    names.add("SubObjectPropertyOf(owl:topObjectProperty p)", "DisjointObjectProperties(p r)", "A(a)", "A(b)")
    with refused("23K01"):
        names.add(statement)


def test_a_reflexive_member_drops_out_of_a_chain(names):
    axioms = ["ReflexiveObjectProperty(keeps)", "SubObjectPropertyOf(keeps q)"]
    axioms += ["SubObjectPropertyOf(ObjectPropertyChain(q p q) r)"]
    names.add(*axioms, "p(a, b)")
    for axiom in axioms:
        assert above(names, "p", "properties") == ["r"]
        cited = names.column("SELECT axiom FROM tbox_qry.explain('SubObjectPropertyOf(p r)')")
        assert "ObjectPropertyChain(q p q)" in cited[0] and "Reflexive" in cited[0]
        names.delete(axiom)
        assert above(names, "p", "properties") == [] and names.table("r") == {}
        names.add(axiom)


def test_whether_a_plain_class_can_have_a_member_is_answered_without_writing(names):
    names.add("FunctionalObjectProperty(p)", "SubClassOf(A ObjectSomeValuesFrom(p B))", "DifferentIndividuals(a b)")
    names.run("CALL tbox_add.add_axiom('SubClassOf(C ObjectHasValue(p a))')")
    assert names.rows("SELECT tbox_qry.is_satisfiable('A'), pg_current_xact_id_if_assigned()") == [(True, None)]
    assert names.value("SELECT tbox_qry.is_satisfiable('C')")


def test_a_case_that_is_an_intersection_reads_as_a_sentence(kb):
    kb.declare("Fish Cat Tame Pet Mine")
    kb.add("Mine SubClassOf (Tame and Fish) or Cat", "Fish SubClassOf Pet", "Cat SubClassOf Pet")
    steps = kb.column("SELECT conclusion FROM tbox_qry.explain('Mine SubClassOf Pet')")
    assert "whatever is a Fish and is a Tame is a Pet" in steps
