"""Telling the holders of very many cards one piece of news that cannot wait behind the bills."""

from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import datetime
from functools import cache

from core.services.messaging.notifications import listeners_of
from core.storage.audiences import Listener, audiences
from core.storage.outbox import Lane, Outgoing, enqueue_in_bulk
from core.storage.transaction import Transaction
from locales import Language, Text

_BATCH = 5000
_CARDS_NAMED = 3
# No stored text holds a NUL, so it can keep the cards' place in a message that is rendered only once.
_CARDS = "\x00"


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

    @cache
    def template(language: Language, sms: bool) -> str:
        return text(_CARDS).render(language, sms=sms)

    @cache
    def rows_of_buttons(language: Language) -> list[list[tuple[str, str]]]:
        return [[(label.render(language), value)] for label, value in buttons]

    def addressed(listener: Listener, by_sms: Listener, held: list[int]) -> Outgoing:
        named = ", ".join(cards[each] for each in held[:_CARDS_NAMED]) + "..." * (len(held) > _CARDS_NAMED)
        sms = listener.channel == "sms"
        fallback = None if sms else (by_sms.language, template(by_sms.language, True).replace(_CARDS, named))
        return Outgoing(
            channel=listener.channel,
            address=listener.address,
            kind="notice",
            lane=Lane.NOTICE,
            key=key,
            account_id=held[0],
            expires_at=expires_at,
            language=listener.language,
            text=template(listener.language, sms).replace(_CARDS, named),
            buttons=() if sms else rows_of_buttons(listener.language),
            by_sms=fallback,
        )

    ids = sorted(cards)
    people: dict[str, tuple[Listener, Listener, list[int]]] = {}
    for start in range(0, len(ids), _BATCH):
        for account_id, audience in sorted((await audiences(tx, ids[start : start + _BATCH])).items()):
            for listener in listeners_of(audience, reminder=False):
                address = listener.address
                if address and address not in but_not and (only is None or address in only):
                    people.setdefault(address, (listener, audience.by_sms, []))[2].append(account_id)
    everyone = list(people.values())
    for start in range(0, len(everyone), _BATCH):
        await enqueue_in_bulk(tx, [addressed(*person) for person in everyone[start : start + _BATCH]])
    return len(everyone)
