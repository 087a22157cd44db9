"""Moving disconnections from stage to stage, many at a time, with their events and notices."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import bindparam, insert, select, update

from core.rules.collection import reconnection_deadline
from core.services.billing.disconnections.records import (
    PRESSING,
    ROW,
    Disconnection,
    Lifted,
    latest_disconnection,
)
from core.services.billing.disconnections.wording import about_card, describe_stage
from core.services.calendar import load_calendar
from core.services.messaging.notifications import Notification, notify, notify_many
from core.services.policies.subjects.debt import RECONNECT_BY_NOON, RECONNECTION_HOURS
from core.services.policies.values import policy_value
from core.services.staff.alerts import raise_alert, withdraw_alert
from core.storage.outbox import supersede
from core.storage.tables.disconnections import disconnection_events, disconnections
from core.storage.tables.messages import outbox
from core.storage.transaction import Transaction
from locales import Text

_CHANGING = (
    *("stage", "earliest_day", "delivered_on", "cleared_at", "disconnected_at", "lifted"),
    *("lifted_by_payment", "reconnect_by", "reconnected_at", "revision", "notice_key"),
)
_SAVE = update(disconnections).where(ROW.id == bindparam("row_id"))
_CARDS_NAMED = 20


class Move(NamedTuple):
    """One event in a disconnection. The customer is sent the sentences in `told`, if any, even after STOP."""

    before: Disconnection
    after: Disconnection
    event: str
    told: Sequence[Text] = ()
    note: str = ""


async def save_moves(tx: Transaction, moves: Sequence[Move]) -> list[Disconnection]:
    """Stores moves of locked cards, and returns their records. Its queries do not grow with their number."""
    if not moves:
        return []
    saved, events, notices, outdated = [], [], [], []
    for before, after, event, told, note in moves:
        after = replace(after, revision=before.revision + 1)
        if told:
            key = f"disconnection:{after.id}:{after.revision}"
            notices.append(_notice(after, key, told))
            outdated.append(before.notice_key)
            after = replace(after, notice_key=key)
        saved.append(after)
        events.append({"disconnection_id": after.id, "kind": event, "stage": after.stage, "note": note})
        if before.reconnect_by and before.reconnect_by < tx.now:
            await withdraw_alert(tx, key=before.late_alert_key)
    await tx.execute(
        _SAVE, [{"row_id": each.id} | {name: getattr(each, name) for name in _CHANGING} for each in saved]
    )
    await tx.execute(insert(disconnection_events).values(at=tx.now, actor=str(tx.actor)), events)
    await _send(tx, notices, [key for key in outdated if key])
    called_off = [
        each.before
        for each in moves
        if each.before.stage == "cleared" and each.after.stage in ("warned", "cancelled")
    ]
    await alert_about(tx, "debt.alert.called_off", called_off)
    return saved


async def lifting_moves(
    tx: Transaction, lifted: Sequence[tuple[Disconnection, Lifted]], *, by_payment: bool = False
) -> list[Move]:
    """Returns the moves that cancel these warnings, or start their reconnection clocks."""
    if not lifted:
        return []
    calendar, by_noon = await load_calendar(tx), await policy_value(tx, RECONNECT_BY_NOON)
    hours, moves = await policy_value(tx, RECONNECTION_HOURS), []
    for record, why in lifted:
        deadline = reconnection_deadline(
            calendar, since=tx.now, hours=hours or record.reconnection_hours, by_noon=by_noon
        )
        after = replace(
            record,
            lifted=why,
            # A credit may only have topped up payments, which can still be reversed.
            lifted_by_payment=by_payment or why == "paid",
            reconnect_by=deadline if record.disconnected_at else None,
        )
        moves.append(Move(record, after, why, describe_stage(after, Decimal(0))))
    return moves


async def lift_for_a_bar(tx: Transaction, *, account_id: int) -> None:
    """Cancels a locked card's warning, or starts its reconnection clock, because it has a new bar."""
    record = await latest_disconnection(tx, account_id=account_id)
    if record and record.stage in PRESSING and not record.left_cut_off:
        await save_moves(tx, await lifting_moves(tx, [(record, "barred")]))


async def alert_about(tx: Transaction, message: str, records: Sequence[Disconnection]) -> None:
    """Raises one alert that names the cards, for all staff."""
    if not records:
        return
    first, cards = records[0], [each.card for each in records]
    named = ", ".join(cards[:_CARDS_NAMED]) + (f" (+{len(more)})" if (more := cards[_CARDS_NAMED:]) else "")
    await raise_alert(
        tx,
        key=f"{message}:{first.id}:{first.revision}",
        text=Text(message, cards=named),
        role="agent",
        account_id=first.account_id if len(records) == 1 else None,
    )


def _notice(record: Disconnection, key: str, told: Sequence[Text]) -> Notification:
    remedies = [(Text("answer.pay.menu"), f"cmd:{record.card} PAY")]
    if record.ground != "advance_refused" and not record.schedule_requested:
        remedies.append((Text("case.kind.instalments"), f"cmd:{record.card} INSTALMENTS"))
    return Notification(
        account_id=record.account_id,
        key=key,
        text=about_card(record.card, *told),
        buttons=remedies if record.stage in PRESSING else (),
    )


async def _send(tx: Transaction, notices: Sequence[Notification], outdated: Sequence[str]) -> None:
    """Queues the notices, and drops the earlier ones that are still waiting, such as through the night."""
    if outdated:
        waiting = select(outbox.c.key).where(outbox.c.key.in_(outdated), outbox.c.state == "waiting")
        if keys := set((await tx.execute(waiting)).scalars()):
            await supersede(tx, keys)
    if len(notices) > 1:
        await notify_many(tx, notices)
    elif notices:
        one = notices[0]
        await notify(tx, account_id=one.account_id, key=one.key, text=one.text, buttons=one.buttons)
