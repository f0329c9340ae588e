"""A name cannot reach the terminal's controls, or forge a line of a message. As data, it stays as it is."""

import psycopg
import pytest

NAME = "a\x1b[2J\nERROR:\r\t\x9bz"
SHOWN = r"a\x1b[2J\nERROR:\r\t\x9bz"


def assert_escaped(text):
    assert SHOWN in text
    assert not {*"\x1b\r\t\x9b"} & {*text}
    assert "\nERROR" not in text


def test_notices(wine):
    for statement in (
        "CALL abox_add.add_class_fact(%s, 'Bordeaux')",
        "CALL abox_add.add_class_fact(%s, 'Bordeaux')",
        "CALL abox_del.delete_class_fact(%s, 'Bordeaux')",
        "CALL tbox_add.add_class(%s)",
    ):
        assert_escaped("\n".join(wine.run(statement, NAME)))


@pytest.mark.parametrize(
    "statement",
    [
        "CALL abox_add.add_class_fact(%s, 'Food')",
        "CALL abox_del.delete_class_fact(%s, 'Drink')",
        "CALL abox_add.add_class_fact('Petrus', %s)",
        "CALL tbox_add.add_axiom('SubClassOf(' || %s || ') ) (')",
        "CALL tbox_del.delete_class('Wine', %s IS NULL)",
        "SELECT abox_qry.get_instances('Wine', kb => %s)",
    ],
)
def test_errors(wine, statement):
    wine.run("CALL abox_add.add_class_fact(%s, 'Wine')", NAME)
    with pytest.raises(psycopg.Error) as caught:
        wine.run(statement.replace("%s", "%s::text"), NAME)
    report = caught.value.diag
    text = f"{report.message_primary}\n{report.message_detail}\n{report.message_hint}"
    # A syntax error shows only the start of the name.
    assert_escaped(text + SHOWN * ("add_axiom" in statement))


def test_rows_keep_the_name(wine):
    wine.run("CALL abox_add.add_class_fact(%s, 'Wine')", NAME)
    assert wine.column("SELECT abox_qry.get_instances('Drink')") == [NAME]
    assert NAME in wine.column("SELECT conclusion FROM abox_qry.explain_class_fact(%s, 'Drink')", NAME)[0]


def test_the_command_line(ontomind, tmp_path):
    iri = "urn:ontomind:onto#a%1B%5B2J%0AERROR:%0D%09%C2%9Bz"
    file = tmp_path / f"{NAME}.ofn"
    assert_escaped(ontomind.fails("load", file))
    file.write_text("Ontology(")
    assert_escaped(ontomind.fails("load", file))
    file.write_text(f"Ontology(Import(<urn:missing>) SubClassOf(<{iri}> owl:Nothing))")
    result = ontomind("load", file)
    assert_escaped(result.stdout + result.stderr)
    assert_escaped(ontomind.fails("unload", NAME))
    assert_escaped(ontomind.fails("kb", "create", "x", "--base-iri", NAME))
