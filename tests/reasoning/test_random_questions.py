"""Random questions about class expressions, put to random ontologies and to the naive reasoner."""

from random import Random

import pytest

from tests.reasoning.histories.class_checks import entails
from tests.reasoning.histories.edits import Add, initial_axioms
from tests.reasoning.histories.engine import Engine
from tests.reasoning.histories.generator import SEED, Generator
from tests.reasoning.histories.logics import LOGICS
from tests.reasoning.histories.statements import statement
from tests.reasoning.oracle import reasoner
from tests.reasoning.oracle.syntax import CLASS_FACT, CLASSES, text
from tests.support.expressions import class_argument

COMPLETE_LOGICS = [logic for logic in LOGICS if logic.subsumption != "sound"]
QUESTIONS_OF_EACH_ANSWER = 4
EXPRESSIONS = [
    *["ObjectComplementOf($CLASS)", "ObjectComplementOf($LEFT)", "ObjectComplementOf($RIGHT)"] * 2,
    "ObjectAllValuesFrom($ROLE $LEFT)",
    "ObjectMaxCardinality(1 $ROLE $CLASS)",
    "ObjectComplementOf(ObjectOneOf($NAME))",
    "ObjectComplementOf(ObjectHasValue($ROLE $NAME))",
    "ObjectComplementOf(DataHasValue($DATA $LITERAL))",
    "ObjectIntersectionOf($LEFT ObjectComplementOf($RIGHT))",
]


def is_entailed(axioms, question):
    if question[0] == CLASS_FACT:
        return not reasoner.is_consistent(axioms | {(CLASS_FACT, ("ObjectComplementOf", question[1]), question[2])})
    return reasoner.entails_inclusion(axioms, *question[1:])


def questions(generator, axioms):
    """As many that hold as that do not, where there are enough, and none that holds of every ontology."""
    drawn = [generator.draw(form) for form in ["SubClassOf($RIGHT $LEFT)", "ClassAssertion($LEFT $NAME)"] * 15]
    drawn = [each for each in dict.fromkeys(drawn) if not is_entailed(frozenset(), each)]
    for answer in (True, False):
        chosen = [each for each in drawn if is_entailed(axioms, each) == answer]
        yield from ((each, answer) for each in chosen[:QUESTIONS_OF_EACH_ANSWER])


@pytest.mark.parametrize(
    "numbers", [pytest.param(range(1), id="short"), pytest.param(range(1, 5), id="long", marks=pytest.mark.long)]
)
@pytest.mark.parametrize("logic", COMPLETE_LOGICS, ids=lambda logic: logic.name)
def test_entails_agrees_with_naive_reasoner(db, logic, numbers):
    engine = Engine(db)
    for number in numbers:
        generator = Generator(logic, Random(f"{SEED} {logic.name} {number}"))
        axioms, script = initial_axioms(logic), ""
        with db.transaction(force_rollback=True):
            for edit in generator.history(14):
                if isinstance(edit, Add) and not engine.perform(edit):
                    axioms, script = edit.outcome(axioms).axioms, f"{script}{statement(edit)};\n"
            before = engine.rows(), engine.equal_pairs()
            for question, answer in questions(generator, axioms):
                assert entails(engine, question) == answer, f"{script}-- {text(question)} should be {answer}"
            assert (engine.rows(), engine.equal_pairs()) == before, script


@pytest.mark.parametrize(
    "numbers", [pytest.param(range(1), id="short"), pytest.param(range(1, 5), id="long", marks=pytest.mark.long)]
)
@pytest.mark.parametrize("logic", LOGICS, ids=lambda logic: logic.name)
def test_candidates_tested_together_fare_as_each_does_alone(db, logic, numbers):
    """`entails` rolls its counterexample back. These questions delete each one before they try the next."""
    engine = Engine(db, logic.unique_names)
    for number in numbers:
        generator, script = Generator(logic, Random(f"{SEED} together {logic.name} {number}")), ""
        with db.transaction(force_rollback=True):
            for edit in generator.history(18):
                if isinstance(edit, Add) and not engine.perform(edit):
                    script += f"{statement(edit)};\n"
            names = [name for (name,) in engine.query("SELECT name FROM a_resource")]
            for asked in map(generator.draw, EXPRESSIONS):
                argument = class_argument(db, text(asked))
                for function, expected in {
                    "abox_qry.get_instances": {each for each in names if entails(engine, (CLASS_FACT, asked, each))},
                    "tbox_qry.get_subclasses": {
                        each for each in CLASSES if entails(engine, ("SubClassOf", each, asked))
                    },
                }.items():
                    found = {name for (name,) in engine.query(f"SELECT name FROM {function}(%s)", argument)}
                    assert found == expected, f"{script}-- {function}: {text(asked)}"
