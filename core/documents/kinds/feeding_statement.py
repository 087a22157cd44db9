"""A host's statement for one month: what it is paid for feeding sub-customers, and why (§28)."""

from decimal import Decimal

from core.documents.draft import Draft
from core.documents.parts import Cell, Part, Table, amount, day, holder_facts, money, month_named, number
from core.formats.steps import explain_step
from core.refusals import NotFound
from core.services.billing.ledger.feeding_payouts import list_feeding_payouts
from core.services.solar.bank_accounts import bank_account_of
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text


async def draft(tx: Transaction, *, account: Account, subject: str) -> Draft:
    payouts = await list_feeding_payouts(tx, account_id=account.id)
    month = month_named(subject) or max((each.month for each in payouts), default=None)
    if not (rows := [each for each in payouts if each.month == month]):
        raise NotFound(Text("feeding.document.none", card=account.card), field="month")
    facts = [
        (Text("feeding.word.passed_on"), number(sum(each.kwh for each in rows))),
        (Text("feeding.word.charge"), money(sum((each.amount for each in rows), Decimal(0)))),
    ]
    if any(each.paid_on is None for each in rows):
        bank = await bank_account_of(tx, account.id)
        given = (
            Text("solar.document.bank_ending", ending=bank.ending) if bank else Text("solar.document.no_bank")
        )
        facts.append((Text("solar.document.bank"), given))
    head: list[Cell] = [
        "",
        Text("document.kwh"),
        Text("document.column.amount"),
        Text("document.column.paid_on"),
    ]
    entries = [
        [
            Text("solar.document.difference" if each.sequence else "feeding.word.charge"),
            *(number(each.kwh), amount(each.amount), day(each.paid_on)),
        ]
        for each in rows
    ]
    parts = [
        Part(Text("document.customer"), facts=holder_facts(account)),
        Part(Text("feeding.document.payout"), facts=facts, note=Text("feeding.document.not_on_the_bill")),
        Part(Text("solar.document.working"), lines=[explain_step(step) for step in rows[-1].steps]),
        Part(Text("feeding.page.payouts"), table=Table(head, entries), note=Text("feeding.notice_rule")),
    ]
    data = {"subtitle": Text("document.cell.month", value=month), "parts": parts}
    return Draft("sheet", f"feeding-{account.card}-{month}", Text("feeding.document.title"), data)
