"""The voluntary plan of equal payments."""

from decimal import Decimal

import pytest
from pydantic import SecretStr
from sqlalchemy import select, update

from bot.parsing.equal_payments import asks_for_equal_payments
from core.jobs.tasks.bill_messages import announce_bills, remind_of_bills
from core.jobs.tasks.equal_payments import review_equal_payments
from core.rules.equal_payments import periods_of
from core.rules.months import Month
from core.services.billing.ledger.plans import payable_now, plan_of
from core.services.billing.payments.invoices import make_invoice
from core.services.billing.payments.refunds import refund_deposit
from core.services.policies.values import set_policy
from core.storage.tables.accounts import accounts
from core.storage.tables.messages import outbox
from tests.solar.street import Street
from tests.support.console import Desk, add_member, console_server
from tests.support.rest import serving_api
from tests.support.transcript import sms, telegram

# From May: 1,800 kWh a year, or 150 a month, which cost 6,972.00.
YEAR = [(kwh, 0) for kwh in (100, 100, 190, 400, 100, 100, 100, 200, 200, 110, 100, 100)]


async def last_told(runtime):
    async with runtime.read() as tx:
        return (await tx.scalar(select(outbox.c.text).order_by(outbox.c.id.desc()))).replace("\xa0", " ")


async def test_a_member_builds_a_deposit_spends_it_and_leaves_with_no_bill_changed(runtime):
    street = Street(runtime)
    aram = await street.house(1, reversible=False, bill_from=Month(2026, 5))
    await street.flows(aram, "2025-05", *YEAR, *YEAR[:6])
    chat = sms(runtime, aram.phone)
    assert "not offered" in await chat.send("EQUAL")
    await street.do(set_policy, name="equal_payments.offered", value="on")
    assert "EQUAL" not in await chat.send("HELP")
    assert "6,972.00" in await chat.send("can I pay the same amount every month?")
    assert await street.look(plan_of, account_id=aram.id) is None
    assert "start with the next bill" in await chat.send("yes")

    async def billed(month, on):
        await street.run(month, on=on)
        return str((await street.debt(aram)).to_pay), str(await street.look(payable_now, account_id=aram.id))

    assert await billed("2026-05", "2026-06-05") == ("4648.00", "6972.00")
    await announce_bills.work(runtime)
    for said in (await last_told(runtime), await chat.send("BILL"), await chat.send("PAY")):
        assert "4,648.00" in said
        assert "pay 6,972.00 AMD in all (2,324.00 AMD is a voluntary deposit)" in said
    assert "voluntary" not in await chat.send("equal instalments for my debt")
    await chat.send("CANCEL")
    await street.pay(aram, "2026-06-05", "4648")
    runtime.settings.telegram_payment_token = SecretStr("sample")
    assert (await street.look(make_invoice, account=aram)).amount == 2324
    street.on("2026-06-11")
    assert await remind_of_bills.work(runtime) == 0
    await street.pay(aram, "2026-06-11", "2324")
    assert "up to date" in await chat.send("PAY")

    assert await billed("2026-06", "2026-07-06") == ("2324.00", "6972.00")
    await street.pay(aram, "2026-07-06", "6972")
    assert await billed("2026-07", "2026-08-05") == ("4183.20", "6972.00")
    await street.pay(aram, "2026-08-05", "6972")
    assert "evens out your winter" in await chat.send("REFUND")
    await chat.send("no")
    await street.do(refund_deposit, account=aram, amount=Decimal(1000), reference="R1")
    assert await street.look(payable_now, account_id=aram.id) == 0

    assert await billed("2026-08", "2026-09-07") == ("17603.20", "17603.20")
    assert "whole sum owed is due" in await chat.send("BILL")
    await street.pay(aram, "2026-09-07", "17603.20")
    assert await billed("2026-09", "2026-10-05") == ("4648.00", "6972.00")
    await street.pay(aram, "2026-10-05", "6972")
    assert "Stop equal payments" in await chat.send("I want to cancel my equal payments")
    assert "deposit of 2,324.00" in await chat.send("yes")
    assert await billed("2026-10", "2026-11-05") == ("2324.00", "2324.00")
    assert await street.faults() == set()


