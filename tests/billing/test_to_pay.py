"""A customer who wins is not chased: a waiting credit counts at once, and a waiting charge does not."""

from datetime import date
from decimal import Decimal

import pytest

from core.refusals import Conflict
from core.rules.allocation import Payment
from core.services.billing.ledger.adjustments import post_adjustment
from core.services.billing.ledger.arrangements import agree_schedule, current_schedule
from core.services.billing.payments.refunds import refund_deposit
from core.services.billing.penalties.late_penalties import late_penalties
from core.services.explanations.penalties import explain_penalties
from core.services.policies.values import set_policy
from core.services.reports.statement import statement
from tests.support.cases import PHONE, jobs_at, queued
from tests.support.explained import business, drawn, missing, pages, said
from tests.support.transcript import sms


async def overbilled(books):
    """Billed 25,805.20 for September, due on 12 October."""
    readings = ("2026-09-01", 1000, 500), ("2026-10-01", 1450, 540)
    account = await books.card("1000001", *readings, phone=PHONE, language="en")
    await books.run("2026-09", on="2026-10-05")
    assert (await books.debt(account)).to_pay == Decimal("25805.20")
    return account


async def adjust(books, account, amount):
    await books.do(
        post_adjustment,
        account_id=account.id,
        key=amount,
        kind="correction",
        amount=Decimal(amount),
        cause="staff",
    )


async def test_the_winner_is_asked_for_the_lower_sum_everywhere_and_owes_nothing_once_it_is_paid(books):
    account, runtime = await overbilled(books), books.runtime
    await jobs_at(runtime, "2026-10-05T11:00")
    await adjust(books, account, "-17374")
    await adjust(books, account, "300")
    figures = (await books.look(statement, account=account)).to_json()
    assert (figures["balance"], figures["to_pay"]) == ("25805.20", "8431.20")
    await sms(runtime, PHONE).follows("""
        > BILL
        < …You owe 8,431.20 AMD. Credit of 17,374.00 AMD counted. Next bill adds 300.00 AMD.…
    """)
    (page,) = pages((await drawn(runtime, "bill", account, "2026-09")).content)
    assert missing(page, ["8,431.20", "A credit of 17,374.00 AMD", "Another 300.00 AMD"]) == []
    await jobs_at(runtime, "2026-10-10T10:00")
    (reminder,) = await queued(runtime, "bill-due")
    assert "8,431.20 AMD for electricity" in reminder

    await books.pay(account, "2026-10-10", "8431.20")
    await jobs_at(runtime, "2026-10-15T10:00")
    assert await queued(runtime, "bill-due") == await queued(runtime, "bill-overdue") == []
    debt, penalties = await books.debt(account), await books.look(explain_penalties, account=account)
    assert (debt.to_pay, debt.overdue, debt.unpaid, penalties.pay_today) == (0, 0, (), 0)
    assert "overdue" not in said(penalties.text)


async def test_messages_already_queued_take_the_new_sum(books):
    account = await overbilled(books)
    await jobs_at(books.runtime, "2026-10-05T11:00")
    await jobs_at(books.runtime, "2026-10-10T10:00")
    await adjust(books, account, "-17374")
    await jobs_at(books.runtime, "2026-10-10T10:01")
    announcement, reminder = await queued(books.runtime, "bill-")
    assert "Balance to pay by 12 October: 8,431.20 AMD" in announcement
    assert "8,431.20" in reminder
    assert "25,805.20" not in reminder


@pytest.mark.parametrize(
    ("left", "smallest", "sent"), [("99.99", "", 0), ("100", "", 1), ("100", "500", 0), ("0", "0", 0)]
)
async def test_no_reminder_goes_for_a_small_sum(books, left, smallest, sent):
    account = await overbilled(books)
    await books.do(set_policy, name="reminders.smallest_sum", value=smallest)
    await books.pay(account, "2026-10-05", Decimal("25805.20") - Decimal(left))
    await jobs_at(books.runtime, "2026-10-15T10:00")
    assert len(await queued(books.runtime, "bill-overdue")) == sent


async def test_a_mistake_undone_before_the_next_bill_leaves_nothing_waiting(books):
    account = await overbilled(books)
    await books.read(account, "2026-10-01", 1900, 540, source="customer")
    await books.read(account, "2026-10-01", 1900, 540)
    assert (await books.debt(account)).to_pay == Decimal("25805.20")
    await books.read(account, "2026-10-01", 1450, 540)
    debt = await books.debt(account)
    penalties = [-Decimal(amount) for kind, _, amount in await books.pending(account) if kind != "correction"]
    assert (debt.waiting_charge, debt.waiting_credit) == (0, sum(penalties))


async def test_no_late_penalty_is_charged_on_what_was_never_owed(books):
    account = await business(books)
    await books.pay(account, "2026-02-05", "21392")
    await books.read(account, "2026-03-01", 1100, 0)
    await books.run("2026-02", on="2026-03-05")
    assert ("late_penalty", "417.14") in await books.lines(account)
    await books.read(account, "2026-02-01", 400, 0, source="staff")
    january, _ = await books.look(late_penalties, account=account)
    assert (january.penalty.penalty, january.unbilled) == (0, 0)
    assert ("late_penalty", "2026-01", "-417.14") in await books.pending(account)
    await books.read(account, "2026-04-01", 1100, 0)
    await books.run("2026-03", on="2026-04-05")
    debt = await books.debt(account)
    assert sum(bill.amount for bill in debt.unpaid) == debt.to_pay


async def test_a_waiting_credit_can_be_refunded_once(books):
    account = await overbilled(books)
    await books.pay(account, "2026-10-05", "25805.20")
    await adjust(books, account, "-17374")
    assert (await books.do(refund_deposit, account=account, reference="back")).amount == 17374
    with pytest.raises(Conflict):
        await books.do(refund_deposit, account=account, reference="again")
    debt = await books.debt(account)
    assert (debt.to_pay, debt.deposit, debt.overdue) == (0, 0, 0)


async def test_a_schedule_counts_each_credit_once(books):
    account = await overbilled(books)
    await adjust(books, account, "-5805.20")
    halves = [Payment(date(2026, month, 20), Decimal(10000)) for month in (10, 11)]
    with pytest.raises(Conflict):
        await books.do(
            agree_schedule, account=account, instalments=[*halves, halves[1]._replace(amount=Decimal(1))]
        )
    await books.do(agree_schedule, account=account, instalments=halves)
    await adjust(books, account, "-10000")
    books.on("2026-10-25")
    standing = (await books.look(current_schedule, account_id=account.id)).standing
    assert (standing.kept, standing.remaining) == (True, 10000)
