"""The SMS replies that a number with no card gets while it applies for a connection.

A stranger's three a day are too few for the questions, so these have allowances of their own.
"""

from datetime import timedelta

from bot.asides import open_dialog
from bot.messages import ARMENIAN_NUMBERS
from core.services.identity.people import Person
from core.services.policies.subjects.contracts import SMS_A_DAY
from core.services.policies.values import policy_value
from core.storage.allowances import Allowance
from core.storage.transaction import Transaction

_DAY = timedelta(days=1)
_STEPS = "connections.applying."
# An application takes six, and the rest are for slips.
TO_AN_APPLICANT = Allowance("applicant_replies", 12, _DAY)


async def has_replies_left(tx: Transaction, person: Person) -> bool:
    """Tells whether a reply can be paid for. It locks both allowances."""
    return person.address.startswith(ARMENIAN_NUMBERS) and not (
        await TO_AN_APPLICANT.is_spent(tx, person.address) or await (await _to_all(tx)).is_spent(tx, "")
    )


async def is_applying(tx: Transaction, person: Person) -> bool:
    """Tells whether a question of the application awaits their answer, and the reply can be paid for."""
    dialog = open_dialog(person, tx.sent_at)
    return dialog is not None and dialog.step.startswith(_STEPS) and await has_replies_left(tx, person)


async def count_reply(tx: Transaction, person: Person) -> None:
    await TO_AN_APPLICANT.spend(tx, person.address)
    await (await _to_all(tx)).spend(tx, "")


async def _to_all(tx: Transaction) -> Allowance:
    return Allowance("all_applicant_replies", await policy_value(tx, SMS_A_DAY), _DAY)
