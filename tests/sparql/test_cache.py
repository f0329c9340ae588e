"""A query that is asked again is not compiled again, and its answer is never stale."""

from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import psycopg
import pytest

from ontomind.client.querying import sparql_transaction
from ontomind.sparql import CompiledQuery, Form, SparqlError, cache
from tests.support.knowledge import Knowledge, refused
from tests.support.sparql import Sparql

WINES = "SELECT ?x { ?x a :Wine }"
SUGAR = "SELECT ?s { :Petrus :sugar ?s }"


class Counting(Sparql):
    statements = 0

    def value(self, sql):
        self.statements += 1
        return super().value(sql)

    def again(self, text, **options):
        """Asks until the server keeps its plans too."""
        first = self.sorted(text, **options)
        warnings, self.statements = self.warnings, 0
        assert [self.sorted(text, **options) for _ in range(7)] == [first] * 7
        assert (self.statements, self.warnings) == (7, warnings)
        return first


@pytest.fixture
def asker(wine):
    wine.add("sugar(Petrus, dry)")
    wine.run("SET jit = off")
    return Counting(wine.db)


@pytest.fixture(params=["the same session", "another session"])
def writer(request, wine, db_url):
    with psycopg.connect(db_url, autocommit=True) as other:
        other.execute("SET search_path = public, onto, ontomind")
        yield wine if request.param == "the same session" else Knowledge(other)


def test_other_facts_need_no_compiling(asker, wine):
    asker.again(SUGAR)
    wine.add("sugar(Petrus, sweet)", "Wine(Latour)")
    asker.statements = 0
    assert (asker.sorted(SUGAR), asker.statements) == (["dry", "sweet"], 1)


def test_axioms(asker, writer):
    query, axiom = "SELECT ?x { ?x :sugar [] }", "SubClassOf(Bordeaux ObjectSomeValuesFrom(sugar WineSugar))"
    writer.add("Bordeaux(Latour)")
    assert asker.again(query) == ["Petrus"]
    writer.add(axiom)
    assert asker.again(query) == ["Latour", "Petrus"]
    writer.delete(axiom)
    assert asker.again(query) == ["Petrus"]


def test_names_and_their_warnings(asker, writer):
    query = "SELECT ?x { ?x a :Cheese }"
    assert asker.again(query) == []
    writer.declare("Cheeses")
    assert asker.again(query) == []
    assert "Did you mean :Cheeses?" in asker.warnings[0]
    for name in ("Brie", "Feta"):
        writer.declare("Cheese")
        writer.add(f"Cheese({name})")
        assert (asker.again(query), asker.warnings) == ([name], [])
        writer.run("CALL tbox_del.delete_class('Cheese', cascade => true)")
    assert asker.again(query) == []


def test_a_new_class_under_a_variable(asker, writer):
    query = "SELECT ?x { ?x a ?c FILTER STRENDS(STR(?c), 'Cheese') }"
    assert asker.again(query) == []
    writer.declare("Cheese")
    writer.add("Cheese(Brie)")
    assert asker.again(query) == ["Brie"]


def test_prefixes(asker, writer):
    query = "SELECT ?x { ?x a my:Wine }"
    with pytest.raises(SparqlError):
        asker.sorted(query)
    writer.run("CALL add_prefix('my', 'urn:ontomind:onto#')")
    assert asker.again(query) == ["Petrus"]
    writer.run("CALL add_prefix('my', 'urn:elsewhere#')")
    assert asker.again(query) == []


def test_tables_and_options(asker, writer):
    query = "SELECT ?x { ?x a :Cheese }"
    writer.run("CALL alter_kb(table_budget => 0)")
    writer.declare("Cheese")
    writer.add("Cheese(Brie)")
    assert asker.again(query) == ["Brie"]
    assert "overflow" in asker.compile(query).sql
    writer.run("CALL alter_kb(table_budget => 100, unique_names => true)")
    writer.declare("Cheese")
    writer.add("Cheese(Feta)")
    assert "overflow" not in asker.compile(query).sql
    assert asker.again(query) == ["Brie", "Feta"]


def test_constants_that_come_and_go(asker, writer):
    query, by_value = "SELECT ?s { :Latour :sugar ?s }", "SELECT ?x { ?x :price 12 }"
    writer.declare(data="price")
    assert asker.again(query) == asker.again(by_value) == []
    for sugar in ("dry", "sweet"):
        writer.add(f"sugar(Latour, {sugar})")
        writer.run("CALL abox_add.add_property_fact('Latour', 12, 'price')")
        assert (asker.again(query), asker.again(by_value)) == ([sugar], ["Latour"])
        writer.run("CALL abox_del.delete_individual('Latour')")
    assert asker.again(query) == asker.again(by_value) == []


