"""A new connection's advance, periods and penalties (annexes 1 and 3 of Decision 519-N)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import groupby
from typing import Literal, get_args

from core.rules.allocation import Payment
from core.rules.calendar import Calendar
from core.rules.contracts import months_later
from core.rules.errors import refuse_negative
from core.rules.months import Month
from core.rules.parameters import parameter, whole_parameter
from core.rules.steps import Step, step
from core.rules.units import money, percent_of

Purpose = Literal["new", "more_power", "developer"]
PURPOSES: tuple[Purpose, ...] = get_args(Purpose)
OwedBy = Literal["distributor", "customer"]
SIDES: tuple[OwedBy, ...] = get_args(OwedBy)


@dataclass(frozen=True, slots=True)
class Charge:
    total: Decimal
    advance: Decimal
    steps: tuple[Step, ...]


@dataclass(frozen=True, slots=True)
class ConnectionPenalty:
    penalty: Decimal
    days: int
    steps: tuple[Step, ...]


def vat_inside(amount: Decimal, on: date) -> Decimal:
    percent = Fraction(parameter("bill.vat_percent", on))
    return money(Fraction(amount) * percent / (100 + percent))


def connection_charge(
    *, standard: Decimal, additional: Decimal, reserve: Decimal, developer: bool, on: date
) -> Charge:
    """Adds the charge up, and works out the advance. The balance is the rest."""
    refuse_negative(standard=standard, additional=additional, reserve=reserve)
    total = money(standard + additional + reserve)
    percent = parameter(f"connection.{'developer_' if developer else ''}advance_percent", on)
    advance, contract = money(percent_of(total, percent)), "developer" if developer else "connection"
    parts = {"standard": standard, "additional": additional, "reserve": reserve}
    months = whole_parameter("connection.advance_months", on)
    steps = (
        step("connection.step.charge", f"{contract} 2", total=total, vat=vat_inside(total, on), **parts),
        step("connection.step.advance", f"{contract} 3", percent=percent, advance=advance, months=months),
    )
    return Charge(total, advance, steps)


def advance_deadline(calendar: Calendar, signed: date) -> date:
    return calendar.after_days(months_later(signed, whole_parameter("connection.advance_months", signed)), 0)


def period_end(calendar: Calendar, period: Literal["ready", "change", "refund"], event: date) -> date:
    """Returns the last day to connect one who is ready, to tell of a change, or to get all back."""
    return calendar.after_business_days(event, whole_parameter(f"connection.{period}_business_days", event))


def last_billing_day(connected: date) -> date:
    """Returns the day on which a balance that no monthly bill has carried gets a bill of its own."""
    return Month.of(connected).end.replace(day=whole_parameter("connection.own_bill_day", connected))


def unpaid_stretches(
    balance: Decimal,
    payments: Sequence[Payment],
    *,
    due: date,
    as_of: date,
    excused: Sequence[tuple[date, date]] = (),
) -> list[tuple[Decimal, int]]:
    """Returns what was unpaid at the end of each late day through `as_of`, as amounts with their days."""
    late = (due + timedelta(days=n + 1) for n in range((as_of - due).days))
    unpaid = (
        balance - sum(each.amount for each in payments if each.day <= day)
        for day in late
        if not any(first <= day <= last for first, last in excused)
    )
    return [(amount, len(list(days))) for amount, days in groupby(unpaid) if amount > 0]


def connection_penalty(
    *,
    owed_by: OwedBy,
    amount: Decimal,
    stretches: Sequence[tuple[Decimal, int]],
    on: date | None = None,
    developer: bool = False,
) -> ConnectionPenalty:
    """Works out either side's penalty, which `amount`, the charge or the balance, also caps.

    Each stretch is a sum and the days for which it was late.
    """
    refuse_negative(amount=amount, days_late=min((days for _, days in stretches), default=0))
    provision = "connection 32" if owed_by == "customer" else "developer 11" if developer else "connection 31"
    percent = parameter(f"connection.{owed_by}_daily_percent", on)
    cap = percent_of(amount, parameter("connection.penalty_cap_percent", on))
    accrued = sum((percent_of(base, percent) * days for base, days in stretches), Fraction())
    penalty = money(min(accrued, cap))
    steps = [
        step(f"connection.step.late_{owed_by}", provision, count=days, percent=percent, amount=money(base))
        for base, days in stretches
    ]
    name = "connection.step.capped" if accrued > cap else "connection.step.penalty"
    steps.append(step(name, provision, penalty=penalty))
    return ConnectionPenalty(penalty, sum(days for _, days in stretches), tuple(steps))
