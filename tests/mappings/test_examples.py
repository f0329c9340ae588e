"""The scripts in examples/."""

import psycopg
import pytest

from tests.support.command_line import REPOSITORY
from tests.support.knowledge import refused
from tests.support.postgres import run_psql


@pytest.fixture
def run_example(pg_bin, db_url):
    options = ("--quiet", "--no-align", "--tuples-only", "--file")
    return lambda name: run_psql(pg_bin, db_url, *options, REPOSITORY / "examples" / name)


def test_the_shop(run_example, kb):
    result = run_example("shop.sql")
    assert result.stderr.count("ERROR:") == 1 and "WARNING:" not in result.stderr
    assert "SoftDrink(item/5), since the row (id)=(5) of shop.item" in result.stderr
    assert "the row (item_id, ingredient_id)=(5, 2) of shop.recipe" in result.stderr
    assert "Alcohol(ingredient/2)|the row (id)=(2) of shop.ingredient says so" in result.stdout
    assert kb.rows("SELECT * FROM shop.shelf ORDER BY id") == [
        (1, "Petrus", True, True),
        (2, "Muscadet", True, False),
        (3, "Gift box", True, False),
        (4, "Rum baba", True, False),
        (5, "Lemonade", False, False),
    ]


def test_access_control(run_example, kb, admin_url):
    result = run_example("access_control.sql")
    assert "ERROR:" not in result.stderr and "WARNING:" not in result.stderr
    assert [line for line in result.stdout.splitlines() if line.startswith(("ann", "bob", "guest"))] == [
        "ann|Handbook",
        "ann|Backup plan",
        "bob|Handbook",
        "bob|Payroll",
        "ann, moved|Handbook",
        "ann, moved|Payroll",
    ]
    assert "reads(grp/2, folder/2)|the row (grp_id, folder_id)=(2, 2) of office.share says so" in result.stdout
    with psycopg.connect(admin_url) as app, app.transaction(force_rollback=True):
        app.execute(
            """CREATE ROLE office_app; GRANT USAGE ON SCHEMA office TO office_app;
               GRANT SELECT ON office.document, office.readable TO office_app; SET ROLE office_app"""
        )
        assert app.execute("TABLE office.document").fetchall() == []
        app.execute("SET office.usr_id = 2")
        assert app.execute("SELECT id FROM office.document ORDER BY id").fetchall() == [(1,), (3,)]
        with refused("42501"):
            app.execute("TABLE access.reads")
    assert kb.rows("SELECT * FROM verify('access')") == []


def test_expenses(run_example, kb):
    result = run_example("expenses.sql")
    _, own_approval, over_budget = result.stderr.split("ERROR:")
    assert "WARNING:" not in result.stderr
    assert "the row (id)=(3) of firm.payment" in own_approval
    assert "4040" in over_budget and "the row (id)=(4) of firm.payment" in over_budget
    assert [line for line in result.stdout.splitlines() if line.startswith("waiting")] == ["waiting|laptop"]
    assert "?a > 1000|f|it is 940" in result.stdout
    assert kb.rows("SELECT id, approved_by FROM firm.payment ORDER BY id") == [(1, None), (2, 1), (3, 1)]
    assert kb.rows("TABLE firm.waiting") == []
    assert kb.column("SELECT as_number FROM expenses.spent ORDER BY 1") == [0, 2500, 2740]
    assert kb.rows("SELECT * FROM verify('expenses')") == []
