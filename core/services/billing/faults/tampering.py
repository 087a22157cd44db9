"""The penalty on whichever side caused a meter's fault, billed only once that side agrees (§98, §99)."""

from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal
from typing import cast, get_args

from sqlalchemy import insert, select, update

from core.refusals import Conflict, NotFound, Refusal
from core.rules import tampering
from core.rules.tampering import Side, tampering_penalty
from core.services.approvals.acts import approvable
from core.services.billing.calculation.cards import load_cards
from core.services.billing.calculation.locks import lock_books
from core.services.billing.calculation.terms import load_terms
from core.services.billing.corrections.fault_costs import posted_for
from core.services.billing.disconnections.stages import lift_for_a_bar
from core.services.billing.faults.overstated_bills import follow_tampering
from core.services.billing.faults.recalculations import Cost, cost_at_tariff
from core.services.billing.ledger.adjustments import append_adjustment
from core.services.messaging.notifications import notify
from core.services.validation import checked_text
from core.storage.accounts import Account
from core.storage.audit import audit
from core.storage.tables.debts import tampering_penalties
from core.storage.transaction import Transaction
from locales import Text

ANSWERS = ("agreed", "disputed", "withdrawn")
_UNDECIDED = ("proposed", "disputed")
_ROW = tampering_penalties.c


@dataclass(frozen=True, slots=True)
class TamperingPenalty:
    """A penalty for tampering with a meter. `amount` is positive whoever owes it, and final once agreed."""

    id: int
    account_id: int
    recalculation_id: int
    caused_by: str
    status: str
    amount: Decimal
    note: str
    proposed_at: datetime

    @property
    def status_label(self) -> Text:
        return Text(f"books.tampering.status.{self.status}")


async def list_tampering(tx: Transaction, *, account_id: int) -> list[TamperingPenalty]:
    """Returns the card's penalties for tampering, newest first."""
    query = select(tampering_penalties).where(_ROW.account_id == account_id).order_by(_ROW.id.desc())
    return [TamperingPenalty(*row) for row in await tx.execute(query)]


async def propose_tampering(
    tx: Transaction, *, account: Account, recalculation_id: int, caused_by: str, note: str
) -> TamperingPenalty:
    """Proposes a penalty for the tampering behind a recalculation. `note` is the proof."""
    tx.actor.require("supervisor")
    if caused_by not in get_args(Side):
        raise Refusal(Text("books.not_one_of", choices=", ".join(get_args(Side))), field="caused_by")
    note = checked_text(note, "note")
    await lock_books(tx, [account.id])
    for earlier in await list_tampering(tx, account_id=account.id):
        if earlier.recalculation_id == recalculation_id and earlier.status != "withdrawn":
            if earlier.caused_by == caused_by:
                return earlier
            raise Conflict(Text("books.tampering.exists"), field="caused_by")
    cost, discovered = await _cost(tx, account, recalculation_id)
    amount = _penalty(cost, caused_by, discovered, agreed=False).penalty
    row = {"account_id": account.id, "recalculation_id": recalculation_id, "caused_by": caused_by}
    row |= {"status": "proposed", "amount": amount, "note": note, "proposed_at": tx.now}
    proposed = TamperingPenalty(*(await tx.execute(insert(tampering_penalties).returning(*_ROW), row)).one())
    await _record(tx, account, proposed)
    return proposed


@approvable("tampering_penalty")
async def answer_tampering(
    tx: Transaction, *, account: Account, penalty_id: int, status: str
) -> TamperingPenalty:
    """Records what the side that would pay has said, or that the demand is withdrawn."""
    tx.actor.require("agent" if status == "disputed" else "supervisor")
    if status not in ANSWERS:
        raise Refusal(Text("books.not_one_of", choices=", ".join(ANSWERS)), field="status")
    await lock_books(tx, [account.id])
    penalties = {each.id: each for each in await list_tampering(tx, account_id=account.id)}
    if (penalty := penalties.get(penalty_id)) is None:
        raise NotFound(Text("books.no_such_penalty"), field="penalty_id")
    if penalty.status == status:
        return penalty
    if penalty.status not in _UNDECIDED:
        raise Conflict(Text("books.tampering.decided", status=penalty.status_label))
    penalty = replace(penalty, status=status)
    if status == "agreed":
        penalty = await _bill(tx, account, penalty)
    changes = {"status": status, "amount": penalty.amount}
    await tx.execute(update(tampering_penalties).where(_ROW.id == penalty.id).values(changes))
    await _record(tx, account, penalty)
    if status == "disputed" and penalty.caused_by == "customer":
        await lift_for_a_bar(tx, account_id=account.id)
    return penalty


async def _bill(tx: Transaction, account: Account, penalty: TamperingPenalty) -> TamperingPenalty:
    cost, discovered = await _cost(tx, account, penalty.recalculation_id)
    if cost.provisional:
        raise Conflict(Text("books.tampering.not_final"))
    agreed = _penalty(cost, penalty.caused_by, discovered, agreed=True)
    await append_adjustment(
        tx,
        account_id=account.id,
        key=f"tampering:{penalty.id}",
        kind="tampering_penalty",
        amount=agreed.billed,
        rule="98" if penalty.caused_by == "customer" else "99",
        cause=f"recalculation:{penalty.recalculation_id}",
        note=penalty.note,
        steps=agreed.steps,
    )
    return replace(penalty, amount=agreed.penalty)


def _penalty(cost: Cost, caused_by: str, discovered: date, *, agreed: bool) -> tampering.TamperingPenalty:
    return tampering_penalty(
        cost=cost.amount, caused_by=cast(Side, caused_by), agreed=agreed, discovered=discovered
    )


async def _cost(tx: Transaction, account: Account, recalculation_id: int) -> tuple[Cost, date]:
    """Returns a recalculation's cost and its day of discovery.

    The cost is what was posted for the recalculation; failing that, and for an APP, its kWh at the tariff.
    """
    card = (await load_cards(tx, [account.id]))[account.id]
    recalculation = next((each for each in card.recalculations if each.id == recalculation_id), None)
    if recalculation is None:
        raise NotFound(Text("books.no_such_recalculation"), field="recalculation_id")
    if posted := sum(each.amount for each in await posted_for(tx, account.id, recalculation)):
        return Cost(posted, False, False, ()), recalculation.discovered
    return cost_at_tariff(card, recalculation, await load_terms(tx)), recalculation.discovered


async def _record(tx: Transaction, account: Account, penalty: TamperingPenalty) -> None:
    if penalty.caused_by == "customer":
        tampered = penalty.status != "withdrawn"
        await follow_tampering(
            tx, account_id=account.id, recalculation_id=penalty.recalculation_id, tampered=tampered
        )
    await audit(
        tx,
        f"tampering.{penalty.status}",
        account_id=account.id,
        caused_by=penalty.caused_by,
        amount=penalty.amount,
    )
    told = Text(
        f"books.tampering.by_{penalty.caused_by}",
        card=account.card,
        amount=penalty.amount,
        outcome=Text(f"books.tampering.outcome.{penalty.status}"),
    )
    await notify(tx, account_id=account.id, key=f"tampering:{penalty.id}:{penalty.status}", text=told)
