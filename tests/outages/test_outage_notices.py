"""Who is told of an outage and when, and what becomes of reports."""

import pytest

from core.refusals import Refusal
from core.services.messaging.deliveries import last_open_lane
from core.services.outages import board
from core.services.outages.reports import Reporter, report_no_power

STRANGER = Reporter("sms", "+37491000009", "en")


async def report(dispatch, account=None, place=""):
    reporter = Reporter("sms", account.phone, "en") if account else STRANGER
    return (await dispatch.do(report_no_power, reporter=reporter, account=account, place=place))[0]


async def test_those_affected_are_told_ahead_of_a_new_estimate_and_of_the_end(dispatch):
    await dispatch.home(1)
    await dispatch.home(2, "Arabkir")
    await dispatch.home(3, phone="+37491000001")
    await dispatch.home(4, phone=None)
    outage = await dispatch.enter(
        "2026-05-12T10:00", expected_end="2026-05-12T13:00", kind="planned", cause="New cable"
    )
    assert await dispatch.sent() == {
        1: [
            "Card 1000001, 1000003: Planned power cut from 12 May 10:00. Cause: New cable. "
            "We expect power back by 12 May 13:00."
        ]
    }
    await dispatch.change(outage, cause="A new cable")
    assert await dispatch.sent() == {}
    dispatch.now("2026-05-12T13:05")
    await dispatch.jobs()
    assert await dispatch.alerts() == [
        f"Outage {outage.reference} is overrunning. End it, or give a new estimate."
    ]
    await dispatch.change(outage, expected_end="2026-05-12T14:00")
    assert (await dispatch.sent())[1][0].endswith("back by 12 May 14:00.")
    assert await dispatch.alerts() == []
    await dispatch.change(outage, end="2026-05-12T13:05")
    assert "Power was restored at 12 May 13:05." in (await dispatch.sent())[1][0]


async def test_at_night_only_those_who_asked_are_told_and_the_morning_brings_no_stale_news(dispatch, runtime):
    asker, _ = await dispatch.home(1), await dispatch.home(2)
    dispatch.now("23:00")
    await report(dispatch, asker)
    outage = await dispatch.enter("22:50")
    at_night = range(last_open_lane(runtime.clock.now()) + 1)
    assert list(await dispatch.sent(lanes=at_night)) == [1]
    await dispatch.change(outage, expected_end="2026-05-06T11:00")
    assert list(await dispatch.sent(lanes=at_night)) == [1]
    [waiting] = (await dispatch.sent())[2]
    assert waiting.endswith("back by 6 May 11:00.")


async def test_a_mistake_is_withdrawn_only_from_those_who_heard_of_it(dispatch):
    await dispatch.home(1)
    await dispatch.home(2, "Arabkir")
    outage = await dispatch.enter("09:30")
    await dispatch.sent()
    await dispatch.change(outage, areas=["Arabkir"])
    await dispatch.cancel(outage)
    assert await dispatch.sent() == {
        1: ["Card 1000001: The power cut from 5 May 09:30 that we wrote of does not affect you."]
    }
    outage = await dispatch.enter("09:40")
    await dispatch.sent()
    await dispatch.cancel(outage)
    assert "was a mistake" in (await dispatch.sent())[1][0]


async def test_power_is_not_called_back_while_another_outage_lasts(dispatch):
    both, _ = await dispatch.home(1), await dispatch.home(2)
    wide = await dispatch.enter("09:00")
    await report(dispatch, both)
    own = await dispatch.enter("09:10", cards=[both.card])
    await dispatch.sent()
    await dispatch.change(wide, end="09:50")
    assert list(await dispatch.sent()) == [2]
    await dispatch.change(own, end="09:55")
    assert list(await dispatch.sent(lanes=[1])) == [1]


async def test_an_outage_entered_after_its_end_tells_only_those_who_reported_it(dispatch):
    reporter, _ = await dispatch.home(1), await dispatch.home(2)
    await report(dispatch, reporter)
    dispatch.now("12:00")
    await dispatch.enter("09:55", "11:00")
    assert list(await dispatch.sent()) == [1]
    assert await dispatch.alerts() == []


async def test_reports_share_an_alert_become_an_outage_and_reopen(dispatch):
    first, second = await dispatch.home(1), await dispatch.home(2)
    for account in (first, first, second):
        await report(dispatch, account)
    await report(dispatch, place="Կենտրոնում, Աբովյան 5")
    [group] = await dispatch.look(board.report_groups)
    assert (group.area, group.reports, group.cards) == ("Kentron", 3, 2)
    assert await dispatch.alerts() == ["Customers in Kentron report having no power. See Outages."]
    outage = await dispatch.do(board.declare_outage, area="Kentron")
    assert {who: len(texts) for who, texts in (await dispatch.sent(lanes=[1])).items()} == {1: 1, 2: 1, 9: 1}
    assert (await dispatch.sent(), await dispatch.alerts()) == ({}, [])
    dispatch.now("11:00")
    await dispatch.change(outage, end="11:00")
    assert (await dispatch.sent())[9][0].startswith("Kentron: Power was restored")
    again = await report(dispatch, first)
    assert (again.id, again.state, again.times_reopened) == (1, "open", 1)
    assert "still have no power" in (await dispatch.alerts())[0]
    await dispatch.change(outage, cause="A cable")
    assert await dispatch.look(board.count_open_reports) == 1
    await dispatch.do(board.close_reports, area="Kentron")
    assert "found no fault" in (await dispatch.sent())[1][0]
    assert await dispatch.alerts() == []


async def test_a_stranger_hears_of_an_areas_outage_but_never_of_one_cards(dispatch):
    card = await dispatch.home(1, address="Kentron, Abovyan 5")
    await dispatch.enter("09:00", cards=[card.card], cause="The meter burnt")
    assert (await report(dispatch, place=card.address)).state == "open"
    located = await report(dispatch, place="40.18000, 44.51000")
    await dispatch.jobs()
    assert 9 not in await dispatch.sent()
    outage = await dispatch.enter("09:30")
    await dispatch.do(board.place_report, report_id=located.id, area="kentron")
    assert len((await dispatch.sent())[9]) == 2
    assert await dispatch.alerts() == []
    await dispatch.cancel(outage)
    assert "Your report is with our dispatchers." in (await dispatch.sent())[9][0]
    assert len(await dispatch.alerts()) == 1


@pytest.mark.parametrize(
    ("fields", "field", "cause"),
    [
        ({"start": "23:00"}, "start", "cannot start in the future"),
        ({"start": "09:00", "end": "08:00"}, "end", "must be after the start"),
        ({"start": "09:00", "end": "15:00"}, "end", "has not come yet"),
        ({"start": "2026-04-05T08:00", "end": "09:00"}, "end", "Check the month"),
        ({"start": "2025-05-05T08:00"}, "start", "Check the month"),
        ({"start": "09:00", "areas": ["Kentrn"]}, "areas", "Did you mean Kentron?"),
        ({"start": "09:00", "areas": []}, "areas", "at least one"),
        ({"start": "09:00", "cards": ["7"]}, "cards", "no card 7"),
    ],
)
async def test_a_slip_is_refused_with_its_cause(dispatch, fields, field, cause):
    await dispatch.home(1)
    with pytest.raises(Refusal, match=cause) as refused:
        await dispatch.enter(**fields)
    assert refused.value.field == field
