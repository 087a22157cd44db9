"""When a warning counts as delivered, which starts its period (§6)."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from sqlalchemy import exists, func, select

from core.rules.calendar import Calendar
from core.rules.collection import earliest_disconnection
from core.rules.yerevan import yerevan_date
from core.services.billing.disconnections.records import ROW, Disconnection, select_disconnections
from core.services.billing.disconnections.stages import Move, save_moves
from core.services.calendar import load_calendar
from core.storage.tables.messages import outbox
from core.storage.transaction import Transaction

_OUT = outbox.c
# Telegram's answer puts a message in the chat. An SMS that Kannel has taken may still never arrive.
_RECEIVED = (_OUT.state == "delivered") | ((_OUT.state == "sent") & (_OUT.channel == "telegram"))


def as_delivered(calendar: Calendar, record: Disconnection, day: date) -> Disconnection:
    """Returns the record with its period running from that day. It never ends before the day it named."""
    earliest = earliest_disconnection(calendar, delivered=day, business_days=record.warning_business_days)
    return replace(record, delivered_on=day, earliest_day=max(earliest, record.earliest_day))


async def newly_delivered(tx: Transaction, *, limit: int) -> list[Disconnection]:
    """Returns warnings that a channel has delivered, and whose period is not yet recorded as running."""
    received = exists().where(_OUT.key == ROW.notice_key, _RECEIVED)
    return await select_disconnections(
        tx, ROW.stage == "warned", ROW.delivered_on.is_(None), received, limit=limit
    )


async def record_deliveries(tx: Transaction, records: Sequence[Disconnection]) -> list[Disconnection]:
    """Starts the period of each warning that a channel has delivered. Returns all, as they now are."""
    awaited = {each.notice_key: each for each in records if each.stage == "warned" and not each.delivered_on}
    if not awaited:
        return list(records)
    first = select(_OUT.key, func.min(_OUT.settled_at)).where(_OUT.key.in_(awaited), _RECEIVED)
    received, calendar = (await tx.execute(first.group_by(_OUT.key))).all(), await load_calendar(tx)
    moves = [
        Move(awaited[key], as_delivered(calendar, awaited[key], yerevan_date(at)), "delivered")
        for key, at in received
    ]
    changed = {each.id: each for each in await save_moves(tx, moves)}
    return [changed.get(each.id, each) for each in records]
