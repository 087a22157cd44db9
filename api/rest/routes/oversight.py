"""Alerts and the overview."""

from datetime import datetime

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import (
    PAGE,
    Cursor,
    Limit,
    Page,
    RecordId,
    Shown,
    ShownMonth,
    ShownNumber,
    ShownText,
    page,
)
from core.services.reports.case_figures import MOST_DAYS_APART, overview
from core.services.staff import alerts
from core.storage.transaction import Transaction

route = Routes("oversight", scope="cases")


class Alert(Shown):
    id: int
    at: datetime
    text: ShownText
    card: str | None
    case_number: str | None
    urgent: bool = Field(description="A customer reports danger to life or of fire.")


class OverviewMonth(Shown):
    month: ShownMonth
    answered: int
    in_time: int
    penalties: ShownNumber = Field(description="Credited to customers under §103, less those waived.")


class SelfService(Shown):
    """The messages in customers' own words of the last `days`, and those served without a person."""

    days: int
    messages: int
    served: int
    percent: int | None


class PhotoFigures(Shown):
    """The latest photos that were `read` with confidence, and what their senders made of the number."""

    read: int
    confirmed: int
    corrected: int = Field(description="Another number was recorded. The rest led to no reading.")
    percent: int | None = Field(description="The share confirmed.")


class Overview(Shown):
    open: int
    overdue: int
    due_today: int
    by_days_left: dict[int, int] = Field(description=f"By business days; {MOST_DAYS_APART} is that or more.")
    months: list[OverviewMonth]
    self_service: SelfService
    photos: PhotoFigures


@route("GET", "/alerts")
async def list_alerts(tx: Transaction, cursor: Cursor | None = None, limit: Limit = PAGE) -> Page[Alert]:
    """Those for the key's role, newest first. An alert meant for one member of staff is theirs alone."""
    found = await alerts.list_alerts(tx, before_id=cursor, limit=limit + 1)
    return page(Alert, found, limit, lambda alert: alert.id)


@route("POST", "/alerts/{alert_id}/dismiss")
async def dismiss_alert(tx: Transaction, alert_id: RecordId) -> None:
    await alerts.dismiss_alert(tx, alert_id=alert_id)


@route("GET", "/overview", role="supervisor")
async def get_overview(tx: Transaction) -> Overview:
    """The open cases, and the last six months."""
    return Overview.model_validate(await overview(tx))
