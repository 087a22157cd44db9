"""Working out another system's bills again, and keeping the books true to them.

It can be run for any cards at any time: it compares what should be with what is, and writes the difference.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from sqlalchemy import bindparam, delete, select, update

from core.rules.months import Month
from core.rules.steps import step
from core.rules.units import from_luma, from_wh, to_luma
from core.services.billing.calculation.bill_steps import month_steps
from core.services.billing.calculation.calculator import Calculator, Worked
from core.services.billing.calculation.cards import load_cards
from core.services.billing.calculation.figures import Figures, read_workings
from core.services.billing.calculation.imported import ImportedBill, load_imported, read_figures
from core.services.billing.calculation.loaded_card import Card
from core.services.billing.calculation.locks import lock_books
from core.services.billing.calculation.terms import Terms, keep_sheets, load_terms
from core.services.billing.corrections.differences import Difference
from core.services.billing.corrections.fault_costs import post_fault_costs
from core.services.billing.corrections.feeding_charges import settle_charges
from core.services.billing.corrections.imported_findings import Finding, corrections_of, examine
from core.services.billing.corrections.overbilling import overbilled
from core.services.billing.corrections.withdrawn_penalties import withdraw_penalty, withdrawable_penalty
from core.services.billing.ledger.adjustments import (
    IMPORTED_MONTH,
    Adjustment,
    adjustments_by_card,
    append_adjustment,
    still_waiting,
)
from core.services.billing.ledger.stated_balances import (
    IMPORTED_BILL,
    Posting,
    follow_stated_balances,
    post_external,
)
from core.services.messaging.notifications import notify
from core.storage.columns import month_key, month_of
from core.storage.stored import CardsQuery, among, stored
from core.storage.tables.books import ledger
from core.storage.tables.imported_bills import imported_bills, taken_adjustments
from core.storage.transaction import Transaction
from locales import Text

_ROW, _TAKEN = imported_bills.c, taken_adjustments.c
_POSTED = CardsQuery(
    lambda among: select(ledger.c.account_id, ledger.c.note, ledger.c.day, stored(ledger.c.amount)).where(
        among(ledger.c.account_id), ledger.c.kind == IMPORTED_BILL
    )
)
_ON_BILLS = CardsQuery(
    lambda among: select(_TAKEN.adjustment_id, _TAKEN.account_id, stored(_TAKEN.month)).where(
        among(_TAKEN.account_id), _TAKEN.shown_by == "bill"
    )
)
_SAVE = update(imported_bills).where(_ROW.id == bindparam("bill_id"))

Bills = Mapping[int, Mapping[int, ImportedBill]]


async def check_months(tx: Transaction, months: Mapping[int, Collection[int]], cause: str) -> Bills:
    """Checks these months, by account, after their bills have come or gone. Returns the cards' bills."""
    circles = await lock_books(tx, months)
    terms, cards = await load_terms(tx), await load_cards(tx, [each for ids in circles for each in ids])
    bills = await load_imported(tx, months)
    await _check(tx, terms, circles, cards, bills, months, dict.fromkeys(months, cause))
    for circle in circles:
        await settle_charges(tx, terms, cards, {}, circle)
    await keep_sheets(tx, terms)
    return bills


async def check_imported(
    tx: Transaction,
    terms: Terms,
    circles: Sequence[Sequence[int]],
    cards: Mapping[int, Card],
    causes: Mapping[int, str],
) -> dict[int, list[Difference]]:
    """Checks all the imported bills of locked cards. Returns, by account, the months that it corrected."""
    if not (bills := await load_imported(tx, [card.id for card in cards.values() if card.imported])):
        return {}
    return await _check(tx, terms, circles, cards, bills, bills, causes)


async def _check(
    tx: Transaction,
    terms: Terms,
    circles: Sequence[Sequence[int]],
    cards: Mapping[int, Card],
    bills: dict[int, dict[int, ImportedBill]],
    months: Mapping[int, Collection[int]],
    causes: Mapping[int, str],
) -> dict[int, list[Difference]]:
    await _take_adjustments(tx, months, bills)  # What a withdrawn bill carried waits again.
    posted = await adjustments_by_card(tx, months)
    calculator, changed, saved = Calculator(terms, tx.today), defaultdict(list), []
    for circle in circles:
        wanted = {month for each in circle for month in months.get(each, ())}
        worked = calculator.compared([cards[each] for each in circle], wanted)
        for card in (cards[each] for each in circle if each in months):
            own, adjusted = bills.get(card.id, {}), posted.get(card.id, [])
            free = {each.id: each for each in still_waiting(adjusted)}
            for month in sorted(months[card.id]):
                bill, now = own.get(month), worked.get((card.id, month))
                if bill:
                    found = examine(calculator, card, bill, now, adjusted, free)
                    own[month] = found.applied_to(bill)
                    if own[month] != bill:
                        saved.append(_as_row(bill, own[month], found))
                if not (bill and found.counts):
                    await _cancel_corrections(tx, card, month, adjusted, causes[card.id])
                elif isinstance(now, Worked):
                    await post_fault_costs(tx, card, {month: now})
                    if await _correct(tx, terms, own[month], now.figures, adjusted, causes[card.id]):
                        assert found.agreed
                        before = read_figures(bill.figures) or found.agreed
                        too_much = overbilled(found.agreed, now.figures)
                        changed[card.id].append(Difference(month, before, now, too_much))
    for afresh in (True, False):
        if rows := [row for row in saved if ("reviewed_by" in row) == afresh]:
            await tx.execute(_SAVE, rows)
    if saved:
        await _take_adjustments(tx, months, bills)
    if postings := await unposted_bills(tx, months, bills):
        await post_external(tx, postings)
        await follow_stated_balances(tx, {each.account_id for each in postings})
    return changed


