"""Names, table names and bad input."""

import pytest

from tests.support.knowledge import refused

ODD_NAMES = [
    "O'Brien",
    'say "hi"',
    "x; DROP TABLE onto.class; --",
    "100%",
    "%s %1$I %25",
    "back\\slash",
    "$sql$ $$",
    "Château Pétrus",
    "葡萄酒",
    "Note: x",
    "<b>",
    "line\nbreak",
    " ",
    "ObjectSomeValuesFrom(p owl:Thing)",
    '["ObjectInverseOf", "p"]',
    "{a,b}",
    "NULL",
    "order",
    "class",
    "é" * 10_000,
    "".join(chr(0x4E00 + number * 7919 % 20_000) for number in range(10_000)),
]


@pytest.mark.parametrize("name", ODD_NAMES, ids=lambda name: ascii(name[:20]))
def test_any_text_is_a_name_or_a_value(kb, name):
    kb.declare("Top", data="note")
    kb.run("CALL tbox_add.add_class(%s)", name)
    kb.run("CALL tbox_add.add_object_property(%s)", name + "!")
    kb.run("CALL tbox_add.add_c_inclusion_axiom(some_of(%s, %s), 'Top')", name + "!", name)
    kb.run("CALL abox_add.add_class_fact(%s, %s)", name, name)
    kb.run("CALL abox_add.add_property_fact(%s, %s, %s)", name, name, name + "!")
    kb.run("CALL abox_add.add_property_fact(%s, %s, 'note')", name, name)
    assert (kb.table(name), kb.table("Top"), kb.table("note")) == ({name: "a"}, {name: "i"}, {f"{name},{name}": "a"})
    assert set(kb.column("SELECT name FROM abox_qry.get_classes(%s)", name)) == {name, "Top"}

    cited = kb.column("SELECT axiom FROM abox_qry.explain_class_fact(%s, 'Top')", name)[0]
    kb.run("CALL tbox_del.delete_axiom(%s)", cited)
    assert kb.table("Top") == {}
    kb.run("CALL tbox_del.delete_class(%s, cascade => true)", name)


def test_table_names(kb):
    expected = {
        "Wine": "wine",
        "wine": "wine_2",
        "WINE": "wine_3",
        "wine_2": "wine_2_2",
        "Order": "order_2",
        "Class": "class_2",
        "A_Resource": "a_resource_2",
        "Name": "name",
        "École": "École",
        "x" * 63: "x" * 63,
        "x" * 64: "x" * 61 + "_2",
        "é" * 40: "é" * 30 + "_2",
        "http://example.org/ns#Region": "region",
    }
    for name in expected:
        kb.run("CALL tbox_add.add_class(%s)", name)
    assert dict(kb.rows("SELECT name, table_name FROM class")) == expected


def test_a_hidden_table_gets_a_warning(kb):
    kb.run("CREATE TABLE public.wine ()")
    assert kb.run("CALL tbox_add.add_class('Wine')") == [
        "created the class Wine, with the table onto.wine",
        "the table public.wine comes first on the search path, and hides onto.wine",
    ]
    kb.run("CREATE TABLE public.food (); SET search_path = onto, public")
    assert len(kb.run("CALL tbox_add.add_class('Food')")) == 1


def test_the_readings_of_a_name(kb):
    kb.run("CALL add_prefix('foaf', 'http://xmlns.com/foaf/0.1/')")
    kb.run("CALL tbox_add.add_class('foaf:Person')")
    for name in ("<http://xmlns.com/foaf/0.1/Person>", "http://xmlns.com/foaf/0.1/Person", "Person"):
        assert kb.value("SELECT tbox_qry.table_of(%s)::text", name) == "person"
    kb.run(
        "CALL abox_add.add_class_facts("
        "ARRAY['foaf:ann', word('foaf:ann'), ':bob', 'other:cy', 'é é', 'urn:x:y'], 'Person')"
    )
    assert kb.rows("SELECT name, iri FROM a_resource ORDER BY resource_id") == [
        ("http://xmlns.com/foaf/0.1/ann", "http://xmlns.com/foaf/0.1/ann"),
        ("foaf:ann", "urn:ontomind:onto#foaf%3Aann"),
        ("bob", "urn:ontomind:onto#bob"),
        ("other:cy", "urn:ontomind:onto#other%3Acy"),
        ("é é", "urn:ontomind:onto#%C3%A9%20%C3%A9"),
        ("urn:x:y", "urn:x:y"),
    ]
    assert kb.value("SELECT id_of('ann') = id_of('foaf:ann') AND id_of('bob') = individual(':bob')")
    assert kb.value("SELECT id_of('nobody')") is None


