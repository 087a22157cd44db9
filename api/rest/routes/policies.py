"""The utility's own limits, switches and texts."""

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import Given, Line, OptionalWords, Page, Shown, ShownText, whole_list
from core.services.policies import values
from core.storage.transaction import Transaction

route = Routes("policies", scope="admin")


class NewPolicy(Given):
    name: Line
    value: OptionalWords = Field(description="An empty one brings back the default.")


class Policy(Shown):
    name: str
    meaning: ShownText
    value: str = Field(description="Empty if it has none.")
    default: str


@route("GET", "/policies")
async def list_policies(tx: Transaction) -> Page[Policy]:
    """Every policy, with the value that holds now."""
    return whole_list(Policy, await _shown(tx))


@route("POST", "/policies", role="admin", example={"name": "reminders.smallest_sum", "value": "500"})
async def set_policy(tx: Transaction, body: NewPolicy) -> Policy:
    """It holds from now on."""
    await values.set_policy(tx, name=body.name, value=body.value)
    return next(each for each in await _shown(tx) if each.name == body.name)


async def _shown(tx: Transaction) -> list[Policy]:
    return [
        Policy(name=each.policy.name, meaning=each.policy.label, value=each.value, default=each.default)
        for each in await values.list_policies(tx)
    ]
