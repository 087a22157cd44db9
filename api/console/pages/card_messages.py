"""What a card's holders wrote and were sent."""

from api.console.cards import card_frame
from api.console.paging import ONE_MORE, Listing
from api.console.routes import Menu, Pages, View
from api.console.visit import Visit
from core.services.messaging.messages import list_messages
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page("/cards/{card}/messages", role="agent", menu=Menu(Text("console.messages.title"), "card", 35))
async def messages_page(visit: Visit, tx: Transaction) -> View:
    frame = await card_frame(visit, tx)
    found = await list_messages(
        tx, account_id=frame["account"].id, before=visit.query.text("after") or None, limit=ONE_MORE
    )
    return View("card/messages.html", **frame, listing=Listing(found, lambda message: message.cursor))
