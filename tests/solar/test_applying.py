"""From APP to the first netted bill, and each way in which an application can end."""

import asyncio
from datetime import date
from decimal import Decimal

import pytest

from bot.topics.solar.parsing import parse_plants
from core.refusals import Conflict, Forbidden, Refusal
from core.services.solar.bank_accounts import bank_account_of, record_bank_account
from core.services.solar.offers import offer_contract, refuse_application
from core.services.solar.records import list_applications
from core.storage.attachments import Attachment
from tests.solar.street import BANK
from tests.support.cases import CUSTOMER, act, jobs_at, move_to
from tests.support.transcript import telegram

on_sqlite = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


async def test_an_owner_applies_signs_and_is_netted_from_the_next_month(street, runtime):
    aram = await street.house(1, ("2026-05-01", 1000, 400))
    chat = await telegram(runtime, holding=aram)
    await chat.send("HELP")
    await chat.follows(f"""
        > [Solar: apply]
        < …What is the installed capacity of the plant at card 1000001, in kW?…
        > 12 panels
        < Please send just the number of kW.…
        > 5,5 kW
        < Should other cards share the plant’s energy…
        > [Only this card]
        < Application 100016 is registered: card 1000001, 5.5 kW. … by 12 May 2026 (§88.6).
          To which bank account should payouts go?…
        > 1570 0000 0000 1234
        < To have payouts sent to account {BANK}, send me the code…
    """)
    assert await street.look(bank_account_of, account_id=aram.id) is None
    assert await chat.send(await street.code(aram)) == "Payouts will go to the account ending in 1234."

    street.on("2026-05-07")
    await street.offer(note="Welcome.")
    (offer,) = await street.told(aram)
    assert "sign by 11 May 2026. After 18 May 2026 the application lapses (§88.7).\nWelcome." in offer
    assert "Offer 100016: card 1000001, 5.5 kW" in await chat.send("SIGN")
    assert chat.replies[0].attachment == Attachment("offer", aram.id, "100016")
    await chat.press("Sign")
    code = await street.code(aram)
    assert "wrong or has expired" in await chat.send(f"{(int(code) + 1) % 10**6:06}")
    assert await street.memberships(aram) == []
    assert (await chat.send(code)).startswith("Signed. Card 1000001 is netted as an APP from June 2026.")
    assert await street.memberships(aram) == ["1000001 5.5 2026-06 None"]

    street.on("2026-06-01")
    await chat.send("READ 1100 450 20 0")
    street.on("2026-07-01")
    await chat.send("READ 1200 500 420 0")
    await jobs_at(runtime, "2026-07-04T10:00")
    assert [(bill.netted, bill.billed.total) for bill in await street.bills(aram)] == [
        (False, 150),
        (True, 0),
    ]
    await chat.follows("""
        > SURPLUS
        < Surplus on card 1000001: 250 kWh (day 250, night 0).…
        > APP 7
        < Apply to change the plant of card 1000001 from 5.5 to 7 kW?…
    """)
    assert len(await street.told(aram)) == 1


async def test_one_sms_in_armenian_applies_and_a_second_files_nothing(street):
    aram = await street.house(1, language="hy")
    await street.phone(aram).follows("""
        > ԻԷԱ 5
        < Գրանցվեց դիմում № 100016՝ քարտ 1000001, 5 կՎտ։ Կպատասխանենք մինչև 2026 թ. մայիսի 12-ը։…
        > app 6
        < № 100016 դիմումը (քարտ 1000001, 5 կՎտ) քննարկվում է։…
        > ՀԵՏԿԱՆՉ
        < …
        > այո
        < …հետ է կանչվել…
        > արևային 6 կՎտ
        < Գրանցվեց դիմում № 100024՝ քարտ 1000001, 6 կՎտ։…
    """)
    assert [each.status for each in await street.look(list_applications)] == ["open", "withdrawn"]


@on_sqlite
@pytest.mark.parametrize(
    ("card", "said", "answer"),
    [
        ({"max_kw": 200}, "APP 150.001", "…over the limit of 150 kW. (§88.2)\nCheck the figure…"),
        ({}, "APP 10.5", "…over the card's permitted 10 kW. (§88.2)\nApply for a smaller plant, or…ASK…"),
        ({"reversible": False}, "APP 5", "…needs a reversible meter…(§88.6)\nSend ASK…"),
        ({"reversible": False}, "APP", "…needs a reversible meter…"),
        ({}, "APP 0", "The installed capacity must be more than 0 kW."),
        ({}, "APP -5", "The installed capacity must be more than 0 kW."),
        ({}, "APP 5 1000002 1000002", "Card 1000002 is already included."),
        ({}, "APP 12 panels", "What is the installed capacity…"),
        ({}, "solar surplus", "Card 1000001 has no APP (solar producer) status…"),
    ],
)
async def test_what_would_be_refused_is_explained_at_once_and_not_filed(street, card, said, answer):
    await street.phone(await street.house(1, **card)).follows(f"> {said}\n< {answer}")
    assert await street.look(list_applications) == []


