"""Old bills, and life in front of another billing system."""

import csv
from datetime import date
from decimal import Decimal

import pytest
from sqlalchemy import select, update

from core.actors import OPERATOR
from core.documents.bill_text import bill_text
from core.documents.kinds import bill as bill_document
from core.documents.render import render_attachment
from core.imports.undoing import undo_import
from core.jobs.due import run_due_jobs
from core.refusals import Conflict
from core.rules.months import Month
from core.services.billing.ledger.bill_differences import list_bill_differences
from core.services.billing.penalties.distributor_penalties import penalty_due, record_breach
from core.services.moves.closing import close_card, describe_closing
from core.services.reports.usage import usage_by_month
from core.storage.accounts import account_by_card
from core.storage.attachments import Attachment
from core.storage.tables.imported_bills import imported_bills
from core.storage.tables.messages import outbox
from tests.imports.office import faults, said
from tests.support.transcript import sms, telegram

PHONE = "+37491000001"
# 100 kWh by day cost 4,648.00, and 300 cost 14,544.00.
READ = ("2026-03-01", 0, 0), ("2026-04-01", 300, 0), ("2026-05-01", 400, 0)


async def differences(books):
    found = await books.look(list_bill_differences, limit=1000)
    return {(each.card, str(each.month)): each.cause for each in found}


async def owes(books, account):
    debt = await books.debt(account)
    assert debt.overdue + sum(each.amount for each in debt.unpaid if not each.overdue) == debt.to_pay
    return str(debt.balance), str(debt.to_pay)


async def undo(books, which="last"):
    return await undo_import(books.runtime, which=which, actor=OPERATOR)


async def test_old_bills_are_history_that_the_customer_can_see(books, office):
    home = await books.card(
        "1", *READ[1:], bill_from=Month(2026, 4), opening_balance=500, phone=PHONE, language="en"
    )
    old = "card,month,total,day\n1,2025-04,9000,150\n1,2026-02,7000,\n1,2026-03,14544,300\n"
    assert "3 bills are history" in said(await office.send("bills", old))
    assert (await office.send("bills", old)).unchanged == 3
    await books.run("2026-04")
    assert (await owes(books, home), await differences(books)) == (("5148.00", "5148.00"), {})
    assert (await books.bills(home))[-1].last_year.total == 150
    usage = await books.look(usage_by_month, account_id=home.id)
    assert [each.kwh.total for each in usage.values()] == [150, 300, 100]
    without = await books.card("2", *READ[1:], bill_from=Month(2026, 4))
    penalties = [(await books.look(penalty_due, account_id=each.id)).steps for each in (home, without)]
    assert penalties[0] != penalties[1]

    chat = await telegram(books.runtime, holding=home)
    await chat.send("EN")
    history = await chat.send("HISTORY")
    assert "March 2026: 300 kWh, 14,544.00" in history and "February 2026: 7,000.00" in history
    assert "48.48" in await chat.send("WHY 2026-03")
    why = await chat.send("WHY 2025-04")
    assert "cannot show" in why and "46.48" not in why
    compared = await chat.send("COMPARE")
    assert "cheaper" in compared.lower() and "100 kWh billed, against 150 kWh" in compared
    assert "kWh" not in await sms(books.runtime, PHONE).send("BILL 2026-02")
    for attachment in (Attachment("bill", home.id, "2026-02"), Attachment("card", home.id)):
        assert await render_attachment(books.runtime, attachment, "hy")

    changed = await office.send("bills", "card,month,total\n1,2026-02,7100\n")
    assert changed.updated == 1 and "changes from 7,000.00" in said(changed)
    assert (await undo(books, 1)).obstacle_count == 1
    await undo(books)
    assert [bill.total for bill in await books.bills(home)] == [9000, 7000, 14544, 4648]
    await undo(books, 1)
    assert len(await books.bills(home)) == 1

    bad = "card,month,total,issued,due\n9,2026-01,1,,\n1,2026-06,1,,\n1,2026-01,1,2025-01-01,\n"
    bad += "1,2026-01,1,2026-02-05,2026-02-01\n1,2025-12,1,,\n1,2025-12,2,,\n"
    causes = [cause for *_, cause in faults(await office.send("bills", bad))]
    assert causes == ["no_such_card", "future_month", "bad_issued", "bad_due", "twice"]


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
async def test_each_difference_has_its_cause_and_no_explanation(books, office):
    await books.option("billing", "external", "2026-03")
    bills = {  # 250 kWh by day and 50 by night cost 14,044.00.
        None: "14044,250,50",
        "kwh": "14528.80,260,50",
        "zones": "14544,,",
        "band": "13444,250,50",
        "tariff": "8497,,",
        "rounding": "14044.40,,",
        "unexplained": "14144,300,",
    }
    rows = ["card,month,total,day,night", "late,2026-03,4648,,"]
    for cause, bill in bills.items():
        account = await books.card(str(cause), READ[0], ("2026-04-01", 250, 50))
        rows.append(f"{cause},2026-03,{bill}")
    late = await books.card("late", READ[0])
    await office.send("bills", "\n".join(rows))
    expected = {(cause, "2026-03"): cause for cause in bills if cause}
    assert await differences(books) == expected | {("late", "2026-03"): "missing_reading"}
    await office.send("readings", "card,date,day,night\nlate,2026-04-01,100,0\n")
    assert await differences(books) == expected
    assert (await books.lines(late), await books.pending(late)) == ([("energy_day", "4648.00")], [])
    text = bill_text(await books.look(bill_document.draft, account=account, subject="2026-03"), "en")
    assert "14,144.00" in text and "cannot show" in text and "48.48" not in text


