"""Starting and stopping a rehearsal."""

import re

from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.services.messaging.rehearsals import start_rehearsal, stop_rehearsal
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page("/rehearsal", role="admin", menu=Menu(Text("golive.rehearsal.title"), "settings", 95))
async def rehearsal_page(_visit: Visit, _tx: Transaction) -> View:
    return View("rehearsal.html")


@pages.act("/rehearsal/start", role="admin", on=rehearsal_page)
async def start(visit: Visit, tx: Transaction) -> Done:
    await start_rehearsal(tx, recipients=re.split(r"[,;\n]", visit.form.text("recipients")))
    return Done(Text("console.form.saved"))


@pages.act("/rehearsal/stop", role="admin", on=rehearsal_page)
async def stop(_visit: Visit, tx: Transaction) -> Done:
    return Done(Text("golive.rehearsal.stopped", count=await stop_rehearsal(tx) or 0))
