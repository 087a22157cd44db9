"""Putting recalculated kWh on the bills (§97).

Their band is that of the month of discovery, so they are priced whenever that month is worked out: when it
is billed, and again if it is corrected.
"""

from collections.abc import Mapping

from core.rules.months import Month
from core.rules.price import MonthPrices
from core.rules.recalculation_price import RecalculatedCost, cost_by_zone
from core.rules.steps import Step, step
from core.rules.units import from_wh, money
from core.services.books.adjustments import Adjustment, append_adjustment, list_adjustments
from core.services.books.cards import Card, Fault
from core.services.books.working_out import Worked
from core.storage.columns import month_key
from core.storage.transaction import Transaction


def zoned_cost(fault: Fault, prices: MonthPrices, month_wh: int) -> RecalculatedCost:
    return cost_by_zone(
        prices,
        month_kwh=from_wh(month_wh),
        day_kwh=from_wh(fault.day - fault.export_day),
        night_kwh=from_wh(fault.night - fault.export_night),
    )


async def post_fault_costs(tx: Transaction, card: Card, worked: Mapping[int, Worked]) -> None:
    for fault in card.faults:
        month = worked.get(month_key(Month.of(fault.discovered)))
        if month is None or fault.unzoned:
            continue
        if month.figures.founder_id is None:
            cost = zoned_cost(fault, month.prices, month.figures.billed)
        else:
            cost = RecalculatedCost(money(0), (step("recalc_netted", "97.1"),))
        await post_fault_cost(tx, card.id, fault, cost)


async def posted_for(tx: Transaction, account_id: int, fault: Fault) -> list[Adjustment]:
    posted = await list_adjustments(tx, account_id=account_id)
    return [each for each in posted if each.key.startswith(f"recalculation:{fault.id}:")]


async def post_fault_cost(tx: Transaction, account_id: int, fault: Fault, cost: RecalculatedCost) -> None:
    earlier = await posted_for(tx, account_id, fault)
    posted = money(sum(each.amount for each in earlier))
    if cost.amount == posted:
        return
    rest = step("books.step.recalculation_rest", None, posted=posted, amount=cost.amount - posted)
    await append_adjustment(
        tx,
        account_id=account_id,
        key=f"recalculation:{fault.id}:{len(earlier)}",
        kind="recalculation",
        amount=cost.amount - posted,
        kwh=None if earlier else from_wh(fault.day + fault.night + fault.unzoned),
        month=Month.of(fault.discovered),
        rule="97",
        cause=f"recalculation:{fault.id}",
        steps=(*map(Step.from_json, fault.steps), *cost.steps, *([rest] if earlier else [])),
    )
