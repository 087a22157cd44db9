"""The bank account to which a card's payouts go. Changing it takes a one-time code, or a signed paper."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import insert, select

from core.refusals import Conflict, Refusal
from core.services.accounts.phone_changes import bank_account_waits_until
from core.services.identity import codes
from core.services.solar.notices import in_chat, tell
from core.services.validation import MAX_REFERENCE, checked_text
from core.storage.accounts import Account
from core.storage.audit import audit
from core.storage.tables.solar import bank_accounts
from core.storage.transaction import Transaction
from locales import Language, Text

# Banks differ in length, so only the bank can tell whether a number is real.
FEWEST_DIGITS, MOST_DIGITS = 11, 20

_ROW = bank_accounts.c


@dataclass(frozen=True, slots=True)
class BankAccount:
    number: str
    given_at: datetime

    @property
    def written(self) -> str:
        return in_fours(self.number)

    @property
    def ending(self) -> str:
        return self.number[-4:]

    @property
    def saved(self) -> Text:
        return Text("solar.told.bank", ending=self.ending)


def in_fours(number: str) -> str:
    """Writes a bank account's number in groups of four.

    That is easy to check by eye, and a spreadsheet keeps it as text: as a number it would lose its 16th
    digit.
    """
    return " ".join(number[start : start + 4] for start in range(0, len(number), 4))


def checked_number(written: str) -> str:
    number = re.sub(r"[\s-]", "", written)
    if not re.fullmatch(f"[0-9]{{{FEWEST_DIGITS},{MOST_DIGITS}}}", number):
        raise Refusal(Text("solar.bad_bank", fewest=FEWEST_DIGITS, most=MOST_DIGITS), field="bank_account")
    return number


async def bank_accounts_of(tx: Transaction, account_ids: Collection[int]) -> dict[int, BankAccount]:
    given = select(bank_accounts).where(_ROW.account_id.in_(account_ids)).order_by(_ROW.id)
    return {row.account_id: BankAccount(row.number, row.given_at) for row in await tx.execute(given)}


async def bank_account_of(tx: Transaction, account_id: int) -> BankAccount | None:
    return (await bank_accounts_of(tx, [account_id])).get(account_id)


async def refuse_after_phone_change(tx: Transaction, *, account: Account) -> None:
    """Refuses while the card's number is new: a code then proves only who has that number."""
    if until := await bank_account_waits_until(tx, account_id=account.id):
        raise Conflict(Text("holder.bank_waits", card=account.card, until=until))


async def request_bank_account(tx: Transaction, *, account: Account, written: str, language: Language) -> str:
    """Texts a code that is good for this bank account alone, and returns the account's number."""
    number = checked_number(written)
    await refuse_after_phone_change(tx, account=account)
    act = Text("solar.act.bank", number=number)
    await codes.send_code(tx, account=account, purpose=f"bank:{number}", act=act, language=language)
    return number


async def confirm_bank_account(
    tx: Transaction, *, account: Account, written: str, code: str
) -> BankAccount | None:
    """Saves a bank account if the code is right. Commit a None too, so that the try counts."""
    number = checked_number(written)
    await refuse_after_phone_change(tx, account=account)
    if not await codes.redeem_code(tx, account=account, purpose=f"bank:{number}", code=code):
        return None
    return await _save(tx, account, number)


async def record_bank_account(
    tx: Transaction, *, account: Account, written: str, reference: str
) -> BankAccount:
    """Saves a bank account from a signed paper.

    It redirects money, so it takes a supervisor, and the holder is told.
    """
    tx.actor.require("supervisor")
    number = checked_number(written)
    return await _save(
        tx, account, number, reference=checked_text(reference, "reference", limit=MAX_REFERENCE)
    )


async def _save(tx: Transaction, account: Account, number: str, **paper: str) -> BankAccount:
    row = insert(bank_accounts).values(
        account_id=account.id, number=number, given_at=tx.now, given_by=str(tx.actor)
    )
    row_id = await tx.scalar(row.returning(_ROW.id))
    saved = BankAccount(number, tx.now)
    await audit(tx, "solar.bank_account", account_id=account.id, ending=saved.ending, **paper)
    if not in_chat(tx):
        text = Text("solar.told.bank_changed", card=account.card, ending=saved.ending)
        await tell(tx, account.id, f"bank:{row_id}", text)
    return saved
