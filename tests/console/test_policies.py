from core.services.policies.subjects.reminders import SMALLEST_REMINDER
from core.services.policies.values import policy_value
from tests.support.command import luys
from tests.support.rest import serving_api

SMALLEST = {"name": SMALLEST_REMINDER.name}


async def smallest(runtime):
    async with runtime.read() as tx:
        return await policy_value(tx, SMALLEST_REMINDER)


async def test_an_admin_sets_a_policy_mistypes_it_and_brings_back_the_default(runtime, new_desk):
    admin, agent = await new_desk("Ani", "admin"), await new_desk("Davit")
    await admin.open("/policies")
    await admin.send("/policies", SMALLEST, value="250.50")
    assert (await admin.send("/policies", SMALLEST, value="-5")).invalid == ["value"]
    assert await smallest(runtime) == 250.5
    assert "250.50" in (await agent.open("/policies")).text
    assert SMALLEST_REMINDER.label.render("en") in (await admin.open("/audit")).text

    await admin.open("/policies")
    await admin.send("/policies", SMALLEST, value="")
    assert await smallest(runtime) == 100


async def test_the_api_sets_a_policy_and_refuses_an_unknown_one(runtime):
    async with serving_api(runtime) as api:
        shown = await api.post("/policies", SMALLEST | {"value": "500"})
        assert (shown["value"], shown["default"], await smallest(runtime)) == ("500", "100", 500)
        assert shown in await api.items("/policies")
        assert (await api.refused("POST", "/policies", {"name": "x", "value": "1"}))[0] == 404


def test_the_command_sets_and_lists_a_policy(tmp_path):
    database = "--db", f"sqlite:///{tmp_path}/luys.sqlite3"
    assert luys(*database, "policy", "set", SMALLEST_REMINDER.name, "300").returncode == 0
    assert "reminders.smallest_sum\t300\t" in luys(*database, "policy", "list").stdout
