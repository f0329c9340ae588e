"""Views of random conjunctive queries, made before a random ontology, against the naive reasoner's model."""

from random import Random

import pytest

from tests.reasoning.histories.edits import Add, initial_axioms
from tests.reasoning.histories.engine import Engine
from tests.reasoning.histories.generator import SEED, Generator
from tests.reasoning.histories.logics import LOGICS
from tests.reasoning.histories.statements import statement
from tests.reasoning.oracle import reasoner
from tests.reasoning.oracle.syntax import INDIVIDUALS

VIEWS = 12


def random_query(generator):
    """A connected pattern, whose variables are numbers as in the chase."""
    random, atoms, size = generator.random, [], generator.random.randint(2, 4)
    for variable in range(1, size):
        atoms.append((generator.draw("$PROPERTY"), *random.sample([variable, random.randrange(variable)], 2)))
    extras = [
        (generator.draw("$CLASS"), random.randrange(size)),
        (generator.draw("$DATA"), random.randrange(size), size),
        (generator.draw("$PROPERTY"), random.randrange(size), random.randrange(size)),
        (generator.draw("$PROPERTY"), random.randrange(size), generator.draw("$NAME")),
    ]
    return random.sample(range(size), random.randint(1, 2)), atoms + [each for each in extras if random.random() < 0.2]


def written(head, atoms):
    def atom(name, *terms):
        return f"{name}({', '.join(f'?x{term}' if isinstance(term, int) else term for term in terms)})"

    return f"{atom('Q', *head)} <- {', '.join(atom(*each) for each in atoms)}"


@pytest.mark.parametrize(
    "numbers", [pytest.param(range(1), id="short"), pytest.param(range(1, 9), id="long", marks=pytest.mark.long)]
)
@pytest.mark.parametrize("logic", LOGICS, ids=lambda logic: logic.name)
def test_views_agree_with_answer_and_naive_reasoner(db, logic, numbers):
    engine = Engine(db, logic.unique_names)
    db.execute("SET jit = off")
    for number in numbers:
        generator = Generator(logic, Random(f"{SEED} {logic.name} views {number}"))
        queries = [random_query(generator) for _ in range(VIEWS)]
        axioms, script = initial_axioms(logic), ""
        with db.transaction(force_rollback=True):
            for place, query in enumerate(queries):
                db.execute("CALL abox_qry.create_view(%s, %s)", [f"public.v{place}", written(*query)])
            for edit in generator.history(14):
                if isinstance(edit, Add) and not engine.perform(edit):
                    axioms, script = edit.outcome(axioms).axioms, f"{script}{statement(edit)};\n"
            for place, (head, atoms) in enumerate(queries):
                found, case = sorted(engine.query(f"TABLE public.v{place}")), script + written(head, atoms)
                [(sql,)] = engine.query("SELECT abox_qry.to_sql(%s)", written(head, atoms))
                assert found == sorted(engine.query(sql)), case
                matches = {tuple(map(match.get, head)) for match in reasoner.chase(axioms).matches(atoms, {})}
                certain = {row for row in matches if set(row) <= set(INDIVIDUALS)}
                assert set(found) == certain if logic.name in ("dl-lite", "ql") else set(found) <= certain, case
