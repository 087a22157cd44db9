"""Reversing, moving and restoring a payment, and all that follows."""

from datetime import date
from decimal import Decimal as D

import pytest
from sqlalchemy import insert, select

from core.actors import Actor
from core.refusals import Conflict, Forbidden, NotFound, Refusal
from core.rules.allocation import Payment
from core.rules.months import Month
from core.services.billing.ledger.arrangements import agree_schedule, current_schedule
from core.services.billing.payments.refunds import refund_deposit
from core.services.billing.payments.reversals import move_payment, restore_payment, reverse_payment
from core.storage.tables.books import ledger
from core.storage.tables.messages import outbox
from tests.support.books import Books


async def billed_for_april(books, *groups):
    """On each card April's 1,000 kWh cost 53,480.00 and are due on 12 May. May and June use nothing."""
    readings = [("2026-04-01", 0, 0), *((f"2026-0{month}-01", 1000, 0) for month in (5, 6, 7))]
    cards = [
        await books.card(str(n), *readings, tariff_group=group, phone=f"+3749100000{n}", language="en")
        for n, group in enumerate(groups, 1)
    ]
    await books.run("2026-04")
    return cards


async def change(books, service, card, entry, **more):
    return await books.do(service, account=card, entry_id=entry.id, reason="The bank's letter", **more)


async def told(books, card):
    async with books.runtime.read() as tx:
        own = select(outbox.c.text).filter_by(account_id=card.id).order_by(outbox.c.id)
        return [text.replace("\xa0", " ") for text in (await tx.execute(own)).scalars()]


async def test_a_reversed_payment_was_never_made_so_the_late_penalty_runs_from_the_start(books):
    (card,) = await billed_for_april(books, "lv")
    paid = await books.pay(card, "2026-05-05", 53_480)
    await books.run("2026-05", on="2026-06-04")
    assert await books.lines(card) == []
    await change(books, reverse_payment, card, paid)
    assert (await books.debt(card)).overdue == 53_480
    (notice,) = await told(books, card)
    assert "53,480.00 AMD made on 5 May 2026 was reversed" in notice
    assert "53,480.00 AMD to pay" in notice
    await books.run("2026-06", on="2026-07-04")
    assert await books.lines(card) == [("late_penalty", "2406.60")]  # 20 May to 3 July: 45 days at 53.48
    debts = [(bill.opening_debt, bill.closing_debt) for bill in await books.bills(card)]
    assert debts == [(0, 53_480), (53_480, 0), (0, D("55886.60"))]


async def test_a_move_takes_back_the_penalty_billed_to_the_right_card_and_moving_back_undoes_that(books):
    wrong, right = await billed_for_april(books, "residential", "lv")
    paid = await books.pay(wrong, "2026-05-05", 53_480)
    await books.run("2026-05", on="2026-06-04")
    moved = await change(books, move_payment, wrong, paid, to=right)
    assert await books.pending(right) == [("late_penalty", "2026-04", "-802.20")]
    assert [(await books.debt(each)).to_pay for each in (wrong, right)] == [53_480, 0]
    assert "by mistake" in (await told(books, wrong))[0]
    assert "now credited" in (await told(books, right))[0]
    with pytest.raises(Conflict, match="moved to card 2"):
        await change(books, reverse_payment, wrong, paid)

    await change(books, move_payment, right, moved, to=wrong)
    assert [(await books.debt(each)).to_pay for each in (wrong, right)] == [0, D("54282.20")]
    await books.run("2026-06", on="2026-07-04")
    assert [(await books.debt(each)).balance for each in (wrong, right)] == [0, D("55886.60")]


async def test_a_mistaken_reversal_is_restored_with_the_penalty_that_it_caused(books):
    (card,) = await billed_for_april(books, "lv")
    paid = await books.pay(card, "2026-05-05", 53_480)
    with pytest.raises(Conflict, match="not reversed"):
        await change(books, restore_payment, card, paid)
    reversal = await change(books, reverse_payment, card, paid)
    with pytest.raises(Conflict, match="reversed already"):
        await change(books, reverse_payment, card, paid)
    await books.run("2026-05", on="2026-06-04")
    assert await books.lines(card) == [("late_penalty", "802.20")]
    await change(books, restore_payment, card, reversal)
    assert (await books.debt(card)).to_pay == 0
    await books.run("2026-06", on="2026-07-04")
    assert (await books.debt(card)).balance == 0


