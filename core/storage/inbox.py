"""The queue of messages received. Each is stored once, and one sender's are taken one at a time."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from sqlalchemy import ColumnElement, Double, Update, bindparam, func, literal_column, null, select, update
from sqlalchemy.dialects import postgresql, sqlite

from core.clock import time_of_sending
from core.storage.columns import Instant
from core.storage.prepared import Prepared
from core.storage.queues import NOW, in_state, lock_while_alive, storable
from core.storage.tables.messages import inbox
from core.storage.transaction import Transaction

SIGNAL = "inbox"
# Kannel retries each SMS on its own timer, every 10 seconds. One that comes late waits a round for the rest.
LATE_SECONDS = 5.0
GATHERING_SECONDS = 12.0


@dataclass(frozen=True, slots=True, kw_only=True)
class Arrival:
    key: str  # the same when the network delivers it again
    channel: str
    address: str
    text: str = ""
    details: dict[str, Any] = field(default_factory=dict)
    files: list[dict[str, str]] | None = None
    album: str | None = None
    unix_time: int | None = None  # when the network says that it was sent


@dataclass(frozen=True, slots=True)
class Claimed:
    id: int
    channel: str
    address: str
    at: datetime
    text: str
    details: dict[str, Any]
    files: list[dict[str, str]] | None
    album: str | None
    claims: int  # rises with each claim, so that a worker whose lease has lapsed can change nothing
    failures: int
    sent_at: datetime | None = None


_IN = inbox.c
_CLAIMED = [_IN[name] for name in Claimed.__dataclass_fields__]
_WAITING = in_state(inbox, "waiting")
_LATER = NOW + bindparam("seconds", type_=Double)
_STILL_OURS = update(inbox).where(
    _IN.id == bindparam("message_id"), _IN.claims == bindparam("claim"), _WAITING
)

_ADD = {
    postgres: Prepared(
        dialect.insert(inbox)
        .inline()
        .values(state="waiting", due=_LATER, claims=0, failures=0)
        .on_conflict_do_nothing()
    )
    for postgres, dialect in ((True, postgresql), (False, sqlite))
}


def _claiming(*, with_files: bool) -> Update:
    head, earlier = inbox.alias("head"), inbox.alias("earlier")
    first = (
        select(earlier.c.id)
        .where(earlier.c.address == head.c.address, in_state(earlier, "waiting"))
        .order_by(earlier.c.sent_order, earlier.c.id)
        .limit(literal_column("1"))
    )
    heads = select(head.c.id).where(
        in_state(head, "waiting"), head.c.due <= NOW, head.c.id == first.scalar_subquery()
    )
    if not with_files:
        heads = heads.where(head.c.files.is_(None))
    taken = heads.order_by(head.c.due).limit(bindparam("limit")).with_for_update(skip_locked=True, of=head)
    # Materialised, or PostgreSQL may run it again for each row and pass the limit.
    once = taken.cte("taken").prefix_with("MATERIALIZED")
    claim = update(inbox).where(_IN.id.in_(select(once.c.id))).values(due=_LATER, claims=_IN.claims + 1)
    return claim.returning(*_CLAIMED)


_CLAIM = {with_files: _claiming(with_files=with_files) for with_files in (True, False)}
_RENEW = _STILL_OURS.values(due=_LATER)
_CHANGE = _STILL_OURS.returning(_IN.id)
_PUT_BACK = Prepared(
    _CHANGE.values(due=_LATER, claims=_IN.claims + 1, failures=bindparam("failed"), reason=bindparam("why"))
)
_PARK = Prepared(_CHANGE.values(state="parked", reason=bindparam("why"), account_id=bindparam("card_id")))
_FINISH = Prepared(
    _CHANGE.values(
        state=bindparam("to"), reason=bindparam("why"), account_id=bindparam("card_id"), files=null()
    )
)
_LATELY = Prepared(
    select(
        func.count().filter(in_state(inbox, "handled") | (_IN.reason == "too_long")),
        func.count().filter(_IN.reason == "too_fast"),
    ).where(
        _IN.address == bindparam("sender"),
        _IN.at.between(bindparam("since", type_=Instant), bindparam("until")),
    )
)


class LeaseLost(Exception):
    """Raised when another worker has the message now, so that this one's transaction rolls back."""


async def store(tx: Transaction, arrivals: Sequence[Arrival]) -> None:
    rows = [
        {
            "key": arrival.key,
            "channel": arrival.channel,
            "address": arrival.address,
            "at": tx.now,
            **_timing(arrival, tx.now),
            "text": storable(arrival.text),
            "details": {
                name: storable(v) if isinstance(v, str) else v for name, v in arrival.details.items()
            },
            "files": arrival.files,
            "album": arrival.album,
        }
        for arrival in arrivals
    ]
    await _ADD[tx.postgres].run_for_each(tx, rows)
    tx.signals.add(SIGNAL)


