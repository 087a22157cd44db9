"""Choosing what to send next, at a rate that holds for all replicas together."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from core.services.messaging import sms_links
from core.services.messaging.deliveries import Attempt, last_open_lane, record_attempts, still_wanted
from core.storage import outbox, pacing
from core.storage.outbox import Lane, Outgoing
from core.storage.transaction import Transaction

# Send times are handed out only this far ahead. Replies get them twice as far, so notices never leave none.
HORIZON_SECONDS = 0.1
# A channel in use leaves a trace this often; one with no trace for much longer is off on every replica.
_TRACE_SECONDS = 30
_OFF_AFTER_SECONDS = 300
_CLEARED_AT_A_TIME = 500
_REROUTED_AT_A_TIME = 50


@dataclass(frozen=True, slots=True)
class Rate:
    per_second: float
    chat_seconds: float = 0.0  # between messages to one chat, after a burst
    chat_burst: int = 1


@dataclass(frozen=True, slots=True)
class Dispatch:
    sends: list[tuple[float, Outgoing]] = field(default_factory=list)  # each with its delay in seconds
    busy_for: float | None = None  # set when more may be waiting: the seconds until it is worth asking
    passed_over: bool = False  # some of what was due has been dropped or put off


async def dispatch(
    tx: Transaction,
    *,
    channel: str,
    rate: Rate,
    cost: Callable[[Outgoing], int],
    attempts: Sequence[Attempt],
    renew: Sequence[int],
    room: int,
    lease_seconds: float,
    lanes: tuple[Lane, Lane] = (Lane.REPLY, Lane.BULK),
    look_further: bool = False,
) -> Dispatch:
    """Records the latest attempts, renews the leases named, then leases up to `room` messages."""
    now, stored = await pacing.lock_channel(tx, channel)
    cut_off = await sms_links.note_attempts(tx, attempts) if channel == "sms" else {}
    await record_attempts(tx, attempts)
    await outbox.renew(tx, renew, seconds=lease_seconds)
    await _rest_chats(tx, attempts, rate, now)
    free_at = max([stored, now, *(now + each.retry_after for each in attempts if not each.only_its_chat)])
    horizon, reply_horizon = now + HORIZON_SECONDS, now + 2 * HORIZON_SECONDS
    limit, limit_of_notices = (
        max(0, min(room, math.ceil((until - free_at) * rate.per_second)))
        for until in (reply_horizon, horizon)
    )
    due: list[Outgoing] = []
    if limit:
        lanes = (lanes[0], min(lanes[1], last_open_lane(tx.now)))
        due = await outbox.due_messages(
            tx, channel=channel, lanes=lanes, limit=_CLEARED_AT_A_TIME if look_further else limit
        )
    more = room > 0 and len(due) >= limit
    if not look_further:
        timely = [one for at, one in enumerate(due) if one.lane == Lane.REPLY or at < limit_of_notices]
        due, more = timely, more or len(timely) < len(due)
    # Without a link the slow lanes wait here, where they can still be stopped.
    reachable = await sms_links.put_off_unreachable(tx, due, cut_off) if cut_off else due
    wanted = await still_wanted(tx, reachable)
    chats = (
        await pacing.chat_paces(tx, {one.address for one in wanted}) if wanted and rate.chat_seconds else {}
    )
    sends: list[tuple[float, Outgoing]] = []
    holds, paces = [], {}
    for message in wanted:
        if free_at >= (reply_horizon if message.lane == Lane.REPLY else horizon) or len(sends) == room:
            more = room > 0
            break
        chat_free_at = max(chats.get(message.address, 0.0), free_at)
        allowed_at = chat_free_at - (rate.chat_burst - 1) * rate.chat_seconds
        if allowed_at > free_at:
            holds.append((message.id, allowed_at - now, False))
            continue
        if rate.chat_seconds:
            chats[message.address] = paces[message.address] = chat_free_at + rate.chat_seconds
        holds.append((message.id, lease_seconds, True))
        sends.append((free_at - now, message))
        free_at += cost(message) / rate.per_second
    if free_at > max(stored, now) or stored < now - _TRACE_SECONDS:
        paces[channel] = free_at
    await outbox.hold(tx, holds)
    await pacing.save_paces(tx, paces)
    passed_over = len(wanted) < len(due) or len(sends) < len(holds)
    # Putting off a long queue must not take all the process's time.
    rest = HORIZON_SECONDS if due and not reachable else 0.0
    return Dispatch(sends, max(rest, free_at - now - HORIZON_SECONDS / 2) if more else None, passed_over)


async def _rest_chats(tx: Transaction, attempts: Sequence[Attempt], rate: Rate, now: float) -> None:
    """Makes a chat that was told to wait do so in every lane, with its burst used up."""
    burst = (rate.chat_burst - 1) * rate.chat_seconds
    resting = {
        each.message.address: now + each.retry_after + burst for each in attempts if each.only_its_chat
    }
    await pacing.save_paces(tx, resting)


async def clear_off_channel(tx: Transaction, *, channel: str) -> bool:
    """Reroutes or drops some of what waits for a channel that no replica serves.

    Returns False once nothing is left.
    """
    now, last_used = await pacing.lock_channel(tx, channel)
    if last_used > now - _OFF_AFTER_SECONDS:
        return False
    due = await outbox.due_messages(
        tx, channel=channel, lanes=(Lane.REPLY, Lane.BULK), limit=_REROUTED_AT_A_TIME
    )
    await record_attempts(tx, [Attempt(message, "channel_off") for message in await still_wanted(tx, due)])
    return bool(due)
