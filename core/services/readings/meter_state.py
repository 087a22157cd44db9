"""What a card's meter is expected to show on a day."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from sqlalchemy import bindparam, exists, select

from core.refusals import Refusal
from core.rules import plausibility
from core.rules.card_terms import CardTerms, TermsHistory
from core.rules.metering import REGISTERS, Reading, counts_from, registers_of
from core.rules.months import Month
from core.rules.tariffs import HOUSEHOLDS
from core.rules.units import from_wh, to_wh
from core.services.billing.calculation.cards import load_readings
from core.services.billing.calculation.terms_history import steady_history, terms_history
from core.services.billing.changes.memberships import list_memberships
from core.services.readings.meter_choice import meter_in_place
from core.services.validation import MAX_KWH, check_day, check_number
from core.storage.accounts import Account
from core.storage.prepared import Prepared
from core.storage.tables.accounts import meters
from core.storage.tables.card_terms import card_terms
from core.storage.tables.memberships import memberships
from core.storage.transaction import Transaction
from core.storage.withdrawals import METER_STANDS
from locales import Text

Source = Literal["customer", "staff", "distributor"]
# By the names in REGISTERS.
Registers = Mapping[str, Decimal]
ZONE_PAIRS = (("day", "night"), ("export_day", "export_night"))

_METERS = (
    select(meters.c.id, meters.c.serial, meters.c.digits, meters.c.decimals, meters.c.installed_on)
    .where(meters.c.account_id == bindparam("account_id"), METER_STANDS)
    .order_by(meters.c.installed_on.nulls_first(), meters.c.id)
)
# Few cards have either, and the rest are spared a query for each.
_METERS_AND_MORE = Prepared(
    _METERS.add_columns(
        exists().where(card_terms.c.account_id == meters.c.account_id).label("has_terms"),
        exists().where(memberships.c.account_id == meters.c.account_id).label("has_membership"),
    )
)


@dataclass(frozen=True, slots=True)
class Meter:
    id: int
    serial: str
    digits: int
    decimals: int | None
    installed_on: date | None


@dataclass(frozen=True, slots=True)
class Doubt:
    """Why a reading is hard to believe. `other` is what `register` showed on `other_on`."""

    kind: plausibility.DoubtKind
    register: str
    value: Decimal
    other: Decimal
    other_on: date
    used_kwh: Decimal
    is_total: bool = False

    @property
    def text(self) -> Text:
        if self.is_total:
            return total_text(self.value, self.register)
        return Text(
            f"meter.doubt.{self.kind}",
            register=register_name(self.register),
            value=self.value,
            other=self.other,
            day=self.other_on,
            kwh=self.used_kwh,
        )


@dataclass(frozen=True, slots=True)
class MeterState:
    """What is known of a card's meter for judging a reading of `taken_on`.

    `wanted` are the registers that its bills need, in the order typed. `terms` are those of that meter on
    that day, which need not be the card's present ones.
    """

    account: Account
    meter: Meter
    taken_on: date
    wanted: tuple[str, ...]
    unsuperseded: Sequence[Reading]
    history: Sequence[Reading]
    plant_kw: Decimal | None
    terms: CardTerms
    terms_history: TermsHistory

    @property
    def allowed(self) -> tuple[str, ...]:
        exports = self.account.reversible or "export_day" in self.wanted
        return _names(self.terms.zones, exports)

    @property
    def previous(self) -> dict[str, Decimal]:
        """Returns what each register last showed, leaving out a reading that the new one would supersede."""
        found = (
            (index, plausibility.last_with(self.unsuperseded, index, self.taken_on)) for index in range(4)
        )
        return {REGISTERS[index]: from_wh(last.values[index] or 0) for index, last in found if last}

    @property
    def previous_on(self) -> date | None:
        last = plausibility.last_with(self.unsuperseded, 0, self.taken_on)
        return last.taken_on if last else None

    def check(self, values: Registers) -> None:
        """Refuses values that this meter cannot show. Export may be missing: the bill then waits for it."""
        check_within_contract(self.account, self.taken_on)
        for name in _names(self.terms.zones, False):
            if name not in values:
                raise Refusal(Text("meter.register_missing", register=register_name(name)), field=name)
        for name, value in values.items():
            if name not in self.allowed:
                raise Refusal(Text("meter.no_such_register", register=register_name(name)), field=name)
            check_number(value, name, places=3, limit=MAX_KWH)
            if not 0 <= value < 10**self.meter.digits:
                raise Refusal(Text("meter.does_not_fit", value=value, digits=self.meter.digits), field=name)

    def doubt(self, values: Registers) -> Doubt | None:
        """Returns why these values are hard to believe, or None if they are plausible.

        Any of the registers may be left out.
        """
        found = plausibility.doubt_about(
            [to_wh(values[name]) if name in values else None for name in REGISTERS],
            taken_on=self.taken_on,
            standing=self.unsuperseded,
            history=self.history,
            supply=self._supply,
        )
        if found is None:
            return None
        name, other = REGISTERS[found.register], from_wh(found.other.values[found.register] or 0)
        is_total = found.is_total and self.terms.zones == 2
        return Doubt(
            found.kind, name, values[name], other, found.other.taken_on, from_wh(found.used_wh), is_total
        )

    def fits_total(self, register: str, value: Decimal) -> bool:
        """Tells whether a value is likelier to be day plus night than that register, even if plausible."""
        return self.terms.zones == 2 and plausibility.fits_total(
            to_wh(value),
            REGISTERS.index(register),
            taken_on=self.taken_on,
            standing=self.unsuperseded,
            history=self.history,
            supply=self._supply,
        )

    @property
    def _supply(self) -> plausibility.Supply:
        return plausibility.Supply(
            ratio=self.terms.ratio,
            max_w=None if self.account.max_kw is None else to_wh(self.account.max_kw),
            household=self.terms.group in HOUSEHOLDS,
            plant_w=to_wh(self.plant_kw) if self.plant_kw else 0,
            terms=self.terms_history,
        )


def adds_up(total: Decimal | int, day: Decimal | int, night: Decimal | int) -> bool:
    """Tells whether a number is day plus night in whole kWh. Their two fractions may add up to one more."""
    return int(total) - int(day) - int(night) in (0, 1)


def total_text(value: Decimal, register: str) -> Text:
    """Says that a value given for that register looks like the total, and which registers are needed."""
    return Text("meter.total_export" if register.startswith("export") else "meter.total", value=value)


def check_within_contract(account: Account, taken_on: date) -> None:
    """Refuses a reading from before the card's hand-over reading, or one that is not before its last."""
    if account.closed_on and counts_from(taken_on) >= counts_from(account.closed_on):
        account.require_open()
    if account.opened_on and taken_on < account.opened_on:
        raise Refusal(Text("move.before_opening", card=account.card, day=account.opened_on), field="taken_on")


