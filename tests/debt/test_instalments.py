"""Asking for a repayment schedule in the chat, approving it, and being reminded of it."""

from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.actors import Actor
from core.jobs.tasks.debt import remind_of_instalments
from core.refusals import Forbidden
from core.rules.calendar import Calendar
from core.rules.collection import monthly_instalments, most_instalments
from core.services.billing.collection.standing import standing_of
from core.services.cases.instalment_requests import approve_request, open_request
from core.services.identity.second_people import add_second_person, request_second_person
from core.services.policies.values import set_policy
from tests.support.cases import PHONE, act
from tests.support.customers import codes_sent
from tests.support.transcript import sms, telegram


async def asked(office, card, months):
    chat = sms(office.runtime, PHONE)
    await chat.send(f"INSTALMENTS {months}")
    await chat.send("yes")
    await chat.send((await codes_sent(office.runtime))[-1])
    return await office.look(open_request, account_id=card.id)


@given(
    st.decimals("0.01", 10**9, places=2), st.integers(1, 60), st.dates(date(2026, 1, 1), date(2026, 12, 31))
)
def test_instalments_add_up_and_none_is_below_the_smallest(debt, limit, first):
    count = most_instalments(debt, limit=limit, smallest=Decimal(1000))
    days, amounts = zip(*monthly_instalments(Calendar(), debt=debt, count=count, first=first), strict=True)
    assert sum(amounts) == debt
    assert min(amounts) >= min(debt, 1000)
    assert list(days) == sorted(set(days))


async def test_a_proposal_is_confirmed_by_a_code_and_approved_by_a_supervisor(office, runtime):
    card = await office.debtor("warned")
    chat = await telegram(runtime, holding=card)
    await chat.follows("""
        > INSTALMENTS
        < …Send a number up to 6, or the sum that you can pay each month.
        > [3 months]
        < Card 1000001: 6,472.00 AMD in 3 monthly instalments:…2 June…2,157.00…3 August…2,158.00…
        > [Yes]
        < …ending in 01.
        > 000000
        < …ending in 01.
    """)
    assert await office.look(open_request, account_id=card.id) is None
    assert "only once a supervisor approves" in await chat.send((await codes_sent(runtime))[-1])
    case = await office.look(open_request, account_id=card.id)
    assert case.number in await chat.send("INSTALMENTS")
    assert await office.stage(card) == "warned"
    with pytest.raises(Forbidden):
        await act(runtime, Actor("staff", "Ani", "agent"), approve_request, case=case)
    schedule = await office.do(approve_request, case=case)
    assert [each.amount for each in schedule.instalments] == [2157, 2157, 2158]
    assert await office.stage(card) == "cancelled"
    assert "Next to pay: 2,157.00 AMD by 2 June 2026." in await chat.send("INSTALMENTS")


@pytest.mark.parametrize(
    ("said", "offered"),
    [
        ("2", "in 2 monthly"),
        ("2,000 a month", "in 4 monthly"),
        ("2 000 դրամ", "in 4 monthly"),
        ("10000", "in one payment"),
        ("24", "The most months for this debt is 6."),
        ("500", "in 6 monthly"),
        ("2k", "in 4 monthly"),
        ("վեց ամիս", "in 6 monthly"),
        ("три месяца", "in 3 monthly"),
        ("two thousand", "in 4 monthly"),
        ("half a year", "in 6 monthly"),
        ("2 years", "The most months for this debt is 6."),
        ("0", "just one number"),
        ("3 or 4", "just one number"),
    ],
)
async def test_months_or_a_monthly_sum_within_the_limits(office, runtime, said, offered):
    await office.debtor()
    await office.policy("most_instalments", "12")
    chat = sms(runtime, PHONE)
    await chat.send("INSTALMENTS")
    assert offered in await chat.send(said)


async def test_a_code_confirms_only_the_sum_that_was_shown(office, runtime):
    card, chat = await office.debtor(), sms(runtime, PHONE)
    await chat.send("INSTALMENTS 2")
    await chat.send("yes")
    await office.pay(card, "2026-05-18", 472)
    assert "new proposal" in await chat.send((await codes_sent(runtime))[-1])
    assert await office.look(open_request, account_id=card.id) is None


