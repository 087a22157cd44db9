"""A person's retry of a held bill, and release of one that was held for its size."""

from decimal import Decimal

from sqlalchemy import insert

from core.actors import Actor
from core.refusals import Conflict
from core.rules.months import Month
from core.rules.units import from_luma
from core.runtime import Runtime
from core.services.billing.calculation.locks import lock_books
from core.services.billing.ledger.holds import list_held_bills
from core.services.billing.run.backlogs import is_held_for_backlog
from core.services.billing.run.bill_run import BillRun, issue_bills
from core.services.billing.run.closed_cards import bill_closed_card
from core.services.validation import checked_text
from core.storage.accounts import Account
from core.storage.audit import audit
from core.storage.tables.bill_releases import bill_releases
from locales import Text


async def retry_bills(runtime: Runtime, *, account: Account, actor: Actor) -> BillRun:
    """Issues what can be issued of the card's bills, through last month. A held backlog stays held."""
    async with runtime.read(actor) as tx:
        through, waits = Month.of(tx.today) - 1, await is_held_for_backlog(tx, account_id=account.id)
    return await issue_bills(
        runtime, through=through, account_ids=[account.id], hold_backlogs=waits, actor=actor
    )


async def release_bill(
    runtime: Runtime, *, account: Account, actor: Actor, total: Decimal | None = None, reason: str = ""
) -> BillRun:
    """Releases and issues the card's bill that waits for its size. One that has grown since is held again.

    `total` is the amount that the person saw. The release is refused if the held amount is another.
    """
    actor.require("supervisor")
    reason = checked_text(reason, "reason", required=False)
    async with runtime.write(actor) as tx:
        await lock_books(tx, [account.id])
        held = next(iter(await list_held_bills(tx, account_id=account.id)), None)
        if held is None or held.total is None:
            raise Conflict(Text("held.not_for_size", card=account.card))
        if total not in (None, held.total):
            raise Conflict(Text("held.other_total", total=held.total), field="total")
        release = {"month": held.month, "total": held.total, "reason": reason}
        by = {"released_at": tx.now, "released_by": str(actor)}
        await tx.execute(insert(bill_releases).values(account_id=account.id, **release, **by))
        await audit(tx, "bill.released", account_id=account.id, **release)
        if account.closed_on:  # Its month need not have ended.
            final = await bill_closed_card(tx, account.id)
            return BillRun(final.issued, from_luma(final.luma), len(final.held))
    return await issue_bills(runtime, through=held.month, account_ids=[account.id], actor=actor)
