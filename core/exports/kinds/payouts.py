"""The finance team's list of payouts, with the bank accounts that they go to."""

from core.exports.export import BATCH, Batches, Export, Selection
from core.rules.yerevan import yerevan_date
from core.services.solar.transfers import Transfer, list_transfers
from core.storage.transaction import Transaction

_COLUMNS = (
    *("id", "card", "name", "bank_account", "bank_account_since", "through", "sequence"),
    *("kwh", "price", "amount", "pay_by", "paid_on", "reference"),
)


async def _rows(tx: Transaction, selection: Selection) -> Batches:
    after_id = 0
    while batch := await list_transfers(tx, unpaid=selection.unpaid, after_id=after_id, limit=BATCH):
        yield list(map(_row, batch))
        after_id = batch[-1].payout.id


def _row(transfer: Transfer) -> list[object]:
    each, bank = transfer.payout, transfer.bank_account
    return [
        *(each.id, each.card, transfer.name, bank and bank.written, bank and yerevan_date(bank.given_at)),
        *(each.through, each.sequence, each.kwh, each.price, each.amount),
        *(each.pay_by, each.paid_on, each.paid_reference),
    ]


PAYOUTS = Export("payouts", "solar", _COLUMNS, _rows, filters=("unpaid",), order=210)
