"""The released PL/Python layer, once the SQL has been upgraded."""

import psycopg
import pytest

from ontomind import __version__
from ontomind.client.installation import install
from tests.support.command_line import CommandLine
from tests.support.knowledge import refused
from tests.support.plpython import SERVER_PYTHON, readable_folder, require_plpython

# The view holds a family's number, for ORDER BY and for isNumeric.
VIEW = """CALL abox_qry.create_view('prices',
    'SELECT ?x { ?x :price ?p FILTER(isNumeric(?p) && ?p != "none") } ORDER BY DESC(?p) LIMIT 2')"""
LOAD = "CALL ontomind.load_document(%s, 'turtle')"
PRICES = '@prefix : <urn:ontomind:onto#> . :a :price 9 . :b :price 10.5 . :c :price 2e1 . :d :price "ask" .'
ASK = "SELECT abox_qry.sparql('ASK { :a :price 9 }')"


@pytest.mark.long
def test_it_is_refused_until_it_is_set_up_again_and_its_views_keep_working(pg_server, release, empty_database):
    require_plpython(pg_server)
    url = empty_database.url
    with readable_folder() as folder, psycopg.connect(url, autocommit=True) as db:
        set_up = ["--db", empty_database.admin_url, "install-python", "--folder", folder, "--python", SERVER_PYTHON]
        released = CommandLine({"ONTOMIND_DB": url}, folder=release)
        released.succeeds("install")
        released.succeeds(*set_up)
        db.execute(LOAD, [PRICES])
        db.execute(VIEW)

        install(db)
        for statement, values in [(ASK, None), (VIEW.replace("prices", "other"), None), (LOAD, [PRICES])]:
            with refused("55000", "0.1.0", __version__, "install-python"):
                db.execute(statement, values)
        assert sorted(db.execute("SELECT x FROM prices")) == [("b",), ("c",)]

        CommandLine({}).succeeds(*set_up)
        with refused("55000", "reconnect"):
            db.execute(ASK)
        with psycopg.connect(url) as reconnected:
            assert reconnected.execute(ASK).fetchall() == [({"ask": True},)]
            reconnected.execute(LOAD, ["<urn:e> <urn:ontomind:onto#price> 11 ."])
            assert sorted(reconnected.execute("SELECT x FROM prices")) == [("c",), ("urn:e",)]
