"""A case as it stands now, and how to find one."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any, Literal

from sqlalchemy import ColumnElement, Select, func, select, update

from core.formats.case_numbers import case_id_of, case_number
from core.refusals import Conflict, NotFound
from core.rules.case_kinds import CASE_KINDS, CaseKind
from core.rules.months import Month
from core.services.billing.calculation.locks import lock_books
from core.services.billing.faults.disconnection import STILL_DISPUTED
from core.storage.attachments import Attachment
from core.storage.changes import announce
from core.storage.tables.accounts import accounts
from core.storage.tables.cases import cases
from core.storage.tables.staff import staff
from core.storage.transaction import Transaction
from locales import Text

Status = Literal[
    "open",
    "upheld",
    "rejected",
    "answered",
    "offered",
    "refused",
    "approved",
    "returned",
    "withdrawn",
    "merged",
]
UNANSWERED: tuple[Status, ...] = ("open", "withdrawn", "merged")


@dataclass(frozen=True, slots=True)
class ClaimedReading:
    """What the customer says the meter really showed.

    With no day given, that is at the end of the disputed month.
    """

    day: Decimal
    night: Decimal | None = None
    taken_on: date | None = None
    export_day: Decimal | None = None
    export_night: Decimal | None = None

    @property
    def registers(self) -> dict[str, Decimal]:
        names = ("day", "night", "export_day", "export_night")
        return {name: value for name in names if (value := getattr(self, name)) is not None}


@dataclass(frozen=True, slots=True)
class Case:
    id: int
    number: str
    card_id: int | None  # None, with an empty `card`, while the case is an applicant's
    card: str
    person_id: int | None
    applicant_phone: str | None
    customer: str
    kind: str
    status: Status
    text: str
    month: Month | None
    claimed: ClaimedReading | None
    received: date
    counts_from: date | None
    deadline: date
    extended: bool
    awaiting_customer: bool
    assignee_id: int | None
    assignee: str | None
    escalated: bool
    lateness: Literal["credited", "waived", "owed"] | None  # what became of the penalty for being late
    answer: str | None
    closed_on: date | None
    filed_at: datetime
    filed_by: str
    merged_into: str | None
    merged_deadline: date | None
    lateness_key: str | None
    still_disputed: bool  # an objection that was turned down, and is not finally resolved (§100)

    @property
    def account_id(self) -> int:
        """Returns the card's id, and so refuses whatever takes a card while there is none."""
        if self.card_id is None:
            raise Conflict(Text("case.no_card_yet", number=self.number))
        return self.card_id

    @property
    def is_open(self) -> bool:
        return self.status == "open"

    @property
    def terms(self) -> CaseKind:
        return CASE_KINDS[self.kind]

    @property
    def legal_deadline(self) -> bool:
        """Tells whether the law sets the deadline. If not, it is only a target for staff."""
        return self.terms.provision is not None

    @property
    def kind_label(self) -> Text:
        return Text(f"case.kind.{self.kind}")

    @property
    def status_label(self) -> Text:
        return Text(f"case.status.{self.status}")

    @property
    def title(self) -> Text:
        return Text(f"case.title.{self.kind}", number=self.number)

    @property
    def cause(self) -> str:
        """Returns the cause by which the books link a correction or a penalty to this case."""
        return f"case:{self.number}"

    @property
    def topic(self) -> str:
        """Returns the topic by which open pages follow this case."""
        return f"case:{self.id}"

    @property
    def attachment(self) -> Attachment:
        return Attachment("case", self.account_id, self.number)


_COLUMNS = [column for column in cases.c if column.name not in ("alerted", "account_id", "applicant_name")]
CASES = select(
    *_COLUMNS,
    STILL_DISPUTED.label("still_disputed"),
    cases.c.account_id.label("card_id"),
    func.coalesce(accounts.c.card, "").label("card"),
    func.coalesce(accounts.c.name, cases.c.applicant_name).label("customer"),
    staff.c.name.label("assignee"),
).select_from(cases.outerjoin(accounts).outerjoin(staff))
_REGISTERS = ("day", "night", "taken_on", "export_day", "export_night")


