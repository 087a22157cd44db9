"""Another system's bills that differ from Luys's working, and the amounts that wait for that system."""

from api.console.paging import ONE_MORE, Listing
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.services.billing.calculation.external_months import load_external_months
from core.services.billing.ledger.bill_differences import (
    CAUSES,
    count_bill_differences,
    list_bill_differences,
    review_difference,
)
from core.services.billing.ledger.owed_back import list_owed_back, mark_taken
from core.storage.accounts import account_by_card
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page(
    "/bill-differences",
    role="agent",
    menu=Menu(Text("external.differences.title"), "billing", 35, count_bill_differences),
)
async def differences_page(visit: Visit, tx: Transaction) -> View:
    query = visit.query
    found = await list_bill_differences(
        tx,
        month=query.optional_month("month"),
        cause=query.text("cause"),
        reviewed=query.ticked("reviewed"),
        after_id=query.optional_whole("after") or 0,
        limit=ONE_MORE,
    )
    return View("bill_differences.html", listing=Listing(found, lambda each: each.id), causes=CAUSES)


@pages.act("/bill-differences/review", role="agent", on=differences_page)
async def review(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    account, note = await account_by_card(tx, form.text("card")), form.text("note")
    await review_difference(
        tx, account=account, month=form.month("month"), note=None if form.ticked("reopen") else note
    )
    return Done(Text("console.form.saved"))


@pages.page("/bill-differences/owed-back", role="agent")
async def owed_back_page(visit: Visit, tx: Transaction) -> View:
    marked, after_id = visit.query.ticked("marked"), visit.query.optional_whole("after") or 0
    found = await list_owed_back(tx, marked=marked, after_id=after_id, limit=ONE_MORE)
    listing = Listing(found, lambda each: each.adjustment.id)
    return View("owed_back.html", listing=listing, marked=marked, external=await load_external_months(tx))


@pages.act("/bill-differences/owed-back/mark", role="supervisor", on=owed_back_page)
async def mark(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    account = await account_by_card(tx, form.text("card"))
    await mark_taken(tx, account=account, adjustment_id=form.whole("adjustment"), taken=form.ticked("taken"))
    return Done(Text("console.form.saved"))
