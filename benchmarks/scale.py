"""How large each piece of work is."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Extract:
    """A compressed N-Triples file of the reference data, or its first lines."""

    label: str
    file: str
    triples: int | None = None


@dataclass(frozen=True)
class Published:
    label: str
    file: str
    max_ratio: float
    is_in_el: bool  # otherwise ELK finds only a part of what follows


_RELATIONS = Published("the Relation Ontology", "ro.owl.xz", 5, is_in_el=False)


@dataclass(frozen=True)
class Scale:
    name: str
    facts: Extract
    fewer_facts: Extract
    copies: int
    edited_facts: int
    nodes: int
    mapped_rows: int
    keyed_rows: int
    small_class: int
    ontology_label: str
    defined_classes: int | None  # None is the whole ontology
    published: tuple[Published, ...]
    edited_axioms: int
    people: int  # who have made a hundred payments each
    linked_facts: int
    seconds_of_writing: float
    seconds_of_shopping: int
    repeats: int


FULL = Scale(
    name="full",
    facts=Extract("LUBM(10)", "lubm10.nt.xz"),
    fewer_facts=Extract("LUBM(1)", "lubm1.nt.gz"),
    copies=10,
    edited_facts=400,
    nodes=100_000,
    mapped_rows=10_000,
    keyed_rows=1_000_000,
    small_class=100,
    ontology_label="the Gene Ontology",
    defined_classes=None,
    published=(
        Published("a hierarchy of 277,030 classes", "large-hierarchy.ofn.xz", 3, is_in_el=True),
        Published("GALEN", "galen.rdf.xz", 5, is_in_el=False),
        _RELATIONS,
    ),
    edited_axioms=50,
    people=100,
    linked_facts=1_000_000,
    seconds_of_writing=3,
    seconds_of_shopping=20,
    repeats=5,
)

SMALL = Scale(
    name="small",
    facts=Extract("15,000 LUBM triples", "lubm1.nt.gz", 15_000),
    fewer_facts=Extract("5,000 LUBM triples", "lubm1.nt.gz", 5_000),
    copies=2,
    edited_facts=20,
    nodes=2_000,
    mapped_rows=200,
    keyed_rows=10_000,
    small_class=10,
    ontology_label="a part of the Gene Ontology",
    defined_classes=40,
    published=(_RELATIONS,),
    edited_axioms=5,
    people=2,
    linked_facts=5_000,
    seconds_of_writing=0.2,
    seconds_of_shopping=1,
    repeats=1,
)
