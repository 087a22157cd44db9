"""Putting billed months right: work them out again, and post only the difference (§90, §91)."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from sqlalchemy import delete, insert, select

from core.rules.errors import RuleError
from core.rules.months import Month
from core.rules.steps import step
from core.rules.units import from_luma, from_wh
from core.runtime import Runtime
from core.services.batches.parking import isolating_failures
from core.services.billing.calculation.bill_steps import month_steps
from core.services.billing.calculation.calculator import Hold
from core.services.billing.calculation.cards import load_cards
from core.services.billing.calculation.figures import read_workings
from core.services.billing.calculation.handovers import APART, ENDED, NOT_HELD, WITHDRAWN, has_step
from core.services.billing.calculation.loaded_card import Card
from core.services.billing.calculation.locks import host_circles, lock_books
from core.services.billing.calculation.terms import Terms, keep_sheets, load_terms
from core.services.billing.corrections.differences import Correction, Difference, differences
from core.services.billing.corrections.fault_costs import post_fault_costs
from core.services.billing.corrections.feeding_charges import settle_charges
from core.services.billing.corrections.imported_months import check_imported
from core.services.billing.corrections.notices import correction_notice
from core.services.billing.corrections.overbilling import MOVE as MOVE
from core.services.billing.corrections.overbilling import stands_overbilled
from core.services.billing.corrections.rechecks import touching_bills
from core.services.billing.corrections.withdrawn_penalties import (
    current_penalty_key,
    last_withdrawn,
    withdraw_penalties,
)
from core.services.billing.ledger.adjustments import append_adjustment, find_adjustment, list_adjustments
from core.services.billing.ledger.holds import replace_holds
from core.services.billing.ledger.payouts import settle
from core.services.billing.ledger.supplementary_bills import issue_supplementary_bill
from core.services.billing.penalties.distributor_penalties import credit_penalty, waive_penalty
from core.services.billing.penalties.late_penalties import revise_late_penalties
from core.services.messaging.notifications import notify
from core.services.validation import checked_text
from core.storage.columns import month_key, month_of
from core.storage.stored import among
from core.storage.tables.books import rechecks, revisions
from core.storage.transaction import Transaction

TERMS = "terms"  # the cause of what a change of a card's terms corrects
SUB_CUSTOMER = "sub_customer"

_BATCH = 20


async def correct_bills(
    tx: Transaction, *, account_id: int, cause: str, taken_on: date | None = None, force_majeure: str = ""
) -> Correction:
    """Works out the billed months again and posts the differences.

    It does so for the card and all that are netted with it. `taken_on` is the date of the new reading.
    """
    if force_majeure:
        tx.actor.require("supervisor")
        checked_text(force_majeure, "force_majeure")
    if taken_on and not await touching_bills(tx, {account_id: taken_on}):
        return Correction()
    found = await lock_books(tx, [account_id])
    corrections, _ = await correct_circles(tx, found, {account_id: cause}, force_majeure)
    return corrections[account_id]


async def correct_queued(runtime: Runtime) -> int:
    """Posts the corrections that imports and new tariffs have queued.

    Returns how many cards were corrected.
    """
    corrected = after_id = 0

    async def attempt(ids: Sequence[int]) -> None:
        nonlocal corrected
        async with runtime.write() as tx:
            corrections, _ = await correct_circles(tx, await lock_books(tx, ids), {})
        corrected += sum(bool(each.months) for each in corrections.values())

    async def park(ids: Sequence[int]) -> None:
        async with runtime.write() as tx:
            await lock_books(tx, ids)
            card = (await load_cards(tx, ids))[ids[0]]
            if card.due_from:
                failed = Hold(card.due_from, RuleError("held.failed", "card"))
                await replace_holds(tx, ids, {card.id: failed}, in_correction=True)

    while True:
        async with runtime.read() as tx:
            queued = select(rechecks.c.account_id).where(rechecks.c.account_id > after_id).distinct()
            ids = (await tx.execute(queued.order_by(rechecks.c.account_id).limit(_BATCH))).scalars().all()
        if not ids:
            return corrected
        await isolating_failures(ids, attempt, park)
        after_id = ids[-1]


async def correct_circles(
    tx: Transaction, locked: Sequence[Sequence[int]], causes: Mapping[int, str], force_majeure: str = ""
) -> tuple[dict[int, Correction], dict[int, Hold]]:
    """Posts the corrections of circles that are already locked, and of the hosts that feed them.

    Returns, by account: what was posted, and the holds of the circles that could not be worked out.
    """
    hosts = await host_circles(tx, locked)
    locked, causes = (
        [*locked, *hosts],
        {each: SUB_CUSTOMER for circle in hosts for each in circle} | dict(causes),
    )
    ids = [each for circle in locked for each in circle]
    # Before the tariffs are read: a row that a later tariff queues must outlive this correction.
    queued = (await tx.execute(select(rechecks).where(among(tx, rechecks.c.account_id, ids)))).all()
    waiting = {row.account_id: row.cause for row in sorted(queued, key=lambda row: row.id)}
    terms, cards = await load_terms(tx), await load_cards(tx, ids)
    corrections, holds = {}, dict[int, Hold]()
    cause_of = {
        each: causes.get(each) or waiting.get(each, SUB_CUSTOMER if cards[each].feedings else "group")
        for each in ids
    }
    imported = await check_imported(tx, terms, locked, cards, cause_of)
    for circle in locked:
        found = differences([cards[each] for each in circle], terms, tx.today)
        holds |= found.holds
        await settle_charges(tx, terms, cards, found.worked, circle)
        for account_id in circle:
            cause = cause_of[account_id]
            card, changed = cards[account_id], found.changed.get(account_id, [])
            revision_ids = [
                await _revise(tx, terms, card, each, _own_cause(card, each, cause)) for each in changed
            ]
            notice_key = f"revision:{revision_ids[0]}" if changed else ""
            if theirs := imported.get(account_id):
                changed = found.changed[account_id] = sorted([*changed, *theirs], key=lambda each: each.month)
                notice_key = (
                    notice_key or (await list_adjustments(tx, account_id=account_id))[-1].key + f":{card.id}"
                )
            await post_fault_costs(tx, card, found.worked.get(account_id, {}))
            own = [each for each in changed if not _passed_on(card, each, cause)]
            penalty = await _credit_penalties(tx, card, own, cause, force_majeure)
            corrections[account_id] = correction = found.of(account_id, penalty)
            await withdraw_penalties(tx, account_id, own)
            # New terms, or their undoing, may make a month a household's at the same cost.
            if changed or cause.partition(":")[0] in (TERMS, "undo"):
                await revise_late_penalties(tx, changed_from={account_id: date.min})
            at_once = _has_no_next_bill(card, changed, tx.today)
            if changed and (notice := correction_notice(card.card, correction, changed, cause, at_once)):
                await notify(tx, account_id=account_id, key=notice_key, text=notice)
            if at_once:
                await issue_supplementary_bill(tx, card)
    await keep_sheets(tx, terms)
    await replace_holds(tx, ids, holds, in_correction=True)
    if done := [row.id for row in queued if row.account_id not in holds]:
        await tx.execute(delete(rechecks).where(among(tx, rechecks.c.id, done)))
    postponed = [(each, cause) for each, cause in causes.items() if each in holds and each not in waiting]
    await tx.bulk_insert(rechecks, ("account_id", "cause"), postponed)
    return corrections, holds


def _passed_on(card: Card, difference: Difference, cause: str) -> bool:
    """Tells whether a month has only lost kWh to another card, and so was not over-billed."""
    trued_up = difference.before.basis == "estimated" and not card.holds_part_of(difference.month)
    return not card.holds(difference.month) or (cause == MOVE and not trued_up)


def _own_cause(card: Card, difference: Difference, cause: str) -> str:
    """Returns a month's cause. An estimate that a hand-over disproves is put right by that reading."""
    return "reading" if cause == MOVE and not _passed_on(card, difference, cause) else cause


