"""Customers' reports of having no power. An area's open reports share one alert. They are not legal cases."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import ColumnElement, and_, insert, select, update

from core.refusals import NotFound, OverLimit, Refusal
from core.services.outages.areas import area_in_address
from core.services.outages.records import Outage, outages_affecting
from core.services.staff.alerts import raise_alert, withdraw_alert
from core.services.validation import checked_text
from core.storage.accounts import Account
from core.storage.allowances import Allowance
from core.storage.outbox import Lane, Outgoing, enqueue
from core.storage.tables.accounts import accounts
from core.storage.tables.outages import outage_reports
from core.storage.transaction import Transaction
from locales import Language, Text

LONGEST_PLACE = 300
# For so long after its end, having no power is taken for the same trouble.
STILL_OUT_WITHIN = timedelta(hours=24)
_PLACES_A_STRANGER = Allowance("outage_places", 5, timedelta(days=1))

_REPORT = outage_reports.c
_REPORTS = select(outage_reports, accounts.c.card).outerjoin_from(outage_reports, accounts)
OPEN = _REPORT.state == "open"


@dataclass(frozen=True, slots=True)
class Reporter:
    """Who reports, and is told what follows."""

    channel: str
    address: str
    language: Language


@dataclass(frozen=True, slots=True)
class Report:
    id: int
    channel: str
    address: str
    language: Language
    account_id: int | None
    card: str | None
    area: str | None
    place: str
    neighbours_out: bool | None
    breaker_checked: bool
    only_asked: bool
    state: str
    outage_id: int | None
    alert_key: str | None
    times_reopened: int
    reported_at: datetime
    closed_at: datetime | None


async def select_reports(
    tx: Transaction, *conditions: ColumnElement[bool], limit: int | None = None
) -> list[Report]:
    """Returns the reports that meet the conditions, oldest first."""
    rows = await tx.execute(_REPORTS.where(*conditions).order_by(_REPORT.id).limit(limit))
    return [Report(**row._asdict()) for row in rows]


async def report_by_id(tx: Transaction, report_id: int) -> Report:
    if found := await select_reports(tx, _REPORT.id == report_id):
        return found[0]
    raise NotFound(Text("outage.no_such_report"), field="report_id")


async def last_report(
    tx: Transaction, reporter: Reporter, *, account: Account | None, place: str | None = None
) -> Report | None:
    """Returns this person's report of the card, or of no card, if it stands or was lately closed."""
    conditions = [
        _REPORT.address == reporter.address,
        _REPORT.account_id == (account.id if account else None),
        (_REPORT.state != "closed") | (_REPORT.closed_at > tx.now - STILL_OUT_WITHIN),
    ]
    if place is not None and account is None:
        conditions.append(_REPORT.place == place)
    return max(await select_reports(tx, *conditions), key=lambda each: each.reported_at, default=None)


async def report_no_power(
    tx: Transaction,
    reporter: Reporter,
    *,
    account: Account | None,
    place: str = "",
    neighbours_out: bool | None = None,
    breaker_checked: bool = False,
    only_asked: bool = False,
) -> tuple[Report, Outage | None]:
    """Records that a card, or else a place, has no power. Returns the report and the known outage, if any.

    With no known outage it goes on the board. Saying it again adds nothing, and reopens one lately closed.
    """
    if account:
        account.require_open()
        place, area = account.address, account.area
    else:
        place = " ".join(checked_text(place, "address", limit=LONGEST_PLACE).split())
    earlier = await last_report(tx, reporter, account=account, place=place)
    if not account:
        area = (earlier and earlier.area) or await area_in_address(tx, place)
    outage = await ongoing_outage(tx, account=account, area=area)
    if only_asked and not outage:
        raise Refusal(Text("outage.not_found"))
    values: dict[str, Any] = {
        "language": reporter.language,
        "area": area,
        "only_asked": only_asked and (not earlier or earlier.only_asked or earlier.state == "closed"),
        "state": "attached" if outage else "open",
        "outage_id": outage and outage.id,
        "closed_at": None,
    }
    if neighbours_out is not None or breaker_checked or not earlier:
        values |= {"neighbours_out": neighbours_out, "breaker_checked": breaker_checked}
    if earlier is None:
        await _limit_strangers(tx, reporter, account)
        lately = await outages_affecting(
            tx, account=account, area=area, ended_since=tx.now - STILL_OUT_WITHIN
        )
        row = insert(outage_reports).values(
            channel=reporter.channel,
            address=reporter.address,
            account_id=account and account.id,
            place=place,
            times_reopened=int(bool(lately) and not outage),
            reported_at=tx.now,
            **values,
        )
        report_id = await tx.scalar(row.returning(_REPORT.id))
    else:
        report_id = earlier.id
        if earlier.state == "closed":
            values |= {"reported_at": tx.now, "times_reopened": earlier.times_reopened + (not outage)}
        await tx.execute(update(outage_reports).where(_REPORT.id == report_id).values(values))
    report = await report_by_id(tx, report_id)
    await keep_alerts(tx, [report])
    return report, outage