async def test_a_correction_goes_back_and_counts_once(books, office):
    await books.option("billing", "external", "2026-03")
    cards = [await books.card(card, *READ[:2]) for card in "123"]
    rows = "".join(f"{card},2026-03,14544,2026-04-05\n" for card in "123")
    await office.send("bills", "card,month,total,issued\n" + rows)
    for account in cards:
        correction = await books.read(account, "2026-04-01", 100, 0, source="staff")
        assert (correction.amount, correction.penalty) == (-9896, 2324)
        assert await owes(books, account) == ("14544.00", "2324.00")
        await books.read(account, "2026-05-01", 500, 0)
    assert await books.lines(cards[0]) == [("energy_day", "14544.00")]

    # April costs 19,392.00. One card gets both amounts on that bill, one a new March bill, one a balance.
    await office.send(
        "bills", "card,month,total\n1,2026-04,7172\n2,2026-03,4648\n2,2026-04,17068\n3,2026-04,19392\n"
    )
    await office.send("balances", "card,date,balance\n3,2026-05-05,21716\n")
    for account in cards:
        assert (await owes(books, account), await books.pending(account)) == (("21716.00", "21716.00"), [])
    assert [kind for kind, _ in await books.lines(cards[0])] == [
        "energy_day",
        "correction",
        "distributor_penalty",
    ]
    assert set(await differences(books)) == {("1", "2026-03"), ("3", "2026-03")}
    await undo(books)
    await undo(books)
    for account in cards:
        assert await owes(books, account) == ("14544.00", "2324.00")


