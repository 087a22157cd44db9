"""Loading cards' dated terms, and recording the baseline that lies beneath a card's first change."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date
from itertools import groupby
from typing import Any

from sqlalchemy import exists, func, select

from core.rules.card_terms import FOR_GOOD, FROM_THE_START, CardTerms, TermsEntry, TermsHistory
from core.rules.units import to_wh
from core.storage.accounts import Account
from core.storage.columns import month_of
from core.storage.stored import CardsQuery, among, stored
from core.storage.tables.accounts import accounts, meters
from core.storage.tables.books import bills
from core.storage.tables.card_terms import card_terms
from core.storage.transaction import Transaction
from core.storage.withdrawals import METER_STANDS

# In the order of CardTerms.
TERM_COLUMNS = ("tariff_group", "losses_kwh", "ratio", "zones")

_ROW = card_terms.c
_LATER = card_terms.alias("later")
_STANDING = CardsQuery(
    lambda among: select(
        _ROW.account_id,
        *(_ROW.id, _ROW.origin, _ROW.starts, _ROW.ends),
        *(stored(_ROW[name]) for name in TERM_COLUMNS),
    ).where(
        among(_ROW.account_id),
        _ROW.origin != "seen",
        _ROW.takes_back_id.is_(None),
        ~exists().where(_LATER.c.takes_back_id == _ROW.id),
    )
)
_WRITTEN = (
    *("account_id", "origin", "starts", "ends", *TERM_COLUMNS),
    *("file_row", "reason", "entered_at", "entered_by"),
)


async def load_histories(tx: Transaction, account_ids: Collection[int]) -> dict[int, TermsHistory]:
    """Loads, in one query, the histories of those of these cards whose terms have ever changed."""
    entries = defaultdict(list)
    for account_id, entry_id, origin, starts, ends, *terms in await _STANDING.rows(tx, account_ids):
        entry = TermsEntry(entry_id, origin, starts or FROM_THE_START, ends or FOR_GOOD, *terms)
        entries[account_id].append(entry)
    return {account_id: TermsHistory(own) for account_id, own in entries.items()}


async def terms_history(tx: Transaction, account: Account) -> TermsHistory:
    """Loads one card's history. If its terms never changed, those of its row hold throughout."""
    if found := await load_histories(tx, [account.id]):
        return found[account.id]
    return steady_history(account)


def steady_history(account: Account) -> TermsHistory:
    """Returns the history of a card whose terms never changed."""
    terms = CardTerms(account.tariff_group, to_wh(account.losses_kwh), to_wh(account.ratio), account.zones)
    return TermsHistory.steady(terms)


async def baselines(tx: Transaction, account_ids: Collection[int]) -> dict[int, list[TermsEntry]]:
    """Works out, for cards that have no history, the entries that give what their bills and rows say."""
    if not account_ids:
        return {}
    columns = bills.c.account_id, bills.c.month, bills.c.tariff_group, bills.c.losses, bills.c.ratio
    issued = select(*map(stored, columns), bills.c.zones).where(among(tx, bills.c.account_id, account_ids))
    billed = defaultdict(list)
    for row in await tx.execute(issued.order_by(bills.c.month)):
        billed[row[0]].append(row)
    newest = select(func.max(meters.c.installed_on)).where(meters.c.account_id == accounts.c.id, METER_STANDS)
    rows = select(accounts.c.id, newest.scalar_subquery(), *(stored(accounts.c[n]) for n in TERM_COLUMNS))
    return {
        account_id: list(_baseline(billed[account_id], CardTerms(*terms), installed))
        for account_id, installed, *terms in await tx.execute(
            rows.where(among(tx, accounts.c.id, account_ids))
        )
    }


def _baseline(billed: Sequence[Any], present: CardTerms, installed: date | None) -> Iterator[TermsEntry]:
    """Yields the terms as billed, and then the row's. Its ratio and zones are those of the newest meter."""
    starts, last = FROM_THE_START, present
    for last, months in groupby(billed, key=lambda row: CardTerms(*row[2:])):
        ends = month_of(max(row[1] for row in months)).end
        yield TermsEntry(0, "billed", starts, ends, *last)
        starts = ends
    of_older_meters = present._replace(ratio=last.ratio, zones=last.zones)
    if installed and installed > starts and of_older_meters != present:
        yield TermsEntry(0, "card", starts, installed, *of_older_meters)
        starts = installed
    yield TermsEntry(0, "card", starts, FOR_GOOD, *present)


async def append_entries(tx: Transaction, entries: Iterable[tuple[int, TermsEntry, str | None, str]]) -> None:
    """Stores entries, each given with its account before it, and its file's row and its reason after it."""
    rows = [
        (
            *(account_id, entry.origin),
            None if entry.starts == FROM_THE_START else entry.starts,
            None if entry.ends == FOR_GOOD else entry.ends,
            *entry[4:],
            *(file_row, reason, tx.now, str(tx.actor)),
        )
        for account_id, entry, file_row, reason in entries
    ]
    await tx.bulk_insert(card_terms, _WRITTEN, rows)


async def record_baselines(tx: Transaction, account_ids: Collection[int]) -> None:
    """Stores the baselines of these cards, which are locked and have no history."""
    found = await baselines(tx, account_ids)
    await append_entries(tx, ((key, entry, None, "") for key, own in found.items() for entry in own))
