"""Readings from entry to review: what is believed, questioned, held and corrected."""

import asyncio
from datetime import date
from decimal import Decimal

import pytest

from core.actors import Actor
from core.refusals import Conflict, Forbidden, Refusal
from core.rules.months import Month
from core.services.billing.changes.memberships import Membership, add_memberships
from core.services.billing.ledger.bills import find_bill
from core.services.billing.run.bill_run import issue_bills
from core.services.readings.listing import count_held_readings, list_held_readings, list_readings
from core.services.readings.meter_change import replace_meter
from core.services.readings.meter_state import meter_state
from core.services.readings.reviewing import review_reading
from core.services.readings.submitting import submit_reading
from tests.support.records import add_account, add_reading

AGENT = Actor("staff", "ani", "agent")
APRIL = Month(2026, 4)


def registers(*values):
    return dict(zip(["day", "night", "export_day", "export_night"], map(Decimal, values), strict=False))


async def submit(runtime, account, *values, on=None, **how):
    async with runtime.write() as tx:
        taken_on = on and date.fromisoformat(on)
        return await submit_reading(tx, account=account, values=registers(*values), taken_on=taken_on, **how)


async def entered(runtime, account):
    async with runtime.read() as tx:
        return await list_readings(tx, account_id=account.id)


async def april_kwh(runtime, account):
    await issue_bills(runtime, through=APRIL)
    async with runtime.read() as tx:
        bill = await find_bill(tx, account_id=account.id, month=APRIL)
    return bill and sum(line.kwh for line in bill.lines)


@pytest.fixture
async def home(runtime):
    account = await add_account(runtime, "0000001", phone="+37491000001")
    await add_reading(runtime, account, "2026-04-01", 1000, 500)
    return account


async def test_a_plausible_reading_becomes_the_bill(runtime, home):
    assert (await submit(runtime, home, 1150, 560, on="2026-05-01")).status == "accepted"
    assert await april_kwh(runtime, home) == 210


async def test_the_same_reading_twice_is_one_record_even_at_the_same_instant(runtime, home):
    both = await asyncio.gather(*(submit(runtime, home, 1150, 560) for _ in range(2)))
    assert sorted(each.repeated for each in both) == [False, True]
    assert len(await entered(runtime, home)) == 2


async def test_a_reading_is_not_checked_against_the_one_it_supersedes(runtime, home):
    for day, on in ((1250, "2026-04-30"), (1150, "2026-05-01"), (1250, "2026-05-02")):
        submission = await submit(runtime, home, day, 560, on=on)
        assert (submission.status, submission.repeated) == ("accepted", False)
    assert await april_kwh(runtime, home) == 310


async def test_a_lower_reading_is_questioned_then_held_and_does_not_count(runtime, home):
    questioned = await submit(runtime, home, 990, 560, on="2026-05-01")
    assert questioned.doubt.text.render("en") == (
        "990 (day) is lower than the reading of 1 Apr 2026, which was 1000."
    )
    assert (questioned.status, len(await entered(runtime, home))) == ("questioned", 1)
    assert (await submit(runtime, home, 990, 560, on="2026-05-01", insist=True)).status == "held"
    assert (await submit(runtime, home, 990, 560, on="2026-05-01")).status == "held"
    assert await april_kwh(runtime, home) is None


@pytest.mark.parametrize(("day", "status"), [(120, "accepted"), (9000, "questioned")])
async def test_a_lower_reading_is_a_rollover_only_if_its_use_is_plausible(runtime, day, status):
    account = await add_account(runtime, "0000002", digits=5, zones=1)
    await add_reading(runtime, account, "2026-04-01", 99950)
    submission = await submit(runtime, account, day, on="2026-05-01")
    assert (submission.status, submission.doubt and submission.doubt.kind) == (
        status,
        None if status == "accepted" else "lower",
    )