async def test_balances_reminders_a_move_and_the_switch_back(books, office):
    home = await books.card("1", *READ, ("2026-06-01", 500, 0), phone=PHONE, language="en")
    leaver = await books.card("2", *READ)
    await books.run("2026-03", on="2026-04-05")
    books.on("2026-05-05")
    balance = "card,date,balance\n1,2026-05-05,10000\n"
    assert faults(await office.send("balances", balance)) == [(2, "date", "not_external")]
    await books.option("billing", "external", "2026-04")
    assert (await books.run("2026-04")).issued == 0
    move = await books.do(
        close_card, account=leaver, on=date(2026, 5, 4), values={"day": Decimal(410), "night": Decimal(0)}
    )
    assert "not ready yet" in (await books.look(describe_closing, move=move)).render("en")
    await books.do(record_breach, account=leaver, key="a", note="Late")

    # The balance comes first, and the bill and a payment that it already has come after it.
    await office.send("balances", balance)
    assert (await office.send("balances", balance)).unchanged == 1
    await office.send("bills", "card,month,total,issued,due\n1,2026-04,4648,2026-05-04,2026-05-20\n")
    await office.send("payments", "reference,card,date,amount\nA,1,2026-05-03,9000\n")
    assert await owes(books, home) == ("10000.00", "10000.00")
    await undo(books)
    assert (await owes(books, home), (await books.debt(home)).overdue) == (("10000.00", "10000.00"), 5352)
    for day in ("2026-05-06", "2026-05-19", "2026-05-23"):
        books.on(day)
        assert not any(each.failed for each in await run_due_jobs(books.runtime))
    async with books.runtime.read() as tx:
        told = dict((await tx.execute(select(outbox.c.key, outbox.c.text))).all())
    for kind in ("issued", "due", "overdue"):
        assert "10,000.00" in next(told[key] for key in told if key.startswith(f"bill-{kind}:2026-04:1"))
    assert (len(await books.bills(leaver)), len(await books.pending(leaver))) == (1, 1)

    await books.pay(home, "2026-05-23", "1000")
    with pytest.raises(Conflict):
        await books.option("billing", "luys", "2026-04")
    await books.option("billing", "luys", "2026-05")
    await books.run("2026-05", on="2026-06-05")
    bill = (await books.bills(home))[-1]
    assert (bill.total, bill.opening_debt, bill.closing_debt) == (4648, 19192, 13648)
    assert await owes(books, home) == ("13648.00", "13648.00")

    async with books.runtime.write() as tx:
        await tx.execute(update(imported_bills).values(total=1))
    assert await books.faults() == {"ledger"}
    async with books.runtime.write() as tx:
        await tx.execute(update(imported_bills).values(total=4648))


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
async def test_the_sample_with_spoiled_totals_and_then_billed_by_luys(shared, books, office):
    cards = {"0000001", "2000003", "2000010", "3000001", "3000002", "3000003", "4000001"}

    def rows(name):
        with (shared / "sample" / f"{name}.csv").open(encoding="utf-8-sig") as file:
            head, *lines = file
        return [head, *(line for line in lines if name == "tariffs" or cards & set(line.split(",")))]

    books.on("2026-08-05")
    await books.option("billing", "external", "2025-08")
    for kind in ("tariffs", "accounts", "readings"):
        await office.send(kind, "".join(rows(kind)), confirmed=True)
    right = {(row["card"], row["month"]): row for row in csv.DictReader(rows("expected-bills"))}
    spoiled = {("0000001", "2025-09"): "0.40", ("2000010", "2025-12"): "777", ("3000002", "2025-08"): "-50"}
    theirs = [
        f"{card},{month},{Decimal(row['total']) + Decimal(spoiled.get((card, month), 0))},"
        f"{row['billed_day']},{row['billed_night']}\n"
        for (card, month), row in right.items()
        if month < "2025-10" or (card, month) in spoiled
    ]
    assert any(Decimal(right[card, "2025-09"]["surplus"]) for card in cards)
    await office.send("bills", "card,month,total,day,night\n" + "".join(theirs))
    assert await differences(books) == dict(
        zip(spoiled, ("rounding", "unexplained", "unexplained"), strict=True)
    )
    assert (await books.run("2026-07")).issued == 0

    await undo(books)
    await office.send(
        "bills", "card,month,total,day,night\n" + "".join(each for each in theirs if "2025-12" not in each)
    )
    await books.option("billing", "luys", "2025-10")
    books.on("2025-11-05")  # Months that the other system billed are no backlog.
    assert (await books.run("2025-10", hold_backlogs=True)).issued == len(cards)
    assert (await books.run("2026-07", on="2026-08-05")).issued == 9 * len(cards)
    for card in cards:
        account = await books.look(account_by_card, card=card)
        bills = await books.bills(account)
        assert (await books.debt(account)).balance == sum(bill.total for bill in bills)
        for bill in bills:
            assert sum(line.amount for line in bill.lines) == bill.total
            if (key := (card, str(bill.month))) not in spoiled or not bill.imported:
                assert (bill.energy + bill.distribution, bill.surplus.total) == (
                    Decimal(right[key]["total"]),
                    Decimal(right[key]["surplus"]),
                )


async def test_a_first_month_can_still_be_stated_once_imported_bills_count(books, office):
    home = await books.card("1", ("2025-01-01", 0, 0), *READ[1:], phone=PHONE)
    await books.option("billing", "external", "2026-03")
    await office.send("bills", "card,month,total\n1,2026-03,100\n1,2026-04,4648\n")
    assert (await books.run("2026-04", hold_backlogs=True)).held == 1
    await office.send("accounts", "card,name,bill_from\n1,Aram,2026-04\n")
    await books.run("2026-04", hold_backlogs=True)
    assert (await owes(books, home), await books.held()) == (("4648.00", "4648.00"), {})
    await undo(books)
    assert await owes(books, home) == ("4748.00", "4748.00")


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
async def test_a_first_bill_is_estimated_from_old_bills(books, office):
    home = await books.card("1", READ[1], bill_from=Month(2026, 4))
    await office.send("bills", "card,month,total,day,night\n1,2026-01,1,93,31\n1,2026-03,1,93,31\n")
    await books.option("estimates", "trailing_12", "2026-04")
    await books.run("2026-04")
    bill = (await books.bills(home))[-1]
    assert (bill.basis, bill.billed) == ("estimated", (93, 31))
