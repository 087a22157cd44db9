"""Asking a customer on Telegram to rate a closed case, and keeping their answer."""

from datetime import timedelta

from sqlalchemy import exists, select

from core.refusals import Conflict, Refusal
from core.services.cases.records import UNANSWERED, Case, case_by_id
from core.services.messaging.notifications import Notification, notify_many
from core.storage.tables.cases import cases
from core.storage.tables.casework import case_ratings
from core.storage.transaction import Transaction
from locales import Text

SCORES = range(1, 6)
_WORTH_ASKING = timedelta(days=3)


async def cases_to_rate(tx: Transaction) -> list[int]:
    """Returns the cases that were answered lately, and whose customers have not been considered."""
    answered = select(cases.c.id).where(
        cases.c.closed_on >= tx.today - _WORTH_ASKING,
        cases.c.status.not_in(UNANSWERED),
        cases.c.account_id.is_not(None),
        ~exists().where(case_ratings.c.case_id == cases.c.id),
    )
    return sorted((await tx.execute(answered)).scalars())


async def ask_for_rating(tx: Transaction, *, case_id: int) -> bool:
    """Asks once, never by SMS and not after STOP. Returns whether anybody was asked now."""
    case = await case_by_id(tx, case_id)
    row = tx.insert(case_ratings).values(case_id=case_id, asked=False).on_conflict_do_nothing()
    if case.is_open or not await tx.scalar(row.returning(case_ratings.c.case_id)):
        return False
    question = Notification(
        account_id=case.account_id,
        key=f"rating:{case.number}",
        text=Text("rating.question", title=case.title),
        buttons=[(Text(f"rating.score.{n}"), f"cmd:ratecase {case.number} {n}") for n in reversed(SCORES)],
        reminder=True,
        by_sms=False,
        expires_at=tx.now + _WORTH_ASKING,
    )
    if asked := bool(await notify_many(tx, [question])):
        await tx.execute(case_ratings.update().filter_by(case_id=case_id).values(asked=True))
    return asked


async def rate_case(tx: Transaction, *, case: Case, score: int) -> None:
    """Keeps the customer's rating. A case has one, so a second tap corrects the first."""
    if score not in SCORES:
        raise Refusal(Text("rating.how"), field="score")
    if case.status in UNANSWERED:
        raise Conflict(Text("rating.not_answered", number=case.number))
    rated = {"score": score, "rated_at": tx.now}
    row = tx.insert(case_ratings).values(case_id=case.id, asked=False, **rated)
    await tx.execute(row.on_conflict_do_update(index_elements=["case_id"], set_=rated))


async def rating_of(tx: Transaction, case: Case) -> int | None:
    score: int | None = await tx.scalar(select(case_ratings.c.score).filter_by(case_id=case.id))
    return score
