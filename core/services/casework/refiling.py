"""What merging cases and changing their kind share: which cases allow it, and moving a deadline."""

from datetime import date

from sqlalchemy import select

from core.refusals import Conflict
from core.rules.case_kinds import FILED_KINDS
from core.services.cases.records import Case, change_case
from core.services.cases.staff_acts import DEADLINE_ALERT
from core.services.staff.alerts import withdraw_case_alerts
from core.storage.tables.disconnections import schedule_requests
from core.storage.tables.moves import move_notices
from core.storage.transaction import Transaction
from locales import Text


async def has_own_procedure(tx: Transaction, case: Case) -> bool:
    """Tells whether a case carries an application, a notice of moving out or a schedule to approve."""
    if case.kind not in FILED_KINDS:
        return True
    for table in (move_notices, schedule_requests):
        if await tx.scalar(select(table.c.case_id).where(table.c.case_id == case.id)):
            return True
    return False


async def refuse_own_procedure(tx: Transaction, case: Case) -> None:
    if await has_own_procedure(tx, case):
        raise Conflict(Text("casework.own_procedure", number=case.number))


async def move_deadline(tx: Transaction, case: Case, deadline: date) -> Case:
    """Gives a locked case another deadline, of which staff are then alerted afresh."""
    if deadline == case.deadline:
        return case
    await withdraw_case_alerts(tx, case_id=case.id, key_prefix=DEADLINE_ALERT)
    return await change_case(tx, case, deadline=deadline, alerted=None)


def deadline_notice(case: Case) -> list[Text]:
    return [Text("casework.told.deadline", deadline=case.deadline)] if case.legal_deadline else []
