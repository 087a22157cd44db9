"""The steps of a switch: forwarding, confirming or refusing, signing, and giving it up (§60 to §67)."""

from datetime import date, timedelta
from typing import Literal

from sqlalchemy import insert, select, update

from core.formats.folding import fold
from core.formats.steps import explain_error, explain_steps
from core.refusals import Conflict, NotFound, Refusal
from core.rules import suppliers as rules
from core.rules.deadlines import case_deadline
from core.rules.errors import RuleError
from core.rules.months import Month
from core.services.billing.calculation.locks import lock_books
from core.services.billing.calculation.supply_terms import supply_terms_of
from core.services.billing.calculation.terms_history import terms_history
from core.services.billing.changes.memberships import list_memberships
from core.services.calendar import load_calendar
from core.services.cases.closing import close_case
from core.services.cases.filing import open_case
from core.services.cases.notices import tell_customer
from core.services.cases.records import Status, case_by_id, change_case
from core.services.cases.timeline import record_event
from core.services.suppliers.applications import UNDER_WAY, Stage, Switch, list_switches, switch_by_number
from core.services.suppliers.register import Supplier, supplier_by_id
from core.services.suppliers.terms import append_term
from core.services.validation import check_day, checked_text
from core.storage.accounts import Account, account_by_id, find_account
from core.storage.tables.suppliers import supplier_switches
from core.storage.transaction import Transaction
from locales import Text

OLDEST_PAPER, FURTHEST_AHEAD = timedelta(days=90), timedelta(days=366)

_ROW = supplier_switches.c
_CLOSING: dict[str, Status] = {"confirmed": "approved", "refused": "refused"}


async def applicants_card(tx: Transaction, *, card: str, holder: str) -> Account:
    """Finds the card of someone who has applied to a supplier. Without its holder's name it is no card."""
    account = await find_account(tx, card)
    if account and not account.closed_on and _words(holder) and _words(holder) == _words(account.name):
        return account
    raise NotFound(Text("supplier.no_such_applicant"), field="card")


async def forward_application(
    tx: Transaction, *, account: Account, supplier: Supplier, applied_on: date, wanted_on: date | None = None
) -> Switch:
    """Takes in an application that a supplier has forwarded (§63), and opens its case.

    It replaces any earlier one that is under way (§65). With no `wanted_on`, it is for the earliest day.
    """
    check_day(applied_on, "applied_on", earliest=tx.today - OLDEST_PAPER, latest=tx.today)
    if not supplier.active:
        raise Conflict(Text("supplier.not_active", supplier=supplier.name), field="supplier")
    calendar = await load_calendar(tx)
    if wanted_on:
        check_day(wanted_on, "wanted_on", latest=tx.today + FURTHEST_AHEAD)
    try:
        timing = rules.switch_timing(calendar, applied=applied_on, wanted=wanted_on)
    except RuleError as error:
        raise Refusal(explain_error(error), field="wanted_on") from None
    wanted_on = wanted_on or timing.earliest
    await lock_books(tx, [account.id])
    (await account_by_id(tx, account.id)).require_open()
    for own in await list_switches(tx, account_id=account.id, under_way=True):
        if (own.supplier_id, own.applied_on, own.wanted_on) == (supplier.id, applied_on, wanted_on):
            return own
    term = rules.term_in(await supply_terms_of(tx, account.id), timing.holds_from)
    if term and term.supplier_id == supplier.id:
        raise Conflict(Text("supplier.no_change", month=timing.holds_from), field="supplier")
    await _supersede(tx, account, applied_on)
    summary = Text("supplier.case_text", supplier=supplier.name, applied=applied_on, wanted=wanted_on)
    case = await open_case(
        tx,
        account=account,
        kind="supplier_switch",
        text=summary.render(account.language),
        received=tx.sent_on,
    )
    await tx.execute(
        insert(supplier_switches).values(
            case_id=case.id,
            account_id=account.id,
            supplier_id=supplier.id,
            applied_on=applied_on,
            wanted_on=wanted_on,
            forward_by=rules.suppliers_deadline(calendar, applied_on, "63").day,
            stage="forwarded",
        )
    )
    return await switch_by_number(tx, case.number)


async def check_switch(tx: Transaction, switch: Switch, starts: Month | None = None) -> list[rules.Condition]:
    """Checks §56 on the records as they are today, for the month in which the switch would begin."""
    account = await account_by_id(tx, switch.account_id)
    starts = starts or rules.first_month_from(max(switch.wanted_on, tx.today))
    history = await terms_history(tx, account)
    memberships = await list_memberships(tx, account_id=account.id)
    earlier = [each for each in await supply_terms_of(tx, account.id) if each.since < starts]
    return rules.conditions(
        has_contract=not account.closed_on,
        vulnerable=any(history.value_on("group", day) == "vulnerable" for day in (tx.today, starts.start)),
        netted=any(each.until is None or each.until > starts for each in memberships),
        changes=rules.changes_in(earlier, starts.year),
        starts=starts,
    )


async def confirm_switch(tx: Transaction, *, switch: Switch, meter_fit: bool) -> Switch:
    """Confirms that the customer may switch (§64). Only staff can tell whether the meter is fit (§56(2))."""
    tx.actor.require("agent")
    switch = await _locked(tx, switch, "forwarded")
    _refuse_unmet(await check_switch(tx, switch))
    if not meter_fit:
        raise Refusal(Text("supplier.meter_unchecked"), field="meter_fit")
    return await _move(tx, switch, "confirmed")


