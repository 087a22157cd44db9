import pytest

from tests.debt.office import Office


@pytest.fixture
async def office(runtime):
    office = Office(runtime)
    await office.policy("warning_business_days", "2")
    await office.policy("reconnection_hours", "48")
    return office
