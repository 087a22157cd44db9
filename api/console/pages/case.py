"""One case, and everything that staff do with it."""

from api.console.casework import case_aids
from api.console.fields import Fields
from api.console.payment_previews import previewed
from api.console.reading_fields import claimed_reading
from api.console.routes import Again, Done, Pages, View
from api.console.visit import Visit
from core.services.approval_list import approvals_of_case
from core.services.calendar import load_calendar
from core.services.cases import disputes, staff_acts
from core.services.cases.deadline_status import deadline_status
from core.services.cases.decisions import Remedy, decide_case, outcomes_for, preview_decision
from core.services.cases.evidence import claimed_zones
from core.services.cases.instalment_requests import approve_request, instalments_to_approve
from core.services.cases.lateness import waive_lateness
from core.services.cases.records import Case, case_by_number
from core.services.cases.timeline import timeline
from core.services.casework.filled_answers import customer_language
from core.services.connections.applying import language_of
from core.services.contracts.applications import move_in_of
from core.services.conversations.lost_answers import event_deliveries
from core.services.messaging.required_notices import lost_notices
from core.services.photos.store import photo_by_id
from core.services.readings.listing import list_readings
from core.services.reopening import can_reopen, reopen_case
from core.services.staff.members import list_staff
from core.services.teamwork.assignment import reassign_case
from core.services.teamwork.news import require_no_news
from core.services.teamwork.views import colleagues_viewing, read_up_to
from core.storage.accounts import account_by_id
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()

_READINGS_SHOWN = 4


async def _case(visit: Visit, tx: Transaction) -> Case:
    return await case_by_number(tx, visit.path.text("number"))


async def _case_to_decide(visit: Visit, tx: Transaction) -> Case:
    """Returns the case, unless its customer has written since the form or its preview was drawn."""
    case = await _case(visit, tx)
    await require_no_news(tx, case=case, seen_event_id=visit.form.optional_whole("seen"))
    return case


@pages.page("/cases/{number}", role="agent")
async def case_page(visit: Visit, tx: Transaction) -> View:
    case = await _case(visit, tx)
    events = await timeline(tx, case=case, internal=True)
    sent = {photo_id for event in events for photo_id in event.photo_ids}
    account = await account_by_id(tx, case.card_id) if case.card_id else None
    taken_on = case.claimed.taken_on if case.claimed else None
    if account:
        language = await customer_language(tx, account)
    else:
        language = (
            (await move_in_of(tx, case)).language if case.kind == "move_in" else await language_of(tx, case)
        )
    return View(
        "case.html",
        case=case,
        account=account,
        language=language,
        aids=await case_aids(tx, case=case, account=account, language=language),
        zones=account and await claimed_zones(tx, account=account, month=case.month, taken_on=taken_on),
        deadline_status=deadline_status(case, calendar=await load_calendar(tx), today=tx.today),
        events=events,
        read_up_to=await read_up_to(tx, case=case),
        viewers=(await colleagues_viewing(tx, case_ids=[case.id]))[case.id],
        deliveries=await event_deliveries(tx, case=case),
        lost_answers=await lost_notices(tx, case_id=case.id),
        photos={each: await photo_by_id(tx, account_id=case.account_id, photo_id=each) for each in sent},
        entered=await list_readings(tx, account_id=case.account_id, limit=_READINGS_SHOWN)
        if case.card
        else [],
        members=await list_staff(tx, only_active=True),
        outcomes=outcomes_for(case),
        instalments=await instalments_to_approve(tx, case=case),
        approvals=await approvals_of_case(tx, case=case),
        can_reopen=can_reopen(case),
        award=None,
    )


@pages.act("/cases/{number}/assign", role="agent", on=case_page)
async def assign(visit: Visit, tx: Transaction) -> Done:
    staff_id, was = visit.form.optional_whole("staff_id"), visit.form.optional_whole("was")
    await reassign_case(tx, case=await _case(visit, tx), staff_id=staff_id, was=was)
    return Done(Text("console.case.done.assigned"))


@pages.act("/cases/{number}/note", role="agent", on=case_page)
async def note(visit: Visit, tx: Transaction) -> Done:
    await staff_acts.add_note(tx, case=await _case(visit, tx), text=visit.form.text("text"))
    return Done(Text("console.case.done.noted"))


