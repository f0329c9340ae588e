"""Random rules, axioms and facts, each in our words and in clingo's, with what depends on what."""

from dataclasses import dataclass, field

import clingo

CLASSES = [f"c{number}" for number in range(6)]
LINKS = [f"p{number}" for number in range(4)]
VALUES = [f"d{number}" for number in range(3)]
INDIVIDUALS = [f"i{number}" for number in range(4)]
EQUALITY = "eq"

BACKGROUND = "\n".join(
    [
        *(f"eq({name}, {name})." for name in INDIVIDUALS),
        "eq(Y, X) :- eq(X, Y). eq(X, Z) :- eq(X, Y), eq(Y, Z). alias(X) :- eq(X, Y), Y < X.",
        *(f"{name}(Y) :- {name}(X), eq(X, Y)." for name in CLASSES),
        *(f"{name}(Z, Y) :- {name}(X, Y), eq(X, Z)." for name in LINKS + VALUES),
        *(f"{name}(X, Z) :- {name}(X, Y), eq(Y, Z)." for name in LINKS),
    ]
)


@dataclass(frozen=True)
class Statement:
    kind: str
    text: str
    logic: str
    gives: tuple = ()
    reads: tuple = ()
    guarded: tuple = ()  # what must not depend on what it gives


@dataclass
class Body:
    ours: list = field(default_factory=list)
    theirs: list = field(default_factory=list)
    reads: list = field(default_factory=list)
    guarded: list = field(default_factory=list)

    def add(self, ours, theirs, *reads):
        self.ours.append(ours)
        self.theirs.append(theirs)
        self.reads += reads

    def atom(self, name, *terms):
        self.add(*atom(name, *terms), name)


def atom(name, *terms):
    """A variable is in upper case."""
    ours = ", ".join(f"?{term}" if term.isupper() else term for term in terms)
    return f"{name}({ours})", f"{name}({', '.join(terms)})"


def consequences(statements):
    """The facts that hold, or None if there is a contradiction."""
    control = clingo.Control(["0", "--warn=none"])
    control.add(BACKGROUND + "\n" + "\n".join(statement.logic for statement in statements))
    control.ground()
    with control.solve(yield_=True) as models:
        found = [{str(fact) for fact in model.symbols(atoms=True)} for model in models]
    assert len(found) <= 1
    return {fact for fact in found[0] if not fact.startswith(("eq", "alias"))} if found else None


def has_forbidden_cycle(statements):
    sources = {name: {EQUALITY} for name in CLASSES + LINKS + VALUES} | {EQUALITY: set()}
    for statement in statements:
        for name in statement.gives:
            sources[name].update(statement.reads)

    def closure(names):
        wider = set(names).union(*(sources[name] for name in names))
        return wider if wider == set(names) else closure(wider)

    return any(closure(statement.guarded) & set(statement.gives) for statement in statements)


