"""What happened in a case. Events are only ever added."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from sqlalchemy import insert, select

from core.formats.case_numbers import case_number
from core.formats.json_values import plain
from core.services.cases.records import Case
from core.services.photos.files import SentFile, files_of_events, place_loose_files
from core.storage.audit import audit
from core.storage.changes import announce
from core.storage.tables.cases import case_events, case_photos, cases
from core.storage.transaction import Transaction
from locales import Text

# The kinds that a customer is never shown.
_INTERNAL = {"note", "assigned", "unassigned", "escalation_reason", "handed_back"}
# Those that take the voice notes and documents which the customer has just sent.
_WITH_FILES = {"filed", "message", "customer_answer", "message_after_closing", "supervisor_asked"}
# The details that a description writes in the reader's own format.
_TYPED: dict[str, Callable[[str], object]] = {
    "deadline": date.fromisoformat,
    "day": date.fromisoformat,
    "amount": Decimal,
    "kwh": Decimal,
    **dict.fromkeys(("old_kind", "new_kind"), lambda kind: Text(f"case.kind.{kind}")),
}


@dataclass(frozen=True, slots=True)
class CaseEvent:
    id: int
    at: datetime
    kind: str
    actor: str  # in a customer's timeline only the kind of actor, with no name or number
    internal: bool
    text: str  # somebody's own words
    details: dict[str, Any]
    photo_ids: tuple[int, ...]
    files: tuple[SentFile, ...] = ()
    merged_from: str | None = None  # the number of the duplicate in which it happened

    @property
    def description(self) -> Text:
        if self.merged_from:
            return Text("casework.event_of", number=self.merged_from, what=self._what)
        return self._what

    @property
    def _what(self) -> Text:
        values = {
            name: _TYPED[name](value) if name in _TYPED else value for name, value in self.details.items()
        }
        if self.kind == "filed" and "deadline" not in values:
            return Text("case.event.filed_without_deadline")
        if self.kind == "decision_reopened" and isinstance(amount := values.get("amount"), Decimal):
            taken = "credit" if amount > 0 else "charge"
            return Text(f"case.reopened_with_{taken}", amount=abs(amount))
        return Text(f"case.event.{self.kind}", **values)


async def record_event(
    tx: Transaction,
    case: Case,
    kind: str,
    *,
    text: str = "",
    photo_ids: Sequence[int] = (),
    **details: object,
) -> int:
    """Adds an event to the timeline and, unless the customer did it, to the audit trail."""
    event = insert(case_events).values(
        case_id=case.id,
        at=tx.now,
        kind=kind,
        actor=str(tx.actor),
        internal=kind in _INTERNAL,
        text=text,
        details=plain(details),
    )
    event_id: int = await tx.scalar(event.returning(case_events.c.id))
    announce(tx, "cases", case.topic, f"staff:{case.assignee_id}" if case.assignee_id else "counts")
    if photo_ids:
        await tx.execute(insert(case_photos), [{"event_id": event_id, "photo_id": id_} for id_ in photo_ids])
    if tx.actor.kind == "customer" and kind in _WITH_FILES and case.card_id:
        await place_loose_files(tx, event_id=event_id)
    if tx.actor.kind != "customer":
        await audit(tx, f"case.{kind}", account_id=case.card_id, case=case.number, **details)
    return event_id


async def timeline(tx: Transaction, *, case: Case, internal: bool = False) -> list[CaseEvent]:
    """Returns a case's events, with those of the duplicates merged into it, oldest first.

    They are those that the customer may see, unless staff ask for the `internal` ones too.
    """
    merged = await tx.execute(select(cases.c.id).where(cases.c.merged_into == case.number))
    its_own = case_events.c.case_id.in_([case.id, *merged.scalars()])
    events = select(case_events).where(its_own).order_by(case_events.c.id)
    if internal:
        tx.actor.require("agent")
    else:
        events = events.where(~case_events.c.internal)
    photo_ids = defaultdict(list)
    attached = select(case_photos).join(case_events).where(its_own)
    for event_id, photo_id in await tx.execute(attached.order_by(case_photos.c.photo_id)):
        photo_ids[event_id].append(photo_id)
    rows = (await tx.execute(events)).all()
    files = await files_of_events(tx, [row.id for row in rows])
    return [
        CaseEvent(
            id=row.id,
            at=row.at,
            kind=row.kind,
            actor=row.actor if internal else row.actor.partition(":")[0],
            internal=row.internal,
            text=row.text,
            details=row.details,
            photo_ids=tuple(photo_ids[row.id]),
            merged_from=None if row.case_id == case.id else case_number(row.case_id),
            files=tuple(files.get(row.id, ())),
        )
        for row in rows
    ]
