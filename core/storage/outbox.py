"""The queue of messages to send."""

import json
from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from enum import IntEnum
from typing import Any, Literal

from sqlalchemy import Boolean, Double, Row, bindparam, case, func, select, update
from sqlalchemy.dialects import postgresql, sqlite

from core.storage.attachments import Attachment
from core.storage.prepared import Prepared
from core.storage.queues import NOW, in_state, storable
from core.storage.tables.messages import outbox, superseded
from core.storage.transaction import Transaction
from locales import Language

Kind = Literal["reply", "code", "notice", "reminder"]
Keyboard = Literal["ask_contact", "remove"]


class Lane(IntEnum):
    """The priority of an outgoing message.

    A lower lane overtakes a higher one. Within a lane, one person's messages keep their order.
    """

    REPLY = 0
    ANY_HOUR = 1
    NOTICE = 2
    BULK = 3


@dataclass(frozen=True, slots=True, kw_only=True)
class Outgoing:
    channel: str
    address: str
    language: Language
    text: str
    kind: Kind = "reply"
    lane: Lane = Lane.REPLY
    key: str | None = None
    account_id: int | None = None
    expires_at: datetime | None = None
    buttons: Sequence[Sequence[tuple[str, str]]] = ()  # rows of (label, value)
    keyboard: Keyboard | None = None
    attachment: Attachment | None = None
    by_sms: tuple[Language, str] | None = None  # what to send if Telegram fails
    withheld: str | None = None  # why it is only recorded, not sent
    # Known once it is queued.
    id: int = 0
    piece: int = 0
    failures: int = 0


_OUT = outbox.c
_EVERY_CARD = 0
_HASTENED_AT_MOST = 2000
_WAITING = in_state(outbox, "waiting")
_EVERY_WAITING = _WAITING & (_OUT.channel > "")  # The channel is named for the index's sake.
_THIS = _OUT.id == bindparam("message_id")
# A one-time code is kept no longer than it takes to send it.
_TEXT_TO_KEEP = case((_OUT.kind == "code", ""), else_=_OUT.text)

_ADD = {
    postgres: Prepared(
        dialect.insert(outbox)
        .inline()
        .values(due=NOW, in_flight=False, piece=0, failures=0)
        .on_conflict_do_nothing()
    )
    for postgres, dialect in ((True, postgresql), (False, sqlite))
}
_earlier = outbox.alias("earlier")
_FIRST_FOR_ITS_ADDRESS = _OUT.id == (
    select(func.min(_earlier.c.id))
    .where(_earlier.c.address == _OUT.address, _earlier.c.lane == _OUT.lane, in_state(_earlier, "waiting"))
    .scalar_subquery()
)
_DUE = Prepared(
    select(outbox)
    .where(_WAITING, _OUT.channel == bindparam("channel"), _OUT.due <= NOW, _FIRST_FOR_ITS_ADDRESS)
    .where(_OUT.lane.between(bindparam("first_lane"), bindparam("last_lane")))
    .order_by(_OUT.lane, _OUT.due, _OUT.id)
    .limit(bindparam("limit"))
)
_LATER = NOW + bindparam("seconds", type_=Double)
_DELAY = update(outbox).where(_THIS, _WAITING).values(due=_LATER, in_flight=bindparam("taken", type_=Boolean))
_HOLD = Prepared(_DELAY)
_RENEW = _DELAY.where(_OUT.in_flight)
_PUT_BACK = _DELAY.values(
    piece=bindparam("next_piece"), failures=bindparam("failed"), reason=bindparam("why")
)
_SETTLE = Prepared(
    update(outbox)
    .where(_THIS, _WAITING)
    .values(state=bindparam("to"), reason=bindparam("why"), settled_at=bindparam("when"))
    .values(text=_TEXT_TO_KEEP, in_flight=False)
)


def signal(channel: str) -> str:
    return f"outbox:{channel}"


def reply_signal(channel: str) -> str:
    return f"replies:{channel}"


async def enqueue(tx: Transaction, messages: Sequence[Outgoing]) -> None:
    """Adds messages to the outbox.

    A message whose key has been queued for that address before is left out.
    """
    await _ADD[tx.postgres].run_for_each(tx, [_row(message, tx.now) for message in messages])
    tx.signals.update(signal(message.channel) for message in messages)
    tx.signals.update(reply_signal(message.channel) for message in messages if message.lane == Lane.REPLY)


