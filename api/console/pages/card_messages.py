"""What a card's holders wrote and were sent, and writing to them first."""

from api.console.cards import card_frame, requested_account
from api.console.paging import ONE_MORE, Listing
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.services.conversations.records import list_conversations
from core.services.conversations.staff_acts import recipients_of, write_first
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
    return View(
        "card/messages.html",
        **frame,
        listing=Listing(found, lambda message: message.cursor),
        recipients=await recipients_of(tx, account=frame["account"]),
        conversations=await list_conversations(tx, account_id=frame["account"].id, limit=10),
    )


@pages.act("/cards/{card}/messages/write", role="agent", on=messages_page)
async def write(visit: Visit, tx: Transaction) -> Done:
    form, account = visit.form, await requested_account(visit, tx)
    conversation = await write_first(
        tx,
        account=account,
        address=form.text("address"),
        text=form.text("text"),
        bill=form.optional_month("bill"),
    )
    return Done(Text("live.page.done.sent"), f"/conversations/{conversation.id}")
