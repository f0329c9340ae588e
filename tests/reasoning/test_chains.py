"""Deep and tangled property chains. The right results are ELK's and HermiT's."""

import pytest

from ontomind.client.loading import load_paths
from tests.support.knowledge import refused


@pytest.fixture
def load(kb, tmp_path):
    kb.run("SET statement_timeout = '60s'")

    def load(*axioms):
        file = tmp_path / "chains.ofn"
        file.write_text(f"Prefix(:=<urn:ontomind:onto#>) Ontology({' '.join(axioms)})")
        load_paths(kb.db, [file], None)

    return load


def chain(head, *body):
    return f"SubObjectPropertyOf(ObjectPropertyChain({' '.join(body)}) {head})"


def tower(levels):
    """Each property absorbs the one below it, on both sides."""
    pairs = [(f":r{level}", f":r{level + 1}") for level in range(levels)]
    return ["TransitiveObjectProperty(:r0)", *(chain(b, a, b) + chain(b, b, a) for a, b in pairs)]


def superclasses(kb, name):
    return set(kb.column("SELECT name FROM tbox_qry.get_superclasses(%s)", name))


def test_levels_that_no_unnamed_individual_has_cost_nothing(kb, load):
    load(*tower(30), "ObjectPropertyDomain(:r30 :Hub) SubClassOf(:Pump ObjectSomeValuesFrom(:r30 :Valve))")
    assert "Hub" in superclasses(kb, "Pump")
    kb.add("r28(a, b)", "r29(b, c)", "Pump(c)")
    assert sorted(kb.table("Hub")) == ["a", "b", "c"]


def test_a_later_witness_brings_its_levels_in(kb, load):
    load(
        *tower(5),
        "SubClassOf(ObjectSomeValuesFrom(:r5 :Seal) :Sealed) SubClassOf(:Pump ObjectSomeValuesFrom(:r5 :Valve))",
    )
    assert "Sealed" not in superclasses(kb, "Pump")
    kb.add("SubClassOf(Valve ObjectSomeValuesFrom(r4 ObjectSomeValuesFrom(r3 Seal)))")
    assert "Sealed" in superclasses(kb, "Pump")
    cited = "\n".join(kb.column("SELECT coalesce(axiom, '') FROM tbox_qry.explain('SubClassOf(Pump Sealed)')"))
    assert "ObjectPropertyChain(r4 r3)" in cited and "ObjectPropertyChain(r5 r4)" in cited and "r1" not in cited


def test_a_witness_at_the_bottom_of_a_tower_takes_polynomial_time(kb, load):
    nested = ":Seal"
    for level in [0, *range(1, 26), 24, 0]:
        nested = f"ObjectSomeValuesFrom(:r{level} {nested})"
    load(
        *tower(25),
        *(f"ObjectPropertyRange(:r{level} :Part)" for level in range(26)),
        f"SubClassOf(:Valve {nested[len('ObjectSomeValuesFrom(:r0 ') : -1]}) SubClassOf(:Pipe {nested})",
        "SubClassOf(ObjectSomeValuesFrom(:r25 ObjectIntersectionOf(:Seal :Part)) :Sealed)",
        "SubClassOf(:Pump ObjectSomeValuesFrom(:r24 :Valve)) ObjectPropertyDomain(:r25 :Hub)",
    )
    # r24 r25 r24 … r0 composes from the inside out. Nothing absorbs a leading r0 before r24.
    assert superclasses(kb, "Valve") == superclasses(kb, "Pump") == {"Sealed", "Hub"}
    assert superclasses(kb, "Pipe") == set()
    kb.add("r24(a, b)", "Pump(b)")
    assert sorted(kb.table("Sealed")) == ["a", "b"]
    assert kb.column("SELECT conclusion FROM abox_qry.explain_class_fact('a', 'Sealed')")[0] == "Sealed(a)"
    kb.delete("SubObjectPropertyOf(ObjectPropertyChain(r1 r0) r1)")
    assert kb.table("Sealed") == {} and sorted(kb.table("Hub")) == ["a", "b"]


