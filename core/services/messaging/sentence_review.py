"""Reviewing what the assistant did not understand: answering it, picking its topic, exporting it."""

import re
from collections.abc import AsyncIterator
from dataclasses import dataclass, fields, replace
from datetime import datetime
from typing import Literal

from sqlalchemy import func, select, update

from core.actors import Actor
from core.refusals import Conflict, NotFound
from core.runtime import Runtime
from core.services.messaging.learning import MESSAGE_ALERT, Outcome
from core.services.staff.alerts import withdraw_alert
from core.services.validation import checked_text
from core.storage.audit import audit
from core.storage.outbox import Lane, Outgoing, enqueue
from core.storage.tables.accounts import accounts
from core.storage.tables.people import people
from core.storage.tables.sentences import WAITING, sentences
from core.storage.transaction import Transaction
from locales import Language, Text

Selection = Literal["waiting", "reviewed", "all"]

_LONGEST_ANSWER = 2000
_BATCH = 1000
_LONG_NUMBER = re.compile(r"\d(?:[\s().\-/]{0,2}\d){4,}")
_EMAIL = re.compile(r"(?<![\w.+-])[\w.+-]+@[\w-]+(?:\.[\w-]+)*\.[a-zA-Z]{2,}")


@dataclass(frozen=True, slots=True)
class Sentence:
    """A message in a customer's own words. Its `details` may name its writer, and are never exported."""

    id: int
    at: datetime
    channel: str
    address: str
    card: str | None
    language: Language
    text: str
    details: str | None
    outcome: Outcome
    choices: list[str]
    topic: str | None
    topic_by: str | None
    waiting: bool
    answer: str | None
    reviewed_by: str | None


_JOINED = {"channel": people.c.channel, "address": people.c.address, "card": accounts.c.card}
_SENTENCES = select(
    *(_JOINED[each.name] if each.name in _JOINED else sentences.c[each.name] for each in fields(Sentence))
).select_from(sentences.join(people).outerjoin(accounts, accounts.c.id == sentences.c.account_id))


async def list_sentences(
    tx: Transaction, *, show: Selection = "waiting", before_id: int | None = None, limit: int = 50
) -> list[Sentence]:
    """Returns a page of messages, newest first."""
    tx.actor.require("agent")
    query = _SENTENCES.order_by(sentences.c.id.desc()).limit(limit)
    if show != "all":
        query = query.where(WAITING if show == "waiting" else sentences.c.reviewed_by.is_not(None))
    if before_id is not None:
        query = query.where(sentences.c.id < before_id)
    return [Sentence(*row) for row in await tx.execute(query)]


async def count_waiting(tx: Transaction) -> int:
    return int(await tx.scalar(select(func.count()).select_from(sentences).where(WAITING)))


async def review_sentence(
    tx: Transaction, *, sentence_id: int, topic: str | None, answer: str = ""
) -> Sentence:
    """Takes a message off the list with its topic, or none, and sends its writer the answer if there is one.

    The topic can be corrected at any time. A message is answered once.
    """
    tx.actor.require("agent")
    answer = checked_text(answer, "answer", limit=_LONGEST_ANSWER, required=False)
    this = sentences.c.id == sentence_id
    change = update(sentences).where(this).returning(sentences.c.account_id)
    change = change.values(topic=topic, topic_by=topic and "staff", waiting=False, reviewed_by=str(tx.actor))
    if not 0 < sentence_id < 2**63 or not (changed := (await tx.execute(change)).first()):
        raise NotFound(Text("learning.no_such_sentence"), field="sentence_id")
    sentence = Sentence(*(await tx.execute(_SENTENCES.where(this))).one())
    if answer:
        if sentence.answer:
            raise Conflict(Text("learning.already_answered", answer=sentence.answer), field="answer")
        await tx.execute(update(sentences).where(this).values(answer=answer))
        await _send_answer(tx, sentence, answer, changed.account_id)
    await withdraw_alert(tx, key=f"{MESSAGE_ALERT}{sentence_id}")
    await audit(tx, "sentence.reviewed", message=sentence_id, topic=topic)
    return replace(sentence, answer=answer or sentence.answer)


async def _send_answer(tx: Transaction, sentence: Sentence, answer: str, account_id: int | None) -> None:
    text = Text("learning.answer", day=sentence.at, answer=answer)
    message = Outgoing(
        channel=sentence.channel,
        address=sentence.address,
        kind="notice",
        lane=Lane.NOTICE,
        key=f"sentence:{sentence.id}",
        account_id=account_id,
        language=sentence.language,
        text=text.render(sentence.language, sms=sentence.channel == "sms"),
    )
    await enqueue(tx, [message])


async def training_lines(runtime: Runtime, actor: Actor) -> AsyncIterator[bytes]:
    """Streams `topic<TAB>text` for each message whose topic staff or its writer picked.

    The assistant's own guesses are left out: they would only teach it what it believes already.
    """
    actor.require("supervisor")
    async with runtime.write(actor) as tx:
        await audit(tx, "sentence.exported")
    row = sentences.c
    picked = select(row.id, row.topic, row.text).where(row.topic_by.in_(("staff", "customer")))

    async def chunks() -> AsyncIterator[bytes]:
        seen = 0
        while True:
            async with runtime.read(actor) as tx:
                batch = (await tx.execute(picked.where(row.id > seen).order_by(row.id).limit(_BATCH))).all()
            if not batch:
                return
            written = (f"{each.topic}\t{text}\n" for each in batch if (text := _masked(each.text)))
            if chunk := "".join(written).encode():
                yield chunk
            seen = batch[-1].id

    return chunks()


def _masked(text: str) -> str:
    """Puts a text on one line, with zeros for the digits of long numbers, and no e-mail address."""
    text = _LONG_NUMBER.sub(lambda number: re.sub(r"\d", "0", number[0]), " ".join(text.split()))
    # A spreadsheet would take a cell that begins with one of these for a formula.
    return _EMAIL.sub("name@example.com", text).lstrip('=+-@" ')
