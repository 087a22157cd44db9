"""The monthly bills as they were issued, in the columns of a bills file."""

from sqlalchemy import select

from core.exports.export import Batches, Export, Selection, streamed
from core.storage.tables.accounts import accounts
from core.storage.tables.books import bills
from core.storage.transaction import Transaction

_COLUMNS = ("card", "month", "total", "day", "night", "issued", "due")


def _rows(tx: Transaction, selection: Selection) -> Batches:
    bill = bills.c
    query = (
        select(accounts.c.card, bill.month, bill.total, bill.used_day, bill.used_night, bill.issued, bill.due)
        .join_from(bills, accounts)
        .where(selection.is_month(bill.month))
    )
    return streamed(tx, query.order_by(bill.account_id, bill.month))


BILLS = Export("bills", "billing", _COLUMNS, _rows, order=30)
