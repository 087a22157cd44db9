"""An approval, as its list and the acts that wait both show it."""

from datetime import date, datetime
from typing import Any

from pydantic import Field

from api.rest.shapes import Shown, ShownMonth, ShownNumber, ShownText
from api.rest.shown.cases import CaseStanding


class ApprovalLine(Shown):
    card: str
    kind: str
    label: ShownText
    amount: ShownNumber = Field(description="What is in the customer's favour is negative.")
    month: ShownMonth | None


class ApprovalCase(Shown):
    number: str
    deadline: date = Field(description="It runs on while the approval waits.")


class Approval(Shown):
    id: str
    kind: str = Field(description="Such as decision, breach, refund, outage_credits or large_bill.")
    label: ShownText
    status: str = Field(description="waiting, approved, declined, withdrawn or lapsed.")
    version: str = Field(description="Changes whenever what would be posted, or the case, is seen to change.")
    amount: ShownNumber = Field(description="What counts against the limit. Never negative.")
    card: str | None
    outage_id: int | None
    case: ApprovalCase | None
    standing: CaseStanding | None = Field(description="Of the case, against its deadline.")
    lines: list[ApprovalLine] = Field(description="What approving posts.")
    details: dict[str, Any] = Field(
        description="What was entered, for people to read: its fields may change."
    )
    asked_at: datetime
    asked_by: str
    ended_at: datetime | None
    ended_by: str | None
    reason: str | None = Field(description="Why it was declined.")


class Waiting(Shown):
    approval: Approval
