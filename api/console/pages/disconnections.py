"""The cards at each stage of disconnection for debt, and those that could be warned."""

from typing import get_args

from api.console.paging import ONE_MORE, Listing
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.services.billing.collection.warning import list_warnable, periods, warn
from core.services.billing.disconnections import records
from core.storage.accounts import account_by_card
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()

_STAGES: tuple[records.Stage, ...] = get_args(records.Stage)


@pages.page(
    "/disconnections",
    role="agent",
    menu=Menu(Text("debt.page.title"), "checks", 47, records.count_reconnections_due),
)
async def disconnections_page(visit: Visit, tx: Transaction) -> View:
    counts = await records.count_by_stage(tx)
    first: records.Stage = "reconnection_due" if counts["reconnection_due"] else "warned"
    stage, after = visit.query.optional_choice("stage", _STAGES) or first, visit.query.optional_whole("after")
    found = await records.list_disconnections(tx, stage=stage, after_id=after or 0, limit=ONE_MORE)
    return View(
        "disconnections.html",
        listing=Listing(found, lambda record: record.id),
        stage=stage,
        stages=_STAGES,
        counts=counts,
        periods=await periods(tx),
        now=tx.now,
    )


@pages.page("/disconnections/warnable", role="agent")
async def warnable_page(visit: Visit, tx: Transaction) -> View:
    found = await list_warnable(tx, after_id=visit.query.optional_whole("after") or 0, limit=ONE_MORE)
    return View(
        "disconnections.html",
        listing=Listing(found, lambda each: each.account.id),
        stage=None,
        stages=_STAGES,
        counts=await records.count_by_stage(tx),
        periods=await periods(tx),
    )


@pages.act("/disconnections/warn", role="agent", on=warnable_page)
async def warn_listed(visit: Visit, tx: Transaction) -> Done:
    record = await warn(tx, account=await account_by_card(tx, visit.form.text("card")))
    return Done(Text("debt.page.warned", card=record.card, amount=record.amount, day=record.earliest_day))
