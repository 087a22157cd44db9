"""The page of calculators, whose forms come from the calculations' declarations."""

import pytest

from api.console.calculator_forms import entries_of, title_of
from core.services.calc.kinds import CALCULATIONS
from locales import Text


@pytest.mark.parametrize("kind", CALCULATIONS)
def test_every_calculation_and_field_is_named_in_the_catalogue(kind):
    def unnamed(entries):
        for entry in entries:
            if not isinstance(entry.label, Text):
                yield f"calc.field.{entry.name}"
            yield from unnamed(entry.parts)

    assert isinstance(title_of(kind), Text), f"Add calc.kind.{kind}"
    assert not sorted(set(unnamed(entries_of(kind))))


async def test_an_agent_works_out_figures_of_every_shape(new_desk):
    desk = await new_desk("ani")

    async def run(kind, **typed):
        await desk.open(f"/calculators?kind={kind}")
        return (await desk.send("/calculators", **typed)).text

    for kind in CALCULATIONS:
        assert title_of(kind).render("en") in (await desk.open(f"/calculators?kind={kind}")).text
    home = {"month": "2026-10", "group": "residential"}
    assert "9,744.48" in await run("bill", **home, day="201")
    shown = await run("equal-instalments", **home, months="3", day="660\n600\n900", night="200; 250; 300")
    assert "21,126.80" in shown
    assert "not Armenian law" in shown
    assert "It must be a number" in await run("equal-instalments", **home, months="3", day="1\n<b>\n3")
    costs = {"discovered": "2026-05-05", "costs": "2026-03 3000\n2026-04 5000"}
    assert "2,000.00" in await run("distributor-penalty", **costs)
    assert "given twice" in await run("distributor-penalty", **costs | {"costs": "2026-03 1\n2026-03 2"})
    deadline = {"received": "2026-05-05", "business_days": "1", "calendar": "2026-05-06 no"}
    assert "7 May 2026" in await run("deadline", **deadline)
    facts = {"facts.memory_readable": "yes", "memory_kwh": "140", "metered_kwh": "100"}
    assert "94.2" in await run("recalculation", **facts)

    stove = {"appliances.1.kw": "4", "appliances.1.demand_factor": "0.7", "appliances.1.hours": "25"}
    assert "cannot be above 24" in await run("unmetered-use", method="tajikistan", days="30", **stove)
    # The row has moved up over the empty one, and kept what was typed.
    assert "504" in (await desk.send("/calculators", **{"appliances.0.hours": "6"})).text
