import pytest

from tests.support.books import Books


@pytest.fixture
def books(runtime):
    return Books(runtime)
