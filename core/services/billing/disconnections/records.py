"""A warning and what followed from it, and how to find one."""

from collections.abc import Collection
from dataclasses import dataclass, fields
from datetime import date, datetime
from decimal import Decimal
from typing import Literal

from sqlalchemy import ColumnElement, exists, func, select

from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.cases import cases
from core.storage.tables.disconnections import disconnection_events, disconnections
from core.storage.transaction import Transaction
from locales import Text

Stage = Literal["warned", "cleared", "disconnected", "reconnection_due", "reconnected", "cancelled"]
Ground = Literal["overdue", "broken_schedule", "advance_refused"]
Lifted = Literal["paid", "barred", "withdrawn"]

# The stages in which the warned sum is still asked for, and those in which no new warning can be given.
PRESSING: tuple[Stage, ...] = ("warned", "cleared", "disconnected")
OPEN: tuple[Stage, ...] = (*PRESSING, "reconnection_due")
_POWER_OFF: tuple[Stage, ...] = ("disconnected", "reconnection_due")

ROW = disconnections.c
CUT_OFF_CARDS = select(ROW.account_id).where(ROW.stage.in_(_POWER_OFF))
_NEWER = disconnections.alias("newer")
_LATEST = ~exists().where(_NEWER.c.account_id == ROW.account_id, _NEWER.c.id > ROW.id)


@dataclass(frozen=True, slots=True, kw_only=True)
class Disconnection:
    """One warning, and the stages that have followed.

    Until the warning is delivered, `earliest_day` is only the day that it names.
    """

    id: int
    account_id: int
    card: str
    customer: str
    address: str
    closed_on: date | None
    schedule_requested: bool  # a request for instalments awaits its answer
    ground: Ground
    amount: Decimal
    after_entry_id: int
    after_adjustment_id: int
    warning_business_days: int
    reconnection_hours: int
    warned_at: datetime
    earliest_day: date
    delivered_on: date | None
    cleared_at: datetime | None
    disconnected_at: datetime | None
    lifted: Lifted | None
    lifted_by_payment: bool
    reconnect_by: datetime | None
    reconnected_at: datetime | None
    revision: int
    notice_key: str | None

    @property
    def stage(self) -> Stage:
        if self.reconnected_at:
            return "reconnected"
        if self.disconnected_at:
            return "reconnection_due" if self.lifted else "disconnected"
        return "cancelled" if self.lifted else "cleared" if self.cleared_at else "warned"

    @property
    def is_open(self) -> bool:
        return self.stage in OPEN

    @property
    def power_is_off(self) -> bool:
        return self.stage in _POWER_OFF

    @property
    def left_cut_off(self) -> bool:
        """Tells whether the contract ended with the power off. Paying then brings no reconnection."""
        return self.stage == "disconnected" and self.closed_on is not None

    def kept_off_at(self, moment: datetime) -> bool:
        """Tells whether the card was then cut off for its debt. One whose reconnection was late is not."""
        ends = filter(None, (self.reconnected_at, self.reconnect_by))
        return bool(self.disconnected_at and self.disconnected_at <= moment) and all(
            moment < end for end in ends
        )

    @property
    def stage_label(self) -> Text:
        return Text(f"debt.stage.{self.stage}")

    @property
    def ground_label(self) -> Text:
        return Text(f"debt.ground.{self.ground}")

    @property
    def late_alert_key(self) -> str:
        return f"reconnection-late:{self.id}:{self.revision}"


@dataclass(frozen=True, slots=True)
class DisconnectionEvent:
    at: datetime
    actor: str
    kind: str
    stage: Stage
    note: str

    @property
    def description(self) -> Text:
        return Text(f"debt.event.{self.kind}")


_ALL = select(
    *(ROW[field.name] for field in fields(Disconnection) if field.name in ROW),
    accounts.c.card,
    accounts.c.name.label("customer"),
    accounts.c.address,
    accounts.c.closed_on,
    exists()
    .where(cases.c.account_id == ROW.account_id, cases.c.kind == "instalments", cases.c.status == "open")
    .label("schedule_requested"),
).join_from(disconnections, accounts)


async def select_disconnections(
    tx: Transaction, *conditions: ColumnElement[bool], limit: int | None = None
) -> list[Disconnection]:
    """Returns those that meet the conditions, oldest first."""
    rows = await tx.execute(_ALL.where(*conditions).order_by(ROW.id).limit(limit))
    return [Disconnection(**row._asdict()) for row in rows]


async def latest_disconnections(tx: Transaction, account_ids: Collection[int]) -> list[Disconnection]:
    return await select_disconnections(tx, among(tx, ROW.account_id, account_ids), _LATEST)


async def latest_disconnection(tx: Transaction, *, account_id: int) -> Disconnection | None:
    return next(iter(await latest_disconnections(tx, [account_id])), None)


async def list_disconnections(
    tx: Transaction, *, stage: Stage, after_id: int = 0, limit: int = 50
) -> list[Disconnection]:
    """Returns a page of the cards that are at a stage, the first warned first."""
    return await select_disconnections(tx, ROW.stage == stage, ROW.id > after_id, _LATEST, limit=limit)


async def count_by_stage(tx: Transaction) -> dict[Stage, int]:
    """Counts the cards at each open stage."""
    counted = select(ROW.stage, func.count()).where(ROW.stage.in_(OPEN)).group_by(ROW.stage)
    return dict.fromkeys(OPEN, 0) | dict((await tx.execute(counted)).all())


async def count_reconnections_due(tx: Transaction) -> int:
    return int(await tx.scalar(select(func.count()).where(ROW.stage == "reconnection_due")))


async def disconnection_history(tx: Transaction, *, account_id: int) -> list[DisconnectionEvent]:
    """Returns the events of all the card's warnings, newest first."""
    event = disconnection_events.c
    query = select(event.at, event.actor, event.kind, event.stage, event.note).join(disconnections)
    rows = await tx.execute(query.where(ROW.account_id == account_id).order_by(event.id.desc()))
    return [DisconnectionEvent(*row) for row in rows]
