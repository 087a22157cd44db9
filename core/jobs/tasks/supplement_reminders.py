"""Reminding of a supplementary bill that is unpaid, on the same days as of a monthly one."""

from collections.abc import Collection
from datetime import date, timedelta
from functools import partial

from sqlalchemy import exists, select

from core.clock import end_of
from core.jobs.passes import BATCH, Batch, run_pass
from core.jobs.registry import job
from core.jobs.tasks.bill_messages import REMINDER_DAYS, Reminder, repaying, worth_reminding
from core.runtime import Runtime
from core.services.billing.ledger.balances import owed_by_day
from core.services.billing.ledger.ways_to_pay import WaysToPay
from core.services.messaging.notifications import Notification, notify_many
from core.services.policies.subjects.reminders import SMALLEST_REMINDER
from core.services.policies.values import policy_value
from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.books import bills
from core.storage.tables.moves import supplementary_bills
from core.storage.transaction import Transaction
from locales import Text

# The first part of each reminder's key. The second is the due date.
SUPPLEMENT_REMINDERS: dict[str, Reminder] = {
    "supplement-due": "bill-due",
    "supplement-overdue": "bill-overdue",
}

_BILL = supplementary_bills.c
# Such a bill's own reminders ask for the whole balance.
_BILLED_SINCE = exists().where(bills.c.account_id == _BILL.account_id, bills.c.issued >= _BILL.issued)


@job(order=43, summary="jobs.reminders", heavy=True)
async def remind_of_supplementary_bills(runtime: Runtime) -> int:
    done, today = 0, runtime.clock.today()
    for kind, reminder in SUPPLEMENT_REMINDERS.items():
        first, last = (timedelta(days=days) for days in REMINDER_DAYS[reminder])
        async with runtime.read() as tx:
            days = select(_BILL.due).where(_BILL.due.between(today - last, today - first)).distinct()
            dues = (await tx.execute(days)).scalars().all()
        for due in dues:
            done += await run_pass(runtime, f"{kind}:{due}", partial(_remind, kind, due, due + last))
    return done


async def supplement_reminders(
    tx: Transaction, kind: str, due: date, account_ids: Collection[int]
) -> dict[int, Text]:
    """Returns, by account, the reminder as it would be written now, unless it would not be sent."""
    owed = await owed_by_day(tx, dict.fromkeys(account_ids, due))
    is_early = SUPPLEMENT_REMINDERS[kind] == "bill-due"
    spared = set() if is_early else await repaying(tx, account_ids)
    smallest, ways = await policy_value(tx, SMALLEST_REMINDER), await WaysToPay.load(tx)
    key = "jobs.told.due_soon" if is_early else "jobs.told.overdue"
    cards = select(accounts.c.id, accounts.c.card).where(among(tx, accounts.c.id, account_ids))
    return {
        each: ways.appended_to(Text(key, card=card, owed=owed[each].to_pay, due=due), card, owed[each].to_pay)
        for each, card in await tx.execute(cards)
        if worth_reminding(owed[each], smallest) and each not in spared
    }


async def _remind(kind: str, due: date, last_day: date, tx: Transaction, after_id: int) -> Batch | None:
    charging = (
        select(_BILL.id, _BILL.account_id, accounts.c.card)
        .join_from(supplementary_bills, accounts)
        .where(_BILL.due == due, _BILL.total > 0, _BILL.id > after_id, ~_BILLED_SINCE)
    )
    if not (rows := (await tx.execute(charging.order_by(_BILL.id).limit(BATCH))).all()):
        return None
    cards = {row.account_id: row.card for row in rows}
    messages = [
        Notification(
            account_id=each,
            key=f"{kind}:{due}:{cards[each]}",
            text=text,
            reminder=True,
            buttons=[(Text("jobs.button.bill"), f"cmd:{cards[each]} BILL")],
            expires_at=end_of(last_day),
        )
        for each, text in (await supplement_reminders(tx, kind, due, list(cards))).items()
    ]
    return Batch(rows[-1].id, await notify_many(tx, messages))
