import pytest

from tests.operations.conftest import new_role  # noqa: F401
from tests.support.shapes import Shapes


@pytest.fixture
def shapes(db, tmp_path):
    return Shapes(db, tmp_path)
