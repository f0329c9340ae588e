"""Two interleaved transactions end as if one had come after the other, for each kind of rule."""

from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

from tests.concurrency.pairs import PAIRS, ROWS, faults_after, patch, use_the_general_plan
from tests.support.knowledge import Knowledge
from tests.support.races import LEVELS, connect, wait_until_blocked

COMMITTED = LEVELS[0]
WAYS = [
    (COMMITTED, False, False),
    *(
        pytest.param(level, swapped, general, marks=pytest.mark.long)
        for level in LEVELS
        for swapped in (False, True)
        for general in (False, True)
        if swapped or general or level != COMMITTED
    ),
]

# Each lock: its routine, the text that takes it, what to put there instead, and a pair that then goes wrong.
LOCKS = {
    "the gate, whole": ("pass_gate", "pg_advisory_xact_lock(", "abs(", "axiom"),
    "the gate, shared": ("pass_gate", "pg_advisory_xact_lock_shared(", "abs(", "axiom"),
    "the gate, widened": ("widen_hold", "IF p_kb.is_whole", "IF true", "nominal behind a witness"),
    "the slots": ("check_snapshot", "FOR SHARE SKIP LOCKED", "", "subproperty, both going"),
    "a node, shared": ("lock_nodes", "FOR SHARE", "", "chain"),
    "a node, exclusive": ("lock_nodes", "FOR UPDATE", "FOR SHARE", "functional"),
    "an end of a few facts, shared": ("lock_ends", "FOR SHARE", "", "existential"),
    "an end of a few facts, exclusive": ("lock_ends", "FOR UPDATE", "FOR SHARE", "functional value"),
    "the middle of a chain": ("chain_middles", "WHERE EXISTS", "WHERE false AND EXISTS", "chain"),
    "the subject of a maximum": ("joining_nodes", "WHERE EXISTS", "WHERE false AND EXISTS", "functional"),
    "the subject, from a filler": ("lock_equalities", "(p_kb, p_shifts)", "(p_kb, '{}')", "maximum, its fillers"),
    "a pair": ("lock_edges", "WHERE e.role > 0", "WHERE false", "disjoint properties"),
    "a pair of a few facts": ("lock_ends", "IF v_pairs IS NOT NULL", "IF false", "subproperty, both going"),
    "a value": ("disjoint_values", "WHERE", "WHERE false AND", "disjoint values"),
    "a key": ("lock_equalities", "IF 'key'", "IF false AND 'key'", "key"),
    "a new name": ("store_individuals", "claim(p_kb, v_missing)", "1", "new name"),
    "an individual": ("pin_individuals", "FOR KEY SHARE", "", "an individual's last row"),
    "a literal": ("pin_literal", "FOR KEY SHARE SKIP LOCKED", "", "a literal's last use"),
    "a link that gives a domain": ("pin_domain", "FOR KEY SHARE SKIP LOCKED", "", "domain, both going"),
    "a counted assertion": ("count_more", "FOR KEY SHARE", "", "a fact's last row, and a new one"),
    "a count": ("count_fewer", "FOR UPDATE SKIP LOCKED", "", "a fact's last two rows"),
    "the way to a rule's subject": ("walk_to_pivots", "IF v_claims", "IF false", "the limit of a sum"),
    "a whole rule": ("walk_to_pivots", "= 'clause'", "= 'no'", "rule, not joined"),
    "an end of a recipe": ("follow_recipe", "FOR SHARE", "", "a recipe"),
}


@pytest.mark.parametrize(("level", "swapped", "general"), WAYS)
@pytest.mark.parametrize("pair", PAIRS)
def test_a_pair(kb, db_url, pair, level, swapped, general):
    if general:
        use_the_general_plan(kb)
    assert faults_after(kb, db_url, PAIRS[pair], level, swapped) == []


@pytest.mark.long
@pytest.mark.parametrize("lock", LOCKS)
def test_without_any_one_lock_a_pair_goes_wrong(pg_server, installed_template, lock):
    *removal, pair = LOCKS[lock]

    def goes_wrong(level, swapped, general):
        with (
            pg_server.database("unlocked", installed_template) as database,
            psycopg.connect(database.url, autocommit=True, options="-c search_path=public,onto,ontomind") as db,
        ):
            kb = Knowledge(db)
            patch(kb, *removal)
            if general:
                use_the_general_plan(kb)
            return faults_after(kb, database.url, PAIRS[pair], level, swapped) != []

    ways = [(level, swapped, general) for level in LEVELS[:2] for swapped in (0, 1) for general in (0, 1)]
    assert any(goes_wrong(*way) for way in ways)


@pytest.mark.parametrize("is_locked", [True, False])
def test_the_last_count_goes_while_another_writer_adds_one(kb, db_url, is_locked):
    kb.declare("A", "p", "size")
    kb.run(ROWS + "INSERT INTO t (one) VALUES ('x'), ('x')")
    if not is_locked:
        patch(kb, "retract_assertions", "FOR UPDATE", "")
    with connect(db_url) as deleter, connect(db_url) as adder, ThreadPoolExecutor(1) as pool:
        deleter.execute("DELETE FROM t WHERE id = 1")
        adder.execute("INSERT INTO t (one) VALUES ('x')")
        deleter.commit()
        pid = deleter.info.backend_pid
        last = pool.submit(deleter.execute, "DELETE FROM t WHERE id = 2")
        wait_until_blocked(kb, pid, last)
        adder.commit()
        last.result(timeout=30)
    assert kb.table("A") == ({"x": "a"} if is_locked else {})
    kb.run("CALL unmap('A')")
