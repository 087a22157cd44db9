import pytest

from tests.imports.office import Office
from tests.support.books import Books


@pytest.fixture
async def books(runtime):
    """Whatever a test does, the books must add up after it."""
    books = Books(runtime)
    yield books
    assert await books.faults() == set()


@pytest.fixture
def office(runtime, tmp_path):
    return Office(runtime, tmp_path)
