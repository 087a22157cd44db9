"""Invitations, consent, changes of members, and the end of a group."""

import asyncio
from decimal import Decimal

import pytest

from core.refusals import Conflict, OverLimit
from core.services.cases.customer_acts import withdraw_case
from core.services.solar.applying import NamedPoint, apply, change_points
from core.services.solar.groups import end_group_on_paper
from tests.support.cases import CUSTOMER, act, jobs_at
from tests.support.transcript import telegram


async def join(street, account, *, chat=None):
    chat = chat or street.phone(account)
    await chat.send("JOIN")
    await chat.press("I consent")
    return await chat.send(await street.code(account))


async def test_members_consent_from_their_own_phones_and_are_netted_with_the_founder(street, runtime):
    aram, gohar, davit = [await street.house(n) for n in (1, 2, 3)]
    await street.phone(aram).send("APP 8 1000002 1000003")
    assert await street.told(gohar) == [
        "Aram invites card 1000002 to a solar group. To see the terms and answer, send JOIN by 12 May."
    ]
    with pytest.raises(Conflict, match="card 1000002 has not consented"):
        await street.offer()
    assert (await join(street, gohar)).startswith("Your consent for card 1000002 is recorded.")

    chat = await telegram(runtime, holding=davit)
    await chat.follows("""
        > GROUP
        < Aram (card 1000001) invites your card 1000003 to an autonomous group.…
        > [I consent, and have a plant]
        < What is the installed capacity of the plant at card 1000003…
        > 3
        < To consent, send me the code that I have texted to the card’s phone number, which ends in 03.
    """)
    assert "wrong or has expired" in await chat.send(await street.code(gohar))
    await chat.send(await street.code(davit))
    assert (await street.told(aram))[-1] == "Application 100016: Davit (card 1000003) has consented."

    await street.offer()
    await street.sign()
    assert [await street.memberships(each) for each in (aram, gohar, davit)] == [
        [f"1000001 {kw} 2026-06 None"] for kw in (8, None, 3)
    ]
    assert (await street.told(gohar))[-1].startswith("From June 2026, card 1000002 is in the group")


async def test_the_inviter_cannot_tell_silence_from_a_refusal_another_group_or_no_card(street, runtime):
    founder, taken = await street.group()
    inviter, silent, refusing = [await street.house(n) for n in (3, 4, 5)]
    chat = await telegram(runtime, holding=inviter)

    async def sees(card):
        heard = [await chat.send(f"APP 5 {card}")]
        number = heard[0].split()[1]
        if card == refusing.card:
            await street.phone(refusing).follows("> JOIN\n< …\n> [I do not consent]\n< You will not join.…")
        heard += [await chat.send(said) for said in ("APP", "GROUP", f"STATUS {number}", f"GROUP ADD {card}")]
        await act(runtime, CUSTOMER, withdraw_case, case=(await street.application(number)).case)
        return "\n".join(heard).replace(card, "CARD").replace(number, "NUMBER")

    seen = {await sees(card) for card in ("7777777", silent.card, refusing.card, taken.card, founder.card)}
    assert len(seen) == 1
    assert "CARD: no consent yet" in seen.pop()
    assert await street.told(inviter) == []


async def test_a_point_in_another_group_is_explained_to_both_once_it_has_consented(street):
    _, gohar = await street.group()
    davit = await street.house(3)
    await street.apply(davit, 5, gohar)
    why = "Card 1000002 is already in a group, and a point can be in only one. (§88.13)"
    assert why in await join(street, gohar)
    (told,) = await street.told(davit)
    assert why in told
    assert told.endswith("send GROUP REMOVE 1000002.")
    with pytest.raises(Conflict, match="already in a group"):
        await street.offer()
    assert "1000002" not in await street.phone(davit).send("GROUP REMOVE 1000002")
    assert "will not join the group after all" in (await street.told(gohar))[-1]
    await street.offer()


async def test_the_plant_that_takes_a_group_over_1050_kw_can_be_left_out(street):
    founder, *others = [await street.house(n, max_kw=150) for n in range(1, 9)]
    await street.apply(founder, 150, *others)
    given = [await street.consent(each, kw=150) for each in others]
    assert [[check.name for check in each.obstacles] for each in given] == [[]] * 6 + [["group_kw"]]
    assert "total 1,200 kW, over a group's limit of 1,050 kW. (§88.2)" in (await street.told(founder))[-1]
    with pytest.raises(Conflict):
        await street.offer()
    assert len((await street.offer(leave_out=["1000008"])).points) == 6


async def test_a_consent_can_be_taken_back_and_members_hear_of_a_withdrawal(street, runtime):
    aram, gohar, davit = [await street.house(n) for n in (1, 2, 3)]
    application = await street.apply(aram, 5, gohar, davit)
    await street.consent(gohar)
    await street.consent(davit)
    await street.phone(gohar).follows("> JOIN\n< You have consented…\n> [Take it back]\n< …taken back.")
    assert "1000002 has been taken back" in (await street.told(aram))[-1]
    await act(runtime, CUSTOMER, withdraw_case, case=application.case)
    assert (await jobs_at(runtime, "2026-05-05T11:00"))["watch_applications"] == 1
    assert "watch_applications" not in await jobs_at(runtime, "2026-05-05T11:01")
    assert ["will not join" in (await street.told(each))[-1] for each in (gohar, davit)] == [False, True]
    assert "no open invitation" in await street.phone(davit).send("JOIN")


