"""Figures on cases by period, agent, kind and channel."""

from datetime import date

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import File, GivenDate, Line, Shown, ShownNumber
from api.rest.shown.cases import AnyKind
from core.services.reports.case_breakdown import Channel, Grouping, case_breakdown
from core.storage.transaction import Transaction

route = Routes("oversight", scope="cases")


class CaseFigures(Shown):
    group: str = Field(
        description="A day, a week's Monday, a month, an actor, a kind or a channel. Empty for none."
    )
    received: int
    answered: int
    withdrawn: int
    merged: int
    hours_to_answer: ShownNumber | None = Field(description="The mean, by the clock.")
    with_deadline: int = Field(description="Those of the answered that had a legal deadline.")
    in_time: int
    percent_in_time: int | None
    credits: ShownNumber = Field(description="Corrections in customers' favour.")
    charges: ShownNumber
    penalties: ShownNumber = Field(description="For lateness and over-billing, less those taken back.")
    asked_to_rate: int
    ratings: int
    rating: ShownNumber | None = Field(description="The mean, from 1 to 5.")


class CaseBreakdown(Shown):
    by: str
    first: date
    last: date
    rows: list[CaseFigures]
    total: CaseFigures


@route("GET", "/overview/cases", role="supervisor")
async def get_case_breakdown(
    tx: Transaction,
    by: Grouping = "week",
    first: GivenDate | None = None,
    last: GivenDate | None = None,
    agent: Line | None = None,
    kind: AnyKind | None = None,
    channel: Channel | None = None,
) -> CaseBreakdown:
    """From `first` to `last`, by default the last 30 days. `agent` is a member of staff's name."""
    found = await case_breakdown(tx, by=by, first=first, last=last, agent=agent, kind=kind, channel=channel)
    return CaseBreakdown.model_validate(found)


@route("GET", "/overview/cases/export", role="supervisor", media_types=("text/csv",))
async def export_case_breakdown(
    tx: Transaction,
    by: Grouping = "week",
    first: GivenDate | None = None,
    last: GivenDate | None = None,
    agent: Line | None = None,
    kind: AnyKind | None = None,
    channel: Channel | None = None,
) -> File:
    """The rows of `/overview/cases`, in UTF-8."""
    found = await case_breakdown(tx, by=by, first=first, last=last, agent=agent, kind=kind, channel=channel)
    return File(f"cases-by-{by}.csv", "text/csv", found.csv)
