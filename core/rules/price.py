"""What a month's energy and its distribution cost (§80 to §82).

A group's prices for a month are resolved once. Pricing an account is then a few integer operations, in Wh
and luma, and its steps are read off the priced lines only when somebody asks for them.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from core.rules.card_terms import NO_GROUP, Groups
from core.rules.errors import RuleError
from core.rules.months import Month
from core.rules.parameters import parameter
from core.rules.steps import Step, step
from core.rules.tariffs import BandTable, Tariff, TariffBook
from core.rules.units import divide_rounding, from_luma, from_wh, to_wh

_ZONES = ("day", "night")
_MINIMUM_LOAD = "74"
_LINE_KINDS = {"energy": ("energy_day", "energy_night"), "distribution": ("distribution", "distribution")}
# By the kind of prices: the tariffs that they come from, what is charged for, and the provision.
_PRICINGS = {
    "energy": ("energy", "energy", "80"),
    "last_resort": ("last_resort", "energy", "82"),
    "supplied": ("distribution", "distribution", "81"),  # all that another supplier's customer pays here
    "distribution": ("distribution", "distribution", "81.1"),
}


@dataclass(frozen=True, slots=True)
class Band:
    tariff: Tariff
    over_wh: int
    up_to_wh: int | None
    # By zone: the rate in AMD a kWh, and the same in luma a Wh as numerator and denominator.
    rates: tuple[tuple[Decimal, int, int] | None, ...]


@dataclass(frozen=True, slots=True)
class Span:
    """The days of a month for which one group and one table hold."""

    start: date
    days: int
    bands: tuple[Band, ...]
    group: str

    @property
    def last_day(self) -> date:
        return self.start + timedelta(days=self.days - 1)

    def band_of(self, wh: int) -> Band:
        for band in self.bands:
            if band.up_to_wh is None or wh <= band.up_to_wh:
                break
        return band

    def blocks_of(self, wh: int) -> list[tuple[Band, int]]:
        return [
            (band, min(wh, band.up_to_wh or wh) - band.over_wh) for band in self.bands if wh > band.over_wh
        ]


class Line(NamedTuple):
    """One priced line of a bill.

    `luma` comes from the exact quantity. Where days or blocks divide a zone, `wh` is that, rounded.
    """

    kind: str
    wh: int
    rate: Decimal
    luma: int
    rule: str
    zone: str
    span: Span
    block_wh: int

    @property
    def kwh(self) -> Decimal:
        return from_wh(self.wh)

    @property
    def amount(self) -> Decimal:
        return from_luma(self.luma)


@dataclass(frozen=True, slots=True)
class NextBand:
    """The next dearer price band.

    `kwh_left` more still costs the present rates; anything beyond costs `*_rise` more a kWh.
    """

    edge_kwh: Decimal
    kwh_left: Decimal
    day_rise: Decimal
    night_rise: Decimal | None
    whole_month: bool


class MonthPrices:
    """One group's energy or distribution prices for one month. With `marginal`, bands are blocks.

    A month in which the card changes group has `groups`, and is split by days as for a price change. They
    may begin late or end early, where only part of the month is the card's.
    """

    def __init__(
        self,
        book: TariffBook,
        *,
        group: str,
        month: Month,
        kind: str = "energy",
        marginal: bool = False,
        groups: Groups = (),
    ) -> None:
        self.pricing = kind
        tariff_kind, kind, self.rule = _PRICINGS[kind]
        periods, until = groups or ((month.start, group),), month.end
        if periods[-1][1] == NO_GROUP:
            periods, until = periods[:-1], periods[-1][0]
        tables = [
            (first, table, name)
            for (start, name), end in zip(periods, [*(day for day, _ in periods[1:]), until], strict=True)
            for first, table in book.spans(tariff_kind, name, month, start, end)
        ]
        ends = [start for start, _, _ in tables[1:]] + [until]
        self.groups = groups
        self.group, self.month, self.kind, self.marginal = group, month, kind, marginal
        self.spans = tuple(
            Span(start, (end - start).days, _bands(table), name)
            for (start, table, name), end in zip(tables, ends, strict=True)
        )
        self.days = (until - periods[0][0]).days
        self.vat_percent = parameter("bill.vat_percent", month.start)
        self._vat_share = (Fraction(self.vat_percent) / (100 + Fraction(self.vat_percent))).as_integer_ratio()
        self._line_kinds = _LINE_KINDS[kind]
        self._one_rate = kind == "distribution" and all(table[0].night is None for _, table, _ in tables)

    def price(self, day_wh: int, night_wh: int = 0, *, netted: bool = False) -> "Priced":
        """Prices a month's day and night Wh.

        With `netted`, the quantities are what an APP's netting left payable.
        """
        if day_wh < 0 or night_wh < 0:
            raise RuleError("negative", "day" if day_wh < 0 else "night")
        total_wh = day_wh + night_wh
        if self._one_rate:
            day_wh, night_wh = total_wh, 0
        rule = "88.21" if netted and self.kind == "energy" else self.rule
        lines = self._lines(0, day_wh, total_wh, rule) if day_wh else []
        if night_wh:
            lines += self._lines(1, night_wh, total_wh, rule)
        return Priced(self, day_wh, night_wh, lines, sum([line.luma for line in lines]))

    def price_minimum_load(self, day_wh: int, night_wh: int) -> "Priced":
        """Prices the Wh that §74 adds, on lines of their own."""
        lines = [
            line._replace(kind=f"minimum_load_{line.zone}")
            for zone, wh in enumerate((day_wh, night_wh))
            if wh
            for line in self._lines(zone, wh, day_wh + night_wh, _MINIMUM_LOAD)
        ]
        return Priced(self, day_wh, night_wh, lines, sum(line.luma for line in lines))

    def luma_at_rates_of(self, month_wh: int, day_wh: int, night_wh: int) -> int:
        """Returns what these quantities would cost at the rates that a month of `month_wh` gets."""
        if self._one_rate:
            day_wh, night_wh = day_wh + night_wh, 0
        zones = [(zone, wh) for zone, wh in enumerate((day_wh, night_wh)) if wh]
        return sum(line.luma for zone, wh in zones for line in self._lines(zone, wh, max(month_wh, 1), "80"))

    def vat_luma(self, luma: int) -> int:
        """Returns the VAT inside a bill's energy and distribution lines, given their sum."""
        return divide_rounding(luma * self._vat_share[0], self._vat_share[1])

    def vat_step(self, luma: int) -> Step:
        vat = from_luma(self.vat_luma(luma))
        return step("vat", "84", total=from_luma(luma), percent=self.vat_percent, vat=vat)

    def next_band(self, total_wh: int) -> NextBand | None:
        """Returns the next dearer band, at the prices with which the month ends."""
        span = self.spans[-1]
        present = span.band_of(total_wh)
        for band in span.bands[span.bands.index(present) + 1 :]:
            low, high = present.tariff, band.tariff
            night_rise = None if low.night is None or high.night is None else high.night - low.night
            if high.day > low.day or (night_rise or 0) > 0:
                edge, left = from_wh(band.over_wh), from_wh(band.over_wh - total_wh)
                return NextBand(edge, left, high.day - low.day, night_rise, not self.marginal)
        return None

    def _lines(self, zone: int, zone_wh: int, total_wh: int, rule: str) -> list[Line]:
        lines = []
        whole = total_wh * self.days
        reached = shown = 0
        for span in self.spans:
            blocks = span.blocks_of(total_wh) if self.marginal else ((span.band_of(total_wh), total_wh),)
            for band, block_wh in blocks:
                rates = band.rates[zone]
                if rates is None:
                    raise RuleError("no_night_tariff", "night", group=span.group, month=self.month)
                rate, numerator, denominator = rates
                # The line's exact Wh are part / whole. Rounding the running sum keeps the zone's total.
                part = zone_wh * block_wh * span.days
                reached += part
                wh = divide_rounding(reached, whole) - shown
                shown += wh
                luma = divide_rounding(part * numerator, whole * denominator)
                lines.append(Line(self._line_kinds[zone], wh, rate, luma, rule, _ZONES[zone], span, block_wh))
        return lines


