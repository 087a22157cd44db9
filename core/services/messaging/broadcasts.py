"""Telling the holders of very many cards one piece of news that cannot wait behind the bills."""

from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import datetime

from core.services.messaging.notifications import listeners_of
from core.storage.audiences import audiences
from core.storage.outbox import Lane, Outgoing, enqueue_copies, replan_queries
from core.storage.transaction import Transaction
from locales import Language, Text

_BATCH = 5000
_MANY = 1000
_CARDS_NAMED = 3
# A character for private use keeps the cards' place, so that each version is rendered only once.
_CARDS = "\ue000"
# A channel, its reader's language, and the language of the SMS to fall back on.
_Version = tuple[str, Language, Language]


async def broadcast(
    tx: Transaction,
    *,
    cards: Mapping[int, str],
    key: str,
    text: Callable[[str], Text],
    expires_at: datetime,
    buttons: Sequence[tuple[Text, str]] = (),
    but_not: Collection[str] = (),
    only: Collection[str] | None = None,
) -> int:
    """Queues one notice for each person, however many of the cards they hold. Returns how many it queued.

    `cards` gives the card numbers by account, and `text` words the notice for a person's. The key must be
    new. `but_not` and `only` are addresses.
    """
    ids = sorted(cards)
    people: dict[str, tuple[_Version, list[int]]] = {}
    for start in range(0, len(ids), _BATCH):
        for account_id, audience in sorted((await audiences(tx, ids[start : start + _BATCH])).items()):
            for listener in listeners_of(audience, reminder=False):
                address, version = (
                    listener.address,
                    (listener.channel, listener.language, audience.by_sms.language),
                )
                if address and address not in but_not and (only is None or address in only):
                    people.setdefault(address, (version, []))[1].append(account_id)
    by_version: dict[_Version, list[tuple[str, int, str]]] = {}
    for address, (version, held) in people.items():
        named = ", ".join([cards[each] for each in held[:_CARDS_NAMED]]) + "..." * (len(held) > _CARDS_NAMED)
        by_version.setdefault(version, []).append((address, held[0], named))
    notice = text(_CARDS)
    for (channel, language, sms_language), copies in by_version.items():
        sms = channel == "sms"
        model = Outgoing(
            channel=channel,
            address="",
            kind="notice",
            lane=Lane.NOTICE,
            key=key,
            expires_at=expires_at,
            language=language,
            text=notice.render(language, sms=sms),
            buttons=() if sms else [[(label.render(language), value)] for label, value in buttons],
            by_sms=None if sms else (sms_language, notice.render(sms_language, sms=True)),
        )
        for start in range(0, len(copies), _BATCH):
            await enqueue_copies(tx, model, blank=_CARDS, copies=copies[start : start + _BATCH])
    if len(people) >= _MANY:
        await replan_queries(tx)
    return len(people)
