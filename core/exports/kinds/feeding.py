"""The finance team's list of what hosts are paid for feeding sub-customers."""

from core.exports.export import BATCH, Batches, Export, Selection
from core.rules.yerevan import yerevan_date
from core.services.billing.ledger.feeding_payouts import list_feeding_payouts
from core.services.solar.bank_accounts import bank_accounts_of
from core.storage.transaction import Transaction

_COLUMNS = (
    *("id", "card", "name", "bank_account", "bank_account_since", "month", "sequence"),
    *("kwh", "amount", "paid_on", "reference"),
)


async def _rows(tx: Transaction, selection: Selection) -> Batches:
    after_id = 0
    while batch := await list_feeding_payouts(tx, unpaid=selection.unpaid, after_id=after_id, limit=BATCH):
        banks = await bank_accounts_of(tx, {each.account_id for each in batch})
        yield [
            [
                *(each.id, each.card, each.name, bank and bank.written, bank and yerevan_date(bank.given_at)),
                *(each.month, each.sequence, each.kwh, each.amount, each.paid_on, each.paid_reference),
            ]
            for each, bank in ((each, banks.get(each.account_id)) for each in batch)
        ]
        after_id = batch[-1].id


FEEDING_PAYOUTS = Export("feeding_payouts", "billing", _COLUMNS, _rows, filters=("unpaid",), order=215)
