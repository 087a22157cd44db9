"""What a customer does in a live conversation: asks for one, writes in it, and leaves it."""

from dataclasses import replace
from datetime import timedelta

from core.actors import SYSTEM
from core.services.conversations.availability import availability
from core.services.conversations.lines import add_line
from core.services.conversations.records import (
    Conversation,
    card_in_hand,
    change_conversation,
    lock_conversation_of,
    open_conversation,
)
from core.services.conversations.silences import after, end_if_silent
from core.services.identity.people import Person
from core.services.photos.files import place_loose_files
from core.services.policies.subjects.conversations import (
    CUSTOMER_SILENCE_MINUTES,
    STAFF_SILENCE_MINUTES,
    WAIT_MINUTES,
)
from core.storage.allowances import Allowance
from core.storage.transaction import Transaction

# One sender must not be able to keep the agents from everyone else.
CONVERSATIONS_A_DAY = Allowance("conversations", 10, timedelta(days=1))


async def present_conversation(tx: Transaction, person: Person) -> Conversation | None:
    """Returns the person's conversation, locked. One whose time has run out is ended first."""
    if person.conversation_id is None:
        return None
    await end_if_silent(replace(tx, actor=SYSTEM), person.id)
    return await lock_conversation_of(tx, person.id)


async def ask_for_a_person(tx: Transaction, *, person: Person) -> Conversation | None:
    """Puts the customer in the queue, or returns None if nobody can take them now."""
    present = await lock_conversation_of(tx, person.id)
    if present and present.state != "invited":
        return present
    await tx.lock("conversation-places")
    if not ((await availability(tx)).is_free and await CONVERSATIONS_A_DAY.take(tx, person.address)):
        return None
    until = await after(tx, WAIT_MINUTES)
    if present:
        return await change_conversation(
            tx, present, state="waiting", agent=None, awaits_staff=True, lapses_at=until
        )
    return await open_conversation(
        tx, person=person, account=card_in_hand(person), state="waiting", lapses_at=until
    )


async def write_to_staff(tx: Transaction, conversation: Conversation, *, wants_answer: bool) -> Conversation:
    """Starts the clock on staff's answer. Writing again does not give staff more time."""
    if conversation.awaits_staff or (conversation.state == "invited" and not wants_answer):
        return conversation
    until = await after(tx, STAFF_SILENCE_MINUTES if wants_answer else CUSTOMER_SILENCE_MINUTES)
    return await change_conversation(
        tx, conversation, state="live", awaits_staff=wants_answer, lapses_at=until
    )


async def record_words(tx: Transaction, conversation: Conversation, *, text: str) -> None:
    """Adds the customer's message to the transcript, with the files that came with it or just before."""
    await place_loose_files(tx, line_id=await add_line(tx, conversation.id, "customer", text))


async def follow_person(tx: Transaction, conversation: Conversation, person: Person) -> None:
    """Keeps the conversation's card and language true, as the customer links a card or switches."""
    is_theirs = any(account.id == conversation.account_id for account in person.held)
    account_id = conversation.account_id if is_theirs else (card := card_in_hand(person)) and card.id
    if (account_id, person.reads) != (conversation.account_id, conversation.language):
        await change_conversation(tx, conversation, account_id=account_id, language=person.reads)
