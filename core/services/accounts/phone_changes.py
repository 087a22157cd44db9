"""What follows a change of a card's number: the old one is told and shut out, and the bank account waits."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from uuid import uuid4

from sqlalchemy import delete, func, insert, select, update

from core.services.messaging.document_links import end_document_links
from core.services.messaging.notifications import notify_addresses
from core.services.policies.subjects.holders import BANK_ACCOUNT_WAIT_DAYS
from core.services.policies.values import policy_value
from core.services.staff.alerts import withdraw_alert
from core.storage.outbox import Lane
from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.holders import phone_changes, second_people
from core.storage.tables.people import links, people
from core.storage.transaction import Transaction
from locales import Language, Text

_CHANGE = phone_changes.c
# A channel, an address, its reader's language and the notice.
_Notice = tuple[str, str, Language, Text]


@dataclass(frozen=True, slots=True)
class DisownedNumber:
    phone: str
    at: datetime


async def record_phone_changes(
    tx: Transaction, old_phones: Mapping[int, str | None], *, in_bulk: bool = False, disowned: bool = False
) -> None:
    """Follows up the change of these cards' numbers. Call it whenever `accounts.phone` has been written.

    It ends the links, document links and second people of the old number, and tells those who lose the
    card. A number that `disowned` the card is told nothing more.
    """
    if not old_phones:
        return
    ids = old_phones.keys()
    notices = await _shut_out(tx, ids)
    await end_document_links(tx, ids)
    await _settle_disownings(tx, ids)
    rows = [
        {"account_id": key, "old_phone": phone, "at": tx.now, "disowned": disowned}
        for key, phone in old_phones.items()
    ]
    await tx.execute(insert(phone_changes), rows)
    if not disowned:
        notices += await _to_old_numbers(tx, old_phones)
    lane = Lane.BULK if in_bulk else Lane.ANY_HOUR
    await notify_addresses(tx, [(f"phone-change:{uuid4().hex}", *each) for each in notices], lane=lane)


async def bank_account_waits_until(tx: Transaction, *, account_id: int) -> datetime | None:
    """Returns when the wait after the card's last change of number ends, or None if it is over."""
    changed_at = await tx.scalar(select(func.max(_CHANGE.at)).where(_CHANGE.account_id == account_id))
    if changed_at is None:
        return None
    days = await policy_value(tx, BANK_ACCOUNT_WAIT_DAYS)
    until: datetime = changed_at + timedelta(days=days)
    return until if until > tx.now else None


async def disowned_numbers(tx: Transaction, account_ids: Collection[int]) -> dict[int, list[DisownedNumber]]:
    """Returns, by account, the numbers whose users said that the card is not theirs, oldest first."""
    query = select(phone_changes).where(among(tx, _CHANGE.account_id, account_ids), _CHANGE.disowned)
    found: dict[int, list[DisownedNumber]] = {}
    for row in await tx.execute(query.order_by(_CHANGE.id)):
        found.setdefault(row.account_id, []).append(DisownedNumber(row.old_phone, row.at))
    return found


def disowning_alert_key(account_id: int, at: datetime) -> str:
    return f"disowned:{account_id}:{at.timestamp()}"


async def _shut_out(tx: Transaction, ids: Collection[int]) -> list[_Notice]:
    """Ends the second people, and the links through another number lest they return with it.

    Returns a notice for each of them but the actor.
    """
    phone = select(accounts.c.phone).where(accounts.c.id == links.c.account_id).scalar_subquery()
    outdated = (
        among(tx, links.c.account_id, ids),
        links.c.through_phone.is_not(None),
        links.c.through_phone.is_distinct_from(phone.correlate(links)),
    )
    linked = select(people.c.address, func.coalesce(people.c.language, accounts.c.language), accounts.c.card)
    chats = linked.select_from(links.join(people).join(accounts, accounts.c.id == links.c.account_id))
    notices: list[_Notice] = [
        ("telegram", address, language, Text("holder.told.link_ended", card=card))
        for address, language, card in await tx.execute(chats.where(*outdated))
        if tx.actor.name != f"telegram:{address}"
    ]
    await tx.execute(delete(links).where(*outdated))
    theirs = among(tx, second_people.c.account_id, ids)
    let_in = select(second_people.c.phone, accounts.c.language, accounts.c.card, accounts.c.phone)
    notices += [
        ("sms", address, language, Text("holder.told.access_ended", card=card))
        for address, language, card, holder in await tx.execute(let_in.join(accounts).where(theirs))
        if address != holder
    ]
    await tx.execute(delete(second_people).where(theirs))
    return notices


async def _to_old_numbers(tx: Transaction, old_phones: Mapping[int, str | None]) -> Sequence[_Notice]:
    # The new number is left out: the old one may be a stranger's by now.
    cards = select(accounts.c.id, accounts.c.card, accounts.c.language)
    return [
        ("sms", phone, language, Text("holder.told.phone_changed", card=card))
        for key, card, language in await tx.execute(cards.where(among(tx, accounts.c.id, old_phones.keys())))
        if (phone := old_phones[key])
    ]


async def _settle_disownings(tx: Transaction, ids: Collection[int]) -> None:
    """Withdraws the alerts of cards that have a number again, and clears the mark of one that is back."""
    marked = select(_CHANGE.account_id, _CHANGE.at, accounts.c.phone).join(accounts)
    marked = marked.where(among(tx, _CHANGE.account_id, ids), _CHANGE.disowned, accounts.c.phone.is_not(None))
    for account_id, at, phone in (await tx.execute(marked)).all():
        await withdraw_alert(tx, key=disowning_alert_key(account_id, at))
        is_back = _CHANGE.account_id == account_id, _CHANGE.old_phone == phone
        await tx.execute(update(phone_changes).where(*is_back).values(disowned=False))