def _as_row(before: ImportedBill, bill: ImportedBill, found: Finding) -> dict[str, Any]:
    row = {name: getattr(bill, name) for name in Finding._fields}
    row |= {"bill_id": bill.id, "expected": None if found.expected is None else from_luma(found.expected)}
    if (before.cause, before.expected) != (bill.cause, bill.expected):  # Staff have not seen this one.
        row |= {"reviewed_by": None, "review_note": None}
    return row


async def _correct(
    tx: Transaction, terms: Terms, bill: ImportedBill, now: Figures, posted: Sequence[Adjustment], cause: str
) -> bool:
    """Posts what a bill that once agreed with the readings is now out by. Tells whether there was any."""
    agreed, month = read_figures(bill.agreed), month_of(bill.month)
    if agreed is None or agreed.marginal != now.marginal:  # A bill keeps the options it was made with.
        return False
    earlier = corrections_of(bill.month, posted)
    apart = [each for each in earlier if each.id not in (bill.carries or ())]
    before = agreed.cost + sum(to_luma(each.amount) for each in apart)
    if now.cost == before:
        return False
    amounts = {"cost": now.cost, "before": before, "amount": now.cost - before}
    shown = {name: from_luma(luma) for name, luma in amounts.items()}
    recalculated = cause.startswith("recalculation:")
    await append_adjustment(
        tx,
        account_id=bill.account_id,
        key=f"{IMPORTED_MONTH}{month}:{len(earlier)}",
        kind="recalculation" if recalculated else "correction",
        amount=shown["amount"],
        kwh=from_wh(now.billed - agreed.billed) - sum(each.kwh or 0 for each in apart),
        month=month,
        rule="97.1" if recalculated else "91",
        cause=cause,
        steps=(
            *month_steps(now, read_workings(now.workings), month, terms.book),
            step("books.step.difference", "91", month=month, **shown),
        ),
    )
    return True


async def _cancel_corrections(
    tx: Transaction, card: Card, key: int, posted: Sequence[Adjustment], cause: str
) -> None:
    """Takes back the corrections of a month whose imported bill no longer counts, and their penalty."""
    earlier, month = corrections_of(key, posted), month_of(key)
    if not (amount := sum(each.amount for each in earlier)):
        return
    why = step("external.step.bill_withdrawn", None, month=month)
    cancelled = await append_adjustment(
        tx,
        account_id=card.id,
        key=f"{IMPORTED_MONTH}{month}:{len(earlier)}",
        kind=earlier[-1].kind,
        amount=-amount,
        month=month,
        rule="91",
        cause=cause,
        steps=(why,),
    )
    if penalty := await withdrawable_penalty(tx, card.id, month):
        await withdraw_penalty(tx, penalty, why)
    told = Text("external.told.bill_withdrawn", card=card.card, month=month)
    await notify(tx, account_id=card.id, key=f"adjustment:{cancelled.id}", text=told)


async def _take_adjustments(tx: Transaction, account_ids: Collection[int], bills: Bills) -> None:
    """Makes the record of the adjustments that are on bills agree with the standing bills."""
    wanted = {
        (each, bill.account_id, bill.month)
        for own in bills.values()
        for bill in own.values()
        for each in bill.carries or ()
    }
    present = {tuple(row) for row in await _ON_BILLS.rows(tx, account_ids)}
    if gone := [row[0] for row in present - wanted]:
        await tx.execute(delete(taken_adjustments).where(among(tx, _TAKEN.adjustment_id, gone)))
    shared = {"shown_by": "bill", "entered_at": tx.now, "entered_by": str(tx.actor)}
    if new := [
        {"adjustment_id": each, "account_id": account_id, "month": month_of(month), **shared}
        for each, account_id, month in sorted(wanted - present)
    ]:
        ids = [each for each, *_ in wanted - present]
        await tx.execute(
            delete(taken_adjustments).where(
                among(tx, _TAKEN.adjustment_id, ids), _TAKEN.shown_by == "balance"
            )
        )
        await tx.execute(tx.insert(taken_adjustments).on_conflict_do_nothing(), new)


async def unposted_bills(tx: Transaction, account_ids: Collection[int], bills: Bills) -> list[Posting]:
    """Returns the entries that the ledger lacks, if it is to hold each counted bill once and no other."""
    lacking = Counter[tuple[int, str, Any]]()
    for own in bills.values():
        for bill in own.values():
            if bill.counts:
                lacking[bill.account_id, str(month_of(bill.month)), bill.owed_from] += bill.total
    for account_id, month, day, luma in await _POSTED.rows(tx, account_ids):
        lacking[account_id, month, day] -= luma
    return [
        Posting(account_id, month_key(Month.parse(month)), day, IMPORTED_BILL, luma, note=month)
        for (account_id, month, day), luma in sorted(lacking.items())
        if luma
    ]
