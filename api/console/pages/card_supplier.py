"""Who supplies a card: the steps of a switch, notices of ending, the price of §82, and taking them back."""

from api.console.cards import card_frame, requested_account
from api.console.corrections import confirm_correction, with_correction
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.refusals import NotFound
from core.rules.months import Month
from core.rules.suppliers import ENDED_BY, term_in
from core.services.billing.calculation.supply_terms import supply_terms_of
from core.services.suppliers import switching
from core.services.suppliers.applications import Switch, list_switches
from core.services.suppliers.endings import record_ending
from core.services.suppliers.register import list_suppliers, supplier_by_code
from core.services.suppliers.terms import describe_term, list_entries, state_supply, take_back_term
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()

_HERE = "/cards/{card}/supplier"


@pages.page(_HERE, role="agent", menu=Menu(Text("supplier.page.supplier"), "card", 85))
async def supplier_page(visit: Visit, tx: Transaction) -> View:
    frame = await card_frame(visit, tx)
    account_id = frame["account"].id
    terms, switches = await supply_terms_of(tx, account_id), await list_switches(tx, account_id=account_id)
    switch = next((each for each in switches if each.under_way), None)
    return View(
        "card/supplier.html",
        **frame,
        present=describe_term(term_in(terms, Month.of(tx.today))),
        holding=[each.id for each in terms],
        may_end=any(each.supplier_id for each in terms),
        entries=await list_entries(tx, account_id=account_id),
        switches=switches,
        switch=switch,
        conditions=await switching.check_switch(tx, switch) if switch else [],
        suppliers=[(each.code, each.name) for each in await list_suppliers(tx)],
        ended_by=ENDED_BY,
        correction=None,
    )


async def _switch(visit: Visit, tx: Transaction) -> Switch:
    account, number = await requested_account(visit, tx), visit.form.text("number")
    for switch in await list_switches(tx, account_id=account.id):
        if switch.number == number:
            return switch
    raise NotFound(Text("case.no_such_case", number=number[:20]))


@pages.act(f"{_HERE}/apply", role="agent", on=supplier_page)
async def apply(visit: Visit, tx: Transaction) -> Done:
    switch = await switching.forward_application(
        tx,
        account=await requested_account(visit, tx),
        supplier=await supplier_by_code(tx, visit.form.text("supplier")),
        applied_on=visit.form.day("applied_on"),
        wanted_on=visit.form.optional_day("wanted_on"),
    )
    return Done(switch.text)


@pages.act(f"{_HERE}/confirm", role="agent", on=supplier_page)
async def confirm(visit: Visit, tx: Transaction) -> Done:
    switch, fit = await _switch(visit, tx), visit.form.ticked("meter_fit")
    return Done((await switching.confirm_switch(tx, switch=switch, meter_fit=fit)).text)


@pages.act(f"{_HERE}/refuse", role="agent", on=supplier_page)
async def refuse(visit: Visit, tx: Transaction) -> Done:
    switch, grounds = await _switch(visit, tx), visit.form.text("grounds")
    return Done((await switching.refuse_switch(tx, switch=switch, grounds=grounds)).text)


@pages.act(f"{_HERE}/sign", role="agent", on=supplier_page)
async def sign(visit: Visit, tx: Transaction) -> Done:
    switch, signed_on = await _switch(visit, tx), visit.form.day("signed_on")
    return Done((await switching.record_signing(tx, switch=switch, signed_on=signed_on)).text)


@pages.act(f"{_HERE}/give-up", role="agent", on=supplier_page)
async def give_up(visit: Visit, tx: Transaction) -> Done:
    switch, theirs = await _switch(visit, tx), visit.form.choice("by", ("customer", "supplier")) == "supplier"
    return Done(
        (await switching.give_up_switch(tx, switch=switch, by="supplier" if theirs else "customer")).text
    )


@pages.act(f"{_HERE}/reopen", role="supervisor", on=supplier_page)
async def reopen(visit: Visit, tx: Transaction) -> Done:
    switch, reason = await _switch(visit, tx), visit.form.text("reason")
    return Done((await switching.reopen_switch(tx, switch=switch, reason=reason)).text)


@pages.act(f"{_HERE}/end", role="agent", on=supplier_page)
async def end(visit: Visit, tx: Transaction) -> Done:
    ending = await record_ending(
        tx,
        account=await requested_account(visit, tx),
        by=visit.form.choice("by", ENDED_BY),
        noticed_on=visit.form.optional_day("noticed_on"),
        wanted_on=visit.form.optional_day("wanted_on"),
    )
    return Done(Text("supplier.page.ended", supplier=ending.supplier, starts=ending.returns_in.start))


@pages.act(f"{_HERE}/state", role="supervisor", on=supplier_page)
async def state(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    correction = await state_supply(
        tx,
        account=await requested_account(visit, tx),
        since=form.month("since"),
        supplier=form.text("supplier") or None,
        last_resort=form.ticked("last_resort"),
        reason=form.text("reason"),
    )
    confirm_correction(visit, correction)
    return Done(with_correction(Text("terms.page.changed"), correction))


@pages.act(f"{_HERE}/take-back", role="supervisor", on=supplier_page)
async def take_back(visit: Visit, tx: Transaction) -> Done:
    account, form = await requested_account(visit, tx), visit.form
    correction = await take_back_term(
        tx, account=account, term_id=form.whole("term_id"), reason=form.text("reason")
    )
    confirm_correction(visit, correction)
    return Done(with_correction(Text("terms.page.taken_back"), correction))
