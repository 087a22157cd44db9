"""Handling one claimed message. Each way of ending commits together with the inbox's record of it."""

from dataclasses import replace

from bot import conversation
from bot.messages import Reply
from bot.registry import command_finder
from bot.workers import limits
from bot.workers.albums import with_its_album
from bot.workers.arrivals import incoming_of
from bot.workers.replies import current_account_id, queue_replies
from bot.workers.sender import Download
from core.runtime import Runtime
from core.services.identity.people import meet_person, remember_person
from core.services.staff.alerts import raise_alert
from core.storage import inbox
from core.storage.audiences import set_blocked
from core.storage.inbox import Claimed
from core.storage.transaction import Transaction
from locales import Text


async def handle(runtime: Runtime, message: Claimed, download: Download | None) -> str:
    """Handles one message of the inbox, and returns the state that it ended in."""
    if "blocked" in message.details:
        async with runtime.write() as tx:
            await set_blocked(tx, address=message.address, blocked=message.details["blocked"])
            await inbox.finish(tx, message, state="absorbed")
        return "absorbed"
    message = await with_its_album(runtime, message)
    if message.files:  # Nothing is downloaded for a message that will be refused.
        async with runtime.write() as tx:
            if await _refused(tx, message):
                return "refused"
    incoming = await incoming_of(message, download)
    prepared = await conversation.prepare(runtime, incoming)
    async with runtime.write() as tx:
        await inbox.lock_sender(tx, message)
        if not message.files and await _refused(tx, message):
            return "refused"
        outcome = await conversation.take_turn(tx, prepared)
        await queue_replies(tx, outcome.person, outcome.replies, after_contact=incoming.contact is not None)
        await inbox.finish(tx, message, state="handled", account_id=current_account_id(outcome.person))
    return "handled"


async def park(runtime: Runtime, message: Claimed, *, error: str) -> None:
    """Sets aside for staff a message that could not be handled."""
    async with runtime.write() as tx:
        person = await meet_person(tx, channel=message.channel, address=message.address)
        await inbox.park(tx, message, reason=error, account_id=current_account_id(person))
        await queue_replies(tx, person, [Reply(Text("messages.apology"))])
        await raise_alert(tx, key=f"parked-messages:{tx.today}", text=Text("messages.parked_alert"))


async def _refused(tx: Transaction, message: Claimed) -> bool:
    objection = await limits.objection_to(tx, message)
    if objection is None:
        return False
    account_id = None
    if objection.reason != "not_a_phone":
        person = await meet_person(tx, channel=message.channel, address=message.address)
        account_id = current_account_id(person)
        if _says_stop(message.text):  # No limit stands in the way of STOP.
            await remember_person(tx, before=person, after=replace(person, reminders_off=True))
        said_before = objection.reason == "daily_limit" and not await limits.may_mention_daily_limit(
            tx, person.address
        )
        if objection.explanation and not said_before:
            await queue_replies(tx, person, [Reply(objection.explanation)])
    await inbox.finish(tx, message, state="refused", reason=objection.reason, account_id=account_id)
    return True


def _says_stop(text: str) -> bool:
    request = command_finder().find(text[: limits.MESSAGE_LENGTH])
    return request.bare and request.command == "stop"
