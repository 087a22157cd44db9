"""What happens to a case by itself as its deadline nears and passes."""

from datetime import date

from sqlalchemy import ColumnElement, and_, func, or_, select

from core.clock import end_of
from core.services.calendar import load_calendar
from core.services.cases.lateness import credit_lateness
from core.services.cases.records import Case, case_by_id, change_case, lock_case
from core.services.cases.staff_acts import DEADLINE_ALERT, pass_to_supervisors
from core.services.cases.timeline import record_event
from core.services.staff.alerts import raise_alert, withdraw_case_alerts
from core.storage.tables.cases import cases
from core.storage.transaction import Transaction
from locales import Text

_ALERTED = func.coalesce(cases.c.alerted, "")


async def _needing_attention(tx: Transaction) -> ColumnElement[bool]:
    next_business_day = (await load_calendar(tx)).after_business_days(tx.today, 1)
    return and_(
        cases.c.status == "open",
        cases.c.deadline <= next_business_day,
        or_(
            and_(cases.c.deadline > tx.today, _ALERTED == ""),
            and_(cases.c.deadline == tx.today, _ALERTED != "due_today"),
            and_(cases.c.deadline < tx.today, _ALERTED != "overdue"),
        ),
    )


async def cases_needing_attention(tx: Transaction, *, after_id: int, limit: int) -> list[int]:
    due = select(cases.c.id).where(await _needing_attention(tx), cases.c.id > after_id)
    return list((await tx.execute(due.order_by(cases.c.id).limit(limit))).scalars())


async def attend_to_deadline(tx: Transaction, *, case_id: int) -> bool:
    """Acts on a case whose deadline is near or past.

    Only the present stage is announced, however many went by unseen. Returns False if nothing was left to do.
    """
    case = await lock_case(tx, await case_by_id(tx, case_id))
    if not await tx.scalar(select(cases.c.id).where(cases.c.id == case_id, await _needing_attention(tx))):
        return False
    stage = _stage(case.deadline, tx.today)
    if stage == "due_today" and case.legal_deadline:
        await pass_to_supervisors(tx, case, news_until=end_of(case.deadline))
    elif stage == "overdue":
        await withdraw_case_alerts(tx, case_id=case.id, key_prefix=DEADLINE_ALERT)
        await credit_lateness(tx, case)
        await _escalate_quietly(tx, case)
    wording = stage if case.legal_deadline else "unanswered"
    await raise_alert(
        tx,
        key=f"{DEADLINE_ALERT}{case.number}:{stage}:{case.deadline}",
        text=Text(f"case.alert.{wording}", title=case.title, deadline=case.deadline),
        role="agent" if stage == "due_soon" else "supervisor",
        staff_id=case.assignee_id if stage == "due_soon" else None,
        account_id=case.card_id,
        case_id=case.id,
    )
    await change_case(tx, case, alerted=stage)
    return True


def _stage(deadline: date, today: date) -> str:
    return "due_soon" if today < deadline else "due_today" if today == deadline else "overdue"


async def _escalate_quietly(tx: Transaction, case: Case) -> None:
    """Escalates a case without telling the customer.

    The last day went by with no job running. The news of the penalty is enough for the customer.
    """
    if not case.escalated:
        await record_event(tx, await change_case(tx, case, escalated=True), "escalated")
