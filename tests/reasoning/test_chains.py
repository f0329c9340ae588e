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
