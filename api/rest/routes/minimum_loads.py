"""A business's minimum load (§74)."""

from decimal import Decimal

from api.rest.operations import Routes
from api.rest.shapes import (
    Given,
    GivenMonth,
    GivenQuantity,
    Page,
    RecordId,
    Shown,
    ShownMonth,
    ShownNumber,
    Words,
    whole_list,
)
from api.rest.shown.books import Correction
from api.rest.shown.entries import Entered, EntryTakenBack
from core.rules import minimum_load
from core.services.billing.changes import minimum_loads
from core.storage.accounts import Account
from core.storage.transaction import Transaction

route = Routes("accounts", scope="billing")

_HERE = "/accounts/{card}/minimum-loads"


class NewMinimumLoad(Given):
    """The hours are those of a month. With no kW and no hours, the load ends."""

    since: GivenMonth
    day_kw: GivenQuantity | None = None
    day_hours: GivenQuantity | None = None
    night_kw: GivenQuantity | None = None
    night_hours: GivenQuantity | None = None
    reason: Words


class LoadByZone(Shown):
    day_kw: ShownNumber
    day_hours: ShownNumber
    night_kw: ShownNumber
    night_hours: ShownNumber


class MinimumLoad(Entered):
    since: ShownMonth
    load: LoadByZone
    reason: str


@route("GET", _HERE)
async def list_minimum_loads(tx: Transaction, account: Account) -> Page[MinimumLoad]:
    """Newest first. In a month, the one that began last holds."""
    return whole_list(MinimumLoad, await minimum_loads.list_minimum_loads(tx, account_id=account.id))


@route("POST", _HERE, role="supervisor", rehearsable=True, may_wait=True)
async def set_minimum_load(tx: Transaction, account: Account, body: NewMinimumLoad) -> Correction:
    """Corrects the billed months from `since` on."""
    load = minimum_load.MinimumLoad(*(getattr(body, name) or Decimal(0) for name in LoadByZone.model_fields))
    correction = await minimum_loads.set_minimum_load(
        tx, account=account, since=body.since, load=load, reason=body.reason
    )
    return Correction.model_validate(correction)


@route("POST", f"{_HERE}/{{entry_id}}/take-back", role="supervisor", rehearsable=True, may_wait=True)
async def take_back_minimum_load(
    tx: Transaction, account: Account, entry_id: RecordId, body: EntryTakenBack
) -> Correction:
    correction = await minimum_loads.take_back_minimum_load(
        tx, account=account, entry_id=entry_id, reason=body.reason
    )
    return Correction.model_validate(correction)
