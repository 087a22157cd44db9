"""Feeding sub-customers (§28): the arrangements, and what hosts are paid."""

from datetime import date
from typing import Annotated, Literal

from pydantic import Field

from api.rest.documents import PDF, drawn
from api.rest.operations import Routes
from api.rest.shapes import (
    PAGE,
    Cursor,
    File,
    Given,
    GivenDate,
    GivenMonth,
    Limit,
    Line,
    Page,
    RecordId,
    Shown,
    ShownMonth,
    ShownNumber,
    Switch,
    Words,
    page,
    whole_list,
)
from api.rest.shown.books import Correction
from api.rest.shown.entries import Entered, EntryTakenBack
from api.rest.shown.steps import Step
from core.rules import feeding
from core.rules.months import Month
from core.runtime import Runtime
from core.services.billing.changes import feedings
from core.services.billing.ledger import feeding_payouts
from core.storage.accounts import Account
from core.storage.attachments import Attachment
from core.storage.transaction import Transaction
from locales import Language

route = Routes("feeding", scope="billing")

_Count = Annotated[int, Field(ge=0, le=feedings.LARGEST_COUNT)]
_Cards = Annotated[list[Line], Field(max_length=feedings.MOST_SUB_CUSTOMERS)]


class NewEquipment(Given):
    """The counts are the annex's n1 to n4. A substation at 0.4 kV has connection points alone."""

    kind: Literal["substation", "line"]
    voltage: Literal["0.4", "6", "35", "110"] = Field(description="In kV. 6 stands for 6 or 10.")
    own_cells: _Count = 0
    shared_cells: _Count = 0
    own_points: _Count = 0
    shared_points: _Count = 0
    transforms: bool = Field(True, description="False for a substation that passes the kWh on untransformed.")
    cards: _Cards = Field(default_factory=list, description="Those fed through it. Empty: all.")


class NewFeeding(Given):
    """The whole arrangement. With no `cards`, the feeding ends."""

    since: GivenMonth
    cards: _Cards
    equipment: list[NewEquipment] = Field(default_factory=list, max_length=feedings.MOST_EQUIPMENT)
    losses_billed: bool = Field(True, description="The losses are in the host's billed kWh, so K is paid.")
    reason: Words


class Equipment(Shown):
    kind: str
    voltage: str
    own_cells: int
    shared_cells: int
    own_points: int
    shared_points: int
    transforms: bool
    cards: list[str]


class Feeding(Entered):
    since: ShownMonth
    cards: list[str]
    equipment: list[Equipment]
    losses_billed: bool
    reason: str


class FeedingPayout(Shown):
    """Sequence 0 is a month's charge, without VAT. Later ones are differences; `steps` explain the whole."""

    id: int
    card: str
    month: ShownMonth
    sequence: int
    kwh: ShownNumber
    amount: ShownNumber
    paid_on: date | None
    paid_reference: str | None
    steps: list[Step]


class FeedingTransfer(Given):
    reference: Line
    paid_on: GivenDate | None = None


class FeedingValues(Shown):
    starts: date = Field(serialization_alias="from")
    amounts: dict[str, ShownNumber]
    source: str
    stale: bool = Field(description="They date from an earlier year. Import newer ones as `feeding_values`.")


@route("GET", "/accounts/{card}/feedings")
async def list_feedings(tx: Transaction, account: Account) -> Page[Feeding]:
    """Newest first. In a month, the one that began last holds."""
    return whole_list(Feeding, await feedings.list_feedings(tx, account_id=account.id))


@route("POST", "/accounts/{card}/feedings", role="supervisor", rehearsable=True, may_wait=True)
async def set_feeding(tx: Transaction, account: Account, body: NewFeeding) -> Correction:
    """Corrects the host's billed months from `since` on, and their payouts."""
    given = dict(body) | {"equipment": [feeding.Equipment(**dict(each)) for each in body.equipment]}
    return Correction.model_validate(await feedings.set_feeding(tx, account=account, **given))


@route(
    "POST",
    "/accounts/{card}/feedings/{entry_id}/take-back",
    role="supervisor",
    rehearsable=True,
    may_wait=True,
)
async def take_back_feeding(
    tx: Transaction, account: Account, entry_id: RecordId, body: EntryTakenBack
) -> Correction:
    correction = await feedings.take_back_feeding(tx, account=account, entry_id=entry_id, reason=body.reason)
    return Correction.model_validate(correction)


@route("GET", "/accounts/{card}/feeding-payouts")
async def list_card_feeding_payouts(tx: Transaction, account: Account) -> Page[FeedingPayout]:
    """Oldest first."""
    return whole_list(FeedingPayout, await feeding_payouts.list_feeding_payouts(tx, account_id=account.id))


@route("GET", "/accounts/{card}/feeding-payouts/{month}/document", media_types=PDF)
async def get_feeding_statement(
    runtime: Runtime, account: Account, language: Language, month: GivenMonth
) -> File:
    return await drawn(runtime, Attachment("feeding_statement", account.id, str(month)), language)


@route("GET", "/feeding-payouts", role="supervisor")
async def list_feeding_payouts(
    tx: Transaction, unpaid: Switch = False, cursor: Cursor | None = None, limit: Limit = PAGE
) -> Page[FeedingPayout]:
    """Oldest first."""
    found = await feeding_payouts.list_feeding_payouts(
        tx, unpaid=unpaid, after_id=cursor or 0, limit=limit + 1
    )
    return page(FeedingPayout, found, limit, lambda each: each.id)


@route("POST", "/feeding-payouts/{payout_id}/mark-paid", role="supervisor")
async def mark_feeding_payout_paid(
    tx: Transaction, payout_id: RecordId, body: FeedingTransfer
) -> FeedingPayout:
    return FeedingPayout.model_validate(
        await feeding_payouts.mark_feeding_paid(tx, payout_id=payout_id, **dict(body))
    )


@route("POST", "/feeding-payouts/{payout_id}/mark-unpaid", role="supervisor")
async def mark_feeding_payout_unpaid(tx: Transaction, payout_id: RecordId) -> FeedingPayout:
    return FeedingPayout.model_validate(await feeding_payouts.mark_feeding_unpaid(tx, payout_id=payout_id))


@route("GET", "/feeding-values")
async def get_feeding_values(tx: Transaction, month: GivenMonth | None = None) -> FeedingValues:
    """The annex's rates and caps in a month, by default this one."""
    month = month or Month.of(tx.today)
    values = feeding.values_in(month, await feeding_payouts.imported_values(tx))
    return FeedingValues.model_validate(values._asdict() | {"stale": values.stale_in(month)})
