"""The file for banks and post offices: what each card has to pay, and its month's kWh and amounts (§83)."""

from collections.abc import Collection, Sequence
from typing import Any

from sqlalchemy import func, select

from core.exports.export import CARD_STANDS, Batches, Export, Rows, Selection, streamed
from core.services.billing.ledger.balances import debts_of, owed_by_card
from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.books import bill_lines, bills
from core.storage.tables.imported_bills import BILL_STANDS, imported_bills
from core.storage.transaction import Transaction

_OF_THE_BILL = ("month", "day", "night", "energy", "distribution_kwh", "distribution", "vat", "total")
_COLUMNS = ("card", "name", "address", "to_pay", "due", *_OF_THE_BILL)
_NO_BILL = (None,) * len(_OF_THE_BILL)
_CARDS_AT_ONCE = 200  # Finding the unpaid bills reads each card's whole ledger.


def _rows(tx: Transaction, selection: Selection) -> Batches:
    async def shape(cards: Sequence[Any]) -> Rows:
        ids = [card.id for card in cards]
        owed, billed = await owed_by_card(tx, account_ids=ids), await _bills(tx, ids, selection)
        debts = await debts_of(tx, account_ids=[key for key in ids if owed[key].to_pay])
        due = {key: debt.first_due for key, debt in debts.items()}
        return [
            (card, name, address, owed[key].to_pay, due.get(key), *billed.get(key, _NO_BILL))
            for key, card, name, address, closed_on in cards
            if not closed_on or owed[key].to_pay or (selection.month and key in billed)
        ]

    card = accounts.c
    query = select(card.id, card.card, card.name, card.address, card.closed_on).where(CARD_STANDS)
    return streamed(tx, query.order_by(card.id), shape, size=_CARDS_AT_ONCE)


async def _bills(tx: Transaction, ids: Collection[int], selection: Selection) -> dict[int, Sequence[Any]]:
    """Returns, by account, the figures of the chosen month's bill, or else of its latest."""
    bill, line, other = bills.c, bill_lines.c, bills.alias("other").c
    latest = select(func.max(other.month)).where(other.account_id == bill.account_id).scalar_subquery()
    distributed = select(func.sum(line.kwh)).where(
        line.account_id == bill.account_id, line.month == bill.month, line.kind == "distribution"
    )
    query = select(
        *(bill.account_id, bill.month, bill.billed_day, bill.billed_night, bill.energy),
        *(distributed.scalar_subquery(), bill.distribution, bill.vat, bill.total),
    ).where(among(tx, bill.account_id, ids), bill.month == (selection.month or latest))
    found = {key: figures for key, *figures in await tx.execute(query)}
    row = imported_bills.c
    theirs = select(row.account_id, row.month, row.day, row.night, row.total).order_by(row.month)
    theirs = theirs.where(among(tx, row.account_id, ids), BILL_STANDS, selection.is_month(row.month))
    for key, month, day, night, total in await tx.execute(theirs):
        if key not in found or month > found[key][0]:  # Another system's bill does not give its parts.
            found[key] = [month, day, night, None, None, None, None, total]
    return dict(found)


DEBTS = Export("debts", "accounts", _COLUMNS, _rows, order=60)