async def enqueue_copies(
    tx: Transaction, model: Outgoing, *, blank: str, copies: Sequence[tuple[str, int, str]]
) -> None:
    """Adds a copy of a message for each (address, account, words), with the words in the place of `blank`.

    It is many times faster than `enqueue`, but the key must be new to every address.
    """
    row = _row(model, tx.now) | {
        "due": await tx.scalar(select(NOW)),
        "in_flight": False,
        "piece": 0,
        "failures": 0,
    }
    row["expires_at"] = model.expires_at and model.expires_at.astimezone(UTC)
    own = {name: row.pop(name) for name in ("address", "account_id", "text", "details")}
    text, details, same = own["text"], json.dumps(own["details"], ensure_ascii=False), tuple(row.values())
    rows = [
        (
            address,
            account_id,
            text.replace(blank, words),
            details.replace(blank, json.dumps(words)[1:-1]),
            *same,
        )
        for address, account_id, words in copies
    ]
    await tx.bulk_insert(outbox, [*own, *row], rows)
    tx.signals.add(signal(model.channel))


async def replan_queries(tx: Transaction) -> None:
    """Has PostgreSQL plan its queries on the outbox afresh, once this transaction has made it much longer.

    A sender's plan for a nearly empty outbox reads all of it for each message, and would stall the replies.
    """
    if tx.postgres:
        await tx.connection.exec_driver_sql(
            "ANALYZE (SKIP_LOCKED) outbox (key, lane, channel, address, state, due)"
        )


async def supersede(
    tx: Transaction, keys: Collection[str], *, account_ids: Collection[int] = (_EVERY_CARD,)
) -> None:
    """Marks the messages with these keys as no longer to be sent, for every card or for those given.

    The sender drops them when their turn comes. Changing their rows here would hold it up, and all replies
    with it, until this transaction ended.
    """
    marked = select(superseded.c.key, superseded.c.account_id).where(superseded.c.key.in_(keys))
    known = {(key, account_id) for key, account_id in await tx.execute(marked)}
    for key in keys:
        waiting = select(_OUT.id).where(_OUT.key == key, _OUT.state == "waiting").limit(1)
        if (key, _EVERY_CARD) not in known and await tx.scalar(waiting):
            rows = [(key, each) for each in account_ids if (key, each) not in known]
            await tx.bulk_insert(superseded, ("key", "account_id"), rows)


async def superseded_among(tx: Transaction, messages: Sequence[Outgoing]) -> set[int]:
    """Returns the ids of those that newer news has replaced."""
    notices = [message for message in messages if message.kind == "notice" and not message.piece]
    if not notices:
        return set()
    marked = select(superseded.c.key, superseded.c.account_id).where(
        superseded.c.key.in_({message.key for message in notices}),
        superseded.c.account_id.in_(
            {_EVERY_CARD, *(message.account_id or _EVERY_CARD for message in notices)}
        ),
    )
    marks = {(key, account_id) for key, account_id in await tx.execute(marked)}
    return {each.id for each in notices if {(each.key, _EVERY_CARD), (each.key, each.account_id)} & marks}


async def addresses_reached(tx: Transaction, keys: Collection[str]) -> set[str]:
    """Returns the addresses to which a message with one of these keys has gone, or is going."""
    gone = _OUT.state.in_(("sent", "delivered")) | _OUT.in_flight
    return set((await tx.execute(select(_OUT.address).where(_OUT.key.in_(keys), gone))).scalars())


async def known_keys(tx: Transaction, keys: Collection[str]) -> set[str]:
    return set((await tx.execute(select(_OUT.key).where(_OUT.key.in_(keys)))).scalars())


async def due_messages(
    tx: Transaction, *, channel: str, lanes: tuple[Lane, Lane], limit: int
) -> list[Outgoing]:
    """Returns the next due message for each address.

    The caller holds the channel's pace, which keeps other replicas out.
    """
    asked = {"channel": channel, "first_lane": int(lanes[0]), "last_lane": int(lanes[1]), "limit": limit}
    return [_message(row) for row in await _DUE.rows(tx, **asked)]


async def bulk_ahead(tx: Transaction, *, channel: str, limit: int) -> list[Outgoing]:
    """Returns the bulk messages that go next, without those that a sender has begun on."""
    query = select(outbox).where(_WAITING, _OUT.channel == channel, _OUT.lane == int(Lane.BULK))
    rows = await tx.execute(query.order_by(_OUT.due, _OUT.id).limit(limit))
    return [_message(row) for row in rows if not row.in_flight and not row.piece]


async def reword(tx: Transaction, messages: Sequence[Outgoing]) -> None:
    """Stores new texts for queued messages, unless a sender has taken them meanwhile."""
    for message in messages:
        row = _row(message, tx.now)
        untaken = update(outbox).where(_OUT.id == message.id, _WAITING, ~_OUT.in_flight, _OUT.piece == 0)
        await tx.execute(untaken.values(text=row["text"], details=row["details"]))


async def hold(tx: Transaction, holds: Sequence[tuple[int, float, bool]]) -> None:
    """Keeps each (id, seconds, taken) from being due: leased by a sender, or else waiting for its chat."""
    rows = [{"message_id": id, "seconds": seconds, "taken": taken} for id, seconds, taken in holds]
    await _HOLD.run_for_each(tx, rows)


