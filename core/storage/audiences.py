"""Who hears about a card, and whether they want reminders."""

from collections.abc import Collection
from dataclasses import dataclass, field

from sqlalchemy import and_, or_, select, update

from core.storage.stored import CardsQuery
from core.storage.tables.accounts import accounts
from core.storage.tables.people import links, people
from core.storage.transaction import Transaction
from locales import Language


@dataclass(frozen=True, slots=True)
class Listener:
    channel: str
    address: str
    language: Language
    stopped: bool
    blocked: bool = False


@dataclass(frozen=True, slots=True)
class Audience:
    by_sms: Listener  # its address is empty for a card without a number
    on_telegram: list[Listener] = field(default_factory=list)


# A link made through a phone number holds only while the card has that number.
STILL_LINKED = and_(
    links.c.account_id == accounts.c.id,
    or_(links.c.through_phone.is_(None), links.c.through_phone == accounts.c.phone),
)

_texter = people.alias("texter")
_AUDIENCES = (
    select(accounts.c.id, accounts.c.phone, accounts.c.language, _texter.c.language, _texter.c.reminders_off)
    .add_columns(people.c.address, people.c.language, people.c.reminders_off, people.c.blocked)
    .add_columns(links.c.through_phone)
    .outerjoin_from(
        accounts, _texter, and_(_texter.c.channel == "sms", _texter.c.address == accounts.c.phone)
    )
    .outerjoin(links, STILL_LINKED)
    .outerjoin(people, people.c.id == links.c.person_id)
)
_OF_CARDS = CardsQuery(lambda among: _AUDIENCES.where(among(accounts.c.id)))


async def audiences(tx: Transaction, account_ids: Collection[int]) -> dict[int, Audience]:
    found: dict[int, Audience] = {}
    for row in await _OF_CARDS.rows(tx, account_ids):
        account_id, phone, card_language, sms_language, sms_stopped = row[:5]
        address, language, stopped, blocked, through_phone = row[5:]
        by_sms = Listener("sms", phone or "", sms_language or card_language, bool(sms_stopped))
        audience = found.setdefault(account_id, Audience(by_sms))
        if address:
            # Whoever linked through the card's number is the one who texts from it.
            stopped = stopped or bool(sms_stopped and through_phone)
            audience.on_telegram.append(
                Listener("telegram", address, language or card_language, stopped, blocked)
            )
    return found


async def set_blocked(tx: Transaction, *, address: str, blocked: bool) -> None:
    on_telegram = and_(people.c.channel == "telegram", people.c.address == address)
    await tx.execute(update(people).where(on_telegram).values(blocked=blocked))
