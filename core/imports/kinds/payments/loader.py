"""Storing a payments file: most rows in bulk, and then its reversals and the payments that they name."""

from collections import defaultdict
from collections.abc import Awaitable, Callable, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import select

from core.imports.cards import CardFinder
from core.imports.cells.payment_words import says_cancelled
from core.imports.cells.words import TOTALS, word_key
from core.imports.kinds.payments.columns import NO_CARD, PaymentRow
from core.imports.kinds.payments.lost_zeros import refuse_lost_zeros
from core.imports.kinds.payments.totals import StatedTotals
from core.imports.loading import Load
from core.refusals import NotFound
from core.rules.units import from_luma
from core.services.billing.ledger.history import count_history
from core.services.billing.payments.bank_reversals import BankReversal, record_reversals
from core.services.billing.payments.histories import histories_under
from core.services.billing.payments.receipts import receipts_in_bulk
from core.services.billing.payments.recording import NewPayment, PaymentPolicies, Recorded, record_payments
from core.services.billing.payments.references import days_agree, sources_agree
from core.services.billing.payments.unmatched import unmatched_under
from core.services.policies.subjects.payments import KEEP_UNMATCHED
from core.services.policies.values import policy_value
from core.services.validation import MAX_AMOUNT
from core.storage.tables.accounts import accounts
from core.storage.tables.books import ledger
from core.storage.tables.unmatched_payments import unmatched_payments
from locales import Text

_AT_ONCE = 500
_EMPTY = Text("imports.cell.empty")
_COULD_KEEP = Text("imports.payment.could_keep_unmatched")


class _Placed(NamedTuple):
    """A row with the id of its card, if there is such a card."""

    cells: PaymentRow
    account_id: int | None

    @property
    def day(self) -> date:
        return date.fromordinal(self.cells.ordinal)

    @property
    def amount(self) -> Decimal:
        return from_luma(abs(self.cells.luma))


async def load_payments(load: Load) -> None:
    reversing = []
    if "reverses" in load.report.columns:
        reversing = await load.spool.rows_with_a_value(PaymentRow._fields.index("reverses"))
    policies, keep_unmatched = (
        await PaymentPolicies.load(load.tx),
        await policy_value(load.tx, KEEP_UNMATCHED),
    )
    async with receipts_in_bulk(load.tx):
        await _Loader(load, policies, keep_unmatched, list(map(PaymentRow._make, reversing))).run()
    if history := await count_history(load.tx, after_id=load.journal.marks[ledger]):
        load.report.remarks.append(Text("golive.history.imported", count=history))


