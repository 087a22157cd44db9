"""Filling the demo's database by living through fourteen months, with the product's own services."""

import secrets
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from argon2 import PasswordHasher

from api.demo import stories
from api.demo.archive import Archive
from api.demo.debts import set_sample_periods, tell_debts
from api.demo.enrolment import enrol
from api.demo.information import set_sample_texts
from api.demo.mailbox import stage_bill_delivery
from api.demo.moves import live_through_move
from api.demo.outages import stage_outages
from api.demo.town import READING_DAY
from core.actors import OPERATOR
from core.jobs.window import month_to_bill
from core.rules.calendar import Calendar
from core.rules.months import Month
from core.rules.tariffs import Tariff
from core.runtime import Runtime
from core.services.billing.changes.tariffs import add_tariffs
from core.services.billing.run.bill_run import issue_bills
from core.services.policies.subjects import conversations
from core.services.policies.values import set_policy
from core.services.staff.credentials import PasswordHash
from core.services.staff.members import add_staff

MORNING = time(10)
_MONTHS = 14
_DAY = timedelta(days=1)
_NOT_REAL = "Sample value for the demo, not a real tariff"


async def fill_with_history(runtime: Runtime) -> None:
    """Plays the demo town's past months.

    It leaves the clock on a working morning of this month, with the last bills out and not yet due.
    No scheduled job runs meanwhile: they catch up once the demo is open.
    """
    calendar, this_month = Calendar(), Month.of(runtime.clock.today())
    days = (this_month.start + 9 * _DAY - ago * _DAY for ago in range(90))
    opening, *earlier = filter(calendar.is_working_day, days)
    eventful = {day: ago for ago, day in enumerate(earlier[: stories.LONGEST_AGO], 1)}
    first = this_month - _MONTHS
    day = first.start
    runtime.clock.move_to(datetime.combine(day, MORNING))
    await enrol(runtime, since=first)
    await _open_office(runtime, first, this_month)
    await stage_bill_delivery(runtime)
    archive, storyteller = await Archive.open(runtime), stories.Storyteller(runtime)
    while day < opening:
        day += _DAY
        runtime.clock.move_to(datetime.combine(day, MORNING))
        if day.day == READING_DAY:
            await archive.read_meters(badly=day >= this_month.start)
        elif day.day == READING_DAY + 1:
            await issue_bills(runtime, through=month_to_bill(day))
        if day >= earlier[stories.LONGEST_AGO] or day == Month.of(day).last_day:
            await archive.take_payments()
        await live_through_move(runtime, this_month - 1, agent=stories.AGENT)
        if day in eventful:
            await storyteller.tell(eventful[day])
            await tell_debts(runtime, eventful[day])
    await stage_outages(runtime)


async def _open_office(runtime: Runtime, first: Month, last: Month) -> None:
    # A long random password needs no slow hash.
    quick = PasswordHasher(time_cost=1, memory_cost=8, parallelism=1)
    nobodys_password = PasswordHash(quick.hash(secrets.token_urlsafe()))
    prices = [
        Tariff(starts=first.start, kind="distribution", day=Decimal(10), source=_NOT_REAL),
        *(
            Tariff(starts=date(year, 5, 1), kind="surplus", day=Decimal(12), source=_NOT_REAL)
            for year in range(first.year - 1, last.year + 2)
        ),
    ]
    async with runtime.write(OPERATOR) as tx:
        for name, role in stories.STAFF.items():
            await add_staff(tx, name=name, role=role, password_hash=nobodys_password)
        await add_tariffs(tx, rows=prices)
        await set_sample_texts(tx)
        await set_sample_periods(tx)
        # The visitor is the call centre, on whatever day and hour they have moved the clock to.
        await set_policy(tx, name=conversations.OPENS.name, value="00:00")
        await set_policy(tx, name=conversations.CLOSES.name, value="24:00")
        await set_policy(tx, name=conversations.DAYS_OFF_TOO.name, value="on")
