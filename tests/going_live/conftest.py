import pytest

from tests.console.conftest import books, new_desk, server  # noqa: F401
from tests.imports.office import Office
from tests.rest.conftest import api  # noqa: F401


@pytest.fixture
def office(runtime, tmp_path):
    return Office(runtime, tmp_path)