class _Loader:
    def __init__(
        self, load: Load, policies: PaymentPolicies, keep_unmatched: bool, reversing: Sequence[PaymentRow]
    ) -> None:
        self._load, self._tx, self._report = load, load.tx, load.report
        self._policies, self._keep_unmatched = policies, keep_unmatched
        self._finder = CardFinder(load, select(accounts.c.card, accounts.c.id))
        self._reversing = defaultdict(list)
        for each in reversing:
            if each.counts:
                self._reversing[each.reverses].append(each)
        self._taken_back: list[_Placed] = []
        self._reversals: list[_Placed] = []
        self._replacements: list[_Placed] = []
        self._cancelled: list[_Placed] = []
        self._doubled: list[int] = []

    async def run(self) -> None:
        totals, every_row_read = StatedTotals(self._report), not self._report.problem_count
        async for batch in self._load.batches():
            rows = list(map(PaymentRow._make, batch))
            totals.add(rows)
            await self._pay(self._put_aside(await self._placed(rows)))
        # In this order a file may hold a payment, its reversal and its replacement, wherever they stand.
        await _in_batches(self._pay, self._taken_back)
        await _in_batches(self._reverse, sorted(self._reversals, key=lambda each: each.day))
        await _in_batches(self._pay, self._replacements)
        await _in_batches(self._refuse_if_credited, self._cancelled)
        await self._finder.refuse_lookalikes(card_at=2)
        if every_row_read:
            totals.refuse_wrong()
        if self._doubled:
            doubled = Text("payments.file.doubled", count=len(self._doubled), row=min(self._doubled))
            self._report.remarks.append(doubled)

    async def _placed(self, rows: Sequence[PaymentRow]) -> list[_Placed]:
        """Finds the rows' cards, and refuses the rows that cannot be money received or taken back."""
        named = [(each.row, each.card) for each in rows]
        cards, ambiguous = await self._finder.find_known(named)
        sound, today = [], self._tx.today.toordinal()
        for each in rows:
            if each.card in ambiguous:
                continue
            if each.reverses and each.status == "cancelled":
                self._report.refuse(each.row, "status", Text("imports.payment.cancelled_reversal"))
                continue
            if not each.counts:
                self._report.left_out += 1
                self._report.tallies[f"payments_{each.status}"] += 1
            elif fault := _fault(each, today):
                self._report.refuse(each.row, *fault)
                continue
            sound.append(_Placed(each, cards[each.card][0].id if each.card in cards else None))
        return sound

    def _put_aside(self, rows: Sequence[_Placed]) -> list[_Placed]:
        """Keeps for later the rows that have to do with a reversal, and returns the plain payments."""
        plain = []
        for each in rows:
            cells = each.cells
            if not cells.counts:
                if cells.status in ("cancelled", "reversed"):
                    self._cancelled.append(each)
            elif cells.reverses:
                self._reversals.append(each)
            elif cells.reference not in self._reversing:
                plain.append(each)
            elif any(_takes_back(reversal, cells) for reversal in self._reversing[cells.reference]):
                self._taken_back.append(each)
            else:
                self._replacements.append(each)
        return plain

    async def _pay(self, rows: Sequence[_Placed]) -> None:
        payments = {
            cells.row: NewPayment(
                cells.reference,
                account_id,
                date.fromordinal(cells.ordinal),
                from_luma(cells.luma),
                cells.source,
                cells.purpose,
                cells.card,
            )
            for cells, account_id in await self._without_unknown_cards(rows)
        }
        await refuse_lost_zeros(self._load, payments)
        recorded = await record_payments(self._tx, payments=list(payments.values()), policies=self._policies)
        await self._count(recorded, list(payments))

    async def _without_unknown_cards(self, rows: Sequence[_Placed]) -> Sequence[_Placed]:
        """Refuses unknown cards, unless the operator keeps them or kept that very payment before."""
        unknown = [each for each in rows if not each.account_id]
        if self._keep_unmatched or not unknown:
            return rows
        listed = await unmatched_under(self._tx, {each.cells.reference for each in unknown})
        refused = set()
        for each in unknown:
            cells = each.cells
            if not any(
                (one.card, one.day, one.amount, one.source)
                == (cells.card, each.day, each.amount, cells.source)
                for one in listed[cells.reference]
            ):
                refused.add(cells.row)
                cause = _EMPTY if cells.card == NO_CARD else Text("common.no_such_card", card=cells.card)
                self._report.refuse(cells.row, "card", cause)
        if refused and _COULD_KEEP not in self._report.remarks:
            self._report.remarks.append(_COULD_KEEP)
        return [each for each in rows if each.cells.row not in refused]

    async def _reverse(self, rows: Sequence[_Placed]) -> None:
        reversals = [
            BankReversal(
                each.cells.reference,
                each.cells.reverses or "",
                each.account_id,
                each.cells.card,
                each.day,
                each.amount,
                each.cells.source,
                each.cells.purpose,
            )
            for each in rows
        ]
        recorded = await record_reversals(self._tx, reversals=reversals)
        # A payment that the file itself marks as cancelled was left out, so there is nothing to take back.
        never_found = [at for at, refusal in recorded.refused.items() if isinstance(refusal, NotFound)]
        cancelled = {(each.cells.reference, each.amount) for each in self._cancelled} if never_found else ()
        for position in never_found:
            if (reversals[position].reverses, reversals[position].amount) in cancelled:
                del recorded.refused[position]
                self._report.left_out += 1
                self._report.tallies["payments_reversed"] += 1
        self._report.tallies["payment_reversals"] += recorded.added
        await self._count(recorded, [each.cells.row for each in rows])

    async def _refuse_if_credited(self, rows: Sequence[_Placed]) -> None:
        """Refuses a cancelled row whose payment is credited, since leaving it out would keep the money."""
        references = {each.cells.reference for each in rows}
        histories = await histories_under(self._tx, references)
        listed = await unmatched_under(self._tx, references)
        for each in rows:
            cells = each.cells
            credited = [
                (one.first.source, one.first.day, one.amount)
                for one in histories[cells.reference]
                if one.stands and each.account_id in one.account_ids
            ]
            credited += [
                (one.source, one.day, one.amount)
                for one in listed[cells.reference]
                if one.status in ("waiting", "advance") and one.card == cells.card
            ]
            repeats = cells.source in self._policies.repeating
            if any(
                amount == each.amount
                and sources_agree(source, cells.source)
                and (days_agree(day, each.day) or (day < each.day and not repeats))
                for source, day, amount in credited
            ):
                cause = Text("imports.payment.cancelled_but_credited", reference=cells.reference)
                self._report.refuse(cells.row, "status", cause)

    async def _count(self, recorded: Recorded, rows: Sequence[int]) -> None:
        journal = self._load.journal
        await journal.note("unmatched", [(each.id, each.status, each.reason) for each in recorded.decided])
        await journal.note_repeats(ledger, recorded.repeated_entry_ids)
        await journal.note_repeats(unmatched_payments, recorded.repeated_unmatched_ids)
        self._report.added += recorded.added
        self._doubled += [rows[position] for position in recorded.doubled]
        self._report.tallies["payments_unmatched"] += recorded.unmatched
        self._report.tallies["payments_still_reversed"] += recorded.still_reversed
        for position, refusal in recorded.refused.items():
            self._report.refuse(rows[position], refusal.field, refusal.text)


async def _in_batches(work: Callable[[Sequence[_Placed]], Awaitable[None]], rows: Sequence[_Placed]) -> None:
    for start in range(0, len(rows), _AT_ONCE):
        await work(rows[start : start + _AT_ONCE])


def _fault(row: PaymentRow, today: int) -> tuple[str, Text] | None:
    if row.currency not in (None, "AMD"):
        return "currency", Text("imports.cell.foreign_currency", currency=row.currency)
    if row.ordinal > today:
        return "date", Text("imports.row.future", day=date.fromordinal(row.ordinal))
    if not row.luma:
        return "amount", Text("imports.cell.out_of_range", value="0", least=Decimal("0.01"), most=MAX_AMOUNT)
    if row.luma < 0 and not row.reverses:
        return "amount", Text("imports.payment.negative")
    if row.card == NO_CARD and word_key(row.reference) in TOTALS:  # A dated total is no payment.
        return "card", _EMPTY
    if row.purpose and not (row.status or row.reverses) and says_cancelled(row.purpose):
        return "purpose", Text("payments.file.noted_as_cancelled", note=row.purpose)
    return None


def _takes_back(reversal: PaymentRow, payment: PaymentRow) -> bool:
    return (
        (reversal.card.lstrip("0"), abs(reversal.luma)) == (payment.card.lstrip("0"), payment.luma)
        and sources_agree(reversal.source, payment.source)
        and reversal.ordinal >= payment.ordinal
    )
