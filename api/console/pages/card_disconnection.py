"""A card's warning and its stages, its advance, and its emergency and technological capacity."""

from typing import get_args

from api.console.cards import card_frame, requested_account
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.services.billing.collection import advances, capacities, staff_acts, warning
from core.services.billing.collection.standing import obstacles_to_disconnection, standing_of
from core.services.billing.disconnections.records import Ground, disconnection_history
from core.services.cases.instalment_requests import open_request
from core.services.outages import mistaken_cuts
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()

_SAVED = Done(Text("console.form.saved"))
_HERE = "/cards/{card}/disconnection"


@pages.page(_HERE, role="agent", menu=Menu(Text("debt.page.tab"), "card", 45))
async def disconnection_page(visit: Visit, tx: Transaction) -> View:
    frame = await card_frame(visit, tx)
    account = frame["account"]
    standing = await standing_of(tx, account_id=account.id)
    return View(
        "card/disconnection.html",
        **frame,
        standing=standing,
        obstacles=await obstacles_to_disconnection(tx, standing) if standing else [],
        mistakes=staff_acts.can_take_back(standing.record) if standing else (),
        grounds=await warning.grounds_for_warning(tx, account=account),
        periods=await warning.periods(tx),
        asked=await open_request(tx, account_id=account.id),
        events=await disconnection_history(tx, account_id=account.id),
        allowed=await advances.allowed_advance(tx, account=account),
        demand=await advances.current_advance(tx, account_id=account.id),
        capacity=(await capacities.protected_capacity(tx, account_id=account.id))._asdict(),
    )


@pages.act(f"{_HERE}/warn", role="agent", on=disconnection_page)
async def warn(visit: Visit, tx: Transaction) -> Done:
    ground = visit.form.choice("ground", get_args(Ground))
    record = await warning.warn(tx, account=await requested_account(visit, tx), ground=ground)
    return Done(Text("debt.page.warned", card=record.card, amount=record.amount, day=record.earliest_day))


@pages.act(f"{_HERE}/delivered", role="agent", on=disconnection_page)
async def record_delivery(visit: Visit, tx: Transaction) -> Done:
    account, form = await requested_account(visit, tx), visit.form
    await staff_acts.record_delivery(
        tx, account=account, day=form.day("date"), proof=form.text("proof"), returned=form.ticked("returned")
    )
    return _SAVED


@pages.act(f"{_HERE}/clear", role="supervisor", on=disconnection_page)
async def clear(visit: Visit, tx: Transaction) -> Done:
    await staff_acts.clear(tx, account=await requested_account(visit, tx))
    return _SAVED


@pages.act(f"{_HERE}/disconnected", role="agent", on=disconnection_page)
async def record_disconnection(visit: Visit, tx: Transaction) -> Done:
    account = await requested_account(visit, tx)
    await staff_acts.record_disconnection(tx, account=account, already_cut=visit.form.ticked("already_cut"))
    return _SAVED


@pages.act(f"{_HERE}/reconnected", role="agent", on=disconnection_page)
async def record_reconnection(visit: Visit, tx: Transaction) -> Done:
    await staff_acts.record_reconnection(tx, account=await requested_account(visit, tx))
    return _SAVED


@pages.act(f"{_HERE}/take-back", role="supervisor", on=disconnection_page)
async def take_back(visit: Visit, tx: Transaction) -> Done:
    await mistaken_cuts.take_back_stage(
        tx,
        account=await requested_account(visit, tx),
        stage=visit.form.choice("stage", get_args(staff_acts.Recorded)),
        reason=visit.form.text("reason"),
    )
    return _SAVED


@pages.act("/cards/{card}/advance", role="supervisor", on=disconnection_page)
async def demand_advance(visit: Visit, tx: Transaction) -> Done:
    account, form = await requested_account(visit, tx), visit.form
    await advances.demand_advance(
        tx, account=account, amount=form.number("amount"), pay_by=form.day("pay_by")
    )
    return _SAVED


@pages.act("/cards/{card}/advance/refused", role="agent", on=disconnection_page)
async def record_advance_refused(visit: Visit, tx: Transaction) -> Done:
    await advances.record_advance_refused(tx, account=await requested_account(visit, tx))
    return _SAVED


@pages.act("/cards/{card}/advance/withdraw", role="supervisor", on=disconnection_page)
async def withdraw_advance(visit: Visit, tx: Transaction) -> Done:
    await advances.withdraw_advance(tx, account=await requested_account(visit, tx))
    return _SAVED


@pages.act("/cards/{card}/capacity", role="supervisor", on=disconnection_page)
async def set_capacity(visit: Visit, tx: Transaction) -> Done:
    await capacities.set_protected_capacity(
        tx,
        account=await requested_account(visit, tx),
        emergency_kw=visit.form.optional_number("emergency_kw"),
        technological_kw=visit.form.optional_number("technological_kw"),
    )
    return _SAVED
