import pytest

from tests.moves.flats import Flats
from tests.support.rest import serving_api


@pytest.fixture
async def books(runtime):
    """Whatever a test does, the books must add up after it."""
    books = Flats(runtime)
    books.on("2026-03-02")
    yield books
    assert await books.faults() == set()


@pytest.fixture
async def api(runtime, books):
    async with serving_api(runtime) as api:
        yield api
