"""Implausible readings, which count only once staff accept them."""

from api.console.corrections import confirm_correction, with_correction
from api.console.paging import Listing
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.services.readings.listing import count_held_readings, list_held_readings
from core.services.readings.meter_state import meter_state
from core.services.readings.reviewing import review_reading
from core.storage.accounts import account_by_id
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()

_SHOWN = 10


@pages.page(
    "/held-readings",
    role="agent",
    menu=Menu(Text("console.held_readings.title"), "checks", 40, count_held_readings),
)
async def held_readings_page(visit: Visit, tx: Transaction) -> View:
    found = await list_held_readings(tx, after_id=visit.query.optional_whole("after") or 0, limit=_SHOWN + 1)
    listing = Listing(found, lambda reading: reading.id, size=_SHOWN)
    states = {
        reading.id: await meter_state(
            tx,
            account=await account_by_id(tx, reading.account_id),
            taken_on=reading.taken_on,
            source="customer" if reading.source == "customer" else "staff",
        )
        for reading in listing.rows
    }
    return View("held_readings.html", listing=listing, states=states, correction=None)


@pages.act("/held-readings/accept", role="agent", on=held_readings_page)
async def accept(visit: Visit, tx: Transaction) -> Done:
    reading_id, insist = visit.form.whole("reading"), visit.form.ticked("insist")
    correction = await review_reading(tx, reading_id=reading_id, accept=True, insist=insist)
    confirm_correction(visit, correction)
    return Done(with_correction(Text("console.held_readings.accepted"), correction))


@pages.act("/held-readings/reject", role="agent", on=held_readings_page)
async def reject(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    await review_reading(tx, reading_id=form.whole("reading"), accept=False, reason=form.text("reason"))
    return Done(Text("console.held_readings.rejected"))
