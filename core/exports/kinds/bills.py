"""The monthly bills as they were issued, by Luys or another system, in the columns of a bills file."""

from sqlalchemy import exists, select, union_all

from core.exports.export import Batches, Export, Selection, streamed
from core.storage.tables.accounts import accounts
from core.storage.tables.books import bills
from core.storage.tables.imported_bills import BILL_STANDS, imported_bills
from core.storage.transaction import Transaction

_COLUMNS = ("card", "month", "total", "day", "night", "issued", "due")


def _rows(tx: Transaction, selection: Selection) -> Batches:
    bill = bills.c
    other, names = imported_bills.c, ("account_id", *_COLUMNS[1:])
    own = select(*(bill[f"used_{name}" if name in ("day", "night") else name].label(name) for name in names))
    only_compared = exists().where(bill.account_id == other.account_id, bill.month == other.month)
    both = union_all(
        own.where(selection.is_month(bill.month)),
        select(*other[names]).where(selection.is_month(other.month), BILL_STANDS, ~only_compared),
    ).subquery()
    query = select(accounts.c.card, *both.c[_COLUMNS[1:]]).join_from(
        both, accounts, accounts.c.id == both.c.account_id
    )
    return streamed(tx, query.order_by(both.c.account_id, both.c.month))


BILLS = Export("bills", "billing", _COLUMNS, _rows, order=30)
