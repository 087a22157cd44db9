"""Which numbers Kannel has no link for, and keeping their reminders in Luys meanwhile.

Kannel does not say which operator's link is down, but it routes by prefix. So each prefix whose message it
could only queue is marked, and the fault `sms_link` lasts while any is.
"""

from collections.abc import Collection, Sequence
from datetime import datetime

from sqlalchemy import delete, select

from core.services.messaging.deliveries import Attempt
from core.services.messaging.network_faults import (
    PROBE_SECONDS,
    begin_fault,
    end_fault,
    is_probe_due,
    note_probe,
)
from core.storage import outbox, pacing
from core.storage.outbox import Lane, Outgoing
from core.storage.queues import NOW
from core.storage.tables.messages import network_faults
from core.storage.tables.messages import outbox as outbox_table
from core.storage.transaction import Transaction
from locales import Text

_PREFIX_LENGTH = len("+37491")
_LONGEST_WAIT_SECONDS = 600.0
# A prefix that nothing more is sent to must not keep the alert up once other messages go.
_FORGOTTEN_AFTER_SECONDS = 900.0

_MARK = "sms_link:"
_ROW = network_faults.c
_IS_MARK = _ROW.name.startswith(_MARK, autoescape=True)
_MARKS = select(_ROW.name, _ROW.since).where(_IS_MARK).order_by(_ROW.name)


async def cut_off(tx: Transaction) -> dict[str, datetime]:
    """Returns the prefixes that have no link, and since when."""
    return {name.removeprefix(_MARK): since for name, since in await tx.execute(_MARKS)}


async def note_attempts(tx: Transaction, attempts: Sequence[Attempt]) -> dict[str, datetime]:
    """Records what Kannel's answers say of the links, and returns what is cut off now.

    The caller holds the channel's pace.
    """
    queued = {_prefix(each.message.address) for each in attempts if each.queued}
    reached = {_prefix(each.message.address) for each in attempts if each.result == "sent"} - queued
    if queued:
        await begin_fault(tx, "sms_link", Text("network.alert.sms_link"))
        # A mark's `next_probe` is when Kannel last queued a message for it.
        rows = [{"name": _MARK + prefix, "since": tx.now, "next_probe": NOW} for prefix in queued]
        marking = tx.insert(network_faults).values(rows)
        await tx.execute(marking.on_conflict_do_update(index_elements=["name"], set_={"next_probe": NOW}))
    down = await cut_off(tx)
    return await _restore(tx, reached) if down and reached else down


async def note_delivery(tx: Transaction, *, message_id: int) -> None:
    """Takes a message's delivery as proof that its operator's link is up."""
    if await cut_off(tx):
        await pacing.lock_channel(tx, "sms")
        sent = outbox_table.c
        if address := await tx.scalar(select(sent.address).where(sent.id == message_id)):
            await _restore(tx, [_prefix(address)])


async def put_off_unreachable(
    tx: Transaction, due: Sequence[Outgoing], down: dict[str, datetime]
) -> list[Outgoing]:
    """Makes the slow lanes' messages wait if they have no link, and returns the others.

    They wait as long as the link has been down, so that a long queue is seldom gone through. Now and then
    one is let through to try the link.
    """
    stuck = [each for each in due if each.lane > Lane.ANY_HOUR and _prefix(each.address) in down]
    if stuck and await is_probe_due(tx, "sms_link"):
        await note_probe(tx, "sms_link")
        del stuck[0]
    waits = {}
    for message in stuck:
        lasted = (tx.now - down[_prefix(message.address)]).total_seconds()
        waits[message.id] = min(max(lasted, PROBE_SECONDS), _LONGEST_WAIT_SECONDS)
    await outbox.hold(tx, [(message_id, seconds, False) for message_id, seconds in waits.items()])
    return [each for each in due if each.id not in waits]


async def _restore(tx: Transaction, prefixes: Collection[str]) -> dict[str, datetime]:
    over = _ROW.name.in_([_MARK + prefix for prefix in prefixes])
    forgotten = _IS_MARK & (_ROW.next_probe < NOW - _FORGOTTEN_AFTER_SECONDS)
    ended = await tx.execute(delete(network_faults).where(over | forgotten).returning(_ROW.name))
    for name in ended.scalars().all():
        await outbox.hasten(tx, channel="sms", prefix=name.removeprefix(_MARK))
    if not (down := await cut_off(tx)):
        await end_fault(tx, "sms_link")
    return down


def _prefix(address: str) -> str:
    return address[:_PREFIX_LENGTH]
