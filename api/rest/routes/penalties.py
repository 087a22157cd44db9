"""Penalties, either way."""

from datetime import date, datetime
from typing import Literal

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import (
    Given,
    GivenDate,
    Line,
    Page,
    RecordId,
    Shown,
    ShownNumber,
    ShownText,
    Words,
    whole_list,
)
from api.rest.shown.books import Adjustment
from api.rest.shown.steps import Section
from core.rules.tampering import Side
from core.services.billing.faults import tampering
from core.services.billing.penalties import distributor_penalties, excused_days
from core.services.explanations.penalties import explain_penalties
from core.storage.accounts import Account
from core.storage.transaction import Transaction

route = Routes("penalties", scope="billing")


class Penalties(Shown):
    """The two `owed` amounts are on no bill yet."""

    owed_by_customer: ShownNumber
    owed_to_customer: ShownNumber
    pay_today: ShownNumber = Field(
        description="The balance less waiting corrections, with both. Never negative."
    )
    disconnection_barred: bool
    text: ShownText
    sections: list[Section]


class NewBreach(Given):
    reference: Line = Field(description="Yours. A card earns one penalty for it, however often it is sent.")
    note: Words
    discovered: GivenDate | None = None
    item: int = Field(
        4, ge=2, le=5, description="Of §103: 2 bill errors, 3 recalculation, 4 contract, 5 claims."
    )


class NewExcusedPeriod(Given):
    first_day: GivenDate
    last_day: GivenDate
    reason: Words


class ExcusedPeriod(Shown):
    id: int
    first_day: date
    last_day: date
    reason: str
    withdrawn_on: date | None


class NewTamperingPenalty(Given):
    recalculation_id: RecordId
    caused_by: Side
    note: Words = Field(description="The proof.")


class TamperingAnswer(Given):
    status: Literal["agreed", "disputed", "withdrawn"]


class TamperingPenalty(Shown):
    id: int
    recalculation_id: int
    caused_by: str
    status: str
    amount: ShownNumber = Field(description="Positive whoever owes it, and final once agreed.")
    note: str
    proposed_at: datetime


@route("GET", "/accounts/{card}/penalties")
async def get_penalties(tx: Transaction, account: Account) -> Penalties:
    """Explains the card's penalties, as PENALTY does in chat."""
    return Penalties.model_validate(await explain_penalties(tx, account=account))


@route("POST", "/accounts/{card}/breaches", status=201, renamed={"key": "reference"}, may_wait=True)
async def record_breach(tx: Transaction, account: Account, body: NewBreach) -> Adjustment:
    """Credits the penalty for a breached procedure, under the `item` of §103 that is chosen."""
    penalty = await distributor_penalties.record_breach(
        tx, account=account, key=body.reference, note=body.note, discovered=body.discovered, item=body.item
    )
    return Adjustment.model_validate(penalty)


@route("GET", "/accounts/{card}/tampering-penalties")
async def list_tampering_penalties(tx: Transaction, account: Account) -> Page[TamperingPenalty]:
    """Newest first."""
    return whole_list(TamperingPenalty, await tampering.list_tampering(tx, account_id=account.id))


@route("POST", "/accounts/{card}/tampering-penalties", status=201, role="supervisor")
async def propose_tampering_penalty(
    tx: Transaction, account: Account, body: NewTamperingPenalty
) -> TamperingPenalty:
    """It is billed only once the side that pays agrees."""
    return TamperingPenalty.model_validate(
        await tampering.propose_tampering(tx, account=account, **dict(body))
    )


@route("POST", "/accounts/{card}/tampering-penalties/{penalty_id}/answer", may_wait=True)
async def answer_tampering_penalty(
    tx: Transaction, account: Account, penalty_id: RecordId, body: TamperingAnswer
) -> TamperingPenalty:
    """Records what the side that would pay has said. Only `disputed` is open to an agent's key."""
    answered = await tampering.answer_tampering(
        tx, account=account, penalty_id=penalty_id, status=body.status
    )
    return TamperingPenalty.model_validate(answered)


@route("GET", "/accounts/{card}/excused-periods")
async def list_excused_periods(tx: Transaction, account: Account) -> Page[ExcusedPeriod]:
    """Newest first."""
    return whole_list(ExcusedPeriod, await excused_days.list_excused_periods(tx, account_id=account.id))


@route("POST", "/accounts/{card}/excused-periods", status=201, role="supervisor", may_wait=True)
async def excuse_days(tx: Transaction, account: Account, body: NewExcusedPeriod) -> ExcusedPeriod:
    """Leaves days of force majeure out of the late penalty. What was billed too much is credited."""
    return ExcusedPeriod.model_validate(await excused_days.excuse_days(tx, account=account, **dict(body)))


@route("POST", "/accounts/{card}/excused-periods/{period_id}/withdraw", role="supervisor", may_wait=True)
async def withdraw_excused_period(tx: Transaction, account: Account, period_id: RecordId) -> ExcusedPeriod:
    """Makes those days count again."""
    withdrawn = await excused_days.withdraw_excuse(tx, account=account, period_id=period_id)
    return ExcusedPeriod.model_validate(withdrawn)
