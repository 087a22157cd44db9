"""Connections: their list, and each one's contract, money and works."""

from decimal import Decimal

from aiohttp import web

from api.console.paging import ONE_MORE, Listing
from api.console.reading_fields import registers
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from api.document_links import document_response
from core.documents.connection_terms import print_terms
from core.rules.connections import PURPOSES
from core.rules.tariffs import GROUPS
from core.services.approval_list import approvals_of_case
from core.services.cases.records import Case
from core.services.connections import applying, connecting, endings, offers, payments, records, undoing, works
from core.services.connections.wording import standing_of
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()

_SAVED = Done(Text("console.form.saved"))


async def _case(visit: Visit, tx: Transaction) -> Case:
    return await records.application_by_number(tx, visit.path.text("number"))


@pages.page("/connections", role="agent", menu=Menu(Text("connection.page.title"), "checks", 48))
async def connections_page(visit: Visit, tx: Transaction) -> View:
    under_way, after = not visit.query.ticked("all"), visit.query.optional_whole("after")
    found = await records.list_connections(tx, under_way=under_way, before_id=after, limit=ONE_MORE)
    return View(
        "connections/list.html", listing=Listing(found, lambda each: each.case.id), under_way=under_way
    )


@pages.act("/connections/apply", role="agent", on=connections_page)
async def apply(visit: Visit, tx: Transaction) -> Done:
    given = {name: visit.form.text(name) for name in ("name", "phone", "text")}
    case = await applying.enter_application(tx, **given)
    return Done(_SAVED.message, f"/connections/{case.number}")


@pages.page("/connections/{number}", role="agent")
async def connection_page(visit: Visit, tx: Transaction) -> View:
    case = await _case(visit, tx)
    connection = await records.find_connection(tx, case)
    return View(
        "connections/connection.html",
        case=case,
        connection=connection,
        standing=await standing_of(tx, connection) if connection else [],
        step_to_undo=undoing.step_to_undo(connection) if connection else None,
        waiting=[each for each in await approvals_of_case(tx, case=case) if each.status == "waiting"],
        purposes=[each for each in PURPOSES if case.card or each != "more_power"],
        groups=GROUPS,
        today=tx.today,
    )


@pages.download("/connections/{number}/document", role="agent")
async def document(visit: Visit) -> web.Response:
    number = visit.path.text("number")
    return document_response(
        await print_terms(visit.runtime, visit.actor, number=number, language=visit.language)
    )


@pages.act("/connections/{number}/offer", role="agent", on=connection_page)
async def offer(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    terms = offers.Offer(
        purpose=form.choice("purpose", PURPOSES),
        address=form.text("address"),
        kw=form.number("kw"),
        standard=form.number("standard"),
        additional=form.optional_number("additional") or Decimal(0),
        reserve=form.optional_number("reserve") or Decimal(0),
        days=form.whole("days"),
    )
    await offers.offer_contract(tx, case=await _case(visit, tx), offer=terms)
    return _SAVED


@pages.act("/connections/{number}/sign", role="agent", on=connection_page)
async def sign(visit: Visit, tx: Transaction) -> Done:
    await offers.record_signing(tx, case=await _case(visit, tx), on=visit.form.day("on"))
    return _SAVED


@pages.act("/connections/{number}/payment", role="agent", on=connection_page)
async def payment(visit: Visit, tx: Transaction) -> Done:
    form, case = visit.form, await _case(visit, tx)
    await payments.record_payment(
        tx, case=case, amount=form.number("amount"), on=form.day("on"), reference=form.text("reference")
    )
    return _SAVED


@pages.act("/connections/{number}/unready", role="agent", on=connection_page)
async def unready(visit: Visit, tx: Transaction) -> Done:
    await works.mark_unready(tx, case=await _case(visit, tx), reason=visit.form.text("reason"))
    return _SAVED


@pages.act("/connections/{number}/ready", role="agent", on=connection_page)
async def ready(visit: Visit, tx: Transaction) -> Done:
    await works.report_ready(tx, case=await _case(visit, tx), on=visit.form.day("on"))
    return _SAVED


@pages.act("/connections/{number}/date", role="agent", on=connection_page)
async def change_date(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    await works.change_date(
        tx,
        case=await _case(visit, tx),
        expected=form.day("expected"),
        reason=form.text("reason"),
        learned=form.optional_day("learned"),
        force_majeure=form.ticked("force_majeure"),
    )
    return _SAVED


@pages.act("/connections/{number}/connect", role="agent", on=connection_page)
async def connect(visit: Visit, tx: Transaction) -> Done:
    form, new_card = visit.form, None
    if form.ticked("card") or form.ticked("meter"):
        new_card = connecting.NewCard(
            card=form.text("card"),
            meter=form.text("meter"),
            values=registers(form),
            group=form.choice("group", GROUPS),
            digits=form.whole("digits"),
            ratio=form.number("ratio"),
        )
    await connecting.record_connection(tx, case=await _case(visit, tx), on=form.day("on"), new_card=new_card)
    return _SAVED


@pages.act("/connections/{number}/end", role="agent", on=connection_page)
async def end(visit: Visit, tx: Transaction) -> Done:
    await endings.record_ending(tx, case=await _case(visit, tx), asked=visit.form.day("asked"))
    return _SAVED


@pages.act("/connections/{number}/notice", role="agent", on=connection_page)
async def notice(visit: Visit, tx: Transaction) -> Done:
    await endings.give_notice(tx, case=await _case(visit, tx))
    return _SAVED


@pages.act("/connections/{number}/end-unpaid", role="agent", on=connection_page)
async def end_unpaid(visit: Visit, tx: Transaction) -> Done:
    await endings.end_unpaid(tx, case=await _case(visit, tx))
    return _SAVED


@pages.act("/connections/{number}/pay-back", role="supervisor", on=connection_page)
async def pay_back(visit: Visit, tx: Transaction) -> Done:
    reference, costs = visit.form.text("reference"), visit.form.optional_number("costs") or Decimal(0)
    await payments.pay_back(tx, case=await _case(visit, tx), reference=reference, costs=costs)
    return _SAVED


@pages.act("/connections/{number}/reverse", role="supervisor", on=connection_page)
async def reverse(visit: Visit, tx: Transaction) -> Done:
    entry_id, reason = visit.form.whole("entry_id"), visit.form.text("reason")
    await payments.reverse_entry(tx, case=await _case(visit, tx), entry_id=entry_id, reason=reason)
    return _SAVED


@pages.act("/connections/{number}/undo", role="supervisor", on=connection_page)
async def undo(visit: Visit, tx: Transaction) -> Done:
    step, reason = visit.form.text("step"), visit.form.text("reason")
    await undoing.undo_step(tx, case=await _case(visit, tx), step=step, reason=reason)
    return _SAVED
