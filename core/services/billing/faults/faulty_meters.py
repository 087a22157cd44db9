"""From the facts of a meter's fault and each zone's figures to the kWh that the books can post."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from core.formats.json_values import plain
from core.formats.steps import refusing_rule_errors
from core.refusals import Refusal
from core.rules.recalculation_choice import Facts, choose_method
from core.rules.steps import Step, step
from core.services.billing.faults.recalculations import Recalculated
from core.services.calc.kinds import calculate
from core.services.calendar import list_overrides
from core.storage.transaction import Transaction
from locales import Text

_ZONINGS = ({"day"}, {"night"}, {"day", "night"}, {"unzoned"})


async def work_out_recalculation(
    tx: Transaction,
    *,
    facts: Facts,
    discovered: date,
    shared: Mapping[str, object],
    by_zone: Mapping[str, Mapping[str, object]],
) -> Recalculated:
    """Works out the kWh to add or take off for a faulty meter.

    Figures are named as in the `recalculation` calculation. A zone's are refused as `<zone>.<name>`.
    """
    if set(by_zone) not in _ZONINGS or (facts.reversible and "unzoned" in by_zone):
        raise Refusal(Text("faulty.zones"), field="by_zone")
    with refusing_rule_errors():
        choice = choose_method(facts)
    calendar = {override.day: override.working for override in await list_overrides(tx)}
    common = {**shared, "method": choice.method, "discovered": discovered, "calendar": calendar}
    kwh, steps = {}, list(choice.steps)
    for zone, figures in by_zone.items():
        try:
            answer = calculate("recalculation", plain({**figures, **common}))
        except Refusal as refusal:
            if refusal.field and refusal.field not in common:
                refusal.field = f"{zone}.{refusal.field}"
            raise
        kwh[zone] = Decimal(answer["kwh"])
        if "export_kwh" in answer:
            kwh[f"export_{zone}"] = Decimal(answer["export_kwh"])
        if len(by_zone) > 1:
            steps.append(step(f"faulty.zone.{zone}", None))
        steps += map(Step.from_json, answer["steps"])
    return Recalculated(discovered=discovered, method=choice.method, steps=tuple(steps), **kwh)
