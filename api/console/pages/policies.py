"""The utility's own limits, switches and texts."""

from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.services.policies.values import list_policies, set_policy
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page("/policies", role="agent", menu=Menu(Text("policy.title"), "settings", 5))
async def policies_page(_visit: Visit, tx: Transaction) -> View:
    return View("policies.html", policies=await list_policies(tx))


@pages.act("/policies", role="admin", on=policies_page)
async def change_policy(visit: Visit, tx: Transaction) -> Done:
    await set_policy(tx, name=visit.form.text("name"), value=visit.form.text("value"))
    return Done(Text("console.form.saved"))
