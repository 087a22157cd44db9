"""Managing API keys."""

from api.console.routes import Again, Done, Menu, Pages, View
from api.console.visit import Visit
from core.services.integration.api_keys import SUBJECTS, create_key, list_keys, revoke_key, set_key_approval
from core.services.suppliers.register import list_suppliers
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page("/api-keys", role="admin", menu=Menu(Text("console.keys.title"), "settings", 60))
async def keys_page(_visit: Visit, tx: Transaction) -> View:
    keys, suppliers = await list_keys(tx), await list_suppliers(tx)
    return View("api_keys.html", keys=keys, subjects=SUBJECTS, suppliers=suppliers, created=None)


@pages.act("/api-keys", role="admin", on=keys_page)
async def create(visit: Visit, tx: Transaction) -> Again:
    form = visit.form
    created = await create_key(
        tx,
        name=form.text("name"),
        role=form.text("role"),
        scopes=form.all("scopes"),
        supplier=form.text("supplier") or None,
    )
    form.typed.clear()
    return Again(created=created)


@pages.act("/api-keys/revoke", role="admin", on=keys_page)
async def revoke(visit: Visit, tx: Transaction) -> Done:
    key = await revoke_key(tx, name=visit.form.text("name"))
    return Done(Text("staff.key_revoked", name=key.name))


@pages.act("/api-keys/approval", role="admin", on=keys_page)
async def set_approval(visit: Visit, tx: Transaction) -> Done:
    needed = visit.form.ticked("needed")
    key = await set_key_approval(tx, name=visit.form.text("name"), needs_approval=needed)
    return Done(Text("approval.key.bound" if needed else "approval.key.exempted", name=key.name))
