"""Asking for paper bills, stopping them, and finding those to print. The bill run charges the postage."""

from dataclasses import dataclass
from decimal import Decimal

from sqlalchemy import ColumnElement, exists, func, insert, select, update

from core.refusals import Conflict
from core.rules.months import Month
from core.services.billing.calculation.locks import lock_books
from core.services.billing.ledger.bills import last_billed
from core.services.identity import codes
from core.services.policies.subjects.post import POSTAGE
from core.services.policies.values import policy_value
from core.storage.accounts import Account
from core.storage.audit import audit
from core.storage.tables.accounts import accounts
from core.storage.tables.bill_delivery import paper_requests
from core.storage.tables.books import bills
from core.storage.transaction import Transaction
from locales import Language, Text

_REQUEST = paper_requests.c
_STANDS = _REQUEST.until_month.is_(None)


@dataclass(frozen=True, slots=True)
class PaperBill:
    account_id: int
    language: Language


async def paper_since(tx: Transaction, *, account: Account) -> Month | None:
    """Returns the month of the card's first paper bill, if it has asked for them and not stopped."""
    standing = select(_REQUEST.from_month).where(_REQUEST.account_id == account.id, _STANDS)
    month: Month | None = await tx.scalar(standing)
    return month


async def postage_for(tx: Transaction, *, account: Account) -> Decimal:
    """Returns what each paper bill would cost the card, or refuses if it cannot start them."""
    account.require_open()
    if (postage := await policy_value(tx, POSTAGE)) is None:
        raise Conflict(Text("mail.paper.off"))
    if not account.address:
        raise Conflict(Text("mail.paper.no_address", card=account.card))
    if await paper_since(tx, account=account):
        raise Conflict(Text("mail.paper.already", card=account.card))
    return postage


async def request_paper(tx: Transaction, *, account: Account, language: Language) -> None:
    """Texts the card's phone the code by which a customer agrees to pay the postage."""
    act = Text("mail.act.paper", card=account.card, postage=await postage_for(tx, account=account))
    await codes.send_code(tx, account=account, purpose="paper", act=act, language=language)


async def confirm_paper(tx: Transaction, *, account: Account, code: str) -> Month | None:
    """Checks the code, and starts paper bills. Commit a None too, so that the try counts."""
    if await codes.redeem_code(tx, account=account, purpose="paper", code=code):
        return await _start(tx, account)
    return None


async def start_paper(tx: Transaction, *, account: Account) -> Month:
    """Records a written request that staff have received, and returns the month of the first paper bill."""
    tx.actor.require("agent")
    return await _start(tx, account)


async def stop_paper(tx: Transaction, *, account: Account) -> None:
    """Stops paper bills from the next one issued. One that has been charged its postage is still printed."""
    if tx.actor.kind != "customer":
        tx.actor.require("agent")
    await lock_books(tx, [account.id])
    if not (since := await paper_since(tx, account=account)):
        raise Conflict(Text("mail.paper.none", card=account.card))
    last = (await last_billed(tx, [account.id])).get(account.id)
    standing = update(paper_requests).where(_REQUEST.account_id == account.id, _STANDS)
    await tx.execute(standing.values(until_month=max(since, last + 1) if last else since))
    await audit(tx, "paper_bills.stopped", account_id=account.id)


async def count_paper_bills(tx: Transaction, *, month: Month) -> int:
    tx.actor.require("agent")
    return int(await tx.scalar(select(func.count(_REQUEST.account_id.distinct())).where(*_billed(month))))


async def paper_bills(tx: Transaction, *, month: Month, after_id: int, limit: int) -> list[PaperBill]:
    """Returns a page of the month's issued bills that go by post, in the order of their accounts."""
    tx.actor.require("agent")
    query = select(_REQUEST.account_id, accounts.c.language).join_from(paper_requests, accounts).distinct()
    page = query.where(*_billed(month), _REQUEST.account_id > after_id).order_by(_REQUEST.account_id)
    return [PaperBill(*row) for row in await tx.execute(page.limit(limit))]


def _billed(month: Month) -> list[ColumnElement[bool]]:
    return [
        _REQUEST.from_month <= month,
        _STANDS | (_REQUEST.until_month > month),
        exists().where(bills.c.account_id == _REQUEST.account_id, bills.c.month == month),
    ]


async def _start(tx: Transaction, account: Account) -> Month:
    await lock_books(tx, [account.id])
    postage, month = await postage_for(tx, account=account), Month.of(tx.today)
    await tx.execute(insert(paper_requests).values(account_id=account.id, from_month=month))
    await audit(tx, "paper_bills.started", account_id=account.id, month=month, amount=postage)
    return month