async def refuse_switch(tx: Transaction, *, switch: Switch, grounds: str = "") -> Switch:
    """Refuses an application, or takes a confirmation back. The unmet conditions are given as grounds too."""
    tx.actor.require("agent")
    switch = await _locked(tx, switch, *UNDER_WAY)
    unmet = [each.step for each in await check_switch(tx, switch) if not each.met]
    grounds = checked_text(grounds, "grounds", required=not unmet)
    found = explain_steps(unmet).render((await account_by_id(tx, switch.account_id)).language)
    return await _move(tx, switch, "refused", grounds=f"{found}\n{grounds}".strip())


async def give_up_switch(tx: Transaction, *, switch: Switch, by: Literal["customer", "supplier"]) -> Switch:
    """Ends an unsigned application: the customer withdraws (§62), or the supplier declines (§66)."""
    switch = await _locked(tx, switch, *UNDER_WAY)
    return await _move(tx, switch, "withdrawn" if by == "customer" else "declined")


async def reopen_switch(tx: Transaction, *, switch: Switch, reason: str) -> Switch:
    """Puts an application that was ended by mistake before staff again, with a new deadline."""
    tx.actor.require("supervisor")
    reason = checked_text(reason, "reason")
    switch = await _locked(tx, switch, "refused", "declined", "withdrawn", "taken_back")
    if switch != (await list_switches(tx, account_id=switch.account_id, limit=1))[0]:
        raise Conflict(Text("supplier.later_application"))
    cleared = dict.fromkeys(("grounds", "signed_on", "report_by", "starts"))
    await _change(tx, switch.case_id, stage="forwarded", **cleared)
    deadline = case_deadline(await load_calendar(tx), kind="supplier_switch", received=tx.today).day
    anew = dict.fromkeys(("answer", "closed_on", "alerted")) | {"counts_from": tx.today, "deadline": deadline}
    case = await change_case(tx, await case_by_id(tx, switch.case_id), status="open", **anew)
    switch = await switch_by_number(tx, switch.number)
    await tell_customer(tx, case, await record_event(tx, case, "decision_reopened", text=reason), switch.text)
    return switch


async def record_signing(tx: Transaction, *, switch: Switch, signed_on: date) -> Switch:
    """Records the supplier's report of a signed contract, and with it the change on the card (§67).

    A late report counts from its own day, so that no supplier can claim months that have begun.
    """
    switch = await _locked(tx, switch, "confirmed", "signed")
    if switch.signed_on == signed_on:
        return switch
    switch = await _locked(tx, switch, "confirmed")
    case = await case_by_id(tx, switch.case_id)
    check_day(signed_on, "signed_on", earliest=case.closed_on or switch.forwarded_on, latest=tx.today)
    supplier = await supplier_by_id(tx, switch.supplier_id)
    if not supplier.active:
        raise Conflict(Text("supplier.not_active", supplier=supplier.name))
    report_by = rules.suppliers_deadline(await load_calendar(tx), signed_on, "67").day
    starts = rules.first_month_from(max(switch.wanted_on, signed_on if tx.today <= report_by else tx.today))
    _refuse_unmet(await check_switch(tx, switch, starts))
    account = await account_by_id(tx, switch.account_id)
    await append_term(tx, account, since=starts, origin="switch", supplier=supplier, case_id=case.id)
    await _change(tx, case.id, stage="signed", signed_on=signed_on, report_by=report_by, starts=starts)
    await record_event(tx, case, "switch_signed")
    return await switch_by_number(tx, switch.number)


async def _supersede(tx: Transaction, account: Account, applied_on: date) -> None:
    """Ends the card's applications under way, to any supplier, unless one is later than this (§65)."""
    query = select(_ROW.case_id, _ROW.applied_on, _ROW.stage).where(
        _ROW.account_id == account.id, _ROW.stage.in_((*UNDER_WAY, "signed"))
    )
    found = [(row, await case_by_id(tx, row.case_id)) for row in (await tx.execute(query)).all()]
    standing = [(row, case) for row, case in found if case.status != "withdrawn"]
    if any(row.applied_on > applied_on for row, _ in standing):
        raise Conflict(Text("supplier.later_application"), field="applied_on")
    for row, case in standing:
        if row.stage in UNDER_WAY:
            await _change(tx, case.id, stage="superseded")
            if case.is_open:
                await close_case(tx, case, status="withdrawn")
            await record_event(tx, case, "switch_superseded")


async def _locked(tx: Transaction, switch: Switch, *stages: str) -> Switch:
    await lock_books(tx, [switch.account_id])
    switch = await switch_by_number(tx, switch.number)
    if switch.stage not in stages:
        raise Conflict(Text("supplier.wrong_stage", progress=switch.text))
    return switch


async def _move(tx: Transaction, switch: Switch, stage: Stage, *, grounds: str | None = None) -> Switch:
    """Gives a locked application its next stage, closes its case if that is open, and tells the customer."""
    await _change(tx, switch.case_id, stage=stage, grounds=grounds)
    case, status = await case_by_id(tx, switch.case_id), _CLOSING.get(stage, "withdrawn")
    if case.is_open:
        case = await close_case(tx, case, status=status, answer=grounds)
    elif stage == "refused":
        case = await change_case(tx, case, status=status, answer=grounds)
    switch = await switch_by_number(tx, switch.number)
    event = stage if stage in ("refused", "withdrawn") else f"switch_{stage}"
    await tell_customer(tx, case, await record_event(tx, case, event, text=grounds or ""), switch.text)
    return switch


async def _change(tx: Transaction, case_id: int, **columns: object) -> None:
    await tx.execute(update(supplier_switches).filter_by(case_id=case_id).values(columns))


def _refuse_unmet(conditions: list[rules.Condition]) -> None:
    if unmet := [each.step for each in conditions if not each.met]:
        raise Conflict(Text("supplier.may_not_switch", why=explain_steps(unmet)))


def _words(name: str) -> list[str]:
    return sorted(map(fold, "".join(each if each.isalnum() else " " for each in name).split()))