def register_name(register: str) -> Text:
    return Text(f"meter.register.{register}")


def written_values(values: Registers) -> Text:
    """Words a reading's values as a person would say them: day 1200, night 450."""
    if list(values) == ["day"]:
        return Text("meter.only_value", value=values["day"])
    named = [
        Text("meter.named_value", register=register_name(name), value=values[name])
        for name in REGISTERS
        if name in values
    ]
    return Text("meter.values", values=named)


async def list_meters(tx: Transaction, *, account_id: int) -> list[Meter]:
    """Returns the card's meters in the order in which they stood."""
    return [Meter(*row) for row in await tx.execute(_METERS, {"account_id": account_id})]


async def meter_state(
    tx: Transaction, *, account: Account, taken_on: date | None = None, source: Source = "customer"
) -> MeterState:
    """Loads the card's meter and readings for judging a new reading.

    It is of the day it was sent unless a day is given. On the day of a change, the meter is the new one.
    """
    day = taken_on or tx.sent_on
    check_day(day, "taken_on", latest=tx.today)
    rows = await _METERS_AND_MORE.rows(tx, account_id=account.id)
    every = [Meter(*row[:-2]) for row in rows]
    installed = [each.installed_on for each in every]
    position = meter_in_place(installed, day)
    meter = every[position]
    dated = await terms_history(tx, account) if rows[0].has_terms else steady_history(account)
    zones = dated.zones_read(day, installed=meter.installed_on, removed=[*installed, None][position + 1])
    history = [
        e for e in await load_readings(tx, account.id) if e.taken_on <= (account.closed_on or date.max)
    ]
    own = [each for each in history if each.meter_id == meter.id]
    unsuperseded = plausibility.still_standing(own, taken_on=day, source=source)
    plant_kw = await _plant_kw(tx, account, day) if rows[0].has_membership else None
    wanted = _names(zones, plant_kw is not None)
    terms = dated.on(day)._replace(zones=zones)
    return MeterState(account, meter, day, wanted, unsuperseded, history, plant_kw, terms, dated)


async def _plant_kw(tx: Transaction, account: Account, day: date) -> Decimal | None:
    """Returns the capacity of the card's plant around that day, if it has one.

    A reading on a 1st closes one month and opens another, and either may have a plant.
    """
    mark = counts_from(day)
    opened = Month.of(mark)
    closed = opened - 1 if mark == opened.start else opened
    plants = (
        each.plant_kw
        for each in await list_memberships(tx, account_id=account.id)
        if each.plant_kw is not None and each.since <= opened and (each.until is None or closed < each.until)
    )
    return max(plants, default=None)


def _names(zones: int, exports: bool) -> tuple[str, ...]:
    return tuple(REGISTERS[index] for index in registers_of(zones, exports))
