"""Readings, and the review of those that are held."""

from datetime import datetime
from typing import Literal

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import (
    PAGE,
    Cursor,
    Given,
    GivenDate,
    GivenMonth,
    Limit,
    Page,
    PhotoIds,
    RecordId,
    Shown,
    ShownDate,
    ShownText,
    Switch,
    Words,
    page,
)
from api.rest.shown.books import Correction
from api.rest.shown.photos import Photo
from api.rest.shown.registers import GivenRegisters, Registers
from core.refusals import Conflict
from core.services.billing.changes import quantities
from core.services.billing.corrections import differences
from core.services.readings import listing, reviewing, submitting, withdrawing
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text

route = Routes("readings", scope="readings")


class NewReading(GivenRegisters):
    source: Literal["customer", "staff", "distributor"] = "customer"
    date: GivenDate | None = Field(None, description="Today unless given.")
    photo_ids: PhotoIds = Field(default_factory=list)
    insist: bool = Field(False, description="Record it even though it is implausible.")


class NewQuantity(GivenRegisters):
    """The kWh of a whole month, as an electronic meter reports them (§75)."""


class Rejection(Given):
    reason: Words = Field(description="A customer is told it, if the reading was theirs.")


class ReadingReview(Shown):
    accepted: bool
    reason: str
    decided_at: datetime
    decided_by: str


class ReadingWithdrawal(Shown):
    import_id: int | None = Field(description="The import that was undone, if that is how it went.")
    reason: str
    withdrawn_at: datetime
    withdrawn_by: str


class Reading(Shown):
    id: int
    card: str
    meter: str
    date: ShownDate = Field(validation_alias="taken_on")
    registers: Registers = Field(validation_alias="values")
    source: str
    status: str = Field(description="accepted, held, rejected or withdrawn.")
    held_cause: str | None = Field(description="lower, high or above_later.")
    why_held: ShownText | None
    entered_at: datetime
    entered_by: str
    review: ReadingReview | None
    withdrawal: ReadingWithdrawal | None
    photos: list[Photo]


class ReadingOutcome(Shown):
    reading: Reading
    correction: Correction


@route(
    "POST",
    "/accounts/{card}/readings",
    status=201,
    rehearsable=True,
    renamed={"taken_on": "date"},
    example={"day": "1400", "night": "480"},
    may_wait=True,
)
async def submit_reading(tx: Transaction, account: Account, body: NewReading) -> ReadingOutcome:
    """An implausible reading is refused as `api.reading_questioned`. With `insist` it is held for review,
    unless it is only high and not the customer's. The card's last reading, sent again, changes nothing."""
    submission = await submitting.submit_reading(
        tx,
        account=account,
        values=body.values,
        source=body.source,
        taken_on=body.date,
        photo_ids=body.photo_ids,
        insist=body.insist,
    )
    if submission.reading_id is None:
        doubt = submission.doubt
        assert doubt is not None
        raise Conflict(Text("api.reading_questioned", doubt=doubt.text), field=doubt.register)
    return await _outcome(tx, submission.reading_id, submission.correction)


@route("GET", "/accounts/{card}/readings")
async def list_readings(
    tx: Transaction, account: Account, cursor: Cursor | None = None, limit: Limit = PAGE
) -> Page[Reading]:
    """The latest day first."""
    found = await listing.list_readings(tx, account_id=account.id, before_id=cursor, limit=limit + 1)
    return page(Reading, found, limit, lambda reading: reading.id)


@route("GET", "/readings/{reading_id}")
async def get_reading(tx: Transaction, reading_id: RecordId) -> Reading:
    return Reading.model_validate(await listing.reading_by_id(tx, reading_id))


@route("GET", "/held-readings")
async def list_held_readings(
    tx: Transaction, cursor: Cursor | None = None, limit: Limit = PAGE
) -> Page[Reading]:
    """Lists the readings that wait for review, oldest first."""
    found = await listing.list_held_readings(tx, after_id=cursor or 0, limit=limit + 1)
    return page(Reading, found, limit, lambda reading: reading.id)


@route("POST", "/readings/{reading_id}/accept", rehearsable=True, may_wait=True)
async def accept_reading(tx: Transaction, reading_id: RecordId, insist: Switch = False) -> ReadingOutcome:
    """Refuses one that contradicts another reading. A rollover that means unusual use takes `insist`."""
    return await _outcome(
        tx, reading_id, await reviewing.review_reading(tx, reading_id=reading_id, accept=True, insist=insist)
    )


@route("POST", "/readings/{reading_id}/reject")
async def reject_reading(tx: Transaction, reading_id: RecordId, body: Rejection) -> Reading:
    await reviewing.review_reading(tx, reading_id=reading_id, accept=False, reason=body.reason)
    return await get_reading(tx, reading_id)


@route("POST", "/readings/{reading_id}/withdraw", rehearsable=True, may_wait=True)
async def withdraw_reading(tx: Transaction, reading_id: RecordId, body: Rejection) -> ReadingOutcome:
    """Takes back a wrong reading and corrects the bills. A second time it changes nothing."""
    correction = await withdrawing.withdraw_reading(tx, reading_id=reading_id, reason=body.reason)
    return await _outcome(tx, reading_id, correction)


@route(
    "PUT",
    "/accounts/{card}/quantities/{month}",
    rehearsable=True,
    renamed={"quantity_for": "month"},
    may_wait=True,
)
async def report_quantity(
    tx: Transaction, account: Account, month: GivenMonth, body: NewQuantity
) -> Correction:
    """Records a month's kWh as the meter reported them.

    They take the place of that month's readings, and of any quantity reported before.
    """
    return Correction.model_validate(
        await quantities.report_quantity(tx, account=account, month=month, values=body.values)
    )


async def _outcome(tx: Transaction, reading_id: int, correction: differences.Correction) -> ReadingOutcome:
    return ReadingOutcome(
        reading=await get_reading(tx, reading_id), correction=Correction.model_validate(correction)
    )
