"""Live conversations with customers, the files sent in chat, and answers that did not arrive."""

import asyncio
from datetime import date, datetime
from pathlib import Path

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import (
    PAGE,
    Cursor,
    File,
    Given,
    GivenMonth,
    Limit,
    Line,
    OptionalWords,
    Page,
    RecordId,
    Shown,
    ShownText,
    Switch,
    Words,
    page,
    whole_list,
)
from api.rest.shown.cases import Case, shown_case
from api.rest.shown.sent_files import Delivery, SentFile
from core.actors import Actor
from core.runtime import Runtime
from core.services.cases.records import case_by_number
from core.services.conversations import lost_answers, records, staff_acts
from core.services.conversations.availability import availability
from core.services.conversations.lines import transcript
from core.services.conversations.reviews import ask_for_review
from core.services.messaging.required_notices import lost_notices
from core.services.photos.files import LARGEST_FILE, open_file, take_in_file
from core.storage.accounts import Account
from core.storage.transaction import Transaction

route = Routes("conversations", scope="cases")

_ONE = "/conversations/{conversation_id}"


class Conversation(Shown):
    id: int
    state: str = Field(description="waiting, invited (staff wrote first), live or ended.")
    channel: str
    address: str
    card: str | None
    customer: str | None
    language: str
    agent: str | None = Field(description="Who has it, or had it last.")
    awaits_staff: bool
    lapses_at: datetime | None = Field(description="When silence hands it back to the bot.")
    opened_at: datetime
    taken_at: datetime | None
    ended_at: datetime | None
    ending: str | None = Field(description="handed_back, left, unanswered or customer_silent.")


class ConversationLine(Shown):
    id: int
    at: datetime
    kind: str = Field(description="customer, bot or staff for words. Any other says what happened.")
    description: ShownText
    actor: str
    text: str
    files: list[SentFile]
    delivery: Delivery | None


class ConversationAvailability(Shown):
    is_free: bool = Field(description="A customer who asks now joins the queue.")
    opens: str
    closes: str
    next_day: date | None = Field(description="When the hours next begin; null within them.")
    agents: int
    free_places: int


class ConversationMessage(Given):
    """Words, a bill or both."""

    text: OptionalWords = ""
    bill: GivenMonth | None = None


class FirstMessage(ConversationMessage):
    address: Line | None = Field(
        None, description="Which holder. By default one in Telegram, else the phone."
    )


class StaffWords(Given):
    text: Words


class ReviewRequest(Given):
    reason: OptionalWords = ""


@route("GET", "/conversations")
async def list_conversations(
    tx: Transaction, only_open: Switch = False, cursor: Cursor | None = None, limit: Limit = PAGE
) -> Page[Conversation]:
    """Newest first."""
    found = await records.list_conversations(tx, is_open=only_open or None, before_id=cursor, limit=limit + 1)
    return page(Conversation, found, limit, lambda conversation: conversation.id)


@route("GET", "/conversation-availability")
async def get_conversation_availability(tx: Transaction) -> ConversationAvailability:
    return ConversationAvailability.model_validate(await availability(tx))


@route("POST", "/accounts/{card}/conversations", status=201)
async def start_conversation(tx: Transaction, account: Account, body: FirstMessage) -> Conversation:
    """Writes first to a holder of the card. The bot goes quiet once they answer."""
    return Conversation.model_validate(await staff_acts.write_first(tx, account=account, **dict(body)))


@route("GET", _ONE)
async def get_conversation(tx: Transaction, conversation_id: RecordId) -> Conversation:
    return Conversation.model_validate(await records.conversation_by_id(tx, conversation_id))


@route("GET", f"{_ONE}/lines")
async def list_conversation_lines(
    tx: Transaction, conversation_id: RecordId, after: Cursor | None = None
) -> Page[ConversationLine]:
    """Oldest first, beginning with what the bot said. `after` is the id of the last line that you have."""
    conversation = await records.conversation_by_id(tx, conversation_id)
    return whole_list(ConversationLine, await transcript(tx, conversation_id=conversation.id, after_id=after))


