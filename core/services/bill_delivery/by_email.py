"""Asking for bills by e-mail, changing the address, and stopping them.

A customer gives two codes. One goes to the card's phone and shows who is asking. The other goes to the
address, since a slip of the finger would send the bills to a stranger. Staff need only the second.
"""

from collections.abc import Sequence
from datetime import timedelta
from uuid import uuid4

from core.formats.emails import inbox_of, normalise_email
from core.refusals import Conflict, OverLimit, Refusal
from core.rules.months import Month
from core.services.billing.ledger.issued_bills import IssuedBill
from core.services.identity import codes
from core.services.messaging.emails import code_key, email
from core.services.messaging.notifications import CODE_LIFETIME
from core.storage.accounts import Account, lock_accounts
from core.storage.allowances import Allowance
from core.storage.attachments import Attachment
from core.storage.audit import audit
from core.storage.bill_emails import BillEmail, bill_emails
from core.storage.outbox import Lane, enqueue, known_keys
from core.storage.tables.bill_delivery import email_requests
from core.storage.transaction import Transaction
from locales import Language, Text

# Whoever asks, and for whichever cards. The limits on each person and each card apply as well.
CODES_TO_AN_INBOX = Allowance("email_codes", 5, timedelta(days=1))
# An address from a file gets no bill that is older than this when it is issued: that is loading history.
_RECENT_MONTHS = 3


async def bill_email(tx: Transaction, *, account: Account) -> BillEmail | None:
    return (await bill_emails(tx, [account.id])).get(account.id)


async def request_email(tx: Transaction, *, account: Account, written: str, language: Language) -> str:
    """Sends the first code for bills to an address, and returns the address as it will be stored."""
    address = await _checked(tx, account, written)
    if tx.actor.kind == "customer":
        await _check_inbox(tx, address)
        act = Text("mail.act.email", card=account.card, address=address)
        await codes.send_code(tx, account=account, purpose=f"email:{address}", act=act, language=language)
    else:
        tx.actor.require("agent")
        await _mail_code(tx, account, address, language)
    return address


async def approve_email(
    tx: Transaction, *, account: Account, address: str, code: str, language: Language
) -> bool:
    """Checks the phone's code, and sends the address its own. Commit a False too."""
    approved = await codes.redeem_code(tx, account=account, purpose=f"email:{address}", code=code)
    if approved:
        await _mail_code(tx, account, address, language)
    return approved


async def confirm_email(tx: Transaction, *, account: Account, address: str, code: str) -> BillEmail | None:
    """Checks the address's code, and sends the bills there. Commit a None too, so that the try counts."""
    address = await _checked(tx, account, address)
    if await codes.redeem_code(tx, account=account, purpose=f"new_email:{address}", code=code):
        return await record_email(tx, account=account, address=address)
    return None


async def record_email(tx: Transaction, *, account: Account, address: str) -> BillEmail:
    """Stores a confirmed address.

    A first request holds from this month's bill, which is sent next month. A change holds at once.
    """
    await lock_accounts(tx, [account.id])
    before = await bill_email(tx, account=account)
    from_month = before.from_month if before else Month.of(tx.today)
    await _store(tx, account, before, address, from_month)
    return BillEmail(address, from_month, account.language)


async def stop_email(tx: Transaction, *, account: Account) -> None:
    """Stops the e-mails at once, even one that is queued."""
    if tx.actor.kind != "customer":
        tx.actor.require("agent")
    await lock_accounts(tx, [account.id])
    if not (before := await bill_email(tx, account=account)):
        raise Conflict(Text("mail.email.none", card=account.card))
    await _store(tx, account, before, None, None)


async def queue_bill_emails(tx: Transaction, issued: Sequence[IssuedBill]) -> int:
    """Queues those of the bills that are wanted by e-mail, each once. Returns how many were queued now."""
    wanted = await bill_emails(tx, {bill.account_id for bill in issued})
    messages = [
        email(
            tx,
            address=to.address,
            key=f"bill-email:{bill.month}:{bill.card}",
            language=to.language,
            subject=Text("mail.bill.subject", month=bill.month, card=bill.card),
            lane=Lane.BULK,
            account_id=bill.account_id,
            attachment=Attachment("bill", bill.account_id, str(bill.month)),
        )
        for bill in issued
        if (to := wanted.get(bill.account_id)) and _is_wanted(bill, to)
    ]
    known = await known_keys(tx, [each.key for each in messages if each.key]) if messages else set()
    new = [each for each in messages if each.key not in known]
    await enqueue(tx, new)
    return len(new)


def _is_wanted(bill: IssuedBill, to: BillEmail) -> bool:
    if to.from_month:
        return bill.month >= to.from_month
    return bill.latest and bill.month >= Month.of(bill.issued) - _RECENT_MONTHS


async def _checked(tx: Transaction, account: Account, written: str) -> str:
    if not tx.settings.smtp_url:
        raise Conflict(Text("mail.email.off"))
    account.require_open()
    if not (address := normalise_email(written)):
        raise Refusal(Text("mail.not_an_address"), field="address")
    if (present := await bill_email(tx, account=account)) and present.address == address:
        raise Conflict(Text("mail.email.same"), field="address")
    return address


async def _check_inbox(tx: Transaction, address: str) -> None:
    if await CODES_TO_AN_INBOX.is_spent(tx, inbox_of(address)):
        raise OverLimit(Text("mail.too_many_codes"), field="address")


async def _mail_code(tx: Transaction, account: Account, address: str, language: Language) -> None:
    await _check_inbox(tx, address)
    code = await codes.new_code(tx, account=account, purpose=f"new_email:{address}")
    await CODES_TO_AN_INBOX.spend(tx, inbox_of(address))
    # It names no card or person: the address is not yet known to be theirs.
    message = email(
        tx,
        address=address,
        key=code_key(tx),
        language=language,
        subject=Text("mail.code.subject"),
        body=Text("mail.code.body", code=code, minutes=CODE_LIFETIME // timedelta(minutes=1)),
        kind="code",
        lane=Lane.REPLY,
        lifetime=CODE_LIFETIME,
    )
    await enqueue(tx, [message])


async def _store(
    tx: Transaction, account: Account, before: BillEmail | None, address: str | None, from_month: Month | None
) -> None:
    values = {"address": address, "from_month": from_month}
    row = tx.insert(email_requests).values(account_id=account.id, **values)
    await tx.execute(row.on_conflict_do_update(index_elements=["account_id"], set_=values))
    await audit(tx, "contact.email", account_id=account.id, before=before and before.address, after=address)
    if before and tx.settings.smtp_url:
        farewell = email(
            tx,
            address=before.address,
            key=f"email-ended:{uuid4().hex}",
            language=account.language,
            subject=Text("mail.ended.subject"),
            body=Text("mail.ended.body", card=account.card),
        )
        await enqueue(tx, [farewell])
