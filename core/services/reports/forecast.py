"""This month so far: its cost, where it is heading, and the next band."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from core.rules.changed_metering import measure_month
from core.rules.errors import RuleError
from core.rules.forecast import month_outlook
from core.rules.metering import Reading, counts_from
from core.rules.months import Month
from core.rules.netting import Zones
from core.rules.price import NextBand
from core.rules.suppliers import term_in
from core.rules.units import from_wh, rounded, to_wh
from core.services.billing.calculation.cards import load_cards, load_readings
from core.services.billing.calculation.supply_terms import supply_terms_of
from core.services.billing.calculation.terms import load_terms
from core.services.billing.calculation.terms_history import steady_history, terms_history
from core.services.billing.changes.memberships import membership_in
from core.services.billing.ledger.bills import find_bill
from core.services.reports.forecast_loads import own_use
from core.storage.accounts import Account
from core.storage.rarities import rarities_of
from core.storage.transaction import Transaction
from locales import Text


@dataclass(frozen=True, slots=True)
class Forecast:
    """This month's use and cost so far, and where they are heading.

    `kwh` and `cost` cover the `days` before the reading of `as_of`. Too few days give no forecast.
    """

    month: Month
    as_of: date
    days: int
    kwh: Decimal
    cost: Decimal
    forecast_kwh: Decimal | None
    forecast_cost: Decimal | None
    next_band: NextBand | None
    band_is_near: bool
    supplier: str | None = None  # with one, the costs are for distribution alone
    notes: Sequence[Text] = ()  # how the kWh differ from the meter's

    @property
    def is_finished(self) -> bool:
        return self.as_of == self.month.end

    @property
    def text(self) -> Text:
        alone = [Text("supplier.distribution_alone", supplier=self.supplier)] if self.supplier else []
        return Text("common.lines", lines=[self._figures, *self.notes, *alone])

    @property
    def _figures(self) -> Text:
        if self.is_finished:
            return Text("forecast.finished", month=self.month, kwh=self.kwh, cost=self.cost)
        lines = [Text("forecast.so_far", month=self.month, as_of=self.as_of, kwh=self.kwh, cost=self.cost)]
        if self.forecast_cost is None:
            lines.append(Text("forecast.too_early"))
        else:
            # Luma would claim a precision that a forecast does not have.
            lines.append(Text("forecast.ahead", kwh=self.forecast_kwh, cost=rounded(self.forecast_cost, 0)))
        return Text("common.lines", lines=[*lines, *filter(None, [self.band_warning])])

    @property
    def band_warning(self) -> Text | None:
        if (band := self.next_band) is None:
            return None
        if band.night_rise in (None, band.day_rise):
            rise = Text("forecast.rise", day=band.day_rise)
        else:
            rise = Text("forecast.rise_by_zone", day=band.day_rise, night=band.night_rise)
        key = "forecast.whole_month_dearer" if band.whole_month else "forecast.next_block_dearer"
        return Text(key, left=band.kwh_left, edge=band.edge_kwh, rise=rise)


async def forecast_month(tx: Transaction, *, account: Account, or_finished: bool = False) -> Forecast | None:
    """Forecasts this month's kWh and cost.

    With `or_finished`, a month that has its closing reading and no bill yet is estimated instead.
    Returns None without a reading inside this month, and for a netted card: its own meter cannot tell.
    """
    if account.closed_on:
        return None
    counting = await load_readings(tx, account.id)
    as_of = _read_until(counting)
    month = await _awaiting_its_bill(tx, account, as_of) if or_finished else None
    if as_of is None or not (month or (Month.of(as_of) == Month.of(tx.today) and as_of.day > 1)):
        return None
    month = month or Month.of(tx.today)
    has = await rarities_of(tx, account.id)
    if has.membership and await membership_in(tx, account_id=account.id, month=month):
        return None
    days = (as_of - month.start).days
    history = await terms_history(tx, account) if has.dated_terms else steady_history(account)
    own = history.in_month(month, before=as_of)
    if supply := term_in(await supply_terms_of(tx, account.id) if has.supplier else (), month):
        own = own._replace(pricing=supply.pricing)
    try:
        max_w = None if account.max_kw is None else to_wh(account.max_kw)
        quantity = measure_month(counting, month.start, as_of, own, max_w=max_w)
        if counts_from(quantity.parts[0].opening.on) != month.start:
            return None
        used, notes = Zones(*quantity.wh[:2]), list[Text]()
        if has.feeding or has.minimum_load:
            used, notes = own_use((await load_cards(tx, [account.id]))[account.id], used, as_of, month)
        outlook = month_outlook((await load_terms(tx)).prices(own, month), used=used, days=days)
    except RuleError:  # Whatever would hold the bill would make a forecast mislead.
        return None
    return Forecast(
        month=month,
        as_of=as_of,
        days=days,
        kwh=from_wh(used.total),
        cost=outlook.cost,
        forecast_kwh=None if outlook.forecast is None else from_wh(outlook.forecast.total),
        forecast_cost=outlook.forecast_cost,
        next_band=outlook.next_band,
        band_is_near=outlook.band_is_near,
        supplier=supply.supplier if supply else None,
        notes=notes,
    )


async def netted_month_awaiting_bill(tx: Transaction, *, account: Account) -> Month | None:
    """Returns the month that has its closing reading and no bill, if netting rules out an estimate of it."""
    month = await _awaiting_its_bill(tx, account, _read_until(await load_readings(tx, account.id)))
    return month if month and await membership_in(tx, account_id=account.id, month=month) else None


def _read_until(readings: Iterable[Reading]) -> date | None:
    return max((counts_from(each.taken_on) for each in readings if each.source != "estimate"), default=None)


async def _awaiting_its_bill(tx: Transaction, account: Account, as_of: date | None) -> Month | None:
    if as_of is None or as_of.day != 1 or account.closed_on:
        return None
    month = Month.of(as_of) - 1
    return None if await find_bill(tx, account_id=account.id, month=month) else month


async def forecast_from_new_reading(tx: Transaction, *, account: Account, taken_on: date) -> Forecast | None:
    """Returns the forecast only if it rests on the reading just accepted, which may be backdated."""
    forecast = await forecast_month(tx, account=account) if counts_from(taken_on).day > 1 else None
    return forecast if forecast and forecast.as_of == taken_on else None
