"""What the distributor owes for over-billing, a missed deadline or a breached procedure (§103 to §106)."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from core.rules.errors import refuse_negative
from core.rules.months import Month
from core.rules.parameters import parameter, whole_parameter
from core.rules.steps import Step, step
from core.rules.units import mean, money, percent_of


@dataclass(frozen=True, slots=True)
class DistributorPenalty:
    """What the distributor owes for a breach. `penalty` is positive, and comes off the bill."""

    penalty: Decimal
    steps: tuple[Step, ...]


def distributor_penalty(
    *, discovered: date, costs: Mapping[Month, Decimal], force_majeure: bool = False
) -> DistributorPenalty:
    """Works out the distributor's penalty for one breach.

    `costs` is each month's energy cost; a month had consumption if it is above zero.
    """
    refuse_negative(costs=min(costs.values(), default=0))
    if force_majeure:
        return DistributorPenalty(money(0), (step("owed_waived", "106"),))
    discovery = Month.of(discovered)
    used = {month: cost for month, cost in costs.items() if month < discovery and cost > 0}
    if not used:
        flat = money(parameter("distributor_penalty.without_consumption", discovered))
        return DistributorPenalty(flat, (step("owed_flat", "104", penalty=flat),))

    months = whole_parameter("distributor_penalty.average_months", discovered)
    recent = [cost for month, cost in used.items() if discovery.since(month) <= months]
    average = mean(recent or [used[max(used)]])
    if recent:
        base = step(
            "owed_average",
            "104.1",
            months=months,
            discovery=discovery,
            count=len(recent),
            average=money(average),
        )
    else:
        base = step("owed_last_month", "104.1", months=months, month=max(used), average=money(average))
    percent = parameter("distributor_penalty.percent", discovered)
    cap = money(parameter("distributor_penalty.cap", discovered))
    share = money(percent_of(average, percent))
    penalty = min(share, cap)
    owed = step(
        "owed_capped" if share > cap else "owed",
        "104",
        percent=percent,
        share=share,
        cap=cap,
        penalty=penalty,
    )
    return DistributorPenalty(penalty, (base, owed))
