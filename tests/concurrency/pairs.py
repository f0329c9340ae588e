"""Pairs of changes that bear on each other through one rule, with what must hold once both have been tried."""

import re
from dataclasses import dataclass

from tests.support.races import RETRY, race

CLASH = None
ROWS = """
    CREATE TABLE t (id serial PRIMARY KEY, one text, other text, n integer);
    CALL map_class('A', 't', 'one', 'other IS NULL AND n IS NULL');
    CALL map_property('p', 't', 'one', 'other'); CALL map_property('size', 't', 'one', 'n');
"""


@dataclass(frozen=True)
class Pair:
    """A change is a fact, the same after a minus, or SQL. `ends` has rows of some tables, or is CLASH."""

    given: str
    one: str
    other: str
    ends: dict[str, str] | None


SOME = "SubClassOf(ObjectSomeValuesFrom(p A) B)"
CHAIN = "SubObjectPropertyOf(ObjectPropertyChain(p q) r)"
BOTH = "SubClassOf(ObjectIntersectionOf(A B) C)"
KEY = "HasKey(A () (size))"
AT_MOST = "SubClassOf(A ObjectMaxCardinality(1 p B))"
PATH = "C(?a) <- p(?a, ?b), q(?b, ?c), r(?c, ?d)"
UNLESS = "C(?a) <- A(?a), not (p(?a, ?b), B(?b))"
LIMIT = "owl:Nothing(?a) <- A(?a), sum(?n : p(?b, ?a), size(?b, ?n)) > 10"
TOTAL = "weight(?a, ?t) <- A(?a), ?t = sum(?n : p(?b, ?a), size(?b, ?n))"
PAIRS = {
    "rule, links apart": Pair(f"{PATH}; q(x, y)", "p(w, x)", "r(y, z)", {"C": "w"}),
    "rule, links that meet": Pair(f"{PATH}; p(w, x)", "q(x, y)", "r(y, z)", {"C": "w"}),
    "rule, one going": Pair(f"{PATH}; p(w, x); q(x, y)", "-p(w, x)", "r(y, z)", {"C": ""}),
    "rule, classes apart": Pair("C(?a) <- A(?a), p(?a, ?b), B(?b); p(x, y)", "A(x)", "B(y)", {"C": "x"}),
    "rule, a class and a link": Pair("C(?a) <- p(?a, ?b), B(?b)", "p(x, y)", "B(y)", {"C": "x"}),
    "rule, supports swapped": Pair("C(?a) <- p(?a, _); C(?a) <- q(?a, _); p(x, y)", "-p(x, y)", "q(x, z)", {"C": "x"}),
    "rule, joined by a value": Pair(
        "r(?a, ?b) <- size(?a, ?n), weight(?b, ?n)", "size(x, 1)", "weight(y, 1)", {"r": "x,y"}
    ),
    "rule, not joined": Pair("r(?a, ?b) <- A(?a), B(?b)", "A(x)", "B(y)", {"r": "x,y"}),
    "not": Pair(f"{UNLESS}; p(x, y)", "A(x)", "B(y)", {"C": ""}),
    "not, both going": Pair(f"{UNLESS}; A(x); p(x, y); p(x, z); B(y); B(z)", "-B(y)", "-B(z)", {"C": "x"}),
    "not, supports swapped": Pair(
        f"{UNLESS}; C(?a) <- q(?a, _); A(x); p(x, y); B(y); q(x, z)", "-B(y)", "-q(x, z)", {"C": "x"}
    ),
    "the limit of a sum": Pair(f"{LIMIT}; A(w); p(x, w); p(y, w)", "size(x, 6)", "size(y, 7)", CLASH),
    "a sum, link and value": Pair(f"{TOTAL}; A(w)", "p(x, w)", "size(x, 6)", {"weight": "w,6"}),
    "a sum, one going": Pair(
        f"{TOTAL}; A(w); p(x, w); p(y, w); size(x, 6)", "-p(x, w)", "size(y, 7)", {"weight": "w,7"}
    ),
    "intersection": Pair(BOTH, "A(x)", "B(x)", {"C": "x"}),
    "intersection, one going": Pair(f"{BOTH}; A(x)", "-A(x)", "B(x)", {"C": ""}),
    "disjoint classes": Pair("DisjointClasses(A B)", "A(x)", "B(x)", CLASH),
    "new name": Pair(BOTH, "A(new)", "B(new)", {"C": "new"}),
    "existential": Pair(SOME, "p(x, y)", "A(y)", {"B": "x"}),
    "a recipe": Pair(f"{SOME}; p(old, y)", "p(new, y)", "A(y)", {"B": "new old"}),
    "existential, class going": Pair(f"{SOME}; A(y)", "p(x, y)", "-A(y)", {"B": ""}),
    "existential, link going": Pair(f"{SOME}; p(x, y)", "-p(x, y)", "A(y)", {"B": ""}),
    "existential, both supports going": Pair(f"{SOME}; A(y); A(z); p(x, y); p(x, z)", "-A(y)", "-A(z)", {"B": ""}),
    "existential, supports swapped": Pair(f"{SOME}; A(y); p(x, y); p(x, z)", "-A(y)", "A(z)", {"B": "x"}),
    "recursion": Pair("SubClassOf(ObjectSomeValuesFrom(p A) A); p(x, y); p(z, w)", "p(y, z)", "A(w)", {"A": "w x y z"}),
    "universal": Pair("SubClassOf(A ObjectAllValuesFrom(p B))", "A(x)", "p(x, y)", {"B": "y"}),
    "domain, both going": Pair("ObjectPropertyDomain(p A); p(x, y); p(x, z)", "-p(x, y)", "-p(x, z)", {"A": ""}),
    "domain, swapped": Pair("ObjectPropertyDomain(p A); p(x, y)", "-p(x, y)", "p(x, z)", {"A": "x"}),
    "witness": Pair(
        "SubClassOf(A ObjectSomeValuesFrom(p B)); SubClassOf(C ObjectAllValuesFrom(p ObjectComplementOf(B)))",
        "A(x)",
        "C(x)",
        CLASH,
    ),
    "subproperty": Pair("SubObjectPropertyOf(p r); SubObjectPropertyOf(q r)", "p(x, y)", "q(x, y)", {"r": "x,y"}),
    "subproperty, both going": Pair(
        "SubObjectPropertyOf(p r); SubObjectPropertyOf(q r); p(x, y); q(x, y)", "-p(x, y)", "-q(x, y)", {"r": ""}
    ),
    "inverse": Pair("InverseObjectProperties(p q); p(x, y)", "-p(x, y)", "q(y, x)", {"p": "x,y"}),
    "disjoint properties": Pair("DisjointObjectProperties(p q)", "p(x, y)", "q(x, y)", CLASH),
    "asymmetric": Pair("AsymmetricObjectProperty(p)", "p(x, y)", "p(y, x)", CLASH),
    "disjoint values": Pair(
        "DisjointDataProperties(size weight)",
        "size(x, 1)",
        "CALL abox_add.add_property_fact('x', '01', 'weight', datatype => 'xsd:integer')",
        CLASH,
    ),
    "chain": Pair(CHAIN, "p(x, y)", "q(y, z)", {"r": "x,z"}),
    "chain, one going": Pair(f"{CHAIN}; p(x, y)", "-p(x, y)", "q(y, z)", {"r": ""}),
    "transitive": Pair("TransitiveObjectProperty(p); p(y, z)", "p(x, y)", "p(z, w)", {"p": "x,w x,y x,z y,w y,z z,w"}),
    "functional": Pair("FunctionalObjectProperty(p); A(y)", "p(x, y)", "p(x, z)", {"A": "y z"}),
    "functional, one going": Pair("FunctionalObjectProperty(p); A(y); p(x, y)", "-p(x, y)", "p(x, z)", {"A": "y"}),
    "functional value": Pair("FunctionalDataProperty(size)", "size(x, 1)", "size(x, 2)", CLASH),
    "maximum, its fillers": Pair(f"{AT_MOST}; A(x); C(y); p(x, y); p(x, z)", "B(y)", "B(z)", {"C": "y z"}),
    "maximum, its class": Pair(f"{AT_MOST}; B(y); B(z); C(y); p(x, y)", "A(x)", "p(x, z)", {"C": "y z"}),
    "equals": Pair("FunctionalObjectProperty(p); p(x, y)", "p(x, z)", "q(w, z)", {"q": "w,y w,z"}),
    "equals parted": Pair("FunctionalObjectProperty(p); p(x, y); p(x, z)", "-p(x, z)", "A(z)", {"A": "z"}),
    "different": Pair("FunctionalObjectProperty(p); DifferentIndividuals(y z)", "p(x, y)", "p(x, z)", CLASH),
    "key": Pair(f"{KEY}; A(x); A(y); B(x)", "size(x, 1)", "size(y, 1)", {"B": "x y"}),
    "key, one going": Pair(f"{KEY}; A(x); A(y); B(x); size(x, 1)", "-A(x)", "size(y, 1)", {"B": "x"}),
    "value": Pair(
        "SubClassOf(A ObjectHasValue(p y)); SubClassOf(ObjectSomeValuesFrom(p B) C)", "A(x)", "B(y)", {"C": "x"}
    ),
    "nominal": Pair("SubClassOf(A ObjectOneOf(y))", "A(x)", "B(y)", {"B": "x y"}),
    "nominal behind a witness": Pair(
        "SubClassOf(A ObjectSomeValuesFrom(q ObjectHasValue(p y))); "
        "SubClassOf(ObjectSomeValuesFrom(q ObjectSomeValuesFrom(p B)) C)",
        "A(x)",
        "B(y)",
        {"C": "x"},
    ),
    "self": Pair("SubClassOf(ObjectIntersectionOf(A ObjectHasSelf(p)) B)", "A(x)", "p(x, x)", {"B": "x"}),
    "data test": Pair(
        "SubClassOf(ObjectIntersectionOf(A DataSomeValuesFrom(size xsd:integer)) B)", "A(x)", "size(x, 1)", {"B": "x"}
    ),
    "data witness": Pair(
        "FunctionalDataProperty(size); SubClassOf(A DataSomeValuesFrom(size xsd:string))", "A(x)", "size(x, 1)", CLASH
    ),
    "global": Pair(
        "SubClassOf(ObjectSomeValuesFrom(owl:topObjectProperty A) B)", "A(x)", "C(new)", {"B": "new w x y z"}
    ),
    "axiom": Pair("", "CALL tbox_add.add_axiom('SubClassOf(A B)')", "A(x)", {"B": "x"}),
    "a literal's last use": Pair(
        "CALL abox_add.add_property_fact('x', 1, 'size')", "-size(x, 1)", "size(y, 1)", {"size": "y,1"}
    ),
    "an individual's last row": Pair(
        "INSERT INTO t (one) VALUES ('new')", "DELETE FROM t", "B(new)", {"A": "", "B": "new"}
    ),
    "a fact's last row, and a new one": Pair(
        "INSERT INTO t (one) VALUES ('x')", "DELETE FROM t WHERE id = 1", "INSERT INTO t (one) VALUES ('x')", {"A": "x"}
    ),
    "a fact's last two rows": Pair(
        "INSERT INTO t (one) VALUES ('x'), ('x')", "DELETE FROM t WHERE id = 1", "DELETE FROM t WHERE id = 2", {"A": ""}
    ),
    "a row and a call": Pair("INSERT INTO t (one, other) VALUES ('x', 'y')", "DELETE FROM t", "p(x, y)", {"p": "x,y"}),
}