def test_an_ambiguous_word_lists_its_meanings(kb):
    kb.declare("http://a.example/Bank http://b.example/Bank")
    with refused("42K01", "http://a.example/Bank", "http://b.example/Bank"):
        kb.add("Bank(x)")
    kb.declare(":Bank")
    kb.add("Bank(x)")
    assert kb.column("SELECT name FROM abox_qry.get_classes('x')") == ["Bank"]


@pytest.mark.parametrize(
    ("call", "code", "words"),
    [
        ("CALL abox_add.add_class_fact(NULL, 'Wine')", "22023", "NULL"),
        ("CALL abox_add.add_class_fact('x', NULL)", "22023", "NULL"),
        ("CALL abox_add.add_class_fact('', 'Wine')", "22023", "empty"),
        ("CALL abox_add.add_class_fact('x', 'Wien')", "42704", "Did you mean Wine"),
        ("CALL abox_add.add_class_fact('x', 'wine')", "42704", "Did you mean Wine"),
        ("CALL abox_add.add_class_fact('x', 'sugar')", "42704", "is an object property, not a class"),
        ("CALL abox_add.add_class_fact('x', some_of('sugar'))", "22023", "constructor"),
        ("CALL abox_add.add_class_fact('x', 'Wine', kb => 'other')", "42704", "no knowledge base"),
        ("CALL abox_add.add_class_facts(NULL, 'Wine')", "22023", "NULL"),
        ("CALL abox_add.add_class_facts('{a,NULL}', 'Wine')", "22023", "NULL"),
        ("CALL abox_add.add_property_fact('x', 'y', 'Wine')", "42704", "is a class, not a property"),
        ("CALL abox_add.add_property_fact('x', NULL, 'sugar')", "22023", "NULL"),
        ("CALL abox_add.add_property_fact('x', 5.5, 'sugar')", "22023", "object property"),
        ("CALL abox_add.add_property_facts('{a,b}', '{c}', 'sugar')", "22023", "2 subjects but 1 object"),
        ("CALL abox_del.delete_class_fact('x', 'Beer')", "42704", "Beer"),
        ("CALL abox_del.delete_individual(NULL)", "22023", "NULL"),
        ("CALL tbox_add.add_class('')", "22023", "empty"),
        ("CALL tbox_add.add_data_property('sugar')", "22023", "object property already"),
        ("CALL tbox_add.add_data_property('age', 'xsd:intger')", "42704", "no datatype"),
        ("CALL tbox_add.add_axiom(NULL)", "22023", "NULL"),
        ("CALL tbox_add.add_axiom('SubClassOf(Wine Beer)')", "42704", "Beer"),
        ("CALL tbox_add.add_c_inclusion_axiom('Wine', inverse_of('sugar'))", "22023", "where a class belongs"),
        ("CALL tbox_add.add_c_inclusion_axiom(some_of(NULL), 'Wine')", "22023", "NULL"),
        ("CALL tbox_add.add_c_inclusion_axiom(some_of('Wine'), 'Wine')", "42704", "is a class"),
        ("CALL tbox_add.add_p_inclusion_axiom('sugar', 'Wine')", "42704", "is a class"),
        ("CALL tbox_del.delete_class('owl:Thing')", "22023", "built in"),
        ("CALL add_prefix('a b', 'http://example.org/')", "22023", "prefix"),
        ("SELECT tbox_qry.get_subclasses('Beer')", "42704", "Beer"),
        ("SELECT tbox_qry.get_domain(NULL)", "22023", "NULL"),
    ],
)
def test_bad_input(wine, call, code, words):
    with refused(code, words):
        wine.run(call)
    assert wine.rows("SELECT * FROM a_resource") == []


def test_an_obo_id_finds_its_term(kb):
    kb.run("CALL tbox_add.add_class('http://purl.obolibrary.org/obo/GO_0008150')")
    kb.run("CALL abox_add.add_class_fact('growth', 'GO:0008150')")
    assert kb.table("GO_0008150") == {"growth": "a"}
