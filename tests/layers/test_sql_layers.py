"""A layer of the SQL calls only itself and the layers below it, and each kind of rule has one home."""

import re
from pathlib import Path

import psycopg
import pytest

from tests.support.command_line import REPOSITORY

LAYERS = ["schema", "base", "language", "reasoner", "tables", "services", "features", "public"]

# Calls that point upwards by design, as (the caller's layer, the routine).
CALLBACKS = {
    # A proof, or a refusal to delete, names the business row or the mapping behind a fact.
    ("reasoner", "origin_in_words"),
    ("services", "origin_in_words"),
    # Triggers are ways in, like the public routines. These layers attach them.
    ("tables", "before_fact_statement"),
    ("tables", "check_mark_for_row"),
    ("tables", "before_fact_row"),
    ("tables", "after_fact_statement"),
    ("features", "before_mapped_statement"),
    ("features", "after_mapped_statement"),
    # The PL/Python layer must be of the same release.
    ("features", "ontomind.version"),
    # The installer first lets an installation that has lost its rows repair itself.
    ("schema", "recover"),
    ("schema", "ontomind.version"),
}
# The installer runs these once all routines are there.
LAST_STEPS = {"overloads.sql", "privileges.sql", "first_use.sql"}

DEFINITION = re.compile(r"^CREATE (?:OR REPLACE )?(?:FUNCTION|PROCEDURE|AGGREGATE) ([\w.]+)\(", re.MULTILINE)
CALL = re.compile(r"(?<![\w.])(?:ontomind_private\.)?([a-z_][\w.]*)\(")
COMMENT = re.compile(r"(?:^|\s)-- .*")
ADVICE = re.compile(r"(?:CALL|see) \w+\.\w+\(")


def layer_of(path):
    if path.parts[:2] == ("procedures", "private"):
        return path.parts[2]
    if path == Path("schema/search.sql"):  # its indexes are built on the routines for names
        return "base"
    return "schema" if path.parts[0] == "schema" and path.name not in LAST_STEPS else "public"


def upward_calls(files):
    homes = {name: layer_of(path) for path, text in files.items() for name in DEFINITION.findall(text)}
    return {
        (layer_of(path), name)
        for path, text in files.items()
        for name in CALL.findall(ADVICE.sub("", COMMENT.sub("", text)))
        if name in homes and LAYERS.index(homes[name]) > LAYERS.index(layer_of(path))
    }


@pytest.fixture(scope="module")
def files():
    db = REPOSITORY / "db"
    return {path.relative_to(db): path.read_text(encoding="utf-8") for path in db.rglob("*.sql")}


@pytest.fixture
def kinds(db):
    return [kind for (kind,) in db.execute("SELECT kind FROM ontomind_private.rule_kinds()")]


def test_only_the_named_callbacks_point_upwards(files):
    assert upward_calls(files) == CALLBACKS


def test_a_call_that_points_upwards_is_found():
    assert upward_calls(
        {
            Path("procedures/private/base/a.sql"): "CREATE FUNCTION low() RETURN ontomind_private.high(); -- top()",
            Path("procedures/private/tables/b.sql"): "CREATE FUNCTION high() RETURN low();\nCREATE FUNCTION top()",
        }
    ) == {("base", "high")}


def test_no_routine_lists_kinds_of_rule(files, kinds):
    kind = f"(?:{'|'.join(kinds)})"
    listed = re.compile(rf"kind (?:NOT )?IN \('{kind}',\s*'{kind}'|'\{{{kind},{kind}[,}}]")
    assert [str(path) for path, text in files.items() if path.parts[0] != "migrations" and listed.search(text)] == []


def test_each_kind_that_runs_is_drawn_in_one_file(files, kinds):
    compiled_away = {"path", "transitive", "at_least_two", "complement", "clause", "unused"}
    headers = [text.partition("\n\n")[0] for path, text in files.items() if path.parent.match("reasoner/rules")]
    assert all("──" in header for header in headers)
    drawn = [
        name
        for header in headers
        for name in re.findall(r"(\w+)[,:] (?=  |(?:\w+, )*\w+:   )", header.partition("\n")[0])
    ]
    assert sorted(drawn) == sorted(set(kinds) - compiled_away)


def test_a_misspelt_trait_is_an_error(db):
    with pytest.raises(psycopg.errors.RaiseException, match="no kind of rule has the traits"):
        db.execute("SELECT ontomind_private.kinds_that('equate')")
