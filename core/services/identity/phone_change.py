"""A customer's change of the card's number, which takes two codes.

One goes to the present number and shows who is asking. The other goes to the new one, since a slip of
the finger would hand the card to a stranger.
"""

from core.formats.phones import normalise_phone
from core.refusals import Conflict, Refusal
from core.services.accounts.contact import correct_contact
from core.services.identity import codes
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Language, Text

# Texting a number of the sender's choice abroad is how premium rates get paid.
_ARMENIA = "+374"


def checked_new_number(written: str, account: Account) -> str:
    """Returns a number that a customer has named, if it is Armenian and not the card's own."""
    phone = normalise_phone(written)
    if phone is None:
        raise Refusal(Text("people.phone.not_a_number"), field="phone")
    if not phone.startswith(_ARMENIA):
        raise Refusal(Text("people.phone.abroad"), field="phone")
    if phone == account.phone:
        raise Conflict(Text("people.phone.same"), field="phone")
    return phone


async def request_phone_change(tx: Transaction, *, account: Account, written: str, language: Language) -> str:
    """Sends the first code for a change of number, and returns the new number.

    A card without a number needs only the second.
    """
    phone = checked_new_number(written, account)
    if account.phone:
        act = Text("people.act.phone", card=account.card, phone=phone)
        await codes.send_code(tx, account=account, purpose=f"phone:{phone}", act=act, language=language)
    else:
        await _text_new_number(tx, account, phone, language)
    return phone


async def approve_phone_change(
    tx: Transaction, *, account: Account, phone: str, code: str, language: Language
) -> bool:
    """Checks the present number's code, and sends the new number its own. Commit a False too."""
    approved = await codes.redeem_code(tx, account=account, purpose=f"phone:{phone}", code=code)
    if approved:
        await _text_new_number(tx, account, phone, language)
    return approved


async def complete_phone_change(
    tx: Transaction, *, account: Account, phone: str, code: str
) -> Account | None:
    """Checks the new number's code, and changes the card's number.

    Commit a None too, so that the try counts.
    """
    if await codes.redeem_code(tx, account=account, purpose=f"new_phone:{phone}", code=code):
        return await correct_contact(tx, account=account, phone=phone)
    return None


async def _text_new_number(tx: Transaction, account: Account, phone: str, language: Language) -> None:
    act = Text("people.act.new_phone")
    await codes.send_code(
        tx, account=account, purpose=f"new_phone:{phone}", act=act, language=language, phone=phone
    )
