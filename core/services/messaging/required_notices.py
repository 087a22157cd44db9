"""Whether a message reached anyone, and the alert when an answer that the law requires did not."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import timedelta
from typing import Literal, get_args

from sqlalchemy import select, update

from core.formats.case_numbers import case_number
from core.services.staff.alerts import raise_alert, withdraw_alert
from core.storage import outbox
from core.storage.changes import announce
from core.storage.tables.cases import cases
from core.storage.tables.conversations import required_notices
from core.storage.tables.messages import outbox as outbox_table
from core.storage.transaction import Transaction
from locales import Text

# Longer than the night, in which notices wait.
LONGEST_WAIT = timedelta(hours=24)

State = Literal["delivered", "sent", "waiting", "failed"]
_BEST_FIRST = get_args(State)
_NOTICE, _OUT = required_notices.c, outbox_table.c


@dataclass(frozen=True, slots=True)
class Delivery:
    """What became of a message, for the recipient with whom it got furthest."""

    state: State
    reason: str | None
    channel: str
    overdue: bool  # attempts to send it have failed for too long

    @property
    def is_lost(self) -> bool:
        return self.state == "failed" or self.overdue

    @property
    def label(self) -> Text:
        state = Text(f"live.delivery.{self.state}")
        if self.reason is None:
            return state
        return Text("messages.state_because", state=state, reason=Text(f"messages.reason.{self.reason}"))


async def deliveries_of(tx: Transaction, keys: Collection[str]) -> dict[str, Delivery]:
    """Returns the delivery of each key that was ever queued."""
    copies = select(_OUT.key, _OUT.state, _OUT.reason, _OUT.channel, _OUT.at).where(_OUT.key.in_(keys))
    found: dict[str, Delivery] = {}
    for key, stored, reason, channel, at in await tx.execute(copies.order_by(_OUT.id.desc())):
        state: State = "failed" if stored == "dropped" else stored
        if key not in found or _BEST_FIRST.index(state) < _BEST_FIRST.index(found[key].state):
            is_stuck = state == "waiting" and reason is not None and at + LONGEST_WAIT <= tx.now
            found[key] = Delivery(state, reason, channel, is_stuck)
    return found


async def require_delivery(tx: Transaction, *, key: str, case_id: int) -> None:
    """Watches a notice that was just queued. If it reaches nobody, staff are alerted."""
    row = {"key": key, "case_id": case_id, "check_at": tx.now + LONGEST_WAIT, "settled": False}
    await tx.execute(tx.insert(required_notices).values(row).on_conflict_do_nothing())
    await check_deliveries(tx, [key])


async def check_deliveries(tx: Transaction, keys: Collection[str]) -> int:
    """Raises or withdraws the alert of each required notice among these keys. Returns how many it raised."""
    if not keys:
        return 0
    watched = select(_NOTICE.key, _NOTICE.case_id, cases.c.account_id).join(cases).where(~_NOTICE.settled)
    rows = (await tx.execute(watched.where(_NOTICE.key.in_(keys)))).all()
    deliveries = await deliveries_of(tx, [row.key for row in rows]) if rows else {}
    raised = 0
    for key, case_id, account_id in rows:
        announce(tx, f"case:{case_id}")
        if (delivery := deliveries.get(key)) and delivery.is_lost:
            raised += await raise_alert(
                tx,
                key=f"undelivered:{key}",
                text=Text("live.delivery.alert", number=case_number(case_id), delivery=delivery.label),
                role="agent",
                account_id=account_id,
                case_id=case_id,
            )
        elif delivery and delivery.state != "waiting":
            await withdraw_alert(tx, key=f"undelivered:{key}")
    return raised


async def check_slow_notices(tx: Transaction) -> int:
    """Alerts staff to required notices that could not be sent for a day, and returns how many."""
    due = select(_NOTICE.id).where(_NOTICE.check_at <= tx.now).limit(500).with_for_update(skip_locked=True)
    checked = update(required_notices).where(_NOTICE.id.in_(due)).values(check_at=None)
    keys = (await tx.execute(checked.returning(_NOTICE.key))).scalars().all()
    if waiting := [key for key, each in (await deliveries_of(tx, keys)).items() if each.state == "waiting"]:
        again = update(required_notices).where(_NOTICE.key.in_(waiting), ~_NOTICE.settled)
        await tx.execute(again.values(check_at=tx.now + timedelta(hours=1)))
    return await check_deliveries(tx, keys)


async def record_delivery_report(tx: Transaction, *, message_id: int, delivered: bool) -> None:
    """Records the mobile operator's word on an SMS."""
    if key := await outbox.record_report(tx, message_id=message_id, delivered=delivered):
        await check_deliveries(tx, [key])


async def lost_notices(tx: Transaction, *, case_id: int) -> dict[str, Delivery]:
    """Returns, by key, the case's unsettled required notices that reached nobody."""
    keys = select(_NOTICE.key).where(_NOTICE.case_id == case_id, ~_NOTICE.settled)
    deliveries = await deliveries_of(tx, (await tx.execute(keys)).scalars().all())
    return {key: delivery for key, delivery in deliveries.items() if delivery.is_lost}


async def settle_notice(tx: Transaction, *, key: str) -> str:
    """Stops watching a notice, and returns its words."""
    await tx.execute(update(required_notices).where(_NOTICE.key == key).values(settled=True))
    await withdraw_alert(tx, key=f"undelivered:{key}")
    return str(await tx.scalar(select(_OUT.text).where(_OUT.key == key).order_by(_OUT.id).limit(1)))
