"""What a card holds beside its terms: papers (§32, §78), its minimum load (§74) and joint readings (§76)."""

from decimal import Decimal

from aiohttp import web

from api.console.cards import card_frame, requested_account
from api.console.corrections import confirm_correction, with_correction
from api.console.routes import Done, Menu, Pages, View
from api.console.uploads import read_upload
from api.console.visit import Visit
from core.rules.minimum_load import MinimumLoad
from core.rules.months import Month
from core.rules.tariffs import HOUSEHOLDS
from core.services.billing.calculation.card_loads import in_force
from core.services.billing.changes import minimum_loads
from core.services.card_records import joint_readings, papers
from core.services.photos.files import take_in_file
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()

_HERE = "/cards/{card}/papers"
_SAVED, _TAKEN_BACK = Text("console.form.saved"), Text("terms.page.taken_back")


@pages.page(_HERE, role="agent", menu=Menu(Text("duties.page.title"), "card", 81))
async def papers_page(visit: Visit, tx: Transaction) -> View:
    frame, month = await card_frame(visit, tx), Month.of(tx.today)
    account = frame["account"]
    loads = await minimum_loads.list_minimum_loads(tx, account_id=account.id)
    return View(
        "card/papers.html",
        **frame,
        papers=await papers.list_papers(tx, account_id=account.id),
        kinds=papers.PAPER_KINDS,
        loads=loads,
        present=in_force(loads, month),
        describe_load=minimum_loads.describe_load,
        joint_readings=await joint_readings.list_joint_readings(tx, account_id=account.id),
        business=account.tariff_group not in HOUSEHOLDS,
        month=month,
        now=tx.now,
        correction=None,
    )


@pages.slow_act(_HERE, role="agent", on=papers_page)
async def add_paper(visit: Visit) -> Done:
    form, file = visit.form, None
    kind, dated = form.choice("kind", papers.PAPER_KINDS), form.day("dated")
    if visit.upload and visit.upload.filename:
        file = await take_in_file(
            visit.runtime, name=visit.upload.filename, content=await read_upload(visit.upload)
        )
    async with visit.runtime.write(visit.actor) as tx:
        account = await requested_account(visit, tx)
        await papers.add_paper(tx, account=account, kind=kind, dated=dated, text=form.text("text"), file=file)
    return Done(_SAVED)


@pages.download(f"{_HERE}/file", role="agent")
async def paper_file(visit: Visit) -> web.Response:
    async with visit.runtime.read(visit.actor) as tx:
        account = await requested_account(visit, tx)
        file, content = await papers.open_paper(tx, account=account, entry_id=visit.query.whole("id"))
    headers = {"Content-Disposition": f'attachment; filename="{file.filename}"'}
    return web.Response(body=content, content_type=file.media_type, headers=headers)


@pages.act(f"{_HERE}/take-back", role="supervisor", on=papers_page)
async def take_back_paper(visit: Visit, tx: Transaction) -> Done:
    account, form = await requested_account(visit, tx), visit.form
    await papers.take_back_paper(
        tx, account=account, entry_id=form.whole("entry_id"), reason=form.text("reason")
    )
    return Done(_TAKEN_BACK)


@pages.act("/cards/{card}/minimum-load", role="supervisor", on=papers_page)
async def set_minimum_load(visit: Visit, tx: Transaction) -> Done:
    account, form = await requested_account(visit, tx), visit.form
    load = MinimumLoad(
        *(form.optional_number(name) or Decimal(0) for name in MinimumLoad.__dataclass_fields__)
    )
    correction = await minimum_loads.set_minimum_load(
        tx, account=account, since=form.month("since"), load=load, reason=form.text("reason")
    )
    confirm_correction(visit, correction)
    return Done(with_correction(_SAVED, correction))


@pages.act("/cards/{card}/minimum-load/take-back", role="supervisor", on=papers_page)
async def take_back_minimum_load(visit: Visit, tx: Transaction) -> Done:
    account, form = await requested_account(visit, tx), visit.form
    correction = await minimum_loads.take_back_minimum_load(
        tx, account=account, entry_id=form.whole("entry_id"), reason=form.text("reason")
    )
    confirm_correction(visit, correction)
    return Done(with_correction(_TAKEN_BACK, correction))


@pages.act("/cards/{card}/joint-readings", role="agent", on=papers_page)
async def agree_joint_reading(visit: Visit, tx: Transaction) -> Done:
    account = await requested_account(visit, tx)
    await joint_readings.agree_joint_reading(tx, account=account, at=visit.form.moment("at"))
    return Done(_SAVED)


@pages.act("/cards/{card}/joint-readings/outcome", role="agent", on=papers_page)
async def record_attendance(visit: Visit, tx: Transaction) -> Done:
    account, form = await requested_account(visit, tx), visit.form
    await joint_readings.record_attendance(
        tx, account=account, entry_id=form.whole("entry_id"), outcome=form.text("outcome")
    )
    return Done(_SAVED)


@pages.act("/cards/{card}/joint-readings/take-back", role="agent", on=papers_page)
async def call_off_joint_reading(visit: Visit, tx: Transaction) -> Done:
    account, form = await requested_account(visit, tx), visit.form
    await joint_readings.call_off_joint_reading(
        tx, account=account, entry_id=form.whole("entry_id"), reason=form.text("reason")
    )
    return Done(_TAKEN_BACK)