def _timing(arrival: Arrival, now: datetime) -> dict[str, object]:
    sent_at = time_of_sending(arrival.unix_time, arrived_at=now)
    # Telegram keeps a chat's order itself, and gives a pressed button no time.
    order = (arrival.unix_time or 0) if arrival.channel == "sms" else 0
    is_late = order and (now - sent_at).total_seconds() > LATE_SECONDS
    return {"sent_at": sent_at, "sent_order": order, "seconds": GATHERING_SECONDS if is_late else 0.0}


async def claim(tx: Transaction, *, limit: int, seconds: float, with_files: bool) -> list[Claimed]:
    """Leases the oldest waiting message of each of up to `limit` senders."""
    rows = await tx.execute(_CLAIM[with_files], {"limit": limit, "seconds": seconds})
    return sorted((Claimed(*row) for row in rows), key=lambda message: message.id)


async def renew(tx: Transaction, messages: Collection[Claimed], *, seconds: float) -> None:
    if messages:
        await tx.execute(_RENEW, [{**_ours(message), "seconds": seconds} for message in messages])


async def rest_of_album(tx: Transaction, first: Claimed) -> list[Claimed]:
    return await waiting_after(tx, first, _IN.album == first.album)


async def waiting_after(
    tx: Transaction, first: Claimed, *only: ColumnElement[bool], limit: int | None = None
) -> list[Claimed]:
    later = select(*_CLAIMED).where(_WAITING, _IN.address == first.address, _IN.id > first.id, *only)
    return [Claimed(*row) for row in await tx.execute(later.order_by(_IN.id).limit(limit))]


async def absorb(tx: Transaction, first: Claimed, rest: Sequence[Claimed]) -> Claimed:
    """Merges an album's messages into its first one."""
    album = [first, *rest]
    whole = {
        "text": "\n".join(message.text for message in album if message.text),
        "details": {name: value for message in album for name, value in message.details.items()},
        "files": [file for message in album for file in message.files or ()] or None,
    }
    row = (await tx.execute(_STILL_OURS.values(whole).returning(*_CLAIMED), _ours(first))).first()
    if row is None:
        raise LeaseLost
    later = _IN.id.in_([message.id for message in rest])
    await tx.execute(update(inbox).where(later).values(state="absorbed", files=null()))
    return Claimed(*row)


async def lock_sender(tx: Transaction, message: Claimed) -> None:
    """Locks a message's sender, so that their messages are handled one at a time.

    Two of a sender's messages are in hand when the earlier is stored late, or comes back from staff.
    """
    await lock_while_alive(tx, f"sender:{message.address}")


async def lately(tx: Transaction, message: Claimed, *, since: datetime) -> tuple[int, int]:
    """Counts the sender's messages from `since` until this one.

    Returns how many were answered, and how many came too fast.
    """
    answered, too_fast = await _LATELY.first(tx, sender=message.address, since=since, until=message.at)
    return answered, too_fast


async def finish(
    tx: Transaction, message: Claimed, *, state: str, reason: str | None = None, account_id: int | None = None
) -> None:
    await _change(tx, _FINISH, message, to=state, why=reason, card_id=account_id)


async def conceal(tx: Transaction, message: Claimed) -> None:
    """Marks a message whose text staff are never shown, since it may hold an identity number."""
    details = {**message.details, "confidential": True}
    await tx.execute(update(inbox).where(_IN.id == message.id).values(details=details))


async def put_back(tx: Transaction, message: Claimed, *, seconds: float, reason: str) -> None:
    await _change(tx, _PUT_BACK, message, seconds=seconds, failed=message.failures + 1, why=reason)


async def park(tx: Transaction, message: Claimed, *, reason: str, account_id: int | None) -> None:
    await _change(tx, _PARK, message, why=reason, card_id=account_id)


async def backlog(tx: Transaction, state: str) -> tuple[int, datetime | None]:
    """Returns how many messages are waiting, or parked, and when the oldest came."""
    every = in_state(inbox, state), _IN.due >= 0  # `due` is named for the index's sake.
    count, since = (await tx.execute(select(func.count(), func.min(_IN.at)).where(*every))).one()
    return count, since


async def _change(tx: Transaction, statement: Prepared, message: Claimed, **values: object) -> None:
    if not await statement.rows(tx, **_ours(message), **values):
        raise LeaseLost


def _ours(message: Claimed) -> dict[str, object]:
    return {"message_id": message.id, "claim": message.claims}
