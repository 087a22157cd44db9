"""Late restorations and frequent outages earn the penalty once, and corrections correct it."""

from decimal import Decimal

import pytest

from core.refusals import Conflict, Forbidden
from core.services.outages import credits
from core.services.outages.card_places import set_card_place
from core.services.outages.credits import approve_credits, set_force_majeure
from core.services.policies.values import set_policy
from tests.outages.dispatch import AGENT
from tests.support.cases import act
from tests.support.transcript import sms


@pytest.fixture(autouse=True)
def _late_in_may(dispatch):
    dispatch.now("2026-05-28T12:00")


async def test_a_minute_past_four_hours_earns_a_town_the_penalty_and_a_village_nothing(dispatch, runtime):
    town, village = await dispatch.home(1), await dispatch.home(2, settlement="village")
    await dispatch.enter("10:00", "14:01")
    assert (await dispatch.credited(town), await dispatch.credited(village)) == (1800, 0)
    why = "The fault that began at 10:00 on 5 May 2026 took 4 h 1 min to mend. In a town the limit is 4 h."
    assert await dispatch.sent() == {
        1: [f"Card 1000001: {why} We owe you a penalty of 1,800.00 AMD. It will come off your next bill."]
    }
    assert "a power cut that lasted too long" in await sms(runtime, town.phone).send("PENALTY")
    await dispatch.jobs()
    assert ("distributor_penalty", "-1800.00") in await dispatch.lines(town)
    assert await dispatch.credited(town) == 1800
    assert await dispatch.faults() == set()


@pytest.mark.parametrize(("settlement", "end"), [("town", "14:00"), ("village", "18:00"), ("other", "22:00")])
async def test_exactly_the_limit_is_in_time_and_a_second_more_is_not(dispatch, settlement, end):
    card = await dispatch.home(1, settlement=settlement)
    outage = await dispatch.enter("10:00", end)
    assert await dispatch.credited(card) == 0
    await dispatch.change(outage, end=f"{end}:01")
    assert await dispatch.credited(card) == 1800


async def test_a_towns_eleventh_outage_earns_one_penalty_for_the_month(dispatch):
    town = await dispatch.home(1, month_costs=9000)
    village = await dispatch.home(2, settlement="village")
    await dispatch.enter("2026-04-30T23:30", "2026-05-01T00:30")  # April's
    entered = [
        await dispatch.enter(f"2026-05-{day:02}T09:00", f"2026-05-{day:02}T15:00", kind="planned")
        for day in range(1, 11)
    ]
    assert await dispatch.credited(town) == 0
    for day in (11, 12):
        await dispatch.enter(f"2026-05-{day}T09:00", f"2026-05-{day}T10:00")
        assert (await dispatch.credited(town), await dispatch.credited(village)) == (2500, 0)
    await dispatch.cancel(entered[0])
    assert await dispatch.credited(town) == 2500
    assert len((await dispatch.sent())[1]) == 1
    await dispatch.change(entered[1], start="2026-04-02T09:00", end="2026-04-02T10:00")
    assert await dispatch.credited(town) == 0


async def test_months_before_2025_have_no_limit_on_frequency(dispatch):
    card = await dispatch.home(1)
    for day in range(1, 12):
        await dispatch.enter(f"2024-12-{day:02}T09:00", f"2024-12-{day:02}T10:00")
    assert await dispatch.credited(card) == 0


async def test_mistyped_times_are_corrected_back_and_forth_even_after_the_bill(dispatch):
    card = await dispatch.home(1)
    outage = await dispatch.enter("10:00", "19:00")
    await dispatch.change(outage, end="15:00")
    assert await dispatch.pending(card) == [("distributor_penalty", None, "-1800.00")]
    await dispatch.run("2026-04")
    await dispatch.sent()
    await dispatch.change(outage, end="16:00")
    assert (await dispatch.pending(card), await dispatch.sent()) == ([], {})
    await dispatch.change(outage, end="13:00")
    assert await dispatch.pending(card) == [("distributor_penalty", None, "1800.00")]
    assert "is taken back. We corrected our record" in (await dispatch.sent())[1][0]
    await dispatch.change(outage, end="14:30")
    assert await dispatch.credited(card) == 1800
    await dispatch.change(outage, end=None)
    assert await dispatch.credited(card) == 0
    assert await dispatch.faults() == set()


async def test_overlapping_faults_are_one_loss_of_supply(dispatch):
    both, one = await dispatch.home(1), await dispatch.home(2)
    first = await dispatch.enter("10:00", "13:00")
    second = await dispatch.enter("12:00", "15:00", cards=[both.card])
    assert (await dispatch.credited(both), await dispatch.credited(one)) == (1800, 0)
    await dispatch.change(first, start="08:00")
    await dispatch.change(second, end="17:00")
    assert (await dispatch.credited(both), await dispatch.credited(one)) == (1800, 1800)
    await dispatch.cancel(first)
    assert (await dispatch.credited(both), await dispatch.credited(one)) == (1800, 0)
    assert "was entered by mistake" in (await dispatch.sent())[2][-1]


