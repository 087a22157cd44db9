"""Asking for a repayment schedule: a proposal, the customer's code, and a supervisor's approval."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from sqlalchemy import insert, select

from core.formats.json_values import plain
from core.refusals import Conflict, Refusal
from core.rules.allocation import Payment
from core.rules.collection import monthly_instalments, most_instalments, unpaid_instalments
from core.services.billing.calculation.locks import lock_books
from core.services.billing.ledger.arrangements import Schedule, agree_schedule
from core.services.billing.ledger.balances import owed_on
from core.services.calendar import load_calendar
from core.services.cases.decisions import decide_case
from core.services.cases.filing import file_case
from core.services.cases.records import Case, list_cases, lock_open_case
from core.services.identity import codes
from core.services.policies.subjects.debt import (
    FIRST_INSTALMENT_DAYS,
    MOST_INSTALMENTS,
    SMALLEST_INSTALMENT,
)
from core.services.policies.values import policy_value
from core.storage.accounts import Account, account_by_id
from core.storage.tables.disconnections import schedule_requests
from core.storage.transaction import Transaction
from locales import Language, Text

_KIND = "instalments"


@dataclass(frozen=True, slots=True)
class Proposal:
    total: Decimal
    most_months: int
    instalments: tuple[Payment, ...]

    @property
    def months(self) -> int:
        return len(self.instalments)

    @property
    def description(self) -> Text:
        rows = [Text("penalty.instalment", day=each.day, amount=each.amount) for each in self.instalments]
        heading = Text("debt.plan.heading", total=self.total, count=self.months)
        return Text("common.lines", lines=[heading, *rows])

    @property
    def purpose(self) -> str:
        """Returns what a code is issued for, so that it confirms no other sum or number of months."""
        return f"{_KIND}:{self.months}:{self.total}"


async def propose_schedule(tx: Transaction, *, account: Account, months: int | None = None) -> Proposal:
    """Splits what the card has to pay over that many months, or over the most that the policies allow."""
    if not (total := (await owed_on(tx, account_id=account.id)).to_pay):
        raise Conflict(Text("debt.plan.no_debt"))
    limit, smallest = await policy_value(tx, MOST_INSTALMENTS), await policy_value(tx, SMALLEST_INSTALMENT)
    most = most_instalments(total, limit=limit, smallest=smallest)
    if months is not None and not 1 <= months <= most:
        raise Refusal(Text("debt.plan.outside_limits", most=most), field="months")
    days = await policy_value(tx, FIRST_INSTALMENT_DAYS)
    first = tx.today + timedelta(days=days)
    calendar = await load_calendar(tx)
    return Proposal(total, most, monthly_instalments(calendar, debt=total, count=months or most, first=first))


async def open_request(tx: Transaction, *, account_id: int) -> Case | None:
    cases = await list_cases(tx, account_ids=[account_id], only_open=True, limit=None)
    return next((case for case in cases if case.kind == _KIND), None)


async def send_schedule_code(
    tx: Transaction, *, account: Account, months: int, language: Language | None = None
) -> Proposal:
    """Texts the card's number a code that confirms this proposal."""
    proposal = await _new_proposal(tx, account, months)
    act = Text("debt.plan.act", total=proposal.total, count=months)
    await codes.send_code(
        tx, account=account, purpose=proposal.purpose, act=act, language=language or account.language
    )
    return proposal


async def request_schedule(
    tx: Transaction, *, account: Account, months: int, code: str, language: Language | None = None
) -> Case | None:
    """Files the proposal as a case if the code is right. Commit a None too, so that the try counts."""
    await lock_books(tx, [account.id])
    proposal = await _new_proposal(tx, account, months)
    if not await codes.redeem_code(tx, account=account, purpose=proposal.purpose, code=code):
        return None
    text = Text("debt.plan.filed_as", plan=proposal.description).render(language or account.language)
    case = await file_case(tx, account=account, kind=_KIND, text=text)
    row = {"case_id": case.id, "instalments": plain(list(proposal.instalments))}
    await tx.execute(insert(schedule_requests), row)
    return case


async def instalments_to_approve(tx: Transaction, *, case: Case) -> tuple[Payment, ...]:
    """Returns the schedule that approving an open case today would agree, if it asks for one.

    It is never harder than the one confirmed. What has been paid since comes off the first instalments, and
    if the first day has passed, all are put off by as long as the request has waited.
    """
    if case.kind != _KIND or not case.is_open:
        return ()
    stored = await tx.scalar(select(schedule_requests.c.instalments).filter_by(case_id=case.id))
    confirmed = [Payment(date.fromisoformat(each["day"]), Decimal(each["amount"])) for each in stored or ()]
    left = unpaid_instalments(confirmed, (await owed_on(tx, account_id=case.account_id)).to_pay)
    if not left or left[0].day >= tx.today:
        return left
    calendar, waited = await load_calendar(tx), (tx.today - case.received).days
    return tuple(Payment(calendar.after_days(each.day, waited), each.amount) for each in left)


async def approve_request(tx: Transaction, *, case: Case) -> Schedule:
    """Agrees the schedule that a case asks for, and answers the case. To refuse it, reject the case."""
    tx.actor.require("supervisor")
    case = await lock_open_case(tx, case)
    if not (instalments := await instalments_to_approve(tx, case=case)):
        raise Conflict(Text("debt.plan.nothing_to_approve"))
    account = await account_by_id(tx, case.account_id)
    answer = Text("debt.plan.approved").render(account.language)
    await decide_case(tx, case=case, outcome="answered", answer=answer)
    # Answering late credits a penalty, which lowers the debt.
    left = unpaid_instalments(instalments, (await owed_on(tx, account_id=account.id)).to_pay)
    if not left:
        raise Conflict(Text("debt.plan.nothing_to_approve"))
    return await agree_schedule(tx, account=account, instalments=left)


async def _new_proposal(tx: Transaction, account: Account, months: int) -> Proposal:
    if case := await open_request(tx, account_id=account.id):
        raise Conflict(Text("debt.plan.already_asked", number=case.number))
    return await propose_schedule(tx, account=account, months=months)
