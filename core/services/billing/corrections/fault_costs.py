"""Putting recalculated kWh on the bills (§97).

Their band is that of the month of discovery, so they are priced whenever that month is worked out: when it
is billed, and again if it is corrected.
"""

from collections.abc import Mapping

from core.formats.steps import explain_steps
from core.rules.feeding import PASSED_ON
from core.rules.months import Month
from core.rules.price import MonthPrices
from core.rules.recalculation_choice import ENTERED
from core.rules.recalculation_price import RecalculatedCost, cost_by_zone
from core.rules.steps import Step, step
from core.rules.units import from_wh, money
from core.services.billing.calculation.calculator import Worked
from core.services.billing.calculation.loaded_card import Card, StoredRecalculation
from core.services.billing.ledger.adjustments import Adjustment, append_adjustment, list_adjustments
from core.services.messaging.notifications import notify
from core.storage.transaction import Transaction
from locales import Text


def zoned_cost(recalculation: StoredRecalculation, prices: MonthPrices, month_wh: int) -> RecalculatedCost:
    return cost_by_zone(
        prices,
        month_kwh=from_wh(month_wh),
        day_kwh=from_wh(recalculation.day - recalculation.export_day),
        night_kwh=from_wh(recalculation.night - recalculation.export_night),
    )


async def post_fault_costs(tx: Transaction, card: Card, worked: Mapping[int, Worked]) -> None:
    for recalculation in card.recalculations:
        month = worked.get(recalculation.month)
        if month is None or recalculation.unzoned:
            continue
        if month.figures.founder_id is None:
            cost = zoned_cost(recalculation, month.prices, month.figures.billed)
        else:
            cost = RecalculatedCost(money(0), (step("recalc_netted", "97.1"),))
        posted = await post_fault_cost(tx, card.id, recalculation, cost)
        if posted and recalculation.method == PASSED_ON:  # Nothing else tells a host of it.
            key = "books.notice.to_pay" if posted.amount > 0 else "books.notice.credited"
            why, outcome = explain_steps(posted.steps[:1]), Text(key, amount=abs(posted.amount))
            told = Text("feeding.told.passed_on", card=card.card, why=why, outcome=outcome)
            await notify(tx, account_id=card.id, key=f"passed-on:{posted.id}", text=told)


async def posted_for(
    tx: Transaction, account_id: int, recalculation: StoredRecalculation
) -> list[Adjustment]:
    posted = await list_adjustments(tx, account_id=account_id)
    return [each for each in posted if each.key.startswith(f"recalculation:{recalculation.id}:")]


async def post_fault_cost(
    tx: Transaction, account_id: int, recalculation: StoredRecalculation, cost: RecalculatedCost
) -> Adjustment | None:
    earlier = await posted_for(tx, account_id, recalculation)
    posted = money(sum(each.amount for each in earlier))
    if cost.amount == posted:
        return None
    passed_on = recalculation.method == PASSED_ON
    rest = step("books.step.recalculation_rest", None, posted=posted, amount=cost.amount - posted)
    return await append_adjustment(
        tx,
        account_id=account_id,
        key=f"recalculation:{recalculation.id}:{len(earlier)}",
        kind="recalculation",
        amount=cost.amount - posted,
        kwh=None if earlier else from_wh(recalculation.day + recalculation.night + recalculation.unzoned),
        month=Month.of(recalculation.discovered),
        rule=recalculation.method if passed_on or recalculation.method in ENTERED else "97",
        cause=f"{'sub_customer' if passed_on else 'recalculation'}:{recalculation.id}",
        steps=(*map(Step.from_json, recalculation.steps), *cost.steps, *([rest] if earlier else [])),
    )