async def test_own_sums_staff_reviews_and_a_closed_card(runtime):
    street = Street(runtime)
    aram = await street.house(1, reversible=False)
    gohar = await street.house(2, reversible=False, bill_from=Month(2026, 5))
    await street.flows(gohar, "2025-05", *YEAR, *[(120, 0)] * 12)
    await street.do(set_policy, name="equal_payments.offered", value="on")
    chat = await telegram(runtime, holding=aram)
    assert "name your own" in await chat.send("հավասար")
    assert "at least 100" in await chat.send("EQUAL -500")
    await chat.send("EQUAL 9000")
    assert "9,000.00" in await chat.press("Yes")

    path = f"/accounts/{aram.card}/equal-payments"
    async with serving_api(runtime) as api:
        assert (await api.get(path))["plan"]["amount"] == "9000.00"
        assert (await api.refused("PUT", path, {}))[::2] == (409, "amount")
        await api.call("DELETE", path)
        assert "have stopped" in await last_told(runtime)
        assert (await api.put(path, {"amount": "8000"}))["plan"]["review_on"] == "2027-05-01"
    async with console_server(runtime) as server:
        await add_member(runtime, "Lilit")
        desk, page = Desk(server), f"/cards/{gohar.card}/equal-payments"
        await desk.sign_in("Lilit")
        assert "6,972.00" in (await desk.open(page)).text
        assert "Stop equal payments" in (await desk.send(page)).text
        await desk.session.close()

    async def sums():
        plans = [await street.look(plan_of, account_id=each.id) for each in (aram, gohar)]
        return [plan and str(plan.amount) for plan in plans]

    street.on("2027-05-04")
    assert [await review_equal_payments.work(runtime), await review_equal_payments.work(runtime)] == [2, 0]
    assert await sums() == ["8000.00", "4462.08"]  # 1,440 × 1,440 / 1,800 / 12 = 96 kWh
    async with runtime.write() as tx:
        await tx.execute(update(accounts).filter_by(id=aram.id).values(closed_on=tx.today))
    assert await sums() == [None, "4462.08"]
    await street.do(set_policy, name="equal_payments.offered", value="off")
    street.on("2028-05-04")
    assert [await review_equal_payments.work(runtime), await review_equal_payments.work(runtime)] == [2, 0]
    assert await sums() == [None, None]
    assert "no longer offer" in await last_told(runtime)


def test_a_period_needs_each_of_its_months_a_year_before():
    first = Month(2026, 10)
    kwh = {first - ago: Decimal(ago) for ago in range(1, 16)}
    assert periods_of(kwh, first=first, months=3) == (6, 42, 33)
    del kwh[first - 15]
    assert periods_of(kwh, first=first, months=3) == (0, 0, 33)
    del kwh[first - 11]
    assert periods_of(kwh, first=first, months=3) is None


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("is there a way to even out my winter bills", True),
        ("I'd like fixed monthly payments", True),
        ("ուզում եմ ամեն ամիս նույն գումարը վճարել", True),
        ("uzum em havasar vcharumner", True),
        ("хочу платить одинаковую сумму каждый месяц", True),
        ("can I pay my debt in equal instalments", False),
        ("why do I pay the same every month", False),
        ("I can't even pay this bill", False),
        ("my meter shows the same number every month", False),
        ("պարտքս ուզում եմ հավասար վճարել", False),
    ],
)
def test_the_plan_is_told_from_a_debt_and_a_doubted_bill(text, meant):
    assert asks_for_equal_payments(text) is meant


async def test_a_sum_that_cannot_be_meant_is_not_taken(runtime):
    street = Street(runtime)
    aram = await street.house(1, reversible=False)
    await street.do(set_policy, name="equal_payments.offered", value="on")
    chat = sms(runtime, aram.phone)
    assert "check the sum" in await chat.send("EQUAL 1000000000")
    assert "at least 100" in await chat.send("EQUAL 0")
    assert "8,000.00" in await chat.send("8000")
    async with serving_api(runtime) as api:
        await api.refused("PUT", f"/accounts/{aram.card}/equal-payments", {"amount": "91000001"})
