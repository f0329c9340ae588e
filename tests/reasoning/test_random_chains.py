"""Random edits of deep role hierarchies with chains, compared at every step with a naive chase.

A class only demands links to later classes, and no test leads back to one, so the chase ends.
"""

from collections import defaultdict
from random import Random

import pytest

from tests.reasoning.histories.generator import SEED

DEMANDING, TESTED, NAMES = ["A", "B", "C", "D"], ["P", "Q", "R"], ["a", "b", "c"]


def role_text(role):
    return f"r{role}" if role > 0 else f"ObjectInverseOf(r{-role})"


def text(statement):
    match statement:
        case "chain", (only,), head:
            return f"SubObjectPropertyOf({role_text(only)} {role_text(head)})"
        case "chain", body, head:
            return f"SubObjectPropertyOf(ObjectPropertyChain({' '.join(map(role_text, body))}) {role_text(head)})"
        case "demand", sub, role, filler:
            return f"SubClassOf({sub} ObjectSomeValuesFrom({role_text(role)} {filler}))"
        case "test", role, filler, sup:
            return f"SubClassOf(ObjectSomeValuesFrom({role_text(role)} {filler}) {sup})"
        case "type", name, own:
            return f"{own}({name})"
        case "link", role, x, y:
            return f"r{role}({x}, {y})"


def chase(statements):
    """The members of each class. A tuple is an unnamed individual; `("A",)` stands for any A."""
    given = defaultdict(list)
    for kind, *parts in statements:
        given[kind].append(parts)
    members, links = defaultdict(set), defaultdict(set)
    for name, own in given["type"] + [((own,), own) for own in DEMANDING]:
        members[own].add(name)

    def link(role, pairs):
        links[role] |= pairs
        links[-role] |= {(y, x) for x, y in pairs}

    for role, x, y in given["link"]:
        link(role, {(x, y)})
    for sub, role, filler in sorted(given["demand"]):
        link(role, {(x, (x, role, filler)) for x in members[sub]})
        members[filler] |= {(x, role, filler) for x in members[sub]}
    size = None
    while size != (size := sum(map(len, [*links.values(), *members.values()]))):
        for body, head in given["chain"]:
            pairs = links[body[0]]
            for role in body[1:]:
                pairs = {(x, z) for x, y in pairs for middle, z in links[role] if y == middle}
            link(head, set(pairs))
        for role, filler, sup in given["test"]:
            members[sup] |= {x for x, y in links[role] if filler == "owl:Thing" or y in members[filler]}
    return members


def draw(random, levels, has_inverses):
    """Chains are regular: each leads to a higher level, or has its own head first or last."""

    def role(lowest=1, highest=levels):
        return random.randint(max(lowest, 1), highest) * random.choice([1, 1, -1] if has_inverses else [1])

    head = random.randint(2, levels)
    one, other = role(head - 2, head - 1), role(head - 2, head - 1)
    sub, filler = sorted(random.sample(DEMANDING, 2))
    return random.choice(
        [
            ("chain", random.choice([(one,), (one, other), (head, one), (one, head), (head, head)]), head),
            *[("demand", sub, role(), filler)] * 2,
            ("test", role(levels - 2), random.choice([*DEMANDING, *TESTED, "owl:Thing"]), random.choice(TESTED)),
            ("type", random.choice(NAMES), sub),
            ("link", abs(role()), random.choice(NAMES), random.choice(NAMES)),
        ]
    )


@pytest.mark.parametrize("number", [0, *(pytest.param(number, marks=pytest.mark.long) for number in range(1, 6))])
@pytest.mark.parametrize(("levels", "has_inverses"), [(5, True), (9, False)])
def test_the_engine_agrees_with_the_chase(kb, levels, has_inverses, number):
    random = Random(f"{SEED} {levels} {number}")
    kb.declare(" ".join(DEMANDING + TESTED), " ".join(f"r{level}" for level in range(1, levels + 1)))
    tower = [("chain", body, head) for head in range(2, levels + 1) for body in [(head, head - 1), (head - 1, head)]]
    stated = [*tower, ("demand", "A", levels, "B"), ("demand", "B", levels - 1, "C"), ("demand", "C", 1, "D")]
    stated.append(("test", levels, "C", "P"))
    kb.add(*map(text, stated))
    for step in range(24):
        if step > 8 and random.random() < 0.35:
            kb.delete(text(stated.pop(random.randrange(len(stated)))))
        elif (statement := draw(random, levels, has_inverses)) not in stated:
            stated.append(statement)
            kb.add(text(statement))
        members, history = chase(stated), "\n".join(map(text, stated))
        for sup in TESTED:
            assert set(kb.table(sup)) == members[sup] & set(NAMES), history
            below = set(kb.column("SELECT name FROM tbox_qry.get_subclasses(%s)", sup)) & set(DEMANDING)
            assert below == {own for own in DEMANDING if (own,) in members[sup]}, history
    assert kb.differences() == []
