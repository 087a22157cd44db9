"""Finding the open cards that have the same meter. A meter belongs on one at a time."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import groupby

from sqlalchemy import exists, func, or_, select

from core.storage.tables.accounts import accounts, meters
from core.storage.transaction import Transaction

# Letter case and leading zeros do not make another meter. A serial of zeros alone names none.
_KEY = func.lower(func.ltrim(meters.c.serial, "0"))
_LATER = meters.alias("later")
_REPLACED = exists().where(
    _LATER.c.account_id == meters.c.account_id,
    _LATER.c.withdrawn_at.is_(None),
    _LATER.c.installed_on.is_not(None),
    or_(meters.c.installed_on.is_(None), _LATER.c.installed_on > meters.c.installed_on),
)
_IN_PLACE = (
    select(_KEY, meters.c.serial, accounts.c.card)
    .where(meters.c.withdrawn_at.is_(None), accounts.c.withdrawn_at.is_(None))
    .join_from(meters, accounts)
    .where(accounts.c.closed_on.is_(None), ~_REPLACED)
)


@dataclass(frozen=True, slots=True)
class SharedMeter:
    serial: str
    cards: tuple[str, ...]  # the oldest first


def serial_key(serial: str) -> str:
    return serial.lstrip("0").lower()


async def open_cards_on(tx: Transaction, serial: str) -> list[str]:
    """Returns the open cards that have this meter in place."""
    if not _names_a_meter(serial):
        return []
    same = func.lower(func.ltrim(serial, "0")) == _KEY
    return [row.card for row in await tx.execute(_IN_PLACE.where(same).order_by(accounts.c.id))]


async def cards_by_meter(tx: Transaction, serials: Collection[str]) -> dict[str, list[str]]:
    """Returns, by `serial_key`, the open cards that have each meter, or else the last that had it."""
    named = [each for each in serials if _names_a_meter(each)]
    in_place = (accounts.c.closed_on.is_(None) & ~_REPLACED).label("in_place")
    query = (
        select(meters.c.serial, accounts.c.card, in_place)
        .join_from(meters, accounts)
        .where(meters.c.withdrawn_at.is_(None), accounts.c.withdrawn_at.is_(None))
        # SQLite lowers only Latin letters, so the others are looked for as they are written too.
        .where(_KEY.in_({*map(serial_key, named), *(each.lstrip("0") for each in named)}))
    )
    present: dict[str, list[str]] = {}
    past = {}
    for serial, card, has_it in await tx.execute(query.order_by(meters.c.id)):
        if has_it:
            present.setdefault(serial_key(serial), []).append(card)
        past[serial_key(serial)] = [card]
    return past | present


async def shared_meters(tx: Transaction) -> list[SharedMeter]:
    """Returns every meter that is in place on several open cards."""
    twins = meters.alias("twins")
    key = func.lower(func.ltrim(twins.c.serial, "0")).label("key")
    repeated = select(key).group_by("key").having(func.count() > 1)
    rows = await tx.execute(_IN_PLACE.where(_KEY.in_(repeated), _KEY != "").order_by(meters.c.id))
    groups = (list(same) for _, same in groupby(sorted(rows, key=lambda row: row[0]), lambda row: row[0]))
    return [
        SharedMeter(same[0].serial, tuple(row.card for row in same))
        for same in groups
        if len(same) > 1 and _names_a_meter(same[0].serial)
    ]


def _names_a_meter(serial: str) -> bool:
    """Tells a serial from what is written for none, such as 0 or "unknown"."""
    return any(character in "123456789" for character in serial)
