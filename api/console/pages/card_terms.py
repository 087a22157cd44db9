"""A card's group, losses, ratio and zones through time: changing them, and taking a change back."""

from api.console.cards import card_frame, requested_account
from api.console.corrections import confirm_correction, with_correction
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.rules.tariffs import GROUPS
from core.services.billing.changes.card_terms import (
    change_terms,
    list_changes,
    list_periods,
    take_back_change,
)
from core.services.readings.meter_state import list_meters
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page("/cards/{card}/terms", role="agent", menu=Menu(Text("terms.page.title"), "card", 80))
async def terms_page(visit: Visit, tx: Transaction) -> View:
    frame = await card_frame(visit, tx)
    account_id = frame["account"].id
    periods = await list_periods(tx, account_id=account_id)
    return View(
        "card/terms.html",
        **frame,
        periods=periods,
        present=[each for each in periods if not each.starts or each.starts <= tx.today][-1],
        changes=await list_changes(tx, account_id=account_id),
        serials=[
            (each.serial, each.serial) for each in await list_meters(tx, account_id=account_id) if each.serial
        ],
        groups=GROUPS,
        correction=None,
    )


@pages.act("/cards/{card}/terms", role="supervisor", on=terms_page)
async def change(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    correction = await change_terms(
        tx,
        account=await requested_account(visit, tx),
        starts=form.optional_day("starts"),
        group=form.optional_choice("group", GROUPS),
        losses_kwh=form.optional_number("losses_kwh"),
        ratio=form.optional_number("ratio"),
        zones=form.optional_whole("zones"),
        meter=form.text("meter") or None,
        reason=form.text("reason"),
    )
    confirm_correction(visit, correction)
    return Done(with_correction(Text("terms.page.changed"), correction))


@pages.act("/cards/{card}/terms/take-back", role="supervisor", on=terms_page)
async def take_back(visit: Visit, tx: Transaction) -> Done:
    account, form = await requested_account(visit, tx), visit.form
    correction = await take_back_change(
        tx, account=account, change_id=form.whole("change_id"), reason=form.text("reason")
    )
    confirm_correction(visit, correction)
    return Done(with_correction(Text("terms.page.taken_back"), correction))
