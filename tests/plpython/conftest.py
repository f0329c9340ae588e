import psycopg
import pytest

from ontomind.plpython.files import place_files
from ontomind.plpython.script import setup_sql
from tests.support.plpython import SERVER_PYTHON, readable_folder, require_plpython


@pytest.fixture(scope="session")
def layer_files(pg_server):
    require_plpython(pg_server)
    with readable_folder() as parent:
        yield place_files(parent / "it's $python$ ü", SERVER_PYTHON)


@pytest.fixture
def admin(admin_url):
    with psycopg.connect(admin_url, autocommit=True) as connection:
        yield connection


@pytest.fixture
def layer(layer_files, admin):
    admin.execute(setup_sql(layer_files))