async def test_the_credit_follows_a_corrected_area(dispatch):
    wrong, right = await dispatch.home(1), await dispatch.home(2, "Arabkir")
    outage = await dispatch.enter("10:00", "15:00")
    await dispatch.change(outage, areas=["arabkir"])
    assert (await dispatch.credited(wrong), await dispatch.credited(right)) == (0, 1800)


async def test_a_card_with_no_type_gets_the_widest_limit_until_its_type_is_entered(dispatch, tmp_path):
    by_file, by_hand = await dispatch.home(1, settlement=None), await dispatch.home(2, settlement=None)
    await dispatch.enter("10:00", "15:00")
    await dispatch.enter("2026-05-06T00:00", "2026-05-06T12:01")
    assert await dispatch.credited(by_file) == 1800
    report = await dispatch.load(tmp_path / "a.csv", "card,name,settlement\n1000001,Ani,քաղաք\n", "accounts")
    assert report.updated == 1
    await dispatch.do(set_card_place, account=by_hand, area="Kentron", settlement="town")
    await dispatch.jobs()
    assert (await dispatch.credited(by_file), await dispatch.credited(by_hand)) == (3600, 3600)


async def test_a_changed_limit_holds_for_outages_that_end_afterwards(dispatch):
    card = await dispatch.home(1)
    earlier = await dispatch.enter("10:00", "13:00")
    await dispatch.do(set_policy, name="outages.hours_town", value="2")
    await dispatch.change(earlier, end="13:30")
    assert await dispatch.credited(card) == 0
    await dispatch.enter("2026-05-06T10:00", "2026-05-06T13:00")
    assert await dispatch.credited(card) == 1800


async def test_force_majeure_takes_the_credit_back_and_unmarking_restores_it(dispatch, runtime):
    card = await dispatch.home(1)
    outage = await dispatch.enter("10:00", "15:00")
    with pytest.raises(Forbidden):
        await act(runtime, AGENT, set_force_majeure, outage_id=outage.id, reason="An earthquake")
    await dispatch.do(set_force_majeure, outage_id=outage.id, reason="An earthquake")
    assert await dispatch.credited(card) == 0
    assert (await dispatch.sent())[1][-1].endswith("was force majeure (§106): An earthquake")
    await dispatch.do(set_force_majeure, outage_id=outage.id, reason=None)
    assert await dispatch.credited(card) == 1800


@pytest.mark.parametrize("batch", [500, 2])
async def test_large_credits_wait_for_a_supervisor(dispatch, runtime, monkeypatch, batch):
    monkeypatch.setattr(credits, "BATCH", batch)
    cards = [await dispatch.home(number) for number in (1, 2, 3, 4)]
    await dispatch.do(set_policy, name="outages.approval_above", value="7199.99")
    outage = await dispatch.enter("10:00", "15:00")
    await dispatch.jobs()
    # A small outage on one of its cards does not carry that card's credit past the supervisor.
    await dispatch.enter("11:00", "12:00", cards=[cards[0].card])
    await dispatch.jobs()
    assert [await dispatch.credited(card) for card in cards] == [0] * 4
    assert await dispatch.alerts() == [
        f"Credits of 7,200.00 AMD for outage {outage.reference} wait for a supervisor."
    ]
    with pytest.raises(Forbidden):
        await act(runtime, AGENT, approve_credits, outage_id=outage.id, amount=Decimal(7200))
    with pytest.raises(Conflict):
        await dispatch.do(approve_credits, outage_id=outage.id, amount=Decimal(7000))
    await dispatch.do(approve_credits, outage_id=outage.id, amount=Decimal(7200))
    await dispatch.jobs()
    assert [await dispatch.credited(card) for card in cards] == [1800] * 4
    assert ((await dispatch.fresh(outage)).credit_state, await dispatch.alerts()) == ("settled", [])
    # One card more is more than was approved.
    extra = await dispatch.home(5, "Arabkir")
    await dispatch.change(outage, cards=[extra.card])
    await dispatch.jobs()
    assert (await dispatch.fresh(outage)).credits_waiting == 1800
    await dispatch.cancel(outage)
    await dispatch.jobs()
    assert [await dispatch.credited(card) for card in (*cards, extra)] == [0] * 5
    assert await dispatch.alerts() == []


async def test_exactly_the_threshold_needs_no_approval(dispatch):
    card = await dispatch.home(1)
    await dispatch.do(set_policy, name="outages.approval_above", value="1800")
    await dispatch.enter("10:00", "15:00")
    assert await dispatch.credited(card) == 1800
