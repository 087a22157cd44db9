"""A card's bills, each with how it was worked out, and its documents."""

from aiohttp import web

from api.console.cards import card_frame, requested_account
from api.console.paging import Listing
from api.console.routes import Menu, Pages, View
from api.console.visit import Visit
from api.document_links import document_response
from core.documents.render import render_attachment
from core.services.billing.ledger.bills import list_bills
from core.services.explanations.bill import explain_bill
from core.storage.attachments import Attachment
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()

_BILLS_SHOWN = 13


@pages.page("/cards/{card}/bills", role="agent", menu=Menu(Text("console.bills.title"), "card", 20))
async def bills_page(visit: Visit, tx: Transaction) -> View:
    frame = await card_frame(visit, tx)
    account = frame["account"]
    found = await list_bills(
        tx, account_id=account.id, before=visit.query.optional_month("after"), limit=_BILLS_SHOWN + 1
    )
    month = visit.query.optional_month("month") or (found[0].month if found else None)
    return View(
        "card/bills.html",
        **frame,
        listing=Listing(found, lambda bill: bill.month, size=_BILLS_SHOWN),
        explained=await explain_bill(tx, account=account, month=month) if month else None,
    )


@pages.download("/cards/{card}/documents/{kind}", role="agent")
async def document(visit: Visit) -> web.Response:
    async with visit.runtime.read(visit.actor) as tx:
        account = await requested_account(visit, tx)
    attachment = Attachment(visit.path.text("kind"), account.id, visit.query.text("subject"))
    return document_response(await render_attachment(visit.runtime, attachment, visit.language))
