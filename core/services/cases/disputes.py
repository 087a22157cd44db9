"""Ending a dispute over a recalculation after the objection was turned down, which lifts the §100 bar."""

from core.refusals import Conflict
from core.services.cases.notices import tell_customer
from core.services.cases.records import Case, case_by_id, lock_case
from core.services.cases.text_limits import checked_case_text
from core.services.cases.timeline import record_event
from core.storage.transaction import Transaction
from locales import Text


async def accept_answer(tx: Transaction, *, case: Case) -> Case:
    """Records that the customer accepts the answer to their objection."""
    return await _end(tx, case, "answer_accepted")


async def withdraw_dispute(tx: Transaction, *, case: Case) -> Case:
    return await _end(tx, case, "dispute_withdrawn")


async def record_final_outcome(tx: Transaction, *, case: Case, outcome: str) -> Case:
    """Records how the Commission, a court or an agreement settled the dispute. The customer is told."""
    tx.actor.require("supervisor")
    return await _end(tx, case, "final_outcome", checked_case_text(outcome, field="outcome"))


def dispute_ended(case: Case) -> Text:
    return Text("case.told.dispute_ended", title=case.title)


async def _end(tx: Transaction, case: Case, event: str, outcome: str = "") -> Case:
    case = await lock_case(tx, case)
    if not case.still_disputed:
        raise Conflict(Text("case.not_disputed", number=case.number))
    event_id = await record_event(tx, case, event, text=outcome)
    told = [dispute_ended(case), *([Text("case.told.final_outcome", outcome=outcome)] if outcome else [])]
    await tell_customer(tx, case, event_id, Text("case.told.together", parts=told))
    return await case_by_id(tx, case.id)
