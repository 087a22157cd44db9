"""What staff record after a warning: delivery, clearance, disconnection, reconnection, and mistakes."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Literal

from core.refusals import Conflict, NotFound
from core.rules.deadlines import delivered_by_announcement
from core.rules.yerevan import yerevan_date
from core.services.billing.collection.reviewing import left_to_pay, review_cards
from core.services.billing.collection.standing import Standing, obstacles_to_disconnection, standing_of
from core.services.billing.disconnections.delivery import as_delivered, record_deliveries
from core.services.billing.disconnections.records import Disconnection, Stage, latest_disconnection
from core.services.billing.disconnections.stages import Move, lifting_moves, save_moves
from core.services.billing.disconnections.wording import describe_stage
from core.services.calendar import load_calendar
from core.services.validation import check_day, checked_text
from core.storage.accounts import Account, lock_accounts
from core.storage.audit import audit
from core.storage.transaction import Transaction
from locales import Text

Recorded = Literal["warned", "delivered", "cleared", "disconnected", "reconnected"]


async def record_delivery(
    tx: Transaction, *, account: Account, day: date, proof: str, returned: bool = False
) -> None:
    """Records that the warning reached the customer in another way, such as against a signature (§6).

    If the letter was `returned`, `day` is that of the later of its two announcements (§8).
    """
    tx.actor.require("agent")
    proof = checked_text(proof, "proof")
    record = (await _at(tx, account, "warned")).record
    if record.delivered_on:
        raise Conflict(Text("debt.already_delivered", day=record.delivered_on))
    check_day(day, "date", earliest=yerevan_date(record.warned_at), latest=tx.today)
    day = delivered_by_announcement(day) if returned else day
    await _save(tx, Move(record, as_delivered(await load_calendar(tx), record, day), "delivered", note=proof))


async def clear(tx: Transaction, *, account: Account) -> None:
    """Clears a warned card for disconnection, after checking its debt and every bar again."""
    tx.actor.require("supervisor")
    standing = await _at(tx, account, "warned")
    await _refuse_obstacles(tx, standing)
    await _save(tx, Move(standing.record, replace(standing.record, cleared_at=tx.now), "cleared"))


async def record_disconnection(tx: Transaction, *, account: Account, already_cut: bool = False) -> None:
    """Records that a cleared card's supply is cut, after the same checks as for clearing.

    A crew may have cut it before hearing of a payment or a bar. `already_cut` records that truth despite the
    checks, and the reconnection clock then starts at once.
    """
    tx.actor.require("agent")
    standing = await _at(tx, account, *(("cleared", "cancelled") if already_cut else ("cleared",)))
    record = standing.record
    if not record.cleared_at:
        raise Conflict(Text("debt.wrong_stage", stage=record.stage_label))
    if not already_cut:
        await _refuse_obstacles(tx, standing)
    cut = replace(record, disconnected_at=tx.now)
    if record.lifted:
        (due,) = await lifting_moves(tx, [(cut, record.lifted)], by_payment=record.lifted_by_payment)
        await _save(tx, Move(record, due.after, "disconnected", due.told))
    else:
        await _save(tx, Move(record, cut, "disconnected", describe_stage(cut, standing.left)))
        await review_cards(tx, [account.id])


async def record_reconnection(tx: Transaction, *, account: Account) -> None:
    """Records that supply is back. While the warned sum is still asked for, that takes a supervisor."""
    tx.actor.require("agent")
    record = (await _at(tx, account, "disconnected", "reconnection_due")).record
    if record.stage == "disconnected":
        tx.actor.require("supervisor")
    after = replace(record, reconnected_at=tx.now)
    await _save(tx, Move(record, after, "reconnected", describe_stage(after, Decimal(0))))


def can_take_back(record: Disconnection) -> tuple[Recorded, ...]:
    """Returns what can be taken back now: the latest thing that staff recorded, or a whole warning."""
    if record.disconnected_at:
        return ("reconnected",) if record.reconnected_at else ("disconnected",)
    if record.lifted:
        return ()
    if record.cleared_at:
        return "cleared", "warned"
    return ("delivered", "warned") if record.delivered_on else ("warned",)


async def take_back(tx: Transaction, *, account: Account, stage: Recorded, reason: str) -> None:
    """Takes back a stage that was recorded by mistake. A customer who was told of it is told so."""
    tx.actor.require("supervisor")
    reason = checked_text(reason, "reason")
    record = (await _at(tx, account)).record
    if stage not in can_take_back(record):
        raise Conflict(Text("debt.wrong_stage", stage=record.stage_label), field="stage")
    after = {
        "warned": replace(record, lifted="withdrawn"),
        "delivered": replace(record, delivered_on=None),
        "cleared": replace(record, cleared_at=None),
        "disconnected": replace(record, disconnected_at=None, reconnect_by=None),
        "reconnected": replace(record, reconnected_at=None),
    }[stage]
    told = describe_stage(after, (await left_to_pay(tx, [after]))[account.id])
    if stage != "warned":
        told = [] if stage in ("delivered", "cleared") else [Text("debt.told.mistake"), *told]
    await _save(tx, Move(record, after, f"took_back_{stage}", told, reason), action="taken_back")
    await review_cards(tx, [account.id])


async def _at(tx: Transaction, account: Account, *stages: Stage) -> Standing:
    """Locks the card and returns its standing, or refuses if it is at none of the stages that are named."""
    await lock_accounts(tx, [account.id])
    if record := await latest_disconnection(tx, account_id=account.id):
        await record_deliveries(tx, [record])
    if not (standing := await standing_of(tx, account_id=account.id)):
        raise NotFound(Text("debt.not_warned"))
    if stages and standing.record.stage not in stages:
        raise Conflict(Text("debt.wrong_stage", stage=standing.record.stage_label))
    return standing


async def _refuse_obstacles(tx: Transaction, standing: Standing) -> None:
    if obstacles := await obstacles_to_disconnection(tx, standing):
        raise Conflict(obstacles[0])


async def _save(tx: Transaction, move: Move, action: str | None = None) -> None:
    await save_moves(tx, [move])
    noted = {"reason": move.note} if move.note else {}
    await audit(tx, f"debt.{action or move.event}", account_id=move.after.account_id, **noted)
