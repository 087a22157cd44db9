"""Putting a move right: a wrong hand-over reading for both cards, or the whole move taken back."""

from sqlalchemy import select, update

from core.refusals import Conflict
from core.services.accounts.shared_meters import open_cards_on
from core.services.approvals.acts import approvable
from core.services.billing.calculation.locks import lock_books
from core.services.billing.changes.memberships import list_memberships
from core.services.billing.run.closed_cards import bill_closed_card
from core.services.messaging.notifications import notify
from core.services.moves.closing import rebill
from core.services.moves.handover_readings import (
    check_handover,
    copy_readings,
    drop_held_readings,
    handover_state,
)
from core.services.moves.locks import lock_meters
from core.services.moves.meter_terms import copy_meter_terms
from core.services.moves.opening import check_not_below
from core.services.moves.records import Move, move_into, standing_move
from core.services.outages.handovers import follow_handover
from core.services.readings.meter_state import Registers, list_meters
from core.services.readings.submitting import append_reading
from core.services.readings.withdrawing import withdraw_readings
from core.services.solar.endings import cards_in, restore_memberships
from core.services.validation import checked_text
from core.storage.accounts import Account, account_by_card
from core.storage.audit import audit
from core.storage.tables.accounts import accounts
from core.storage.tables.moves import moves
from core.storage.transaction import Transaction
from locales import Text

_CARD = accounts.c


@approvable("handover", credits_only=True)
async def correct_handover(
    tx: Transaction,
    *,
    account: Account,
    values: Registers,
    reason: str,
    opening: bool = False,
    insist: bool = False,
) -> Move:
    """Replaces the reading at which the card ended or, with `opening`, began, and corrects the bills.

    Where one reading closed a card and opened the next, it is replaced on both.
    """
    tx.actor.require("agent")
    reason = checked_text(reason, "reason")
    if opening:
        if (before := await move_into(tx, account_id=account.id)) is None:
            raise Conflict(Text("move.not_opened", card=account.card))
        account = before.leaver
    move = await _locked(tx, account)
    leaver, newcomer = move.leaver, move.newcomer
    shared = newcomer is not None and (newcomer.opened_on, move.opening) == (move.closed_on, move.closing)
    sides = []
    if shared or not opening:
        sides.append((leaver, move.closed_on, "closing_reading_id"))
    if newcomer and newcomer.opened_on and (shared or opening):
        sides.append((newcomer, newcomer.opened_on, "opening_reading_id"))
    if values == (move.opening if opening else move.closing):
        return move
    async with tx.connection.begin_nested():
        for card, day, column in sides:
            await _withdraw(tx, card, column, reason)
            state = await handover_state(tx, account=card, on=day)
            check_handover(state, values, insist=insist)
            if move.opening and not shared:
                pair = (move.closing, values) if opening else (values, move.opening)
                check_not_below(*pair, state.meter.digits)
            reading_id = await append_reading(
                tx, account_id=card.id, meter_id=state.meter.id, taken_on=day, values=values, source="staff"
            )
            await tx.execute(update(accounts).where(_CARD.id == card.id).values({column: reading_id}))
            await audit(tx, "move.reading_corrected", account_id=card.id, day=day, reason=reason)
    await rebill(tx, [card.id for card, _, _ in sides], "handover")
    await bill_closed_card(tx, leaver.id, hold_backlogs=True)
    return await standing_move(tx, leaver)


