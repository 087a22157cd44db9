"""What staff should notice about an outage: that it overruns, and that it was planned against custom."""

from datetime import datetime, timedelta

from core.formats.steps import explain_step
from core.rules.outages import planning_warnings
from core.rules.yerevan import yerevan_date
from core.services.calendar import load_calendar
from core.services.outages.notices import attach_late_reports
from core.services.outages.records import Outage, lock_outages, outage_by_id
from core.services.staff.alerts import raise_alert
from core.storage.transaction import Transaction
from locales import Text


async def watch_outage(tx: Transaction, outage_id: int) -> int:
    """Joins stray reports to an ongoing outage, and alerts staff once when it overruns.

    An outage that nobody ends would answer for every later report. Returns how many things it did.
    """
    await lock_outages(tx)
    outage = await outage_by_id(tx, outage_id)
    done = await attach_late_reports(tx, outage)
    if outage.status == "ongoing" and _due_back(outage) < tx.now:
        text = Text("outage.alert.overdue", reference=outage.reference)
        done += await raise_alert(tx, key=overdue_alert_key(outage), text=text, role="agent")
    return done


def overdue_alert_key(outage: Outage) -> str:
    return f"outage_overdue:{outage.id}:{_due_back(outage).timestamp():.0f}"


async def warnings_of(tx: Transaction, outage: Outage) -> list[Text]:
    """Words how a planned outage that is still to end departs from the repealed rules."""
    if outage.kind != "planned" or outage.status not in ("ahead", "ongoing"):
        return []
    warnings = planning_warnings(
        start=outage.starts_at,
        end=outage.expected_end_at,
        entered=outage.entered_at,
        business_day=(await load_calendar(tx)).is_working_day(yerevan_date(outage.starts_at)),
    )
    return list(map(explain_step, warnings))


def _due_back(outage: Outage) -> datetime:
    return outage.expected_end_at or outage.starts_at + timedelta(hours=min(outage.limits["hours"].values()))
