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
from core.services.billing.penalties.distributor_penalties import record_breach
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
    )


@pages.act("/cards/{card}/breach", role="agent", on=penalties_page)
async def breach(visit: Visit, tx: Transaction) -> Done:
    await record_breach(
        tx, account=await requested_account(visit, tx), key=visit.form_key, note=visit.form.text("note")
    )
    return Done(Text("console.penalties.breach_recorded"))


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
