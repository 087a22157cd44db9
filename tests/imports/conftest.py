import pytest

from tests.imports.office import Office
from tests.support.books import Books


@pytest.fixture
def office(runtime, tmp_path):
    return Office(runtime, tmp_path)


@pytest.fixture
def books(runtime):
    return Books(runtime)
