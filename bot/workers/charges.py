"""A charge's way through the inbox. It is no message of the payer's, so no limit or dialog applies to it."""

from dataclasses import asdict

from bot.messages import Reply
from bot.workers.replies import queue_replies
from core.actors import Actor
from core.runtime import Runtime
from core.services.billing.payments.charges import Charge, leave_charge_to_staff, record_charge
from core.services.identity.people import meet_person
from core.storage import inbox
from core.storage.accounts import Account
from core.storage.inbox import Arrival, Claimed
from locales import Text

_TELEGRAM = Actor("system", "telegram-payments", "supervisor")


def arrival_of_charge(charge: Charge, *, address: str) -> Arrival:
    """Makes the arrival of a charge or a refund, which has one key in whatever message it comes."""
    key = f"refund:{charge.smallest_units}" if charge.refunded else "charge"
    details = {"charge": asdict(charge)}
    return Arrival(
        key=f"telegram:{key}:{charge.reference}", channel="telegram", address=address, details=details
    )


async def handle_charge(runtime: Runtime, message: Claimed, *, keeps_failing: bool = False) -> None:
    """Records the charge. One that `keeps_failing` goes to staff as an unmatched payment."""
    charge = Charge(**message.details["charge"])
    async with runtime.write(_TELEGRAM) as tx:
        result = await (leave_charge_to_staff if keeps_failing else record_charge)(tx, charge)
        payer = await meet_person(tx, channel=message.channel, address=message.address)
        if isinstance(result, Account) and not payer.own_account(result.id):
            # The receipt goes to the card's holders, and its balance is no longer this person's to see.
            result = Text("paying.credited", card=result.card, amount=charge.amount)
        if isinstance(result, Text):
            await queue_replies(tx, payer, [Reply(result)])
        await inbox.finish(tx, message, state="absorbed")