def as_sql(change):
    if "<-" in change:
        return f"CALL tbox_add.add_rule('{change}')"
    fact = re.fullmatch(r"(-?)(\w+)\((\w+)(?:, (\w+))?\)", change)
    if not fact or fact[2].endswith("Property"):
        return change if change.split()[0].isupper() and "(" not in change.split()[0] else None
    routine = "abox_del.delete" if fact[1] else "abox_add.add"
    if fact[4] is None:
        return f"CALL {routine}_class_fact('{fact[3]}', '{fact[2]}')"
    value = fact[4] if fact[4].isdigit() else f"'{fact[4]}'"
    return f"CALL {routine}_property_fact('{fact[3]}', {value}, '{fact[2]}')"


def patch(kb, routine, old, new):
    """Changes a private routine in this database."""
    source = kb.value("SELECT pg_get_functiondef(%s::regproc)", f"ontomind_private.{routine}")
    assert old in source
    kb.db.execute(f"BEGIN; SET LOCAL search_path = ontomind_private; {source.replace(old, new)}; COMMIT")


def use_the_general_plan(kb):
    patch(kb, "may_plan_few", "RETURN true", "RETURN false")


def faults_after(kb, url, pair, level, swapped):
    """Runs the pair, and lists what is wrong."""
    kb.declare("A B C", "p q r", "size weight")
    kb.run("SELECT individual(name) FROM unnest('{w,x,y,z}'::text[]) name;" + ROWS)
    for given in filter(None, pair.given.split("; ")):
        kb.run(as_sql(given) or f"CALL tbox_add.add_axiom('{given}')")
    changes = [as_sql(pair.one), as_sql(pair.other)]
    errors = [code for code in race(kb, url, level, *changes[:: -1 if swapped else 1]) if code not in RETRY]
    faults = [errors] if errors != (["23K01"] if pair.ends is CLASH else []) else []
    faults += [kb.table(name) for name, rows in (pair.ends or {}).items() if sorted(kb.table(name)) != rows.split()]
    faults += kb.rows("SELECT name FROM a_resource GROUP BY name HAVING count(*) > 1")
    faults += kb.rows("SELECT range FROM size WHERE value_id NOT IN (SELECT id FROM ontomind_private.literal)")
    return faults or kb.differences()