async def test_members_change_once_a_year_and_ones_own_point_at_any_time(street):
    aram, gohar = await street.group()
    davit, mane, cottage = (
        await street.house(3),
        await street.house(4),
        await street.house(5, phone=aram.phone),
    )
    await street.conclude(await street.change(aram, add=[davit], remove=[gohar]), davit)
    assert await street.memberships(gohar) == ["1000001 None 2026-04 2026-06"]
    assert await street.memberships(davit) == ["1000001 None 2026-06 None"]

    street.on("2027-04-30")
    await street.phone(aram).follows("""
        > 1000001 GROUP ADD 1000004
        < Not filed.
          Members can change only once a year, next from June 2027. (§88.14)…
        > 1000001 GROUP ADD
        < Which cards should be added?…
        > 1000005
        < Noted.
          Application 100024, to change what is netted with card 1000001, is under review.…
          1000005: your own point
        > GROUP ADD 1000004
        < The application is unchanged.…
    """)
    await street.conclude(await street.application("100024"))
    assert await street.memberships(cottage) == ["1000001 None 2027-05 None"]
    assert "Only the group's founder" in await street.phone(davit).send("GROUP ADD 1000004")

    street.on("2027-05-01")
    await street.conclude(await street.change(aram, add=[mane]), mane)
    assert await street.memberships(mane) == ["1000001 None 2027-06 None"]


async def test_a_group_ends_five_business_days_after_notice_and_its_founder_stays_an_app(street):
    aram, gohar = await street.group()
    davit = await street.netted(await street.house(3), founder=aram, kw=3)
    cottage = await street.netted(await street.house(5, phone=aram.phone), founder=aram, kw=None)
    street.on("2026-05-25")  # 28 May is a holiday.
    chat = street.phone(aram)
    await chat.follows("""
        > 1000001 GROUP END
        < End the group? It would end on 2 June 2026 (§88.5), and from July 2026 its 2 members…
        > yes
        < To end the group, reply with the code…
    """)
    assert await street.memberships(gohar) == ["1000001 None 2026-04 None"]
    assert "Your group ends on 2 June 2026" in await chat.send(await street.code(aram))
    assert [await street.memberships(each) for each in (aram, cottage, gohar, davit)] == [
        ["1000001 5 2026-04 None"],
        ["1000001 None 2026-04 None"],
        ["1000001 None 2026-04 2026-07"],
        ["1000001 3 2026-04 2026-07", "1000003 3 2026-07 None"],
    ]
    assert "From July 2026, card 1000002 is no longer in the group" in (await street.told(gohar))[-1]
    with pytest.raises(Conflict, match="already ending"):
        await street.staff(end_group_on_paper, account=aram, reference="p4")


async def test_an_app_that_joins_ends_its_own_group_and_is_paid_its_surplus(street):
    aram, gohar, davit = await street.house(1), await street.house(2), await street.house(3)
    await street.netted(aram, "2026-05")
    await street.netted(gohar, "2026-05", founder=aram, kw=None)
    await street.apply(davit, 5, aram)
    chat = street.phone(aram)
    assert "ends your own APP contract and group (§88.10)" in await chat.send("JOIN")
    await join(street, aram, chat=chat)
    await street.conclude(await street.application())
    assert await street.memberships(aram) == ["1000001 5 2026-05 2026-06", "1000003 5 2026-06 None"]
    assert await street.memberships(gohar) == ["1000001 None 2026-05 2026-06"]

    await street.tariff("2026-01-01", "distribution", "10", "10", "residential")
    await street.flows(aram, "2026-05", (100, 0, 400, 0), (100, 0, 400, 0))
    await street.flows(gohar, "2026-05", (50, 0), (50, 0))
    await street.flows(davit, "2026-06", (10, 0, 20, 0))
    await street.run("2026-06", on="2026-07-04")
    assert await street.payouts(aram) == [("2026-05", 250, None)]
    assert (await street.bills(davit))[-1].surplus.total == 310
    assert (await street.bills(gohar))[-1].billed.total == 50
    assert await street.faults() == set()


async def test_a_card_that_consents_twice_joins_the_group_that_signs_first(street):
    aram, gohar, davit = [await street.house(n) for n in (1, 2, 3)]
    numbers = [(await street.apply(founder, 5, gohar)).number for founder in (aram, davit)]
    await street.phone(gohar).follows("""
        > JOIN
        < Which invitation?…
        > [Aram: card 1000002]
        < Aram invites card 1000002…
    """)
    for number in numbers:
        await street.consent(gohar, number)
        await street.offer(number)
    outcomes = await asyncio.gather(*map(street.sign, numbers), return_exceptions=True)
    (refusal,) = [each for each in outcomes if isinstance(each, Exception)]
    assert "already in a group" in str(refusal)
    assert len(await street.memberships(gohar)) == 1


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
async def test_invitations_are_limited_whether_or_not_the_cards_exist(street, runtime):
    aram = await street.house(1)
    points = [NamedPoint(str(2000000 + n)) for n in range(100)]
    await act(runtime, CUSTOMER, apply, account=aram, installed_kw=Decimal(5), points=points)
    with pytest.raises(OverLimit):
        await act(
            runtime, CUSTOMER, change_points, account=aram, add=[NamedPoint("3000000")], remove=["2000000"]
        )