def claimed_columns(claimed: ClaimedReading | None) -> dict[str, object]:
    return {f"claimed_{name}": getattr(claimed, name, None) for name in _REGISTERS}


async def fetch_cases(tx: Transaction, query: Select[Any]) -> list[Case]:
    """Runs a narrowed `CASES` query, and returns its cases."""
    found = []
    for row in await tx.execute(query):
        values = row._asdict()
        reading = {name: values.pop(f"claimed_{name}") for name in _REGISTERS}
        claimed = None if reading["day"] is None else ClaimedReading(**reading)
        found.append(Case(number=case_number(row.id), claimed=claimed, **values))
    return found


async def case_by_id(tx: Transaction, case_id: int) -> Case:
    (case,) = await fetch_cases(tx, CASES.where(cases.c.id == case_id))
    return case


async def find_case(tx: Transaction, number: str) -> Case | None:
    if (case_id := case_id_of(number)) is None:
        return None
    return next(iter(await fetch_cases(tx, CASES.where(cases.c.id == case_id))), None)


async def case_by_number(
    tx: Transaction, number: str, *, account_ids: Collection[int] | None = None, person_id: int | None = None
) -> Case:
    """Returns the case of that number, or refuses.

    With `account_ids`, another card's case is refused in the very words of one that does not exist.
    So is an applicant's case, unless it is that of `person_id`.
    """
    case = await find_case(tx, number)
    if case and account_ids is not None:
        is_own = case.card_id in account_ids if case.card_id else case.person_id == person_id
        case = case if is_own else None
    if case is None:
        raise NotFound(Text("case.no_such_case", number=number[:20]), field="number")
    return case


async def surviving_case(tx: Transaction, case: Case) -> Case:
    """Returns the case that goes on in a merged one's place, or else the case itself."""
    return await case_by_number(tx, case.merged_into) if case.merged_into else case


async def list_cases(
    tx: Transaction,
    *,
    account_ids: Collection[int],
    person_id: int | None = None,
    only_open: bool = False,
    before_id: int | None = None,
    limit: int | None = 50,
) -> list[Case]:
    """Returns a page of the cards' cases, and of the person's that have no card yet, newest first."""
    own: ColumnElement[bool] = cases.c.account_id.in_(account_ids)
    if person_id is not None:
        own |= (cases.c.person_id == person_id) & cases.c.account_id.is_(None)
    query = CASES.where(own).order_by(cases.c.id.desc()).limit(limit)
    if only_open:
        query = query.where(cases.c.status == "open")
    if before_id is not None:
        query = query.where(cases.c.id < before_id)
    return await fetch_cases(tx, query)


async def lock_case(tx: Transaction, case: Case) -> Case:
    """Locks a case, and returns it as it is once nobody else can change it.

    Acts touch the books, so the lock is theirs. An applicant's case first takes one of its own.
    """
    if case.person_id:
        await tx.lock(f"case:{case.id}")
        case = await case_by_id(tx, case.id)
    if case.card_id:
        await lock_books(tx, [case.card_id])
    return await case_by_id(tx, case.id)


async def locked_case_by_id(tx: Transaction, case_id: int) -> Case:
    return await lock_case(tx, await case_by_id(tx, case_id))


async def lock_open_case(tx: Transaction, case: Case) -> Case:
    return require_open(await lock_case(tx, case))


def require_open(case: Case) -> Case:
    if case.merged_into:
        raise Conflict(Text("casework.goes_on_as", number=case.number, into=case.merged_into))
    if not case.is_open:
        raise Conflict(Text("case.already_closed", number=case.number, status=case.status_label))
    return case


async def change_case(tx: Transaction, case: Case, **columns: object) -> Case:
    await tx.execute(update(cases).where(cases.c.id == case.id).values(columns))
    announce(tx, "cases", case.topic)
    return await case_by_id(tx, case.id)
