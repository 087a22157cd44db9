"""What staff see of the traffic: a card's messages both ways, and those that could not be handled."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any, Literal

from sqlalchemy import ColumnElement, Row, Table, and_, select, update

from core.refusals import NotFound, Refusal
from core.storage.audiences import audiences
from core.storage.audit import audit
from core.storage.inbox import SIGNAL
from core.storage.queues import NOW, in_state
from core.storage.tables.accounts import accounts
from core.storage.tables.messages import inbox, outbox
from core.storage.transaction import Transaction
from locales import Text

Direction = Literal["in", "out"]

HIDDEN = "••••••"
_STAFF_CODE = re.compile(r"(?<!\d)\d{4}([- ]?)\d{4}\1\d{4}(?!\d)")
_SMS_CODE = re.compile(r"(?<!\d)\d{3}[- ]?\d{3}(?!\d)")
_CURSOR = re.compile(r"([0-9]{1,17})-(in|out)-([0-9]{1,18})")
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MICROSECOND = timedelta(microseconds=1)


@dataclass(frozen=True, slots=True)
class Message:
    id: int
    direction: Direction
    at: datetime
    channel: str
    address: str
    kind: str  # in: text, button, contact, photo, other; out: reply, code, notice, reminder
    text: str
    state: str  # as the inbox and outbox tables list them
    reason: str | None

    @property
    def cursor(self) -> str:
        return f"{(self.at - _EPOCH) // _MICROSECOND}-{self.direction}-{self.id}"

    @property
    def kind_label(self) -> Text:
        return Text(f"messages.kind.{self.kind}")

    @property
    def state_label(self) -> Text:
        state = Text(f"messages.state.{self.state}")
        if self.reason is None:
            return state
        return Text("messages.state_because", state=state, reason=Text(f"messages.reason.{self.reason}"))


@dataclass(frozen=True, slots=True)
class ParkedMessage:
    id: int
    at: datetime
    channel: str
    address: str
    card: str | None
    kind: str
    text: str
    error: str  # the kind of fault; the log has its traceback under this message's id


async def list_messages(
    tx: Transaction, *, account_id: int, before: str | None = None, limit: int = 50
) -> list[Message]:
    """Returns a page of the card's messages, newest first; `before` is the `cursor` of a page's last message.

    What the card's holders said or heard about no card in particular is included.
    """
    tx.actor.require("agent")
    audience = (await audiences(tx, [account_id])).get(account_id)
    holders = [one.address for one in (audience.by_sms, *audience.on_telegram)] if audience else []
    code_lives = await _code_lives(tx, holders)
    found = []
    sides: tuple[tuple[Direction, Table], ...] = (("in", inbox), ("out", outbox))
    for direction, table in sides:
        page = select(table).where(table.c.state != "absorbed")
        if before is not None:
            page = page.where(_before(before, direction, table))
        page = page.order_by(table.c.at.desc(), table.c.id.desc()).limit(limit)
        of_no_card = and_(table.c.account_id.is_(None), table.c.address.in_(holders))
        for whose in (table.c.account_id == account_id, of_no_card):
            for row in await tx.execute(page.where(whose)):
                found.append(_received(row, code_lives) if direction == "in" else _sent(row))
    return sorted(found, key=lambda message: (message.at, message.direction, message.id), reverse=True)[
        :limit
    ]


async def latest_with(
    tx: Transaction, *, address: str, account_ids: list[int], since: datetime, limit: int
) -> list[Message]:
    """Returns the last messages from and to one address, oldest first, without any that is still in hand."""
    heard = select(inbox).where(inbox.c.address == address, inbox.c.state.not_in(("waiting", "absorbed")))
    said = select(outbox).where(outbox.c.address == address, outbox.c.state.not_in(("dropped", "failed")))
    code_lives, found = await _code_lives(tx, [address]), []
    for table, query in (
        (inbox, heard),
        (outbox, said.where(outbox.c.account_id.is_(None))),
        (outbox, said.where(outbox.c.account_id.in_(account_ids))),
    ):
        latest = query.where(table.c.at >= since).order_by(table.c.at.desc(), table.c.id.desc()).limit(limit)
        found += [
            _received(row, code_lives) if table is inbox else _sent(row) for row in await tx.execute(latest)
        ]
    return sorted(found, key=lambda message: (message.at, message.direction, message.id))[-limit:]


async def list_parked(
    tx: Transaction, *, before_id: int | None = None, limit: int = 50
) -> list[ParkedMessage]:
    tx.actor.require("agent")
    query = select(inbox, accounts.c.card).outerjoin_from(inbox, accounts).where(in_state(inbox, "parked"))
    if before_id is not None:
        query = query.where(inbox.c.id < before_id)
    parked = []
    for row in await tx.execute(query.order_by(inbox.c.id.desc()).limit(limit)):
        # A code in a parked message has not been used up, and its sender may not be linked yet.
        text = without_codes(row.text, by_sms_too=bool(_SMS_CODE.fullmatch(row.text.strip())))
        text = HIDDEN if row.details.get("confidential") else text
        parked.append(
            ParkedMessage(row.id, row.at, row.channel, row.address, row.card, _kind(row), text, row.reason)
        )
    return parked


async def retry_parked(tx: Transaction, *, message_id: int) -> None:
    """Puts a parked message back in the inbox. It is handled as if it had been sent now."""
    await _unpark(
        tx, message_id, "message.retried", state="waiting", due=NOW, claims=0, failures=0, reason=None
    )
    tx.signals.add(SIGNAL)


async def dismiss_parked(tx: Transaction, *, message_id: int) -> None:
    """Closes a parked message that staff have dealt with some other way."""
    await _unpark(tx, message_id, "message.dismissed", state="dismissed", files=None)


async def _unpark(tx: Transaction, message_id: int, action: str, **changes: object) -> None:
    tx.actor.require("agent")
    change = update(inbox).where(inbox.c.id == message_id, in_state(inbox, "parked")).values(changes)
    row = (await tx.execute(change.returning(inbox.c.account_id))).first() if 0 < message_id < 2**63 else None
    if row is None:
        raise NotFound(Text("messages.not_parked"), field="message_id")
    await audit(tx, action, account_id=row.account_id, message=message_id)


def _before(cursor: str, direction: Direction, table: Table) -> ColumnElement[bool]:
    if not (written := _CURSOR.fullmatch(cursor)):
        raise Refusal(Text("messages.bad_cursor"), field="before")
    at = _EPOCH + int(written[1]) * _MICROSECOND
    if direction == written[2]:
        return and_(table.c.at <= at, (table.c.at < at) | (table.c.id < int(written[3])))
    return table.c.at <= at if direction < written[2] else table.c.at < at


async def _code_lives(tx: Transaction, holders: list[str]) -> list[tuple[datetime, datetime]]:
    """Returns from when to when each code sent to the card's holders could have been typed back."""
    codes = select(outbox.c.at, outbox.c.expires_at).where(
        outbox.c.account_id.is_(None), outbox.c.kind == "code"
    )
    return [(start, end) for start, end in await tx.execute(codes.where(outbox.c.address.in_(holders)))]


def _received(row: Row[*tuple[Any, ...]], code_lives: list[tuple[datetime, datetime]]) -> Message:
    text = without_codes(row.text, by_sms_too=any(start <= row.at <= end for start, end in code_lives))
    reason = row.reason if row.state == "refused" else None
    shown = HIDDEN if text and row.details.get("confidential") else text or row.details.get("label", "")
    return Message(row.id, "in", row.at, row.channel, row.address, _kind(row), shown, row.state, reason)


def _sent(row: Row[*tuple[Any, ...]]) -> Message:
    text = HIDDEN if row.kind == "code" else row.text
    return Message(row.id, "out", row.at, row.channel, row.address, row.kind, text, row.state, row.reason)


def without_codes(text: str, *, by_sms_too: bool) -> str:
    text = _STAFF_CODE.sub(HIDDEN, text)
    return _SMS_CODE.sub(HIDDEN, text) if by_sms_too else text


def _kind(row: Row[*tuple[Any, ...]]) -> str:
    kinds = {"pressed": "button", "contact": "contact", "photo": "photo", "unusable": "other"}
    return next((kind for detail, kind in kinds.items() if detail in row.details), "text")
