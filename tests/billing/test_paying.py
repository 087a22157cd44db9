from datetime import date
from decimal import Decimal as D

import pytest
from sqlalchemy import delete
from sqlalchemy.exc import DBAPIError

from core.refusals import Conflict, Refusal
from core.rules.allocation import Payment
from core.services.billing.faults.disconnection import bars_to_disconnection
from core.services.billing.ledger.arrangements import accept_guarantee, agree_schedule, current_schedule
from core.services.billing.ledger.payments import list_entries
from core.services.billing.payments.recording import NewPayment, record_payments
from core.services.billing.payments.refunds import refund_deposit
from core.services.billing.penalties.late_penalties import late_penalties
from core.storage.tables.books import ledger


async def owing_for_april(books, group):
    """April's 1,000 kWh cost 53,480.00 and are due on 12 May. May and June use nothing."""
    unused = (("2026-06-01", 1000, 0), ("2026-07-01", 1000, 0))
    card = await books.card("1", ("2026-04-01", 0, 0), ("2026-05-01", 1000, 0), *unused, tariff_group=group)
    await books.run("2026-04")
    return card


async def bars(books, card):
    return [step.name for step in await books.look(bars_to_disconnection, account_id=card.id)]


async def test_a_reference_is_one_payment(books):
    card, other = await books.card("1"), await books.card("2")
    assert await books.pay(card, "2026-05-01", 100, "R") == await books.pay(card, "2026-05-01", 100, "R")
    for account, amount in ((card, 101), (other, 100)):
        with pytest.raises(Conflict, match="Reference R is already recorded"):
            await books.pay(account, "2026-05-01", amount, "R")
    batch = [NewPayment(name, card.id, date(2026, 5, 1), D(amount)) for name, amount in ("S1", "S1", "S2")]
    recorded = await books.do(record_payments, payments=batch)
    assert (recorded.added, list(recorded.refused)) == (1, [2])
    with pytest.raises(DBAPIError):
        async with books.runtime.write() as tx:
            await tx.execute(delete(ledger))


@pytest.mark.parametrize(
    ("day", "amount", "reference", "field"),
    [
        ("2026-05-06", "1", "R", "date"),
        ("2026-05-01", "0", "R", "amount"),
        ("2026-05-01", "0.001", "R", "amount"),
        ("2026-05-01", "1e30", "R", "amount"),
        ("2026-05-01", "1", "R\0", "reference"),
    ],
)
async def test_a_bad_payment_names_its_field(books, day, amount, reference, field):
    with pytest.raises(Refusal) as refused:
        await books.pay(await books.card("1"), day, amount, reference)
    assert refused.value.field == field


async def test_what_is_overpaid_is_a_deposit_and_is_refunded_once(books):
    card = await owing_for_april(books, "residential")
    await books.pay(card, "2026-05-05", 54_000)
    assert (await books.debt(card)).deposit == 520
    with pytest.raises(Conflict):
        await books.do(refund_deposit, account=card, reference="back", amount=D(521))
    for _ in range(2):
        await books.do(refund_deposit, account=card, reference="back")
    assert [each.amount for each in await books.look(list_entries, account_id=card.id)] == [
        520,
        -54_000,
        53_480,
    ]
    await books.run("2026-05", on="2026-06-04")
    assert (await books.bills(card))[-1].closing_debt == (await books.debt(card)).balance == 0


async def test_a_household_is_overdue_but_pays_no_penalty(books):
    card = await owing_for_april(books, "residential")
    debt = await books.debt(card)
    assert (debt.overdue, debt.next_due) == (0, date(2026, 5, 12))
    await books.run("2026-05", on="2026-06-04")
    assert (await books.lines(card), (await books.debt(card)).overdue) == ([], 53_480)
    assert await books.look(late_penalties, account=card) == []


async def test_a_business_pays_for_each_late_day_once_and_its_penalty_last(books):
    card = await owing_for_april(books, "lv")
    await books.run("2026-05", on="2026-06-04")
    assert await books.lines(card) == [("late_penalty", "802.20")]  # 20 May to 3 June: 15 days at 53.48

    books.on("2026-06-09")
    (accrued,) = await books.look(late_penalties, account=card)
    assert (accrued.billed, accrued.unbilled) == (D("802.20"), D("267.40"))
    await books.pay(card, "2026-06-09", 53_480)
    assert [(str(each.month), each.amount) for each in (await books.debt(card)).unpaid] == [
        ("2026-05", D("802.20"))
    ]
    await books.run("2026-06", on="2026-07-04")
    assert await books.lines(card) == [("late_penalty", "267.40")]


async def test_a_payment_reported_late_takes_the_penalty_back(books):
    card = await owing_for_april(books, "lv")
    await books.run("2026-05", on="2026-06-04")
    await books.pay(card, "2026-05-10", 53_480)
    await books.run("2026-06", on="2026-07-04")
    assert await books.lines(card) == [("late_penalty", "-802.20")]
    assert (await books.bills(card))[-1].closing_debt == (await books.debt(card)).balance == 0


async def test_a_schedule_bars_disconnection_while_it_is_kept(books):
    card = await owing_for_april(books, "residential")
    instalments = [Payment(date(2026, 5, 20), D(20_000)), Payment(date(2026, 6, 20), D(33_480))]
    with pytest.raises(Conflict):
        await books.do(agree_schedule, account=card, instalments=instalments * 2)
    await books.do(agree_schedule, account=card, instalments=instalments)
    assert await bars(books, card) == ["bar_schedule"]
    books.on("2026-05-21")
    assert await bars(books, card) == []
    await books.pay(card, "2026-05-21", 20_000)
    assert await bars(books, card) == ["bar_schedule"]
    await books.pay(card, "2026-05-20", 33_480)
    assert await books.look(current_schedule, account_id=card.id) is None


async def test_a_guarantee_bars_disconnection_until_its_last_day(books):
    card = await owing_for_april(books, "lv")
    await books.do(
        accept_guarantee, account=card, description="Bank guarantee 17", last_day=date(2026, 5, 31)
    )
    books.on("2026-05-31")
    assert await bars(books, card) == ["bar_guarantee"]
    books.on("2026-06-01")
    assert await bars(books, card) == []
