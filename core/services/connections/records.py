"""A connection contract as it stands, how to find one, and how a step of it is recorded and told."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, Literal

from sqlalchemy import ColumnElement, select, update

from core.refusals import Conflict, NotFound
from core.rules.connections import Charge, ConnectionPenalty, Purpose, connection_charge, connection_penalty
from core.rules.units import money
from core.services.cases.notices import tell_customer
from core.services.cases.records import CASES, Case, case_by_number, fetch_cases, lock_case
from core.services.cases.timeline import record_event
from core.services.staff.alerts import raise_alert, withdraw_case_alerts
from core.storage.tables.accounts import accounts
from core.storage.tables.cases import cases
from core.storage.tables.connections import connection_entries, connections
from core.storage.transaction import Transaction
from locales import Text

KIND = "new_connection"
Stage = Literal["offered", "signed", "paid", "unready", "connected", "ended"]

_ALERT = "connection:"
_ROW = connections.c
_UNDER_WAY = _ROW.connected_on.is_(None) & _ROW.ended_on.is_(None)


@dataclass(frozen=True, slots=True)
class Entry:
    """Money that no card holds. `costs` were kept out of a refund, and a `penalty` was paid by transfer."""

    id: int
    kind: str
    day: date
    amount: Decimal
    reference: str
    reverses_id: int | None
    entered_by: str


@dataclass(frozen=True, slots=True)
class Connection:
    case: Case
    entries: tuple[Entry, ...]
    card: str | None
    purpose: Purpose
    address: str
    kw: Decimal
    standard: Decimal
    additional: Decimal
    reserve: Decimal
    days: int
    offered_on: date
    offer_id: int
    signed_on: date | None
    advance_by: date | None
    ends_from: date | None
    paid_on: date | None
    connect_by: date | None
    expected_on: date | None
    unready_on: date | None
    connected_on: date | None
    account_id: int | None
    kw_before: Decimal | None
    ended_on: date | None
    whole_until: date | None
    attend_on: date | None

    @property
    def stage(self) -> Stage:
        if self.ended_on or self.connected_on:
            return "ended" if self.ended_on else "connected"
        if not (self.signed_on and self.paid_on):
            return "signed" if self.signed_on else "offered"
        return "unready" if self.unready_on else "paid"

    @property
    def stage_label(self) -> Text:
        return Text(f"connection.stage.{self.stage}")

    @property
    def charge(self) -> Charge:
        parts = {"standard": self.standard, "additional": self.additional, "reserve": self.reserve}
        return connection_charge(**parts, developer=self.purpose == "developer", on=self.offered_on)

    @property
    def standing_entries(self) -> list[Entry]:
        taken_back = {each.reverses_id for each in self.entries}
        return [each for each in self.entries if not each.reverses_id and each.id not in taken_back]

    @property
    def paid(self) -> Decimal:
        return self.entered("payment")

    @property
    def balance(self) -> Decimal:
        return self.charge.total - self.paid

    @property
    def refundable(self) -> Decimal:
        """What is held of an ended contract's payments, before any costs."""
        return self.paid - self.entered("refund") - self.entered("costs") if self.ended_on else money(0)

    @property
    def refund_is_whole(self) -> bool:
        return bool(self.ended_on and self.whole_until and self.ended_on <= self.whole_until)

    def entered(self, kind: str) -> Decimal:
        return money(sum(each.amount for each in self.entries if each.kind == kind))

    def distributor_penalty(self, today: date) -> ConnectionPenalty:
        """Returns what the distributor owes so far. The day of a late connection counts."""
        until = self.connected_on or self.ended_on or today
        late = (until - self.connect_by).days if self.connect_by and not self.unready_on else 0
        return connection_penalty(
            owed_by="distributor",
            amount=self.charge.total,
            stretches=[(self.charge.total, late)] if late > 0 else [],
            on=self.connect_by,
            developer=self.purpose == "developer",
        )

    @property
    def penalty_to_transfer(self) -> Decimal:
        """What is unpaid of a final penalty that has no card to go on."""
        if self.account_id or not (over := self.connected_on or self.ended_on):
            return money(0)
        return self.distributor_penalty(over).penalty - self.entered("penalty")

    def require(self, *stages: Stage) -> "Connection":
        if self.stage not in stages:
            raise Conflict(Text("connection.wrong_stage", number=self.case.number, stage=self.stage_label))
        return self


