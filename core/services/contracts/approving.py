"""Staff's answer to an application to move in (§42 to §44), and making supply available (§47)."""

from contextlib import suppress
from datetime import date

from core.refusals import Conflict, NotFound, Refusal
from core.rules.deadlines import case_deadline
from core.services.billing.calculation.locks import join_billing
from core.services.calendar import load_calendar
from core.services.cases.closing import close_case
from core.services.cases.filing import open_case
from core.services.cases.lateness import credit_owed_lateness, take_lateness_off_card
from core.services.cases.notices import tell_customer
from core.services.cases.records import Case, change_case, list_cases, lock_case, lock_open_case
from core.services.cases.staff_acts import DEADLINE_ALERT
from core.services.cases.text_limits import checked_case_text
from core.services.cases.timeline import record_event
from core.services.contracts.applications import MoveIn, applications_of, supply_case
from core.services.contracts.terms import set_term
from core.services.identity.linking import link_through_new_phone, unlink
from core.services.moves.grounds import standing_notice
from core.services.moves.locks import lock_meters
from core.services.moves.opening import Newcomer, open_card
from core.services.moves.undoing import undo_opening
from core.services.readings.meter_state import Registers
from core.services.staff.alerts import withdraw_case_alerts
from core.storage.accounts import Account, account_by_id
from core.storage.transaction import Transaction
from locales import Text

# The first is the default.
GROUPS_OF_A_USE = {
    "household": ("residential", "vulnerable"),
    "business": ("lv",),
    "high_voltage": ("mv6", "mv35", "hv110"),
}


async def approve_application(
    tx: Transaction,
    *,
    application: MoveIn,
    after: Account,
    card: str,
    on: date,
    values: Registers,
    group: str | None = None,
    term_until: date | None = None,
    supplied: bool = False,
    insist: bool = False,
) -> Account:
    """Starts the contract: opens `card` on the meter of the closed card `after`, and links the applicant.

    Unless the premises are `supplied` already, a second case holds the deadline for that.
    """
    tx.actor.require("agent")
    await join_billing(tx)
    case = await lock_open_case(tx, application.case)
    assert case.person_id
    groups = GROUPS_OF_A_USE[application.use]
    if group not in (None, *groups):
        raise Refusal(Text("books.not_one_of", choices=", ".join(groups)), field="group")
    if application.occupancy != (term_until is not None):
        key = "movein.term_needed" if application.occupancy else "movein.no_term"
        raise Refusal(Text(key), field="until")
    if (await account_by_id(tx, after.id)).closed_on is None:
        raise Conflict(Text("movein.still_held", card=after.card), field="card")
    newcomer = Newcomer(
        card=card,
        name=case.customer,
        phone=case.applicant_phone,
        language=application.language,
        group=group or groups[0],
    )
    async with tx.connection.begin_nested():
        account = await open_card(tx, after=after, newcomer=newcomer, on=on, values=values, insist=insist)
        await link_through_new_phone(tx, person_id=case.person_id, account=account)
        approved = Text("movein.told.approved", title=case.title, card=account.card, day=tx.today)
        case = await change_case(tx, case, account_id=account.id)
        await tell_customer(tx, case, await record_event(tx, case, "approved", card=account.card), approved)
        case = await close_case(tx, case, status="approved", answer=approved.render(application.language))
        if term_until:
            await set_term(tx, account=account, kind="occupancy", starts=tx.today, until=term_until)
        await _credit_late_answers(tx, case, account)
        if supplied:
            await record_event(tx, case, "supplied")
        else:
            text = Text("movein.supply_text", number=case.number).render(application.language)
            supply = await open_case(tx, account=account, kind="supply", text=text, received=tx.today)
            await change_case(tx, supply, assignee_id=case.assignee_id)
    return account


async def return_application(tx: Transaction, *, application: MoveIn, grounds: str) -> Case:
    """Returns an application with written grounds. The applicant can correct it and send it again."""
    tx.actor.require("agent")
    grounds = checked_case_text(grounds, field="grounds")
    case = await close_case(tx, await lock_open_case(tx, application.case), status="returned", answer=grounds)
    event_id = await record_event(tx, case, "returned", text=grounds)
    await tell_customer(tx, case, event_id, Text("movein.told.returned", title=case.title, grounds=grounds))
    return case


