"""Taking back a stage of a disconnection for debt, together with what it did to the card's outage credits."""

from sqlalchemy import select

from core.services.billing.collection import staff_acts
from core.services.billing.disconnections.records import latest_disconnection
from core.services.outages.credits import reassess
from core.services.outages.records import lock_outages, select_outages
from core.storage.accounts import Account
from core.storage.tables.outages import outage_cards, outages
from core.storage.transaction import Transaction


async def take_back_stage(
    tx: Transaction, *, account: Account, stage: staff_acts.Recorded, reason: str
) -> None:
    """Takes back a stage. If that changes when the card was cut off, the job reworks its outages since."""
    if stage not in ("disconnected", "reconnected"):
        await staff_acts.take_back(tx, account=account, stage=stage, reason=reason)
        return
    await lock_outages(tx)  # It comes before any card's lock.
    before = await latest_disconnection(tx, account_id=account.id)
    await staff_acts.take_back(tx, account=account, stage=stage, reason=reason)
    if not (before and before.disconnected_at):
        return
    its = outages.c.id.in_(select(outage_cards.c.outage_id).where(outage_cards.c.account_id == account.id))
    since = outages.c.starts_at >= before.disconnected_at
    for outage in await select_outages(tx, its, since, outages.c.ended_at.is_not(None)):
        await reassess(tx, outage)
