"""Keeping a card's balance at what another billing system stated, whatever order its files arrive in.

A stated balance holds at the end of its day. One kind of ledger entry makes up the difference from the books,
and is put right whenever a bill or a payment of that day or earlier comes or goes.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from datetime import date, datetime
from itertools import pairwise
from typing import Any, NamedTuple

from sqlalchemy import func, insert, select

from core.rules.bill_differences import amounts_making
from core.rules.months import Month
from core.rules.units import to_luma
from core.rules.yerevan import yerevan_date
from core.services.billing.ledger.adjustments import pending_adjustments
from core.storage.columns import month_key
from core.storage.stored import CardsQuery, among, key_after, stored
from core.storage.tables.accounts import accounts
from core.storage.tables.books import adjustments, bills, ledger
from core.storage.tables.imported_bills import stated_balances, taken_adjustments
from core.storage.transaction import Transaction

IMPORTED_BILL, STATED_BALANCE = "imported_bill", "stated_balance"  # kinds of ledger entry

_ROW, _OTHER = stated_balances.c, stated_balances.alias("other").c
_NEWEST = (
    select(_OTHER.id)
    .where(_OTHER.account_id == accounts.c.id, _OTHER.withdrawn_at.is_(None))
    .order_by(_OTHER.day.desc(), _OTHER.id.desc())
    .limit(1)
)
_LATEST = CardsQuery(
    lambda among: (
        select(
            accounts.c.id,
            _ROW.id,
            _ROW.day,
            _ROW.entered_at,
            stored(_ROW.balance),
            stored(accounts.c.opening_balance),
        )
        .join_from(accounts, stated_balances, _ROW.id == _NEWEST.correlate(accounts).scalar_subquery())
        .where(among(accounts.c.id))
    )
)
_ENTRIES = CardsQuery(
    lambda among: (
        select(*(stored(ledger.c[name]) for name in _Entry._fields))
        .where(among(ledger.c.account_id))
        .order_by(ledger.c.id)
    )
)
_LAST_OWN = CardsQuery(
    lambda among: (
        select(bills.c.account_id, func.max(stored(bills.c.month)))
        .where(among(bills.c.account_id))
        .group_by(bills.c.account_id)
    )
)
_COLUMNS = ("account_id", "month", "day", "kind", "amount", "reference", "note", "entered_at", "entered_by")


class _Entry(NamedTuple):
    account_id: int
    id: int
    day: date
    kind: str
    amount: int
    reverses_id: int | None
    cause: str | None
    month: int
    entered_at: datetime
    note: str | None


class Gap(NamedTuple):
    """The luma by which a card's stated balance is above its books. With none stated, `id` is None."""

    id: int | None
    day: date
    luma: int
    in_all: int = 0  # with what has been made up since that balance was stated


class Posting(NamedTuple):
    account_id: int
    month: int
    day: date
    kind: str
    luma: int
    reference: str | None = None
    note: str | None = None


async def balance_gaps(
    tx: Transaction, account_ids: Collection[int], *, unstated_too: bool = False
) -> dict[int, Gap]:
    """Returns the gaps by account. `unstated_too` also finds what an undone balance has left behind."""
    latest = {row[0]: row[1:] for row in await _LATEST.rows(tx, account_ids)}
    entries = defaultdict(list)
    for row in await _ENTRIES.rows(tx, account_ids if unstated_too else latest):
        entries[row[0]].append(_Entry._make(row))
    gaps = {}
    for account_id in latest.keys() | entries.keys():
        own = entries[account_id]
        made_up = sum(each.amount for each in own if each.kind == STATED_BALANCE)
        if account_id in latest:
            balance_id, day, at, stated, opening = latest[account_id]
            luma = stated - opening - _known_to(day, at, own) - made_up
            since = sum(each.amount for each in own if each.kind == STATED_BALANCE and each.entered_at >= at)
            gap = Gap(balance_id, day, luma, luma + since)
        else:
            gap = Gap(None, tx.today, -made_up)
        if gap.luma:
            gaps[account_id] = gap
    return gaps


