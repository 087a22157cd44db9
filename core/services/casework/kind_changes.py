"""Changing the kind of a case that was filed as the wrong one."""

from core.refusals import Conflict, Refusal
from core.rules.case_kinds import CASE_KINDS, FILED_KINDS
from core.rules.deadlines import case_deadline
from core.services.approvals.acts import approvable, uncounted
from core.services.approvals.records import lapse_requests
from core.services.billing.collection.reviewing import review_cards
from core.services.calendar import load_calendar
from core.services.cases.lateness import credit_lateness
from core.services.cases.notices import tell_customer
from core.services.cases.records import Case, change_case, lock_open_case, locked_case_by_id
from core.services.cases.text_limits import checked_case_text
from core.services.cases.timeline import record_event, timeline
from core.services.casework.refiling import deadline_notice, move_deadline, refuse_own_procedure
from core.storage.transaction import Transaction
from locales import Text

_OBJECTION = "recalculation_objection"


@approvable("kind_change", case=locked_case_by_id)
async def change_kind(tx: Transaction, *, case: Case, kind: str, reason: str) -> Case:
    """Gives an open case another kind, and that kind's deadline counted from its receipt.

    A penalty that the old deadline has earned is credited first, and stays. The customer gets the reason.
    """
    tx.actor.require("agent")
    if kind not in FILED_KINDS:
        raise Refusal(Text("case.bad_kind", kinds=", ".join(FILED_KINDS)), field="kind")
    reason = checked_case_text(reason, field="reason")
    before = await lock_open_case(tx, case)
    if kind == before.kind:
        return before
    await refuse_own_procedure(tx, before)
    if before.card_id is None:
        raise Conflict(Text("case.no_card_yet", number=before.number))
    terms = CASE_KINDS[kind]
    loses_deadline = before.legal_deadline and terms.provision is None
    if loses_deadline and (before.lateness or tx.today > before.deadline):
        raise Conflict(Text("casework.late_keeps_deadline"), field="kind")
    if loses_deadline or before.kind == _OBJECTION:  # The customer loses a protection of the law.
        tx.actor.require("supervisor")

    await lapse_requests(tx, case_id=before.id, kind="decision")
    with uncounted(tx):
        case = await credit_lateness(tx, before)
    # An extension was granted once, and holds again if the case returns to the kind that allows it.
    extended = terms.extended_period is not None and await _was_extended(tx, case)
    received = case.counts_from or case.received
    deadline = case_deadline(await load_calendar(tx), kind=kind, received=received, extended=extended).day
    case = await change_case(tx, case, kind=kind, extended=extended)
    if case.merged_deadline and case.merged_deadline > received:  # Unless a reopening began a new period.
        deadline = min(deadline, case.merged_deadline)
    case = await move_deadline(tx, case, deadline)
    event_id = await record_event(tx, case, "kind_changed", text=reason, old_kind=before.kind, new_kind=kind)
    changed = Text("casework.told.kind_changed", number=case.number, kind=case.kind_label, reason=reason)
    await tell_customer(
        tx, case, event_id, Text("case.told.together", parts=[changed, *deadline_notice(case)])
    )
    if _OBJECTION in (before.kind, kind):  # It bars disconnection (§100).
        await review_cards(tx, [case.account_id])
    return await credit_lateness(tx, case)


async def _was_extended(tx: Transaction, case: Case) -> bool:
    return any(event.kind == "extended" and not event.merged_from for event in await timeline(tx, case=case))
