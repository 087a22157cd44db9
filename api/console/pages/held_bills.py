"""Bills that could not be issued, and why."""

from api.console.paging import ONE_MORE, Listing
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.rules.deadlines import issue_before
from core.services.billing.ledger.holds import count_held_bills, list_held_bills
from core.services.billing.run.releasing import release_bill, retry_bills
from core.storage.accounts import account_by_card
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page(
    "/held-bills", role="agent", menu=Menu(Text("console.held_bills.title"), "checks", 50, count_held_bills)
)
async def held_bills_page(visit: Visit, tx: Transaction) -> View:
    found = await list_held_bills(tx, after_id=visit.query.optional_whole("after") or 0, limit=ONE_MORE)
    return View(
        "held_bills.html", listing=Listing(found, lambda held: held.account_id), issue_before=issue_before
    )


@pages.slow_act("/held-bills/retry", role="supervisor", on=held_bills_page)
async def retry(visit: Visit) -> Done:
    async with visit.runtime.read(visit.actor) as tx:
        account = await account_by_card(tx, visit.form.text("card"))
    run = await retry_bills(visit.runtime, account=account, actor=visit.actor)
    return Done(Text("console.held_bills.retried", issued=run.issued, held=run.held))


@pages.slow_act("/held-bills/release", role="supervisor", on=held_bills_page)
async def release(visit: Visit) -> Done:
    async with visit.runtime.read(visit.actor) as tx:
        account = await account_by_card(tx, visit.form.text("card"))
    run = await release_bill(
        visit.runtime, account=account, actor=visit.actor, total=visit.form.number("total")
    )
    return Done(Text("console.held_bills.retried", issued=run.issued, held=run.held))
