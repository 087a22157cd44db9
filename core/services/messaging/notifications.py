"""Telling a card's holders something that they did not ask for just now."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import select

from core.storage.allowances import Allowance
from core.storage.attachments import Attachment
from core.storage.audiences import Audience, Listener, audiences
from core.storage.outbox import Lane, Outgoing, enqueue, known_keys
from core.storage.tables.people import people
from core.storage.transaction import Transaction
from locales import Language, Text

CODES_TO_A_NUMBER = Allowance("sms_codes", 20, timedelta(days=1))
CODE_LIFETIME = timedelta(minutes=15)
_BATCH = 1000


@dataclass(frozen=True, slots=True, kw_only=True)
class Notification:
    account_id: int
    key: str
    text: Text
    reminder: bool = False  # ended by STOP
    attachment: Attachment | None = None
    buttons: Sequence[tuple[Text, str]] = ()  # a label and `cmd:<text command>`; Telegram only
    expires_at: datetime | None = None
    quiet_hours: bool = True
    by_sms: bool = True  # or else only those in Telegram get it


async def notify(
    tx: Transaction,
    *,
    account_id: int,
    key: str,
    text: Text,
    reminder: bool = False,
    attachment: Attachment | None = None,
    buttons: Sequence[tuple[Text, str]] = (),
    expires_at: datetime | None = None,
    quiet_hours: bool = True,
) -> bool:
    """Queues a notice to a card's holders, once for each key.

    It goes by Telegram to each linked person, or else by SMS. Returns True if it was queued now.
    """
    notification = Notification(
        account_id=account_id,
        key=key,
        text=text,
        reminder=reminder,
        attachment=attachment,
        buttons=buttons,
        expires_at=expires_at,
        quiet_hours=quiet_hours,
    )
    return bool(await _queue(tx, [notification], Lane.BULK if reminder else Lane.NOTICE))


async def notify_each(tx: Transaction, notifications: Sequence[Notification]) -> int:
    """Queues a few notices as `notify` does. Returns how many were queued now."""
    return await _queue(tx, notifications, Lane.NOTICE) if notifications else 0


async def notify_many(tx: Transaction, notifications: Sequence[Notification]) -> int:
    """Queues notices as `notify` does, but behind everything that is meant for one card.

    Returns how many were queued now.
    """
    queued = 0
    for start in range(0, len(notifications), _BATCH):
        queued += await _queue(tx, notifications[start : start + _BATCH], Lane.BULK)
    return queued


async def notify_addresses(
    tx: Transaction, notices: Sequence[tuple[str, str, str, Language, Text]], *, lane: Lane = Lane.ANY_HOUR
) -> None:
    """Queues each (key, channel, address, language, text), for people who do not hold the card in it."""
    messages = [
        Outgoing(
            channel=channel,
            address=address,
            kind="notice",
            lane=lane,
            key=key,
            language=language,
            text=text.render(language, sms=channel == "sms"),
        )
        for key, channel, address, language, text in notices
    ]
    await enqueue(tx, messages)


async def notify_applicant(
    tx: Transaction,
    *,
    person_id: int,
    phone: str,
    key: str,
    text: Text,
    buttons: Sequence[tuple[Text, str]],
    expires_at: datetime | None,
) -> None:
    """Queues a notice to a person about no card. If they have blocked the bot, it goes by SMS."""
    person = (await tx.execute(select(people).where(people.c.id == person_id))).one()
    language: Language = person.language or "hy"
    sms = person.blocked or person.channel == "sms"
    notice = Outgoing(
        channel="sms" if sms else person.channel,
        address=phone if sms else person.address,
        kind="notice",
        lane=Lane.NOTICE,
        key=key,
        expires_at=expires_at,
        language=language,
        text=text.render(language, sms=sms),
        buttons=() if sms else [[(label.render(language), value)] for label, value in buttons],
    )
    await enqueue(tx, [notice])


async def send_sms(tx: Transaction, *, phone: str, key: str, text: Text, language: Language) -> None:
    """Queues an SMS with a one-time code. It is sent at any hour, and never shown to staff."""
    # Not a refusal, which would tell a stranger that the card they named exists.
    spent = await CODES_TO_A_NUMBER.is_spent(tx, phone)
    if not spent:
        await CODES_TO_A_NUMBER.spend(tx, phone)
    code = Outgoing(
        channel="sms",
        address=phone,
        kind="code",
        key=key,
        language=language,
        text="" if spent else text.render(language, sms=True),
        expires_at=tx.now + CODE_LIFETIME,
        withheld="daily_limit" if spent else None,
    )
    await enqueue(tx, [code])


async def _queue(tx: Transaction, notifications: Sequence[Notification], lane: Lane) -> int:
    known = await known_keys(tx, [notification.key for notification in notifications])
    new = {notification.key: notification for notification in notifications if notification.key not in known}
    of_card = await audiences(tx, {notification.account_id for notification in new.values()})
    messages = [
        _addressed(notification, listener, of_card[notification.account_id].by_sms, lane)
        for notification in new.values()
        for listener in listeners_of(of_card[notification.account_id], reminder=notification.reminder)
        if notification.by_sms or listener.channel != "sms"
    ]
    await enqueue(tx, messages)
    return len({message.key for message in messages if not message.withheld})


def listeners_of(audience: Audience, *, reminder: bool) -> list[Listener]:
    """Returns who is to get a card's notice.

    Someone who has blocked the bot is reached by SMS, but not with a reminder after their STOP.
    """
    on_telegram = [one for one in audience.on_telegram if not one.blocked or (reminder and one.stopped)]
    if on_telegram and len(on_telegram) == len(audience.on_telegram):
        return on_telegram
    return [*on_telegram, audience.by_sms]


def _addressed(notification: Notification, listener: Listener, by_sms: Listener, lane: Lane) -> Outgoing:
    text, language, sms = notification.text, listener.language, listener.channel == "sms"
    stopped = notification.reminder and listener.stopped
    falls_back = notification.by_sms and not sms
    return Outgoing(
        channel=listener.channel,
        address=listener.address,
        kind="reminder" if notification.reminder else "notice",
        lane=lane if notification.quiet_hours else Lane.ANY_HOUR,
        key=notification.key,
        account_id=notification.account_id,
        expires_at=notification.expires_at,
        language=language,
        text=text.render(language, sms=sms),
        buttons=() if sms else [[(label.render(language), value)] for label, value in notification.buttons],
        attachment=notification.attachment,
        by_sms=(by_sms.language, text.render(by_sms.language, sms=True)) if falls_back else None,
        withheld="stopped" if stopped else None if listener.address else "no_number",
    )