async def withdraw_report(tx: Transaction, reporter: Reporter, *, report_id: int) -> None:
    """Takes a person's own report off the board, if it is still there."""
    theirs = and_(OPEN, _REPORT.id == report_id, _REPORT.address == reporter.address)
    await change_reports(tx, theirs, state="closed", closed_at=tx.now)


async def ongoing_outage(tx: Transaction, *, account: Account | None, area: str | None) -> Outage | None:
    """Returns the outage that keeps a card or an area without power. Of several, it is the last to end."""
    ongoing = [
        each for each in await outages_affecting(tx, account=account, area=area) if each.status == "ongoing"
    ]
    return max(
        ongoing, key=lambda each: (not each.expected_end_at, each.expected_end_at or tx.now), default=None
    )


async def change_reports(tx: Transaction, which: ColumnElement[bool], **values: Any) -> list[Report]:
    """Changes the reports that meet a condition, keeps their alerts in step, and returns them as changed."""
    changed = update(outage_reports).where(which).values(values).returning(_REPORT.id)
    ids = list((await tx.execute(changed)).scalars())
    reports = []
    for start in range(0, len(ids), 5000):
        reports += await select_reports(tx, _REPORT.id.in_(ids[start : start + 5000]))
    await keep_alerts(tx, reports)
    return reports


async def keep_alerts(tx: Transaction, reports: Sequence[Report]) -> None:
    """Gives open reports their area's alert, and withdraws the alerts that no open report is left under."""
    left = {each.alert_key for each in reports if each.alert_key and each.state != "open"}
    for key in left:
        await tx.execute(update(outage_reports).where(~OPEN, _REPORT.alert_key == key).values(alert_key=None))
        await withdraw_spent_alert(tx, key)
    for report in reports:
        if report.state == "open" and not report.alert_key:
            shared = await _shared_alert(tx, report.area) or await _new_alert(tx, report)
            await tx.execute(update(outage_reports).where(_REPORT.id == report.id).values(alert_key=shared))


async def withdraw_spent_alert(tx: Transaction, key: str) -> None:
    if not await select_reports(tx, OPEN, _REPORT.alert_key == key, limit=1):
        await withdraw_alert(tx, key=key)


async def tell_reporters(
    tx: Transaction,
    told: Sequence[tuple[Report, Text]],
    *,
    key: str,
    buttons: Sequence[tuple[Text, str]] = (),
) -> set[str]:
    """Queues news for those who reported or asked, at any hour. Returns their addresses."""
    messages = [
        Outgoing(
            channel=report.channel,
            address=report.address,
            kind="notice",
            lane=Lane.ANY_HOUR,
            key=key,
            account_id=report.account_id,
            expires_at=tx.now + STILL_OUT_WITHIN,
            language=report.language,
            text=text.render(report.language, sms=report.channel == "sms"),
            buttons=[[(label.render(report.language), value)] for label, value in buttons]
            if report.channel != "sms"
            else (),
        )
        for report, text in told
        if report.address
    ]
    await enqueue(tx, messages)
    return {message.address for message in messages}


async def _shared_alert(tx: Transaction, area: str | None) -> str | None:
    shared = and_(OPEN, _REPORT.area == area, _REPORT.alert_key.is_not(None))
    key: str | None = await tx.scalar(select(_REPORT.alert_key).where(shared).limit(1))
    return key


async def _new_alert(tx: Transaction, report: Report) -> str:
    # Only an area's first reports come here, so the rest do not queue for this lock.
    await tx.lock(f"outage_reports:{report.area}")
    if key := await _shared_alert(tx, report.area):
        return key
    key = f"outage_reports:{report.id}:{tx.now.isoformat()}"
    name = "unplaced" if report.area is None else "still_out" if report.times_reopened else "reports"
    await raise_alert(tx, key=key, text=Text(f"outage.alert.{name}", area=report.area), role="agent")
    return key


async def _limit_strangers(tx: Transaction, reporter: Reporter, account: Account | None) -> None:
    if account is None and tx.actor.kind == "customer":
        if await _PLACES_A_STRANGER.is_spent(tx, reporter.address):
            raise OverLimit(Text("outage.too_many_places"))
        await _PLACES_A_STRANGER.spend(tx, reporter.address)
