"""Which event each new row of the books is. An event holds no name, address, phone or customer's words.

A new source is a `Source` here, and `feed_events(table)` in a migration.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Column, ColumnElement, FromClause, Select, and_, literal, select

from core.formats.case_numbers import case_number
from core.rules.metering import REGISTERS
from core.storage.tables.accounts import accounts, meters
from core.storage.tables.audit import audit_events
from core.storage.tables.books import adjustments, bills, ledger
from core.storage.tables.cases import case_events, cases
from core.storage.tables.disconnections import disconnection_events, disconnections
from core.storage.tables.imports import quantity_withdrawals, reading_withdrawals
from core.storage.tables.memberships import payouts
from core.storage.tables.quantities import quantities
from core.storage.tables.readings import reading_reviews, readings

# An event's type and data, or None for a row that is no event.
Described = tuple[str, dict[str, Any]] | None


@dataclass(frozen=True)
class Source:
    """A table whose new rows are events. `subjects` are the words before the dot in their types."""

    key: Column[int]
    subjects: tuple[str, ...]
    query: Select[*tuple[Any, ...]]
    describe: Callable[[Mapping[Any, Any]], Described]


def _query(
    tables: FromClause, account_id: ColumnElement[int], at: ColumnElement[Any], by: Any, *columns: Any
) -> Select[*tuple[Any, ...]]:
    card = accounts.alias("holder").c
    return select(
        at.label("at"), by.label("by"), card.card, card.withdrawn_at.label("card_withdrawn"), *columns
    ).select_from(tables.outerjoin(card.id.table, card.id == account_id))


def _picked(row: Mapping[Any, Any], *names: str) -> dict[str, Any]:
    return {name: row[name] for name in names}


def _card(row: Mapping[Any, Any]) -> Described:
    return "card.created", {}


_READING = readings.c
_OF_A_READING = (
    *(_READING.id, _READING.taken_on.label("date"), *(_READING[name] for name in REGISTERS)),
    *(_READING.source, meters.c.serial.label("meter"), _READING.held_cause),
)


def _reading_data(row: Mapping[Any, Any]) -> dict[str, Any]:
    return _picked(row, "id", "date", *REGISTERS, "source", "meter")


def _reading(row: Mapping[Any, Any]) -> Described:
    return "reading.held" if row["held_cause"] else "reading.recorded", _reading_data(row)


def _review(row: Mapping[Any, Any]) -> Described:
    return "reading.accepted" if row["accepted"] else "reading.rejected", _reading_data(row)


def _withdrawn_reading(row: Mapping[Any, Any]) -> Described:
    return "reading.withdrawn", _reading_data(row)


_QUANTITY = quantities.c
_OF_A_QUANTITY = (_QUANTITY.id, _QUANTITY.month, *(_QUANTITY[name] for name in REGISTERS))


def _quantity(row: Mapping[Any, Any]) -> Described:
    return "quantity.reported", _picked(row, "id", "month", *REGISTERS)


def _withdrawn_quantity(row: Mapping[Any, Any]) -> Described:
    return "quantity.withdrawn", _picked(row, "id", "month", *REGISTERS)


_ENTRY, _BILL = ledger.c, bills.c
_ITS_BILL = and_(_ENTRY.kind == "bill", _BILL.account_id == _ENTRY.account_id, _BILL.month == _ENTRY.month)
_MONEY_MOVED = {
    "payment": "payment.received",
    "reversal": "payment.reversed",
    "refund": "refund.paid",
    "refund_reversal": "refund.reversed",
}


def _entry(row: Mapping[Any, Any]) -> Described:
    """Describes a ledger entry. Its `amount` is always what it adds to the balance."""
    kind, data = row["kind"], _picked(row, "id", "month", "date", "amount")
    if kind == "bill":
        return "bill.issued", data | _picked(row, "due", "vat", "day", "night")
    if kind == "supplement":
        return "bill.supplemented", data
    data |= _picked(row, "reference", "source", "cause", "reverses_id")
    return _MONEY_MOVED.get(kind, f"ledger.{kind}"), data


_ADJUSTMENT = adjustments.c
_OF_AN_ADJUSTMENT = ("id", "kind", "amount", "kwh", "month", "rule", "cause", "reverses_id")


def _adjustment(row: Mapping[Any, Any]) -> Described:
    kind = row["kind"]
    corrects = kind in ("correction", "recalculation")
    subject = "correction" if corrects else "penalty" if kind.endswith("_penalty") else "adjustment"
    return f"{subject}.posted", _picked(row, *_OF_AN_ADJUSTMENT)


def _case_event(row: Mapping[Any, Any]) -> Described:
    if row["internal"]:
        return None
    return f"case.{row['happened']}", {"number": case_number(row["case_id"]), "kind": row["kind"]}


def _disconnection(row: Mapping[Any, Any]) -> Described:
    return f"disconnection.{row['kind']}", _picked(row, "id", "stage")


def _payout(row: Mapping[Any, Any]) -> Described:
    return "payout.settled", _picked(row, "id", "through", "kwh", "pay_by")


# The audit trail's actions that are events, with the details that go along.
_ACTIONS = {
    "card.updated": ("column",),
    "terms.changed": ("column", "before", "after", "starts"),
    "terms.taken_back": (),
    "meter.replaced": ("day", "old", "new"),
    "move.closed": ("day",),
    "move.opened": ("day",),
    "move.undone": (),
    "move.opening_undone": (),
    "move.reading_corrected": (),
    "membership.ended": (),
    "membership.plant_changed": (),
    "solar.signed": (),
    "solar.joined": (),
    "solar.left_group": (),
    "solar.group_ended": (),
    "solar.status_ended": (),
    "payout.paid": ("amount", "reference"),
    "schedule.agreed": (),
    "schedule.ended": (),
    "tariffs.added": (),
    "import.undone": ("number", "kind"),
    **dict.fromkeys(("outage.entered", "outage.changed", "outage.cancelled"), ("reference",)),
}


def _action(row: Mapping[Any, Any]) -> Described:
    action, details = row["action"], row["details"]
    if action.startswith("contact."):
        return "card.updated", {"column": action.partition(".")[2]}
    if action not in _ACTIONS:
        return None
    return action, {name: details[name] for name in _ACTIONS[action] if name in details}


def _entered(table: FromClause) -> tuple[Any, Any, Any]:
    return table.c.account_id, table.c.entered_at, table.c.entered_by


_SOURCES = (
    Source(
        accounts.c.id,
        ("card",),
        _query(accounts, accounts.c.id, accounts.c.created_at, literal("")),
        _card,
    ),
    Source(
        _READING.id,
        ("reading",),
        _query(readings.join(meters), *_entered(readings), *_OF_A_READING),
        _reading,
    ),
    Source(
        reading_reviews.c.reading_id,
        ("reading",),
        _query(
            reading_reviews.join(readings).join(meters),
            *(_READING.account_id, reading_reviews.c.decided_at, reading_reviews.c.decided_by),
            *(*_OF_A_READING, reading_reviews.c.accepted),
        ),
        _review,
    ),
    Source(
        reading_withdrawals.c.id,
        ("reading",),
        _query(
            reading_withdrawals.join(readings.join(meters), _READING.id == reading_withdrawals.c.reading_id),
            *(*_entered(reading_withdrawals), *_OF_A_READING),
        ),
        _withdrawn_reading,
    ),
    Source(
        _QUANTITY.id, ("quantity",), _query(quantities, *_entered(quantities), *_OF_A_QUANTITY), _quantity
    ),
    Source(
        quantity_withdrawals.c.id,
        ("quantity",),
        _query(
            quantity_withdrawals.join(quantities, _QUANTITY.id == quantity_withdrawals.c.quantity_id),
            *(*_entered(quantity_withdrawals), *_OF_A_QUANTITY),
        ),
        _withdrawn_quantity,
    ),
    Source(
        _ENTRY.id,
        ("bill", "payment", "refund", "ledger"),
        _query(
            ledger.outerjoin(bills, _ITS_BILL),
            *_entered(ledger),
            *(_ENTRY.id, _ENTRY.kind, _ENTRY.month, _ENTRY.day.label("date"), _ENTRY.amount),
            *(_ENTRY.reference, _ENTRY.source, _ENTRY.cause, _ENTRY.reverses_id),
            *(_BILL.due, _BILL.vat, _BILL.used_day.label("day"), _BILL.used_night.label("night")),
        ),
        _entry,
    ),
    Source(
        _ADJUSTMENT.id,
        ("correction", "penalty", "adjustment"),
        _query(
            adjustments,
            *(_ADJUSTMENT.account_id, _ADJUSTMENT.posted_at, _ADJUSTMENT.posted_by),
            *(_ADJUSTMENT[name] for name in _OF_AN_ADJUSTMENT),
        ),
        _adjustment,
    ),
    Source(
        case_events.c.id,
        ("case",),
        _query(
            case_events.join(cases),
            *(cases.c.account_id, case_events.c.at, case_events.c.actor),
            *(case_events.c.case_id, case_events.c.internal, case_events.c.kind.label("happened")),
            cases.c.kind,
        ),
        _case_event,
    ),
    Source(
        disconnection_events.c.id,
        ("disconnection",),
        _query(
            disconnection_events.join(disconnections),
            *(disconnections.c.account_id, disconnection_events.c.at, disconnection_events.c.actor),
            *(disconnections.c.id, disconnection_events.c.kind, disconnection_events.c.stage),
        ),
        _disconnection,
    ),
    Source(
        payouts.c.id,
        ("payout",),
        _query(
            payouts,
            *(payouts.c.account_id, payouts.c.settled_at, literal("")),
            *(payouts.c.id, payouts.c.through, payouts.c.kwh, payouts.c.pay_by),
        ),
        _payout,
    ),
    Source(
        audit_events.c.id,
        tuple({action.partition(".")[0] for action in _ACTIONS}),
        _query(
            audit_events,
            *(audit_events.c.account_id, audit_events.c.at, audit_events.c.actor),
            *(audit_events.c.action, audit_events.c.details),
        ),
        _action,
    ),
)
SOURCES = {source.key.table.name: source for source in _SOURCES}
SUBJECTS = sorted({subject for source in _SOURCES for subject in source.subjects})
