"""What customers wrote in their own words, and what the assistant did not understand."""

from datetime import datetime
from typing import TYPE_CHECKING, Literal

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import PAGE, Cursor, File, Given, Limit, OptionalWords, Page, RecordId, Shown, page
from bot.understanding.topics import TOPICS
from core.actors import Actor
from core.runtime import Runtime
from core.services.messaging import sentence_review
from core.services.messaging.sentence_review import Selection
from core.storage.transaction import Transaction

route = Routes("messages", scope="accounts")

if TYPE_CHECKING:
    TopicName = str
else:
    TopicName = Literal[TOPICS]

_TSV = "text/tab-separated-values"


class Sentence(Shown):
    id: int
    at: datetime
    channel: str
    address: str
    card: str | None
    language: str
    text: str
    details: str | None = Field(description="The rest of a message that someone with no card left for staff.")
    outcome: str = Field(description="answered, offered, picked, not_understood or passed.")
    choices: list[str] = Field(description="The likeliest topics.")
    topic: str | None
    topic_by: str | None = Field(description="assistant, customer or staff.")
    waiting: bool
    answer: str | None
    reviewed_by: str | None


class SentenceReview(Given):
    topic: TopicName | None = Field(description="With null, the message is left out of the export.")
    answer: OptionalWords = Field("", description="Sent to the writer. A message is answered once.")


@route("GET", "/sentences")
async def list_sentences(
    tx: Transaction, show: Selection = "waiting", cursor: Cursor | None = None, limit: Limit = PAGE
) -> Page[Sentence]:
    """Newest first. Those that are `waiting` were not understood, or were left for staff."""
    found = await sentence_review.list_sentences(tx, show=show, before_id=cursor, limit=limit + 1)
    return page(Sentence, found, limit, lambda sentence: sentence.id)


@route("POST", "/sentences/{sentence_id}/review")
async def review_sentence(tx: Transaction, sentence_id: RecordId, body: SentenceReview) -> Sentence:
    """Picks or corrects the topic, answers the writer, and takes the message off the waiting list."""
    return Sentence.model_validate(
        await sentence_review.review_sentence(tx, sentence_id=sentence_id, **dict(body))
    )


@route("GET", "/exports/sentences", role="supervisor", media_types=(_TSV,))
async def export_sentences(runtime: Runtime, actor: Actor) -> File:
    """A line of topic, tab and text for each message whose topic a person picked. Long numbers are masked."""
    return File("topics.tsv", _TSV, await sentence_review.training_lines(runtime, actor))
