import pytest

from tests.solar.street import Street
from tests.support.console import Desk, add_member, console_server
from tests.support.rest import serving_api


@pytest.fixture
def street(runtime):
    return Street(runtime)


@pytest.fixture
async def aram(street):
    """Card 1000001, billed 16,468.00 for April."""
    account = await street.house(1, ("2026-04-01", 1000, 400), ("2026-05-01", 1300, 450), reversible=False)
    await street.run("2026-04")
    return account


@pytest.fixture
async def api(runtime):
    async with serving_api(runtime) as api:
        yield api


@pytest.fixture
async def desk(runtime):
    async with console_server(runtime) as server:
        await add_member(runtime, "Ani")
        desk = Desk(server)
        await desk.sign_in("Ani")
        yield desk
        await desk.session.close()