async def test_a_second_person_cannot_ask_for_a_schedule(office, runtime):
    card, tenant = await office.debtor(), "+37491000002"
    await office.do(request_second_person, account=card, written=tenant, language="en")
    await office.do(add_second_person, account=card, written=tenant, code=(await codes_sent(runtime))[-1])
    chat, sent = sms(runtime, tenant), await codes_sent(runtime)
    assert "holder" in await chat.send("INSTALMENTS 3")
    await chat.send("yes")
    assert await codes_sent(runtime) == sent


async def test_a_slow_approval_is_no_harder_than_what_was_confirmed(office):
    await office.policy("first_instalment_days", "1")
    card = await office.debtor()
    case = await asked(office, card, 2)
    await office.pay(card, "2026-05-18", 236)
    office.on("2026-05-25")
    schedule = await office.do(approve_request, case=case)
    assert schedule.instalments == ((date(2026, 5, 26), 3000), (date(2026, 6, 26), 3236))


async def test_each_unpaid_instalment_is_reminded_of_once_before_and_once_after(office, runtime):
    card = await office.debtor()
    await office.do(approve_request, case=await asked(office, card, 3))
    payments = {"06-01": 2157, "07-20": 4315}
    for day in ("05-29", "05-31", "06-01", "06-05", "06-30", "07-01", "07-04", "07-05", "07-20", "08-02"):
        office.on(f"2026-{day}")
        if day in payments:
            await office.pay(card, f"2026-{day}", payments[day])
        await remind_of_instalments.work(runtime)
    june, july, missed = await office.told("instalment-")
    assert "2,157.00 AMD is due by 2 June 2026" in june
    assert "2,157.00 AMD is due by 2 July 2026" in july
    assert "not received 2,157.00 AMD" in missed


async def test_a_number_in_answer_to_a_proposal_asks_for_other_terms_and_is_no_reading(office, runtime):
    await office.debtor()
    await sms(runtime, PHONE).follows("""
        > INSTALMENTS 3 months
        < …in 3 monthly…
        > 2000
        < …in 4 monthly…
        > 5
        < …in 5 monthly…
        > hmm
        < …in 5 monthly…
    """)
    assert await codes_sent(runtime) == []


async def test_someone_cut_off_hears_that_a_schedule_brings_the_power_back(office, runtime):
    await office.debtor("disconnected")
    assert "we must reconnect you" in await sms(runtime, PHONE).send("INSTALMENTS")


async def test_pay_names_the_next_instalment_with_its_own_link(office, runtime):
    card = await office.debtor()
    await office.do(set_policy, name="paying.links", value="https://pay.example.com/{card}/{amount}")
    await office.do(approve_request, case=await asked(office, card, 3))
    await sms(runtime, PHONE).follows("""
        > PAY
        < …/6472.00…Under your repayment schedule, pay 2,157.00 AMD by 2 June 2026.…/2157.00…
    """)


@pytest.mark.parametrize(("stage", "told"), [("warned", "cancel th"), ("disconnected", "To be reconnected")])
async def test_asking_about_money_tells_the_holder_of_a_warning_and_no_second_person(
    office, runtime, stage, told
):
    card, tenant = await office.debtor(stage), "+37491000002"
    await office.do(request_second_person, account=card, written=tenant, language="en")
    await office.do(add_second_person, account=card, written=tenant, code=(await codes_sent(runtime))[-1])
    for said in ("BILL", "PAY", "STATUS", "I paid yesterday but my payment is missing"):
        assert told in await sms(runtime, PHONE).send(said), said
        assert told not in await sms(runtime, tenant).send(said), said


async def test_a_warning_does_not_suggest_what_is_already_asked_for(office):
    card = await office.debtor("warned")

    async def told():
        standing = await office.look(standing_of, account_id=card.id)
        return " ".join(each.render("en") for each in standing.sentences)

    assert "INSTALMENTS" in await told()
    await asked(office, card, 2)
    assert "INSTALMENTS" not in await told()
    assert "awaits our answer" in await told()
