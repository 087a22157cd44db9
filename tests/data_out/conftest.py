import pytest

from tests.support.books import Books
from tests.support.rest import serving_api


@pytest.fixture
async def api(runtime):
    async with serving_api(runtime) as api:
        yield api


@pytest.fixture
def books(runtime):
    return Books(runtime)
