"""Bills that another system issued: old ones, and those of the months that it bills."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import date
from typing import Any

from sqlalchemy import select, update

from core.imports.cards import CardFinder
from core.imports.columns import CARD, KWH, Column, Day, Number, YearMonth
from core.imports.journal import Undo
from core.imports.loading import Kind, Load
from core.imports.table import Row
from core.rules.calendar import Calendar
from core.rules.deadlines import payment_deadline
from core.rules.months import Month
from core.rules.units import from_luma
from core.services.batches.garbage_collection import rare_garbage_collection
from core.services.billing.calculation.imported import ImportedBill, load_imported
from core.services.billing.corrections.imported_findings import carried_on_reissue
from core.services.billing.corrections.imported_months import check_months
from core.services.billing.ledger.adjustments import Adjustment, adjustments_by_card
from core.services.billing.ledger.owed_back import alert_of_doubts
from core.services.calendar import load_calendar
from core.services.validation import MAX_AMOUNT
from core.storage.columns import month_key, month_of
from core.storage.stored import among, stored
from core.storage.tables.accounts import accounts
from core.storage.tables.books import bills
from core.storage.tables.imported_bills import imported_bills
from locales import Text

_COLUMNS = (
    CARD,
    Column(
        "month",
        YearMonth(),
        "period, billing month, ամիս, հաշվարկային ամիս, ժամանակաշրջան, месяц, период, расчетный месяц",
        required=True,
    ),
    Column(
        "total",
        Number(2, -MAX_AMOUNT, MAX_AMOUNT, "money"),
        "amount, sum, charged, ընդամենը, գումար, հաշվարկված գումար, сумма, итого, начислено",
        required=True,
    ),
    Column("day", KWH, "day kwh, kwh, ցերեկ, ցերեկային, ծախս, день, дневной, расход"),
    Column("night", KWH, "night kwh, գիշեր, գիշերային, ночь, ночной"),
    Column("issued", Day(), "issue date, bill date, date, ամսաթիվ, ներկայացման ամսաթիվ, дата, дата счета"),
    Column("due", Day(), "due date, pay by, վճարման ժամկետ, վերջնաժամկետ, срок оплаты, оплатить до"),
)
_ROW = imported_bills.c
_GIVEN = ("total", "day", "night", "issued", "due")
_STORED = (
    *("account_id", "month", *_GIVEN, "owed_from", "replaces_id", "agreed", "carries"),
    *("counts", "entered_at", "entered_by"),
)
_CHANGES_NAMED = 20


class _Loader:
    def __init__(self, load: Load, calendar: Calendar) -> None:
        self.load, self.calendar = load, calendar
        self.finder = CardFinder(load, select(accounts.c.card, accounts.c.id, stored(accounts.c.bill_from)))
        self.this_month = month_key(Month.of(load.tx.today))
        self.changed = 0
        self._deadlines: dict[date, date] = {}

    async def take(self, batch: list[Row]) -> None:
        load, tx, report = self.load, self.load.tx, self.load.report
        found = await self.finder.find([(row[0], row[1]) for row in batch])
        cards = {rows[0].id: rows[0] for rows in found.values()}
        known = await load_imported(tx, cards)
        posted = await adjustments_by_card(tx, known)
        new: dict[tuple[int, int], dict[str, Any]] = {}
        repeated, own = [], await self._own_bills(cards.keys(), {row[2] for row in batch})
        for row in batch:
            if row[1] not in found:
                continue
            card, month = found[row[1]][0], row[2]
            before = known.get(card.id, {}).get(month)
            # A row of Luys's own export says nothing new.
            if (card.id, month, row[3], *row[6:8]) in own or not (values := self._values(row, before)):
                continue
            earlier = new.get((card.id, month)) or (before and before._asdict())
            if earlier and all(earlier[name] == values[name] for name in _GIVEN):
                repeated += [before.id] if before else []
            elif (card.id, month) in new or (before and before.id > load.journal.marks[imported_bills]):
                report.refuse(row[0], "month", Text("external.file.twice", month=month_of(month)))
            else:
                new[card.id, month] = values | self._following(
                    card.card, before, values, posted.get(card.id, ())
                )
        await load.journal.note_repeats(imported_bills, repeated)
        if new and not report.problem_count:
            await self._store(new, cards)

    async def _own_bills(self, ids: Collection[int], months: set[int]) -> set[tuple[int, ...]]:
        tx, bill = self.load.tx, bills.c
        query = select(bill.account_id, stored(bill.month), stored(bill.total), bill.issued, bill.due)
        found = await tx.execute(query.where(among(tx, bill.account_id, ids), stored(bill.month).in_(months)))
        return {(*row[:3], row.issued.toordinal(), row.due.toordinal()) for row in found}

    def _values(self, row: Row, before: ImportedBill | None) -> dict[str, Any] | None:
        """Returns a row's values. An empty cell keeps what is on record; dates left out are worked out."""
        number, _, month, total, day, night, issued, due = row
        report, today = self.load.report, self.load.tx.today
        issued, due = (each and date.fromordinal(each) for each in (issued, due))
        if month > self.this_month:
            report.refuse(number, "month", Text("external.file.future_month", month=month_of(month)))
            return None
        if issued and not month_of(month).start <= issued <= today:
            report.refuse(number, "issued", Text("external.file.bad_issued", day=issued))
            return None
        if due and due < (issued or month_of(month).start):
            report.refuse(number, "due", Text("external.file.bad_due", day=due))
            return None
        if before and day is None and night is None and total == before.total:
            day, night = before.day, before.night
        if before and issued in (None, before.issued):
            issued, due, owed_from = before.issued, due or before.due, before.owed_from
        elif issued:
            owed_from = issued
        else:
            owed_from = min(month_of(month).end, today)
            # Last month's bill is news, and gets its full time to pay.
            issued = today if month_of(month) >= Month.of(today) - 1 else owed_from
            issued = min(issued, due or issued)
        if not due and issued not in self._deadlines:
            self._deadlines[issued] = payment_deadline(self.calendar, issued).day
        dates = {"issued": issued, "due": due or self._deadlines[issued], "owed_from": owed_from}
        return {"total": total, "day": day, "night": night, **dates}

    def _following(
        self, card: str, before: ImportedBill | None, values: dict[str, Any], posted: Sequence[Adjustment]
    ) -> dict[str, Any]:
        """Returns what a row takes over from the bill that it replaces, and reports a changed total."""
        report = self.load.report
        if before is None:
            report.added += 1
            return {"replaces_id": None, "agreed": None, "carries": None}
        report.updated += 1
        if before.total != values["total"]:
            self.changed += 1
            if self.changed <= _CHANGES_NAMED:
                totals = {"before": from_luma(before.total), "total": from_luma(values["total"])}
                month = month_of(before.month)
                report.remarks.append(Text("external.file.changed", card=card, month=month, **totals))
        same = all(getattr(before, name) == values[name] for name in ("total", "day", "night"))
        carried = carried_on_reissue(before, values["total"], posted)
        carries = str(carried) if carried else None  # A list of numbers reads as JSON.
        return {"replaces_id": before.id, "agreed": before.agreed if same else None, "carries": carries}

    async def _store(self, new: dict[tuple[int, int], dict[str, Any]], cards: dict[int, Any]) -> None:
        tx, tallies = self.load.tx, self.load.report.tallies
        if replaced := [each["replaces_id"] for each in new.values() if each["replaces_id"]]:
            await tx.execute(
                update(imported_bills).where(among(tx, _ROW.id, replaced)), {"withdrawn_at": tx.now}
            )
        rows, months = [], defaultdict(list)
        for (account_id, month), values in new.items():
            given = (values[name] for name in _STORED[2:-3])
            rows.append((account_id, month, *given, False, tx.now, str(tx.actor)))
            months[account_id].append(month)
        await tx.bulk_insert(imported_bills, _STORED, rows)
        with rare_garbage_collection():
            checked = await check_months(tx, months, "import")
        for account_id, month in new:
            bill, bill_from = checked[account_id][month], cards[account_id].bill_from
            old = month < bill_from if bill_from else not (bill.cause or bill.figures)
            tallies["bills_counted" if bill.counts else "bills_history" if old else "bills_compared"] += 1
            tallies["bills_differing"] += bill.cause is not None
        for card in await alert_of_doubts(tx, months):
            self.load.report.name_card("may_count_twice", card)


