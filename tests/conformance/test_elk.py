"""ELK's classification tests: each ontology against the taxonomy that comes with it."""

import psycopg
import pytest

from ontomind.client.loading import load_paths
from tests.support.axioms import trees_in
from tests.support.reference_data import data_files

THING, NOTHING = (f"http://www.w3.org/2002/07/owl#{name}" for name in ("Thing", "Nothing"))
NAMES = [path.stem for path in data_files("elk/*.owl")]


def superclasses_in(taxonomy):
    """Each class with all that are above it, itself and the top included."""
    above = {}
    for keyword, *operands in trees_in(taxonomy):
        if keyword == "Declaration":
            above.setdefault(operands[0][1], set())
        elif keyword == "SubClassOf":
            above.setdefault(operands[0], set()).add(operands[1])
            above.setdefault(operands[1], set())
        elif keyword == "EquivalentClasses":
            for name in operands:
                above.setdefault(name, set()).update(operands)

    def reach(name):
        seen, waiting = set(), [name, THING]
        while waiting:
            current = waiting.pop()
            if current not in seen:
                seen.add(current)
                waiting.extend(above.get(current, ()))
        return seen

    return {name: reach(name) for name in {*above, THING}}


@pytest.mark.parametrize("name", NAMES)
def test_classification(db, shared_data, name):
    expected = superclasses_in((shared_data / "elk" / f"{name}.taxonomy").read_bytes())
    path = shared_data / "elk" / f"{name}.owl"
    if NOTHING in expected[THING]:
        with pytest.raises(psycopg.IntegrityError) as refusal:
            load_paths(db, [path], None)
        assert refusal.value.sqlstate == "23K01"
        return

    load_paths(db, [path], None)
    classes = {iri for (iri,) in db.execute("SELECT iri FROM class")}
    assert classes >= expected.keys() - {THING, NOTHING}
    for iri in classes:
        above = expected.get(iri, expected[THING])
        [(satisfiable, found)] = db.execute(
            "SELECT tbox_qry.is_satisfiable(%(c)s), ARRAY(SELECT tbox_qry.get_superclasses(%(c)s))", {"c": f"<{iri}>"}
        )
        assert satisfiable == (NOTHING not in above), iri
        if satisfiable:
            assert set(found) == above - {iri, THING}, iri
    assert db.execute("SELECT * FROM ontomind.verify()").fetchall() == []
