"""Bills that could not be issued."""

from datetime import datetime

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import PAGE, Cursor, Limit, Page, Shown, ShownMonth, ShownText, page
from core.actors import Actor
from core.rules.months import Month
from core.runtime import Runtime
from core.services.billing.ledger import holds
from core.services.billing.run.bill_run import issue_bills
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
    last_month = Month.of(runtime.clock.today()) - 1
    run = await issue_bills(runtime, through=last_month, account_ids=[account.id], actor=actor)
    async with runtime.read(actor) as tx:
        held = await holds.list_held_bills(tx, account_id=account.id)
    return RetriedBills.model_validate({"issued": run.issued, "held": held[0] if held else None})