@route("POST", f"{_ONE}/take")
async def take_conversation(
    tx: Transaction, conversation_id: RecordId, from_colleague: Switch = False
) -> Conversation:
    """Of two who take it at once, the second is refused. `from_colleague` takes a supervisor's role."""
    found = await records.conversation_by_id(tx, conversation_id)
    return Conversation.model_validate(
        await staff_acts.take_conversation(tx, conversation=found, from_colleague=from_colleague)
    )


@route("POST", f"{_ONE}/send")
async def send_conversation_message(
    tx: Transaction, conversation_id: RecordId, body: ConversationMessage
) -> Conversation:
    """Writing takes a conversation that nobody has. By SMS a bill goes as a link."""
    found = await records.conversation_by_id(tx, conversation_id)
    return Conversation.model_validate(await staff_acts.send_message(tx, conversation=found, **dict(body)))


@route("POST", f"{_ONE}/send-file", upload_limit=LARGEST_FILE, renamed={"file": "body"})
async def send_conversation_file(
    runtime: Runtime, actor: Actor, conversation_id: RecordId, upload: Path, name: Line = "file"
) -> Conversation:
    """The body is the file. By SMS it goes as a link."""
    file = await take_in_file(runtime, name=name, content=await asyncio.to_thread(upload.read_bytes))
    async with runtime.write(actor) as tx:
        found = await records.conversation_by_id(tx, conversation_id)
        return Conversation.model_validate(await staff_acts.send_message(tx, conversation=found, file=file))


@route("POST", f"{_ONE}/pass-on")
async def pass_conversation_on(tx: Transaction, conversation_id: RecordId) -> Conversation:
    """Puts it back in the queue, for a colleague."""
    found = await records.conversation_by_id(tx, conversation_id)
    return Conversation.model_validate(await staff_acts.pass_on(tx, conversation=found))


@route("POST", f"{_ONE}/hand-back")
async def hand_conversation_back(tx: Transaction, conversation_id: RecordId) -> Conversation:
    """Ends it, and the bot answers again."""
    found = await records.conversation_by_id(tx, conversation_id)
    return Conversation.model_validate(await staff_acts.hand_back(tx, conversation=found))


@route("POST", f"{_ONE}/write-again", status=201)
async def write_to_customer_again(
    tx: Transaction, conversation_id: RecordId, body: StaffWords
) -> Conversation:
    """Opens a new conversation with the same customer, who need hold no card."""
    found = await records.conversation_by_id(tx, conversation_id)
    return Conversation.model_validate(await staff_acts.write_again(tx, conversation=found, text=body.text))


@route("GET", "/files/{file_id}", media_types=("application/octet-stream",))
async def get_sent_file(tx: Transaction, file_id: RecordId) -> File:
    """A voice note or a document of a case or a conversation. Its record has its `media_type`."""
    file, content = await open_file(tx, file_id=file_id)
    return File(file.filename, "application/octet-stream", content)


@route("POST", "/cases/{number}/ask-review", status=201)
async def ask_for_case_review(tx: Transaction, number: Line, body: ReviewRequest) -> Case:
    """The customer's request that a supervisor look again at a closed case. The answer is the new case."""
    return await shown_case(
        tx, await ask_for_review(tx, case=await case_by_number(tx, number), reason=body.reason)
    )


@route("GET", "/cases/{number}/lost-answers")
async def list_lost_answers(tx: Transaction, number: Line) -> Page[Delivery]:
    """The answers that the law requires and that reached nobody, until staff have dealt with them."""
    return whole_list(
        Delivery, (await lost_notices(tx, case_id=(await case_by_number(tx, number)).id)).values()
    )


@route("POST", "/cases/{number}/resend-answer")
async def resend_case_answer(tx: Transaction, number: Line) -> Case:
    """Sends a lost answer again, to whoever holds the card now."""
    return await shown_case(tx, await lost_answers.resend_answer(tx, case=await case_by_number(tx, number)))


@route("POST", "/cases/{number}/record-delivery")
async def record_case_delivery(tx: Transaction, number: Line, body: StaffWords) -> Case:
    """Records how a lost answer was delivered instead, such as by post."""
    case = await case_by_number(tx, number)
    return await shown_case(tx, await lost_answers.record_other_delivery(tx, case=case, note=body.text))
