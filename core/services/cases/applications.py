"""The case that carries an application for APP status, with its deadline (§88.6)."""

from typing import Literal

from core.services.cases.closing import close_case
from core.services.cases.filing import open_case
from core.services.cases.records import Case, lock_open_case
from core.services.cases.text_limits import checked_case_text
from core.services.cases.timeline import record_event
from core.storage.accounts import Account
from core.storage.transaction import Transaction


async def open_application_case(tx: Transaction, *, account: Account, text: str) -> Case:
    """Opens the case of an APP application.

    `text` sums the application up for staff and for the case file.
    """
    return await open_case(tx, account=account, kind="app_application", text=text, received=tx.sent_on)


async def close_application_case(
    tx: Transaction, *, case: Case, outcome: Literal["offered", "refused"], answer: str
) -> Case:
    """Closes an application's case with staff's answer.

    The caller tells the applicant, since it has the offer to send.
    """
    tx.actor.require("agent")
    answer = checked_case_text(answer, field="answer")
    case = await close_case(tx, await lock_open_case(tx, case), status=outcome, answer=answer)
    await record_event(tx, case, outcome, text=answer)
    return case