async def undo_move(tx: Transaction, *, account: Account, reason: str) -> None:
    """Reopens a closed card as if it had never been closed, and cancels the card that followed it.

    Bills are put right by supplementary ones. Payments stay with who made them.
    """
    tx.actor.require("supervisor")
    reason = checked_text(reason, "reason")
    move = await _locked(tx, account)
    leaver = move.leaver
    async with tx.connection.begin_nested():
        await _check_meter_free(tx, move)
        await restore_memberships(tx, leaver, move.memberships)
        if move.newcomer:
            await _cancel_card(tx, move, move.newcomer, reason)
    await _withdraw(tx, leaver, "closing_reading_id", reason)
    reopened = dict.fromkeys(("closed_on", "closing_reading_id", "final_month"))
    await tx.execute(update(accounts).where(_CARD.id == leaver.id).values(reopened))
    undone = {"undone_at": tx.now, "undone_by": str(tx.actor), "undone_because": reason}
    await tx.execute(update(moves).where(moves.c.id == move.id).values(undone))
    await audit(tx, "move.undone", account_id=leaver.id, day=move.closed_on, reason=reason)
    text = Text("move.told.reopened", card=leaver.card, day=move.closed_on)
    await notify(tx, account_id=leaver.id, key=f"move-undone:{move.id}", text=text)
    await follow_handover(tx, leaver.id, since=move.closed_on)
    await rebill(tx, {leaver.id, *cards_in(move.memberships)})


async def undo_opening(tx: Transaction, *, account: Account, reason: str) -> None:
    """Cancels a card that was opened by mistake. The card before it stays closed, and the meter is vacant."""
    tx.actor.require("supervisor")
    reason = checked_text(reason, "reason")
    if (before := await move_into(tx, account_id=account.id)) is None:
        raise Conflict(Text("move.not_opened", card=account.card))
    move = await _locked(tx, before.leaver)
    if move.newcomer:
        await _cancel_card(tx, move, move.newcomer, reason)
        await tx.execute(update(moves).where(moves.c.id == move.id).values(successor_id=None, adopted=False))


async def _locked(tx: Transaction, leaver: Account) -> Move:
    await lock_meters(tx)
    move = await standing_move(tx, leaver)
    await lock_books(
        tx, {leaver.id, *cards_in(move.memberships), *([move.newcomer.id] if move.newcomer else [])}
    )
    return await standing_move(tx, leaver)


async def _withdraw(tx: Transaction, card: Account, column: str, reason: str) -> None:
    """Withdraws the hand-over reading that this column of the card names."""
    await withdraw_readings(
        tx, [await tx.scalar(select(_CARD[column]).where(_CARD.id == card.id))], reason=reason
    )


async def _check_meter_free(tx: Transaction, move: Move) -> None:
    """Refuses to reopen a card on a meter that another has been put on since."""
    serial = (await list_meters(tx, account_id=move.leaver.id))[-1].serial
    for number in await open_cards_on(tx, serial):
        other = await account_by_card(tx, number)
        made = await tx.scalar(select(_CARD.created_at).where(_CARD.id == other.id))
        if other != move.newcomer and made > move.entered_at:
            raise Conflict(Text("move.meter_taken", serial=serial, card=number))


async def _cancel_card(tx: Transaction, move: Move, card: Account, reason: str) -> None:
    """Leaves the newcomer's card with no day of its own, and gives its readings to the card before it."""
    assert card.opened_on and card.bill_from
    if card.closed_on:
        raise Conflict(Text("move.undo_later_first", card=card.card))
    if await list_memberships(tx, account_id=card.id) and not move.adopted:
        raise Conflict(Text("move.newcomer_is_netted", card=card.card))
    await _withdraw(tx, card, "opening_reading_id", reason)
    changes: dict[str, object] = {"opening_reading_id": None}
    if move.adopted:
        changes |= {"opened_on": None}
    else:
        await copy_readings(tx, source_id=card.id, target_id=move.leaver.id, since=card.opened_on)
        await copy_meter_terms(tx, source=card, target_id=move.leaver.id, since=card.opened_on)
        await drop_held_readings(tx, card.id, since=card.opened_on, reason=reason)
        changes |= {"closed_on": card.opened_on, "final_month": card.bill_from - 1}
        text = Text("move.told.cancelled", card=card.card)
        await notify(
            tx, account_id=card.id, key=f"move-cancelled:{card.card}:{tx.now.isoformat()}", text=text
        )
    await tx.execute(update(accounts).where(_CARD.id == card.id).values(changes))
    await audit(tx, "move.opening_undone", account_id=card.id, reason=reason)
    await follow_handover(tx, card.id, since=card.opened_on)
    await rebill(tx, [card.id])
