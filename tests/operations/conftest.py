from contextlib import ExitStack
from uuid import uuid4

import psycopg
import pytest
from psycopg.conninfo import make_conninfo

from tests.support.knowledge import Knowledge


@pytest.fixture
def new_role(admin_url, db_url):
    """A function that makes a role, and returns a connection as it. The role's name is its `role`."""
    with ExitStack() as stack:

        def connect():
            name = f"Role {uuid4().hex[:8]}"
            with psycopg.connect(admin_url, autocommit=True) as admin:
                admin.execute(f'CREATE ROLE "{name}" LOGIN')
            user = Knowledge(stack.enter_context(psycopg.connect(make_conninfo(db_url, user=name), autocommit=True)))
            user.run("SET search_path = public, onto, ontomind")
            user.role = name
            return user

        yield connect


@pytest.fixture
def tenant(wine, new_role):
    """Has every right on onto, and none on other."""
    role = new_role()
    wine.run("CALL create_kb('other'); CALL tbox_add.add_class('Secret', kb => 'other')")
    wine.run("CALL abox_add.add_class_fact('plans', 'Secret', kb => 'other')")
    wine.run(f'GRANT CREATE ON SCHEMA public TO "{role.role}"')
    wine.run("CALL grant_right('ontology', %s)", role.role)
    return role
