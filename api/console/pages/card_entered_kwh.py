"""Entering the kWh of a Commission's decision (§101) or a bypass (Contract 22), and taking them back."""

from decimal import Decimal
from typing import Any

from api.console.cards import requested_account
from api.console.pages.card_recalculation import recalculation_page
from api.console.routes import Again, Done, Pages
from api.console.visit import Visit
from core.services.billing.faults.entered_kwh import enter_kwh, entered_result, take_back_kwh
from core.services.billing.faults.recalculations import month_overstated, preview_recalculation
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.act("/cards/{card}/entered-kwh", role="agent", on=recalculation_page)
async def enter(visit: Visit, tx: Transaction) -> Done | Again:
    account, form = await requested_account(visit, tx), visit.form
    given: dict[str, Any] = {
        "ground": form.text("ground"),
        "decision": form.text("decision"),
        "discovered": form.day("discovered"),
        **{zone: form.optional_number(zone) or Decimal(0) for zone in ("day", "night")},
    }
    result = entered_result(**given)
    cost = await preview_recalculation(tx, account=account, result=result)
    if not visit.has_previewed(str(cost.amount)):
        return Again(
            result=result, cost=cost, overstated=await month_overstated(tx, account=account, result=result)
        )
    await enter_kwh(tx, account=account, note=form.text("note"), **given)
    return Done(Text("console.recalc.done"))


@pages.act("/cards/{card}/entered-kwh/take-back", role="supervisor", on=recalculation_page)
async def take_back(visit: Visit, tx: Transaction) -> Done:
    account, form = await requested_account(visit, tx), visit.form
    await take_back_kwh(tx, account=account, entry_id=form.whole("entry_id"), reason=form.text("reason"))
    return Done(Text("terms.page.taken_back"))
