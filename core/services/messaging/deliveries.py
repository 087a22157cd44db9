"""What becomes of a queued message: whether it should still go, and what follows each attempt."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, time
from typing import Literal

from core.rules.yerevan import YEREVAN
from core.services.messaging.emails import readdress_stale, report_undelivered
from core.services.messaging.rehearsals import drop_unlisted
from core.services.messaging.required_notices import check_deliveries
from core.storage import outbox
from core.storage.audiences import Audience, audiences, set_blocked
from core.storage.outbox import Lane, Outgoing
from core.storage.transaction import Transaction

DAY_STARTS, DAY_ENDS = time(9), time(20)
FIRST_RETRY_SECONDS = 1.0
LONGEST_RETRY_SECONDS = 60.0
LONGEST_DEFERRAL_SECONDS = 1800.0
# A network that is away is waited for, unless SMS can be tried instead.
TRIES_BEFORE_GIVING_UP = 6

Result = Literal[
    "sent",
    "partly_sent",
    "slow_down",
    "unreachable",
    "deferred",
    "error",
    "blocked",
    "rejected",
    "channel_off",
]


@dataclass(frozen=True, slots=True)
class Attempt:
    message: Outgoing
    result: Result
    retry_after: float = 0.0
    only_its_chat: bool = False  # the wait is for this address, and not for the channel
    queued: bool = False  # the gateway took it, but has no link to the operator


def last_open_lane(now: datetime) -> Lane:
    return Lane.BULK if DAY_STARTS <= now.astimezone(YEREVAN).time() < DAY_ENDS else Lane.ANY_HOUR


async def still_wanted(tx: Transaction, messages: Sequence[Outgoing]) -> list[Outgoing]:
    """Returns the messages that are still to be sent.

    It drops what has expired, been superseded or stopped, or lost its recipient while it waited.
    """
    messages = await drop_unlisted(tx, messages)
    of_card = await _audiences(tx, messages)
    superseded = await outbox.superseded_among(tx, messages)
    stale = await readdress_stale(tx, messages)
    wanted, to_reroute = [], []
    dropped: list[tuple[Outgoing, str]] = []
    for message in messages:
        if message.id in stale:
            continue
        is_to_holder = message.key and message.channel != "email"
        audience = of_card.get(message.account_id or 0) if is_to_holder else None
        if not (reason := "superseded" if message.id in superseded else _why_not(message, audience, tx.now)):
            wanted.append(message)
            continue
        dropped.append((message, reason))
        if reason == "blocked" or (reason == "moved" and audience and _unserved(message, audience)):
            to_reroute.append(message)
    await outbox.settle(tx, [(message.id, "dropped", reason) for message, reason in dropped])
    await report_undelivered(tx, dropped)
    await _fall_back(tx, to_reroute)
    await check_deliveries(tx, {message.key for message, _ in dropped if message.key})
    return wanted


async def record_attempts(tx: Transaction, attempts: Sequence[Attempt]) -> None:
    endings: list[tuple[int, str, str | None]] = []
    failed: list[tuple[Outgoing, str]] = []
    for attempt in attempts:
        message, result = attempt.message, attempt.result
        if result == "sent":
            endings.append((message.id, "sent", "queued" if attempt.queued else None))
        elif result == "partly_sent":
            await outbox.put_back(
                tx, replace(message, piece=message.piece + 1, failures=0), seconds=0, reason=None
            )
        elif result == "slow_down":
            await outbox.put_back(tx, message, seconds=attempt.retry_after, reason=None)
        elif _is_tried_again(message, result):
            longest = LONGEST_DEFERRAL_SECONDS if result == "deferred" else LONGEST_RETRY_SECONDS
            pause = min(FIRST_RETRY_SECONDS * 2 ** min(message.failures, 20), longest)
            await outbox.put_back(
                tx, replace(message, failures=message.failures + 1), seconds=pause, reason=result
            )
        else:
            endings.append((message.id, "dropped" if result == "channel_off" else "failed", result))
            failed.append((message, result))
            if result == "blocked":
                await set_blocked(tx, address=message.address, blocked=True)
    await outbox.settle(tx, endings)
    await report_undelivered(tx, failed)
    await _fall_back(tx, [message for message, _ in failed if message.by_sms])
    # One that goes at last, after failing, may have an alert to withdraw.
    late = [each.message for each in attempts if each.result == "sent" and each.message.failures]
    await check_deliveries(
        tx, {message.key for message in (*(each for each, _ in failed), *late) if message.key}
    )


def _is_tried_again(message: Outgoing, result: Result) -> bool:
    if result in ("unreachable", "deferred") and not message.by_sms:
        return True
    return result in ("unreachable", "error") and message.failures + 1 < TRIES_BEFORE_GIVING_UP


def _why_not(message: Outgoing, audience: Audience | None, now: datetime) -> str | None:
    if message.expires_at and message.expires_at <= now:
        return "expired"
    if audience is None:
        return None
    listeners = (audience.by_sms, *audience.on_telegram)
    listener = next((one for one in listeners if one.address == message.address), None)
    if listener is None:
        return "moved"
    if listener.stopped and message.kind == "reminder":
        return "stopped"
    return "blocked" if listener.blocked else None


def _unserved(message: Outgoing, audience: Audience) -> bool:
    return message.channel == "sms" or not audience.on_telegram


async def _fall_back(tx: Transaction, messages: Sequence[Outgoing]) -> None:
    """Queues messages again by SMS, to the card's present number.

    The key lets each be queued once, however many chats failed.
    """
    of_card = await _audiences(tx, messages)
    fallbacks = []
    for message in messages:
        if message.channel == "telegram" and not message.by_sms:
            continue  # It is not worth an SMS.
        phone = of_card[message.account_id or 0].by_sms.address
        language, text = message.by_sms or (message.language, message.text)
        by_sms = replace(message, channel="sms", address=phone, language=language, text=text)
        fallbacks.append(replace(by_sms, buttons=(), by_sms=None, withheld=None if phone else "no_number"))
    await outbox.enqueue(tx, fallbacks)


async def _audiences(tx: Transaction, messages: Sequence[Outgoing]) -> dict[int, Audience]:
    return await audiences(
        tx, {message.account_id for message in messages if message.key and message.account_id}
    )
