"""The scheduler's work, with a moving clock."""

import asyncio
from collections import Counter
from datetime import date, timedelta
from decimal import Decimal

import pytest

from bot.sms.parts import count_parts
from core.jobs import scheduler
from core.jobs.due import run_due_jobs
from core.jobs.registry import Job
from core.jobs.tasks import bill_messages, reading_requests
from core.rules.months import Month
from core.runtime import open_runtime
from core.services.billing.ledger.issued_bills import IssuedBill
from core.services.billing.payments.recording import record_payment
from core.services.billing.run import bill_run
from core.services.cases import deadline_watch
from core.settings import Settings
from tests.support.cases import PHONE, billed_card, claim, jobs_at, move_to, queued
from tests.support.command import luys
from tests.support.records import add_account, add_reading
from tests.support.transcript import sms


async def read_card(runtime, card="1000001", phone=PHONE):
    account = await add_account(runtime, card, phone=phone, language="en")
    await add_reading(runtime, account, "2026-04-01", 1000, 500)
    await add_reading(runtime, account, "2026-05-01", 1100, 550)
    return account


async def pay(runtime, account, amount):
    async with runtime.write() as tx:
        await record_payment(
            tx, account=account, reference=f"{account.card}-{amount}", day=tx.today, amount=Decimal(amount)
        )


async def test_a_month_from_the_request_for_a_reading_to_the_last_reminder(runtime):
    account = await add_account(runtime, "1000001", phone=PHONE, language="en")
    await add_reading(runtime, account, "2026-04-01", 1000, 500)
    done = {}
    for day in (date(2026, 4, 28) + timedelta(days=number) for number in range(28)):
        if day == date(2026, 5, 2):
            await add_reading(runtime, account, "2026-05-02", 1100, 550, source="customer")
        if did := await jobs_at(runtime, f"{day}T10:00"):
            done[f"{day:%m-%d}"] = did
    assert done == {
        "04-30": {"ask_for_readings": 1},
        "05-02": {"drop_needless_reminders": 1},
        "05-04": {"issue_bills": 1, "announce_bills": 1},
        "05-09": {"remind_of_bills": 1},
        "05-13": {"remind_of_bills": 1},
    }
    assert await queued(runtime) == [
        "Card 1000001: your April electricity bill is 6,472.00 AMD, due by 11 May. Send WHY for details.",
        "Card 1000001: a reminder that 6,472.00 AMD for electricity is due by 11 May. "
        "If you have paid, thank you. STOP ends reminders.",
        "Card 1000001: 6,472.00 AMD for electricity was due by 11 May and is unpaid. "
        "If the bill is wrong, send CLAIM.",
    ]


async def test_only_those_without_a_reading_are_asked_for_one(runtime):
    await read_card(runtime)
    await add_account(runtime, "1000002", phone="+37491000002", language="en")
    await add_account(runtime, "1000003", phone="+37491000003", bill_from=Month(2026, 5))
    await jobs_at(runtime, "2026-05-03T10:00")
    assert await queued(runtime) == [
        "Card 1000002: please send your April meter reading by 3 May. "
        "Reply READ and the figures. STOP ends reminders."
    ]


async def test_a_reminder_is_for_what_is_left_and_is_dropped_once_that_is_paid(runtime):
    paid, slow = await read_card(runtime), await read_card(runtime, "1000002", "+37491000002")
    await jobs_at(runtime, "2026-05-04T10:00")
    await pay(runtime, paid, 6472)
    await pay(runtime, slow, 6000)
    await jobs_at(runtime, "2026-05-09T00:01")
    (reminder,) = await queued(runtime, "bill-due")
    assert reminder.startswith("Card 1000002: a reminder that 472.00 AMD")
    await pay(runtime, slow, 472)
    await jobs_at(runtime, "2026-05-09T08:00")
    await jobs_at(runtime, "2026-05-13T10:00")
    assert await queued(runtime, "bill-due") == await queued(runtime, "bill-overdue") == []


