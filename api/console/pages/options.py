"""The operator's dated choices: bands, estimated bills and the settlement period."""

from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.rules.months import Month
from core.services.billing.calculation.options import CHOICES, Option, list_options, set_option
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page("/options", role="agent", menu=Menu(Text("console.options.title"), "billing", 30))
async def options_page(_visit: Visit, tx: Transaction) -> View:
    return View(
        "options.html", choices=CHOICES, options=await list_options(tx), this_month=Month.of(tx.today)
    )


@pages.act("/options", role="admin", on=options_page)
async def choose(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    option = Option(
        name=form.text("name"),
        value=form.text("value"),
        starts=form.month("starts"),
        signed_after=form.optional_day("signed_after"),
        usage_factor=form.optional_number("usage_factor"),
        weights=form.numbers("weights") if form.ticked("weights") else None,
    )
    await set_option(tx, option=option)
    return Done(Text("console.form.saved"))
