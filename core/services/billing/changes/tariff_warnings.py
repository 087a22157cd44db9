"""Noticing a price that looks mistyped, such as 4648 for 46.48, before it reaches a bill."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from core.rules.feeding import VALUES, Values, values_in
from core.rules.months import Month
from core.rules.tariffs import Tariff, TariffBook
from locales import Text

# A misplaced decimal mark is ten times off. A little less leaves room for the bands and the night rate.
_TIMES_OFF = 7


def price_warnings(book: TariffBook, rows: Sequence[Tariff]) -> list[Text]:
    """Returns a warning for each price that is far from every price on record of its kind and group."""
    known = [row for table in book.tables.values() for row in table]
    warnings = {}
    for row in rows:
        alike = [each for each in known if each.kind == row.kind and each.group in (row.group, None)]
        # With no price of its kind to go by, one can only be too high: far above that of the energy itself.
        usual = [rate for each in alike or known if alike or each.kind == "energy" for rate in _rates(each)]
        for rate in _rates(row):
            if alike:
                odd = not any(each <= rate * _TIMES_OFF and rate <= each * _TIMES_OFF for each in usual)
            else:
                odd = rate > max(usual) * _TIMES_OFF
            if odd:
                warnings[row.kind, row.group, row.starts, rate] = _warning(row, rate, usual)
    return list(warnings.values())


def feeding_warnings(known: Sequence[Values], editions: Sequence[Values]) -> list[Text]:
    """Returns a warning for each of annex 1's values that is far from the one that it would replace."""
    warnings = []
    for edition in editions:
        before = values_in(Month.of(edition.starts), known).amounts
        for name in VALUES:
            now, was = edition.amounts[name], before[name]
            if now > was * _TIMES_OFF or was > now * _TIMES_OFF:
                warnings.append(
                    Text("feeding.odd_value", name=name, value=now, was=was, starts=edition.starts)
                )
    return warnings


def _rates(row: Tariff) -> Iterator[Decimal]:
    return (rate for rate in (row.day, row.night) if rate is not None)


def _warning(row: Tariff, rate: Decimal, usual: Sequence[Decimal]) -> Text:
    group = Text(f"step.group.{row.group}") if row.group else Text("console.tariffs.every_group")
    return Text(
        "effect.odd_price", rate=rate, group=group, starts=row.starts, least=min(usual), most=max(usual)
    )