class Priced(NamedTuple):
    prices: MonthPrices
    day_wh: int
    night_wh: int
    lines: list[Line]
    luma: int

    @property
    def total(self) -> Decimal:
        return from_luma(self.luma)

    def steps(self) -> tuple[Step, ...]:
        """Returns the steps of the bands and the lines.

        VAT is the whole bill's: see `MonthPrices.vat_step`.
        """
        if self.lines and self.lines[0].rule == _MINIMUM_LOAD:
            return tuple(
                step("energy_minimum_load", e.rule, zone=e.zone, kwh=e.kwh, rate=e.rate, amount=e.amount)
                for e in self.lines
            )
        if self.prices.kind == "distribution":
            return tuple(map(self._line_step, self.lines))
        if not self.lines:
            return (step("nothing_to_price", "80"),)
        return (*self._band_steps(), *map(self._line_step, self.lines))

    def _band_steps(self) -> Iterator[Step]:
        prices, total_wh = self.prices, self.day_wh + self.night_wh
        kwh = from_wh(total_wh)
        for span in prices.spans:
            if len(prices.spans) > 1:
                yield step(
                    "price_group_span" if prices.groups else "price_span",
                    prices.rule,
                    first=span.start,
                    last=span.last_day,
                    days=span.days,
                    month_days=prices.days,
                    **({"group": span.group} if prices.groups else {}),
                )
            band = span.band_of(total_wh)
            over, up_to = from_wh(band.over_wh), band.tariff.up_to_kwh
            if len(span.bands) == 1:
                name = "band_none"
            elif prices.marginal:
                name = "band_blocks"
            else:
                name = "band_top" if up_to is None else "band_middle" if over else "band_lowest"
            yield step(
                name, prices.rule, group=span.group, kwh=kwh, over=over, up_to=up_to, since=band.tariff.starts
            )

    def _line_step(self, line: Line) -> Step:
        total_wh = self.day_wh + self.night_wh
        name = self.prices.kind
        values: dict[str, Decimal | int | str] = {"kwh": line.kwh, "rate": line.rate, "amount": line.amount}
        if name == "energy":
            values["zone"] = line.zone
        if line.block_wh != total_wh:
            name += "_block"
            values |= {"block_kwh": from_wh(line.block_wh), "month_kwh": from_wh(total_wh)}
        if line.span.days != self.prices.days:
            name += "_days"
            values |= {"days": line.span.days, "month_days": self.prices.days}
        if name != self.prices.kind:
            values["zone_kwh"] = from_wh(self.day_wh if line.zone == "day" else self.night_wh)
        return Step(name, line.rule, values)


def _bands(table: BandTable) -> tuple[Band, ...]:
    bands = []
    over_wh = 0
    for row in table:
        up_to_wh = None if row.up_to_kwh is None else to_wh(row.up_to_kwh)
        night = row.day if row.night is None and row.kind == "distribution" else row.night
        rates = tuple(
            None if rate is None else (rate, *(Fraction(rate) / 10).as_integer_ratio())
            for rate in (row.day, night)
        )
        bands.append(Band(row, over_wh, up_to_wh, rates))
        over_wh = up_to_wh or over_wh
    return tuple(bands)
