"""Recording what became of each message that a customer wrote in their own words.

Staff go through those that were not understood. The topics that they pick train the classifier.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Literal

from sqlalchemy import func, insert, select, update

from core.formats.identity_numbers import without_identity_numbers
from core.refusals import OverLimit
from core.services.messaging.messages import without_codes
from core.services.staff.alerts import raise_alert
from core.storage.allowances import Allowance
from core.storage.tables.sentences import sentences
from core.storage.transaction import Transaction
from locales import Language, Text

# answered: at once. offered: topics to choose from, and none is picked yet. passed: to a person.
Outcome = Literal["answered", "offered", "picked", "not_understood", "passed"]

MESSAGE_ALERT = "left-message:"
MESSAGES_WITHOUT_A_CARD = Allowance("left_messages", 3, timedelta(days=1))
SERVICE_DAYS = 30

_ADD = insert(sentences).returning(sentences.c.id)
_SAME_CONVERSATION = timedelta(hours=3)


@dataclass(frozen=True, slots=True)
class SelfService:
    """The messages in customers' own words of the last `days`, and those served without a person."""

    days: int
    messages: int
    served: int

    @property
    def percent(self) -> int | None:
        return 100 * self.served // self.messages if self.messages else None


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
        "outcome": _passed_if_for_a_person(outcome, topic),
        "choices": list(choices),
        "topic": topic,
        "topic_by": topic and "assistant",
        "waiting": topic is None or outcome in ("offered", "not_understood"),
    }
    return int(await tx.scalar(_ADD, row))


async def record_pick(tx: Transaction, *, sentence_id: int, topic: str) -> None:
    """Records which of the offered topics the customer picked, unless staff have been there first."""
    offered = update(sentences).where(sentences.c.id == sentence_id, sentences.c.reviewed_by.is_(None))
    outcome = _passed_if_for_a_person("picked", topic)
    await tx.execute(offered.values(outcome=outcome, topic=topic, topic_by="customer", waiting=False))


async def record_hand_over(tx: Transaction, *, person_id: int, text: str) -> int | None:
    """Records that what a person wrote a moment ago has gone to staff. Returns its id, if it was recorded."""
    latest = (
        select(sentences.c.id)
        .where(sentences.c.person_id == person_id, sentences.c.text == _kept(text))
        .where(sentences.c.at >= tx.now - _SAME_CONVERSATION, sentences.c.details.is_(None))
        .order_by(sentences.c.id.desc())
        .limit(1)
    )
    sentence_id: int | None = await tx.scalar(latest)
    if sentence_id:
        await tx.execute(update(sentences).where(sentences.c.id == sentence_id).values(outcome="passed"))
    return sentence_id


async def leave_message(
    tx: Transaction, *, person_id: int, language: Language, about: Text, sentence: str, details: str
) -> None:
    """Puts a request before staff, with an alert. Its writer has no card, so it cannot be a case."""
    if await MESSAGES_WITHOUT_A_CARD.is_spent(tx, str(person_id)):
        raise OverLimit(Text("learning.too_many_messages", count=MESSAGES_WITHOUT_A_CARD.times))
    await MESSAGES_WITHOUT_A_CARD.spend(tx, str(person_id))
    sentence_id = await record_hand_over(tx, person_id=person_id, text=sentence) or await record_sentence(
        tx, person_id=person_id, account_id=None, language=language, text=sentence, outcome="passed"
    )
    details = f"{about.render(language)}\n{without_identity_numbers(details)}"
    await tx.execute(
        update(sentences).where(sentences.c.id == sentence_id).values(details=details, waiting=True)
    )
    alert = Text("learning.alert", about=about)
    await raise_alert(tx, key=f"{MESSAGE_ALERT}{sentence_id}", text=alert, role="agent")


async def self_service(tx: Transaction) -> SelfService:
    served = func.count().filter(sentences.c.outcome.in_(("answered", "picked")))
    lately = select(func.count(), served).where(sentences.c.at >= tx.now - timedelta(days=SERVICE_DAYS))
    return SelfService(SERVICE_DAYS, *(await tx.execute(lately)).one())


def _passed_if_for_a_person(outcome: Outcome, topic: str | None) -> Outcome:
    """A call for a person, or a danger that alerts staff, is not served by the assistant alone."""
    return "passed" if outcome in ("answered", "picked") and topic in ("human", "emergency") else outcome


def _kept(text: str) -> str:
    # Six digits in a sentence are far more often a reading or a case's number than a one-time code.
    return without_codes(without_identity_numbers(text.strip()), by_sms_too=len(text.split()) <= 2)
