"""Linking a Telegram user to a card: by their own contact, a code sent to the card, or one from staff."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import delete, select

from core.refusals import NotFound
from core.services.identity import codes
from core.services.identity.second_people import link_second_person
from core.storage.accounts import Account, account_by_id, accounts_with_phone, find_account
from core.storage.audiences import STILL_LINKED
from core.storage.audit import audit
from core.storage.tables.accounts import accounts
from core.storage.tables.people import links, people
from core.storage.transaction import Transaction
from locales import Language, Text

# Long enough to need no card number beside it.
STAFF_CODE_DIGITS = 12
STAFF_CODE_LIFETIME = timedelta(hours=24)
_PURPOSE = "link"


@dataclass(frozen=True, slots=True)
class LinkCode:
    code: str
    expires_at: datetime


@dataclass(frozen=True, slots=True)
class Link:
    person_id: int
    telegram_id: str
    through_phone: str | None
    linked_at: datetime
    blocked: bool
    reminders_off: bool


async def link_by_contact(tx: Transaction, *, person_id: int, phone: str) -> list[Account]:
    """Links a person to every card with this number, which Telegram has vouched for as the person's own.

    The cards that are shared with the number follow, and give only a second person's access.
    """
    found = await accounts_with_phone(tx, phone)
    for account in found:
        await _link(tx, person_id, account, through_phone=phone, by="contact")
    return [*found, *await link_second_person(tx, person_id=person_id, phone=phone)]


async def request_link_code(tx: Transaction, *, card: str, language: Language) -> None:
    """Texts the card's number a code for linking.

    It returns, and is refused, alike whether or not there is such a card.
    """
    account = await find_account(tx, card)
    if account and account.phone:
        act = Text("people.act.link", card=card)
        await codes.send_code(tx, account=account, purpose=_PURPOSE, act=act, language=language)
    else:
        await codes.count_request(tx, card=card, purpose=_PURPOSE)


async def link_by_code(tx: Transaction, *, person_id: int, card: str, code: str) -> Account | None:
    """Links a person to a card by the texted code.

    Returns None for a wrong code and for no such card alike. Commit a None too, so that the try counts.
    """
    account = await find_account(tx, card)
    if account is None:
        await codes.check_tries(tx, card=card, purpose=_PURPOSE)
        await codes.count_wrong_try(tx, card=card, purpose=_PURPOSE)
    elif await codes.redeem_code(tx, account=account, purpose=_PURPOSE, code=code):
        await _link(tx, person_id, account, through_phone=account.phone, by="sms_code")
        return account
    return None


async def link_through_new_phone(tx: Transaction, *, person_id: int, account: Account) -> None:
    """Links the person who has just proved the card's new number, and would lose the card with the old."""
    await _link(tx, person_id, account, through_phone=account.phone, by="sms_code")


async def issue_link_code(tx: Transaction, *, account: Account) -> LinkCode:
    """Issues a linking code for a caller whom staff have identified. The code is shown this once."""
    tx.actor.require("agent")
    digits = codes.random_digits(STAFF_CODE_DIGITS)
    expires_at = tx.now + STAFF_CODE_LIFETIME
    await codes.store_code(tx, codes.code_digest(_PURPOSE, digits), account, expires_at)
    await audit(tx, "people.link_code_issued", account_id=account.id)
    return LinkCode(f"{digits[:4]}-{digits[4:8]}-{digits[8:]}", expires_at)


async def link_by_staff_code(tx: Transaction, *, person_id: int, code: str) -> Account | None:
    await codes.check_tries(tx, card=None, purpose=_PURPOSE)
    account_id = await codes.take_code(tx, codes.code_digest(_PURPOSE, codes.digits_of(code)))
    if account_id is None:
        await codes.count_wrong_try(tx, card=None, purpose=_PURPOSE)
        return None
    account = await account_by_id(tx, account_id)
    await _link(tx, person_id, account, through_phone=None, by="staff_code")
    return account


async def list_links(tx: Transaction, *, account_id: int) -> list[Link]:
    query = (
        select(
            people.c.id,
            people.c.address,
            links.c.through_phone,
            links.c.linked_at,
            people.c.blocked,
            people.c.reminders_off,
        )
        .select_from(links.join(people).join(accounts, STILL_LINKED))
        .where(links.c.account_id == account_id)
        .order_by(links.c.linked_at)
    )
    return [Link(*row) for row in await tx.execute(query)]


async def unlink(tx: Transaction, *, account_id: int, person_id: int) -> None:
    if tx.actor.kind != "customer":
        tx.actor.require("agent")
    ended = await tx.execute(delete(links).filter_by(account_id=account_id, person_id=person_id))
    if not ended.rowcount:
        raise NotFound(Text("people.no_such_link"), field="person_id")
    await audit(tx, "people.unlinked", account_id=account_id, person_id=person_id)


async def _link(
    tx: Transaction, person_id: int, account: Account, *, through_phone: str | None, by: str
) -> None:
    made = {"through_phone": through_phone, "linked_at": tx.now}
    await tx.execute(
        tx.insert(links)
        .values(person_id=person_id, account_id=account.id, **made)
        # A link from staff does not hang on the card's number, and stays so.
        .on_conflict_do_update(
            index_elements=["person_id", "account_id"], set_=made, where=links.c.through_phone.is_not(None)
        )
    )
    await audit(tx, "people.linked", account_id=account.id, person_id=person_id, by=by)
