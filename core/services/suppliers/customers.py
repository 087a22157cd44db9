"""What a supplier may know: its own customers, and their meters' data of its own months (§67, §79)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import select

from core.formats.steps import explain_error
from core.refusals import NotFound
from core.rules.errors import RuleError
from core.rules.metering import Reading, counts_from
from core.rules.minimum_load import added_wh
from core.rules.months import Month
from core.rules.parameters import whole_parameter
from core.rules.suppliers import ENDED_BY, SupplyTerm, meter_data_due
from core.rules.units import from_wh
from core.services.billing.calculation.cards import load_cards
from core.services.billing.calculation.loaded_card import Card
from core.services.billing.calculation.own_load import less_sub_customers, minimum_load_steps
from core.services.billing.calculation.supply_terms import load_supply_terms, supply_terms_of
from core.services.billing.calculation.usage import drawn_in, measured_use
from core.services.readings.meter_state import list_meters
from core.storage.accounts import ACCOUNTS, Account, find_account
from core.storage.columns import month_key
from core.storage.tables.accounts import accounts
from core.storage.tables.suppliers import supply_terms
from core.storage.transaction import Transaction
from locales import Text

_BATCH = 200


@dataclass(frozen=True, slots=True)
class SupplyPeriod:
    """A supplier's time with a card. `ends` is the first day that is no longer its own."""

    starts: date
    ends: date | None
    ended_by: str | None  # as in §68, or else "switch", "stated" or "contract"
    noticed_on: date | None

    def covers(self, month: Month) -> bool:
        return self.starts <= month.start and (self.ends is None or month.start < self.ends)


@dataclass(frozen=True, slots=True)
class Customer:
    account: Account
    periods: Sequence[SupplyPeriod]

    @property
    def card(self) -> str:
        return self.account.card

    def covers(self, month: Month) -> bool:
        final = self.account.final_month
        return any(each.covers(month) for each in self.periods) and (final is None or month <= final)


@dataclass(frozen=True, slots=True)
class MeterReading:
    meter: str
    taken_on: date
    source: str
    day: Decimal | None
    night: Decimal | None
    export_day: Decimal | None
    export_night: Decimal | None


@dataclass(frozen=True, slots=True)
class MeterMonth:
    """A month of a customer's meter. While its kWh cannot be measured, `missing` says why."""

    account_id: int
    card: str
    month: Month
    due: date
    ratio: Decimal
    readings: Sequence[MeterReading]
    day: Decimal | None = None
    night: Decimal | None = None
    basis: str | None = None
    missing: Text | None = None
    billed_day: Decimal | None = None
    billed_night: Decimal | None = None
    recalculated: Decimal = Decimal(0)


class MonthUse(NamedTuple):
    month: Month
    day: Decimal
    night: Decimal


def periods_of(terms: Sequence[SupplyTerm], supplier_id: int, closed_on: date | None) -> list[SupplyPeriod]:
    """Lists a supplier's times with a card. The end of the distributor's contract ends them (§68(4))."""
    periods = []
    for place, term in enumerate(terms):
        if term.supplier_id != supplier_id or (place and terms[place - 1].supplier_id == supplier_id):
            continue
        starts = term.since.start
        after = next((each for each in terms[place:] if each.supplier_id != supplier_id), None)
        if closed_on and (after is None or closed_on < after.since.start):
            if starts < closed_on:
                periods.append(SupplyPeriod(starts, closed_on, "contract", None))
        elif after:
            noticed_on = after.noticed_on if after.origin in ENDED_BY else None
            periods.append(SupplyPeriod(starts, after.since.start, after.origin, noticed_on))
        else:
            periods.append(SupplyPeriod(starts, None, None, None))
    return periods


async def customer_by_card(tx: Transaction, *, supplier_id: int, card: str) -> Customer:
    """Returns a card that the supplier has, had or will have. Any other is refused as no card at all."""
    account = await find_account(tx, card)
    terms = await supply_terms_of(tx, account.id) if account else ()
    if account and (periods := periods_of(terms, supplier_id, account.closed_on)):
        return Customer(account, periods)
    raise NotFound(Text("common.no_such_card", card=card), field="card")


