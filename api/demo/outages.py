"""The demo's made-up outages: one mended late, one under way, one planned, and reports that wait."""

from datetime import datetime, timedelta

from api.demo.cast import BAKERY, COTTAGE, FLAT, NEIGHBOURS
from api.demo.stories import AGENT, actor_of
from core.runtime import Runtime
from core.services.calendar import load_calendar
from core.services.outages.entering import Entry, enter_outage
from core.services.outages.reports import Reporter, report_no_power
from core.services.staff.members import staff_by_name
from core.storage.accounts import account_by_card

_HOUR, _DAY = timedelta(hours=1), timedelta(days=1)
_REPORTING = [each for each in NEIGHBOURS if each.area == "Սևան"][:3]


async def stage_outages(runtime: Runtime) -> None:
    async with runtime.read() as tx:
        agent = (await staff_by_name(tx, AGENT)).actor
        workday = (await load_calendar(tx)).after_business_days(tx.today, 4)
    async with runtime.write(agent) as tx:
        now = tx.now.replace(minute=0, second=0, microsecond=0)
        for entry in _entries(now, now + (workday - tx.today)):
            await enter_outage(tx, entry)
    for customer in _REPORTING:
        async with runtime.write(actor_of(customer)) as tx:
            account = await account_by_card(tx, customer.card)
            await report_no_power(
                tx, Reporter("sms", customer.phone, "hy"), account=account, neighbours_out=True
            )


def _entries(now: datetime, planned: datetime) -> list[Entry]:
    late = now - 2 * _DAY
    return [
        Entry(areas=[BAKERY.area], start=late, end=late + 5 * _HOUR, cause="Մալուխի վնասվածք"),
        Entry(areas=[COTTAGE.area], start=now - _HOUR, expected_end=now + 2 * _HOUR, cause="Ուժեղ քամի"),
        Entry(
            kind="planned",
            areas=[FLAT.area],
            start=planned,
            expected_end=planned + 3 * _HOUR,
            cause="Տրանսֆորմատորի փոխարինում",
        ),
    ]
