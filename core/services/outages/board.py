"""The dispatchers' board: open reports grouped by area, and what can be done with them."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import ColumnElement, and_, func, select

from core.formats.folding import fold
from core.formats.phones import normalise_phone
from core.refusals import Conflict, Refusal
from core.services.outages.areas import known_areas
from core.services.outages.entering import Entry, enter_outage
from core.services.outages.notices import attach_late_reports
from core.services.outages.records import Outage, lock_outages
from core.services.outages.reports import (
    OPEN,
    Report,
    Reporter,
    change_reports,
    ongoing_outage,
    report_by_id,
    report_no_power,
    select_reports,
    tell_reporters,
    withdraw_spent_alert,
)
from core.services.outages.wording import about
from core.storage.accounts import Account
from core.storage.audit import audit
from core.storage.tables.outages import outage_reports
from core.storage.transaction import Transaction
from locales import Text

_REPORT = outage_reports.c


@dataclass(frozen=True, slots=True)
class Group:
    """An area's open reports. Those that no area is known for are one group, with `area` None."""

    area: str | None
    reports: int
    cards: int
    neighbours_out: int
    reopened: int
    first_at: datetime
    last_at: datetime


async def report_groups(tx: Transaction) -> list[Group]:
    """Returns the groups, the largest first."""
    query = select(
        _REPORT.area,
        func.count(),
        func.count(_REPORT.account_id.distinct()),
        func.count().filter(_REPORT.neighbours_out),
        func.count().filter(_REPORT.times_reopened > 0),
        func.min(_REPORT.reported_at),
        func.max(_REPORT.reported_at),
    )
    groups = [Group(*row) for row in await tx.execute(query.where(OPEN).group_by(_REPORT.area))]
    return sorted(groups, key=lambda each: (-each.reports, each.first_at))


async def count_open_reports(tx: Transaction) -> int:
    return int(await tx.scalar(select(func.count()).select_from(outage_reports).where(OPEN)))


async def open_reports(
    tx: Transaction, *, area: str | None = None, unplaced: bool = False, after_id: int = 0, limit: int = 50
) -> list[Report]:
    """Returns a page of open reports, oldest first: all, or an area's, or those with no area."""
    if area and not area.isprintable():
        return []
    where = [_REPORT.area == (area or None)] if area or unplaced else []
    return await select_reports(tx, OPEN, _REPORT.id > after_id, *where, limit=limit)


async def report_for_caller(
    tx: Transaction, *, account: Account | None, address: str = "", phone: str = ""
) -> Report:
    """Records a report made by telephone. News goes to the card's number, or else to the caller's."""
    tx.actor.require("agent")
    if account:
        reporter = Reporter("sms", account.phone or "", account.language)
    elif (number := normalise_phone(phone) if phone else "") is not None:
        reporter = Reporter("sms", number, "hy")
    else:
        raise Refusal(Text("contact.not_a_phone"), field="phone")
    return (await report_no_power(tx, reporter, account=account, place=address))[0]


async def declare_outage(
    tx: Transaction, *, area: str | None = None, report_id: int | None = None, whole_area: bool = True
) -> Outage:
    """Makes an area's open reports, or one report, into a fault that began with the first of them.

    It is of the whole area, or else only of the cards that reported. Everyone whom it covers is told.
    """
    tx.actor.require("agent")
    await lock_outages(tx)
    area = await _as_on_the_board(tx, area)
    reports = await select_reports(tx, _chosen(area, report_id))
    if not reports:
        raise Conflict(Text("outage.no_open_reports"))
    start = min(each.reported_at for each in reports).replace(second=0, microsecond=0)
    if area and whole_area:
        return await enter_outage(tx, Entry(start=start, areas=[area]))
    return await enter_outage(tx, Entry(start=start, cards=[each.card for each in reports if each.card]))


async def close_reports(tx: Transaction, *, area: str | None = None, report_id: int | None = None) -> int:
    """Closes an area's open reports, or one, as no fault of the network's, and tells those who made them."""
    tx.actor.require("agent")
    await lock_outages(tx)
    area = await _as_on_the_board(tx, area)
    reports = await change_reports(tx, _chosen(area, report_id), state="closed", closed_at=tx.now)
    if not reports:
        raise Conflict(Text("outage.no_open_reports"))
    told = [(each, about(Text("outage.report_closed"), cards=each.card)) for each in reports]
    await tell_reporters(tx, told, key=f"outage_report:{reports[0].id}:closed:{tx.now.isoformat()}")
    await audit(tx, "outage.reports_closed", area=area, reports=len(reports))
    return len(reports)


async def place_report(tx: Transaction, *, report_id: int, area: str) -> Report:
    """Puts an open report in an area. If that area has an outage, the one who reported is told of it."""
    tx.actor.require("agent")
    if not (areas := await known_areas(tx, [area], field="area")):
        raise Refusal(Text("books.text_needed"), field="area")
    await lock_outages(tx)
    before = await report_by_id(tx, report_id)
    if not await change_reports(tx, _chosen(None, report_id), area=areas[0], alert_key=None):
        raise Conflict(Text("outage.no_open_reports"))
    if before.alert_key:
        await withdraw_spent_alert(tx, before.alert_key)
    if outage := await ongoing_outage(tx, account=None, area=areas[0]):
        await attach_late_reports(tx, outage)
    return await report_by_id(tx, report_id)


async def _as_on_the_board(tx: Transaction, area: str | None) -> str | None:
    """Returns a group's area for its name in any letter case or alphabet."""
    listed = [each.area for each in await report_groups(tx) if each.area]
    alike = [each for each in listed if fold(each) == fold(area or "")]
    return alike[0] if len(alike) == 1 else area


def _chosen(area: str | None, report_id: int | None) -> ColumnElement[bool]:
    if (not area) == (report_id is None) or not (area or "").isprintable():
        raise Refusal(Text("outage.area_or_report"), field="area")
    return and_(OPEN, _REPORT.area == area if area else _REPORT.id == report_id)
