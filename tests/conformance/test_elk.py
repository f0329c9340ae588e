"""ELK's classification tests: each ontology against the taxonomy that comes with it."""

import psycopg
import pytest

from ontomind.client.loading import load_paths
from tests.support.axioms import NOTHING, THING, superclasses_in
from tests.support.reference_data import data_files

NAMES = [path.stem for path in data_files("elk/*.owl")]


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
