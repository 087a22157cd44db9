"""A tenant or relative whom the holder lets see bills and send readings, known by their phone number."""

from dataclasses import dataclass
from datetime import datetime
from uuid import uuid4

from sqlalchemy import delete, insert, select, update

from core.refusals import Conflict, NotFound, OverLimit
from core.services.identity import codes
from core.services.identity.phone_change import checked_new_number
from core.services.messaging.document_links import end_document_links
from core.services.messaging.notifications import notify, notify_addresses
from core.storage.accounts import ACCOUNTS, Account, lock_accounts
from core.storage.audit import audit
from core.storage.tables.holders import second_people
from core.storage.transaction import Transaction
from locales import Language, Text

MOST_ON_A_CARD = 5

_ROW = second_people.c


@dataclass(frozen=True, slots=True)
class SecondPerson:
    id: int
    phone: str
    person_id: int | None
    added_at: datetime

    @property
    def on_telegram(self) -> bool:
        return self.person_id is not None


async def list_second_people(tx: Transaction, *, account_id: int) -> list[SecondPerson]:
    query = select(_ROW.id, _ROW.phone, _ROW.person_id, _ROW.added_at).where(_ROW.account_id == account_id)
    return [SecondPerson(*row) for row in await tx.execute(query.order_by(_ROW.id))]


async def request_second_person(
    tx: Transaction, *, account: Account, written: str, language: Language
) -> str:
    """Texts the card's number a code that lets in this one number, and returns the number."""
    phone = await _checked(tx, account, written)
    act = Text("holder.act.share", card=account.card, phone=phone)
    await codes.send_code(tx, account=account, purpose=f"share:{phone}", act=act, language=language)
    return phone


async def add_second_person(
    tx: Transaction, *, account: Account, written: str, code: str
) -> SecondPerson | None:
    """Lets a number in if the code is right, and tells it. Commit a None too, so that the try counts."""
    await lock_accounts(tx, [account.id])
    phone = await _checked(tx, account, written)
    if not await codes.redeem_code(tx, account=account, purpose=f"share:{phone}", code=code):
        return None
    row = insert(second_people).values(account_id=account.id, phone=phone, added_at=tx.now)
    added = SecondPerson(await tx.scalar(row.returning(_ROW.id)), phone, None, tx.now)
    await audit(tx, "holder.second_person_added", account_id=account.id, after=phone)
    await _text(tx, account, phone, Text("holder.told.access_given", card=account.card))
    return added


async def end_second_person(tx: Transaction, *, account: Account, second_person_id: int) -> SecondPerson:
    """Ends a second person's access, for the holder, for staff or for themselves. The others are told."""
    if tx.actor.kind != "customer":
        tx.actor.require("agent")
    await lock_accounts(tx, [account.id])
    listed = await list_second_people(tx, account_id=account.id)
    if not (ended := next((each for each in listed if each.id == second_person_id), None)):
        raise NotFound(Text("holder.no_such_second_person", card=account.card), field="second_person_id")
    await _end(tx, account, ended, tell_holder=tx.actor.kind != "customer")
    await _text(tx, account, ended.phone, Text("holder.told.access_ended", card=account.card))
    return ended


async def give_up_access(tx: Transaction, *, account: Account, person_id: int, address: str) -> None:
    """Ends the access of the second person who is writing, and tells the holder."""
    await lock_accounts(tx, [account.id])
    for each in await list_second_people(tx, account_id=account.id):
        if each.person_id == person_id or each.phone == address:
            await _end(tx, account, each, tell_holder=True)


async def link_second_person(tx: Transaction, *, person_id: int, phone: str) -> list[Account]:
    """Gives a Telegram user the cards shared with this number, which Telegram vouches for as their own."""
    linking = update(second_people).where(_ROW.phone == phone).values(person_id=person_id)
    if not (await tx.execute(linking)).rowcount:
        return []
    shared = [
        Account(*row) for row in await tx.execute(ACCOUNTS.join(second_people).where(_ROW.phone == phone))
    ]
    for account in shared:
        await audit(tx, "holder.second_person_linked", account_id=account.id, person_id=person_id)
    return shared


async def _checked(tx: Transaction, account: Account, written: str) -> str:
    phone = checked_new_number(written, account)
    listed = await list_second_people(tx, account_id=account.id)
    if any(each.phone == phone for each in listed):
        raise Conflict(Text("holder.shared_already", phone=phone, card=account.card), field="phone")
    if len(listed) >= MOST_ON_A_CARD:
        raise OverLimit(Text("holder.too_many_second_people", most=MOST_ON_A_CARD))
    return phone


async def _end(tx: Transaction, account: Account, ended: SecondPerson, *, tell_holder: bool) -> None:
    await tx.execute(delete(second_people).where(_ROW.id == ended.id))
    await end_document_links(tx, [account.id])
    await audit(tx, "holder.second_person_ended", account_id=account.id, before=ended.phone)
    if tell_holder:
        text = Text("holder.share.ended", phone=ended.phone, card=account.card)
        await notify(tx, account_id=account.id, key=f"second-person:{uuid4().hex}", text=text)


async def _text(tx: Transaction, account: Account, phone: str, text: Text) -> None:
    await notify_addresses(tx, [(f"second-person:{uuid4().hex}", "sms", phone, account.language, text)])
