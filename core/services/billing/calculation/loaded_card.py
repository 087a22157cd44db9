"""A card as billing sees it, with what follows from its readings, bills and terms."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import Any, NamedTuple

from core.rules.card_terms import MonthTerms, TermsHistory
from core.rules.contract_days import Bound, days_held
from core.rules.metering import Quantity, Reading, first_month
from core.rules.months import Month
from core.rules.suppliers import SupplyTerm, term_in
from core.services.billing.calculation.card_loads import (
    Feeding,
    LoadEntry,
    in_force,
)
from core.services.billing.calculation.external_months import ExternalMonths
from core.services.billing.calculation.figures import Figures
from core.storage.columns import month_key, month_of
from core.storage.stored import key_after, key_before

_NONE_EXTERNAL = ExternalMonths()
# Most cards have one of a few sets of terms, and a bill asks for them several times.
_plain_terms = lru_cache(maxsize=1024)(MonthTerms)


class StoredMembership(NamedTuple):
    """A card's time in a group or as an APP, with its months as YYYYMM."""

    founder_id: int
    plant_w: int | None
    since: int
    until: int | None
    signed_on: date | None


class StoredRecalculation(NamedTuple):
    """The Wh that a recalculation adds to each register."""

    id: int
    discovered: date
    day: int
    night: int
    export_day: int
    export_night: int
    unzoned: int
    method: str
    steps: list[Any]

    @property
    def month(self) -> int:
        return month_key(Month.of(self.discovered))

    @property
    def drawn(self) -> tuple[int, int]:
        """Returns the day and night Wh that it adds to the use. Those of no known zone count as day."""
        return self.day + self.unzoned, self.night


class ImportedMonth(NamedTuple):
    """The luma and Wh on a bill that another system issued."""

    total: int
    day: int | None
    night: int | None
    counts: bool

    @property
    def use(self) -> tuple[int, int] | None:
        return None if self.day is None and self.night is None else (self.day or 0, self.night or 0)


@dataclass(slots=True)
class Card:
    """A registration card as billing loads it: Wh, watts, luma, thousandths of the ratio, and YYYYMM."""

    id: int
    card: str
    name: str
    address: str
    tariff_group: str
    zones: int
    ratio: int
    max_w: int | None
    losses_wh: int
    opening_balance: int
    opening_surplus_day: int
    opening_surplus_night: int
    bill_from: int | None
    opened_on: date | None
    opening_reading_id: int | None
    closed_on: date | None
    closing_reading_id: int | None
    final_month: int | None

    readings: list[Reading] = field(default_factory=list)
    # By month, the Wh that its meter reported directly. They follow REGISTERS.
    reported: dict[int, Sequence[int | None]] = field(default_factory=dict)
    # How each billed month stands, corrections included.
    billed_months: dict[int, Figures] = field(default_factory=dict)
    estimated: tuple[int, ...] = ()
    last: int | None = None
    debt: int | None = None
    memberships: tuple[StoredMembership, ...] = ()
    recalculations: tuple[StoredRecalculation, ...] = ()
    minimum_loads: tuple[LoadEntry, ...] = ()
    feedings: tuple[Feeding, ...] = ()
    sub_customers: Mapping[int, "Card"] = field(default_factory=dict)  # by account, of all its feedings
    history: TermsHistory | None = None  # None: its terms have never changed
    measured: dict[tuple[int, bool], Quantity] = field(default_factory=dict)
    imported: dict[int, ImportedMonth] = field(default_factory=dict)
    external: ExternalMonths = _NONE_EXTERNAL
    supply_terms: tuple[SupplyTerm, ...] = ()

    @property
    def first(self) -> int | None:
        """Returns the card's first month to bill, which its first bill fixes.

        Of a card loaded without its history, it is the earliest month loaded.
        """
        if self.billed_months:
            billed = min(self.billed_months)
            # Its books, and any surplus, may have begun while another system issued the bills.
            span = self.external.span_of(key_before(billed))
            return min(billed, max(span[0], self.bill_from or self.known_from or billed)) if span else billed
        return self.bill_from or self.known_from

    @property
    def known_from(self) -> int | None:
        """Returns the first month that has a reading or a reported quantity."""
        opened = first_month(self.readings)
        return min([*self.reported, *([month_key(opened)] if opened else [])], default=None)

    @property
    def due_from(self) -> int | None:
        return key_after(self.last) if self.last else self.first

    @property
    def finished(self) -> bool:
        """Tells whether the card is closed, and has had every monthly bill that it will get."""
        if self.final_month is None:
            return False
        coming = self.due_from and self.external.own_from(self.due_from)
        return not coming or coming > self.final_month

    @property
    def opening(self) -> Bound | None:
        return Bound(self.opened_on, self.opening_reading_id) if self.opened_on else None

    @property
    def closing(self) -> Bound | None:
        return Bound(self.closed_on, self.closing_reading_id) if self.closed_on else None

    def holds(self, month: int) -> bool:
        """Tells whether the contract ran in that month."""
        if self.opened_on and month < (self.bill_from or 0):
            return False
        return self.final_month is None or month <= self.final_month

    def days_in(self, month: int) -> tuple[date, date]:
        """Returns the first day of the month that is the card's, and the first after it that is not."""
        return days_held(month_of(month), self.opened_on, self.closed_on)

    def holds_part_of(self, month: int) -> bool:
        if not (self.opened_on or self.closed_on):
            return False
        return self.days_in(month) != (month_of(month).start, month_of(month).end)

    def fed_on(self, sub_customer: "Card", day: date) -> bool:
        """Tells whether this card was the other's host on that day."""
        if (self.opened_on and day < self.opened_on) or (self.closed_on and day >= self.closed_on):
            return False
        feeding = in_force(self.feedings, Month.of(day))
        return feeding is not None and sub_customer.card in feeding.cards

    def supply_in(self, month: int) -> SupplyTerm | None:
        return term_in(self.supply_terms, month_of(month))

    def terms_in(self, month: int) -> MonthTerms:
        if self.supply_terms and (supply := self.supply_in(month)):
            return self._own_terms_in(month)._replace(pricing=supply.pricing)
        return self._own_terms_in(month)

    def _own_terms_in(self, month: int) -> MonthTerms:
        """Returns the month's terms: from the card's history, or else from its bill, or else from its row."""
        if self.history:
            if self.holds_part_of(month) and self.holds(month):
                return self.history.in_days(month_of(month), *self.days_in(month))
            terms = self.history.in_month(month_of(month))
            return terms if self.holds(month) else terms._replace(losses_wh=0)
        if billed := self.billed_months.get(month):
            return _plain_terms(billed.tariff_group, billed.losses, billed.ratio, billed.zones)
        return _plain_terms(self.tariff_group, self.losses_wh, self.ratio, self.zones)

    def exports_in(self, month: int) -> bool:
        """Tells whether the card has a plant in that month, so that its export is measured too."""
        membership = self.membership_in(month) if self.memberships else None
        return membership is not None and membership.plant_w is not None

    def membership_in(self, month: int) -> StoredMembership | None:
        for membership in self.memberships:
            if membership.since <= month and (membership.until is None or month < membership.until):
                return membership
        return None