def _has_no_next_bill(card: Card, changed: Sequence[Difference], today: date) -> bool:
    """Tells whether the card has had its final bill, or is putting right a final bill that was undone."""
    if month_key(Month.of(today)) in card.external:
        return False
    if card.closed_on:
        return card.finished
    return any(has_step(each.before, ENDED, NOT_HELD, WITHDRAWN, APART) for each in changed)


async def _revise(tx: Transaction, terms: Terms, card: Card, difference: Difference, cause: str) -> int:
    before, after, month = difference.before, difference.after.figures, month_of(difference.month)
    row = {
        "account_id": card.id,
        "month": month,
        "cause": cause,
        "revised_at": tx.now,
        "revised_by": str(tx.actor),
    }
    revision_id: int = await tx.scalar(insert(revisions).returning(revisions.c.id), row | after.as_row())
    if after.cost != before.cost:
        amount = from_luma(after.cost - before.cost)
        compared = step(
            "books.step.difference",
            "91",
            month=month,
            cost=from_luma(after.cost),
            before=from_luma(before.cost),
            amount=amount,
        )
        recalculated = cause.startswith("recalculation:")
        await append_adjustment(
            tx,
            account_id=card.id,
            key=f"revision:{revision_id}",
            kind="recalculation" if recalculated else "correction",
            amount=amount,
            kwh=from_wh(after.billed - before.billed),
            month=month,
            rule="97.1" if recalculated else "91",
            cause=cause,
            steps=(*month_steps(after, read_workings(after.workings), month, terms.book), compared),
        )
    if after.settled != before.settled:
        period = difference.after.period
        await settle(tx, terms.book, account_id=card.id, through=month, period=period, wh=after.settled)
    return revision_id


async def _credit_penalties(
    tx: Transaction, card: Card, changed: Sequence[Difference], cause: str, force_majeure: str
) -> Decimal:
    """Credits §103(1) for the months that earn it now. An error that never reached a bill earns nothing."""
    owed = Decimal(0)
    for key_of_month, before, after, _ in changed:
        if after.figures.billed >= before.billed:
            continue
        month = month_of(key_of_month)
        key = await current_penalty_key(tx, card.id, month)
        if await find_adjustment(tx, account_id=card.id, key=key):
            continue
        if not await stands_overbilled(tx, account_id=card.id, month=month, right=after.figures):
            continue
        if cause.startswith("undo") and (was := await last_withdrawn(tx, card.id, month)):
            # What withdrew it is undone, so it comes back as it was.
            same = {
                name: getattr(was, name) for name in ("kind", "amount", "rule", "cause", "month", "steps")
            }
            penalty = await append_adjustment(tx, account_id=card.id, key=key, **same)
        else:
            penalty = await credit_penalty(
                tx, account_id=card.id, key=key, rule="103(1)", cause=cause, month=month
            )
        if force_majeure:
            await waive_penalty(tx, account_id=card.id, key=key, reason=force_majeure, tell=False)
        else:
            owed -= penalty.amount
    return owed