class Generator:
    def __init__(self, random, with_equality):
        self.random, self.pick, self.with_equality = random, random.choice, with_equality

    def fact(self):
        name = self.pick(self.pick([CLASSES, LINKS, LINKS[:2], VALUES[:1]]))
        terms = [self.pick(INDIVIDUALS)]
        if name not in CLASSES:
            terms.append(self.pick(INDIVIDUALS) if name in LINKS else str(self.random.randint(1, 5)))
        text = f"{name}({', '.join(terms)})"
        return Statement("fact", text, text + ".")

    def axiom(self):
        (a, b), (p, q) = self.random.sample(CLASSES, 2), self.random.sample(LINKS, 2)
        (x, y), d = self.random.sample(INDIVIDUALS, 2), self.pick(VALUES[1:])
        plain = [
            (f"SubClassOf({a} {b})", f"{b}(X) :- {a}(X).", (b,), (a,)),
            (f"SubClassOf(ObjectSomeValuesFrom({p} {a}) {b})", f"{b}(X) :- {p}(X, Y), {a}(Y).", (b,), (p, a)),
            (f"ObjectPropertyRange({p} {a})", f"{a}(Y) :- {p}(X, Y).", (a,), (p,)),
            (f"DataPropertyDomain({d} {a})", f"{a}(X) :- {d}(X, V).", (a,), (d,)),
            (f"SubObjectPropertyOf({p} ObjectInverseOf({q}))", f"{q}(Y, X) :- {p}(X, Y).", (q,), (p,)),
            (f"TransitiveObjectProperty({p})", f"{p}(X, Z) :- {p}(X, Y), {p}(Y, Z)."),
            (f"SubClassOf({a} ObjectHasValue({p} {x}))", f"{p}(X, {x}) :- {a}(X).", (p,), (a,)),
            (f"SubClassOf({a} ObjectComplementOf({b}))", f":- {a}(X), {b}(X)."),
            (f"FunctionalDataProperty({d})", f":- {d}(X, V), {d}(X, W), V != W."),
            (f"AsymmetricObjectProperty({p})", f":- {p}(X, Y), {p}(Y, X)."),
        ]
        equating = [
            (f"SameIndividual({min(x, y)} {max(x, y)})", f"eq({x}, {y})."),
            ("FunctionalObjectProperty(p0)", "eq(Y, Z) :- p0(X, Y), p0(X, Z).", (EQUALITY,), ("p0",)),
        ]
        return Statement("axiom", *self.pick(equating if self.with_equality and self.random.random() < 0.5 else plain))

    def joined(self, body, known, fresh):
        """Adds an atom about a known variable, or now and then about none."""
        name, term = self.pick(CLASSES + LINKS * 2), self.pick(known) if self.random.random() < 0.9 else fresh
        terms = [term]
        if name in LINKS:
            terms.append(self.pick([fresh, fresh, fresh, self.pick(known), self.pick(INDIVIDUALS)]))
            self.random.shuffle(terms)
        body.atom(name, *terms)
        return [fresh] if fresh in terms else []

    def negation(self, body, known):
        inner, term = Body(), self.pick(known)
        if self.random.random() < 0.6:
            name = self.pick(CLASSES + LINKS)
            inner.atom(name, term, *([self.pick(["_", *known])] if name in LINKS else []))
            body.add(f"not {inner.ours[0]}", f"not {inner.theirs[0]}")
        else:
            inner.atom(self.pick(LINKS), *self.random.sample([term, "N"], 2))
            inner.atom(self.pick(CLASSES), "N")
            body.add(f"not ({', '.join(inner.ours)})", f"#count {{ N : {', '.join(inner.theirs)} }} = 0")
        body.reads += inner.reads
        body.guarded += inner.reads

    def aggregate(self, body, known):
        inner, function = Body(), self.pick(["count", "sum", "min", "max"])
        if self.random.random() < 0.85:
            inner.atom(self.pick(LINKS[:2]), *self.random.sample([self.pick(known), "M"], 2))
        if self.random.random() < 0.3 or (function == "count" and not inner.ours):
            inner.atom(self.pick(CLASSES), "M")
        if function != "count":
            inner.atom(self.pick(VALUES[:2]), "M", "W")
        of = "M" if function == "count" else "W"
        body.add(
            f"?T = {function}(?{of} : {', '.join(inner.ours)})",
            f"T = #{function} {{ {of}, M : {', '.join(inner.theirs)}, not alias(M) }}, #inf < T < #sup",
            *inner.reads,
        )
        body.guarded += inner.reads

    def rule(self):
        """Also gives the same body as a query."""
        body, known, value, computed_from = Body(), ["X"], None, []
        if self.random.random() < 0.5:
            body.atom(self.pick(CLASSES), "X")
        else:
            body.atom(self.pick(LINKS), "X", "Y")
            known.append("Y")
        for fresh in ["U", "Z"][: self.pick([0, 0, 1, 1, 2])]:
            known += self.joined(body, known, fresh)
        shape = self.random.random()
        if shape < 0.25:
            source, value = self.pick(VALUES[:2]), "V"
            body.atom(source, self.pick(known), "V")
            if self.random.random() < 0.5:
                body.add("?T = ?V * 2 - 1", "T = V * 2 - 1")
                value, computed_from = "T", [source]
        elif shape < 0.55:
            self.aggregate(body, known)
            value = "T"
        if value and self.random.random() < 0.5:
            test = f"{value} {self.pick(['<', '>', '>=', '!=', '='])} {self.random.randint(0, 4)}"
            body.add(f"?{test}", test)
        if self.random.random() < 0.45:
            self.negation(body, known)
        if len(known) > 1 and self.random.random() < 0.2:
            body.add(f"?X != ?{known[1]}", f"not eq(X, {known[1]})", EQUALITY)
            body.guarded.append(EQUALITY)

        name = self.pick(VALUES[1:] if value and self.random.random() < 0.7 else CLASSES + LINKS[1:])
        terms = [self.pick(known * 5 + INDIVIDUALS[:1])]
        if name not in CLASSES:
            terms.append(value if name in VALUES else self.pick(known * 5 + INDIVIDUALS[-1:]))
        head, gives = atom(name, *terms), (name,)
        if self.random.random() < 0.06:
            head, gives = ("owl:Nothing(?X)", ""), ()
        guarded = body.guarded + (computed_from if name in VALUES else [])
        ours, theirs = ", ".join(self.random.sample(body.ours, len(body.ours))), ", ".join(body.theirs)
        asked = ["X", *([value] if value else [])]
        return (
            Statement(
                "rule", f"{head[0]} <- {ours}", f"{head[1]} :- {theirs}.", gives, tuple(body.reads), tuple(guarded)
            ),
            Statement("query", f"{atom('q', *asked)[0]} <- {ours}", f"{atom('q', *asked)[1]} :- {theirs}."),
        )
