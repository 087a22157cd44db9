"""Applications for APP status: their checks (§88.6), the answer, and papers that staff record."""

from api.console.paging import ONE_MORE, Listing
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.services.calendar import load_calendar
from core.services.cases.deadline_status import deadline_status
from core.services.solar import offers
from core.services.solar.bank_accounts import bank_account_of
from core.services.solar.checks import checks_of
from core.services.solar.consents import consent_on_paper
from core.services.solar.records import Application, application_by_number, list_applications
from core.services.solar.signing import sign_on_paper
from core.services.teamwork.news import last_event_id, require_no_news
from core.storage.accounts import account_by_card, account_by_id
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


async def _application(visit: Visit, tx: Transaction) -> Application:
    return await application_by_number(tx, visit.path.text("number"))


async def _to_decide(visit: Visit, tx: Transaction) -> Application:
    """Returns the application, unless the applicant has written since its page was drawn."""
    application = await _application(visit, tx)
    await require_no_news(tx, case=application.case, seen_event_id=visit.form.optional_whole("seen"))
    return application


@pages.page("/applications", role="agent", menu=Menu(Text("solar.console.applications"), "checks", 30))
async def applications_page(visit: Visit, tx: Transaction) -> View:
    found = await list_applications(
        tx,
        only_live=not visit.query.ticked("all"),
        before_id=visit.query.optional_whole("after"),
        limit=ONE_MORE,
    )
    return View("applications.html", listing=Listing(found, lambda each: each.case.id))


@pages.page("/applications/{number}", role="agent")
async def application_page(visit: Visit, tx: Transaction) -> View:
    application = await _application(visit, tx)
    checks = await checks_of(tx, application) if application.is_live else []
    return View(
        "application.html",
        application=application,
        account=await account_by_id(tx, application.account_id),
        deadline_status=deadline_status(application.case, calendar=await load_calendar(tx), today=tx.today),
        checks=sorted(checks, key=lambda check: (False, None, True).index(check.passed)),
        last_event=await last_event_id(tx, application.case),
        bank=await bank_account_of(tx, application.account_id),
    )


@pages.act("/applications/{number}/offer", role="agent", on=application_page)
async def offer(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    await offers.offer_contract(
        tx,
        application=await _to_decide(visit, tx),
        leave_out=form.all("leave_out"),
        verified=form.ticked("verified"),
        note=form.text("note"),
    )
    return Done(Text("solar.console.done.offered"))


@pages.act("/applications/{number}/refuse", role="agent", on=application_page)
async def refuse(visit: Visit, tx: Transaction) -> Done:
    await offers.refuse_application(
        tx, application=await _to_decide(visit, tx), grounds=visit.form.text("grounds")
    )
    return Done(Text("solar.console.done.refused"))


@pages.act("/applications/{number}/consent", role="agent", on=application_page)
async def record_consent(visit: Visit, tx: Transaction) -> Done:
    form, application = visit.form, await _application(visit, tx)
    await consent_on_paper(
        tx,
        account=await account_by_card(tx, form.text("card")),
        number=application.number,
        reference=form.text("reference"),
        installed_kw=form.optional_number("installed_kw"),
    )
    return Done(Text("console.form.saved"))


@pages.act("/applications/{number}/sign", role="agent", on=application_page)
async def record_signature(visit: Visit, tx: Transaction) -> Done:
    form, application = visit.form, await _application(visit, tx)
    signed = await sign_on_paper(
        tx, application=application, reference=form.text("reference"), signed_on=form.day("signed_on")
    )
    return Done(Text("solar.console.done.signed", month=signed.starts))


@pages.act("/applications/{number}/decline", role="agent", on=application_page)
async def record_declining(visit: Visit, tx: Transaction) -> Done:
    await offers.decline_offer(tx, application=await _application(visit, tx))
    return Done(Text("console.form.saved"))