async def await_old_contract(tx: Transaction, *, application: MoveIn, occupant: Account) -> Case:
    """Counts an owner's answer from the day on which the occupant's contract can end (§44)."""
    tx.actor.require("agent")
    case = await lock_open_case(tx, application.case)
    notice = await standing_notice(tx, account_id=occupant.id)
    if application.occupancy or notice is None or notice.ground != "owner_demand":
        raise Conflict(Text("movein.no_owner_demand"), field="card")
    if tx.today > case.deadline:
        raise Conflict(Text("case.too_late_to_extend", deadline=case.deadline))
    ends = max(case.received, occupant.closed_on or notice.earliest)
    if ends == (case.counts_from or case.received):
        return case
    case = await _count_from(tx, case, ends)
    event_id = await record_event(tx, case, "awaits_premises", deadline=case.deadline)
    await tell_customer(
        tx, case, event_id, Text("movein.told.waits", title=case.title, deadline=case.deadline)
    )
    return case


async def record_supply(tx: Transaction, *, application: MoveIn) -> Case:
    """Records that supply is available from today, which closes the case that held §47's deadline."""
    tx.actor.require("agent")
    if (case := await supply_case(tx, application)) is None:
        raise Conflict(Text("movein.no_supply_awaited"))
    told = Text("movein.told.supplied", card=case.card)
    case = await lock_open_case(tx, case)
    case = await close_case(tx, case, status="answered", answer=told.render(application.language))
    await tell_customer(tx, case, await record_event(tx, case, "supplied"), told)
    return case


async def undo_approval(tx: Transaction, *, application: MoveIn, reason: str) -> Case:
    """Cancels the card that was opened by mistake, and puts the application back in the queue."""
    tx.actor.require("supervisor")
    reason = checked_case_text(reason, field="reason")
    await lock_meters(tx)
    case = await lock_case(tx, application.case)
    if case.status != "approved":
        raise Conflict(Text("movein.not_approved"))
    assert case.person_id
    account = await account_by_id(tx, case.account_id)
    async with tx.connection.begin_nested():
        if (supply := await supply_case(tx, application)) and supply.is_open:
            await record_event(tx, await close_case(tx, supply, status="withdrawn"), "approval_undone")
        for each in await _applications_on(tx, account):
            await take_lateness_off_card(tx, each, reason=reason)
        if account.closed_on != account.opened_on:  # Else staff have cancelled the card already.
            await undo_opening(tx, account=account, reason=reason)
        with suppress(NotFound):
            await unlink(tx, account_id=account.id, person_id=case.person_id)
    case = await change_case(tx, case, status="open", answer=None, closed_on=None)
    case = await _count_from(tx, case, tx.today)
    event_id = await record_event(tx, case, "approval_undone", text=reason)
    told = Text("movein.told.approval_undone", title=case.title, reason=reason, deadline=case.deadline)
    await tell_customer(tx, case, event_id, told)
    return case


async def _applications_on(tx: Transaction, account: Account) -> list[Case]:
    on_card = await list_cases(tx, account_ids=[account.id], limit=None)
    return [case for case in on_card if case.kind == "move_in"]


async def _credit_late_answers(tx: Transaction, case: Case, account: Account) -> None:
    """Credits the new card with the penalty for this answer, and for the applicant's earlier late ones."""
    assert case.person_id
    earlier = await applications_of(tx, person_id=case.person_id, only_open=False)
    for each in (*(one for one in earlier if not one.is_open), case):
        if (each := await lock_case(tx, each)).lateness == "owed":
            await credit_owed_lateness(tx, await change_case(tx, each, account_id=account.id))


async def _count_from(tx: Transaction, case: Case, day: date) -> Case:
    deadline = case_deadline(await load_calendar(tx), kind=case.kind, received=day).day
    await withdraw_case_alerts(tx, case_id=case.id, key_prefix=DEADLINE_ALERT)
    return await change_case(tx, case, counts_from=day, deadline=deadline, alerted=None)
