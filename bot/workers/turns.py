"""Handling one claimed message. Each way of ending commits together with the inbox's record of it."""

from dataclasses import replace

from bot import conversation
from bot.confidential import is_confidential
from bot.conversation import Prepared
from bot.messages import Reply
from bot.purposes import is_claim_or_reading
from bot.workers import limits
from bot.workers.albums import with_its_album
from bot.workers.arrivals import incoming_of
from bot.workers.charges import handle_charge
from bot.workers.replies import current_account_id, queue_replies
from bot.workers.sender import Download
from core.runtime import Runtime
from core.services.identity.people import Person, meet_person, remember_person
from core.services.staff.alerts import raise_alert
from core.storage import inbox
from core.storage.audiences import set_blocked
from core.storage.bucket import BucketUnavailable
from core.storage.inbox import Claimed
from core.storage.transaction import Transaction
from locales import Text


async def handle(runtime: Runtime, message: Claimed, download: Download | None) -> str:
    """Handles one message of the inbox, and returns the state that it ended in."""
    if "charge" in message.details:
        await handle_charge(runtime, message)
        return "absorbed"
    if "blocked" in message.details:
        async with runtime.write() as tx:
            await set_blocked(tx, address=message.address, blocked=message.details["blocked"])
            await inbox.finish(tx, message, state="absorbed")
        return "absorbed"
    message = await with_its_album(runtime, message)
    # The classifier need not read more than a message may hold.
    words = replace(message, text=message.text[: limits.MESSAGE_LENGTH], files=None)
    incoming = await incoming_of(words, download)
    prepared = await conversation.prepare(runtime, incoming)
    if message.files:  # Nothing is downloaded for a message that will be refused.
        async with runtime.write() as tx:
            if await _refused(tx, message, prepared):
                return "refused"
        try:
            prepared = await conversation.prepare(runtime, await incoming_of(message, download))
        except BucketUnavailable:
            if not prepared.heard.danger:
                raise
            # The safety advice cannot wait for the file, which the sender is asked for again.
            prepared = await conversation.prepare(runtime, replace(incoming, unusable="download_failed"))
    async with runtime.write() as tx:
        await inbox.lock_sender(tx, message)
        if not message.files and await _refused(tx, message, prepared):
            return "refused"
        outcome = await conversation.take_turn(tx, prepared)
        if outcome.confidential:
            await inbox.conceal(tx, message)
        await queue_replies(tx, outcome.person, outcome.replies, after_contact=incoming.contact is not None)
        await inbox.finish(tx, message, state="handled", account_id=current_account_id(outcome.person))
    return "handled"


async def park(runtime: Runtime, message: Claimed, *, error: str) -> None:
    """Sets aside for staff a message that could not be handled."""
    if "charge" in message.details:
        await handle_charge(runtime, message, keeps_failing=True)
        return
    async with runtime.write() as tx:
        person = await meet_person(tx, channel=message.channel, address=message.address)
        await _conceal_if_confidential(tx, person, message)
        await inbox.park(tx, message, reason=error, account_id=current_account_id(person))
        await queue_replies(tx, person, [Reply(Text("messages.apology"))])
        await raise_alert(tx, key=f"parked-messages:{tx.today}", text=Text("messages.parked_alert"))


async def _refused(tx: Transaction, message: Claimed, prepared: Prepared) -> bool:
    """Refuses a message that passes a limit. No limit stands in the way of STOP or of the safety advice."""
    if (objection := await limits.objection_to(tx, message)) is None:
        return False
    if objection.reason == "not_a_phone":
        await inbox.finish(tx, message, state="refused", reason=objection.reason)
        return True
    person = await meet_person(tx, channel=message.channel, address=message.address)
    if objection.reason == "daily_limit" and person.conversation_id:  # The limit is on the bot's answers.
        return False
    await _conceal_if_confidential(tx, person, message)
    heard, explanation = prepared.heard, objection.explanation
    if objection.reason != "too_long" and is_claim_or_reading(
        person, heard, message.sent_at or message.at, has_photo=bool(message.files)
    ):
        if not await limits.CLAIMS_AND_READINGS.take(tx, person.address):
            explanation = await _leave_to_staff(tx, person)
        elif too_long := limits.objection_to_length(message):
            explanation = too_long.explanation
        else:
            return False
    elif objection.reason == "daily_limit" and (
        heard.danger or prepared.is_echo or not await limits.WORD_OF_THE_LIMIT.take(tx, person.address)
    ):
        explanation = None
    if heard.command and heard.command.command == "stop":
        await remember_person(tx, before=person, after=replace(person, reminders_off=True))
    advice = await conversation.with_safety_advice(tx, person, heard, [])
    if advice and person.channel != "sms" and not await limits.ADVICE_IN_A_FLOOD.take(tx, person.address):
        advice = []
    await queue_replies(tx, person, [*advice, *([Reply(explanation)] if explanation else [])])
    await inbox.finish(
        tx, message, state="refused", reason=objection.reason, account_id=current_account_id(person)
    )
    return True


async def _conceal_if_confidential(tx: Transaction, person: Person, message: Claimed) -> None:
    if await is_confidential(tx, person, message.text, edited=message.details.get("edited", False)):
        await inbox.conceal(tx, message)


async def _leave_to_staff(tx: Transaction, person: Person) -> Text | None:
    """Alerts staff to a sender's refused claims and readings. Returns what to tell the sender, once a day."""
    account = person.current_account or person.accounts[0]
    is_first = await raise_alert(
        tx,
        key=f"over-limit:{person.id}:{tx.today}",
        text=Text("messages.over_limit_alert", address=person.address),
        role="agent",
        account_id=account.id,
    )
    return Text("messages.left_to_staff") if is_first else None
