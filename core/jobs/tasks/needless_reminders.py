"""Dropping a waiting reminder once its bill is paid or its reading is in.

A million reminders take hours to send. Only those about to go are checked, so each run is small.
"""

from collections import defaultdict
from collections.abc import Collection

from sqlalchemy import select

from core.jobs.balances import balances_of
from core.jobs.registry import job
from core.jobs.tasks.bill_messages import REMINDER_DAYS
from core.jobs.tasks.reading_requests import HELD_BILL, READING_REQUEST, read_since
from core.rules.months import Month
from core.runtime import Runtime
from core.storage.outbox import Lane, settle
from core.storage.queues import in_state
from core.storage.tables.books import held_bills
from core.storage.tables.messages import outbox
from core.storage.transaction import Transaction

# More than a channel can send before the next run.
_SECONDS_AHEAD = 150
_MOST_AHEAD = 20_000


@job(order=48, summary="jobs.needless_reminders")
async def drop_needless_reminders(runtime: Runtime) -> int:
    rates = {
        "telegram": runtime.settings.telegram_messages_per_second,
        "sms": runtime.settings.sms_per_second,
    }
    dropped = 0
    for channel, rate in rates.items():
        while needless := await _needless_ahead(runtime, channel, min(rate * _SECONDS_AHEAD, _MOST_AHEAD)):
            async with runtime.write() as tx:
                await settle(tx, [(message_id, "dropped", "expired") for message_id in needless])
            dropped += len(needless)
    return dropped


async def _needless_ahead(runtime: Runtime, channel: str, count: int) -> list[int]:
    message = outbox.c
    ahead = (
        select(message.id, message.account_id, message.key, message.kind, message.in_flight)
        .where(in_state(outbox, "waiting"), message.channel == channel, message.lane == int(Lane.BULK))
        .order_by(message.due, message.id)
        .limit(count)
    )
    needless = []
    async with runtime.read() as tx:
        by_subject: dict[tuple[str, ...], dict[int, int]] = defaultdict(dict)
        for row in await tx.execute(ahead):
            if row.kind == "reminder" and not row.in_flight:
                by_subject[tuple(row.key.split(":")[:2])][row.id] = row.account_id
        for subject, messages in by_subject.items():
            done = await _have_acted(tx, subject, set(messages.values()))
            needless += [message_id for message_id, account_id in messages.items() if account_id in done]
    return sorted(needless)


async def _have_acted(tx: Transaction, subject: tuple[str, ...], account_ids: Collection[int]) -> set[int]:
    if subject[0] in REMINDER_DAYS:
        return {each for each, owed in (await balances_of(tx, account_ids=account_ids)).items() if owed <= 0}
    if subject[0] == READING_REQUEST:
        return await read_since(tx, account_ids, Month.parse(subject[1]).last_day)
    if subject[0] == HELD_BILL:
        held = select(held_bills.c.account_id).filter_by(month=Month.parse(subject[1]))
        still = await tx.execute(held.where(held_bills.c.account_id.in_(account_ids)))
        return set(account_ids) - set(still.scalars())
    return set()