def test_a_transaction_that_is_rolled_back(asker, wine):
    query = "SELECT ?c { :Brie a :Cheese ; :sugar ?c }"
    for sugar in ("dry", "sweet"):
        with wine.db.transaction(force_rollback=True):
            wine.declare("Cheese")
            wine.add("Cheese(Brie)", f"sugar(Brie, {sugar})")
            assert asker.again(query) == [sugar]
    assert asker.again(query) == []


def test_each_snapshot_gets_its_own_answer(asker, db_url):
    with psycopg.connect(db_url, autocommit=True) as other, sparql_transaction(other, one_snapshot=True):
        earlier = Counting(other)
        assert earlier.again(SUGAR) == ["dry"]
        asker.db.execute("CALL abox_del.delete_individual('Petrus')")
        asker.db.execute("CALL abox_add.add_property_fact('Petrus', 'sweet', 'sugar')")
        assert (asker.again(SUGAR), earlier.again(SUGAR)) == (["sweet"], ["dry"])


def test_knowledge_bases_that_are_dropped_and_made_again(asker, writer):
    assert asker.again(SUGAR) == ["dry"]
    asker.db.execute("SET ontomind.kb = other")
    for sugar in ("sweet", "brut"):
        writer.run("CALL create_kb('other')")
        writer.run("CALL tbox_add.add_object_property('sugar', kb => 'other')")
        writer.run("CALL abox_add.add_property_fact('Petrus', %s, 'sugar', kb => 'other')", sugar)
        assert asker.again(SUGAR) == [sugar]
        writer.run("CALL drop_kb('other')")
    with refused("42704", "other"):
        asker.sorted(SUGAR)
    asker.db.execute("RESET ontomind.kb")
    assert asker.again(SUGAR) == ["dry"]


def test_another_database(asker, pg_server, installed_template):
    with (
        pg_server.database(f"other_{uuid4().hex}", installed_template) as database,
        psycopg.connect(database.url, autocommit=True) as db,
    ):
        Knowledge(db).declare(properties="sugar")
        Knowledge(db).add("sugar(Petrus, sweet)")
        assert [each.again(SUGAR) for each in (asker, Counting(db), asker)] == [["dry"], ["sweet"], ["dry"]]


def test_rights(asker, wine, admin_url):
    role = f"reader_{uuid4().hex}"
    with psycopg.connect(admin_url, autocommit=True) as db:
        db.execute(f"CREATE ROLE {role}; SET ROLE {role}")
        wine.run("CALL create_kb('open')")
        wine.run("CALL grant_right('read', %s, kb => 'open')", role)
        wine.run("CALL grant_right('read', %s)", role)
        reader = Counting(db)
        assert reader.again(WINES) == ["Petrus"]
        wine.run("CALL revoke_right('read', %s)", role)
        assert asker.again(WINES) == ["Petrus"]
        with refused("42501", "may not read"):
            reader.sorted(WINES)


def test_the_arguments_are_told_apart(asker, wine):
    wine.add("SubClassOf(Bordeaux ObjectSomeValuesFrom(sugar WineSugar))", "Bordeaux(Latour)")
    query = "SELECT ?x { ?x <#sugar> ?y }"
    assert asker.again(query, base="urn:ontomind:onto") == ["Petrus"]
    assert asker.again(query, base="urn:ontomind:onto", existential=True) == ["Latour", "Petrus"]
    assert asker.again(query, base="urn:elsewhere") == []
    assert len({asker.compile(SUGAR, **each).sql for each in ({}, {"pretty": True}, {"lasting": True})}) == 3


def test_a_caller_cannot_spoil_an_entry(asker):
    asker.compile(WINES).variables.clear()
    asker.compile(WINES).warnings.append("mine")
    assert (asker.compile(WINES).variables, asker.warnings) == (["x"], [])


def test_the_cache_is_bounded(db, monkeypatch):
    monkeypatch.setattr(cache, "MAX_QUERIES", 3)
    monkeypatch.setattr(cache, "MAX_CHARACTERS", 10_000)
    queries = cache.QueryCache()

    def compiled_among(*texts):
        compiled = []
        for text in texts:

            def compile_with(database, text=text):
                compiled.append(text[0])
                return CompiledQuery(Form.ASK, database.value("SELECT NULL::text") or "", [], [])

            queries.compiled(Sparql(db), text, None, compile_with)
        return "".join(compiled)

    assert compiled_among(*"abcadab") == "abcdb"
    assert compiled_among("x" * 10_000, "x" * 10_000, *"dab") == "xx"
    assert compiled_among("y" * 6000, "z" * 6000, "z" * 6000, "y" * 6000) == "yzy"
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(compiled_among, "abcdefg" * 30))
    assert compiled_among(*"xyzxyz") == "xyz"
