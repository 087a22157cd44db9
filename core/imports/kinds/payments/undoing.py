"""Undoing a payments file: its payments, its reversals, and what it did to the unmatched list."""

from sqlalchemy import select, update

from core.formats.case_numbers import case_number
from core.imports.journal import Undo
from core.services.billing.payments.histories import histories_under
from core.services.billing.payments.posting import lock_payments
from core.services.billing.payments.reversals import undo_entries
from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.books import ledger
from core.storage.tables.unmatched_payments import unmatched_payments
from locales import Text

_ROW = unmatched_payments.c


async def undo_payments(undo: Undo) -> None:
    tx = undo.tx
    await lock_payments(tx)
    async for ids in undo.resting_on_it(ledger):
        for obstacle in (await undo_entries(tx, entry_ids=ids, reason=undo.reason)).values():
            undo.refuse(obstacle)
    async for decided in undo.notes("unmatched"):
        for unmatched_id, status, reason in decided:
            reopened = update(unmatched_payments).where(_ROW.id == unmatched_id, _ROW.status != "withdrawn")
            await tx.execute(reopened.values(status=status, reason=reason, account_id=None))
    async for ids in undo.resting_on_it(unmatched_payments):
        await _refuse_matched(undo, ids)
        withdrawn = update(unmatched_payments).where(among(tx, _ROW.id, ids))
        await tx.execute(withdrawn.values(status="withdrawn", reason=undo.reason))


async def _refuse_matched(undo: Undo, ids: list[int]) -> None:
    """Refuses the unmatched payments that have since been credited, and still count."""
    advances = select(_ROW.reference, _ROW.case_id).where(
        among(undo.tx, _ROW.id, ids), _ROW.status == "advance"
    )
    for reference, case_id in await undo.tx.execute(advances):
        undo.refuse(Text("connection.holds_payment", reference=reference, number=case_number(case_id)))
    query = select(_ROW.reference, _ROW.account_id, _ROW.amount, accounts.c.card).join(accounts)
    matched = (
        await undo.tx.execute(query.where(among(undo.tx, _ROW.id, ids), _ROW.status == "matched"))
    ).all()
    histories = await histories_under(undo.tx, {row.reference for row in matched})
    for reference, account_id, amount, card in matched:
        if any(
            each.stands and (each.first.account_id, each.amount) == (account_id, amount)
            for each in histories[reference]
        ):
            undo.refuse(Text("undo.payment_matched", reference=reference, card=card))
