"""Bills that could not be issued."""

from datetime import datetime

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import (
    PAGE,
    Cursor,
    Given,
    GivenMoney,
    Limit,
    OptionalWords,
    Page,
    Shown,
    ShownMonth,
    ShownNumber,
    ShownText,
    page,
)
from core.actors import Actor
from core.runtime import Runtime
from core.services.billing.ledger import holds
from core.services.billing.run.bill_run import BillRun
from core.services.billing.run.releasing import release_bill, retry_bills
from core.storage.accounts import Account
from core.storage.transaction import Transaction

route = Routes("bills", scope="billing")


class HeldBill(Shown):
    card: str
    month: ShownMonth = Field(description="The first that waits. The later ones wait behind it.")
    cause: str
    text: ShownText
    needs_reading: bool
    since: datetime
    total: ShownNumber | None = Field(description="Of a bill that waits for its size.")
    highest: ShownNumber | None = Field(description="The card's highest bill of the year before it.")


class Release(Given):
    total: GivenMoney | None = Field(None, description="The amount that was checked. Another is refused.")
    reason: OptionalWords = ""


class RetriedBills(Shown):
    issued: int
    held: HeldBill | None = Field(description="What still waits.")


@route("GET", "/held-bills")
async def list_held_bills(
    tx: Transaction, cursor: Cursor | None = None, limit: Limit = PAGE
) -> Page[HeldBill]:
    found = await holds.list_held_bills(tx, after_id=cursor or 0, limit=limit + 1)
    return page(HeldBill, found, limit, lambda held: held.account_id)


@route("POST", "/held-bills/{card}/retry", role="supervisor")
async def retry_held_bill(runtime: Runtime, actor: Actor, account: Account) -> RetriedBills:
    """Issues what can be issued of the card's bills, through last month."""
    run = await retry_bills(runtime, account=account, actor=actor)
    return await _outcome(runtime, actor, account, run)


@route("POST", "/held-bills/{card}/release", role="supervisor")
async def release_held_bill(runtime: Runtime, actor: Actor, account: Account, body: Release) -> RetriedBills:
    """Issues a bill that was held for its size, once a person has checked it."""
    run = await release_bill(runtime, account=account, actor=actor, total=body.total, reason=body.reason)
    return await _outcome(runtime, actor, account, run)


async def _outcome(runtime: Runtime, actor: Actor, account: Account, run: BillRun) -> RetriedBills:
    async with runtime.read(actor) as tx:
        held = await holds.list_held_bills(tx, account_id=account.id)
    return RetriedBills.model_validate({"issued": run.issued, "held": held[0] if held else None})
