"""What rules cost: one fact with and without a rule over it, and a recursive rule added to many facts, beside Nemo."""

import time
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from random import Random
from statistics import median

from benchmarks.answers import digest, require_agreement
from benchmarks.children import run_peer
from benchmarks.figures import Figure
from benchmarks.inputs import SEED
from benchmarks.server import Connection, connect
from benchmarks.statements import Statement
from benchmarks.workbench import Workbench

_GROUP = 100
_IN_A_TURN = 20
_TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
_NAME = "(SELECT iri FROM onto.a_resource WHERE resource_id = {})".format
_RECURSIVE = "Tainted(?y) <- Tainted(?x), supplies(?x, ?y)"


@dataclass(frozen=True)
class Case:
    label: str
    rule: str
    edited: str  # the property of which one fact is added and deleted
    concluded: str  # SQL for what the rule gives
    expected: str  # and for the same from the asserted facts


CASES = (
    Case(
        "a three-atom rule",
        "SelfApproved(?p) <- madeBy(?p, ?u), approvedBy(?p, ?u), Person(?u)",
        "approvedBy",
        "SELECT indiv_id FROM onto.selfapproved",
        "SELECT domain FROM onto.madeby JOIN onto.approvedby USING (domain, range)",
    ),
    Case(
        f"a sum over a group of {_GROUP}",
        "total(?u, ?t) <- Person(?u), ?t = sum(?a : madeBy(?p, ?u), amount(?p, ?a))",
        "amount",
        "SELECT domain, as_number FROM onto.total",
        "SELECT m.range, sum(as_number) FROM onto.madeby m JOIN onto.amount a USING (domain) GROUP BY m.range",
    ),
)


def measure(bench: Workbench) -> list[Figure]:
    people = bench.scale.people
    small, large = (bench.load(bench.inputs.write(f"payments-{n}.nt", _payments(n))) for n in (people, 10 * people))
    return [*(each for case in CASES for each in _one_fact(bench, case, small.database, large.database)), _many(bench)]


def _payments(people: int) -> Iterator[bytes]:
    owl = "http://www.w3.org/2002/07/owl#"
    for name, kind in (("SelfApproved", "Class"), ("approvedBy", "ObjectProperty"), ("total", "DatatypeProperty")):
        yield f"<urn:x:{name}> {_TYPE} <{owl}{kind}> .\n".encode()
    for person in range(people):
        yield f"<urn:x:u{person}> {_TYPE} <urn:x:Person> .\n".encode()
        for payment in range(person * _GROUP, (person + 1) * _GROUP):
            amount = f'"{payment % 997}"^^<http://www.w3.org/2001/XMLSchema#integer>'
            yield f"<urn:x:p{payment}> <urn:x:madeBy> <urn:x:u{person}> .\n".encode()
            yield f"<urn:x:p{payment}> <urn:x:amount> {amount} .\n".encode()


def _one_fact(bench: Workbench, case: Case, small: str, large: str) -> Iterator[Figure]:
    """Every second approval is by the payment's maker, and so gives a fact; every amount changes a sum."""
    payments = Random(SEED).sample(range(bench.scale.people * _GROUP), bench.scale.edited_facts)
    facts = [
        [f"<urn:x:p{payment}>", 1000 + n if case.edited == "amount" else f"<urn:x:u{payment // _GROUP ^ n % 2}>"]
        for n, payment in enumerate(payments)
    ]
    with ExitStack() as cleanup:
        databases = [cleanup.enter_context(bench.server.scratch(template)) for template in (small, small, large)]
        connections = [cleanup.enter_context(connect(bench.server.url(database))) for database in databases]
        for connection in connections[1:]:
            connection.execute("CALL tbox_add.add_rule(%s)", [case.rule])
        seconds: list[list[float]] = [[], [], []]
        for call in ("abox_add.add_property_fact", "abox_del.delete_property_fact"):
            for first in range(0, len(facts), _IN_A_TURN):
                for connection, times in zip(connections, seconds, strict=True):
                    times += [
                        Statement(f"CALL {call}(%s, %s, '{case.edited}')", fact).seconds_on(connection)
                        for fact in facts[first : first + _IN_A_TURN]
                    ]
            for connection in connections[1:]:
                require_agreement(case.label, _rows(connection, case.concluded), _rows(connection, case.expected))
    without, under, on_more = map(median, seconds)
    yield Figure(f"one fact under {case.label}", under, "no rule", without, max_ratio=2)
    yield Figure(f"one fact under {case.label}, on ten times the data", on_more, "the smaller", under, max_ratio=1.3)


def _rows(connection: Connection, query: str) -> dict[str, object]:
    return {"its facts": digest([str(cell) for cell in row] for row in connection.execute(query))}


def _supplies(facts: int) -> Iterator[bytes]:
    """Random links, ten for each individual, so that nearly all are reached from the first."""
    random, individuals = Random(SEED), facts // 10
    yield f"<urn:x:n0> {_TYPE} <urn:x:Tainted> .\n".encode()
    for number in range(facts):
        yield f"<urn:x:n{number // 10}> <urn:x:supplies> <urn:x:n{random.randrange(individuals)}> .\n".encode()


def _many(bench: Workbench) -> Figure:
    count = bench.scale.linked_facts
    file = bench.inputs.write("supplies.nt", _supplies(count))
    nemo = run_peer("nemo_recursion", file)
    with bench.server.scratch(bench.load(file).database) as database, connect(bench.server.url(database)) as connection:
        started = time.perf_counter()
        connection.execute("CALL tbox_add.add_rule(%s)", [_RECURSIVE])
        seconds = time.perf_counter() - started
        ours = _rows(connection, f"SELECT {_NAME('indiv_id')} FROM onto.tainted")
    require_agreement("our recursive rule and Nemo's", ours, {"its facts": nemo["facts"]})
    return Figure(
        f"a recursive rule added to {count:,} facts", seconds, "Nemo, in memory", nemo["seconds"], max_ratio=3
    )
