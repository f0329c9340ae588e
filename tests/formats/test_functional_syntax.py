"""The functional-syntax parser: its tokens, and where it says that an error is."""

import pytest

from ontomind.formats import text
from tests.formats.reading import EX, XSD, failure, functional, read

AWKWARD = f"""# Prefix(not:=<this>) "nor this
Prefix ( : = <{EX}> )
Ontology # a comment with ) and "
(
  DataPropertyAssertion(:d <{EX}i(1)> "a ) \\" \\\\ # b\r\n)c"^^<{EX}t(2)>)  # )
  DataPropertyAssertion(:d :é "" ^^ xsd:token)DataPropertyAssertion(:d :a:b"C:\\x"@EN-gb)
)
# the end )"""


@pytest.mark.parametrize("chunk_size", [*range(8, 40), 10_000])
def test_awkward_tokens_wherever_the_blocks_are_cut(chunk_size: int, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(text, "CHUNK_SIZE", chunk_size)
    assert read(AWKWARD).facts == [
        (EX + "i(1)", EX + "d", 'a ) " \\ # b\r\n)c', EX + "t(2)", None),
        (EX + "é", EX + "d", "", XSD + "token", None),
        (EX + "a:b", EX + "d", "C:\\x", "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString", "en-gb"),
    ]


@pytest.mark.parametrize("chunk_size", [9, 10_000])
@pytest.mark.parametrize(
    ("line", "column", "words"),
    [
        ("SubClassOf(:A)", 1, "expected SubClassOf(class class)"),
        ('SubClassOf(:A :B) SubClassOf(:A "B")', 19, "expected SubClassOf(class class)"),
        ("SubClassOf(:A DataOneOf())", 15, "expected DataOneOf(literal...)"),
        ("SubClassOf(:A ObjectInverseOf(:p))", 1, "expected SubClassOf"),
        ("SubClassOf(:A ObjectMinCardinality(:p 1))", 15, "number object-property class?"),
        ("SubclassOf(:A :B)", 1, "'SubclassOf' is not a keyword"),
        ("SubClassOf :A :B", 1, "expected ( after SubClassOf"),
        ("SubClassOf(:A ex:B)", 15, "prefix 'ex:' is not declared"),
        ("SubClassOf(:A <http://a b>)", 15, "lacks its closing >"),
        ('AnnotationAssertion(:p :A "open)', 27, "lacks its closing quote"),
        ("ObjectUnionOf(:A :B)", 1, "expected an axiom"),
        ("HasKey(:A () (ObjectInverseOf(:p)))", 1, "no inverse"),
        (") SubClassOf(:A :B)", 3, "after the end"),
    ],
)
def test_errors_have_line_and_column(
    line: str, column: int, words: str, chunk_size: int, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr(text, "CHUNK_SIZE", chunk_size)
    error = failure(functional(f"Declaration(Class(:A))\n{line}"))
    assert words in error.problem
    assert (error.line, error.column) == (3, column)


def test_every_truncation_is_refused() -> None:
    whole = functional('SubClassOf(Annotation(rdfs:label "a"@en) :A ObjectMinCardinality(1 <http://p>))')
    assert all(failure(whole[:length]).line for length in range(len(whole)))


def test_axioms_need_an_ontology_around_them() -> None:
    assert failure("SubClassOf(<a:a> <a:b>)").problem == "expected Prefix( or Ontology("


def test_nesting_is_limited_to_100_levels_with_the_axiom() -> None:
    def nested(depth: int) -> str:
        return functional("SubClassOf(:A " + "ObjectComplementOf(" * depth + ":B" + ")" * (depth + 1))

    assert read(nested(99)).stated()[0].count("(") == 100
    assert "nested more than 100" in failure(nested(100)).problem


def test_a_wrapper_around_one_thing_is_that_thing() -> None:
    stated = read(
        functional("SubClassOf(ObjectUnionOf(:A) ObjectHasSelf(ObjectInverseOf(ObjectInverseOf(:p))))")
    ).stated()
    assert stated == ["SubClassOf(:A ObjectHasSelf(:p))"]


def test_swrl_rules_are_kept() -> None:
    rule = "DLSafeRule(Body(ClassAtom(:A Variable(:x))) Head(ClassAtom(:B Variable(:x))))"
    assert read(functional(f"{rule} SubClassOf(:A :B)")).stated() == [rule, "SubClassOf(:A :B)"]