@pytest.mark.parametrize(
    ("earlier", "kwh"), [((3500, 6000), 2500), ((8300, 8400), None), ((5900, 6000), None)]
)
async def test_a_busy_meters_rollover_is_judged_by_its_own_earlier_use(runtime, earlier, kwh):
    """In the last case the one large advance ends at the reading that may be wrong."""
    account = await add_account(runtime, "0000002", digits=4, zones=1, tariff_group="lv")
    for day, value in zip(("2026-02-01", "2026-03-01", "2026-04-01"), (*earlier, 8500), strict=True):
        await add_reading(runtime, account, day, value)
    await submit(runtime, account, 1000, on="2026-05-01", insist=True)
    assert await april_kwh(runtime, account) == kwh


@pytest.mark.parametrize(("exported", "status"), [(600, "accepted"), (6000, "questioned")])
async def test_an_export_that_the_plant_can_make_is_believed_after_a_dark_winter(runtime, exported, status):
    account = await add_account(runtime, "0000002", reversible=True)
    async with runtime.write() as tx:
        await add_memberships(tx, memberships=[Membership(account.id, account.id, 4, Month(2026, 2))])
    for count, day in enumerate(("2026-02-01", "2026-03-01", "2026-04-01")):
        await add_reading(runtime, account, day, 100 * count, 0, 50 * count, 0)
    assert (await submit(runtime, account, 300, 0, 100 + exported, 0, on="2026-05-01")).status == status


@pytest.mark.parametrize(("last_april", "status"), [(100, "questioned"), (600, "accepted")])
async def test_high_use_is_judged_by_the_cards_own_season(runtime, last_april, status):
    account = await add_account(runtime, "0000002", zones=1)
    value = 0
    for month in Month(2025, 4).until(Month(2026, 5)):
        await add_reading(runtime, account, month.start.isoformat(), value)
        value += last_april if month == Month(2025, 4) else 100
    assert (await submit(runtime, account, value + 900, on="2026-05-01")).status == status


async def test_staff_may_vouch_for_a_high_reading_but_not_a_lower_one(runtime, home):
    how = {"source": "staff", "insist": True, "on": "2026-05-01"}
    assert (await submit(runtime, home, 11500, 560, source="staff")).status == "questioned"
    assert (await submit(runtime, home, 11500, 560, **how)).status == "accepted"
    assert (await submit(runtime, home, 900, 560, **how)).status == "held"


async def test_a_backdated_reading_cannot_pass_a_later_one(runtime, home):
    await submit(runtime, home, 1150, 560)
    assert (await submit(runtime, home, 1160, 520, on="2026-04-15")).doubt.kind == "above_later"


@pytest.mark.parametrize(
    ("values", "on", "field"),
    [
        ((1150,), None, "night"),
        ((1150, 560, 10), None, "export_day"),
        ((1000000, 560), None, "day"),
        ((1150, -1), None, "night"),
        (("1150.0001", 560), None, "day"),
        (("NaN", 560), None, "day"),
        ((1150, 560), "2026-05-06", "taken_on"),
    ],
)
async def test_what_the_meter_cannot_show_is_refused_by_name(runtime, home, values, on, field):
    with pytest.raises(Refusal) as refusal:
        await submit(runtime, home, *values, on=on, insist=True)
    assert refusal.value.field == field


async def test_export_is_wanted_from_the_reading_that_opens_the_first_netted_month(runtime, home):
    async with runtime.write() as tx:
        await add_memberships(tx, memberships=[Membership(home.id, home.id, Decimal(5), Month(2026, 5))])
        wanted = [(await meter_state(tx, account=home, taken_on=date(2026, 4, d))).wanted for d in (29, 30)]
    assert wanted == [("day", "night"), ("day", "night", "export_day", "export_night")]


async def test_a_held_reading_counts_once_accepted_and_is_decided_once(runtime, home):
    held = await submit(runtime, home, 5000, 560, on="2026-05-01", insist=True)
    async with runtime.write(Actor("customer", "1")) as tx:
        with pytest.raises(Forbidden):
            await review_reading(tx, reading_id=held.reading_id, accept=True)
    async with runtime.write(AGENT) as tx:
        assert [each.id for each in await list_held_readings(tx)] == [held.reading_id]
        await review_reading(tx, reading_id=held.reading_id, accept=True)
        assert await count_held_readings(tx) == 0
        with pytest.raises(Conflict):
            await review_reading(tx, reading_id=held.reading_id, accept=False, reason="No")
    assert await april_kwh(runtime, home) == 4060


