"""A card's readings and photos; entering a reading for a caller, and changing the meter."""

from aiohttp import web

from api.console.cards import card_frame, requested_account
from api.console.corrections import confirm_correction, with_correction
from api.console.paging import Listing
from api.console.reading_fields import registers
from api.console.routes import Again, Done, Menu, Pages, View
from api.console.visit import Visit, card_path
from core.refusals import NotFound
from core.services.photos.store import list_photos, photo_content
from core.services.readings.listing import list_readings, reading_by_id
from core.services.readings.meter_change import replace_meter
from core.services.readings.meter_state import Source, list_meters, meter_state, written_values
from core.services.readings.submitting import submit_reading
from core.services.readings.withdrawing import withdraw_reading
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()

_READINGS_SHOWN, _PHOTOS_SHOWN = 15, 12
_SOURCES: tuple[Source, ...] = ("customer", "staff")


@pages.page("/cards/{card}/readings", role="agent", menu=Menu(Text("console.readings.title"), "card", 25))
async def readings_page(visit: Visit, tx: Transaction) -> View:
    frame, query = await card_frame(visit, tx), visit.query
    account = frame["account"]
    found = await list_readings(
        tx, account_id=account.id, before_id=query.optional_whole("after"), limit=_READINGS_SHOWN + 1
    )
    listing = Listing(found, lambda reading: reading.id, size=_READINGS_SHOWN)
    photos = await list_photos(
        tx, account_id=account.id, before_id=query.optional_whole("photos"), limit=_PHOTOS_SHOWN + 1
    )
    return View(
        "card/readings.html",
        **frame,
        listing=listing,
        photos=Listing(photos, lambda photo: photo.id, size=_PHOTOS_SHOWN),
        beside_a_reading={photo.id for reading in listing.rows for photo in reading.photos},
        state=await meter_state(tx, account=account),
        meters=await list_meters(tx, account_id=account.id),
        sources=_SOURCES,
        doubt=None,
        correction=None,
    )


@pages.act("/cards/{card}/readings", role="agent", on=readings_page)
async def enter_reading(visit: Visit, tx: Transaction) -> Done | Again:
    account, form = await requested_account(visit, tx), visit.form
    submission = await submit_reading(
        tx,
        account=account,
        values=registers(form),
        source=form.choice("source", _SOURCES),
        taken_on=form.day("taken_on"),
        insist=form.ticked("insist"),
    )
    if submission.status == "questioned":
        return Again(doubt=submission.doubt)
    confirm_correction(visit, submission.correction)
    outcome = "repeated" if submission.repeated else submission.status
    done = Text(f"console.readings.done.{outcome}", values=written_values(submission.values))
    return Done(with_correction(done, submission.correction), card_path(account.card, "/readings"))


@pages.act("/cards/{card}/meter", role="agent", on=readings_page)
async def change_meter(visit: Visit, tx: Transaction) -> Done:
    account, form = await requested_account(visit, tx), visit.form
    correction = await replace_meter(
        tx,
        account=account,
        on=form.day("on"),
        last=registers(form, "last."),
        serial=form.text("serial"),
        digits=form.whole("digits"),
        decimals=form.optional_whole("decimals"),
        first=registers(form, "first."),
        ratio=form.optional_number("ratio"),
        zones=form.optional_whole("zones"),
        insist=form.ticked("insist"),
    )
    confirm_correction(visit, correction)
    done = with_correction(Text("console.readings.meter_changed"), correction)
    return Done(done, card_path(account.card, "/readings"))


@pages.act("/cards/{card}/readings/withdraw", role="agent", on=readings_page)
async def withdraw(visit: Visit, tx: Transaction) -> Done:
    account, reading_id = await requested_account(visit, tx), visit.form.whole("reading_id")
    if (await reading_by_id(tx, reading_id)).account_id != account.id:
        raise NotFound(Text("meter.no_such_reading", reading=reading_id), field="reading_id")
    correction = await withdraw_reading(tx, reading_id=reading_id, reason=visit.form.text("reason"))
    confirm_correction(visit, correction)
    done = with_correction(Text("undo.reading.done"), correction)
    return Done(done, card_path(account.card, "/readings"))


@pages.download("/cards/{card}/photos/{photo}", role="agent")
async def photo(visit: Visit) -> web.Response:
    async with visit.runtime.read(visit.actor) as tx:
        account = await requested_account(visit, tx)
        content = await photo_content(tx, account_id=account.id, photo_id=visit.path.whole("photo"))
    if content is None:
        raise NotFound(Text("document.case.photo_missing"))
    return web.Response(body=content, content_type="image/jpeg")
