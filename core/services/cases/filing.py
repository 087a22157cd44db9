"""Opening a case: a claim, an objection, a question or a request."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from sqlalchemy import insert

from core.refusals import OverLimit, Refusal
from core.rules.case_kinds import CASE_KINDS, FILED_KINDS
from core.rules.deadlines import case_deadline
from core.rules.months import Month
from core.services.approvals.acts import approvable
from core.services.billing.calculation.locks import lock_books
from core.services.billing.collection.reviewing import review_cards
from core.services.billing.ledger.bills import find_bill
from core.services.calendar import load_calendar
from core.services.cases.customer_acts import add_message
from core.services.cases.evidence import check_claimed
from core.services.cases.lateness import count_coming_lateness
from core.services.cases.notices import receipt, tell_customer
from core.services.cases.records import Case, ClaimedReading, case_by_id, claimed_columns, list_cases
from core.services.cases.text_limits import LONGEST_FROM_A_CUSTOMER, checked_case_text
from core.services.cases.timeline import record_event, timeline
from core.services.photos.store import checked_photos
from core.storage.accounts import Account
from core.storage.tables.cases import cases
from core.storage.transaction import Transaction
from locales import Text

OPEN_CASES_ON_A_CARD = 50
_OLDEST_LETTER = timedelta(days=90)


@dataclass(frozen=True, slots=True)
class Applicant:
    """Someone whose case is their own until it gives them a card. A code has proved the phone."""

    person_id: int
    name: str
    phone: str


@approvable("late_filing")
async def file_case(
    tx: Transaction,
    *,
    account: Account,
    kind: str,
    text: str,
    month: Month | None = None,
    claimed: ClaimedReading | None = None,
    photo_ids: Sequence[int] = (),
    received: date | None = None,
) -> Case:
    """Checks a claim or request, and opens its case.

    Filed again while it is open, it is the same case. Staff may say when a letter was `received`.
    If its deadline has then passed, the penalty that this brings counts towards the limit of approvals.
    """
    if kind not in FILED_KINDS:
        raise Refusal(Text("case.bad_kind", kinds=", ".join(FILED_KINDS)), field="kind")
    text = checked_case_text(text, field="text", longest=LONGEST_FROM_A_CUSTOMER)
    if claimed:
        await check_claimed(tx, claimed, account=account, month=month)
    if received is not None:
        tx.actor.require("agent")
        earliest = tx.today - _OLDEST_LETTER
        if not earliest <= received <= tx.today:
            raise Refusal(Text("case.bad_received", earliest=earliest), field="received")
    if month and not await find_bill(tx, account_id=account.id, month=month):
        raise Refusal(Text("case.no_such_bill", month=month), field="month")
    photo_ids = await checked_photos(tx, account_id=account.id, photo_ids=photo_ids)

    await lock_books(tx, [account.id])
    still_open = await list_cases(tx, account_ids=[account.id], only_open=True, limit=None)
    for case in still_open:
        if (case.kind, _gist(case.text), case.month, case.claimed) == (kind, _gist(text), month, claimed):
            await _add_new_photos(tx, case, photo_ids)
            return case
    if CASE_KINDS[kind].one_at_a_time and tx.actor.kind != "staff":
        for case in still_open:
            if case.kind == kind:
                return await add_message(tx, case=case, text=text, photo_ids=photo_ids)
    if len(still_open) >= OPEN_CASES_ON_A_CARD and tx.actor.kind != "staff":
        raise OverLimit(Text("case.too_many_open", count=len(still_open)))
    case = await open_case(
        tx,
        account=account,
        kind=kind,
        text=text,
        received=received or tx.sent_on,
        month=month,
        claimed=claimed,
        photo_ids=photo_ids,
    )
    if received:
        await count_coming_lateness(tx, case)
    return case


async def open_case(
    tx: Transaction,
    *,
    account: Account | Applicant,
    kind: str,
    text: str,
    received: date,
    month: Month | None = None,
    claimed: ClaimedReading | None = None,
    photo_ids: Sequence[int] = (),
) -> Case:
    """Stores a case from checked input, with its deadline by the calendar as it is today."""
    deadline = case_deadline(await load_calendar(tx), kind=kind, received=received).day
    whose: dict[str, object]
    if isinstance(account, Applicant):
        whose = {
            "person_id": account.person_id,
            "applicant_name": account.name,
            "applicant_phone": account.phone,
        }
    else:
        whose = {"account_id": account.id}
    row = insert(cases).values(
        **whose,
        kind=kind,
        status="open",
        text=text,
        month=month,
        received=received,
        deadline=deadline,
        filed_at=tx.now,
        filed_by=str(tx.actor),
        **claimed_columns(claimed),
    )
    case = await case_by_id(tx, await tx.scalar(row.returning(cases.c.id)))
    promised = {"deadline": deadline} if case.legal_deadline else {}
    event_id = await record_event(tx, case, "filed", text=text, photo_ids=photo_ids, **promised)
    await tell_customer(tx, case, event_id, receipt(case))
    if kind == "recalculation_objection":  # It may be a bar to disconnection (§100).
        await review_cards(tx, [case.account_id])
    return case


def _gist(text: str) -> list[str]:
    return text.casefold().split()


async def _add_new_photos(tx: Transaction, case: Case, photo_ids: Sequence[int]) -> None:
    known = {photo_id for event in await timeline(tx, case=case) for photo_id in event.photo_ids}
    if new := [photo_id for photo_id in photo_ids if photo_id not in known]:
        await record_event(tx, case, "message", photo_ids=new)