async def test_a_rejection_needs_a_reason_and_the_reading_stays_on_record(runtime, home):
    held = await submit(runtime, home, 5000, 560, insist=True)
    async with runtime.write(AGENT) as tx:
        with pytest.raises(Refusal):
            await review_reading(tx, reading_id=held.reading_id, accept=False)
        await review_reading(tx, reading_id=held.reading_id, accept=False, reason="The photo shows 1500")
    assert [each.status for each in await entered(runtime, home)] == ["rejected", "accepted"]


async def test_staffs_reading_corrects_the_month_that_was_billed(runtime, home):
    await add_reading(runtime, home, "2026-05-01", 1190, 500)
    await april_kwh(runtime, home)
    correction = (await submit(runtime, home, 1150, 500, on="2026-05-01", source="staff")).correction
    assert (correction.kwh, correction.amount) == (-40, Decimal("-1859.20"))


async def test_a_month_with_a_meter_change_is_both_meters_parts(runtime, home):
    change = {"on": date(2026, 4, 20), "serial": "NEW", "digits": 5, "decimals": 1, "first": registers(3, 1)}
    async with runtime.write(AGENT) as tx:
        with pytest.raises(Refusal):
            await replace_meter(tx, account=home, last=registers(900, 540), **change)
        await replace_meter(tx, account=home, last=registers(1100, 540), **change)
        with pytest.raises(Conflict):
            await replace_meter(tx, account=home, last=registers(1100, 540), **change)
    assert (await submit(runtime, home, 53, 21, on="2026-05-01")).status == "accepted"
    assert await april_kwh(runtime, home) == 210


async def test_readings_are_listed_by_day_in_pages(runtime, home):
    for day, on in ((1100, "2026-04-20"), (1050, "2026-04-10")):
        await submit(runtime, home, day, 500, on=on)
    async with runtime.read() as tx:
        first = await list_readings(tx, account_id=home.id, limit=1)
        rest = await list_readings(tx, account_id=home.id, before_id=first[0].id)
    assert [each.values["day"] for each in first + rest] == [1100, 1050, 1000]


@pytest.mark.parametrize(("day", "on"), [(900, "2026-05-01"), (1300, "2026-04-15")])
async def test_a_held_reading_that_contradicts_another_cannot_be_accepted(runtime, home, day, on):
    await add_reading(runtime, home, "2026-04-20", 1200, 560)
    held = await submit(runtime, home, day, 560, on=on, insist=True)
    async with runtime.write(AGENT) as tx:
        with pytest.raises(Conflict) as refusal:
            await review_reading(tx, reading_id=held.reading_id, accept=True, insist=True)
        assert "1200" in refusal.value.text.render("en")
        assert await count_held_readings(tx) == 1


async def test_a_reading_held_as_high_is_checked_against_those_that_came_since(runtime, home):
    held = await submit(runtime, home, 5000, 560, on="2026-04-20", insist=True)
    await add_reading(runtime, home, "2026-05-01", 1100, 570)
    async with runtime.write(AGENT) as tx:
        with pytest.raises(Conflict):
            await review_reading(tx, reading_id=held.reading_id, accept=True)


async def test_accepting_a_rollover_that_means_unusual_use_must_be_confirmed(runtime):
    card = await add_account(runtime, "7654321", zones=1)
    await add_reading(runtime, card, "2026-04-01", 990_000)
    held = await submit(runtime, card, 9000, on="2026-05-01", insist=True)
    async with runtime.write(AGENT) as tx:
        with pytest.raises(Refusal) as refusal:
            await review_reading(tx, reading_id=held.reading_id, accept=True)
        assert (refusal.value.field, "19,000" in refusal.value.text.render("en")) == ("insist", True)
        await review_reading(tx, reading_id=held.reading_id, accept=True, insist=True)
    assert await april_kwh(runtime, card) == 19_000
