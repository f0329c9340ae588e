"""The routines, columns, commands, flags and error codes of the last release are all still offered."""

import re
import sys
from pathlib import Path

import psycopg
import pytest

from ontomind.client.installation import install
from tests.support.command_line import REPOSITORY, CommandLine
from tests.support.knowledge import refused

HERE = Path(__file__).parent


def recorded(part):
    _, *lines = (HERE / f"{part}.txt").read_text(encoding="utf-8").splitlines()
    return lines


def listed(part, url, tree):
    script = CommandLine({"ONTOMIND_DB": url}, (sys.executable, "-"), tree)
    return script.succeeds(part, stdin=(HERE / "interface.py").read_text(encoding="utf-8")).splitlines()


def extends(new, old):
    """Columns may be added at the end, and so may arguments that can be left out. An argument may gain a default."""
    for item in old.split(" | "):
        new = new.replace(f"{item} DEFAULT NULL::text", item)
    added = new.removeprefix(old).split(" | ")
    are_columns = not old.startswith(("CALL ", "SELECT ", "ontomind "))
    return not added[0] and all(are_columns or " DEFAULT" in item for item in added[1:])


@pytest.mark.parametrize("part", ["routines", "columns", "commands"])
def test_what_the_release_offered_still_is(part, released, release):
    assert listed(part, released.url, release) == recorded(part)
    with psycopg.connect(released.url, autocommit=True) as db:
        install(db)
    offered = listed(part, released.url, REPOSITORY)
    assert [old for old in recorded(part) if not any(extends(new, old) for new in offered)] == []


def test_each_error_keeps_its_code(released, release):
    cases = dict(line.split(" ", 1) for line in recorded("errors"))
    reference = (release / "docs" / "sql-reference.md").read_text(encoding="utf-8")
    assert set(re.findall(r"`(\d\w{4})`", reference)) == set(cases)
    with psycopg.connect(released.admin_url, autocommit=True) as db:
        for is_upgraded in (False, True):
            if is_upgraded:
                install(db)
            for code, statement in cases.items():
                with refused(code), db.transaction():
                    db.execute(statement)
