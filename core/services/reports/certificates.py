"""Certificates of a card's balance: issuing one, verifying it by its code, and revoking it."""

import re
import secrets
from dataclasses import dataclass, fields
from datetime import date, datetime, timedelta
from decimal import Decimal

from sqlalchemy import ColumnElement, insert, select, update

from core.refusals import Conflict, NotFound, OverLimit
from core.rules.months import Month
from core.rules.yerevan import yerevan_date
from core.services.billing.calculation.locks import lock_books
from core.services.billing.ledger.balances import debt_of
from core.services.billing.ledger.bills import last_billed
from core.services.billing.penalties.late_penalties import late_penalties
from core.services.messaging.notifications import notify
from core.services.validation import checked_text
from core.storage.accounts import Account, account_by_id
from core.storage.allowances import Allowance
from core.storage.attachments import Attachment
from core.storage.audit import audit
from core.storage.tables.accounts import accounts
from core.storage.tables.certificates import certificates
from core.storage.transaction import Transaction
from locales import Text

VERIFY_PATH = "/verify"
A_CUSTOMER_MAY_ISSUE = Allowance("certificates", 5, timedelta(days=1))
# 16 of these are 80 bits. I, L and O are left out, and read as the digits that they look like.
_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_LOOKALIKES = str.maketrans("ILO", "110")
_GROUPS, _GROUP_LENGTH = 4, 4
_ROW = certificates.c


@dataclass(frozen=True, slots=True)
class Certificate:
    """What a card owed at one moment. `waiting_charge` includes the late penalty accrued until then."""

    code: str
    account_id: int
    card: str
    issued_at: datetime
    issued_by: str
    name: str
    address: str
    to_pay: Decimal
    overdue: Decimal
    deposit: Decimal
    waiting_charge: Decimal
    billed_through: Month | None
    closed_on: date | None
    revoked_at: datetime | None
    revoked_why: str | None

    @property
    def no_debt(self) -> bool:
        """Tells whether nothing is owed, even once the waiting charges are billed."""
        return not self.to_pay and self.waiting_charge <= self.deposit

    @property
    def attachment(self) -> Attachment:
        return Attachment("certificate", self.account_id, self.code)

    @property
    def title(self) -> Text:
        return Text("certificate.title.no_debt" if self.no_debt else "certificate.title.balance")

    @property
    def finding(self) -> Text:
        key = "no_debt" if self.no_debt else "owes" if self.to_pay else "only_waiting"
        return Text(f"certificate.finding.{key}", card=self.card, at=self.issued_at, amount=self.to_pay)

    @property
    def facts(self) -> list[tuple[Text, Text | str]]:
        """Returns the figures, each with its label. The paper and the public page both show just these."""
        amounts = {name: getattr(self, name) for name in ("overdue", "deposit", "waiting_charge")}
        last = self.billed_through
        return [
            (Text("document.customer"), self.name),
            (Text("document.address"), self.address or "–"),
            (Text("document.card_number"), self.card),
            (Text("certificate.fact.to_pay"), Text("document.cell.money", value=self.to_pay)),
            *(
                (Text(f"certificate.fact.{name}"), Text("document.cell.money", value=amount))
                for name, amount in amounts.items()
                if amount
            ),
            (Text("certificate.fact.billed"), Text("document.cell.month", value=last) if last else "–"),
        ]

    @property
    def not_included(self) -> list[Text]:
        waiting = Text("certificate.limit.waiting", amount=self.waiting_charge)
        return [
            self.unbilled_use,
            *([waiting] if self.waiting_charge else []),
            Text("certificate.limit.later"),
        ]

    @property
    def unbilled_use(self) -> Text:
        if self.closed_on:
            return Text("certificate.limit.closed", day=self.closed_on)
        if self.billed_through is None:
            return Text("certificate.limit.never_billed")
        return Text("certificate.limit.unbilled", month=self.billed_through + 1)


_CERTIFICATES = select(
    *(accounts.c.card if each.name == "card" else _ROW[each.name] for each in fields(Certificate))
).join_from(certificates, accounts)