async def _load(load: Load) -> None:
    loader = _Loader(load, await load_calendar(load.tx))
    async for batch in load.batches():
        await loader.take(batch)
    await loader.finder.refuse_lookalikes(card_at=1)
    if loader.changed > _CHANGES_NAMED:
        load.report.remarks.append(Text("external.file.more_changed", count=loader.changed - _CHANGES_NAMED))


async def _undo(undo: Undo) -> None:
    tx = undo.tx
    found = select(accounts.c.card, _ROW.id, _ROW.account_id, _ROW.month, _ROW.replaces_id, _ROW.withdrawn_at)
    async for ids in undo.resting_on_it(imported_bills):
        rows = (
            await tx.execute(found.join_from(imported_bills, accounts).where(among(tx, _ROW.id, ids)))
        ).all()
        months = defaultdict(list)
        for row in rows:
            months[row.account_id].append(month_key(row.month))
            if row.withdrawn_at:
                undo.refuse(Text("external.undo.replaced", card=row.card, month=row.month))
        if months and not undo.obstacle_count:
            restored = [row.replaces_id for row in rows if row.replaces_id]
            for chosen, at in ((ids, tx.now), (restored, None)):
                await tx.execute(
                    update(imported_bills).where(among(tx, _ROW.id, chosen)), {"withdrawn_at": at}
                )
            await check_months(tx, months, undo.cause)


KIND = Kind("supervisor", _COLUMNS, _load, _undo, (imported_bills,))
