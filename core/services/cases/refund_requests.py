"""Asking for a deposit back. Staff make the transfer, so the request becomes a case."""

from core.refusals import Conflict
from core.services.billing.ledger.balances import owed_on
from core.services.cases.filing import file_case
from core.services.cases.records import Case
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Language, Text


async def ask_for_refund(tx: Transaction, *, account: Account, language: Language) -> Case:
    deposit = (await owed_on(tx, account_id=account.id)).deposit
    if deposit <= 0:
        raise Conflict(Text("books.no_deposit"))
    request = Text("billing.refund.request", amount=deposit).render(language)
    return await file_case(tx, account=account, kind="inquiry", text=request)
