"""Recording what became of each message that a customer wrote in their own words.

Staff go through those that were not understood. The topics that they pick train the classifier.
"""

from collections.abc import Sequence
from datetime import timedelta
from typing import Literal

from sqlalchemy import insert, select, update

from core.services.messaging.messages import without_codes
from core.storage.tables.sentences import sentences
from core.storage.transaction import Transaction
from locales import Language

# answered: at once. offered: topics to choose from, and none is picked yet. passed: to a person.
Outcome = Literal["answered", "offered", "picked", "not_understood", "passed"]

_ADD = insert(sentences).returning(sentences.c.id)
_SAME_CONVERSATION = timedelta(hours=3)


async def record_sentence(
    tx: Transaction,
    *,
    person_id: int,
    account_id: int | None,
    language: Language,
    text: str,
    outcome: Outcome,
    topic: str | None = None,
    choices: Sequence[str] = (),
) -> int:
    """Records a message and returns its id. One with no `topic` waits for staff."""
    row = {
        "at": tx.now,
        "person_id": person_id,
        "account_id": account_id,
        "language": language,
        "text": _kept(text),
        "outcome": outcome,
        "choices": list(choices),
        "topic": topic,
        "topic_by": topic and "assistant",
        "waiting": topic is None or outcome in ("offered", "not_understood"),
    }
    return int(await tx.scalar(_ADD, row))


async def record_pick(tx: Transaction, *, sentence_id: int, topic: str) -> None:
    """Records which of the offered topics the customer picked, unless staff have been there first."""
    offered = update(sentences).where(sentences.c.id == sentence_id, sentences.c.reviewed_by.is_(None))
    await tx.execute(offered.values(outcome="picked", topic=topic, topic_by="customer", waiting=False))


async def record_hand_over(tx: Transaction, *, person_id: int, text: str) -> None:
    """Records that what a person wrote a moment ago has gone to staff, if it was recorded as a sentence."""
    latest = (
        select(sentences.c.id)
        .where(sentences.c.person_id == person_id, sentences.c.text == _kept(text))
        .where(sentences.c.at >= tx.now - _SAME_CONVERSATION)
        .order_by(sentences.c.id.desc())
        .limit(1)
    )
    await tx.execute(
        update(sentences).where(sentences.c.id == latest.scalar_subquery()).values(outcome="passed")
    )


def _kept(text: str) -> str:
    # Six digits in a sentence are far more often a reading or a case's number than a one-time code.
    return without_codes(text.strip(), by_sms_too=len(text.split()) <= 2)
