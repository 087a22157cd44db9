"""Months that another system has billed are not billed again by themselves."""

from sqlalchemy import select

from core.actors import OPERATOR
from core.imports.undoing import undo_import
from core.jobs.due import run_due_jobs
from core.rules.months import Month
from core.services.staff.alerts import list_alerts
from core.storage.tables.accounts import accounts
from core.storage.tables.messages import outbox
from tests.imports.office import said

ACCOUNTS = "card,name,phone\n1,Year,+37491000001\n2,Four,+37491000002\n3,Three,+37491000003\n"
FIRST = {1: Month(2025, 5), 2: Month(2026, 1), 3: Month(2026, 2)}
READINGS = "card,date,day,night\n" + "".join(
    f"{card},{month.start},{100 * number},{50 * number}\n"
    for card, first in FIRST.items()
    for number, month in enumerate(first.until(Month(2026, 6)))
)


async def run_jobs(runtime):
    reports = await run_due_jobs(runtime)
    assert not any(each.failed for each in reports)
    return {each.name: each.done for each in reports if each.done}


async def test_a_long_backlog_waits_in_silence_until_staff_state_a_month(
    runtime, office, books, api, new_desk
):
    await office.load("accounts", ACCOUNTS)
    for report in (
        await office.send("readings", READINGS, dry_run=True),
        await office.send("readings", READINGS),
        await office.send("accounts", ACCOUNTS),
    ):
        assert "2025-05 – 2026-04 by `luys bill`. The scheduler holds it" in said(report)
        assert "2026-01 – 2026-04 by `luys bill`" in said(report)
        assert "2026-02 – 2026-04, as far as" in said(report)

    assert await run_jobs(runtime) == {"issue_bills": 3, "watch_backlogs": 2, "announce_bills": 1}
    assert await books.held() == {"1": ("2025-05", "backlog"), "2": ("2026-01", "backlog")}
    books.on("2026-05-31")  # The others are asked for a reading.
    assert "watch_backlogs" not in await run_jobs(runtime)
    assert await office.rows(select(outbox.c.address).distinct()) == [("+37491000003",)]
    assert len(await books.look(list_alerts)) == 1
    assert (await api.post("/held-bills/1/retry"))["held"]["cause"] == "backlog"

    desk = await new_desk("Ani", "supervisor")
    assert "State the first month" in (await desk.open("/held-bills")).text
    await desk.open("/cards/1/opening")
    await desk.send("/cards/1/opening/bill-from", bill_from="2026-04")
    assert (await run_jobs(runtime))["issue_bills"] == 1
    refused = await api.refused("PUT", "/accounts/1/bill-from", {"bill_from": "2026-03"})
    assert refused == (409, "golive.bill_from.fixed", "bill_from")

    assert (await books.run("2026-04")).issued == 4  # It was told to.
    await run_jobs(runtime)
    assert (await books.held(), await books.look(list_alerts)) == ({}, [])


async def test_a_move_leaves_a_long_backlog_held_until_its_first_month_is_stated(runtime, office, books, api):
    await office.load("accounts", ACCOUNTS)
    await office.load("readings", READINGS)
    await office.load("moves", "card,date,day,night\n1,2026-05-05,1210,600\n")
    leaver = await office.account("1")
    await run_jobs(runtime)
    assert (await books.bills(leaver), (await books.held())["1"]) == ([], ("2025-05", "backlog"))
    await api.put("/accounts/1/bill-from", {"bill_from": "2026-04"})
    await run_jobs(runtime)
    assert [str(bill.total) for bill in await books.bills(leaver)] == ["6472.00", "464.80"]


async def test_bill_from_goes_to_the_unbilled_cards_of_either_file_and_can_be_undone(runtime, office, api):
    async def first_months():
        return [
            month and str(month)
            for (month,) in await office.rows(select(accounts.c.bill_from).order_by("card"))
        ]

    await office.load("accounts", ACCOUNTS)
    await office.load("readings", READINGS)
    await run_jobs(runtime)
    report = await office.send("readings", READINGS, bill_from=Month(2026, 4))
    assert "2 cards with no bill yet would be billed for 2026-04," in said(report)
    assert await first_months() == ["2026-04", "2026-04", None]
    (await undo_import(runtime, which="last", actor=OPERATOR)).raise_if_refused()
    assert await first_months() == [None, None, None]

    own = "card,name,bill_from\n1,Year,\n2,Four,2026-03\n3,Three,\n4,New,\n"
    await api.post("/imports/accounts", own.encode(), bill_from="2026-04")
    assert await first_months() == ["2026-04", "2026-03", None, "2026-04"]
    assert (await run_jobs(runtime))["issue_bills"] == 3


async def test_the_console_carries_bill_from_through_its_preview(office, new_desk):
    desk = await new_desk("Ani", "supervisor")
    await desk.open("/import")
    await desk.upload("/import", "cards.csv", ACCOUNTS.encode(), kind="accounts", bill_from="2026-04")
    assert "would be billed for 2026-04" in desk.page.text
    await desk.send("/import/confirm")
    assert (await office.account("1")).bill_from == Month(2026, 4)
