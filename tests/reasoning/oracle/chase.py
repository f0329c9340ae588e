"""Applies rules until nothing new follows, inventing unnamed things one generation at a time.

Whatever it derives is entailed. It stops at a bound, which test_oracle.py shows to be enough.
"""

from collections import defaultdict
from itertools import count
from typing import NamedTuple

from tests.reasoning.oracle.rules import CLASH


class Bound(NamedTuple):
    generations: int = 6
    applications: int = 3000


def is_variable(term):
    return isinstance(term, int)


def ground(atoms, binding):
    return tuple((predicate, *(binding.get(term, term) for term in terms)) for predicate, *terms in atoms)


def unify(pattern, atom, binding):
    extended = dict(binding)
    for term, actual in zip(pattern[1:], atom[1:], strict=True):
        if (extended.setdefault(term, actual) if is_variable(term) else term) != actual:
            return None
    return extended


class Chase:
    def __init__(self, rules, bound):
        self.atoms = set()
        self.applications = set()  # Each is (premises, conclusion).
        self._index = defaultdict(list)
        self._agenda = []
        self._wishes = []  # Heads that call for something unnamed.
        self._unnamed = (f"unnamed {number}" for number in count())
        self._rules_by_premise = defaultdict(list)
        for rule in rules:
            for premise in rule.body:
                self._rules_by_premise[premise[0]].append((premise, rule))
            if not rule.body:
                self._apply(rule, {})
        self._saturate()
        for _ in range(bound.generations):
            if len(self.applications) < bound.applications:
                self._grant_wishes()

    @property
    def consistent(self):
        return CLASH not in self.atoms

    def _candidates(self, pattern):
        known = [(place, term) for place, term in enumerate(pattern[1:]) if not is_variable(term)]
        return self._index[(pattern[0], *known[:1])]

    def matches(self, patterns, binding):
        if not patterns:
            yield binding
            return
        rarest, *others = sorted(ground(patterns, binding), key=lambda pattern: len(self._candidates(pattern)))
        for atom in self._candidates(rarest):
            if (extended := unify(rarest, atom, binding)) is not None:
                yield from self.matches(others, extended)

    def _apply(self, rule, binding):
        premises, head = ground(rule.body, binding), ground(rule.head, binding)
        if any(is_variable(term) for atom in head for term in atom[1:]):
            self._wishes.append((premises, head))
        else:
            self._conclude(premises, head)

    def _conclude(self, premises, conclusions):
        self.applications.update((premises, conclusion) for conclusion in conclusions)
        self._agenda.extend(conclusions)

    def _saturate(self):
        while self._agenda and self.consistent:
            atom = self._agenda.pop()
            if atom in self.atoms:
                continue
            self.atoms.add(atom)
            self._index[(atom[0],)].append(atom)
            for place, term in enumerate(atom[1:]):
                self._index[(atom[0], (place, term))].append(atom)
            for premise, rule in self._rules_by_premise[atom[0]]:
                if (binding := unify(premise, atom, {})) is not None:
                    for match in self.matches([other for other in rule.body if other != premise], binding):
                        self._apply(rule, match)

    def _grant_wishes(self):
        wishes, self._wishes = self._wishes, []
        for premises, head in wishes:
            if next(self.matches(head, {}), None) is None:
                witness = next(self._unnamed)
                self._conclude(premises, ground(head, {t: witness for atom in head for t in atom if is_variable(t)}))
                self._saturate()