async def list_customers(
    tx: Transaction, *, supplier_id: int, month: Month | None = None, after_id: int = 0, limit: int
) -> list[Customer]:
    """Returns a page of the supplier's customers of all times, or of one month."""
    found: list[Customer] = []
    row = supply_terms.c
    while len(found) < limit:
        ids = select(row.account_id).where(row.supplier_id == supplier_id, row.account_id > after_id)
        ids = ids.distinct().order_by(row.account_id).limit(_BATCH)
        rows = await tx.execute(ACCOUNTS.where(accounts.c.id.in_(ids)).order_by(accounts.c.id))
        if not (batch := [Account(*each) for each in rows]):
            break
        terms = await load_supply_terms(tx, [each.id for each in batch])
        for account in batch:
            customer = Customer(
                account, periods_of(terms.get(account.id, ()), supplier_id, account.closed_on)
            )
            if customer.covers(month) if month else customer.periods:
                found.append(customer)
        after_id = batch[-1].id
    return found[:limit]


async def meter_months(tx: Transaction, customers: Sequence[Customer], month: Month) -> list[MeterMonth]:
    """Returns all that these customers' meters recorded in a month, if it is the supplier's own."""
    ids = [each.account.id for each in customers if each.covers(month)]
    cards = await load_cards(tx, ids)
    return [_meter_month(cards[each], month) for each in ids]


async def connection_of(tx: Transaction, customer: Customer) -> dict[str, object] | None:
    """Returns what §67 opens to a supplier from the signing until its contract ends, and None after that.

    Of the year before its first month it has each month's kWh, and no readings.
    """
    account, period = customer.account, customer.periods[-1]
    if period.ends and period.ends <= tx.today:
        return None
    card = (await load_cards(tx, [account.id]))[account.id]
    return {
        "name": account.name,
        "address": account.address,
        "group": account.tariff_group,
        "max_kw": account.max_kw,
        "zones": account.zones,
        "ratio": account.ratio,
        "meter": (await list_meters(tx, account_id=account.id))[-1].serial,
        "earlier_use": [each._asdict() for each in earlier_use(card, period)],
    }


def earlier_use(card: Card, period: SupplyPeriod) -> list[MonthUse]:
    """Returns the past consumption of §67: the whole months that are known of the year before a period."""
    first = Month.of(period.starts)
    months = (first - whole_parameter("supplier.history_months", period.starts)).until(first)
    return [
        MonthUse(month, from_wh(use[0]), from_wh(use[1]))
        for month in months
        if (use := measured_use(card, month_key(month)))
    ]


def _meter_month(card: Card, month: Month) -> MeterMonth:
    key = month_key(month)
    readings = [
        _shown(each)
        for each in sorted(card.readings, key=lambda each: (each.taken_on, each.id))
        if month.start <= counts_from(each.taken_on) <= month.end
    ]
    known = card.id, card.card, month, meter_data_due(month), from_wh(card.terms_in(key).ratio), readings
    recalculated = sum(sum(each.drawn) for each in card.recalculations if each.month == key)
    found = MeterMonth(*known, recalculated=from_wh(recalculated))
    try:
        quantity = drawn_in(card, key)
        found = replace(
            found, day=from_wh(quantity.wh[0]), night=from_wh(quantity.wh[1]), basis=quantity.basis
        )
        own, _ = less_sub_customers(card, key, quantity.wh[:2])
    except RuleError as error:
        # The cause would name a sub-customer, whose card and kWh are not the supplier's to know.
        theirs = error.code.startswith("held.sub_customer")
        return replace(found, missing=Text("supplier.data.fed_unknown") if theirs else explain_error(error))
    day, night = added_wh(minimum_load_steps(card, key))
    return replace(found, billed_day=from_wh(own[0] + day), billed_night=from_wh(own[1] + night))


def _shown(reading: Reading) -> MeterReading:
    values = (None if value is None else from_wh(value) for value in reading.values)
    return MeterReading(reading.serial, reading.taken_on, reading.source, *values)
