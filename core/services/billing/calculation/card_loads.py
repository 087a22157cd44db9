"""Loading the few cards' dated minimum loads (§74) and feeding arrangements (§28)."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple, TypeVar

from sqlalchemy import select

from core.rules.feeding import Equipment
from core.rules.minimum_load import MinimumLoad
from core.rules.months import Month
from core.storage.stored import CardsQuery
from core.storage.tables.accounts import accounts
from core.storage.tables.card_records import minimum_loads
from core.storage.tables.feeding import feedings, sub_customers
from core.storage.transaction import Transaction

_LOADS = CardsQuery(
    lambda among: select(minimum_loads).where(among(minimum_loads.c.account_id)).order_by(minimum_loads.c.id)
)
_FEEDINGS = CardsQuery(
    lambda among: select(feedings).where(among(feedings.c.account_id)).order_by(feedings.c.id)
)
_FED = CardsQuery(
    lambda among: (
        select(*sub_customers.c["feeding_id", "account_id"], accounts.c.card, sub_customers.c.was_closed)
        .join_from(sub_customers, accounts)
        .where(among(sub_customers.c.feeding_id))
        .order_by(accounts.c.card)
    )
)
_HOSTS = CardsQuery(
    lambda among: (
        select(feedings.c.account_id)
        .join(sub_customers)
        .where(among(sub_customers.c.account_id), feedings.c.taken_back_at.is_(None))
        .distinct()
    )
)


@dataclass(frozen=True, slots=True)
class DatedEntry:
    """What staff entered for a card from a month on."""

    id: int
    since: Month
    reason: str
    entered_at: datetime
    entered_by: str
    taken_back_at: datetime | None
    taken_back_by: str | None
    taken_back_because: str | None


@dataclass(frozen=True, slots=True)
class LoadEntry(DatedEntry):
    load: MinimumLoad


class SubCustomer(NamedTuple):
    account_id: int
    card: str
    was_closed: bool


@dataclass(frozen=True, slots=True)
class Feeding(DatedEntry):
    sub_customers: tuple[SubCustomer, ...]
    equipment: tuple[Equipment, ...]
    losses_billed: bool

    @property
    def cards(self) -> list[str]:
        return [each.card for each in self.sub_customers]


Entry = TypeVar("Entry", bound=DatedEntry)


def in_force(entries: Iterable[Entry], month: Month) -> Entry | None:
    """Returns the entry that holds in a month: the one that began last, and of two such the later."""
    begun = (each for each in entries if each.since <= month and not each.taken_back_at)
    return max(begun, key=lambda each: (each.since, each.id), default=None)


async def load_minimum_loads(tx: Transaction, ids: Collection[int]) -> dict[int, tuple[LoadEntry, ...]]:
    """Returns, by account, every entry, oldest first, with those that were taken back."""
    found: dict[int, tuple[LoadEntry, ...]] = {}
    for row in await _LOADS.rows(tx, ids):
        load = MinimumLoad(row.day_kw, row.day_hours, row.night_kw, row.night_hours)
        found[row.account_id] = (*found.get(row.account_id, ()), LoadEntry(**_entry(row), load=load))
    return found


async def load_feedings(tx: Transaction, ids: Collection[int]) -> dict[int, tuple[Feeding, ...]]:
    """Returns, by host, every arrangement, oldest first, with those that were taken back."""
    rows, fed = await _FEEDINGS.rows(tx, ids), defaultdict(list)
    for feeding_id, *sub_customer in await _FED.rows(tx, [row.id for row in rows]):
        fed[feeding_id].append(SubCustomer(*sub_customer))
    found: dict[int, tuple[Feeding, ...]] = {}
    for row in rows:
        feeding = Feeding(
            **_entry(row),
            sub_customers=tuple(fed[row.id]),
            equipment=tuple(Equipment(**each | {"cards": tuple(each["cards"])}) for each in row.equipment),
            losses_billed=row.losses_billed,
        )
        found[row.account_id] = (*found.get(row.account_id, ()), feeding)
    return found


async def hosts_of(tx: Transaction, ids: Collection[int]) -> set[int]:
    """Returns the cards that feed any of these, or once did."""
    return {row[0] for row in await _HOSTS.rows(tx, ids)}


def _entry(row: Any) -> dict[str, Any]:
    return {name: getattr(row, name) for name in DatedEntry.__dataclass_fields__}
