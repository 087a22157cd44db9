"""A payment's history: its first entry, and each later one that reverses the one before."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlalchemy import and_, exists, or_, select

from core.refusals import NotFound
from core.rules.months import Month
from core.services.billing.ledger.payments import Cause, LedgerEntry, select_entries
from core.services.billing.payments.posting import NewEntry
from core.storage.stored import among, stored
from core.storage.tables.books import ledger
from core.storage.transaction import Transaction
from locales import Text


@dataclass(frozen=True, slots=True)
class PaymentHistory:
    """The entries of one payment, oldest first, on whatever cards it has been."""

    reference: str
    entries: list[LedgerEntry]

    @property
    def first(self) -> LedgerEntry:
        return self.entries[0]

    @property
    def last(self) -> LedgerEntry:
        return self.entries[-1]

    @property
    def amount(self) -> Decimal:
        """The sum paid. It is negative for a refund."""
        return -self.first.amount

    @property
    def stands(self) -> bool:
        return self.last.kind not in ("reversal", "refund_reversal")

    @property
    def withdrawn(self) -> bool:
        """Whether its import was undone, which frees its reference."""
        return self.last.cause == "withdrawn"

    @property
    def account_ids(self) -> set[int]:
        return {entry.account_id for entry in self.entries}

    @property
    def reported_changes(self) -> list[LedgerEntry]:
        """The changes that came with a reference of their own, but for those whose import was undone."""
        reported: list[LedgerEntry] = []
        for entry in self.entries:
            if entry.cause == "undone":
                reported = [each for each in reported if each.change_reference != entry.change_reference]
            elif entry.change_reference:
                reported.append(entry)
        return reported

    def next_entry(
        self,
        cause: Cause,
        *,
        day: date,
        reason: str | None,
        account_id: int | None = None,
        change_reference: str | None = None,
        told: bool = True,
    ) -> NewEntry:
        """Returns the entry that reverses the last one.

        A reversal is dated `day`. A payment that comes back, or goes to `account_id`, keeps its own date.
        """
        first, account_id = self.first, account_id or self.last.account_id
        # A mistake leaves the month that it entered, while that is unbilled. A bank's reversal has its own.
        month = Month.of(day if cause == "reversed" else first.day)
        return NewEntry(
            account_id=account_id,
            kind="reversal" if self.stands else "payment",
            day=day if self.stands else first.day,
            month=max([month, *(each.month for each in self.entries if each.account_id == account_id)]),
            amount=-self.last.amount,
            reference=self.reference,
            source=first.source,
            note=reason,
            paid_on=first.day,
            payment_id=first.id,
            reverses_id=self.last.id,
            cause=cause,
            change_reference=change_reference,
            told=told,
        )


async def histories_under(tx: Transaction, references: Collection[str]) -> dict[str, list[PaymentHistory]]:
    """Returns, by reference, the payments and refunds that have it, oldest first."""
    by_id: dict[int, PaymentHistory] = {}
    found = defaultdict(list)
    for entry in reversed(await select_entries(tx, ledger.c.reference.in_(references))):
        if entry.payment_id:
            by_id[entry.payment_id].entries.append(entry)
        elif entry.reference:
            by_id[entry.id] = PaymentHistory(entry.reference, [entry])
            found[entry.reference].append(by_id[entry.id])
    return found


async def payment_history(tx: Transaction, *, account_id: int, entry_id: int) -> PaymentHistory:
    """Returns the history of the payment that this entry of the card's ledger belongs to."""
    row = ledger.c
    own = row.id == entry_id, row.account_id == account_id, row.kind.in_(("payment", "reversal"))
    for entry in await select_entries(tx, *own):
        assert entry.reference
        for history in (await histories_under(tx, [entry.reference]))[entry.reference]:
            if history.first.id == (entry.payment_id or entry.id):
                return history
    raise NotFound(Text("payments.no_such_payment"), field="entry_id")


async def broken_changes(tx: Transaction, account_ids: Collection[int]) -> dict[int, list[int]]:
    """Returns, by account, the months of changes that do not mirror the entry before, and of half moves."""
    before, after = ledger.alias("before"), ledger.alias("after")
    entry, earlier = ledger.c, before.c
    reversal, moved = entry.kind == "reversal", entry.cause == "moved"
    mirrored = exists().where(
        earlier.id == entry.reverses_id,
        earlier.kind != entry.kind,
        earlier.amount == -entry.amount,
        or_(earlier.account_id == entry.account_id, and_(moved, ~reversal)),
    )
    arrived = exists().where(after.c.reverses_id == entry.id)
    query = select(entry.account_id, stored(entry.month)).where(
        among(tx, entry.account_id, account_ids),
        or_(reversal, entry.reverses_id.is_not(None)),
        or_(~mirrored, and_(reversal, moved, ~arrived)),
    )
    broken = defaultdict(list)
    for account_id, month in await tx.execute(query):
        broken[account_id].append(month)
    return broken