async def test_a_payment_restored_before_either_month_is_billed_is_in_each_closing_debt_once(books):
    (card,) = await billed_for_april(books, "residential")
    paid = await books.pay(card, "2026-05-05", 53_480)
    books.on("2026-06-02")
    await change(books, reverse_payment, card, paid)
    await change(books, restore_payment, card, paid)
    await books.run("2026-06", on="2026-07-04")
    assert [bill.closing_debt for bill in await books.bills(card)] == [53_480, 0, 0]


async def test_a_refund_is_owed_again_when_the_payment_that_made_the_deposit_is_reversed(books):
    (card,) = await billed_for_april(books, "residential")
    paid = await books.pay(card, "2026-05-05", 54_000)
    await books.do(refund_deposit, account=card, reference="back")
    books.on("2026-05-20")
    await change(books, reverse_payment, card, paid)
    debt = await books.debt(card)
    assert (debt.to_pay, debt.overdue, debt.deposit) == (54_000, 54_000, 0)
    assert "deposit that we paid back" in (await told(books, card))[0]
    with pytest.raises(Conflict):
        await books.do(refund_deposit, account=card, reference="again")


async def test_a_schedule_counts_only_the_payments_that_stand_and_came_after_it(books):
    (card,) = await billed_for_april(books, "residential")
    before = await books.pay(card, "2026-05-04", 20_000)
    await books.do(agree_schedule, account=card, instalments=[Payment(date(2026, 5, 20), D(20_000))])
    instalment = await books.pay(card, "2026-05-05", 20_000)
    books.on("2026-05-21")
    assert await books.look(current_schedule, account_id=card.id) is None
    await change(books, reverse_payment, card, instalment)
    await change(books, reverse_payment, card, before)
    await change(books, restore_payment, card, before)
    standing = (await books.look(current_schedule, account_id=card.id)).standing
    assert (standing.kept, standing.remaining) == (False, 20_000)


async def test_a_change_needs_a_supervisor_a_reason_and_a_payment_of_that_card(books):
    card, other = await billed_for_april(books, "residential", "residential")
    paid = await books.pay(card, "2026-05-04", 100)
    for arguments, field in (({"reason": " "}, "reason"), ({"reason": "x", "day": date(2026, 5, 3)}, "date")):
        with pytest.raises(Refusal) as refused:
            await books.do(reverse_payment, account=card, entry_id=paid.id, **arguments)
        assert refused.value.field == field
    with pytest.raises(NotFound):
        await change(books, reverse_payment, other, paid)
    with pytest.raises(Refusal, match="on this card already"):
        await change(books, move_payment, card, paid, to=card)
    with pytest.raises(Forbidden):
        async with books.runtime.write(Actor("staff", "Ani", "agent")) as tx:
            await reverse_payment(tx, account=card, entry_id=paid.id, reason="x")


async def test_a_reversed_payment_is_not_restored_beside_its_replacement(books):
    card, other = await books.card("1"), await books.card("2")
    paid = await books.pay(card, "2026-05-04", 100, "R")
    await change(books, reverse_payment, card, paid)
    await books.pay(other, "2026-05-04", 100, "R")
    with pytest.raises(Conflict, match="count twice"):
        await change(books, restore_payment, card, paid)


@pytest.mark.parametrize(("amount", "cause"), [(99, "reversed"), (100, "moved")])
async def test_the_check_finds_a_reversal_of_another_amount_and_half_a_move(runtime, amount, cause):
    books = Books(runtime)
    card = await books.card("1")
    paid = await books.pay(card, "2026-05-04", 100)
    async with books.runtime.write() as tx:
        entry = {"account_id": card.id, "month": Month(2026, 5), "day": tx.today, "kind": "reversal"}
        entry |= {"amount": D(amount), "reverses_id": paid.id, "cause": cause}
        await tx.execute(insert(ledger).values(**entry, entered_at=tx.now, entered_by="test"))
    assert await books.faults() == {"reversal"}
