"""Completes the class hierarchy with a DL reasoner, and stores what the engine lacks as derived axioms."""

import json
from dataclasses import dataclass
from functools import reduce
from operator import xor
from typing import Any

import psycopg

from ontomind.client.cursors import own_cursor
from ontomind.client.reasoners.problem import Problem
from ontomind.client.reasoners.running import REASONERS, find_reasoner, run_reasoner
from ontomind.errors import UserError

__all__ = ["DEFAULT_TIMEOUT", "REASONERS", "ClassifyReport", "classify_kb"]

DEFAULT_TIMEOUT = 300


@dataclass(frozen=True)
class ClassifyReport:
    reasoner: str
    derived: int  # how many axioms this run added
    unsatisfiable: list[str]  # the classes that were not known to be so
    gaps: list[str]  # why the hierarchy may still be incomplete


def classify_kb(
    connection: psycopg.Connection[Any],
    kb: str | None,
    *,
    reasoner: str | None = None,
    timeout: float = DEFAULT_TIMEOUT,
) -> ClassifyReport:
    """Takes no lock while the reasoner runs. `timeout` is in seconds. After any error, nothing has changed."""
    chosen = find_reasoner(reasoner)
    premises = _premises(connection, kb)
    digest = reduce(xor, premises.values(), 0)
    problem = Problem([json.loads(tree) for tree in sorted(premises)])
    hierarchy = run_reasoner(chosen, problem, timeout)
    gaps = [f"{chosen.name} {gap}" for gap in hierarchy.gaps] + [
        f"{count:,} {'axiom' if count == 1 else 'axioms'} with {what} could not be given to {chosen.name}"
        for what, count in problem.left_out.items()
    ]

    with connection.transaction(), own_cursor(connection) as cursor:
        [(digest_now,)] = cursor.execute("SELECT ontomind_private.classify_lock(%s)", [kb])
        # What was added meanwhile cannot make a conclusion wrong.
        if digest_now != digest and not premises.keys() <= _premises(connection, kb).keys():
            raise UserError(
                f"an axiom or a fact was deleted while {chosen.name} ran, and its result may rest on that",
                hint="Nothing changed. Classify again.",
            )
        if not hierarchy.is_consistent:
            raise UserError(
                f"{chosen.name} finds the knowledge base inconsistent, by reasoning that OntoMinD cannot do itself",
                hint="Nothing changed. It gives no proof: look among the axioms that `ontomind stats` warns of, "
                "or open the output of `ontomind export` in an editor that explains inconsistencies.",
            )
        inclusions = sorted(hierarchy.inclusions)
        [(derived, unsatisfiable)] = cursor.execute(
            "SELECT * FROM ontomind_private.classify_store(%s, %s, %s, %s, %s, %s)",
            [kb, chosen.name, bool(gaps), digest, [sub for sub, _ in inclusions], [sup for _, sup in inclusions]],
        )
    return ClassifyReport(chosen.name, derived, unsatisfiable, gaps)


def _premises(connection: psycopg.Connection[Any], kb: str | None) -> dict[str, int]:
    """Each tree as JSON, with its digest. They come from one statement, and so from one moment."""
    with connection.transaction(), own_cursor(connection) as cursor:
        return dict(cursor.execute("SELECT * FROM ontomind_private.classify_premises(%s)", [kb]).fetchall())
