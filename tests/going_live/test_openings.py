"""Payments from before the first month, and the opening debt."""

from decimal import Decimal

import pytest
from sqlalchemy import select, update

from core.actors import OPERATOR
from core.imports.undoing import undo_import
from core.jobs.due import run_due_jobs
from core.rules.months import Month
from core.services.billing.collection.warning import list_warnable
from core.services.billing.ledger.payments import list_payments
from core.services.billing.payments.plausibility import list_doubtful_payments
from core.services.billing.payments.reversals import move_payment, restore_payment, reverse_payment
from core.storage.tables.accounts import accounts
from core.storage.tables.messages import outbox
from tests.imports.office import said

CARD = "card,name,phone,language,opening_balance\n1,Aram,+37491000001,en,5000\n2,Ani,,en,0\n"
READINGS = "card,date,day,night\n1,2026-04-01,1000,400\n1,2026-05-01,1300,450\n"  # 16,468.00
PAYMENTS = "reference,card,date,amount\nA,1,2026-02-10,7000\nB,1,2026-03-31,9000\nC,1,2026-04-01,1000\n"
APRIL = Month(2026, 4)


async def undo_last(runtime):
    (await undo_import(runtime, which="last", actor=OPERATOR)).raise_if_refused()


@pytest.mark.parametrize("stated", ["before the payments", "after them"])
async def test_earlier_payments_are_shown_and_never_counted(runtime, office, books, stated):
    async def owed():
        debt = await books.debt(card)
        assert debt.balance == debt.overdue + sum(each.amount for each in debt.unpaid)
        return debt.balance

    await office.load("accounts", CARD, bill_from=APRIL if stated == "before the payments" else None)
    await office.load("readings", READINGS)
    card, report = await office.account("1"), await office.load("payments", PAYMENTS)
    if stated == "after them":
        await office.send("accounts", CARD, bill_from=APRIL)
        await undo_last(runtime)
        assert (await books.debt(card)).deposit == 12000
        await office.send("accounts", CARD, bill_from=APRIL)
    else:
        assert "not counted: 2" in said(report)
    assert await owed() == 4000
    await books.run("2026-04")
    paid = {each.reference: each for each in await books.look(list_payments, account_id=card.id)}
    assert {name: (each.amount, each.history) for name, each in paid.items()} == {
        "A": (-7000, True),
        "B": (-9000, True),
        "C": (-1000, False),
    }

    for change in (reverse_payment, restore_payment):
        await books.do(change, account=card, entry_id=paid["A"].id, reason="The bank says so")
        assert await owed() == 20468
    late = "reference,card,date,amount,reverses\nD,1,2026-03-05,300,\nR,1,2026-05-02,9000,B\n"
    await office.send("payments", late)
    assert await owed() == 20468
    await undo_last(runtime)
    await books.do(
        move_payment, account=card, entry_id=paid["A"].id, to=await office.account("2"), reason="Hers"
    )
    await books.read(card, "2026-06-01", 1300, 450)
    await books.run("2026-05", on="2026-06-05")
    assert (await books.debt(card)).balance == (await books.bills(card))[-1].closing_debt == 20468
    assert await books.faults() == set()
    assert await office.rows(select(outbox.c.key).where(outbox.c.key.like("payment-change%"))) == []
    assert await books.look(list_doubtful_payments, limit=9) == []


async def test_a_payment_that_an_earlier_release_counted_stays_and_is_listed(runtime, books):
    card = await books.card("1", opening_balance=5000)
    entry = await books.pay(card, "2026-02-10", 7000)
    async with runtime.write() as tx:
        await tx.execute(update(accounts).values(bill_from=APRIL))
    await books.pay(card, "2026-02-11", 100)
    assert (await books.debt(card)).balance == -2000
    assert await books.look(list_doubtful_payments, limit=9) == [("1", entry, "history")]
    await books.do(reverse_payment, account=card, entry_id=entry.id, reason="In the opening balance")
    assert (await books.debt(card)).balance == 5000


async def test_an_opening_debt_waits_for_its_due_date_and_can_be_corrected(
    runtime, office, books, api, new_desk
):
    async def told_on(day):
        before = len(await office.rows(select(outbox.c.id)))
        books.on(day)
        assert not any(each.failed for each in await run_due_jobs(runtime))
        texts = await office.rows(select(outbox.c.text).order_by("id"))
        return " ".join(text for (text,) in texts[before:])

    header = "card,name,phone,language,group,opening_balance,opening_due\n"
    await office.load("accounts", header + "1,Shop,+37491000001,en,lv,50000,2026-06-20\n", bill_from=APRIL)
    await office.send("accounts", header + "1,Shop,+37491000001,en,lv,50000,21.06.2026\n")
    await undo_last(runtime)
    await office.load("readings", READINGS)
    card = await office.account("1")
    announced = await told_on("2026-05-05")
    total = (await books.bills(card))[0].total
    assert f"{total:,}" in announced and f"{total + 50000:,}" not in announced
    await books.pay(card, "2026-05-05", total)
    assert await told_on("2026-05-14") == ""
    debt = await books.debt(card)
    assert (debt.to_pay, debt.overdue, str(debt.next_due)) == (50000, 0, "2026-06-20")
    assert await books.look(list_warnable) == []

    changed = await api.put("/accounts/1/opening", {"amount": "45000.50", "reason": "The old system's error"})
    assert changed == {
        "bill_from": "2026-04",
        "amount": "45000.50",
        "due": "2026-06-20",
        "unpaid": "45000.50",
    }
    entry = (await api.get("/accounts/1/statement"))["payments"][-1]
    assert (entry["kind"], entry["amount"], entry["history"]) == ("opening", "-4999.50", False)
    desk = await new_desk("Ani", "supervisor")
    await desk.open("/cards/1/opening")
    await desk.send("/cards/1/opening/debt", amount="40000", reason="Checked again")
    assert "Correction of the opening debt" in (await desk.open("/cards/1/debt")).text
    await books.read(card, "2026-06-01", 1300, 450)
    await told_on("2026-06-05")
    may = (await books.bills(card))[-1]  # It has no late penalty.
    assert (may.total, may.paid, may.opening_corrected, may.closing_debt) == (0, total, -10000, 40000)
    assert "40,000.00" in await told_on("2026-06-18")
    assert "40,000.00" in await told_on("2026-06-22")
    assert [each.amount for each in await books.look(list_warnable)] == [Decimal(40000)]
    assert await books.faults() == set()