async def issue_certificate(tx: Transaction, *, account: Account) -> Certificate:
    """Issues a certificate of the card as it stands. Today's is given again if nothing has changed."""
    if tx.actor.kind != "customer":
        tx.actor.require("agent")
    await lock_books(tx, [account.id])
    standing = await _standing(tx, await account_by_id(tx, account.id))
    for latest in await list_certificates(tx, account_id=account.id, limit=1):
        is_todays = yerevan_date(latest.issued_at) == tx.today and not latest.revoked_at
        if is_todays and all(getattr(latest, name) == value for name, value in standing.items()):
            return latest
    if tx.actor.kind == "customer" and not await A_CUSTOMER_MAY_ISSUE.take(tx, account.card):
        raise OverLimit(Text("certificate.too_many"))
    code = _grouped("".join(secrets.choice(_ALPHABET) for _ in range(_GROUPS * _GROUP_LENGTH)))
    issued = {"code": code, "account_id": account.id, "issued_at": tx.now, "issued_by": str(tx.actor)}
    await tx.execute(insert(certificates).values(**issued, **standing))
    await audit(tx, "certificate.issued", account_id=account.id, amount=standing["to_pay"])
    return await certificate_by_code(tx, code)


async def certificate_by_code(tx: Transaction, written: str, *, account_id: int | None = None) -> Certificate:
    """Returns the certificate with that code, however it is spaced and in any letter case."""
    code = _grouped(re.sub("[^0-9A-Z]", "", written[:100].upper()).translate(_LOOKALIKES))
    found = await _select(tx, _ROW.code == code, limit=1)
    if not found or account_id not in (None, found[0].account_id):
        raise NotFound(Text("certificate.unknown"), field="code")
    return found[0]


async def list_certificates(tx: Transaction, *, account_id: int, limit: int = 100) -> list[Certificate]:
    """Returns the card's latest certificates, newest first."""
    return await _select(tx, _ROW.account_id == account_id, limit=limit)


async def revoke_certificate(tx: Transaction, *, code: str, reason: str) -> Certificate:
    """Makes a certificate fail its verification from now on, and tells the holder why."""
    tx.actor.require("agent")
    reason = checked_text(reason, "reason")
    certificate = await certificate_by_code(tx, code)
    standing = update(certificates).where(_ROW.code == certificate.code, _ROW.revoked_at.is_(None))
    if not (await tx.execute(standing.values(revoked_at=tx.now, revoked_why=reason))).rowcount:
        raise Conflict(Text("certificate.revoked_already"))
    await audit(tx, "certificate.revoked", account_id=certificate.account_id, reason=reason)
    told = Text("certificate.told.revoked", card=certificate.card, at=certificate.issued_at, reason=reason)
    await notify(tx, account_id=certificate.account_id, key=f"certificate:{certificate.code}", text=told)
    return await certificate_by_code(tx, code)


def verification_address(tx: Transaction) -> str | None:
    return f"{tx.settings.public_url.rstrip('/')}{VERIFY_PATH}" if tx.settings.public_url else None


async def _standing(tx: Transaction, account: Account) -> dict[str, object]:
    debt = await debt_of(tx, account_id=account.id)
    accrued = sum(max(each.unbilled, Decimal(0)) for each in await late_penalties(tx, account=account))
    billed_through = (await last_billed(tx, [account.id])).get(account.id)
    if billed_through and account.final_month:  # Months billed after a move entered late were credited.
        billed_through = min(billed_through, account.final_month)
    has_final_bill = account.final_month is not None and billed_through == account.final_month
    return {
        "name": account.name,
        "address": account.address,
        "to_pay": debt.to_pay,
        "overdue": min(debt.overdue, debt.to_pay),
        "deposit": debt.deposit,
        "waiting_charge": debt.waiting_charge + accrued,
        "billed_through": billed_through,
        "closed_on": account.closed_on if has_final_bill else None,
    }


async def _select(tx: Transaction, which: ColumnElement[bool], *, limit: int) -> list[Certificate]:
    query = _CERTIFICATES.where(which).order_by(_ROW.id.desc()).limit(limit)
    return [Certificate(*row) for row in await tx.execute(query)]


def _grouped(code: str) -> str:
    return "-".join(code[start : start + _GROUP_LENGTH] for start in range(0, len(code), _GROUP_LENGTH))
