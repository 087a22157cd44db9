"""Warnings, disconnection and reconnection for debt, and the advance of §87(2). Luys switches nothing."""

from datetime import datetime

from pydantic import Field, StrictBool

from api.rest.operations import Routes
from api.rest.shapes import (
    PAGE,
    Cursor,
    Given,
    GivenDate,
    GivenMoney,
    GivenQuantity,
    Limit,
    Page,
    Shown,
    ShownDate,
    ShownNumber,
    ShownText,
    Words,
    page,
    whole_list,
)
from api.rest.shown.steps import Step
from core.services.billing.collection import advances, capacities, staff_acts, warning
from core.services.billing.collection.standing import obstacles_to_disconnection, standing_of
from core.services.billing.disconnections import records
from core.services.billing.faults.disconnection import bars_to_disconnection
from core.services.outages import mistaken_cuts
from core.storage.accounts import Account
from core.storage.transaction import Transaction

route = Routes("payments", scope="payments")


class DisconnectionWarning(Shown):
    card: str
    stage: records.Stage
    ground: records.Ground
    amount: ShownNumber = Field(description="The warned sum.")
    warned_at: datetime
    delivered_on: ShownDate | None
    earliest_day: ShownDate = Field(description="A late delivery puts it off.")
    cleared_at: datetime | None
    disconnected_at: datetime | None
    lifted: records.Lifted | None = Field(description="Why the ground has gone.")
    reconnect_by: datetime | None
    reconnected_at: datetime | None


class Disconnection(Shown):
    """A card that was never warned has only `barred` and `bars`."""

    barred: bool = Field(description="False does not mean that a disconnection would be lawful.")
    bars: list[Step]
    warning: DisconnectionWarning | None = Field(None, description="The latest, with its stage.")
    left: ShownNumber | None = Field(None, description="What is unpaid of the warned sum.")
    obstacles: list[ShownText] = Field(
        [], description="Why a warned card may not be cleared or cut off today."
    )


class DisconnectionEvent(Shown):
    at: datetime
    actor: str
    kind: str
    description: ShownText
    stage: records.Stage
    note: str


class WarnableCard(Shown):
    card: str
    ground: records.Ground
    amount: ShownNumber


class NewWarning(Given):
    ground: records.Ground | None = Field(None, description="Needed only to choose between two.")


class WarningDelivery(Given):
    date: GivenDate
    proof: Words
    returned: StrictBool = Field(
        False, description="The letter came back (§8), and `date` is the later of its two announcements."
    )


class SupplyCut(Given):
    already_cut: StrictBool = Field(False, description="The crew cut it before hearing of a payment or bar.")


class MistakenStage(Given):
    stage: staff_acts.Recorded
    reason: Words


class NewAdvance(Given):
    amount: GivenMoney
    pay_by: GivenDate


class AdvanceDemand(Shown):
    amount: ShownNumber
    left: ShownNumber = Field(description="What must still be paid in. Payments clear debt first.")
    demanded_on: ShownDate
    pay_by: ShownDate
    refused_on: ShownDate | None


class Advance(Shown):
    limit: ShownNumber = Field(description="The most that may be demanded now.")
    until: ShownDate | None
    steps: list[Step]
    demand: AdvanceDemand | None


class NewProtectedCapacity(Given):
    emergency_kw: GivenQuantity | None = None
    technological_kw: GivenQuantity | None = None


class ProtectedCapacity(Shown):
    emergency_kw: ShownNumber | None
    technological_kw: ShownNumber | None


@route("GET", "/accounts/{card}/disconnection")
async def get_disconnection(tx: Transaction, account: Account) -> Disconnection:
    bars = await bars_to_disconnection(tx, account_id=account.id)
    shown: dict[str, object] = {"barred": bool(bars), "bars": bars}
    if standing := await standing_of(tx, account_id=account.id):
        obstacles = await obstacles_to_disconnection(tx, standing)
        shown |= {"warning": standing.record, "left": standing.left, "obstacles": obstacles}
    return Disconnection.model_validate(shown)


@route("GET", "/accounts/{card}/disconnection/events")
async def list_disconnection_events(tx: Transaction, account: Account) -> Page[DisconnectionEvent]:
    """Newest first."""
    return whole_list(DisconnectionEvent, await records.disconnection_history(tx, account_id=account.id))


