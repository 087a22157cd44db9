"""A case, as its customer's and its staff's routes both show it."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import TYPE_CHECKING, Any, Literal

from pydantic import Field

from api.rest.shapes import GivenDate, Shown, ShownDate, ShownMonth, ShownNumber, ShownText
from api.rest.shown.registers import GivenRegisters
from core.rules.case_kinds import CASE_KINDS, FILED_KINDS
from core.services.calendar import load_calendar
from core.services.cases import records
from core.services.cases.deadline_status import deadline_status
from core.storage.transaction import Transaction

if TYPE_CHECKING:
    AnyKind = str
    FiledKind = str
else:
    AnyKind = Literal[tuple(CASE_KINDS)]
    FiledKind = Literal[FILED_KINDS]


class RightReading(GivenRegisters):
    """What the meter really showed; with no `date`, at the end of the disputed month.

    A decision keeps a later date, and interpolates the month's end from it.
    """

    date: GivenDate | None = None

    @property
    def claimed(self) -> records.ClaimedReading:
        return records.ClaimedReading(self.day, self.night, self.date, self.export_day, self.export_night)


def reading_fields(under: str) -> dict[str, str]:
    """Returns where a `RightReading` stands in a body, by the names that the services give its fields."""
    return {"taken_on": f"{under}.date"} | {name: f"{under}.{name}" for name in GivenRegisters.model_fields}


class ClaimedReading(Shown):
    date: ShownDate | None = Field(validation_alias="taken_on")
    day: ShownNumber
    night: ShownNumber | None
    export_day: ShownNumber | None
    export_night: ShownNumber | None


class CaseStanding(Shown):
    """A closed case stands as it did on the day it was closed."""

    days_left: int = Field(description="Business days.")
    due_today: bool
    overdue: bool
    can_extend: bool
    calendar_deadline: date | None = Field(description="What the calendar would give now, if that differs.")
    label: ShownText


class Case(Shown):
    number: str
    card: str
    customer: str
    kind: str = Field(description=f"One of {', '.join(CASE_KINDS)}.")
    status: str = Field(
        description="open, upheld, rejected, answered, offered, refused, withdrawn or merged."
    )
    text: str
    month: ShownMonth | None
    claimed: ClaimedReading | None
    received: date
    deadline: date
    legal_deadline: bool = Field(description="If false, `deadline` is staff's own target, with no penalty.")
    standing: CaseStanding
    extended: bool
    awaiting_customer: bool
    assignee: str | None
    escalated: bool
    lateness: str | None = Field(description="The penalty for a missed deadline: credited or waived.")
    still_disputed: bool = Field(description="An objection that was turned down and is not finally resolved.")
    answer: str | None
    closed_on: date | None
    filed_at: datetime
    filed_by: str
    merged_into: str | None = Field(description="For a `merged` case, the number of the one that goes on.")


async def with_deadline_status(tx: Transaction, cases: Sequence[records.Case]) -> list[dict[str, Any]]:
    calendar = await load_calendar(tx)
    return [
        {name: getattr(case, name) for name in Case.model_fields if name != "standing"}
        | {"standing": deadline_status(case, calendar=calendar, today=tx.today)}
        for case in cases
    ]


async def shown_case(tx: Transaction, case: records.Case) -> Case:
    return Case.model_validate(*await with_deadline_status(tx, [case]))
