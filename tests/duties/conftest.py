import pytest

from tests.support.books import Books
from tests.support.console import Desk, add_member, console_server
from tests.support.rest import serving_api


@pytest.fixture
async def books(runtime):
    """Whatever a test does, the books must add up after it."""
    books = Books(runtime)
    yield books
    assert await books.faults() == set()


@pytest.fixture
async def api(runtime):
    async with serving_api(runtime) as api:
        await api.post("/policies", {"name": "approvals.limit", "value": "10000000"})
        yield api


@pytest.fixture
async def desk(runtime):
    async with console_server(runtime) as server:
        desk = Desk(server)
        await add_member(runtime, "Ani", "supervisor")
        await desk.sign_in("Ani")
        yield desk
        await desk.session.close()
