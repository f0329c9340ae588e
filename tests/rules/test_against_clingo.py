"""Random programs with recursion, `not` and aggregates, compared with clingo after every addition and deletion."""

from random import Random

import pytest

from tests.reasoning.histories.generator import SEED
from tests.rules.programs import CLASSES, LINKS, VALUES, Generator, consequences, has_forbidden_cycle
from tests.support.knowledge import refused

NAME = "(SELECT name FROM a_resource WHERE resource_id = {})".format
ROWS = " UNION ALL ".join(
    [f"SELECT '{name}(' || {NAME('indiv_id')} || ')', fact_id FROM {name}" for name in CLASSES]
    + [f"SELECT '{name}(' || {NAME('domain')} || ',' || {NAME('range')} || ')', fact_id FROM {name}" for name in LINKS]
    + [f"SELECT '{name}(' || {NAME('domain')} || ',' || range || ')', fact_id FROM {name}" for name in VALUES]
)


def change(kb, verb, statement):
    if statement.kind == "fact":
        name, *terms = statement.text.replace(",", "").replace("(", " ").rstrip(")").split()
        values = [int(term) if term.isdigit() else term for term in terms]
        kind = "class" if name in CLASSES else "property"
        kb.run(f"CALL abox_{verb[:3]}.{verb}_{kind}_fact({'%s, ' * len(values)}%s)", *values, name)
    elif (verb, statement.kind) == ("add", "axiom"):
        kb.run("CALL tbox_add.add_axiom(%s, allow_unsatisfiable => true)", statement.text)
    else:
        kb.run(f"CALL tbox_{verb[:3]}.{verb}_{statement.kind}(%s)", statement.text)


def proof_of(kb, fact):
    name, *terms = fact.replace(",", " ").replace("(", " ").rstrip(")").split()
    values = [int(term) if name in VALUES and place else term for place, term in enumerate(terms)]
    kind = "class" if name in CLASSES else "property"
    return kb.rows(f"SELECT * FROM abox_qry.explain_{kind}_fact({'%s, ' * len(values)}%s)", *values, name)


def replay(kb, random, with_equality, length):
    generator, stated, rows = Generator(random, with_equality), [], {}
    for _ in range(length):
        chance, verb, query = random.random(), "add", None
        if chance < 0.25 and stated:
            verb, statement = "delete", random.choice(stated)
        elif chance < 0.45:
            statement, query = generator.rule()
        else:
            statement = generator.axiom() if chance < 0.55 else generator.fact()
        if verb == "add" and statement in stated:
            continue
        print(verb, statement.text)
        wanted = [*stated, statement] if verb == "add" else [each for each in stated if each != statement]
        if has_forbidden_cycle(wanted):
            with refused("0A000", "its own head"):
                change(kb, verb, statement)
        elif consequences(wanted) is None:
            with refused("23K01"):
                change(kb, verb, statement)
        else:
            change(kb, verb, statement)
            stated = wanted

        before, rows = rows, dict(kb.rows(ROWS))
        assert set(rows) == consequences(stated)
        assert all(rows[fact] == before[fact] for fact in rows.keys() & before.keys())
        for fact in sorted(rows.keys() - before.keys())[:3] + random.sample(sorted(rows), min(len(rows), 1)):
            assert proof_of(kb, fact), fact
        if query:
            answers = [[row["X"], *(row[key] for key in row if key != "X")] for row in answer(kb, query.text)]
            expected = {fact for fact in consequences([*stated, query]) if fact.startswith("q(")}
            assert sorted(f"q({','.join(row)})" for row in answers) == sorted(expected), query.text
    assert kb.differences() == []


def answer(kb, query):
    return kb.column("SELECT * FROM abox_qry.answer(%s)", query)


@pytest.mark.parametrize("number", [pytest.param(n, marks=[pytest.mark.long] if n > 3 else []) for n in range(40)])
def test_every_step_agrees(kb, number):
    kb.declare(" ".join(CLASSES), " ".join(LINKS), " ".join(VALUES))
    replay(kb, Random(f"{SEED} rules {number}"), with_equality=number % 2 == 1, length=70)