async def test_stop_ends_reminders_but_not_the_bill(runtime):
    await read_card(runtime)
    await sms(runtime, PHONE).send("STOP")
    for day in ("05-04", "05-09", "05-13", "05-31"):
        await jobs_at(runtime, f"2026-{day}T10:00")
    assert len(await queued(runtime)) == len(await queued(runtime, "bill-issued")) == 1


@pytest.mark.parametrize(
    ("back", "sent"),
    [("2026-05-11", ["announce_bills"]), ("2026-05-15", ["remind_of_bills"]), ("2026-05-25", [])],
)
async def test_catching_up_sends_nothing_stale(runtime, back, sent):
    await billed_card(runtime)  # due on the 12th
    assert list(await jobs_at(runtime, f"{back}T10:00")) == sent
    assert len(await queued(runtime)) == len(sent)


async def test_a_reminder_does_not_overtake_the_bill_that_it_reminds_of(runtime):
    await billed_card(runtime)  # due on the 12th
    move_to(runtime, "2026-05-11T10:00")
    # The scheduler starts every job at once, so after downtime either may come first.
    for job in (bill_messages.remind_of_bills, bill_messages.announce_bills, bill_messages.remind_of_bills):
        await job.work(runtime)
    assert len(await queued(runtime)) == len(await queued(runtime, "bill-issued")) == 1


@pytest.mark.parametrize(
    ("today", "sent"), [("2026-05-05", "April electricity bill is"), ("2026-12-18", "waiting for")]
)
async def test_a_year_of_history_makes_one_message(runtime, today, sent):
    account = await add_account(runtime, "1000001", phone=PHONE, language="en", bill_from=Month(2025, 5))
    for number, month in enumerate(Month(2025, 5).until(Month(2026, 6))):
        await add_reading(runtime, account, str(month.start), 100 * number, 50 * number)
    assert (await jobs_at(runtime, f"{today}T10:00"))["issue_bills"] == 12
    (message,) = await queued(runtime)
    assert sent in message


async def test_a_held_bill_asks_once_for_a_reading_and_is_issued_when_it_comes(runtime, monkeypatch):
    await read_card(runtime, "1000002", None)
    account = await add_account(runtime, "1000001", phone=PHONE, language="en")
    await add_reading(runtime, account, "2026-04-01", 1000, 500)
    assert await jobs_at(runtime, "2026-05-04T10:00") == {"issue_bills": 1, "ask_about_held_bills": 1}
    assert await jobs_at(runtime, "2026-05-05T10:00") == {}

    runs, issue = [], bill_run.issue_bills

    async def recorded(runtime, *, through, hold_backlogs, **which):
        runs.append(which)
        return await issue(runtime, through=through, hold_backlogs=hold_backlogs, **which)

    monkeypatch.setattr(bill_run, "issue_bills", recorded)
    assert await jobs_at(runtime, "2026-05-05T10:01") == await jobs_at(runtime, "2026-05-05T11:01") == {}
    await add_reading(runtime, account, "2026-05-05", 1136, 568, source="customer")
    assert await jobs_at(runtime, "2026-05-05T11:02") == {
        "issue_bills": 1,
        "announce_bills": 1,
        "drop_needless_reminders": 1,
    }
    assert runs == [{"only_held": True}, {"account_ids": [account.id]}]


async def test_replicas_running_at_once_do_everything_once(runtime, settings, clock, monkeypatch):
    monkeypatch.setattr(reading_requests, "BATCH", 2)
    accounts = [await read_card(runtime, f"100000{n}", f"+3749100000{n}") for n in range(7)]
    for account in accounts:
        await claim(runtime, account)
    done = Counter()
    async with open_runtime(settings, clock) as other:
        for day in ("05-05", "05-10", "05-14", "05-31"):
            move_to(runtime, f"2026-{day}T10:00")
            for reports in await asyncio.gather(run_due_jobs(runtime), run_due_jobs(other)):
                assert not any(report.failed for report in reports)
                done.update({report.name: report.done for report in reports})
    assert +done == {
        "issue_bills": 7,
        "announce_bills": 7,
        "remind_of_bills": 14,
        "case_deadlines": 7,
        "ask_for_readings": 7,
    }
    assert len(await queued(runtime)) == 5 * 7


