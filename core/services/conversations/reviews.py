"""A customer's request that a supervisor look again at a closed case. The review is a case of its own."""

from sqlalchemy import select

from core.refusals import Conflict
from core.services.cases.filing import file_case
from core.services.cases.records import Case, change_case, find_case, lock_case
from core.services.cases.text_limits import LONGEST_FROM_A_CUSTOMER, checked_case_text
from core.services.cases.timeline import record_event
from core.services.staff.alerts import raise_alert
from core.storage.accounts import account_by_id
from core.storage.tables.cases import case_events
from core.storage.transaction import Transaction
from locales import Text


async def open_review_of(tx: Transaction, case: Case) -> Case | None:
    asked = select(case_events.c.details).filter_by(case_id=case.id, kind="review_asked")
    details = await tx.scalar(asked.order_by(case_events.c.id.desc()).limit(1))
    review = await find_case(tx, details["review"]) if details else None
    return review if review and review.is_open else None


async def ask_for_review(tx: Transaction, *, case: Case, reason: str = "") -> Case:
    """Opens a review for the supervisors and returns it. While one is open, asking again returns that one."""
    reason = checked_case_text(reason, field="reason", longest=LONGEST_FROM_A_CUSTOMER, required=False)
    case = await lock_case(tx, case)
    if case.is_open or not case.answer:
        raise Conflict(Text("live.review.no_answer", number=case.number))
    if review := await open_review_of(tx, case):
        return review
    account = await account_by_id(tx, case.account_id)
    heading = Text("live.review.text", number=case.number).render(account.language)
    text = f"{heading}\n{reason}"[:LONGEST_FROM_A_CUSTOMER]
    review = await file_case(tx, account=account, kind="review", text=text, month=case.month)
    await record_event(tx, case, "review_asked", review=review.number)
    await record_event(tx, review, "review_of", reviewed=case.number)
    await raise_alert(
        tx,
        key=f"case-review:{review.number}",
        text=Text("live.review.alert", title=case.title),
        account_id=account.id,
        case_id=review.id,
    )
    return await change_case(tx, review, escalated=True)