def test_a_family(kb, load):
    load(
        """SubClassOf(:Soul ObjectSomeValuesFrom(:sire :Soul)) SubObjectPropertyOf(:sire :parent)
           SubObjectPropertyOf(:parent :kin) InverseObjectProperties(:parent :child) ObjectPropertyDomain(:kin :Soul)
           SymmetricObjectProperty(:sib) TransitiveObjectProperty(:sib) SymmetricObjectProperty(:kin)
           TransitiveObjectProperty(:kin) ObjectPropertyAssertion(:sire :ivo :odo)
           EquivalentClasses(:KinOfIvo ObjectHasValue(:kin :ivo))""",
        chain(":sib", ":parent", ":child"),
        chain(":gran", ":parent", ":parent"),
        chain(":great", ":gran", ":parent"),
        chain(":cousin2", ":gran", ":sib", "ObjectInverseOf(:gran)"),
        chain(":cousin3", ":great", ":sib", "ObjectInverseOf(:great)"),
        *(f"SubObjectPropertyOf(:{name} :kin)" for name in ("sib", "gran", "great", "cousin2", "cousin3")),
    )
    assert sorted(kb.table("Soul")) == sorted(kb.table("KinOfIvo")) == ["ivo", "odo"]
    assert kb.value("SELECT count(*) FROM ontomind_private.rule") < 1000


def test_what_would_grow_past_reason_is_refused_with_its_axioms(kb, load):
    with refused("54000", "nest too deeply", "ObjectPropertyChain(r"):
        load(
            *tower(30),
            "SubClassOf(:A ObjectSomeValuesFrom(:r0 ObjectSomeValuesFrom(ObjectInverseOf(:r0) :A)))",
            "SubClassOf(ObjectSomeValuesFrom(:r30 :A) :B)",
        )


@pytest.mark.long
def test_a_family_tree_of_hundreds_with_dozens_of_chains(kb, load):
    """Person n has the parents n // 2 and that one's partner, so who is whose cousin is plain arithmetic."""
    people = range(2, 200)
    ups = ["parent", "up2", "up3"]
    axioms = [chain(":up2", ":parent", ":parent"), chain(":up3", ":parent", ":up2")]
    axioms.append(chain(":sibling", ":parent", "ObjectInverseOf(:parent)"))
    for i, up in enumerate(ups):
        axioms.append(chain(f":cousin{i}", f":{up}", ":sibling", f"ObjectInverseOf(:{up})"))
        axioms.append(f"EquivalentClasses(:Cousin{i} ObjectHasValue(:cousin{i} :p100))")
        for j, other in enumerate(ups):
            removed = f":cousin{i}removed{j}"
            axioms += [chain(removed, f":{other}", f":cousin{i}"), f"SubObjectPropertyOf({removed} :blood)"]
            axioms.append(chain(removed, f":cousin{i}", f"ObjectInverseOf(:{other})"))
            axioms.append(f"ObjectPropertyDomain({removed} :Person) ObjectPropertyRange({removed} :Person)")
    load(
        *axioms,
        """SubClassOf(:Person ObjectSomeValuesFrom(:father :Person)) SubObjectPropertyOf(:father :parent)
           SubClassOf(:Person ObjectSomeValuesFrom(:mother :Person)) SubObjectPropertyOf(:mother :parent)
           ObjectPropertyDomain(:parent :Person) ObjectPropertyRange(:parent :Person)
           TransitiveObjectProperty(:sibling) SymmetricObjectProperty(:blood) TransitiveObjectProperty(:blood)""",
        *(f"ObjectPropertyAssertion(:father :p{n} :p{n // 2})" for n in people),
        *(f"ObjectPropertyAssertion(:mother :p{n} :partner{n // 2})" for n in people),
    )
    for i in range(3):
        assert set(kb.table(f"Cousin{i}")) == {f"p{n}" for n in people if n >> i + 2 == 100 >> i + 2}
