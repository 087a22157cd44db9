"""Telling an APP of a payout: once when its kWh are fixed, and once more only if the amount had to wait."""

from sqlalchemy import or_, select

from core.rules.months import Month
from core.rules.yerevan import yerevan_date
from core.services.billing.ledger.payouts import Payout, payout_by_id
from core.services.solar.bank_accounts import bank_account_of
from core.services.solar.notices import tell
from core.storage.attachments import Attachment
from core.storage.tables.accounts import accounts
from core.storage.tables.memberships import payouts
from core.storage.tables.solar import payout_notices
from core.storage.transaction import Transaction
from locales import Text

_ROW, _NOTICE = payouts.c, payout_notices.c


def payout_document(payout: Payout) -> Attachment:
    return Attachment("payout", payout.account_id, str(payout.through))


def describe_payout(payout: Payout) -> Text:
    what = Text(
        "solar.payout.difference" if payout.sequence else "solar.payout.settlement",
        month=payout.through,
        kwh=payout.kwh,
    )
    if payout.amount is None:
        return Text("solar.payout.waits", what=what)
    if payout.paid_on:
        return Text("solar.payout.paid", what=what, amount=payout.amount, day=payout.paid_on)
    if payout.amount < 0:
        return Text("solar.payout.too_much", what=what, amount=-payout.amount)
    # A correction can come after the period's own day.
    key = "solar.payout.to_come" if payout.sequence else "solar.payout.due"
    return Text(key, what=what, amount=payout.amount, day=payout.pay_by)


async def untold_payouts(tx: Transaction, *, limit: int) -> list[int]:
    news = or_(_NOTICE.payout_id.is_(None), ~_NOTICE.with_amount & _ROW.amount.is_not(None))
    query = select(_ROW.id).outerjoin(payout_notices).where(_ROW.paid_on.is_(None), news)
    return list((await tx.execute(query.order_by(_ROW.id).limit(limit))).scalars())


async def tell_of_payout(tx: Transaction, *, payout_id: int) -> bool:
    """Sends a producer the notice of a payout. Returns False if nothing was sent."""
    payout = await payout_by_id(tx, payout_id)
    valued = payout.amount is not None
    noted = tx.insert(payout_notices).values(payout_id=payout_id, with_amount=valued)
    await tx.execute(noted.on_conflict_do_update(index_elements=["payout_id"], set_={"with_amount": valued}))
    if payout.amount == 0 or await _is_history(tx, payout):
        return False
    lines = [Text("solar.told.payout", card=payout.card, payout=describe_payout(payout))]
    if (payout.kwh if payout.amount is None else payout.amount) > 0:
        bank = await bank_account_of(tx, payout.account_id)
        lines.append(bank.saved if bank else Text("solar.told.no_bank"))
    return await tell(
        tx,
        payout.account_id,
        f"payout:{payout_id}:{'amount' if valued else 'kwh'}",
        Text("common.lines", lines=lines),
        commands=["payout"],
        attachment=payout_document(payout),
    )


async def _is_history(tx: Transaction, payout: Payout) -> bool:
    """Tells whether a payout is too old to announce.

    An old one was loaded with the card, after the month in which it was news. A correction on a later day is
    news.
    """
    query = select(accounts.c.created_at, _ROW.settled_at).join(accounts).where(_ROW.id == payout.id)
    loaded, settled = map(yerevan_date, (await tx.execute(query)).one())
    return Month.of(loaded) > payout.through + 1 and (not payout.sequence or settled == loaded)
