"""The penalty that the distributor owes for answering late (§103), and its waiver (§106)."""

from datetime import timedelta
from decimal import Decimal

from core.refusals import Conflict
from core.rules.units import money
from core.services.approvals.acts import approvable
from core.services.billing.ledger.adjustments import find_adjustment
from core.services.billing.penalties.distributor_penalties import credit_penalty, penalty_due, waive_penalty
from core.services.cases.notices import tell_customer
from core.services.cases.records import Case, change_case, lock_case, locked_case_by_id
from core.services.cases.text_limits import checked_case_text
from core.services.cases.timeline import record_event
from core.storage.transaction import Transaction
from locales import Text


def lateness_key(case: Case) -> str:
    return case.lateness_key or f"late-case:{case.number}"


async def credit_lateness(tx: Transaction, case: Case) -> Case:
    """Credits the penalty for a late answer, once, if a locked, open case is past its deadline."""
    rule = case.terms.penalty
    if rule is None or tx.today <= case.deadline or case.lateness:
        return case
    if case.card_id:
        return await credit_owed_lateness(tx, case)
    case = await change_case(tx, case, lateness="owed")
    event_id = await record_event(tx, case, "lateness_owed", deadline=case.deadline)
    told = Text("case.told.lateness_owed", title=case.title, deadline=case.deadline, rule=rule)
    await tell_customer(tx, case, event_id, told, even_in_chat=True)
    return case


async def count_coming_lateness(tx: Transaction, case: Case) -> None:
    """Counts towards the act under way the penalty of a case that is late from the start."""
    if case.terms.penalty and tx.today > case.deadline:
        owed = await penalty_due(tx, account_id=case.account_id, discovered=case.deadline + timedelta(days=1))
        tx.note_posting(case.account_id, "distributor_penalty", -owed.penalty)


async def credit_owed_lateness(tx: Transaction, case: Case) -> Case:
    """Credits a locked case's card with the penalty that the case has earned."""
    rule = case.terms.penalty
    assert rule
    # Counted from the first late day, so that the amount does not depend on when a job ran.
    penalty = await credit_penalty(
        tx,
        account_id=case.account_id,
        key=lateness_key(case),
        rule=rule,
        cause=case.cause,
        discovered=case.deadline + timedelta(days=1),
    )
    case = await change_case(tx, case, lateness="credited")
    amount = -penalty.amount
    event_id = await record_event(
        tx, case, "lateness_credited", amount=amount, deadline=case.deadline, rule=rule
    )
    told = Text(
        "case.told.lateness_credited", title=case.title, amount=amount, deadline=case.deadline, rule=rule
    )
    await tell_customer(tx, case, event_id, told, even_in_chat=True)
    return case


async def take_lateness_off_card(tx: Transaction, case: Case, *, reason: str) -> None:
    """Gives an applicant's case back to them. A penalty that its card was credited is owed again."""
    if case.lateness == "credited":
        await waive_penalty(tx, account_id=case.account_id, key=lateness_key(case), reason=reason, tell=False)
        await change_case(tx, case, lateness="owed")
    await change_case(tx, case, account_id=None)


@approvable("lateness_waiver", case=locked_case_by_id)
async def waive_lateness(tx: Transaction, *, case: Case, reason: str) -> Case:
    """Waives the penalty for a late answer.

    Before the deadline it forestalls the penalty; afterwards it takes the credit back.
    """
    tx.actor.require("supervisor")
    reason = checked_case_text(reason, field="reason")
    case = await lock_case(tx, case)
    if case.terms.penalty is None:
        raise Conflict(Text("case.earns_no_penalty"))
    if case.lateness == "waived":
        raise Conflict(Text("case.already_waived"))
    if case.lateness is None and not case.is_open:
        raise Conflict(Text("case.was_in_time"))
    told = Text("case.told.lateness_waived", title=case.title, reason=reason)
    if case.lateness == "credited":
        waiver = await waive_penalty(
            tx, account_id=case.account_id, key=lateness_key(case), reason=reason, tell=False
        )
        told = Text("case.told.lateness_taken_back", title=case.title, amount=waiver.amount, reason=reason)
    elif case.card_id:
        tx.note_posting(case.card_id, "forestalled", (await penalty_due(tx, account_id=case.card_id)).penalty)
    case = await change_case(tx, case, lateness="waived")
    await tell_customer(tx, case, await record_event(tx, case, "lateness_waived", text=reason), told)
    return case


async def lateness_credited(tx: Transaction, case: Case) -> Decimal:
    """Returns the penalty credited for a late answer, negative as on a bill."""
    credit = await find_adjustment(tx, account_id=case.account_id, key=lateness_key(case))
    return credit.amount if credit and not credit.reversed else money(0)
