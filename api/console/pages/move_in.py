"""An application to move in: its papers, staff's answer, and the supply that follows."""

from aiohttp import web

from api.console.reading_fields import registers
from api.console.routes import Again, Done, Pages, View
from api.console.visit import Visit
from core.rules.contracts import longest_term
from core.services.calendar import load_calendar
from core.services.cases.deadline_status import deadline_status
from core.services.contracts import approving
from core.services.contracts.applications import MoveIn, likely_cards, move_in_by_number, supply_case
from core.services.contracts.papers import may_see_identity, view_identity, view_paper
from core.services.moves.grounds import standing_notice
from core.services.moves.records import move_out_of
from core.services.teamwork.news import last_event_id, require_no_news
from core.storage.accounts import account_by_card, find_account
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


async def _application(visit: Visit, tx: Transaction) -> MoveIn:
    return await move_in_by_number(tx, visit.path.text("number"))


async def _to_decide(visit: Visit, tx: Transaction) -> MoveIn:
    """Returns the application, unless the applicant has written since its page was drawn."""
    application = await _application(visit, tx)
    await require_no_news(tx, case=application.case, seen_event_id=visit.form.optional_whole("seen"))
    return application


@pages.page("/move-ins/{number}", role="agent")
async def move_in_page(visit: Visit, tx: Transaction) -> View:
    application = await _application(visit, tx)
    case = application.case
    previous = await find_account(tx, visit.query.text("card"))
    return View(
        "move_in.html",
        application=application,
        deadline_status=deadline_status(case, calendar=await load_calendar(tx), today=tx.today),
        may_see=may_see_identity(visit.actor, case),
        likely=await likely_cards(tx, application) if case.is_open else [],
        previous=previous,
        move=previous and await move_out_of(tx, account_id=previous.id),
        ending=previous and await standing_notice(tx, account_id=previous.id),
        groups=approving.GROUPS_OF_A_USE[application.use],
        longest_term=longest_term(tx.today),
        supply=await supply_case(tx, application),
        last_event=await last_event_id(tx, case),
        identity=None,
    )


@pages.act("/move-ins/{number}/identity", role="agent", on=move_in_page)
async def show_identity(visit: Visit, tx: Transaction) -> Again:
    return Again(identity=await view_identity(tx, application=await _application(visit, tx)))


@pages.download("/move-ins/{number}/papers/{paper}", role="agent")
async def download_paper(visit: Visit) -> web.StreamResponse:
    number, paper_id = visit.path.text("number"), visit.path.whole("paper")
    paper = await view_paper(visit.runtime, visit.actor, number=number, paper_id=paper_id)
    headers = {"Content-Disposition": f'attachment; filename="{paper.filename}"'}
    return web.Response(body=paper.content, content_type=paper.media_type, headers=headers)


@pages.act("/move-ins/{number}/approve", role="agent", on=move_in_page)
async def approve(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    account = await approving.approve_application(
        tx,
        application=await _to_decide(visit, tx),
        after=await account_by_card(tx, form.text("card")),
        card=form.text("new_card"),
        on=form.day("on"),
        values=registers(form),
        group=form.text("group") or None,
        term_until=form.optional_day("until"),
        supplied=form.ticked("supplied"),
        insist=form.ticked("insist"),
    )
    return Done(Text("movein.page.approved", card=account.card))


@pages.act("/move-ins/{number}/return", role="agent", on=move_in_page)
async def give_back(visit: Visit, tx: Transaction) -> Done:
    application = await _to_decide(visit, tx)
    await approving.return_application(tx, application=application, grounds=visit.form.text("grounds"))
    return Done(Text("movein.page.returned"))


@pages.act("/move-ins/{number}/await", role="agent", on=move_in_page)
async def await_old_contract(visit: Visit, tx: Transaction) -> Done:
    occupant = await account_by_card(tx, visit.form.text("card"))
    case = await approving.await_old_contract(
        tx, application=await _application(visit, tx), occupant=occupant
    )
    return Done(Text("console.case.done.extended", deadline=case.deadline))


@pages.act("/move-ins/{number}/supply", role="agent", on=move_in_page)
async def record_supply(visit: Visit, tx: Transaction) -> Done:
    await approving.record_supply(tx, application=await _application(visit, tx))
    return Done(Text("console.form.saved"))


@pages.act("/move-ins/{number}/undo", role="supervisor", on=move_in_page)
async def undo(visit: Visit, tx: Transaction) -> Done:
    await approving.undo_approval(
        tx, application=await _application(visit, tx), reason=visit.form.text("reason")
    )
    return Done(Text("console.form.saved"))
