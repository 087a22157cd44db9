"""A producer changes the plant's kW, ends the status, or leaves a group alone."""

from decimal import Decimal

import pytest

from core.refusals import Conflict
from core.services.solar.applying import change_capacity
from core.services.solar.leaving import leave_on_paper
from tests.holders.notices import notices_to
from tests.moves.flats import Flats


async def two_plants(street):
    aram = await street.netted(await street.house(1))
    return aram, await street.netted(await street.house(2), founder=aram, kw=2)


async def test_a_new_kw_holds_from_the_month_after_signing_and_the_surplus_carries_on(street, api):
    aram, gohar = await two_plants(street)
    await street.flows(aram, "2026-04", *[(100, 0, 300, 0)] * 3)
    await street.flows(gohar, "2026-04", *[(50, 0, 0, 0)] * 3)
    chat = street.phone(aram)
    assert "88.2" in await chat.send("APP 11")
    assert "from 5 to 8 kW" in await chat.send("APP 8")
    assert "We will answer by 12 May" in await chat.press("Yes")
    assert "under review" in await chat.send("APP")
    await street.offer()
    await chat.send("SIGN")
    await chat.send("1")
    assert "From June 2026 the plant of card 1000001 is recorded at 8 kW" in await chat.send(
        await street.code(aram)
    )
    assert await street.memberships(aram) == ["1000001 5 2026-04 2026-06", "1000001 8 2026-06 None"]
    assert [each["until"] for each in await api.items("/accounts/1000001/group")] == [None, None]
    assert (await api.get("/accounts/1000001/surplus"))["accumulated"]["settles_after"] == "2027-04"
    await street.staff(leave_on_paper, account=gohar, what="group", reference="no change of members yet")

    street.on("2026-07-05")
    await street.run("2026-06")
    surplus = await api.get("/accounts/1000001/surplus")
    assert [(each["month"], each["surplus"]["day"]) for each in surplus["months"]][1:] == [
        *(("2026-05", "150"), ("2026-06", "350"))
    ]
    assert [each["through"] for each in surplus["payouts"]] == ["2026-04"]


async def test_a_producer_who_writes_of_a_change_is_told_how_to_make_it(street):
    chat = street.phone(await street.netted(await street.house(1)))
    assert "send APP" in await chat.send("I removed my solar panels and want to stop being a producer")
    assert "send APP" not in await chat.send("how is my solar plant doing")


async def test_a_plant_above_the_limit_may_only_shrink_and_a_group_keeps_its_total(street, api):
    big = await street.netted(await street.house(1, max_kw=500), kw=200)
    assert (await api.refused("POST", "/accounts/1000001/plant/change", {"installed_kw": "201"}))[0] == 409
    assert (await api.post("/accounts/1000001/plant/change", {"installed_kw": "180"}))[
        "purpose"
    ] == "capacity"
    await street.netted(await street.house(2, max_kw=900), founder=big, kw=800)
    member = await street.netted(await street.house(3, max_kw=150), founder=big, kw=10)
    with pytest.raises(Conflict, match="1,050"):
        await street.staff(change_capacity, account=member, installed_kw=Decimal(51))
    await street.conclude(await street.staff(change_capacity, account=member, installed_kw=Decimal(50)))
    assert (await street.memberships(member))[-1] == "1000001 50 2026-06 None"


async def test_status_ends_five_business_days_on_and_the_surplus_is_fixed_with_that_month(street, api):
    aram, gohar = await two_plants(street)
    await street.flows(aram, "2026-04", *[(100, 0, 300, 0)] * 4)
    await street.flows(gohar, "2026-04", *[(50, 0, 0, 0)] * 4)
    street.on("2026-05-27")
    chat = street.phone(aram)
    assert "ends on 4 June 2026" in await chat.send("APP END")
    await chat.press("Yes")
    assert "notice is recorded" in await chat.send(await street.code(aram))
    assert "From July 2026" in (await notices_to(street.runtime, gohar.phone))[-1]
    assert "ends already" in await chat.send("ԻԷԱ ԱՎԱՐՏԵԼ")
    street.on("2026-08-05")
    await street.run("2026-07")
    payout = (await api.get("/accounts/1000001/surplus"))["payouts"][-1]
    assert (payout["through"], payout["kwh"], payout["pay_by"]) == ("2026-06", "300", "2027-07-01")
    assert await street.memberships(gohar) == ["1000001 2 2026-04 2026-07", "1000002 2 2026-07 None"]


async def test_a_member_leaves_alone_as_the_groups_one_change_of_the_year(street, api, desk):
    aram, gohar = await street.group()
    davit = await street.netted(await street.house(3), founder=aram, kw=3)
    chat = street.phone(gohar)
    assert "From June 2026" in await chat.send("GROUP LEAVE")
    await chat.press("Yes")
    await chat.send(await street.code(gohar))
    assert await street.memberships(gohar) == ["1000001 None 2026-04 2026-06"]
    assert await street.told(aram) == ["Card 1000002 leaves your group as of June 2026."]

    asked = await api.refused("POST", "/accounts/1000003/netting/request-code", {"what": "group"})
    assert asked[:2] == (409, "producer.changed_this_year")
    with pytest.raises(Conflict, match="June 2027"):
        await street.change(aram, remove=[davit])
    street.on("2027-05-05")
    await desk.sign_in("Ani")
    await desk.open("/cards/1000003/solar")
    assert (
        "as an APP alone"
        in (await desk.send("/cards/1000003/solar/leave", what="group", reference="p1")).text
    )
    assert (await street.memberships(davit))[-1] == "1000003 3 2027-06 None"


async def test_an_offer_cannot_be_signed_once_the_contract_has_ended(street, runtime):
    aram = await street.house(1, ("2026-05-01", 1000, 400))
    await street.apply(aram)
    await street.offer()
    await Flats(runtime).close(aram, "2026-05-06", 1010, 405)
    with pytest.raises(Conflict, match="6 May 2026"):
        await street.sign()