async def select_connections(
    tx: Transaction, *conditions: ColumnElement[bool], limit: int | None = None
) -> list[Connection]:
    """Returns the connections that meet the conditions, newest first."""
    joined = connections.join(cases).outerjoin(accounts, accounts.c.id == _ROW.account_id)
    query = select(connections, accounts.c.card).select_from(joined).where(*conditions)
    found = await tx.execute(query.order_by(_ROW.case_id.desc()).limit(limit))
    if not (rows := {row.case_id: row._asdict() for row in found}):
        return []
    theirs = {case.id: case for case in await fetch_cases(tx, CASES.where(cases.c.id.in_(rows)))}
    entry, entries = connection_entries.c, {case_id: list[Entry]() for case_id in rows}
    listed = select(entry.case_id, *(entry[name] for name in Entry.__match_args__))
    for case_id, *values in await tx.execute(listed.where(entry.case_id.in_(rows)).order_by(entry.id)):
        entries[case_id].append(Entry(*values))
    return [Connection(theirs[row.pop("case_id")], tuple(entries[each]), **row) for each, row in rows.items()]


async def find_connection(tx: Transaction, case: Case) -> Connection | None:
    """Returns the case's contract. An application has none until staff offer one."""
    if case.kind != KIND:
        return None
    return next(iter(await select_connections(tx, _ROW.case_id == case.id)), None)


async def connection_of(tx: Transaction, case: Case) -> Connection:
    if connection := await find_connection(tx, case):
        return connection
    raise Conflict(Text("connection.no_offer", number=case.number))


async def lock_connection(tx: Transaction, case: Case) -> Connection:
    """Takes the lock of the connection, which comes before its case's and any card's."""
    await tx.lock(f"connection:{case.id}")
    return await connection_of(tx, await lock_case(tx, case))


async def application_by_number(tx: Transaction, number: str) -> Case:
    tx.actor.require("agent")
    if (case := await case_by_number(tx, number)).kind != KIND:
        raise NotFound(Text("connection.no_such", number=case.number), field="number")
    return case


async def list_connections(
    tx: Transaction, *, under_way: bool = False, before_id: int | None = None, limit: int = 50
) -> list[Connection]:
    tx.actor.require("agent")
    conditions = [*([_UNDER_WAY] if under_way else []), *([_ROW.case_id < before_id] if before_id else [])]
    return await select_connections(tx, *conditions, limit=limit)


async def connections_followed(
    tx: Transaction, *, account_ids: Collection[int], person_id: int
) -> list[Connection]:
    """Returns a customer's connections that are under way, or whose money is not settled."""
    own = cases.c.account_id.in_(account_ids) | (
        (cases.c.person_id == person_id) & cases.c.account_id.is_(None)
    )
    return [
        each
        for each in await select_connections(tx, own)
        if each.stage not in ("connected", "ended")
        or each.attend_on
        or each.refundable
        or each.penalty_to_transfer
    ]


async def change_connection(tx: Transaction, connection: Connection, **columns: object) -> Connection:
    """Stores the changes. Unless they say otherwise, the job looks at the connection on its next run."""
    changes = {"attend_on": tx.today, **columns}
    await tx.execute(update(connections).where(_ROW.case_id == connection.case.id).values(changes))
    return await connection_of(tx, connection.case)


async def record_step(
    tx: Transaction, case: Case, step: str, *told: Text, text: str = "", **details: Any
) -> None:
    """Adds `case.event.connection_STEP` to the timeline, and tells the customer."""
    event_id = await record_event(tx, case, f"connection_{step}", text=text, **details)
    await tell_customer(tx, case, event_id, Text("connection.told.about", title=case.title, lines=list(told)))


async def alert_staff(tx: Transaction, case: Case, name: str, mark: object, **values: object) -> bool:
    """Raises `connection.alert.NAME` once for each `mark`. Returns False if it was raised before."""
    return await raise_alert(
        tx,
        key=f"{_ALERT}{case.id}:{name}:{mark}",
        text=Text(f"connection.alert.{name}", title=case.title, **values),
        role="agent" if name in ("ready", "due_soon") else "supervisor",
        account_id=case.card_id,
        case_id=case.id,
    )


async def clear_alerts(tx: Transaction, case: Case) -> None:
    await withdraw_case_alerts(tx, case_id=case.id, key_prefix=_ALERT)
