"""Queueing a turn's replies in the form that their channel needs."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from bot.messages import Reply
from bot.sms_text import as_sms
from bot.workers.limits import count_sms
from core.services.identity.people import Person
from core.storage.outbox import Keyboard, Outgoing, enqueue
from core.storage.transaction import Transaction
from locales import Text

_STALE_AFTER = timedelta(days=1)


async def queue_replies(
    tx: Transaction, person: Person, replies: Sequence[Reply], *, after_contact: bool = False
) -> None:
    if person.channel == "sms":
        await enqueue(tx, [await _by_sms(tx, person, reply) for reply in replies])
        return
    # A message has buttons or changes the keyboard, never both. So plain ones take the keyboard away.
    done_with_keyboard = bool(person.accounts) and not any(reply.ask_contact for reply in replies)
    if after_contact and done_with_keyboard and all(reply.choices for reply in replies):
        replies = [Reply(Text("messages.contact_received")), *replies]
    otherwise: Keyboard | None = "remove" if done_with_keyboard else None
    await enqueue(tx, [_by_telegram(tx, person, reply, otherwise) for reply in replies])


async def _by_sms(tx: Transaction, person: Person, reply: Reply) -> Outgoing:
    withheld = await count_sms(tx, person, counted_apart=reply.counted_apart)
    return _addressed(tx, person, reply, as_sms(reply, person.reads), withheld=withheld)


def _by_telegram(tx: Transaction, person: Person, reply: Reply, otherwise: Keyboard | None) -> Outgoing:
    language = person.reads
    buttons = [[(choice.label.render(language), choice.value) for choice in row] for row in reply.choices]
    keyboard = "ask_contact" if reply.ask_contact else None if buttons else otherwise
    return _addressed(tx, person, reply, reply.text.render(language), buttons=buttons, keyboard=keyboard)


def _addressed(tx: Transaction, person: Person, reply: Reply, text: str, **form: Any) -> Outgoing:
    return Outgoing(
        channel=person.channel,
        address=person.address,
        account_id=current_account_id(person),
        language=person.reads,
        text=text,
        attachment=reply.attachment,
        expires_at=tx.now + _STALE_AFTER,
        **form,
    )


def current_account_id(person: Person) -> int | None:
    account = person.current_account
    return account.id if account else None
