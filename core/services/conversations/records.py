"""A live conversation as it stands, how to find one, and how it is opened and ended."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal

from sqlalchemy import Select, func, insert, select, update

from core.refusals import Conflict, NotFound
from core.services.conversations.lines import add_line, copy_history
from core.services.identity.people import Person, find_person
from core.storage.accounts import Account
from core.storage.changes import announce
from core.storage.tables.accounts import accounts
from core.storage.tables.conversations import conversations
from core.storage.tables.people import people
from core.storage.transaction import Transaction
from locales import Language, Text

# invited: staff wrote first, and the customer has not answered. The bot is quiet only while it is live.
State = Literal["waiting", "invited", "live", "ended"]
Ending = Literal["handed_back", "left", "unanswered", "customer_silent"]

TOPIC = "conversations"
_ROW = conversations.c
_IS_OPEN = _ROW.lapses_at.is_not(None)


@dataclass(frozen=True, slots=True)
class Conversation:
    id: int
    person_id: int
    account_id: int | None
    language: Language
    state: State
    agent: str | None
    awaits_staff: bool
    lapses_at: datetime | None
    opened_at: datetime
    opened_by: str
    taken_at: datetime | None
    ended_at: datetime | None
    ending: Ending | None
    channel: str
    address: str
    card: str | None
    customer: str | None

    @property
    def is_open(self) -> bool:
        return self.state != "ended"

    @property
    def topic(self) -> str:
        return f"conversation:{self.id}"

    @property
    def state_label(self) -> Text:
        return Text(f"live.state.{self.ending or self.state}")


_CONVERSATIONS = select(
    conversations, people.c.channel, people.c.address, accounts.c.card, accounts.c.name.label("customer")
).select_from(
    conversations.join(people, people.c.id == _ROW.person_id).outerjoin(
        accounts, accounts.c.id == _ROW.account_id
    )
)


async def _fetch(tx: Transaction, query: Select[Any]) -> list[Conversation]:
    return [Conversation(**row._asdict()) for row in await tx.execute(query)]


async def conversation_by_id(tx: Transaction, conversation_id: int) -> Conversation:
    if 0 < conversation_id < 2**63 and (
        found := await _fetch(tx, _CONVERSATIONS.where(_ROW.id == conversation_id))
    ):
        return found[0]
    raise NotFound(Text("live.no_such_conversation"), field="conversation_id")


async def list_conversations(
    tx: Transaction,
    *,
    is_open: bool | None = None,
    account_id: int | None = None,
    before_id: int | None = None,
    limit: int | None = 50,
) -> list[Conversation]:
    """Returns a page of conversations, newest first."""
    tx.actor.require("agent")
    query = _CONVERSATIONS.order_by(_ROW.id.desc()).limit(limit)
    if is_open is not None:
        query = query.where(_IS_OPEN if is_open else ~_IS_OPEN)
    if account_id is not None:
        query = query.where(_ROW.account_id == account_id)
    if before_id is not None:
        query = query.where(_ROW.id < before_id)
    return await _fetch(tx, query)


async def count_awaiting(tx: Transaction) -> int:
    """Counts the conversations that nobody has taken, and the actor's own that await an answer."""
    theirs = (_ROW.state == "waiting") | (_ROW.agent == str(tx.actor))
    return int(await tx.scalar(select(func.count()).where(_IS_OPEN, _ROW.awaits_staff, theirs)))


async def lock_conversation_of(tx: Transaction, person_id: int) -> Conversation | None:
    """Locks a person's conversations, and returns the open one."""
    await tx.lock(f"conversation:{person_id}")
    return next(iter(await _fetch(tx, _CONVERSATIONS.where(_ROW.person_id == person_id, _IS_OPEN))), None)


async def lock_open_conversation(tx: Transaction, conversation: Conversation) -> Conversation:
    present = await lock_conversation_of(tx, conversation.person_id)
    if present is None or present.id != conversation.id:
        raise Conflict(Text("live.has_ended"))
    return present


async def person_in(tx: Transaction, conversation: Conversation) -> Person:
    person = await find_person(tx, channel=conversation.channel, address=conversation.address)
    assert person
    return person


def card_in_hand(person: Person) -> Account | None:
    """Returns the card that a conversation is about. A second person's card is not theirs to discuss."""
    return person.current_account if person.current_account in person.held else next(iter(person.held), None)


async def open_conversation(
    tx: Transaction, *, person: Person, account: Account | None, state: State, lapses_at: datetime
) -> Conversation:
    """Opens a conversation with a locked person who has none. It begins with their latest messages."""
    by_staff = state == "invited"
    row = insert(conversations).values(
        person_id=person.id,
        account_id=account.id if account else None,
        language=person.reads,
        state=state,
        agent=str(tx.actor) if by_staff else None,
        awaits_staff=not by_staff,
        lapses_at=lapses_at,
        opened_at=tx.now,
        opened_by=str(tx.actor),
        taken_at=tx.now if by_staff else None,
    )
    conversation = await conversation_by_id(tx, await tx.scalar(row.returning(_ROW.id)))
    await tx.execute(update(people).where(people.c.id == person.id).values(conversation_id=conversation.id))
    await copy_history(tx, conversation.id, person)
    announce(tx, TOPIC, "counts")
    return conversation


async def change_conversation(tx: Transaction, conversation: Conversation, **columns: object) -> Conversation:
    await tx.execute(update(conversations).where(_ROW.id == conversation.id).values(columns))
    announce(tx, TOPIC, "counts", conversation.topic)
    return await conversation_by_id(tx, conversation.id)


async def end_conversation(tx: Transaction, conversation: Conversation, ending: Ending) -> Conversation:
    """Gives a locked conversation back to the bot."""
    await add_line(tx, conversation.id, ending)
    await tx.execute(update(people).where(people.c.id == conversation.person_id).values(conversation_id=None))
    return await change_conversation(
        tx, conversation, state="ended", ending=ending, ended_at=tx.now, lapses_at=None, awaits_staff=False
    )
