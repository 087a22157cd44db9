"""Setting a card's area and type of settlement."""

from sqlalchemy import update

from core.formats.folding import cleaned
from core.refusals import Refusal
from core.rules.outages import SETTLEMENTS
from core.services.outages.credits import reassess_cards
from core.services.outages.records import lock_outages
from core.services.validation import MAX_REFERENCE, checked_text
from core.storage.accounts import Account, account_by_id, lock_accounts
from core.storage.audit import audit
from core.storage.tables.accounts import accounts
from core.storage.transaction import Transaction
from locales import Text


async def set_card_place(tx: Transaction, *, account: Account, area: str, settlement: str | None) -> Account:
    """Sets a card's area, or with an empty one removes it, and its type of settlement.

    A new type is taken for a correction, so the job works out the credits for the card's past outages again.
    """
    tx.actor.require("supervisor")
    area = " ".join(checked_text(cleaned(area), "area", limit=MAX_REFERENCE, required=False).split())
    if settlement not in (None, *SETTLEMENTS):
        raise Refusal(Text("books.not_one_of", choices=", ".join(SETTLEMENTS)), field="settlement")
    await lock_outages(tx)
    await lock_accounts(tx, [account.id])
    before = await account_by_id(tx, account.id)
    for column, value in {"area": area or None, "settlement": settlement}.items():
        if value != (was := getattr(before, column)):
            await tx.execute(update(accounts).where(accounts.c.id == account.id).values({column: value}))
            await audit(tx, "card.updated", account_id=account.id, column=column, before=was, after=value)
    if settlement != before.settlement:
        await reassess_cards(tx, [account.id])
    return await account_by_id(tx, account.id)
