"""Dropping a waiting reminder once its bill is paid or its reading is in, and keeping its sum up to date.

A million reminders take hours to send. Only those about to go are checked, so each run is small.
"""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from datetime import date

from sqlalchemy import select

from core.jobs.registry import job
from core.jobs.tasks.bill_messages import ANNOUNCEMENT, REMINDER_DAYS, bill_message, worth_reminding
from core.jobs.tasks.opening_reminders import OPENING_REMINDERS, opening_reminders
from core.jobs.tasks.reading_requests import HELD_BILL, READING_REQUEST, read_since
from core.jobs.tasks.supplement_reminders import SUPPLEMENT_REMINDERS, supplement_reminders
from core.rules.months import Month
from core.runtime import Runtime
from core.services.billing.ledger.balances import owed_by_day
from core.services.billing.ledger.issued_bills import bills_of_month
from core.services.billing.ledger.plans import plans_of
from core.services.billing.ledger.ways_to_pay import WaysToPay
from core.services.policies.subjects.reminders import SMALLEST_REMINDER
from core.services.policies.values import policy_value
from core.storage.outbox import Outgoing, bulk_ahead, reword, settle
from core.storage.tables.books import held_bills
from core.storage.transaction import Transaction
from locales import Text

# More than a channel can send before the next run.
_SECONDS_AHEAD = 150
_MOST_AHEAD = 20_000


@job(order=48, summary="jobs.needless_reminders", heavy=True)
async def drop_needless_reminders(runtime: Runtime) -> int:
    rates = {
        "telegram": runtime.settings.telegram_messages_per_second,
        "sms": runtime.settings.sms_per_second,
    }
    dropped = 0
    for channel, rate in rates.items():
        while True:
            needless, reworded = await _check_ahead(runtime, channel, min(rate * _SECONDS_AHEAD, _MOST_AHEAD))
            if needless or reworded:
                async with runtime.write() as tx:
                    await settle(tx, [(message_id, "dropped", "expired") for message_id in sorted(needless)])
                    await reword(tx, reworded)
            if not needless:
                break
            dropped += len(needless)
    return dropped


async def _check_ahead(runtime: Runtime, channel: str, count: int) -> tuple[list[int], list[Outgoing]]:
    """Returns the ids of the needless messages among the next to go, and those whose wording has changed."""
    needless, reworded = [], []
    async with runtime.read() as tx:
        by_subject: dict[tuple[str, ...], list[Outgoing]] = defaultdict(list)
        for message in await bulk_ahead(tx, channel=channel, limit=count):
            by_subject[tuple((message.key or "").split(":")[:2])].append(message)
        for subject, messages in by_subject.items():
            account_ids = {message.account_id or 0 for message in messages}
            if subject[0] in (ANNOUNCEMENT, *REMINDER_DAYS, *SUPPLEMENT_REMINDERS, *OPENING_REMINDERS):
                texts = await (
                    supplement_reminders(tx, subject[0], date.fromisoformat(subject[1]), account_ids)
                    if subject[0] in SUPPLEMENT_REMINDERS
                    else opening_reminders(tx, subject[0], date.fromisoformat(subject[1]), account_ids)
                    if subject[0] in OPENING_REMINDERS
                    else _bill_messages(tx, subject[0], Month.parse(subject[1]), account_ids)
                )
                done = account_ids - texts.keys()
                for message in messages:
                    text = texts.get(message.account_id or 0)
                    if text and (worded := _worded(message, text)) != message:
                        reworded.append(worded)
            else:
                done = await _have_acted(tx, subject, account_ids)
            needless += [each.id for each in messages if each.kind == "reminder" and each.account_id in done]
    return needless, reworded


async def _bill_messages(
    tx: Transaction, kind: str, month: Month, account_ids: Collection[int]
) -> dict[int, Text]:
    """Returns, by account, the message as it would be written now, unless it would not be sent."""
    bills = await bills_of_month(tx, month=month, account_ids=account_ids)
    owed = await owed_by_day(tx, {bill.account_id: bill.due for bill in bills})
    smallest, ways = await policy_value(tx, SMALLEST_REMINDER), await WaysToPay.load(tx)
    plans = await plans_of(tx, account_ids=owed) if kind == ANNOUNCEMENT else {}
    return {
        bill.account_id: bill_message(kind, bill, owed[bill.account_id], ways, plans.get(bill.account_id))
        for bill in bills
        if kind == ANNOUNCEMENT or worth_reminding(owed[bill.account_id], smallest)
    }


def _worded(message: Outgoing, text: Text) -> Outgoing:
    by_sms = message.by_sms and (message.by_sms[0], text.render(message.by_sms[0], sms=True))
    return replace(message, text=text.render(message.language, sms=message.channel == "sms"), by_sms=by_sms)


async def _have_acted(tx: Transaction, subject: tuple[str, ...], account_ids: Collection[int]) -> set[int]:
    if subject[0] == READING_REQUEST:
        return await read_since(tx, account_ids, Month.parse(subject[1]).last_day)
    if subject[0] == HELD_BILL:
        held = select(held_bills.c.account_id).filter_by(month=Month.parse(subject[1]))
        still = await tx.execute(held.where(held_bills.c.account_id.in_(account_ids)))
        return set(account_ids) - set(still.scalars())
    return set()