async def test_a_pass_that_dies_goes_on_from_its_last_whole_batch(runtime, monkeypatch):
    for number in range(5):
        await add_account(runtime, f"100000{number}", phone=f"+3749100000{number}")
    batches, notify_many = [], reading_requests.notify_many

    async def dying_in_the_second(tx, requests):
        batches.append([request.account_id for request in requests])
        queued_now = await notify_many(tx, requests)
        if len(batches) == 2:
            raise ConnectionError
        return queued_now

    monkeypatch.setattr(reading_requests, "BATCH", 2)
    monkeypatch.setattr(reading_requests, "notify_many", dying_in_the_second)
    move_to(runtime, "2026-04-30T10:00")
    assert [report.name for report in await run_due_jobs(runtime) if report.failed] == ["ask_for_readings"]
    assert await jobs_at(runtime, "2026-04-30T10:01") == {"ask_for_readings": 3}
    assert batches == [[1, 2], [3, 4], [3, 4], [5]]
    assert len(await queued(runtime)) == 5


async def test_one_failing_case_stops_neither_other_cases_nor_other_jobs(runtime, monkeypatch):
    account = await read_card(runtime)
    broken, sound = await claim(runtime, account, "One"), await claim(runtime, account, "Two")
    credit = deadline_watch.credit_lateness

    async def failing(tx, case):
        if case.id == broken.id:
            raise ArithmeticError
        return await credit(tx, case)

    monkeypatch.setattr(deadline_watch, "credit_lateness", failing)
    move_to(runtime, "2026-05-13T10:00")
    reports = {report.name: report for report in await run_due_jobs(runtime)}
    assert reports["case_deadlines"].failed
    assert reports["issue_bills"].done == 1
    (told,) = await queued(runtime, "case:")
    assert sound.number in told


async def test_the_scheduler_keeps_waking_jobs_beside_a_failing_and_an_endless_one(monkeypatch):
    runs, third_run = Counter(), asyncio.Event()

    async def endless(_runtime):
        runs["endless"] += 1
        try:
            await asyncio.Event().wait()
        finally:
            runs["stopped"] += 1

    async def failing(_runtime):
        runs["failing"] += 1
        if runs["failing"] == 3:
            third_run.set()
        raise ArithmeticError

    jobs = [Job(work.__name__, 0, "jobs.bills", work) for work in (endless, failing)]
    monkeypatch.setattr(scheduler, "all_jobs", lambda: jobs)
    async with scheduler.running_scheduler(None, tick=timedelta(milliseconds=10)):
        await asyncio.wait_for(third_run.wait(), 60)
    assert (runs["endless"], runs["stopped"]) == (1, 1)


@pytest.mark.parametrize(("language", "parts"), [("hy", 2), ("en", 1)])
def test_routine_messages_fit_their_sms_parts(language, parts):
    card, large = "1234567890", Decimal("987654321.99")
    for month in Month(2026, 1).until(Month(2027, 1)):
        day = month.end.replace(day=28)
        bill = IssuedBill(1, 1, card, month, day, day, large, "read", True)
        texts = [
            *(bill_messages.announcement(bill, owed) for owed in (0, large, large - 1)),
            *(bill_messages.reminder_text(each, bill, large) for each in bill_messages.REMINDER_DAYS),
            reading_requests.reading_request(card, month, day),
            reading_requests.held_bill_request(card, month),
        ]
        for text in texts:
            assert count_parts(written := text.render(language, sms=True)) <= parts, written


async def test_luys_jobs_says_what_it_did(sqlite_url, clock):
    async with open_runtime(Settings(database_url=sqlite_url), clock) as runtime:
        await read_card(runtime)
    first, second = (luys("--now", "2026-05-05T10:00", "jobs", database_url=sqlite_url) for _ in range(2))
    assert (first.returncode, first.stdout) == (0, "Bills issued: 1\nBills announced: 1\n")
    assert (second.returncode, second.stdout) == (0, "Nothing was due.\n")
