"""A card's penalties, either way."""

from typing import get_args

from api.console.cards import card_frame, requested_account
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.rules.tampering import Side
from core.services.billing.faults.recalculations import list_recalculations
from core.services.billing.faults.tampering import (
    ANSWERS,
    answer_tampering,
    list_tampering,
    propose_tampering,
)
from core.services.billing.penalties import excused_days
from core.services.billing.penalties.distributor_penalties import BREACH_ITEMS, record_breach
from core.services.explanations.penalties import explain_penalties
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page("/cards/{card}/penalties", role="agent", menu=Menu(Text("console.penalties.title"), "card", 50))
async def penalties_page(visit: Visit, tx: Transaction) -> View:
    frame = await card_frame(visit, tx)
    account = frame["account"]
    return View(
        "card/penalties.html",
        **frame,
        penalties=await explain_penalties(tx, account=account),
        tampering=await list_tampering(tx, account_id=account.id),
        recalculations=await list_recalculations(tx, account_id=account.id),
        sides=get_args(Side),
        answers=ANSWERS,
        items=BREACH_ITEMS,
        excused=await excused_days.list_excused_periods(tx, account_id=account.id),
    )


@pages.act("/cards/{card}/breach", role="agent", on=penalties_page)
async def breach(visit: Visit, tx: Transaction) -> Done:
    await record_breach(
        tx,
        account=await requested_account(visit, tx),
        key=visit.form_key,
        note=visit.form.text("note"),
        item=visit.form.whole("item"),
    )
    return Done(Text("console.penalties.breach_recorded"))


@pages.act("/cards/{card}/excuse", role="supervisor", on=penalties_page)
async def excuse(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    await excused_days.excuse_days(
        tx,
        account=await requested_account(visit, tx),
        first_day=form.day("first_day"),
        last_day=form.day("last_day"),
        reason=form.text("reason"),
    )
    return Done(Text("console.penalties.excused_now"))


@pages.act("/cards/{card}/excuse/withdraw", role="supervisor", on=penalties_page)
async def withdraw_excuse(visit: Visit, tx: Transaction) -> Done:
    account = await requested_account(visit, tx)
    await excused_days.withdraw_excuse(tx, account=account, period_id=visit.form.whole("period_id"))
    return Done(Text("console.penalties.unexcused"))


@pages.act("/cards/{card}/tampering", role="supervisor", on=penalties_page)
async def propose(visit: Visit, tx: Transaction) -> Done:
    await propose_tampering(
        tx,
        account=await requested_account(visit, tx),
        recalculation_id=visit.form.whole("recalculation_id"),
        caused_by=visit.form.text("caused_by"),
        note=visit.form.text("note"),
    )
    return Done(Text("console.penalties.proposed"))


@pages.act("/cards/{card}/tampering/answer", role="agent", on=penalties_page)
async def answer(visit: Visit, tx: Transaction) -> Done:
    await answer_tampering(
        tx,
        account=await requested_account(visit, tx),
        penalty_id=visit.form.whole("penalty_id"),
        status=visit.form.text("status"),
    )
    return Done(Text("console.form.saved"))
