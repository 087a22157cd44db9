"""Days that the government has moved."""

from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.services.calendar import Override, list_overrides, remove_override, set_overrides
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page("/calendar", role="agent", menu=Menu(Text("console.calendar.title"), "billing", 20))
async def calendar_page(_visit: Visit, tx: Transaction) -> View:
    return View("calendar.html", overrides=(await list_overrides(tx))[::-1])


@pages.act("/calendar", role="supervisor", on=calendar_page)
async def set_day(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    override = Override(form.day("date"), form.choice("working", ["yes", "no"]) == "yes", form.text("note"))
    await set_overrides(tx, overrides=[override])
    return Done(Text("console.calendar.saved"))


@pages.act("/calendar/remove", role="supervisor", on=calendar_page)
async def remove_day(visit: Visit, tx: Transaction) -> Done:
    await remove_override(tx, day=visit.form.day("date"))
    return Done(Text("console.calendar.saved"))
