"""Which points are netted together, month by month."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from sqlalchemy import ColumnElement, bindparam, delete, insert, or_, select, update

from core.refusals import Conflict, NotFound
from core.rules.months import Month
from core.rules.suppliers import supplied_between
from core.services.billing.calculation.locks import lock_books
from core.services.billing.calculation.supply_terms import load_supply_terms
from core.services.billing.calculation.terms import signing_day
from core.services.billing.corrections.rechecks import queue_imported, queue_rechecks
from core.services.validation import check_day
from core.storage.accounts import account_by_id
from core.storage.audit import audit
from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.books import bills
from core.storage.tables.imported_bills import imported_bills
from core.storage.tables.memberships import memberships
from core.storage.transaction import Transaction
from locales import Text

_ROW = memberships.c
_CHUNK = 2000


@dataclass(frozen=True, slots=True)
class Membership:
    """A card's time in a group or as an APP.

    An APP with one point is its own founder. `until` is the first month that is no longer netted.
    """

    account_id: int
    founder_id: int
    plant_kw: Decimal | None
    since: Month
    until: Month | None = None
    signed_on: date | None = None

    def covers(self, month: Month) -> bool:
        return self.since <= month and (self.until is None or month < self.until)

    def overlaps(self, other: "Membership") -> bool:
        return all(one.until is None or two.since < one.until for one, two in ((self, other), (other, self)))


_MEMBERSHIPS = select(*(_ROW[name] for name in Membership.__match_args__)).order_by(
    _ROW.account_id, _ROW.since
)
_OF_A_CARD = _MEMBERSHIPS.where(_ROW.account_id == bindparam("account_id"))


async def list_memberships(tx: Transaction, *, account_id: int) -> list[Membership]:
    return [Membership(*row) for row in await tx.execute(_OF_A_CARD, {"account_id": account_id})]


async def membership_in(tx: Transaction, *, account_id: int, month: Month) -> Membership | None:
    own = await list_memberships(tx, account_id=account_id)
    return next((each for each in own if each.covers(month)), None)


async def add_memberships(tx: Transaction, *, memberships: Sequence[Membership]) -> int:
    """Adds memberships, and returns how many were new.

    Months that are billed already are queued for netting again.
    """
    added = 0
    for start in range(0, len(memberships), _CHUNK):
        added += await _add(tx, memberships[start : start + _CHUNK])
    return added


async def end_membership(tx: Transaction, *, account_id: int, until: Month) -> None:
    """Ends a card's membership.

    From `until` on the point is not netted. A founder's surplus is settled with the month before.
    """
    check_day(until.start, "until")
    await lock_books(tx, [account_id])
    lasting = _ROW.account_id == account_id, or_(_ROW.until.is_(None), _ROW.until > until)
    if not await _select(tx, *lasting):
        if await _select(tx, _ROW.account_id == account_id, _ROW.until == until):
            return
        raise NotFound(Text("books.not_a_member"))
    founders = {each.founder_id for each in await _select(tx, *lasting)}
    for each in await _select(tx, *lasting, _ROW.since >= until):
        # The card's record keeps what the row said (§33).
        await audit(
            tx,
            "membership.cancelled",
            account_id=account_id,
            founder=(await account_by_id(tx, each.founder_id)).card,
            plant_kw=each.plant_kw,
            starts=each.since,
            signed_on=each.signed_on,
        )
    await tx.execute(delete(memberships).where(*lasting, _ROW.since >= until))
    await tx.execute(update(memberships).where(*lasting).values(until=until))
    await audit(tx, "membership.ended", account_id=account_id, until=until)
    await _net_again(tx, {account_id, *founders}, until)


async def change_plant(tx: Transaction, *, account_id: int, plant_kw: Decimal, since: Month) -> None:
    """Gives a netted card's plant a new kW from a month on. Its netting and its surplus go on unbroken."""
    await lock_books(tx, [account_id])
    own = _ROW.account_id == account_id
    present = await membership_in(tx, account_id=account_id, month=since)
    if present and present.since < since:
        await tx.execute(update(memberships).where(own, _ROW.since == present.since).values(until=since))
        # The first signing still decides the settlement period.
        rest = replace(present, since=since, signed_on=signing_day(present.signed_on, present.since))
        await tx.execute(insert(memberships).values(_row(rest)))
    await tx.execute(update(memberships).where(own, _ROW.since >= since).values(plant_kw=plant_kw))
    await audit(tx, "membership.plant_changed", account_id=account_id, plant_kw=plant_kw, starts=since)


def unbroken(own: Sequence[Membership]) -> list[Membership]:
    """Joins a card's memberships, oldest first, that only a change of kW divides. The first kW is kept."""
    joined: list[Membership] = []
    for each in own:
        if joined and (joined[-1].founder_id, joined[-1].until) == (each.founder_id, each.since):
            joined[-1] = replace(joined[-1], until=each.until)
        else:
            joined.append(each)
    return joined


async def _add(tx: Transaction, wanted: Sequence[Membership]) -> int:
    ids = {each for membership in wanted for each in (membership.account_id, membership.founder_id)}
    await lock_books(tx, ids)
    present = defaultdict(list)
    for membership in await _select(tx, among(tx, _ROW.account_id, ids)):
        present[membership.account_id].append(membership)
    new, supply_terms = [], await load_supply_terms(tx, ids)
    for membership in wanted:
        check_day(membership.since.start, "since")
        own = present[membership.account_id]
        if any(_same_start(membership, each) for each in own):
            continue
        if any(membership.overlaps(each) for each in own):
            card = (await account_by_id(tx, membership.account_id)).card
            raise Conflict(Text("books.already_a_member", card=card), field="since")
        if supplied_between(supply_terms.get(membership.account_id, ()), membership.since, membership.until):
            card = (await account_by_id(tx, membership.account_id)).card
            raise Conflict(Text("supplier.cannot_be_netted", card=card), field="since")
        own.append(membership)
        new.append(membership)
    if new:
        joining = {each for membership in new for each in (membership.account_id, membership.founder_id)}
        closed = select(accounts.c.id).where(
            among(tx, accounts.c.id, joining), accounts.c.closed_on.is_not(None)
        )
        if closed_id := await tx.scalar(closed.limit(1)):
            (await account_by_id(tx, closed_id)).require_open()
        await tx.execute(insert(memberships), [_row(each) for each in new])
        await _net_again(tx, joining, min(each.since for each in new))
    return len(new)


def _same_start(one: Membership, other: Membership) -> bool:
    return (one.founder_id, one.plant_kw, one.since) == (other.founder_id, other.plant_kw, other.since)


def _row(membership: Membership) -> dict[str, object]:
    return {name: getattr(membership, name) for name in Membership.__match_args__}


async def _net_again(tx: Transaction, account_ids: set[int], since: Month) -> None:
    """Queues the cards that were billed from `since` on to be netted again.

    The month before counts too: whether it settles depends on what follows it.
    """
    billed = among(tx, bills.c.account_id, account_ids) & (bills.c.month >= since - 1)
    await queue_rechecks(tx, billed=billed, cause="membership")
    await queue_imported(tx, among(tx, imported_bills.c.account_id, account_ids), cause="membership")


async def _select(tx: Transaction, *conditions: ColumnElement[bool]) -> list[Membership]:
    return [Membership(*row) for row in await tx.execute(_MEMBERSHIPS.where(*conditions))]
