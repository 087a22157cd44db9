import pytest

from core.actors import Actor
from core.services.cases.filing import file_case
from tests.support.books import Books
from tests.support.console import Desk, add_member, console_server


@pytest.fixture
async def server(runtime):
    async with console_server(runtime) as server:
        yield server


@pytest.fixture
async def new_desk(runtime, server):
    """`await new_desk("Ani", "admin")` adds that member and signs in; `await new_desk()` does neither."""
    desks = []

    async def new_desk(name=None, role="agent", *, at=server):
        desks.append(desk := Desk(at))
        if name:
            await add_member(runtime, name, role)
            assert (await desk.sign_in(name)).path == "/console/cases"
        return desk

    yield new_desk
    for desk in desks:
        await desk.session.close()


@pytest.fixture
def books(runtime):
    return Books(runtime)


@pytest.fixture
async def household(books):
    """Billed 16,468.00 for April: 300 kWh by day and 50 by night."""
    readings = ("2026-04-01", 1000, 400), ("2026-05-01", 1300, 450)
    account = await books.card("1234567", *readings, phone="+37491000001")
    await books.run("2026-04")
    return account


@pytest.fixture
def claim(runtime, household):
    async def claim(text, kind="billing_error", **more):
        async with runtime.write(Actor("customer", "caller")) as tx:
            return await file_case(tx, account=household, kind=kind, text=text, **more)

    return claim
