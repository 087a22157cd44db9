"""A small utility on a working day, with something on every page."""

from dataclasses import replace
from decimal import Decimal

from core.actors import Actor
from core.jobs.due import run_due_jobs
from core.rules.metering import REGISTERS
from core.rules.months import Month
from core.services.cases import staff_acts
from core.services.cases.decisions import Remedy, decide_case
from core.services.cases.filing import file_case
from core.services.cases.records import ClaimedReading
from core.services.integration.api_keys import create_key
from core.services.photos.intake import keep_photo
from core.services.readings.meter_photos import receive_photos
from core.services.readings.submitting import submit_reading
from tests.photos.meters import meter_photo
from tests.support.console import add_member

CUSTOMER = Actor("customer", "caller")


async def send_photo(runtime, account, shown, *, read=None, **seen):
    """Kept as if the reader had made `read` of it."""
    (photo,), _ = await receive_photos(runtime, contents=[meter_photo(shown)], account=account, read=False)
    async with runtime.write(CUSTOMER) as tx:
        seen = replace(photo, reading=read, confident=read is not None, **seen)
        return await keep_photo(tx, account=account, photo=seen)


async def send_reading(runtime, account, *registers, **more):
    values = dict(zip(REGISTERS, map(Decimal, registers), strict=False))
    async with runtime.write(CUSTOMER) as tx:
        return await submit_reading(tx, account=account, values=values, insist=True, **more)


async def open_office(books):
    """Returns the number of an open claim. Its card is 1234567, and the admin is Lilit."""
    runtime = books.runtime
    ani = await add_member(runtime, "Անի Պետրոսյան")
    await add_member(runtime, "Lilit", "admin")
    readings = (
        ("2026-02-01", 700, 300),
        ("2026-03-01", 850, 350),
        ("2026-04-01", 1000, 400),
        ("2026-05-01", 1300, 450),
    )
    home = await books.card("1234567", *readings, phone="+37491000001")
    shop = await books.card("2345678", *readings, name="«Օրինակ» ՍՊԸ", tariff_group="lv")
    await books.card("3456789", readings[2], name="Մարիամ Նմուշյան")
    await books.run("2026-04", on="2026-05-04")
    await books.pay(home, "2026-05-04", "17592")
    await books.do(create_key, name="bank", role="agent", scopes=["accounts:read", "payments:write"])

    async def filed(day, account, kind, text, **more):
        books.on(day)
        async with runtime.write(CUSTOMER) as tx:
            return await file_case(tx, account=account, kind=kind, text=text, **more)

    await filed("2026-05-04", shop, "billing_error", "Ապրիլի հաշիվը չափազանց մեծ է, խանութը փակ է եղել։")
    earlier = await filed("2026-05-05", home, "billing_error", "Մարտին վճարածս չի երևում։")
    await filed("2026-05-06", shop, "billing_error", "W" * 300)
    await filed("2026-05-07", home, "inquiry", "When is the meter read?")
    disputed = {"month": Month(2026, 4), "claimed": ClaimedReading(Decimal(1150), Decimal(450))}
    disputed["photo_ids"] = [await send_photo(runtime, home, 1150, read=1150, zone="day")]
    await send_reading(runtime, home, 1156, 452, photo_ids=[await send_photo(runtime, home, 1156, read=1158)])
    claim = await filed(
        "2026-05-11", home, "billing_error", "Ցերեկային ցուցմունքը 1150 է, ոչ թե 1300։", **disputed
    )
    async with runtime.write(ani.actor) as tx:
        await decide_case(
            tx, case=earlier, outcome="upheld", answer="Ճիշտ եք։", remedy=Remedy(amount=Decimal(500))
        )
        await staff_acts.assign_case(tx, case=claim, staff_id=ani.id)
        await staff_acts.add_note(tx, case=claim, text="Հարցում ուղարկեցի հսկիչին։")
        await staff_acts.reply_to_case(tx, case=claim, text="Կուղարկե՞ք հաշվիչի լուսանկարը։", asks=True)
    books.on("2026-05-13")
    await run_due_jobs(runtime)
    return claim.number
