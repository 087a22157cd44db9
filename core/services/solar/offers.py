"""Staff's answer to an application (§88.6), and an offer that is left unsigned (§88.7)."""

from collections.abc import Collection
from datetime import timedelta

from sqlalchemy import or_, select

from core.clock import end_of
from core.formats.case_numbers import case_number
from core.formats.steps import explain_steps
from core.refusals import Conflict, Refusal
from core.rules.deadlines import offer_lapse, signing_deadline
from core.rules.parameters import whole_parameter
from core.services.calendar import load_calendar
from core.services.cases.applications import close_application_case
from core.services.cases.text_limits import checked_case_text
from core.services.cases.timeline import record_event
from core.services.solar.applying import take_off
from core.services.solar.checks import run_checks
from core.services.solar.notices import in_chat, tell
from core.services.solar.records import (
    Application,
    application_by_number,
    change_application,
    lock_application,
)
from core.storage.accounts import account_by_id
from core.storage.tables.cases import cases
from core.storage.tables.solar import applications
from core.storage.transaction import Transaction
from locales import Text

_ROW = applications.c


async def offer_contract(
    tx: Transaction,
    *,
    application: Application,
    leave_out: Collection[str] = (),
    verified: bool = False,
    note: str = "",
) -> Application:
    """Offers the applicant a contract.

    Every check must pass without the cards in `leave_out`. `verified` answers those the records cannot.
    """
    tx.actor.require("agent")
    note = checked_case_text(note, field="note", longest=1000, required=False)
    application = (await lock_application(tx, application)).require("open")
    if unknown := set(leave_out) - {point.card for point in application.points}:
        raise Refusal(Text("solar.not_in_group", card=min(unknown)[:40]), field="leave_out")
    points = [point for point in application.points if point.card not in leave_out]
    if application.purpose == "change" and not points:
        raise Conflict(Text("solar.nothing_to_offer"))
    account = await account_by_id(tx, application.account_id)
    checks = await run_checks(tx, account, application.installed_kw, points, purpose=application.purpose)
    if failed := [check.step for check in checks if check.passed is False]:
        raise Conflict(Text("solar.checks_fail", why=explain_steps(failed)))
    if not verified and (unsure := [check.step for check in checks if check.passed is None]):
        raise Refusal(Text("solar.checks_unsure", why=explain_steps(unsure)), field="verified")

    await take_off(tx, application, sorted(set(leave_out)))
    calendar = await load_calendar(tx)
    days = {
        "sign_by": signing_deadline(calendar, tx.today).day,
        "last_day": offer_lapse(calendar, tx.today).day,
    }
    remarks: list[Text | str] = (
        [Text("solar.answer.left_out", cards=sorted(set(leave_out)))] if leave_out else []
    )
    remarks += [note] if note else []
    answer = Text("common.lines", lines=[Text("solar.answer.offered", **days), *remarks])
    await close_application_case(
        tx, case=application.case, outcome="offered", answer=answer.render(account.language)
    )
    application = await change_application(tx, application, offer="offered", **days)
    await tell(
        tx,
        account.id,
        f"offered:{application.number}",
        Text("common.lines", lines=[Text("solar.told.offered", number=application.number, **days), *remarks]),
        commands=["sign"],
        attachment=application.offer,
        answers_case_id=application.case.id,
    )
    return application


async def refuse_application(tx: Transaction, *, application: Application, grounds: str) -> Application:
    tx.actor.require("agent")
    grounds = checked_case_text(grounds, field="grounds")
    application = (await lock_application(tx, application)).require("open")
    await close_application_case(tx, case=application.case, outcome="refused", answer=grounds)
    text = Text("solar.told.refused", number=application.number, grounds=grounds)
    await tell(
        tx, application.account_id, f"refused:{application.number}", text, answers_case_id=application.case.id
    )
    await _tell_members(tx, application)
    return await application_by_number(tx, application.number)


async def decline_offer(tx: Transaction, *, application: Application) -> Application:
    """Declines an offered contract.

    It frees the applicant to apply on other terms without waiting for the lapse.
    """
    application = (await lock_application(tx, application)).require("offered")
    await record_event(tx, application.case, "offer_declined")
    if not in_chat(tx):
        text = Text("solar.told.declined", number=application.number)
        await tell(tx, application.account_id, f"declined:{application.number}", text)
    await _tell_members(tx, application)
    return await change_application(tx, application, offer="declined")


async def applications_needing_attention(tx: Transaction) -> list[str]:
    """Returns the numbers of the applications that a job must attend to.

    They are those to remind of, those that have lapsed, and those whose case was just withdrawn.
    """
    third_day = cases.c.closed_on <= tx.today - timedelta(days=whole_parameter("app.sign_days", tx.today))
    unsigned = (_ROW.offer == "offered") & or_(_ROW.last_day < tx.today, third_day & ~_ROW.reminded)
    withdrawn = _ROW.offer.is_(None) & (cases.c.status == "withdrawn")
    query = select(_ROW.case_id).join(cases).where(unsigned | withdrawn).order_by(_ROW.case_id)
    return [case_number(case_id) for case_id in (await tx.execute(query)).scalars()]


async def attend_to_application(tx: Transaction, *, number: str) -> bool:
    """Reminds of, lapses or closes an application that needs attention.

    Returns False if that was done meanwhile, or it was signed.
    """
    application = await lock_application(tx, await application_by_number(tx, number))
    noted = select(_ROW.offer, _ROW.reminded).where(_ROW.case_id == application.case.id)
    offer, reminded = (await tx.execute(noted)).one()
    if offer is None:
        await change_application(tx, application, offer="withdrawn")
        await _tell_members(tx, application)
        return True
    if offer != "offered" or application.last_day is None:
        return False
    if application.status == "lapsed":
        await change_application(tx, application, offer="lapsed")
        await record_event(tx, application.case, "lapsed")
        await tell(tx, application.account_id, f"lapsed:{number}", Text("solar.told.lapsed", number=number))
        await _tell_members(tx, application)
        return True
    if not reminded:
        await change_application(tx, application, reminded=True)
        await tell(
            tx,
            application.account_id,
            f"reminder:{number}",
            Text("solar.told.reminder", number=number, last_day=application.last_day),
            commands=["sign"],
            expires_at=end_of(application.last_day),
        )
    return not reminded


async def _tell_members(tx: Transaction, application: Application) -> None:
    """Tells those who consented that nothing comes of the application, but not why."""
    for point in application.having("joining"):
        if point.account_id and not point.own:
            text = Text("solar.told.left_out", card=point.card, founder=application.case.customer)
            await tell(tx, point.account_id, f"closed:{application.number}", text)