async def hasten(tx: Transaction, *, channel: str, prefix: str) -> None:
    """Makes the slow lanes' messages to these numbers due, if they were put off.

    Of a long queue it takes only the first, as replies wait meanwhile. The others fall due in their time.
    """
    slow = _OUT.lane.in_((int(Lane.NOTICE), int(Lane.BULK)))
    put_off = (
        select(_OUT.id)
        .where(_WAITING, _OUT.channel == channel, slow, _OUT.due > NOW, ~_OUT.in_flight)
        .where(_OUT.address.startswith(prefix, autoescape=True))
        .limit(_HASTENED_AT_MOST)
    )
    await tx.execute(update(outbox).where(_OUT.id.in_(put_off)).values(due=NOW))
    tx.signals.add(signal(channel))


async def renew(tx: Transaction, ids: Collection[int], *, seconds: float) -> None:
    if ids:
        await tx.execute(_RENEW, [{"message_id": id, "seconds": seconds, "taken": True} for id in ids])


async def put_back(tx: Transaction, message: Outgoing, *, seconds: float, reason: str | None) -> None:
    progress = {"next_piece": message.piece, "failed": message.failures, "why": reason}
    await tx.execute(_PUT_BACK, {"message_id": message.id, "seconds": seconds, "taken": False, **progress})


async def settle(tx: Transaction, endings: Sequence[tuple[int, str, str | None]]) -> None:
    """Ends each (id, state, reason), unless a delivery report came first."""
    rows = [{"message_id": id, "to": state, "why": why, "when": tx.now} for id, state, why in endings]
    await _SETTLE.run_for_each(tx, rows)


async def record_report(tx: Transaction, *, message_id: int, delivered: bool) -> str | None:
    """Records a delivery report, and returns the message's key.

    Reports come in any order, and nothing undoes `delivered`.
    """
    key: str | None = await tx.scalar(
        update(outbox)
        .where(_OUT.id == message_id, _OUT.state != "delivered")
        .values(state="delivered" if delivered else "failed", reason=None if delivered else "undelivered")
        .values(settled_at=tx.now, text=_TEXT_TO_KEEP, in_flight=False)
        .returning(_OUT.key)
    )
    return key


async def backlog(tx: Transaction) -> list[tuple[str, Lane, int, datetime]]:
    """Returns, for each channel and lane, how many messages wait and since when the oldest has."""
    query = select(_OUT.channel, _OUT.lane, func.count(), func.min(_OUT.at)).where(_EVERY_WAITING)
    rows = await tx.execute(query.group_by(_OUT.channel, _OUT.lane))
    return [(channel, Lane(lane), count, since) for channel, lane, count, since in rows]


def _row(message: Outgoing, now: datetime) -> dict[str, Any]:
    details = {
        "buttons": message.buttons,
        "keyboard": message.keyboard,
        "attachment": message.attachment and asdict(message.attachment),
        "by_sms": message.by_sms and (message.by_sms[0], storable(message.by_sms[1])),
    }
    return {
        "key": message.key,
        "kind": message.kind,
        "lane": int(message.lane),
        "channel": message.channel,
        "address": message.address,
        "account_id": message.account_id,
        "at": now,
        "expires_at": message.expires_at,
        "language": message.language,
        "text": storable(message.text),
        "details": {name: value for name, value in details.items() if value},
        "state": "dropped" if message.withheld else "waiting",
        "reason": message.withheld,
    }


def _message(row: Row[*tuple[Any, ...]]) -> Outgoing:
    details = row.details
    return Outgoing(
        id=row.id,
        key=row.key,
        kind=row.kind,
        lane=Lane(row.lane),
        channel=row.channel,
        address=row.address,
        account_id=row.account_id,
        expires_at=row.expires_at,
        language=row.language,
        text=row.text,
        buttons=[[(label, value) for label, value in line] for line in details.get("buttons", ())],
        keyboard=details.get("keyboard"),
        attachment=Attachment(**details["attachment"]) if "attachment" in details else None,
        by_sms=tuple(details["by_sms"]) if "by_sms" in details else None,
        piece=row.piece,
        failures=row.failures,
    )


async def texts_sent(tx: Transaction, *, address: str, account_ids: Sequence[int]) -> list[str]:
    """Returns the latest messages to an address, whether about one of these cards or about none."""
    sent = outbox.c
    latest = select(sent.text).where(sent.address == address).order_by(sent.at.desc()).limit(20)
    # Each has its own index.
    about = [sent.account_id.is_(None), *([sent.account_id.in_(account_ids)] if account_ids else [])]
    return [text for which in about for text in (await tx.execute(latest.where(which))).scalars()]
