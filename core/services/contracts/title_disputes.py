"""A disputed title to the premises. It bars an owner's demand (§53), or reverses one until judgment (§54).

A card covers one unbroken stretch of time, so a contract that is revived or resumed gets a new card.
"""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

from sqlalchemy import insert, or_, select, update

from core.refusals import Conflict, Refusal
from core.rules.contracts import suspension_deadline
from core.services.billing.calculation.locks import lock_books
from core.services.billing.ledger.adjustments import find_adjustment, select_adjustments
from core.services.billing.penalties.distributor_penalties import credit_penalty
from core.services.calendar import load_calendar
from core.services.contracts.terms import locked_open_card, tell_holder
from core.services.identity.linking import link_through_new_phone, list_links
from core.services.moves.closing import close_card
from core.services.moves.grounds import is_disputed
from core.services.moves.locks import lock_meters
from core.services.moves.opening import Newcomer, open_card
from core.services.moves.records import move_into
from core.services.moves.undoing import undo_move
from core.services.readings.meter_state import Registers
from core.services.validation import check_day, checked_text
from core.storage.accounts import Account, account_by_id
from core.storage.audit import audit
from core.storage.tables.books import adjustments
from core.storage.tables.contracts import title_disputes
from core.storage.transaction import Transaction
from locales import Text

Winner = Literal["occupant", "owner"]
WINNERS: tuple[Winner, ...] = ("occupant", "owner")

_ROW = title_disputes.c
_LATE = "late-suspension:"


@dataclass(frozen=True, slots=True)
class Handover:
    """The day and reading at which the meter passes to the other party, and that party's new card."""

    card: str
    on: date
    values: Registers
    insist: bool = False


@dataclass(frozen=True, slots=True)
class TitleDispute:
    id: int
    account: Account  # the card on which it was recorded
    revived: Account | None  # the previous customer's temporary card, if `account` is suspended
    learned_on: date
    note: str
    outcome: Winner | None
    ended_on: date | None


async def dispute_of(tx: Transaction, *, account_id: int) -> TitleDispute | None:
    """Returns the card's latest dispute, settled or not. It names both parties: it is for staff alone."""
    query = select(title_disputes).where(
        or_(_ROW.account_id == account_id, _ROW.revived_id == account_id),
        _ROW.outcome.is_distinct_from("withdrawn"),
    )
    if not (row := (await tx.execute(query.order_by(_ROW.id.desc()).limit(1))).first()):
        return None
    account = await account_by_id(tx, row.account_id)
    revived = await account_by_id(tx, row.revived_id) if row.revived_id else None
    return TitleDispute(row.id, account, revived, row.learned_on, row.note, row.outcome, row.ended_on)


async def displaced_by(tx: Transaction, *, account_id: int) -> Account | None:
    """Returns the card that was closed at an owner's demand to make way for this one."""
    move = await move_into(tx, account_id=account_id)
    return move.leaver if move and move.reason == "owner_demand" else None


async def record_dispute(
    tx: Transaction, *, account: Account, learned_on: date, note: str, handover: Handover | None = None
) -> None:
    """Records that the title is disputed, and tells the parties.

    If this card displaced another, it is suspended at the `handover`, and the previous customer is supplied.
    """
    note = checked_text(note, "note")
    await lock_meters(tx)
    account = await locked_open_card(tx, account)
    check_day(learned_on, "learned_on", latest=tx.today)
    if await is_disputed(tx, account_id=account.id):
        raise Conflict(Text("contract.already_disputed"))
    displaced = await displaced_by(tx, account_id=account.id)
    _check_handover(handover, needed=displaced is not None)
    async with tx.connection.begin_nested():
        new = insert(title_disputes).values(account_id=account.id, learned_on=learned_on, note=note)
        dispute_id = await tx.scalar(new.returning(_ROW.id))
        await audit(tx, "contract.dispute_recorded", account_id=account.id, day=learned_on, note=note)
        if not (displaced and handover):
            await tell_holder(tx, account, "disputed", Text("contract.told.disputed", card=account.card))
            return
        told = Text("contract.told.suspended", card=account.card, day=handover.on)
        await tell_holder(tx, account, "suspended", told)
        owner_paid, occupant_paid = await _credited_before(tx, account)
        if not owner_paid:
            await _credit_if_late(tx, account, dispute_id, learned_on)
        revived = await _pass_meter(tx, account, displaced, handover, note)
        await tx.execute(update(title_disputes).where(_ROW.id == dispute_id).values(revived_id=revived.id))
        await tell_holder(
            tx, revived, "revived", Text("contract.told.revived", card=revived.card, day=handover.on)
        )
        if not occupant_paid:
            await _credit_if_late(tx, revived, dispute_id, learned_on)


