"""A case as it stands now, and how to find one."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any, Literal

from sqlalchemy import Select, select, update

from core.formats.case_numbers import case_id_of, case_number
from core.refusals import Conflict, NotFound
from core.rules.case_kinds import CASE_KINDS, CaseKind
from core.rules.months import Month
from core.services.billing.calculation.locks import lock_books
from core.services.billing.faults.disconnection import STILL_DISPUTED
from core.storage.attachments import Attachment
from core.storage.tables.accounts import accounts
from core.storage.tables.cases import cases
from core.storage.tables.staff import staff
from core.storage.transaction import Transaction
from locales import Text

Status = Literal["open", "upheld", "rejected", "answered", "offered", "refused", "withdrawn"]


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
    account_id: int
    card: str
    customer: str
    kind: str
    status: Status
    text: str
    month: Month | None
    claimed: ClaimedReading | None
    received: date
    deadline: date
    extended: bool
    awaiting_customer: bool
    assignee_id: int | None
    assignee: str | None
    escalated: bool
    lateness: Literal["credited", "waived"] | None  # what became of the penalty for a missed deadline
    answer: str | None
    closed_on: date | None
    filed_at: datetime
    filed_by: str
    still_disputed: bool  # an objection that was turned down, and is not finally resolved (§100)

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
    def attachment(self) -> Attachment:
        return Attachment("case", self.account_id, self.number)


_COLUMNS = [column for column in cases.c if column.name != "alerted"]
CASES = select(
    *_COLUMNS,
    STILL_DISPUTED.label("still_disputed"),
    accounts.c.card,
    accounts.c.name.label("customer"),
    staff.c.name.label("assignee"),
).select_from(cases.join(accounts).outerjoin(staff))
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


async def case_by_number(tx: Transaction, number: str, *, account_ids: Collection[int] | None = None) -> Case:
    """Returns the case of that number, or refuses.

    With `account_ids`, another card's case is refused in the very words of one that does not exist.
    """
    case = await find_case(tx, number)
    if case is None or (account_ids is not None and case.account_id not in account_ids):
        raise NotFound(Text("case.no_such_case", number=number[:20]), field="number")
    return case


async def list_cases(
    tx: Transaction,
    *,
    account_ids: Collection[int],
    only_open: bool = False,
    before_id: int | None = None,
    limit: int | None = 50,
) -> list[Case]:
    """Returns a page of the cards' cases, newest first."""
    query = CASES.where(cases.c.account_id.in_(account_ids)).order_by(cases.c.id.desc()).limit(limit)
    if only_open:
        query = query.where(cases.c.status == "open")
    if before_id is not None:
        query = query.where(cases.c.id < before_id)
    return await fetch_cases(tx, query)


async def lock_case(tx: Transaction, case: Case) -> Case:
    """Locks a case, and returns it as it is once nobody else can change it.

    Acts touch the books, so the lock is theirs.
    """
    await lock_books(tx, [case.account_id])
    return await case_by_id(tx, case.id)


async def lock_open_case(tx: Transaction, case: Case) -> Case:
    return require_open(await lock_case(tx, case))


def require_open(case: Case) -> Case:
    if not case.is_open:
        raise Conflict(Text("case.already_closed", number=case.number, status=case.status_label))
    return case


async def change_case(tx: Transaction, case: Case, **columns: object) -> Case:
    await tx.execute(update(cases).where(cases.c.id == case.id).values(columns))
    return await case_by_id(tx, case.id)
