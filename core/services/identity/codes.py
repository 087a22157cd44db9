"""One-time codes by SMS. A sender's number can be forged; reading what is sent to that number cannot."""

import hashlib
import re
import secrets
from datetime import datetime, timedelta

from sqlalchemy import delete, select

from core.refusals import Conflict, OverLimit
from core.services.messaging.notifications import CODE_LIFETIME, send_sms
from core.storage.accounts import Account
from core.storage.allowances import Allowance
from core.storage.tables.people import codes
from core.storage.transaction import Transaction
from locales import Language, Text

CODE_DIGITS = 6

# Each pair limits one person, and then one card for one purpose, whoever asks.
REQUESTS = Allowance("code_requests", 5, timedelta(hours=1)), Allowance("card_codes", 6, timedelta(days=1))
WRONG_TRIES = Allowance("wrong_codes", 5, timedelta(hours=1)), Allowance("card_tries", 10, timedelta(days=1))


async def send_code(
    tx: Transaction,
    *,
    account: Account,
    purpose: str,
    act: Text,
    language: Language,
    phone: str | None = None,
) -> None:
    """Texts the card's number (or `phone`) a code that lets this actor do `act`, and nothing else."""
    if not (phone := phone or account.phone):
        raise Conflict(Text("people.no_phone_for_code"))
    code = await new_code(tx, account=account, purpose=purpose)
    text = Text("people.code_sms", code=code, act=act)
    await send_sms(tx, phone=phone, key=f"code:{secrets.token_hex(12)}", text=text, language=language)


async def new_code(tx: Transaction, *, account: Account, purpose: str) -> str:
    """Makes a code that `redeem_code` will take from this actor. The caller sends it."""
    await count_request(tx, card=account.card, purpose=purpose)
    code = random_digits(CODE_DIGITS)
    await store_code(tx, _digest(tx, account, purpose, code), account, tx.now + CODE_LIFETIME)
    return code


async def redeem_code(tx: Transaction, *, account: Account, purpose: str, code: str) -> bool:
    """Uses a code up, and tells whether it was right.

    Commit a False too: raising on it would take back the count of wrong tries.
    """
    await check_tries(tx, card=account.card, purpose=purpose)
    if await take_code(tx, _digest(tx, account, purpose, digits_of(code))):
        return True
    await count_wrong_try(tx, card=account.card, purpose=purpose)
    return False


async def count_request(tx: Transaction, *, card: str, purpose: str) -> None:
    limits = _limits(tx, REQUESTS, card, purpose)
    await _check(tx, limits, Text("people.too_many_codes"))
    for allowance, whose in limits:
        await allowance.spend(tx, whose)


async def check_tries(tx: Transaction, *, card: str | None, purpose: str) -> None:
    await _check(tx, _limits(tx, WRONG_TRIES, card, purpose), Text("people.too_many_tries"))


async def count_wrong_try(tx: Transaction, *, card: str | None, purpose: str) -> None:
    for allowance, whose in _limits(tx, WRONG_TRIES, card, purpose):
        await allowance.spend(tx, whose)


async def store_code(tx: Transaction, digest: str, account: Account | None, expires_at: datetime) -> None:
    lapsed = select(codes.c.digest).where(codes.c.expires_at <= tx.now).limit(10)
    await tx.execute(delete(codes).where(codes.c.digest.in_(lapsed.with_for_update(skip_locked=True))))
    issued = {
        "account_id": account.id if account else None,
        "issued_by": str(tx.actor),
        "expires_at": expires_at,
    }
    await tx.execute(
        tx.insert(codes)
        .values(digest=digest, **issued)
        .on_conflict_do_update(index_elements=["digest"], set_=issued)
    )


async def take_code(tx: Transaction, digest: str) -> int | None:
    """Returns the id of the card that a live code was issued for. The code is gone afterwards."""
    live = delete(codes).where(codes.c.digest == digest, codes.c.expires_at > tx.now)
    account_id: int | None = await tx.scalar(live.returning(codes.c.account_id))
    return account_id


def random_digits(count: int) -> str:
    return f"{secrets.randbelow(10**count):0{count}}"


def digits_of(written: str) -> str:
    return re.sub("[^0-9]", "", written)


def code_digest(*parts: str) -> str:
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()


def _digest(tx: Transaction, account: Account, purpose: str, code: str) -> str:
    # With the card's number in it, a code dies when that number changes.
    return code_digest(str(tx.actor), account.card, account.phone or "", purpose, code)


def _limits(
    tx: Transaction, allowances: tuple[Allowance, Allowance], card: str | None, purpose: str
) -> list[tuple[Allowance, str]]:
    """Returns the allowances that apply, each with whose it is.

    A card counts by its number as written, so that one that does not exist is limited just the same.
    """
    of_person, of_card = allowances
    # An API key speaks for many customers, so only its cards are limited.
    limits = [(of_person, str(tx.actor))] if tx.actor.kind == "customer" else []
    if card is not None:
        limits.append((of_card, f"{purpose.partition(':')[0]}:{card}"))
    return limits


async def _check(tx: Transaction, limits: list[tuple[Allowance, str]], refusal: Text) -> None:
    for allowance, whose in limits:
        if await allowance.is_spent(tx, whose):
            raise OverLimit(refusal)