async def settle_dispute(
    tx: Transaction, *, account: Account, winner: Winner, note: str, handover: Handover | None = None
) -> None:
    """Records the final judgment. A suspended owner who wins is supplied again at the `handover`."""
    note = checked_text(note, "note")
    dispute = await _locked_dispute(tx, account)
    if dispute.outcome:
        raise Conflict(Text("contract.no_dispute"))
    owner, revived = dispute.account, dispute.revived
    _check_handover(handover, needed=revived is not None and winner == "owner")
    async with tx.connection.begin_nested():
        if revived and handover:
            await _pass_meter(tx, revived, owner, handover, note)
        await _set_outcome(tx, dispute, winner)
    await audit(tx, "contract.dispute_settled", account_id=owner.id, note=note)
    if revived is None:
        verdicts = [(owner, "stays" if winner == "occupant" else "demand_allowed")]
    else:
        verdicts = (
            [(revived, "stays"), (owner, "lost")]
            if winner == "occupant"
            else [(revived, "lost"), (owner, "resumed")]
        )
    for card, verdict in verdicts:
        await tell_holder(tx, card, "settled", Text(f"contract.told.settled.{verdict}", card=card.card))


async def undo_dispute_step(tx: Transaction, *, account: Account, reason: str) -> None:
    """Takes back the last thing that was recorded of a dispute: its judgment, or else the dispute itself."""
    reason = checked_text(reason, "reason")
    dispute = await _locked_dispute(tx, account)
    closed = dispute.revived if dispute.outcome == "owner" else None
    if dispute.revived and not dispute.outcome:
        closed = dispute.account
    if closed and closed.closed_on:
        await undo_move(tx, account=closed, reason=reason)
    await _set_outcome(tx, dispute, None if dispute.outcome else "withdrawn")
    await audit(tx, "contract.dispute_undone", account_id=dispute.account.id, reason=reason)
    key = "contract.told.judgment_undone" if dispute.outcome else "contract.told.dispute_undone"
    for card in filter(None, (dispute.account, dispute.revived)):
        await tell_holder(tx, card, "undone", Text(key, card=card.card))


def _check_handover(handover: Handover | None, *, needed: bool) -> None:
    if needed != (handover is not None):
        raise Refusal(
            Text("contract.handover_needed" if needed else "contract.no_handover"), field="new_card"
        )


async def _locked_dispute(tx: Transaction, account: Account) -> TitleDispute:
    tx.actor.require("supervisor")
    await lock_meters(tx)
    await lock_books(tx, [account.id])
    if dispute := await dispute_of(tx, account_id=account.id):
        return dispute
    raise Conflict(Text("contract.no_dispute"))


async def _set_outcome(tx: Transaction, dispute: TitleDispute, outcome: str | None) -> None:
    ended = {"outcome": outcome, "ended_on": tx.today if outcome else None}
    await tx.execute(update(title_disputes).where(_ROW.id == dispute.id).values(ended))


async def _pass_meter(
    tx: Transaction, present: Account, earlier: Account, at: Handover, note: str
) -> Account:
    """Closes the present card, and opens one for the holder of an earlier card, on the terms that it had."""
    await close_card(
        tx, account=present, on=at.on, values=at.values, reason="title_dispute", note=note, insist=at.insist
    )
    holder = Newcomer(
        card=at.card,
        name=earlier.name,
        phone=earlier.phone,
        language=earlier.language,
        group=earlier.tariff_group,
    )
    account = await open_card(tx, after=present, newcomer=holder)
    for link in await list_links(tx, account_id=earlier.id):
        if link.through_phone and link.through_phone == account.phone:
            await link_through_new_phone(tx, person_id=link.person_id, account=account)
    return account


async def _credited_before(tx: Transaction, account: Account) -> tuple[bool, bool]:
    """Tells whether the owner, and the occupant, still have a penalty from a record that was taken back."""
    undone = select(title_disputes).filter_by(account_id=account.id, outcome="withdrawn")
    owner = occupant = False
    for row in (await tx.execute(undone.where(_ROW.revived_id.is_not(None)))).all():
        owner |= await _penalty_stands(tx, account.id, row.id)
        occupant |= await _penalty_stands(tx, row.revived_id, row.id)
    return owner, occupant


async def _penalty_stands(tx: Transaction, account_id: int, dispute_id: int) -> bool:
    penalty = await find_adjustment(tx, account_id=account_id, key=f"{_LATE}{dispute_id}")
    return penalty is not None and not await select_adjustments(tx, adjustments.c.reverses_id == penalty.id)


async def _credit_if_late(tx: Transaction, account: Account, dispute_id: int, learned_on: date) -> None:
    if tx.today <= (deadline := suspension_deadline(await load_calendar(tx), learned_on)):
        return
    penalty = await credit_penalty(
        tx,
        account_id=account.id,
        key=f"{_LATE}{dispute_id}",
        rule="103(4)",
        cause="staff",
        discovered=deadline + timedelta(days=1),
        note=Text("contract.late_suspension").render(account.language),
    )
    told = Text("contract.told.late_suspension", deadline=deadline, amount=-penalty.amount)
    await tell_holder(tx, account, "late", told)
