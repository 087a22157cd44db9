"""One-time codes that prove a phone number for someone who has no card to send them to."""

import secrets
from datetime import timedelta

from sqlalchemy import delete

from core.formats.phones import normalise_phone
from core.refusals import OverLimit, Refusal
from core.services.identity import codes
from core.services.messaging.notifications import CODE_LIFETIME, send_sms
from core.services.policies.subjects.contracts import CODES_A_DAY
from core.services.policies.values import policy_value
from core.storage.allowances import Allowance
from core.storage.tables.people import codes as stored_codes
from core.storage.transaction import Transaction
from locales import Language, Text

_DAY = timedelta(days=1)
CODES_FOR_A_PERSON = Allowance("phone_codes", 8, _DAY)
# Anyone can name any number, and numbers abroad are how senders are made to pay premium rates.
_ARMENIAN_NUMBERS = "+374"


def checked_phone(written: str) -> str:
    """Returns an Armenian number as it is stored, or refuses."""
    phone = normalise_phone(written)
    # With a digit missing, "091 12 34 5" has the length of a number written without its 0.
    if not phone or phone.startswith(f"{_ARMENIAN_NUMBERS}0"):
        raise Refusal(Text("movein.bad.phone_digits"), field="phone")
    if not phone.startswith(_ARMENIAN_NUMBERS):
        raise Refusal(Text("movein.bad.phone"), field="phone")
    return phone


async def send_phone_code(
    tx: Transaction, *, phone: str, purpose: str, act: Text, language: Language
) -> None:
    """Texts the number a code, within the limits for this person, for that number, and for everyone."""
    phone = checked_phone(phone)
    await codes.count_request(tx, card=phone, purpose=purpose)
    if not await CODES_FOR_A_PERSON.take(tx, str(tx.actor)):
        raise OverLimit(Text("people.too_many_codes"))
    if not await Allowance("all_phone_codes", await policy_value(tx, CODES_A_DAY), _DAY).take(tx, ""):
        raise OverLimit(Text("movein.no_codes_today"))
    code = codes.random_digits(codes.CODE_DIGITS)
    await codes.store_code(tx, _digest(tx, phone, purpose, code), None, tx.now + CODE_LIFETIME)
    text = Text("people.code_sms", code=code, act=act)
    await send_sms(tx, phone=phone, key=f"code:{secrets.token_hex(12)}", text=text, language=language)


async def redeem_phone_code(tx: Transaction, *, phone: str, purpose: str, code: str) -> bool:
    """Uses a code up, and tells whether it was right. Commit a False too, so that the try counts."""
    await codes.check_tries(tx, card=phone, purpose=purpose)
    digest = _digest(tx, phone, purpose, codes.digits_of(code))
    live = delete(stored_codes).where(stored_codes.c.digest == digest, stored_codes.c.expires_at > tx.now)
    if (await tx.execute(live)).rowcount:
        return True
    await codes.count_wrong_try(tx, card=phone, purpose=purpose)
    return False


def _digest(tx: Transaction, phone: str, purpose: str, code: str) -> str:
    return codes.code_digest(str(tx.actor), phone, purpose, code)