@pytest.mark.parametrize(
    ("written", "kw", "points", "clear"),
    [
        ("5", "5", [], True),
        ("5.5kw please", "5.5", [], True),
        ("10,25 կՎտ", "10.25", [], True),
        ("5, 0100002,0100003", "5", ["0100002 None", "0100003 None"], True),
        ("5 0100002:3.5 0100003 2 kW", "5", ["0100002 3.5", "0100003 2"], True),
        ("1000002", None, ["1000002 None"], True),
        ("5 10", "5", [], False),
        (".5", "5", [], False),
        ("5000 watts", "5000", [], False),
    ],
)
def test_kw_and_cards_are_told_apart(written, kw, points, clear):
    parsed = parse_plants(written)
    assert (parsed.kw, parsed.clear) == (kw and Decimal(kw), clear)
    assert [f"{point.card} {point.installed_kw}" for point in parsed.points] == points


async def test_an_unsigned_offer_is_reminded_of_on_day_3_and_lapses_after_day_10(street, runtime):
    aram = await street.house(1)
    await street.apply(aram)
    await street.offer()
    await street.phone(aram).send("STOP")
    days = ("07", "08", "08", "15", "16", "17")
    done = [(await jobs_at(runtime, f"2026-05-{day}T12:00")).get("watch_applications") for day in days]
    assert done == [None, 1, None, None, 1, None]
    _, reminder, lapse = await street.told(aram)
    assert reminder == "Offer 100016 is not signed yet, and lapses after 15 May. To sign, send SIGN."
    assert "has lapsed" in lapse
    await street.phone(aram).follows("""
        > SIGN
        < That cannot be done now. Application 100016: lapsed.
        > APP 5
        < Application 100024 is registered…
    """)


async def test_a_code_is_too_late_after_the_last_day_but_a_paper_signed_in_time_counts(street):
    aram = await street.house(1)
    street.on("2026-05-19")
    await street.apply(aram)
    await street.offer()
    move_to(street.runtime, "2026-05-29T23:55")
    chat = street.phone(aram)
    await chat.send("SIGN")
    await chat.press("Sign")
    move_to(street.runtime, "2026-05-30T00:01")
    assert "100016: lapsed" in await chat.send(await street.code(aram))

    street.on("2026-06-02")
    for paper in ({}, {"signed_on": date(2026, 5, 30)}, {"signed_on": date(2026, 5, 18)}):
        with pytest.raises(Refusal):
            await street.sign(**paper)
    await street.sign(signed_on=date(2026, 5, 29))
    assert await street.memberships(aram) == ["1000001 5 2026-06 None"]


async def test_a_late_refusal_gives_its_grounds_and_earns_the_penalty(street):
    aram = await street.house(1)
    application = await street.apply(aram)
    with pytest.raises(Refusal, match="Give the grounds"):
        await street.staff(refuse_application, application=application, grounds=" ")
    street.on("2026-05-13")
    await street.staff(refuse_application, application=application, grounds="The line cannot take it.")
    assert "is refused (§88.6): The line cannot take it." in (await street.told(aram))[-1]
    assert [amount for *_, amount in await street.pending(aram)] == ["-2500.00"]
    with pytest.raises(Conflict, match="refused"):
        await street.offer()


async def test_only_staff_offer_and_only_after_checking_what_the_records_cannot_tell(street, runtime):
    aram = await street.house(1, max_kw=None)
    application = await street.apply(aram)
    with pytest.raises(Forbidden):
        await act(runtime, CUSTOMER, offer_contract, application=application, verified=True)
    with pytest.raises(Refusal, match="no permitted power is on record"):
        await street.offer()
    await street.offer(verified=True)
    await street.phone(aram).follows("""
        > SIGN
        < Offer 100016…
        > [Decline]
        < Decline offer 100016?…
        > yes
        < The offer on application 100016 is declined.…
    """)
    assert (await street.application()).status == "declined"


async def test_of_two_who_apply_offer_or_sign_at_once_one_is_refused(street):
    aram = await street.house(1)
    for act_twice in (lambda: street.apply(aram), street.offer, street.sign):
        outcomes = await asyncio.gather(act_twice(), act_twice(), return_exceptions=True)
        assert sorted(type(each).__name__ for each in outcomes) == ["Application", "Conflict"]
    assert await street.memberships(aram) == ["1000001 5 2026-06 None"]


async def test_a_bank_code_is_good_for_its_own_number_and_an_agent_cannot_do_without(street):
    aram = await street.netted(await street.house(1))
    chat = street.phone(aram)
    assert "has 11 to 20 digits" in await chat.send("PAYOUT 1234567890")
    await chat.send(f"PAYOUT {BANK}")
    first = await street.code(aram)
    await chat.send("PAYOUT 2200000000009999")
    assert "wrong or has expired" in await chat.send(first)
    with pytest.raises(Forbidden):
        await street.staff(record_bank_account, account=aram, written=BANK, reference="p3")
    assert await street.look(bank_account_of, account_id=aram.id) is None

    await street.do(record_bank_account, account=aram, written=BANK, reference="p3")
    assert "ending in 1234. If you did not ask for this" in (await street.told(aram))[-1]
