"""Replays random edit histories, and compares every step with what HermiT found."""

import json
import lzma
from pathlib import Path

import psycopg
import pytest

CLASSES = [f"C{number}" for number in range(7)]
PROPERTIES = [f"p{number}" for number in range(4)]
HISTORIES_PER_TEST = 10

FACTS = " UNION ALL ".join(
    [f"SELECT '{c}(' || name || ')' FROM {c} JOIN a_resource ON resource_id = indiv_id" for c in CLASSES]
    + [
        f"SELECT '{p}(' || s.name || ',' || o.name || ')' FROM {p}"
        " JOIN a_resource s ON s.resource_id = domain JOIN a_resource o ON o.resource_id = range"
        for p in PROPERTIES
    ]
)


def perform(db, step):
    verb = "add" if "add" in step else "delete"
    if "axiom" in step and verb == "add":
        db.execute("CALL tbox_add.add_axiom(%s, allow_unsatisfiable => true)", [step["axiom"]])
    elif "axiom" in step:
        db.execute("CALL tbox_del.delete_axiom(%s)", [step["axiom"]])
    else:
        kind, places = ("class", "%s, %s") if len(step["fact"]) == 2 else ("property", "%s, %s, %s")
        db.execute(f"CALL abox_{verb[:3]}.{verb}_{kind}_fact({places})", step["fact"])


def column(db, query):
    return sorted(value for (value,) in db.execute(query))


def replay(db, history):
    facts = []
    for number, step in enumerate(history["steps"]):
        where = f"seed {history['seed']}, step {number}: {step.get('axiom') or step['fact']}"
        if step.get("refused"):
            with pytest.raises(psycopg.IntegrityError) as refusal, db.transaction():
                perform(db, step)
            assert refusal.value.sqlstate == "23K01", where
            assert refusal.value.diag.message_detail, where
        else:
            perform(db, step)
            facts = sorted(step["facts"])
        assert column(db, FACTS) == facts, where
        if "subclasses" in step:
            assert column(db, "SELECT name FROM class WHERE NOT tbox_qry.is_satisfiable(name)") == sorted(
                step["unsatisfiable"]
            ), where
            assert column(
                db,
                "SELECT c.name || '<' || s.name FROM class c, tbox_qry.get_superclasses(c.name) s"
                " WHERE tbox_qry.is_satisfiable(c.name)",
            ) == sorted(step["subclasses"]), where
    assert db.execute("SELECT * FROM ontomind.verify()").fetchall() == [], history["seed"]


@pytest.mark.parametrize(
    "first",
    [pytest.param(first, marks=[pytest.mark.long] if first else []) for first in range(0, 60, HISTORIES_PER_TEST)],
)
@pytest.mark.parametrize("logic", ["dl-lite", "rl", "el", "rules"])
def test_histories(db, logic, first):
    lines = lzma.decompress((Path(__file__).with_name("histories") / f"{logic}.jsonl.xz").read_bytes()).splitlines()
    assert len(lines) == 60
    for name in CLASSES:
        db.execute("CALL tbox_add.add_class(%s)", [name])
    for name in PROPERTIES:
        db.execute("CALL tbox_add.add_object_property(%s)", [name])
    for line in lines[first : first + HISTORIES_PER_TEST]:
        with db.transaction(force_rollback=True):
            replay(db, json.loads(line))
