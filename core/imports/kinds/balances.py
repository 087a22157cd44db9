"""Balances that another billing system states, each at the end of a day."""

from datetime import date

from sqlalchemy import select

from core.imports.cards import CardFinder
from core.imports.columns import CARD, Column, Day, Number
from core.imports.journal import Undo
from core.imports.loading import Kind, Load
from core.rules.units import from_luma
from core.services.billing.calculation.external_months import load_external_months
from core.services.billing.ledger.owed_back import alert_of_doubts
from core.services.billing.payments.stating import Stated, fault_of_day, record_balances, withdraw_balances
from core.services.validation import MAX_AMOUNT
from core.storage.stored import among, stored
from core.storage.tables.accounts import accounts
from core.storage.tables.imported_bills import stated_balances
from locales import Text

_COLUMNS = (
    CARD,
    Column("date", Day(), "as of, balance date, ամսաթիվ, առ, дата, на дату", required=True),
    Column(
        "balance",
        Number(2, -MAX_AMOUNT, MAX_AMOUNT, "money"),
        "debt, մնացորդ, հաշվեկշիռ, պարտք, сальдо, долг, задолженность",
        required=True,
    ),
)
_ROW = stated_balances.c


async def _load(load: Load) -> None:
    tx, report = load.tx, load.report
    finder = CardFinder(load, select(accounts.c.card, accounts.c.id, accounts.c.bill_from))
    external, moved = await load_external_months(tx), 0
    in_this_file = select(_ROW.account_id, _ROW.day, stored(_ROW.balance)).where(
        _ROW.id > load.journal.marks[stated_balances]
    )
    async for batch in load.batches():
        found = await finder.find([(row[0], row[1]) for row in batch])
        ids = {rows[0].id for rows in found.values()}
        earlier = await tx.execute(in_this_file.where(among(tx, _ROW.account_id, ids)))
        seen, stated = {(row[0], row[1]): row[2] for row in earlier}, []
        for number, card, ordinal, luma in (row for row in batch if row[1] in found):
            account, day = found[card][0], date.fromordinal(ordinal)
            if fault := fault_of_day(day, tx.today, external, account.bill_from):
                report.refuse(number, "date", fault)
            elif (account.id, day) not in seen:
                seen[account.id, day] = luma
                stated.append(Stated(account.id, day, luma))
            elif seen[account.id, day] != luma:
                report.refuse(number, "balance", Text("external.balance.twice", day=day))
        recorded = await record_balances(tx, stated)
        report.added += recorded.added
        report.updated += recorded.updated
        await load.journal.note_repeats(stated_balances, recorded.repeated)
        cards = {rows[0].id: rows[0].card for rows in found.values()}
        for account_id, gap in sorted(recorded.gaps.items()):
            report.name_card("balance_differs", cards[account_id])
            moved += gap.luma
        for card in await alert_of_doubts(tx, recorded.gaps):
            report.name_card("may_count_twice", card)
    await finder.refuse_lookalikes(card_at=1)
    if moved:
        report.remarks.append(Text("external.balance.moved", amount=from_luma(moved)))


async def _undo(undo: Undo) -> None:
    async for ids in undo.resting_on_it(stated_balances):
        await withdraw_balances(undo.tx, ids)


KIND = Kind("supervisor", _COLUMNS, _load, _undo, (stated_balances,))