@pages.act("/cases/{number}/reply", role="agent", on=case_page)
async def reply(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    await staff_acts.reply_to_case(
        tx, case=await _case(visit, tx), text=form.text("text"), asks=form.ticked("asks")
    )
    return Done(Text("console.case.done.replied"))


@pages.act("/cases/{number}/extend", role="agent", on=case_page)
async def extend(visit: Visit, tx: Transaction) -> Done:
    case = await staff_acts.extend_case(tx, case=await _case(visit, tx), reason=visit.form.text("reason"))
    return Done(Text("console.case.done.extended", deadline=case.deadline))


@pages.act("/cases/{number}/escalate", role="agent", on=case_page)
async def escalate(visit: Visit, tx: Transaction) -> Done:
    await staff_acts.escalate_case(tx, case=await _case(visit, tx), reason=visit.form.text("reason"))
    return Done(Text("console.case.done.escalated"))


@pages.act("/cases/{number}/waive", role="supervisor", on=case_page)
async def waive(visit: Visit, tx: Transaction) -> Done:
    await waive_lateness(tx, case=await _case(visit, tx), reason=visit.form.text("reason"))
    return Done(Text("console.case.done.waived"))


@pages.act("/cases/{number}/uphold", role="agent", on=case_page)
async def uphold(visit: Visit, tx: Transaction) -> Done | Again:
    case, remedy = await _case_to_decide(visit, tx), _remedy(visit.form)
    award = await preview_decision(tx, case=case, remedy=remedy)
    figures = f"{award.correction} {award.penalty} {award.lateness_penalty}"
    if not visit.has_previewed(figures):
        return Again(award=award, figures=figures)
    await decide_case(tx, case=case, outcome="upheld", answer=visit.form.text("answer"), remedy=remedy)
    return Done(Text("console.case.done.decided"))


@pages.act("/cases/{number}/decide", role="agent", on=case_page)
async def decide(visit: Visit, tx: Transaction) -> Done:
    """Rejects or answers a case. These outcomes post nothing, and so need no preview."""
    answered = visit.form.choice("outcome", ["rejected", "answered"]) == "answered"
    await decide_case(
        tx,
        case=await _case_to_decide(visit, tx),
        outcome="answered" if answered else "rejected",
        answer=visit.form.text("answer"),
    )
    return Done(Text("console.case.done.decided"))


@pages.act("/cases/{number}/approve-schedule", role="supervisor", on=case_page)
async def approve_schedule(visit: Visit, tx: Transaction) -> Done:
    await approve_request(tx, case=await _case_to_decide(visit, tx))
    return Done(Text("debt.page.schedule_approved"))


@pages.act("/cases/{number}/accept", role="agent", on=case_page)
async def accept(visit: Visit, tx: Transaction) -> Done:
    """Records that the customer, by phone or letter, accepts the answer or gives up the objection."""
    withdrawn = visit.form.choice("how", ["accepted", "withdrawn"]) == "withdrawn"
    await (disputes.withdraw_dispute if withdrawn else disputes.accept_answer)(
        tx, case=await _case(visit, tx)
    )
    return Done(Text("console.case.done.dispute_ended"))


@pages.act("/cases/{number}/final-outcome", role="supervisor", on=case_page)
async def final_outcome(visit: Visit, tx: Transaction) -> Done:
    await disputes.record_final_outcome(tx, case=await _case(visit, tx), outcome=visit.form.text("outcome"))
    return Done(Text("console.case.done.dispute_ended"))


@pages.act("/cases/{number}/reopen", role="supervisor", on=case_page)
async def reopen(visit: Visit, tx: Transaction) -> Done:
    case = await _case(visit, tx)
    async with previewed(visit, tx, await account_by_id(tx, case.account_id)):
        case = await reopen_case(tx, case=case, reason=visit.form.text("reason"))
    return Done(Text("approval.reopen.done", deadline=case.deadline))


def _remedy(form: Fields) -> Remedy:
    return Remedy(
        reading=claimed_reading(form),
        amount=form.optional_number("amount"),
        force_majeure=form.text("force_majeure"),
        overbilled=form.ticked("overbilled"),
        insist=form.ticked("insist"),
    )
