"""The audit trail."""

from api.console.audit_wording import worded_details
from api.console.paging import ONE_MORE, Listing
from api.console.routes import Menu, Pages, View
from api.console.visit import Visit
from core.storage.accounts import account_by_card
from core.storage.audit import audit_trail
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page("/audit", role="supervisor", menu=Menu(Text("console.audit.title"), "oversight", 20))
async def audit_page(visit: Visit, tx: Transaction) -> View:
    card = visit.query.text("card")
    found = await audit_trail(
        tx,
        account_id=(await account_by_card(tx, card)).id if card else None,
        before_id=visit.query.optional_whole("after"),
        limit=ONE_MORE,
    )
    return View("audit.html", listing=Listing(found, lambda event: event.id), worded_details=worded_details)