@route("GET", "/disconnections")
async def list_disconnections(
    tx: Transaction, stage: records.Stage = "warned", cursor: Cursor | None = None, limit: Limit = PAGE
) -> Page[DisconnectionWarning]:
    """The cards at one stage, the first warned first."""
    found = await records.list_disconnections(tx, stage=stage, after_id=cursor or 0, limit=limit + 1)
    return page(DisconnectionWarning, found, limit, lambda record: record.id)


@route("GET", "/warnable-cards")
async def list_warnable_cards(
    tx: Transaction, cursor: Cursor | None = None, limit: Limit = PAGE
) -> Page[WarnableCard]:
    """Those with a ground, and with no bar, open warning or protected capacity."""
    found = await warning.list_warnable(tx, after_id=cursor or 0, limit=limit + 1)
    return page(WarnableCard, found, limit, lambda each: each.account.id)


@route("POST", "/accounts/{card}/disconnection/warn", rehearsable=True)
async def warn_of_disconnection(tx: Transaction, account: Account, body: NewWarning) -> Disconnection:
    """Sends the warning, even after STOP. Refused until the operator has entered the periods."""
    await warning.warn(tx, account=account, ground=body.ground)
    return await get_disconnection(tx, account)


@route("POST", "/accounts/{card}/disconnection/record-delivery")
async def record_warning_delivery(tx: Transaction, account: Account, body: WarningDelivery) -> Disconnection:
    """For a warning that was delivered in another way than by Telegram or a reported SMS."""
    await staff_acts.record_delivery(
        tx, account=account, day=body.date, proof=body.proof, returned=body.returned
    )
    return await get_disconnection(tx, account)


@route("POST", "/accounts/{card}/disconnection/clear", role="supervisor")
async def clear_for_disconnection(tx: Transaction, account: Account) -> Disconnection:
    """Checks the debt and every bar again."""
    await staff_acts.clear(tx, account=account)
    return await get_disconnection(tx, account)


@route("POST", "/accounts/{card}/disconnection/record-disconnection")
async def record_disconnection(tx: Transaction, account: Account, body: SupplyCut) -> Disconnection:
    await staff_acts.record_disconnection(tx, account=account, already_cut=body.already_cut)
    return await get_disconnection(tx, account)


@route("POST", "/accounts/{card}/disconnection/record-reconnection")
async def record_reconnection(tx: Transaction, account: Account) -> Disconnection:
    """Before the reconnection is due, it takes a supervisor."""
    await staff_acts.record_reconnection(tx, account=account)
    return await get_disconnection(tx, account)


@route("POST", "/accounts/{card}/disconnection/take-back", role="supervisor")
async def take_back_stage(tx: Transaction, account: Account, body: MistakenStage) -> Disconnection:
    """Takes back the latest stage that staff recorded, or withdraws a warning."""
    await mistaken_cuts.take_back_stage(tx, account=account, **dict(body))
    return await get_disconnection(tx, account)


@route("GET", "/accounts/{card}/advance")
async def get_advance(tx: Transaction, account: Account) -> Advance:
    allowed = await advances.allowed_advance(tx, account=account)
    demand = await advances.current_advance(tx, account_id=account.id)
    return Advance.model_validate(
        {"limit": allowed.limit, "until": allowed.until, "steps": allowed.steps, "demand": demand}
    )


@route("POST", "/accounts/{card}/advance", role="supervisor", status=201)
async def demand_advance(tx: Transaction, account: Account, body: NewAdvance) -> AdvanceDemand:
    return AdvanceDemand.model_validate(await advances.demand_advance(tx, account=account, **dict(body)))


@route("POST", "/accounts/{card}/advance/record-refusal")
async def record_advance_refusal(tx: Transaction, account: Account) -> AdvanceDemand:
    return AdvanceDemand.model_validate(await advances.record_advance_refused(tx, account=account))


@route("DELETE", "/accounts/{card}/advance", role="supervisor")
async def withdraw_advance(tx: Transaction, account: Account) -> None:
    await advances.withdraw_advance(tx, account=account)


@route("GET", "/accounts/{card}/protected-capacity")
async def get_protected_capacity(tx: Transaction, account: Account) -> ProtectedCapacity:
    return ProtectedCapacity.model_validate(await capacities.protected_capacity(tx, account_id=account.id))


@route("PUT", "/accounts/{card}/protected-capacity", role="supervisor")
async def set_protected_capacity(
    tx: Transaction, account: Account, body: NewProtectedCapacity
) -> ProtectedCapacity:
    """A card with emergency or technological capacity cannot be cleared for disconnection."""
    capacity = await capacities.set_protected_capacity(tx, account=account, **dict(body))
    return ProtectedCapacity.model_validate(capacity)
