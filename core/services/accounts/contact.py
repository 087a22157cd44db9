"""Correcting who a card's customer is and how to reach them."""

from sqlalchemy import update

from core.formats.folding import cleaned
from core.formats.phones import normalise_phone
from core.refusals import Conflict, Refusal
from core.services.accounts.likely_moves import likely_moves
from core.services.accounts.phone_changes import record_phone_changes
from core.services.accounts.search_index import index_accounts
from core.storage.accounts import Account, account_by_id, lock_accounts
from core.storage.audit import audit
from core.storage.tables.accounts import accounts
from core.storage.transaction import Transaction
from locales import Language, Text

LONGEST = 300


async def correct_contact(
    tx: Transaction,
    *,
    account: Account,
    name: str | None = None,
    address: str | None = None,
    phone: str | None = None,
    language: Language | None = None,
    same_holder: bool = False,
) -> Account:
    """Changes a card's name, address, phone or language.

    None leaves a detail alone, and an empty phone removes it. For a customer, redeem a code first.
    A new name together with a new phone looks like a move, and is refused unless `same_holder` denies it.
    """
    if tx.actor.kind != "customer":
        tx.actor.require("agent")
    wanted = checked_contact(name=name, address=address, phone=phone, language=language)
    await lock_accounts(tx, [account.id])
    before = await account_by_id(tx, account.id)
    changes = {detail: value for detail, value in wanted.items() if value != getattr(before, detail)}
    if not changes:
        return before
    given = [detail for detail, value in changes.items() if value]  # A removed phone lets nobody in.
    if tx.actor.kind != "customer" and await likely_moves(tx, {account.id: given}):
        if not same_holder:
            raise Conflict(Text("holder.looks_like_a_move", card=account.card), field="same_holder")
        await audit(tx, "holder.confirmed_same", account_id=account.id)
    await tx.execute(update(accounts).where(accounts.c.id == account.id).values(changes))
    after = await account_by_id(tx, account.id)
    await index_accounts(tx, [(after.id, after.name, after.address)])
    if "phone" in changes:
        await record_phone_changes(tx, {account.id: before.phone})
    for detail, value in changes.items():
        was = getattr(before, detail)
        await audit(tx, f"contact.{detail}", account_id=account.id, before=was, after=value)
    return after


def checked_contact(
    *,
    name: str | None = None,
    address: str | None = None,
    phone: str | None = None,
    language: Language | None = None,
) -> dict[str, str | None]:
    """Returns the details that are given, by column and as they are stored, or refuses one."""
    wanted: dict[str, str | None] = {}
    if name is not None:
        wanted["name"] = _one_line(name, "name")
        if not wanted["name"]:
            raise Refusal(Text("contact.name_needed"), field="name")
    if address is not None:
        wanted["address"] = _one_line(address, "address")
    if phone is not None:
        wanted["phone"] = _phone(phone)
    if language is not None:
        wanted["language"] = language
    return wanted


def _one_line(written: str, field: str) -> str:
    text = " ".join(cleaned(written).split())
    if len(text) > LONGEST:
        raise Refusal(Text("contact.too_long", limit=LONGEST), field=field)
    return text


def _phone(written: str) -> str | None:
    if not (text := cleaned(written)):
        return None
    if phone := normalise_phone(text):
        return phone
    raise Refusal(Text("contact.not_a_phone"), field="phone")
