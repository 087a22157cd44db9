"""What customers wrote and were sent, and the messages that could not be handled."""

from datetime import datetime

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import PAGE, Cursor, Limit, Line, Page, RecordId, Shown, page
from core.services.messaging import messages
from core.storage.accounts import Account
from core.storage.transaction import Transaction

route = Routes("messages", scope="accounts")


class Message(Shown):
    direction: str = Field(description="in or out.")
    at: datetime
    channel: str
    address: str
    kind: str
    text: str = Field(description="One-time codes are hidden.")
    state: str
    reason: str | None


class ParkedMessage(Shown):
    id: int
    at: datetime
    channel: str
    address: str
    card: str | None
    kind: str
    text: str
    error: str


@route("GET", "/accounts/{card}/messages", renamed={"before": "cursor"})
async def list_messages(
    tx: Transaction, account: Account, cursor: Line | None = None, limit: Limit = PAGE
) -> Page[Message]:
    """Newest first."""
    found = await messages.list_messages(tx, account_id=account.id, before=cursor, limit=limit + 1)
    return page(Message, found, limit, lambda message: message.cursor)


@route("GET", "/parked-messages")
async def list_parked_messages(
    tx: Transaction, cursor: Cursor | None = None, limit: Limit = PAGE
) -> Page[ParkedMessage]:
    """Newest first."""
    found = await messages.list_parked(tx, before_id=cursor, limit=limit + 1)
    return page(ParkedMessage, found, limit, lambda message: message.id)


@route("POST", "/parked-messages/{message_id}/retry")
async def retry_parked_message(tx: Transaction, message_id: RecordId) -> None:
    """Puts the message back in the inbox. It is handled as if it had been sent now."""
    await messages.retry_parked(tx, message_id=message_id)


@route("POST", "/parked-messages/{message_id}/dismiss")
async def dismiss_parked_message(tx: Transaction, message_id: RecordId) -> None:
    await messages.dismiss_parked(tx, message_id=message_id)
