"""The register of suppliers, the switches under way, each supplier's meter data, and the list of §107."""

from api.console.paging import ONE_MORE, Listing
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.rules.months import Month
from core.rules.suppliers import leaving_threshold, meter_data_due
from core.services.suppliers.applications import list_switches
from core.services.suppliers.customers import list_customers, meter_months
from core.services.suppliers.large_customers import list_obliged_to_leave
from core.services.suppliers.register import list_suppliers, save_supplier, supplier_by_code
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page("/suppliers", role="agent", menu=Menu(Text("supplier.page.title"), "billing", 70))
async def suppliers_page(_visit: Visit, tx: Transaction) -> View:
    switches = await list_switches(tx, under_way=True)
    return View("suppliers/register.html", suppliers=await list_suppliers(tx), switches=switches)


@pages.act("/suppliers", role="supervisor", on=suppliers_page)
async def save(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    details = {name: form.text(name) for name in ("code", "name", "licence", "contacts")}
    supplier = await save_supplier(tx, **details, active=form.ticked("active"), only_new=form.ticked("new"))
    return Done(Text("supplier.page.saved", supplier=supplier.name))


@pages.page("/suppliers/{code}", role="agent")
async def meter_data_page(visit: Visit, tx: Transaction) -> View:
    supplier = await supplier_by_code(tx, visit.path.text("code"))
    month = visit.query.optional_month("month") or Month.of(tx.today) - 1
    after_id = visit.query.optional_whole("after") or 0
    found = await list_customers(tx, supplier_id=supplier.id, month=month, after_id=after_id, limit=ONE_MORE)
    listing = Listing(await meter_months(tx, found, month), lambda each: each.account_id)
    return View(
        "suppliers/meter_data.html",
        supplier=supplier,
        month=month,
        due=meter_data_due(month),
        listing=listing,
    )


@pages.page("/obliged-to-leave", role="agent")
async def obliged_page(_visit: Visit, tx: Transaction) -> View:
    year = tx.today.year - 1
    found = await list_obliged_to_leave(tx, year=year)
    return View("suppliers/obliged.html", year=str(year), least=leaving_threshold(year), customers=found)
