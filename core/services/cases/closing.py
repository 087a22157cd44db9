"""What every end of a case has in common."""

from core.services.approvals.acts import uncounted
from core.services.approvals.records import lapse_requests
from core.services.cases.lateness import credit_lateness
from core.services.cases.records import Case, Status, change_case
from core.services.staff.alerts import withdraw_case_alerts
from core.storage.transaction import Transaction


async def close_case(tx: Transaction, case: Case, *, status: Status, answer: str | None = None) -> Case:
    """Ends a locked, open case. If it is late the penalty is credited here, whether or not a job has run."""
    with uncounted(tx):
        case = await credit_lateness(tx, case)
    for kind in ("decision", "kind_change"):
        await lapse_requests(tx, case_id=case.id, kind=kind)
    await withdraw_case_alerts(tx, case_id=case.id)
    return await change_case(
        tx, case, status=status, answer=answer, closed_on=tx.today, awaiting_customer=False
    )
