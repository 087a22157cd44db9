"""Customers' messages that could not be handled."""

from api.console.paging import ONE_MORE, Listing
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.services.messaging.messages import dismiss_parked, list_parked, retry_parked
from core.storage.inbox import backlog
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


async def _count(tx: Transaction) -> int:
    return (await backlog(tx, "parked"))[0]


@pages.page("/parked", role="agent", menu=Menu(Text("console.parked.title"), "checks", 60, _count))
async def parked_page(visit: Visit, tx: Transaction) -> View:
    found = await list_parked(tx, before_id=visit.query.optional_whole("after"), limit=ONE_MORE)
    return View("parked.html", listing=Listing(found, lambda message: message.id))


@pages.act("/parked/retry", role="agent", on=parked_page)
async def retry(visit: Visit, tx: Transaction) -> Done:
    await retry_parked(tx, message_id=visit.form.whole("message"))
    return Done(Text("console.parked.retried"))


@pages.act("/parked/dismiss", role="agent", on=parked_page)
async def dismiss(visit: Visit, tx: Transaction) -> Done:
    await dismiss_parked(tx, message_id=visit.form.whole("message"))
    return Done(Text("console.parked.dismissed"))
