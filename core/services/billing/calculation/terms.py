"""The prices and options that are the same for every card, resolved once for a batch."""

import hashlib
import json
from collections.abc import Collection, Sequence
from datetime import date, timedelta
from decimal import Decimal
from functools import lru_cache

from sqlalchemy import bindparam, select

from core.formats.json_values import plain
from core.rules.card_terms import Groups, MonthTerms
from core.rules.months import Month
from core.rules.price import MonthPrices
from core.rules.settlement import SettlementOption, SettlementPeriod, settlement_period, settles
from core.rules.tariffs import Tariff, TariffBook, band_tables
from core.rules.units import rounded
from core.services.billing.calculation.options import Option, list_options
from core.storage.columns import month_key, month_of
from core.storage.prepared import Prepared
from core.storage.tables.tariffs import price_sheets, tariffs
from core.storage.transaction import Transaction
from core.storage.withdrawals import TARIFF_STANDS

_TARIFFS = Prepared(select(tariffs).where(TARIFF_STANDS).order_by(tariffs.c.edition))
_SHEETS = select(price_sheets).where(price_sheets.c.digest.in_(bindparam("digests", expanding=True)))


class Terms:
    def __init__(self, book: TariffBook, options: Sequence[Option]) -> None:
        self.book = book
        self._options = options
        self._settlement = [
            SettlementOption(each.starts, each.value == "monthly", each.signed_after)
            for each in options
            if each.name == "settlement"
        ]
        self._prices: dict[tuple[str, Groups, int, bool, str], MonthPrices] = {}
        self._digests: dict[tuple[MonthPrices, ...], str] = {}
        self._marginal: dict[int, bool] = {}
        self.sheets: dict[str, str] = {}

    def prices(self, card_terms: MonthTerms, month: Month) -> MonthPrices:
        """Returns the prices that a bill for that month would use if it were issued now."""
        key = month_key(month)
        return self.prices_of(card_terms, key, self.marginal(key))

    def prices_of(
        self, card_terms: MonthTerms, month: int, marginal: bool, kind: str | None = None
    ) -> MonthPrices:
        group, groups, kind = card_terms.group, card_terms.groups, kind or card_terms.pricing
        key = group, groups, month, marginal, kind
        if key not in self._prices:
            self._prices[key] = MonthPrices(
                self.book, group=group, month=month_of(month), kind=kind, marginal=marginal, groups=groups
            )
        return self._prices[key]

    def sheet(self, *used: MonthPrices) -> str:
        """Returns the digest under which these prices are kept."""
        if used not in self._digests:
            bands = [band for prices in used for span in prices.spans for band in span.bands]
            rows = list(dict.fromkeys(band.tariff for band in bands))  # A group may return to its table.
            content = json.dumps(plain(rows), ensure_ascii=False)
            self._digests[used] = digest = hashlib.blake2b(content.encode(), digest_size=8).hexdigest()
            self.sheets[digest] = content
        return self._digests[used]

    def marginal(self, month: int) -> bool:
        if month not in self._marginal:
            option = self._option("bands", month_of(month))
            self._marginal[month] = option is not None and option.value == "marginal"
        return self._marginal[month]

    def estimating(self, month: Month) -> Option | None:
        option = self._option("estimates", month)
        return option if option and option.value != "off" else None

    def settles(self, month: Month, *, signed: date | None) -> bool:
        return settles(month, signed=signed, options=self._settlement)

    def settlement_period(self, month: Month, *, signed: date | None) -> SettlementPeriod:
        return settlement_period(month, signed=signed, options=self._settlement)

    def _option(self, name: str, month: Month) -> Option | None:
        return next(
            (each for each in self._options[::-1] if each.name == name and each.starts <= month), None
        )


async def load_terms(tx: Transaction) -> Terms:
    return Terms(await load_tariffs(tx), await list_options(tx))


async def load_tariffs(tx: Transaction) -> TariffBook:
    rows = await _TARIFFS.rows(tx)
    newest = {(row.kind, row.tariff_group, row.starts): row.edition for row in rows}
    return TariffBook(
        Tariff(
            starts=row.starts,
            kind=row.kind,
            group=row.tariff_group,
            up_to_kwh=row.up_to_kwh,
            day=as_rate(row.day),
            night=None if row.night is None else as_rate(row.night),
            source=row.source,
        )
        for row in rows
        if row.edition == newest[row.kind, row.tariff_group, row.starts]
    )


def signing_day(signed_on: date | None, since: Month) -> date:
    """Returns the day a membership's contract was signed or, if unknown, the day before netting began."""
    return signed_on or since.start - timedelta(days=1)


def as_rate(value: Decimal) -> Decimal:
    """Returns a price with two places, as prices are written, unless it has a third."""
    return rounded(value, 2) if value == round(value, 2) else value


async def keep_sheets(tx: Transaction, terms: Terms) -> None:
    """Stores the price sheets that bills refer to by digest."""
    if terms.sheets:
        rows = [{"digest": digest, "content": content} for digest, content in sorted(terms.sheets.items())]
        await tx.execute(tx.insert(price_sheets).on_conflict_do_nothing(), rows)


async def load_sheets(tx: Transaction, digests: Collection[str]) -> dict[str, TariffBook]:
    found = await tx.execute(_SHEETS, {"digests": list(digests)})
    return {digest: book_of(content) for digest, content in found}


@lru_cache(maxsize=256)
def book_of(content: str) -> TariffBook:
    """Returns the tariffs in a price sheet."""
    numbers = ("over_kwh", "up_to_kwh", "day", "night")
    book = TariffBook()
    book.tables = band_tables(
        Tariff(
            **row
            | {name: row[name] and Decimal(row[name]) for name in numbers}
            | {"starts": date.fromisoformat(row["starts"])}
        )
        for row in json.loads(content)
    )
    return book
