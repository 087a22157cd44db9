import pytest

from tests.support.books import Books


@pytest.fixture
async def books(runtime):
    """Whatever a test does, the books must add up after it."""
    books = Books(runtime)
    yield books
    assert await books.faults() == set()