def _known_to(day: date, stated_at: datetime, entries: Sequence[_Entry]) -> int:
    """Sums the entries that a balance of that day has in it."""
    known: dict[int | None, bool] = {}
    for each in entries:
        # What puts a mistaken entry right belongs to that entry's day. A bank's reversal is news of its own.
        mends = each.cause in ("withdrawn", "undone", "moved")
        mended = known.get(each.reverses_id) if mends else None
        known[each.id] = _is_known(each, day, stated_at) if mended is None else mended
    for old, new in pairwise(entries):
        if _is_reissue(old, new):  # Until its new day, the other system had the bill as it was before.
            known[old.id] = known[new.id]
    return sum(each.amount for each in entries if each.kind != STATED_BALANCE and known[each.id])


def _is_reissue(old: _Entry, new: _Entry) -> bool:
    """Tells whether two entries move one bill between two days and two totals."""
    one_act = old.kind == new.kind == IMPORTED_BILL and (old.note, old.entered_at) == (
        new.note,
        new.entered_at,
    )
    return one_act and old.day < new.day and old.amount * new.amount < 0 and old.amount != -new.amount


def _is_known(entry: _Entry, day: date, stated_at: datetime) -> bool:
    if entry.day > day:
        return False
    since = entry.entered_at > stated_at
    if entry.kind in ("bill", "supplement"):  # The other system has only those from before it took over.
        return not since and entry.month < month_key(Month.of(day))
    # A balance that was sent before its day had ended cannot have the payments made after it.
    return entry.kind == IMPORTED_BILL or not (since and entry.day == yerevan_date(stated_at))


async def follow_stated_balances(
    tx: Transaction, account_ids: Collection[int], *, unstated_too: bool = False
) -> dict[int, Gap]:
    """Closes the gaps of these locked cards, and returns them."""
    gaps = await balance_gaps(tx, account_ids, unstated_too=unstated_too)
    await post_external(
        tx,
        [
            Posting(each, month_key(Month.of(day)), day, STATED_BALANCE, luma, f"balance:{day}")
            for each, (_, day, luma, _) in sorted(gaps.items())
        ],
    )
    if stated := {each: gap for each, gap in gaps.items() if gap.id and gap.in_all}:
        await _take_adjustments(tx, stated)
    return gaps


async def _take_adjustments(tx: Transaction, gaps: dict[int, Gap]) -> None:
    """Marks as taken the waiting amounts by which a balance differs from the books, so that they count once.

    That may show only when the bills and payments that the balance has in it have come too.
    """
    waiting, rows, taken = defaultdict(list), [], taken_adjustments.c
    for each in await pending_adjustments(tx, gaps):
        if yerevan_date(each.posted_at) <= gaps[each.account_id].day:
            waiting[each.account_id].append(each)
    if not waiting:
        return
    earlier = select(taken.balance_id, func.sum(adjustments.c.amount)).join_from(
        taken_adjustments, adjustments
    )
    earlier = earlier.where(among(tx, taken.account_id, waiting)).group_by(taken.balance_id)
    matched = {balance_id: to_luma(amount) for balance_id, amount in await tx.execute(earlier)}
    entered = {"shown_by": "balance", "entered_at": tx.now, "entered_by": str(tx.actor)}
    for account_id, own in waiting.items():
        gap = gaps[account_id]
        shared = {"account_id": account_id, "month": Month.of(gap.day), "balance_id": gap.id, **entered}
        for at in (
            amounts_making(gap.in_all - matched.get(gap.id, 0), [to_luma(each.amount) for each in own]) or ()
        ):
            rows.append({"adjustment_id": own[at].id, **shared})
    if rows:
        await tx.execute(insert(taken_adjustments), rows)


async def post_external(tx: Transaction, postings: Sequence[Posting]) -> None:
    """Appends entries to the ledger. None counts in a month that one of Luys's own bills has closed."""
    last: dict[int, Any] = dict(await _LAST_OWN.rows(tx, {each.account_id for each in postings}))
    rows, moved = [], Counter[int]()
    for account_id, month, *rest in postings:
        counted_in = max(month, key_after(last[account_id])) if account_id in last else month
        rows.append((account_id, counted_in, *rest, tx.now, str(tx.actor)))
    await tx.bulk_insert(ledger, _COLUMNS, rows)
    for each in postings:
        moved[each.account_id] += each.luma
    tx.credited.update(each for each, luma in moved.items() if luma < 0)
