import pytest

from tests.imports.office import Office
from tests.support.books import Books


@pytest.fixture
def office(runtime, tmp_path):
    return Office(runtime, tmp_path)


@pytest.fixture
async def books(runtime):
    """Whatever a test does, the books must add up after it."""
    books = Books(runtime)
    books.on("2026-10-05")
    yield books
    assert await books.faults() == set()
