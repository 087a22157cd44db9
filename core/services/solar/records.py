"""An application as it stands now, and how to find one."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal, cast

from sqlalchemy import ColumnElement, and_, or_, select, update

from core.formats.case_numbers import case_id_of
from core.refusals import Conflict, NotFound
from core.rules.months import Month
from core.services.billing.calculation.locks import lock_books
from core.services.cases.records import CASES, Case, fetch_cases
from core.storage.attachments import Attachment
from core.storage.tables.accounts import accounts
from core.storage.tables.cases import cases
from core.storage.tables.solar import application_points, applications
from core.storage.transaction import Transaction
from locales import Text

Status = Literal["open", "withdrawn", "refused", "offered", "signed", "declined", "lapsed"]

_ROW, _POINT = applications.c, application_points.c


@dataclass(frozen=True, slots=True)
class Point:
    """Another card in an application. It has no `account_id` and no `name` until its holder consents."""

    card: str
    account_id: int | None
    name: str | None
    installed_kw: Decimal | None
    own: bool
    state: Literal["invited", "declined", "joining", "leaving"]

    @property
    def shown_state(self) -> str:
        """Returns the state as shown to the applicant, to whom a refusal would prove that the card exists."""
        return "invited" if self.state == "declined" else self.state


@dataclass(frozen=True, slots=True)
class Application:
    case: Case
    purpose: Literal["new", "change", "capacity"]
    status: Status
    installed_kw: Decimal | None
    points: tuple[Point, ...]
    sign_by: date | None
    last_day: date | None
    signed_on: date | None
    starts: Month | None

    @property
    def number(self) -> str:
        return self.case.number

    @property
    def account_id(self) -> int:
        return self.case.account_id

    @property
    def is_live(self) -> bool:
        return self.status in ("open", "offered")

    @property
    def status_label(self) -> Text:
        return Text(f"solar.status.{self.status}")

    @property
    def offer(self) -> Attachment | None:
        return Attachment("offer", self.account_id, self.number) if self.sign_by else None

    def having(self, *states: str) -> list[Point]:
        return [point for point in self.points if point.state in states]

    def require(self, status: Status) -> "Application":
        if self.status != status:
            raise Conflict(Text("solar.wrong_status", number=self.number, status=self.status_label))
        return self


async def application_by_number(
    tx: Transaction, number: str, *, account_ids: Collection[int] | None = None
) -> Application:
    """Returns the application of that number, or refuses.

    With `account_ids`, another card's is refused in the very words of one that does not exist.
    """
    case_id = case_id_of(number)
    found = [] if case_id is None else await select_applications(tx, _ROW.case_id == case_id)
    if not found or (account_ids is not None and found[0].account_id not in account_ids):
        raise NotFound(Text("solar.no_such_application", number=number[:20]), field="number")
    return found[0]


async def list_applications(
    tx: Transaction,
    *,
    account_ids: Collection[int] | None = None,
    only_live: bool = False,
    before_id: int | None = None,
    limit: int = 50,
) -> list[Application]:
    """Returns a page of applications, newest first.

    A live one awaits staff's answer or the applicant's signature.
    """
    conditions: list[ColumnElement[bool]] = []
    if account_ids is not None:
        conditions.append(cases.c.account_id.in_(account_ids))
    if only_live:
        conditions.append(
            or_(cases.c.status == "open", and_(_ROW.offer == "offered", _ROW.last_day >= tx.today))
        )
    if before_id is not None:
        conditions.append(_ROW.case_id < before_id)
    return await select_applications(tx, *conditions, limit=limit)


async def live_application(tx: Transaction, *, account_id: int) -> Application | None:
    """Returns the card's application that awaits an answer or a signature. A card has one at most."""
    return next(iter(await list_applications(tx, account_ids=[account_id], only_live=True)), None)


async def lock_application(tx: Transaction, application: Application) -> Application:
    """Locks an application and the memberships of its points, and returns it as it then is."""
    points = [point.account_id for point in application.points if point.account_id]
    await lock_books(tx, [application.account_id, *points])
    return await application_by_number(tx, application.number)


async def change_application(tx: Transaction, application: Application, **columns: object) -> Application:
    await tx.execute(update(applications).where(_ROW.case_id == application.case.id).values(columns))
    return await application_by_number(tx, application.number)


async def select_applications(
    tx: Transaction, *conditions: ColumnElement[bool], limit: int | None = None
) -> list[Application]:
    query = select(applications).join(cases).where(*conditions).order_by(_ROW.case_id.desc()).limit(limit)
    if not (rows := (await tx.execute(query)).all()):
        return []
    ids = [row.case_id for row in rows]
    case_of = {case.id: case for case in await fetch_cases(tx, CASES.where(cases.c.id.in_(ids)))}
    points = defaultdict(list)
    named = select(application_points, accounts.c.name).outerjoin(accounts).where(_POINT.case_id.in_(ids))
    for row in await tx.execute(named.order_by(_POINT.id)):
        points[row.case_id].append(
            Point(row.card, row.account_id, row.name, row.installed_kw, row.own, row.state)
        )
    return [
        Application(
            case=case_of[row.case_id],
            purpose=row.purpose,
            status=_status(case_of[row.case_id], row.offer, row.last_day, tx.today),
            installed_kw=row.installed_kw,
            points=tuple(points[row.case_id]),
            sign_by=row.sign_by,
            last_day=row.last_day,
            signed_on=row.signed_on,
            starts=row.starts,
        )
        for row in rows
    ]


def _status(case: Case, offer: str | None, last_day: date, today: date) -> Status:
    """Returns an application's status.

    An offer lapses with its last day, whether or not a job has noted it.
    """
    return "lapsed" if offer == "offered" and last_day < today else cast(Status, offer or case.status)
