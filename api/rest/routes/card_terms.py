"""A card's group, losses, ratio and zones through time."""

from datetime import datetime
from typing import Annotated

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import (
    Given,
    GivenDate,
    GivenQuantity,
    GivenSignedQuantity,
    Line,
    RecordId,
    Shown,
    ShownDate,
    ShownNumber,
    Words,
)
from api.rest.shown.books import Correction
from core.rules.tariffs import Group
from core.services.billing.changes import card_terms
from core.storage.accounts import Account
from core.storage.transaction import Transaction

route = Routes("accounts", scope="billing")


class TermsPeriod(Shown):
    starts: ShownDate | None = Field(serialization_alias="from", description="Null: from the card's start.")
    group: str
    losses_kwh: ShownNumber
    ratio: ShownNumber
    zones: int


class RecordedTermsChange(Shown):
    """A term that is null was left as it was."""

    id: int
    starts: ShownDate | None = Field(serialization_alias="from", description="Null: from the card's start.")
    ends: ShownDate | None = Field(description="When the meter that it is for was removed.")
    group: str | None
    losses_kwh: ShownNumber | None
    ratio: ShownNumber | None
    zones: int | None
    reason: str
    entered_at: datetime
    entered_by: str
    taken_back_at: datetime | None
    taken_back_by: str | None
    taken_back_because: str | None


class CardTerms(Shown):
    periods: list[TermsPeriod] = Field(description="Oldest first. Each holds until the next.")
    changes: list[RecordedTermsChange] = Field(description="Newest first.")


class NewTerms(Given):
    """What is left out, or null, stays as it is."""

    starts: GivenDate | None = Field(None, alias="from", description="Without it, no billed month changes.")
    group: Group | None = None
    losses_kwh: GivenSignedQuantity | None = None
    ratio: GivenQuantity | None = None
    zones: Annotated[int, Field(ge=1, le=2)] | None = None
    meter: Line | None = Field(None, description="A serial. The ratio and zones are then that meter's alone.")
    reason: Words


class TakingBack(Given):
    reason: Words


@route("GET", "/accounts/{card}/terms")
async def get_card_terms(tx: Transaction, account: Account) -> CardTerms:
    return CardTerms.model_validate(
        {
            "periods": await card_terms.list_periods(tx, account_id=account.id),
            "changes": await card_terms.list_changes(tx, account_id=account.id),
        }
    )


@route(
    "POST",
    "/accounts/{card}/change-terms",
    role="supervisor",
    rehearsable=True,
    renamed={"starts": "from"},
    may_wait=True,
)
async def change_card_terms(tx: Transaction, account: Account, body: NewTerms) -> Correction:
    """Changes the terms from a day, and corrects the billed months that it reaches."""
    return Correction.model_validate(await card_terms.change_terms(tx, account=account, **dict(body)))


@route(
    "POST", "/accounts/{card}/terms/{change_id}/take-back", role="supervisor", rehearsable=True, may_wait=True
)
async def take_back_terms_change(
    tx: Transaction, account: Account, change_id: RecordId, body: TakingBack
) -> Correction:
    """Takes back a mistaken change, and corrects the billed months as if it had never been made."""
    correction = await card_terms.take_back_change(
        tx, account=account, change_id=change_id, reason=body.reason
    )
    return Correction.model_validate(correction)
