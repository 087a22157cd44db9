"""The APP columns, which become memberships once every card of the file exists."""

from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import exists, select

from core.imports.cards import CardFinder
from core.imports.kinds.accounts.details import Record
from core.imports.loading import Load
from core.rules.suppliers import supplied_between
from core.rules.units import from_wh
from core.services.billing.calculation.supply_terms import load_supply_terms
from core.services.billing.changes.memberships import Membership, add_memberships
from core.storage.columns import month_of
from core.storage.stored import among, stored
from core.storage.tables.accounts import accounts
from core.storage.tables.books import bills
from core.storage.tables.memberships import memberships
from locales import Text

_BATCH = 2000


class Point(NamedTuple):
    row: int
    card: str
    plant_w: int | None
    since: int  # 0 if the file leaves it blank
    founder: str


def point_in(load: Load, record: Record) -> Point | None:
    row, plant_w, since, founder = (record[name] for name in ("row", "app_kw", "app_since", "app_group"))
    if plant_w or founder:
        return Point(row, record["card"], plant_w or None, since or 0, founder or record["card"])
    if since:
        load.report.refuse(row, "app_kw", Text("imports.app.plant_or_group_needed"))
    return None


async def add_points(load: Load, points: Sequence[Point]) -> set[int]:
    """Adds the memberships of the file's APP and group points.

    Returns the numbers of the rows that added a membership.
    """
    wanted = await _memberships(load, await _dated(load, await _without_closed(load, points)))
    present = await _present(
        load, sorted({key for each in wanted.values() for key in (each.account_id, each.founder_id)})
    )
    new, supply_terms = {}, await load_supply_terms(load.tx, {each.account_id for each in wanted.values()})
    for row, each in wanted.items():
        own = present.setdefault(each.account_id, [])
        if any(
            (other.founder_id, other.plant_kw, other.since) == (each.founder_id, each.plant_kw, each.since)
            for other in own
        ):
            continue
        if any(map(each.overlaps, own)):
            load.report.refuse(row, "app_since", Text("imports.app.other_terms"))
        elif supplied_between(supply_terms.get(each.account_id, ()), each.since, each.until):
            load.report.refuse(row, "app_since", Text("supplier.not_netted_in_file"))
        else:
            own.append(each)
            new[row] = each
    for row, each in new.items():
        founding = (
            other for other in present.get(each.founder_id, ()) if other.founder_id == each.founder_id
        )
        if not any(other.since <= each.since and other.overlaps(each) for other in founding):
            load.report.refuse(row, "app_group", Text("imports.app.no_founder", month=each.since))
    if not load.report.problem_count:
        await add_memberships(load.tx, memberships=(added := list(new.values())))
        for start in range(0, len(added), _BATCH):
            await load.journal.note("memberships", added[start : start + _BATCH])
    return set(new)


async def _without_closed(load: Load, points: Sequence[Point]) -> list[Point]:
    """Leaves out the points whose own or founder's contract has ended. A nightly file may keep them."""
    if not points:
        return []
    closed = set(
        (await load.tx.execute(select(accounts.c.card).where(accounts.c.closed_on.is_not(None)))).scalars()
    )
    return [each for each in points if each.card not in closed and each.founder not in closed]


async def _dated(load: Load, points: Sequence[Point]) -> list[Point]:
    """Returns the points, each with its first month.

    A blank month is the one on record or, until the card is billed, its founder's or its `bill_from`.
    """
    blank = [each for each in points if not each.since]
    cards = sorted({card for each in blank for card in (each.card, each.founder)})
    live = (memberships.c.account_id == accounts.c.id) & memberships.c.until.is_(None)
    query = select(
        accounts.c.card,
        stored(memberships.c.since),
        stored(accounts.c.bill_from),
        exists().where(bills.c.account_id == accounts.c.id),
    ).outerjoin_from(accounts, memberships, live)
    months: dict[str, int] = {}
    unbilled: dict[str, int] = {}
    for start in range(0, len(cards), _BATCH):
        found = await load.tx.execute(query.where(accounts.c.card.in_(cards[start : start + _BATCH])))
        for card, since, bill_from, billed in found:
            months[card] = since or 0
            if not billed:
                unbilled[card] = bill_from or 0
    months |= {each.card: each.since for each in points if each.since}
    for each in sorted(blank, key=lambda each: each.card != each.founder):
        if each.card in unbilled and not months[each.card]:
            months[each.card] = max(months.get(each.founder, 0), unbilled[each.card])
        if not months.get(each.card):
            load.report.refuse(each.row, "app_since", Text("imports.app.month_needed"))
    return [each._replace(since=since) for each in points if (since := months.get(each.card))]


async def _memberships(load: Load, points: Sequence[Point]) -> dict[int, Membership]:
    finder = CardFinder(load, select(accounts.c.card, accounts.c.id))
    wanted: dict[int, Membership] = {}
    for start in range(0, len(points), _BATCH):
        batch = points[start : start + _BATCH]
        cards = await finder.exactly([each.card for each in batch])
        founders = await finder.find([(each.row, each.founder) for each in batch], "app_group")
        for each in (each for each in batch if each.founder in founders):
            plant_kw = from_wh(each.plant_w) if each.plant_w else None
            ids = cards[each.card][0].id, founders[each.founder][0].id
            wanted[each.row] = Membership(*ids, plant_kw, month_of(each.since))
    return wanted


async def _present(load: Load, ids: Sequence[int]) -> dict[int, list[Membership]]:
    query = select(*(memberships.c[name] for name in Membership.__match_args__))
    found: dict[int, list[Membership]] = {}
    for start in range(0, len(ids), _BATCH):
        batch = among(load.tx, memberships.c.account_id, ids[start : start + _BATCH])
        for row in await load.tx.execute(query.where(batch)):
            found.setdefault(row.account_id, []).append(Membership(*row))
    return found
