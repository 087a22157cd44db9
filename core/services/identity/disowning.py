"""Taking a number off the cards that its present user says are not theirs, and putting it back."""

from collections.abc import Sequence

from sqlalchemy import update

from core.refusals import Conflict, NotFound
from core.services.accounts.contact import correct_contact
from core.services.accounts.phone_changes import disowned_numbers, disowning_alert_key, record_phone_changes
from core.services.identity import codes
from core.services.staff.alerts import raise_alert
from core.storage.accounts import Account, account_by_id, lock_accounts
from core.storage.audit import audit
from core.storage.tables.accounts import accounts
from core.storage.transaction import Transaction
from locales import Language, Text


async def request_disowning(tx: Transaction, *, cards: Sequence[Account], language: Language) -> None:
    """Texts the cards' number one code for them all."""
    act = Text("holder.act.disown", card=cards[0].card, count=len(cards))
    await codes.send_code(tx, account=cards[0], purpose=_purpose(cards), act=act, language=language)


async def disown(tx: Transaction, *, cards: Sequence[Account], code: str) -> bool:
    """Takes the number off these cards if the code is right. Commit a False too, so that the try counts."""
    await lock_accounts(tx, [each.id for each in cards])
    cards = [await account_by_id(tx, each.id) for each in cards]
    if not await codes.redeem_code(tx, account=cards[0], purpose=_purpose(cards), code=code):
        return False
    for account in cards:
        await _take_off(tx, account)
    return True


async def disown_for_caller(tx: Transaction, *, account: Account) -> None:
    """Takes the number off a card for someone who has told staff that it is not theirs."""
    tx.actor.require("agent")
    await lock_accounts(tx, [account.id])
    account = await account_by_id(tx, account.id)
    if not account.phone:
        raise Conflict(Text("holder.no_number", card=account.card))
    await _take_off(tx, account)


async def restore_number(tx: Transaction, *, account: Account) -> Account:
    """Puts back the number that last disowned the card, if the card has got no other since."""
    tx.actor.require("agent")
    await lock_accounts(tx, [account.id])
    if not (numbers := (await disowned_numbers(tx, [account.id])).get(account.id)):
        raise NotFound(Text("holder.not_disowned", card=account.card))
    if (await account_by_id(tx, account.id)).phone:
        raise Conflict(Text("holder.has_new_number", card=account.card))
    return await correct_contact(tx, account=account, phone=numbers[-1].phone, same_holder=True)


async def _take_off(tx: Transaction, account: Account) -> None:
    await tx.execute(update(accounts).where(accounts.c.id == account.id).values(phone=None))
    await record_phone_changes(tx, {account.id: account.phone}, disowned=True)
    await audit(tx, "holder.disowned", account_id=account.id, before=account.phone)
    await raise_alert(
        tx,
        key=disowning_alert_key(account.id, tx.now),
        text=Text("holder.alert.disowned", card=account.card, phone=account.phone),
        role="agent",
        account_id=account.id,
    )


def _purpose(cards: Sequence[Account]) -> str:
    """Names the cards and their numbers, so that a code covers no card with another number."""
    if len({each.phone for each in cards}) > 1:
        raise Conflict(Text("holder.several_numbers"))
    return "disown:" + ",".join(each.card for each in cards)
