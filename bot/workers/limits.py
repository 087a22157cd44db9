"""How much one sender, and all strangers together, can make Luys read and send.

Notifications are not counted here, so no flood of messages can use up what a legal notice needs.
"""

from dataclasses import dataclass
from datetime import timedelta

from bot.messages import ARMENIAN_NUMBERS, SMS_A_DAY_TO_A_STRANGER
from core.services.contracts.applications import has_ever_applied
from core.services.identity.people import Person
from core.storage import inbox
from core.storage.allowances import Allowance
from core.storage.inbox import Claimed
from core.storage.transaction import Transaction
from locales import Text

MESSAGE_LENGTH = 4096
MESSAGES_A_MINUTE = 30

_DAY = timedelta(days=1)
SMS_TO_A_CUSTOMER = Allowance("sms_replies", 60, _DAY)
SMS_TO_A_STRANGER = Allowance("sms_stranger_replies", SMS_A_DAY_TO_A_STRANGER, _DAY)
SMS_TO_ALL_STRANGERS = Allowance("sms_all_stranger_replies", 1000, _DAY)
WORD_OF_THE_LIMIT = Allowance("sms_limit_told", 1, _DAY)
# Messages that a customer can still send past the other limits, if they belong to a claim or a reading.
CLAIMS_AND_READINGS = Allowance("claims_and_readings", 20, _DAY)
# Telegram costs nothing, so the safety advice is counted there only during a flood.
ADVICE_IN_A_FLOOD = Allowance("danger_advice_in_flood", 3, _DAY)


@dataclass(frozen=True, slots=True)
class Objection:
    reason: str
    explanation: Text | None = None  # None for silence


async def objection_to(tx: Transaction, message: Claimed) -> Objection | None:
    """Returns why a message is not to be answered as usual, or None if it is within the limits."""
    by_sms = message.channel == "sms"
    if by_sms and not message.address.startswith("+"):
        return Objection("not_a_phone")
    answered, too_fast = await inbox.lately(tx, message, since=message.at - timedelta(minutes=1))
    if answered >= MESSAGES_A_MINUTE:
        return Objection("too_fast", None if too_fast else Text("messages.too_fast", limit=MESSAGES_A_MINUTE))
    if by_sms and await SMS_TO_A_CUSTOMER.is_spent(tx, message.address):
        return Objection("daily_limit", Text("messages.daily_limit"))
    return objection_to_length(message)


def objection_to_length(message: Claimed) -> Objection | None:
    if len(message.text) > MESSAGE_LENGTH:
        return Objection("too_long", Text("messages.too_long", limit=MESSAGE_LENGTH))
    return None


async def count_sms(tx: Transaction, person: Person, *, counted_apart: bool) -> str | None:
    """Counts one reply against the person's allowances, or returns why it is not to be sent."""
    if person.accounts or await has_ever_applied(tx, person_id=person.id):
        if not counted_apart:
            await SMS_TO_A_CUSTOMER.spend(tx, person.address)
        return None
    # Forged numbers abroad are how senders are made to pay premium rates.
    if not person.address.startswith(ARMENIAN_NUMBERS):
        return "foreign"
    if counted_apart:
        return None
    if await SMS_TO_A_STRANGER.is_spent(tx, person.address) or await SMS_TO_ALL_STRANGERS.is_spent(tx, ""):
        return "daily_limit"
    await SMS_TO_A_STRANGER.spend(tx, person.address)
    await SMS_TO_ALL_STRANGERS.spend(tx, "")
    return None
