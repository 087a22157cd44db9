"""Ending a case with a written answer."""

from dataclasses import replace

from sqlalchemy import insert

from core.refusals import Conflict, Refusal
from core.services.approvals.acts import approvable
from core.services.cases.closing import close_case
from core.services.cases.lateness import credit_lateness, lateness_credited
from core.services.cases.notices import tell_customer
from core.services.cases.records import Case, Status, lock_open_case, locked_case_by_id
from core.services.cases.remedies import Award, Remedy, post_remedy
from core.services.cases.text_limits import checked_case_text
from core.services.cases.timeline import record_event
from core.storage.savepoints import rehearsal
from core.storage.tables.approvals import decision_readings
from core.storage.transaction import Transaction
from locales import Text

__all__ = ["Award", "Remedy", "decide_case", "outcomes_for", "preview_decision"]


def outcomes_for(case: Case) -> tuple[Status, ...]:
    return case.terms.outcomes


async def preview_decision(tx: Transaction, *, case: Case, remedy: Remedy | None = None) -> Award:
    """Returns what deciding now would post. It is posted and rolled back, so `tx` must be a writing one."""
    tx.actor.require("agent")
    case = await lock_open_case(tx, case)
    if remedy:
        _checked_outcome(case, "upheld")
    async with rehearsal(tx):
        case = await credit_lateness(tx, case)
        award = await post_remedy(tx, case, remedy or Remedy())
        return replace(award, lateness_penalty=await lateness_credited(tx, case))


@approvable("decision", case=locked_case_by_id)
async def decide_case(
    tx: Transaction, *, case: Case, outcome: str, answer: str, remedy: Remedy | None = None
) -> Case:
    """Closes a case with staff's answer, and posts its remedy.

    Of two who decide at once, the second is refused. A case can be upheld with no remedy.
    """
    tx.actor.require("agent")
    status = _checked_outcome(case, outcome)
    answer = checked_case_text(answer, field="answer")
    if remedy and remedy != Remedy() and status != "upheld":
        raise Refusal(Text("case.remedy_needs_upholding"), field="outcome")
    case = await lock_open_case(tx, case)
    # A remedy can be refused only once it has been worked out, and then nothing of the decision may stay.
    async with tx.connection.begin_nested():
        case = await close_case(tx, case, status=status, answer=answer)
        event_id = await record_event(tx, case, status, text=answer)
        award = await post_remedy(tx, case, remedy or Remedy())
        if award.reading_ids:
            await tx.execute(
                insert(decision_readings), {"event_id": event_id, "reading_ids": award.reading_ids}
            )
        await tell_customer(tx, case, event_id, _answer_in_full(case, award, remedy or Remedy()))
    return case


def _checked_outcome(case: Case, outcome: str) -> Status:
    if not (outcomes := outcomes_for(case)):
        raise Conflict(Text("case.decided_as_application"))
    for status in outcomes:
        if status == outcome:
            return status
    raise Refusal(Text("case.bad_outcome", outcomes=", ".join(outcomes)), field="outcome")


def _answer_in_full(case: Case, award: Award, remedy: Remedy) -> Text:
    parts = [Text(f"case.told.{case.status}", title=case.title, answer=case.answer)]
    # The books announce what a corrected reading changes, month by month.
    if award.correction and not remedy.reading:
        key = "case.told.credited" if award.correction < 0 else "case.told.charged"
        parts.append(Text(key, amount=abs(award.correction)))
        if award.penalty:
            parts.append(Text("case.told.overbilling_penalty", amount=-award.penalty))
    if award.penalty_waived:
        parts.append(Text("case.told.overbilling_waived", reason=remedy.force_majeure.strip()))
    if "upheld" in case.terms.outcomes or case.status == "rejected":
        parts.append(Text("case.told.if_you_disagree", number=case.number))
    if case.still_disputed:
        parts.append(Text("case.told.still_disputed", number=case.number))
    return Text("case.told.together", parts=parts)
