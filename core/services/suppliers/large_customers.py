"""Finding the customers whom §107 obliges to leave universal supply."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlalchemy import ColumnElement, func, select

from core.rules.months import Month
from core.rules.suppliers import leaving_threshold, must_leave_by, supplied_between
from core.rules.tariffs import HOUSEHOLDS
from core.rules.units import from_wh, to_wh
from core.services.billing.calculation.cards import load_cards
from core.services.billing.calculation.loaded_card import Card
from core.services.billing.calculation.usage import measured_use
from core.storage.columns import month_key
from core.storage.stored import stored
from core.storage.tables.accounts import accounts
from core.storage.tables.books import bills, revisions
from core.storage.tables.imported_bills import imported_bills
from core.storage.tables.quantities import quantities
from core.storage.tables.readings import readings
from core.storage.transaction import Transaction

_CARD = accounts.c
_BUSINESS = _CARD.tariff_group.not_in(HOUSEHOLDS) & _CARD.withdrawn_at.is_(None)


@dataclass(frozen=True, slots=True)
class LargeCustomer:
    """`cards` are all that were counted, and `staying` those of them that have chosen no supplier."""

    name: str
    kwh: Decimal
    cards: Sequence[str]
    staying: Sequence[str]
    leave_by: date
    at_last_resort: bool  # every staying card pays the price of §82 already


async def list_obliged_to_leave(tx: Transaction, *, year: int | None = None) -> list[LargeCustomer]:
    """Lists the businesses that used the limit or more in a year, by default the last, the largest first.

    Cards in one name are one customer's.
    """
    year = year or tx.today.year - 1
    limit, months = to_wh(leaving_threshold(year)), list(Month(year, 1).until(Month(year + 1, 1)))
    rough, holders = await _rough_wh(tx, months), defaultdict(list)
    for account_id, name in await tx.execute(select(_CARD.id, _CARD.name).where(_BUSINESS)):
        holders[" ".join(name.casefold().split())].append(account_id)
    found, now = [], Month.of(tx.today)
    for ids in holders.values():
        if 2 * sum(rough[each] for each in ids) < limit:
            continue
        cards = sorted((await load_cards(tx, ids)).values(), key=lambda card: card.card)
        wh = sum(_used_wh(card, month_key(month)) for card in cards for month in months)
        staying = [each for each in cards if not (each.closed_on or _has_chosen(each, now))]
        if wh >= limit and staying:
            found.append(
                LargeCustomer(
                    name=staying[0].name,
                    kwh=from_wh(wh),
                    cards=[each.card for each in cards],
                    staying=[each.card for each in staying],
                    leave_by=min(must_leave_by(each.tariff_group, year=year) for each in staying),
                    at_last_resort=all(
                        each.terms_in(month_key(now)).pricing == "last_resort" for each in staying
                    ),
                )
            )
    return sorted(found, key=lambda each: -each.kwh)


def _has_chosen(card: Card, now: Month) -> bool:
    """Tells whether the card's last arrangement is with a supplier."""
    return bool(card.supply_terms) and supplied_between(
        card.supply_terms, max(now, card.supply_terms[-1].since)
    )


def _used_wh(card: Card, month: int) -> int:
    billed = card.billed_months.get(month)
    return billed.used if billed else sum(measured_use(card, month) or ())


async def _rough_wh(tx: Transaction, months: Sequence[Month]) -> Counter[int]:
    """Adds up, by business card, every record of those months' use. It only picks the cards worth loading."""

    def wh(column: ColumnElement[Decimal]) -> ColumnElement[int]:
        return func.coalesce(stored(column), 0)

    rough = Counter[int]()
    for table, prefix in ((bills, "used_"), (revisions, "used_"), (imported_bills, ""), (quantities, "")):
        row = table.c
        used = select(row.account_id, func.sum(wh(row[f"{prefix}day"]) + wh(row[f"{prefix}night"])))
        used = used.join_from(accounts, table, row.account_id == _CARD.id)
        used = used.where(_BUSINESS, row.month.between(months[0], months[-1])).group_by(row.account_id)
        rough.update({account_id: int(total) for account_id, total in await tx.execute(used)})
    row = readings.c
    shown = wh(row.day) + wh(row.night)
    advances = (
        select(row.account_id, func.max(shown) - func.min(shown), func.max(stored(_CARD.ratio)))
        .join_from(accounts, readings, row.account_id == _CARD.id)
        .where(_BUSINESS, row.taken_on.between((months[0] - 12).start, (months[-1] + 12).end))
        .group_by(row.account_id, row.meter_id)
    )
    for account_id, advance, ratio in await tx.execute(advances):
        rough[account_id] += int(advance) * int(ratio) // to_wh(1)
    return rough
