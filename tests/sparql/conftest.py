import psycopg
import pytest

from ontomind.client.loading import load_paths
from tests.support.sparql import Sparql

PREFIXES = """
    @prefix : <urn:ontomind:onto#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> ."""
CELLAR = """
    :Drink a owl:Class . :Food a owl:Class .
    :Wine rdfs:subClassOf :Drink ; owl:disjointWith :Food ; rdfs:label "wine"@en, "vin"@fr .
    :Bordeaux rdfs:subClassOf :Wine .
    :GreatBordeaux rdfs:subClassOf :Bordeaux,
        [ a owl:Restriction ; owl:onProperty :from ; owl:someValuesFrom owl:Thing ] .
    :from a owl:ObjectProperty ; rdfs:domain :Wine ; rdfs:range :Chateau ;
        rdfs:subPropertyOf :near ; owl:inverseOf :makes .
    :price a owl:DatatypeProperty .
    :Petrus a :GreatBordeaux ; :price 4200 ; rdfs:label "Pétrus" .
    :Blend a :GreatBordeaux ; :from :East, :West ; :price "012"^^xsd:int, 12.0 .
    :Plonk a :Wine ; :price 3.5 ; owl:sameAs :Cheap .
    :Bread a :Food .
    :East :road :West . :West :road :North . :North :road :East .
    :Nowhere rdfs:comment "only annotated" .
"""


def load_cellar(db, folder):
    (file := folder / "cellar.ttl").write_text(PREFIXES + CELLAR, encoding="utf-8")
    load_paths(db, [file], None)


@pytest.fixture(scope="session")
def cellar_db(pg_server, installed_template, tmp_path_factory):
    with (
        pg_server.database("cellar", installed_template) as database,
        psycopg.connect(database.url, autocommit=True) as db,
    ):
        # Compiled SQL must work on any search path.
        db.execute("SET jit = off; SET search_path = ''; SET statement_timeout = 120000")
        load_cellar(db, tmp_path_factory.mktemp("cellar"))
        yield db


@pytest.fixture
def cellar(cellar_db):
    """A small knowledge base. What a test changes must verify, and is then rolled back."""
    with cellar_db.transaction(force_rollback=True):
        yield Sparql(cellar_db)
        if cellar_db.execute("SELECT pg_current_xact_id_if_assigned()").fetchone()[0]:
            assert cellar_db.execute("SELECT * FROM ontomind.verify()").fetchall() == []
