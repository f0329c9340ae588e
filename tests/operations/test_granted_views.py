"""A view that create_view made is granted like any other, and its reader gains nothing else."""

import psycopg
import pytest

from ontomind.client.installation import install
from ontomind.sparql import Output
from tests.sparql.conftest import load_cellar
from tests.sparql.test_expressions import RESULTS
from tests.sparql.test_reasoning import ANSWERS
from tests.support.knowledge import refused
from tests.support.sparql import Sparql

ODD = 'it\'s \\1 "odd"'


@pytest.fixture(params=[("shop", 1000), (ODD, 0)], ids=["tables", "overflow"])
def shop(request, kb, new_role):
    """A reader of a knowledge base, who has made two views, and a stranger who may read those."""
    name, budget = request.param
    author, stranger = new_role(), new_role()
    kb.run("CALL create_kb(%s, table_budget => %s)", name, budget)
    for user in (kb, author):
        user.run("SELECT set_config('ontomind.kb', %s, false)", name)
    kb.declare("Wine Spy", "maker", "price code")
    kb.add("SubClassOf(Wine ObjectSomeValuesFrom(maker owl:Thing))")
    kb.add("Wine(Petrus)", "price(Petrus, 4200)", "Spy(hushBond)", "code(hushBond, hush7)")
    kb.run(f"""CALL grant_right('read', '{author.role}'); GRANT CREATE ON SCHEMA public TO "{author.role}" """)
    author.run("CALL abox_qry.create_view('priced', 'Q(?x, ?v) <- price(?x, ?v)')")
    author.run("CALL abox_qry.create_view('made', 'Q(?x) <- maker(?x, ?y)')")
    author.run(f'GRANT SELECT ON priced, made TO "{stranger.role}"')
    return name, author, stranger


def test_it_is_read_with_its_owners_right(kb, shop, new_role):
    _, author, stranger = shop
    for change in (
        lambda: None,
        lambda: kb.run("CALL grant_right('read', %s)", new_role().role),
        lambda: install(kb.db),
    ):
        change()
        assert stranger.rows("TABLE priced UNION ALL SELECT x, '' FROM made") == [("Petrus", "4200"), ("Petrus", "")]
    kb.run("CALL revoke_right('read', %s)", author.role)
    with refused("42501"):
        stranger.run("TABLE priced")


def test_its_reader_gains_nothing_else(kb, shop):
    name, author, stranger = shop
    stranger.run("""CREATE FUNCTION pg_temp.show(text) RETURNS boolean LANGUAGE plpgsql STRICT COST 0.0001
                    AS $$BEGIN RAISE NOTICE '%', $1; RETURN true; END$$""")
    literal = kb.value("SELECT id FROM ontomind_private.literal WHERE lexical = 'hush7'")
    parts = f"SELECT lexical FROM ontomind_private.viewed_literal_parts(%s, %s, {literal})"
    passes = psycopg.sql.SQL('TABLE {}."Pass"').format(psycopg.sql.Identifier(name))
    with author.db.transaction():
        own_pass = author.value(passes)
        assert author.value(parts, own_pass, name) == "hush7"
        with refused("42501"), author.db.transaction():
            author.run(parts, own_pass, "onto")
        for user, guess in [(stranger, own_pass), (stranger, ""), (stranger, None), (kb, None)]:
            with refused("42501"):
                user.run(parts, guess, name)
    with refused("42501"):
        author.run(parts, own_pass, name)

    with stranger.db.transaction():
        shown = stranger.run("SELECT FROM priced WHERE pg_temp.show(x); SELECT FROM made WHERE pg_temp.show(x)")
        assert shown == ["Petrus", "Petrus"]
        assert stranger.run("SELECT FROM priced WHERE pg_temp.show(v)") == ["4200"]
        assert stranger.value("SELECT current_setting('ontomind_private.view_pass')") == ""
    callable_as_owner = stranger.column(
        "SELECT proname FROM pg_proc WHERE prosecdef "
        "AND has_function_privilege(oid, 'EXECUTE') AND proname !~ '^viewed_'"
    )
    assert callable_as_owner == ["sparql_decoded"]
    with refused("42501"):
        stranger.run(passes)


def test_every_kind_of_compiled_sparql_needs_no_right(kb, new_role, tmp_path):
    load_cellar(kb.db, tmp_path)
    kb.run("CALL abox_add.add_class_fact('50% off', 'Food'); SET jit = off")
    stranger = new_role()
    stranger.run("SET jit = off")
    stranger.db.prepare_threshold = None
    columns = " ".join(f"({expression} AS ?v{place})" for place, expression in enumerate(RESULTS))
    kb.run("SET search_path = ontomind_private; SELECT share_view_routines(); RESET search_path")
    for query in [
        *(f"SELECT {query}" for query in ANSWERS),
        f"BASE <http://example.org/a/b/c> SELECT {columns} {{}}",
        "SELECT * { ?x :from [] ; :price ?v ; ?p ?o }",
        "SELECT * { ?x :from* ?y }",
        "SELECT * { ?s ?p ?o }",
    ]:
        compiled = Sparql(kb.db).compile(query, output=Output.DISPLAY, lasting=True).sql
        definition = kb.value("SELECT ontomind_private.with_passes('onto', %s)", compiled)
        kb.run(f'DROP VIEW IF EXISTS v; CREATE VIEW v AS {definition}; GRANT SELECT ON v TO "{stranger.role}"')
        assert sorted(map(str, stranger.rows("TABLE v"))) == sorted(map(str, kb.rows(compiled))), query
