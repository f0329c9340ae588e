"""Runs the files of docs/applications.md, in the projects that their frameworks would make."""

import os
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import psycopg
import pytest
from psycopg.conninfo import conninfo_to_dict

from ontomind.client.installation import install, is_installed
from tests.support.command_line import REPOSITORY
from tests.support.markdown import code_blocks
from tests.support.postgres import OWNER

BLOCKS = code_blocks(REPOSITORY / "docs" / "applications.md")
FILES = {re.match(r"(?:#|--) (\S+)\n", text)[1]: text for language, text in BLOCKS if language in ("python", "sql")}
[SHOWN] = (text for language, text in BLOCKS if language == "text")
PRODUCT = "CREATE TABLE product (id integer PRIMARY KEY, kind text, for_children boolean);"
VARIABLES = {"host": "PGHOST", "port": "PGPORT", "user": "PGUSER", "dbname": "PGDATABASE"}

# Fails with each code in turn, and then writes. A sequence counts the attempts, since it is not rolled back.
COLLIDING = """
    CREATE SEQUENCE attempt;
    CREATE FUNCTION collide() RETURNS trigger LANGUAGE plpgsql AS $$
    DECLARE
        code text := ('{40001,40P01}'::text[])[nextval('attempt')];
    BEGIN
        IF code IS NOT NULL THEN
            RAISE USING ERRCODE = code;
        END IF;
        NEW.id := 1;
        RETURN NEW;
    END $$;
    CREATE TRIGGER collide BEFORE INSERT ON product FOR EACH ROW EXECUTE FUNCTION collide();
"""
SETTINGS = """
import os
INSTALLED_APPS = ["shop"]
DATABASES = {"default": {"ENGINE": "django.db.backends.postgresql", "NAME": os.environ["PGDATABASE"]}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
"""


@dataclass
class Project:
    folder: Path
    db: psycopg.Connection
    environment: dict[str, str]

    def write(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(text, encoding="utf-8")

    def copy(self, *patterns):
        for name, text in FILES.items():
            if any(re.fullmatch(pattern, name) for pattern in patterns):
                self.write(name, text)

    def python(self, *arguments):
        command = [sys.executable, *arguments]
        result = subprocess.run(
            command, cwd=self.folder, env=self.environment, capture_output=True, text=True, check=False
        )
        assert result.returncode == 0, result.stdout[-2000:] + result.stderr[-2000:]
        return result.stdout

    def check_application(self, *arguments):
        self.db.execute(COLLIDING)
        assert self.python(*arguments) == SHOWN
        assert self.db.execute("SELECT last_value FROM attempt").fetchall() == [(3,)]
        assert self.db.execute("SELECT * FROM ontomind.verify()").fetchall() == []


@pytest.fixture
def project(empty_database, tmp_path):
    variables = {VARIABLES[name]: value for name, value in conninfo_to_dict(empty_database.url).items()}
    with psycopg.connect(empty_database.url, autocommit=True) as db:
        yield Project(tmp_path, db, {**os.environ, **variables, "DJANGO_SETTINGS_MODULE": "settings"})


@pytest.mark.parametrize("program", ["with_psycopg.py", "with_asyncpg.py"])
def test_a_driver(project, program):
    install(project.db)
    project.db.execute(PRODUCT + FILES["ontology.sql"])
    project.copy(program)
    project.check_application(program)


@pytest.mark.long
def test_sqlalchemy_and_alembic(project):
    project.python("-m", "alembic", "init", "migrations")
    for name, pattern, ours in (
        ("alembic.ini", "sqlalchemy.url = .*", "sqlalchemy.url = postgresql+psycopg://"),
        ("migrations/env.py", "target_metadata = None", "from models import Base\ntarget_metadata = Base.metadata"),
    ):
        project.write(name, re.sub(pattern, ours, (project.folder / name).read_text(encoding="utf-8")))
    project.copy("ontology.sql", "models.py", "migrations/.*", "with_sqlalchemy.py")

    project.python("-m", "alembic", "upgrade", "head")
    project.python("-m", "alembic", "check")
    project.check_application("with_sqlalchemy.py")
    project.python("-m", "alembic", "downgrade", "base")
    assert not is_installed(project.db)


@pytest.mark.long
def test_django(project, empty_database):
    def manage(*arguments):
        return project.python("-m", "django", *arguments)

    project.write("settings.py", SETTINGS)
    project.write("shop/__init__.py", "")
    project.write("shop/models.py", FILES["shop/models.py"].replace("max_length=40", "max_length=10"))
    manage("makemigrations", "shop")
    project.copy("ontology.sql", "shop/.*")
    manage("makemigrations", "--check")

    with psycopg.connect(empty_database.admin_url, autocommit=True) as admin:
        admin.execute(f"ALTER ROLE {OWNER} CREATEDB")
        try:
            manage("test", "shop.tests.Wines")
        finally:
            admin.execute(f"ALTER ROLE {OWNER} NOCREATEDB")

    manage("migrate")
    project.check_application("-c", "import django; django.setup(); from shop.selling import main; main()")
    manage("flush", "--no-input")
    assert project.db.execute("TABLE onto.adultsonly").fetchall() == []
    project.db.execute("INSERT INTO product VALUES (1, 'wine', false)")
    assert project.db.execute("SELECT id FROM adults_only").fetchall() == [(1,)]
    manage("migrate", "shop", "zero")
    assert not is_installed(project.db)
