"""Who is writing, which cards they hold, and what they have chosen."""

from dataclasses import dataclass, fields
from typing import Any

from sqlalchemy import ColumnElement, and_, bindparam, literal_column, select, union_all, update

from core.actors import Actor
from core.storage.accounts import ACCOUNTS, Account
from core.storage.audiences import STILL_LINKED
from core.storage.audit import audit
from core.storage.prepared import Prepared
from core.storage.tables.accounts import accounts
from core.storage.tables.holders import second_people
from core.storage.tables.people import links, people
from core.storage.transaction import Transaction
from locales import Language


@dataclass(frozen=True, slots=True)
class Person:
    id: int
    channel: str
    address: str
    language: Language | None
    written_language: Language | None
    current_account_id: int | None
    dialog: dict[str, Any] | None
    reminders_off: bool
    blocked: bool
    repeats: dict[str, Any] | None
    accounts: tuple[Account, ...]
    # The ids of the cards on which they are only a second person.
    shared: frozenset[int] = frozenset()
    conversation_id: int | None = None

    @property
    def held(self) -> tuple[Account, ...]:
        """Returns the cards whose holder they are."""
        return tuple(account for account in self.accounts if account.id not in self.shared)

    @property
    def actor(self) -> Actor:
        return Actor("customer", f"{self.channel}:{self.address}")

    @property
    def current_account(self) -> Account | None:
        """Returns their only card, or the one they chose last."""
        return self.accounts[0] if len(self.accounts) == 1 else self.own_account(self.current_account_id)

    @property
    def reads(self) -> Language:
        """Returns the person's own choice of language, else their card's, else the one they write in."""
        account = self.current_account or next(iter(self.accounts), None)
        return self.language or (account.language if account else self.written_language or "hy")

    def own_account(self, account_id: int | None) -> Account | None:
        return next((account for account in self.accounts if account.id == account_id), None)


@dataclass(frozen=True, slots=True)
class Preferences:
    language: Language
    reminders: bool


_OWN_COLUMNS = [people.c[field.name] for field in fields(Person) if field.name in people.c]
_IS_THE_SENDER = people.c.channel == bindparam("channel"), people.c.address == bindparam("address")
_AS_HOLDER, _AS_SECOND_PERSON = (
    select(literal_column(is_shared).label("is_shared"), *_OWN_COLUMNS, *ACCOUNTS.selected_columns).where(
        *_IS_THE_SENDER
    )
    for is_shared in "01"
)
_WITH_CARDS = {
    channel: Prepared(
        union_all(
            _AS_HOLDER.select_from(held),
            _AS_SECOND_PERSON.select_from(
                people.join(second_people, is_let_in).join(
                    accounts, accounts.c.id == second_people.c.account_id
                )
            ),
        )
    )
    for channel, held, is_let_in in (
        (
            "sms",
            people.outerjoin(accounts, accounts.c.phone == people.c.address),
            second_people.c.phone == people.c.address,
        ),
        (
            "telegram",
            people.outerjoin(links).outerjoin(accounts, STILL_LINKED),
            second_people.c.person_id == people.c.id,
        ),
    )
}
_REMEMBERED = (
    "language",
    "written_language",
    "current_account_id",
    "dialog",
    "reminders_off",
    "blocked",
    "repeats",
)
_REMEMBER = update(people).where(people.c.id == bindparam("person_id"))


async def find_person(tx: Transaction, *, channel: str, address: str) -> Person | None:
    rows = await _WITH_CARDS[channel].rows(tx, channel=channel, address=address)
    if not rows:
        return None
    card_at = 1 + len(_OWN_COLUMNS)
    cards = {row[card_at]: Account(*row[card_at:]) for row in rows if row[card_at] is not None}
    return Person(
        **dict(zip((column.name for column in _OWN_COLUMNS), rows[0][1:], strict=False)),
        accounts=tuple(sorted(cards.values(), key=lambda account: account.card)),
        shared=frozenset(cards.keys() - {row[card_at] for row in rows if not row.is_shared}),
    )


async def meet_person(tx: Transaction, *, channel: str, address: str) -> Person:
    """Returns the person, recorded now if this is their first message."""
    while not (person := await find_person(tx, channel=channel, address=address)):
        await tx.execute(tx.insert(people).values(channel=channel, address=address).on_conflict_do_nothing())
    return person


async def remember_person(tx: Transaction, *, before: Person, after: Person) -> None:
    changes = {
        name: getattr(after, name) for name in _REMEMBERED if getattr(after, name) != getattr(before, name)
    }
    if changes:
        await tx.execute(_REMEMBER, {"person_id": after.id, **changes})


async def resume_reminders_by_sms(tx: Transaction, *, person_id: int) -> bool:
    """Undoes a STOP sent by SMS from the person's number, and tells whether there was one.

    Such a STOP silences whoever linked through that number too, so their START has to undo it.
    """
    resumed = await tx.execute(update(people).where(_stopped_by_sms(person_id)).values(reminders_off=False))
    return bool(resumed.rowcount)


async def is_stopped_elsewhere(tx: Transaction, person: Person) -> bool:
    """Tells whether a STOP holds on the other channel of the same phone number."""
    if person.channel == "sms":
        linked = select(links.c.person_id).where(
            links.c.account_id.in_([account.id for account in person.accounts]),
            links.c.through_phone == person.address,
        )
        stopped = and_(people.c.id.in_(linked), people.c.reminders_off)
    else:
        stopped = _stopped_by_sms(person.id)
    return await tx.scalar(select(people.c.id).where(stopped).limit(1)) is not None


def _stopped_by_sms(person_id: int) -> ColumnElement[bool]:
    numbers = select(links.c.through_phone).filter_by(person_id=person_id)
    return and_(people.c.channel == "sms", people.c.address.in_(numbers), people.c.reminders_off)


async def card_preferences(tx: Transaction, *, account: Account) -> Preferences:
    """Returns the language and the choice of reminders of the card's own number."""
    person = await find_person(tx, channel="sms", address=account.phone) if account.phone else None
    if person is None:
        return Preferences(account.language, reminders=True)
    return Preferences(person.language or account.language, reminders=not person.reminders_off)


async def set_card_preferences(
    tx: Transaction, *, account: Account, language: Language | None = None, reminders: bool | None = None
) -> None:
    """Does for everyone who holds the card what HY, EN, STOP and START do for one person."""
    changes: dict[str, object] = {}
    if language is not None:
        changes["language"] = language
        await tx.execute(update(accounts).where(accounts.c.id == account.id).values(language=language))
    if reminders is not None:
        changes["reminders_off"] = not reminders
    if not changes:
        return
    holders = list((await tx.execute(select(links.c.person_id).filter_by(account_id=account.id))).scalars())
    if account.phone:
        holders.append((await meet_person(tx, channel="sms", address=account.phone)).id)
    await tx.execute(update(people).where(people.c.id.in_(holders)).values(changes))
    await audit(tx, "people.preferences_set", account_id=account.id, language=language, reminders=reminders)
