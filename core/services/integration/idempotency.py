"""Letting another system repeat a write safely: the first answer commits with its effects."""

from datetime import timedelta
from typing import NamedTuple

from sqlalchemy import delete, insert, select

from core.refusals import Conflict
from core.storage.tables.api_requests import api_requests
from core.storage.transaction import Transaction
from locales import Text

REMEMBERED_FOR = timedelta(days=30)


class Repeatable(NamedTuple):
    """The caller's key for a request, and a digest of what was asked."""

    key: str
    fingerprint: str


async def earlier_answer(tx: Transaction, repeat: Repeatable) -> str | None:
    """Returns the stored answer to a request that was made before, if any.

    A repeat that arrives while the first is still running waits here for it.
    """
    key, fingerprint = repeat
    await tx.lock(f"idempotency:{tx.actor}:{key}")
    request = api_requests.c
    query = select(request.fingerprint, request.answer).where(
        request.actor == str(tx.actor), request.key == key
    )
    earlier = (await tx.execute(query)).first()
    if earlier is None:
        return None
    if earlier.fingerprint != fingerprint:
        raise Conflict(Text("api.idempotency_key_reused"), field="Idempotency-Key")
    if earlier.answer is None:
        raise Conflict(Text("api.secret_shown_once"), field="Idempotency-Key")
    return str(earlier.answer)


async def remember_answer(tx: Transaction, repeat: Repeatable, answer: str | None) -> None:
    """Stores a request's answer for its repeats. Pass None for an answer that held a secret."""
    await tx.execute(
        insert(api_requests).values(actor=str(tx.actor), **repeat._asdict(), answer=answer, at=tx.now)
    )


async def forget_old_answers(tx: Transaction) -> int:
    return (
        await tx.execute(delete(api_requests).where(api_requests.c.at < tx.now - REMEMBERED_FOR))
    ).rowcount
