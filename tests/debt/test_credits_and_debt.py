"""Credits on a card that is warned or cut off."""

from datetime import timedelta

import pytest

from core.services.billing.collection.staff_acts import record_reconnection
from core.services.billing.ledger.adjustments import list_adjustments
from core.services.billing.payments.reversals import reverse_payment
from core.services.outages.credits import advance_credits
from core.services.outages.entering import Entry, enter_outage
from core.services.outages.mistaken_cuts import take_back_stage


async def long_fault(office, card, *, hours_on):
    """Enters a fault of 13 hours, which began that long from now."""
    start = office.runtime.clock.now() + timedelta(hours=hours_on)
    office.on("2026-05-28")
    await office.do(
        enter_outage, entry=Entry(start=start, end=start + timedelta(hours=13), cards=[card.card])
    )
    return await office.look(list_adjustments, account_id=card.id)


@pytest.mark.parametrize(
    ("since", "hours_on", "earns"),
    [("unpaid", -20, True), ("unpaid", 60, False), ("paid", 5, False), ("paid", 60, True), ("on", 5, True)],
)
async def test_a_fault_earns_nothing_while_the_card_is_cut_off_for_debt(office, since, hours_on, earns):
    card = await office.debtor("disconnected")
    if since != "unpaid":
        await office.pay(card, "2026-05-21", 6472)
    if since == "on":
        await office.do(record_reconnection, account=card)
    assert bool(await long_fault(office, card, hours_on=hours_on)) == earns


async def test_a_credit_tops_up_a_payment_whose_reversal_restores_the_stage(office):
    card = await office.debtor("cleared")
    paid = await office.pay(card, "2026-05-21", 6000)
    await long_fault(office, card, hours_on=1)
    assert await office.stage(card) == "cancelled"
    await office.do(reverse_payment, account=card, entry_id=paid.id, reason="Bounced")
    assert await office.stage(card) == "cleared"
    assert any("cleared for disconnection again" in each for each in await office.alerts())


@pytest.mark.parametrize(
    ("stage", "before", "after"), [("disconnected", False, True), ("reconnected", True, False)]
)
async def test_a_stage_taken_back_reworks_the_outage_credits(office, stage, before, after):
    card = await office.debtor("disconnected")
    if stage == "reconnected":
        await office.do(record_reconnection, account=card)
    assert bool(await long_fault(office, card, hours_on=5)) is before
    await office.do(take_back_stage, account=card, stage=stage, reason="The wrong card")
    while await office.do(advance_credits) is not None:
        pass
    assert (sum(each.amount for each in await office.look(list_adjustments, account_id=card.id)) < 0) is after
