"""What §67 opens to the market operator: each switched card's connection, meter and past consumption."""

from core.exports.export import Batches, Export, Rows, Selection
from core.rules.months import Month
from core.services.billing.calculation.cards import load_cards
from core.services.readings.meter_state import list_meters
from core.services.suppliers.customers import SupplyPeriod, earlier_use, list_customers
from core.services.suppliers.register import list_suppliers
from core.storage.transaction import Transaction

_COLUMNS = (
    *("card", "supplier", "supplier_name", "licence", "starts", "ends", "ended_by"),
    *("name", "address", "group", "max_kw", "zones", "ratio", "meter", "month", "day", "night"),
)
_NO_USE: Rows = [(None, None, None)]
_CARDS = 200  # at a time, each with its whole history


async def _rows(tx: Transaction, selection: Selection) -> Batches:
    for supplier in await list_suppliers(tx):
        after_id = 0
        while page := await list_customers(tx, supplier_id=supplier.id, after_id=after_id, limit=_CARDS):
            chosen = [
                (each.account, one) for each in page for one in each.periods if _changes(one, selection.month)
            ]
            cards, rows = await load_cards(tx, {account.id for account, _ in chosen}), []
            for account, period in chosen:
                meter = (await list_meters(tx, account_id=account.id))[-1]
                known = (
                    *(account.card, supplier.code, supplier.name, supplier.licence),
                    *(period.starts, period.ends, period.ended_by),
                    *(account.name, account.address, account.tariff_group, account.max_kw),
                    *(account.zones, account.ratio, meter.serial),
                )
                use: Rows = earlier_use(cards[account.id], period)
                rows += [(*known, *each) for each in use or _NO_USE]
            if rows:
                yield rows
            after_id = page[-1].account.id


def _changes(period: SupplyPeriod, month: Month | None) -> bool:
    return month is None or any(day and Month.of(day) == month for day in (period.starts, period.ends))


MARKET_OPERATOR = Export("market_operator", "billing", _COLUMNS, _rows, order=225)
