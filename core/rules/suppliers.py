"""Changing supplier: who supplies a month, who may switch, and by which days (§25, §56 to §70, §107)."""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import Literal, NamedTuple, get_args

from core.rules.calendar import Calendar
from core.rules.deadlines import Deadline, business_day_deadline
from core.rules.errors import RuleError
from core.rules.months import Month
from core.rules.parameters import parameter, whole_parameter
from core.rules.steps import Step, step

# At whose wish a supply contract ends (§68).
EndedBy = Literal["customer", "supplier", "agreement"]
ENDED_BY: tuple[EndedBy, ...] = get_args(EndedBy)
# "stated" is an entry that staff made with no application or notice.
Origin = Literal["switch", "stated"] | EndedBy
# The steps by which a stored bill says that it was not priced at its group's energy tariff.
PRICING_STEPS = {"supplier.step.supplied": "supplied", "supplier.step.last_resort": "last_resort"}


class SupplyTerm(NamedTuple):
    """Who supplies a card from a month on. With no `supplier_id` it is the universal supplier."""

    id: int
    since: Month
    origin: Origin
    supplier_id: int | None
    supplier: str | None
    last_resort: bool
    noticed_on: date | None = None

    @property
    def pricing(self) -> str:
        """Returns the kind of `MonthPrices` that the distributor bills at."""
        return "supplied" if self.supplier_id else "last_resort" if self.last_resort else "energy"

    @property
    def steps(self) -> tuple[Step, ...]:
        if self.supplier_id:
            return (step("supplier.step.supplied", "81", supplier=self.supplier),)
        return (step("supplier.step.last_resort", "82"),) if self.last_resort else ()


class Timing(NamedTuple):
    """When a switch or an ending may happen at the earliest, and the month from which it then holds."""

    earliest: date
    holds_from: Month
    steps: tuple[Step, ...]


class Condition(NamedTuple):
    met: bool
    step: Step


def in_force(entered: Iterable[SupplyTerm]) -> tuple[SupplyTerm, ...]:
    """Returns the terms that hold, oldest first.

    Of two with one month the later entry holds. A switch also replaces what was arranged for later (§65).
    """
    kept: list[SupplyTerm] = []
    for term in sorted(entered):
        stays = term.origin != "switch"
        kept = [each for each in kept if each.since < term.since or (stays and each.since > term.since)]
        kept.append(term)
    return tuple(sorted(kept, key=lambda each: each.since))


def term_in(terms: Sequence[SupplyTerm], month: Month) -> SupplyTerm | None:
    return next((each for each in reversed(terms) if each.since <= month), None)


def supplied_between(terms: Sequence[SupplyTerm], since: Month, until: Month | None = None) -> bool:
    """Tells whether another supplier has any month from `since` to before `until`."""
    later = [each for each in terms if since < each.since and (until is None or each.since < until)]
    return any(each and each.supplier_id for each in (term_in(terms, since), *later))


def pricing_of(steps: Iterable[Step]) -> str:
    return next((PRICING_STEPS[each.name] for each in steps if each.name in PRICING_STEPS), "energy")


def changes_in(terms: Sequence[SupplyTerm], year: int) -> int:
    """Counts the year's changes of supplier (§25). A return counts if the customer wished it."""
    count, before = 0, None
    for term in terms:
        chosen = term.supplier_id is not None or term.origin in ("customer", "agreement")
        count += chosen and term.supplier_id != before and term.since.year == year
        before = term.supplier_id
    return count


def conditions(
    *, has_contract: bool, vulnerable: bool, netted: bool, changes: int, starts: Month
) -> list[Condition]:
    """Checks the conditions of §56 that the books can show. Debt is no obstacle (§59)."""
    most = whole_parameter("supplier.changes_a_year", starts.start)
    counted: dict[str, int | str] = {"changes": changes, "most": most, "year": str(starts.year)}
    checked: list[tuple[str, str, bool, dict[str, int | str]]] = [
        ("contract", "56(1)", has_contract, {}),
        ("not_vulnerable", "56(3)", not vulnerable, {}),
        ("not_netted", "56(3)", not netted, {}),
        ("changes", "25", changes < most, counted),
    ]
    return [
        Condition(met, step(f"supplier.{'met' if met else 'unmet'}.{name}", provision, **values))
        for name, provision, met, values in checked
    ]


def first_month_from(day: date) -> Month:
    """Returns the month that begins on that day, or else the next. A month has one supplier."""
    return Month.of(day) + (day.day > 1)


def switch_timing(calendar: Calendar, *, applied: date, wanted: date | None = None) -> Timing:
    days = whole_parameter("supplier.apply_business_days", applied)
    earliest = calendar.after_business_days(applied, days)
    said = step("supplier.step.applied", "60", applied=applied, days=days, earliest=earliest)
    return _timing(earliest, wanted, said)


def ending_timing(calendar: Calendar, *, noticed: date, by: EndedBy, wanted: date | None = None) -> Timing:
    if by == "agreement":
        return _timing(noticed, wanted, step("supplier.step.agreed", "68"))
    days = whole_parameter("supplier.notice_business_days", noticed)
    earliest = calendar.after_business_days(noticed, days)
    said = step("supplier.step.noticed", "68", noticed=noticed, days=days, earliest=earliest)
    return _timing(earliest, wanted, said)


def last_day_to_apply(calendar: Calendar, wanted: date) -> date:
    day = wanted
    while switch_timing(calendar, applied=day).earliest > wanted:
        day -= timedelta(days=1)
    return day


def suppliers_deadline(calendar: Calendar, event: date, duty: Literal["63", "67", "69"]) -> Deadline:
    """Returns the day by which a supplier passes on an application, a signing or a customer's notice."""
    return business_day_deadline(calendar, event, whole_parameter("supplier.tell_business_days", event), duty)


def meter_data_due(month: Month) -> date:
    """Returns the last day for giving a supplier that month's meter data (§79)."""
    return month.end.replace(day=whole_parameter("supplier.meter_data_day", month.end))


def leaving_threshold(year: int) -> Decimal:
    return parameter("supplier.leave_from_kwh", date(year, 1, 1))


def must_leave_by(group: str, *, year: int) -> date:
    """Returns the day by which §107 has a large customer leave universal supply, for that year's use.

    One who grew large after the dates of §107 is given the same day of the next year.
    """
    first = whole_parameter(f"supplier.leave_year_{group if group in ('hv110', 'mv35') else 'other'}", None)
    return date(max(first, year + 1), whole_parameter("supplier.leave_month", None), 1)


def _timing(earliest: date, wanted: date | None, said: Step) -> Timing:
    if wanted and wanted < earliest:
        raise RuleError("supplier.too_soon", "wanted", earliest=earliest)
    month = first_month_from(wanted or earliest)
    holds = step("supplier.step.holds_from", None, wanted=wanted or earliest, starts=month.start)
    return Timing(earliest, month, (said, holds))
