"""kWh that others have decided and staff only enter: the Commission (§101), or after a bypass (Contract 22).

They are posted as a recalculation, and taken back by the opposite one.
"""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from core.refusals import Conflict, NotFound, Refusal
from core.rules.recalculation_choice import BYPASS, ENTERED
from core.rules.steps import step
from core.services.approvals.acts import approvable
from core.services.billing.calculation.locks import lock_books
from core.services.billing.faults.recalculations import (
    Recalculated,
    Recalculation,
    list_recalculations,
    post_recalculation,
)
from core.services.billing.faults.tampering import list_tampering
from core.services.billing.ledger.adjustments import append_adjustment, list_adjustments
from core.services.validation import MAX_REFERENCE, checked_text
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text

_TAKEN_BACK = "duties.step.taken_back"


def entered_result(
    *, ground: str, decision: str, discovered: date, day: Decimal, night: Decimal
) -> Recalculated:
    """Returns the recalculation that a decision or an act orders. `decision` is its number."""
    if ground not in ENTERED:
        raise Refusal(Text("books.not_one_of", choices=", ".join(ENTERED)), field="ground")
    decision = checked_text(decision, "decision", limit=MAX_REFERENCE)
    if ground == BYPASS and min(day, night) < 0:
        raise Refusal(Text("duties.entered.bypass_adds"), field="day" if day < 0 else "night")
    name = "duties.step.bypass" if ground == BYPASS else "duties.step.decided"
    said = step(name, ground, decision=decision, day=day, night=night)
    return Recalculated(discovered, ground, day, night, steps=(said,))


def can_take_back(recalculation: Recalculation, posted: list[Recalculation]) -> bool:
    """Tells whether it is an entry that stands. `posted` are all the card's recalculations."""
    undone = {
        each.id: step.values["number"]
        for each in posted
        for step in each.result.steps
        if step.name == _TAKEN_BACK
    }
    return recalculation.result.method in ENTERED and recalculation.id not in {*undone, *undone.values()}


@approvable("entered_kwh")
async def enter_kwh(
    tx: Transaction,
    *,
    account: Account,
    ground: str,
    decision: str,
    discovered: date,
    day: Decimal,
    night: Decimal = Decimal(0),
    note: str = "",
) -> Recalculation:
    """Posts the kWh, once for each decision. No formula bounds them, so large charges wait too."""
    tx.actor.require("agent")
    result = entered_result(ground=ground, decision=decision, discovered=discovered, day=day, night=night)
    await lock_books(tx, [account.id])
    posted = await list_recalculations(tx, account_id=account.id)
    for each in posted:
        if can_take_back(each, posted) and each.result.steps[0].values["decision"] == decision.strip():
            if replace(each.result, steps=()) == replace(result, steps=()):
                return each
            raise Conflict(Text("duties.entered.already", decision=decision), field="decision")
    key = f"entered:{account.id}:{len(posted)}"
    return await post_recalculation(tx, account=account, key=key, result=result, note=note)


@approvable("entered_kwh_taken_back")
async def take_back_kwh(tx: Transaction, *, account: Account, entry_id: int, reason: str) -> Recalculation:
    """Posts the opposite kWh, and withdraws any penalty that the entry earned.

    Mistaken kWh that have reached a bill earn the §103(1) penalty.
    """
    tx.actor.require("supervisor")
    reason = checked_text(reason, "reason")
    await lock_books(tx, [account.id])
    posted = await list_recalculations(tx, account_id=account.id)
    entry = next((each for each in posted if each.id == entry_id and each.result.method in ENTERED), None)
    if entry is None:
        raise NotFound(Text("duties.no_such_entry"), field="entry_id")
    if not can_take_back(entry, posted):
        raise Conflict(Text("terms.taken_back_already"))
    demands = await list_tampering(tx, account_id=account.id)
    if any(each.recalculation_id == entry_id and each.status != "withdrawn" for each in demands):
        raise Conflict(Text("duties.entered.has_penalty"))
    was, cause = entry.result, f"recalculation:{entry_id}"
    said = step(_TAKEN_BACK, None, number=entry_id, decision=was.steps[0].values["decision"])
    caused = [each for each in await list_adjustments(tx, account_id=account.id) if each.cause == cause]
    for each in caused:
        if each.kind == "distributor_penalty" and not (each.reversed or each.reverses_id):
            same = {name: getattr(each, name) for name in ("kind", "rule", "cause", "month")}
            undoing: dict[str, Any] = {
                "key": f"{each.key}:taken_back",
                "amount": -each.amount,
                "reverses_id": each.id,
            }
            await append_adjustment(tx, account_id=account.id, steps=(said,), **same, **undoing)
    return await post_recalculation(
        tx,
        account=account,
        key=f"entered:{account.id}:{len(posted)}",
        result=replace(was, day=-was.day, night=-was.night, steps=(said,)),
        note=reason,
        earns_penalty=any(each.billed_in for each in caused),
    )
