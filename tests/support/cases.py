"""A billed card, staff to handle its cases, and what its customer has been sent."""

from datetime import datetime

from sqlalchemy import select

from core.actors import Actor
from core.jobs.due import run_due_jobs
from core.rules.months import Month
from core.services.billing.run.bill_run import issue_bills
from core.services.cases.filing import file_case
from core.services.staff.members import add_staff
from core.storage.tables.messages import outbox
from tests.support.records import add_account, add_reading

PHONE = "+37491000001"
CUSTOMER = Actor("customer", f"sms:{PHONE}")


async def billed_card(runtime, card="1000001", *, phone=PHONE, language="en", **columns):
    """April 2026 is billed: 100 kWh by day and 50 by night, 6,472.00 drams."""
    account = await add_account(runtime, card, phone=phone, language=language, **columns)
    await add_reading(runtime, account, "2026-04-01", 1000, 500)
    await add_reading(runtime, account, "2026-05-01", 1100, 550)
    await issue_bills(runtime, through=Month(2026, 4), account_ids=[account.id])
    return account


async def hire(runtime, name, role="agent"):
    async with runtime.write() as tx:
        return (await add_staff(tx, name=name, role=role, password_hash="never signs in")).actor


async def act(runtime, actor, service, **arguments):
    async with runtime.write(actor) as tx:
        return await service(tx, **arguments)


async def claim(runtime, account, text="The reading is too high", *, kind="billing_error", **arguments):
    return await act(runtime, CUSTOMER, file_case, account=account, kind=kind, text=text, **arguments)


def move_to(runtime, moment):
    runtime.clock.move_to(datetime.fromisoformat(moment))


async def jobs_at(runtime, moment):
    """What each job did, for those that did anything."""
    move_to(runtime, moment)
    reports = await run_due_jobs(runtime)
    assert [report.name for report in reports if report.failed] == []
    return {report.name: report.done for report in reports if report.done}


async def queued(runtime, key_prefix="", *, state="waiting"):
    """The texts of the messages whose keys begin so, oldest first."""
    query = select(outbox.c.text).where(outbox.c.key.startswith(key_prefix), outbox.c.state == state)
    async with runtime.read() as tx:
        return [
            text.replace("\xa0", " ") for text in (await tx.execute(query.order_by(outbox.c.id))).scalars()
        ]
