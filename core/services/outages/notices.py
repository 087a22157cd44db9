"""Telling people of an outage, and keeping their reports in step with it.

Those who reported or asked are told at any hour. The others' notices wait out the quiet hours, and a newer
notice replaces one that still waits. So each notice says how things stand, and relies on no earlier one.
"""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, and_, false, or_

from core.services.billing.disconnections.records import CUT_OFF_CARDS
from core.services.messaging.broadcasts import broadcast
from core.services.outages.records import UNFINISHED, Outage, cards_of, in_any_of, select_outages
from core.services.outages.reports import OPEN, Report, change_reports, select_reports, tell_reporters
from core.services.outages.wording import about, describe, moment
from core.storage.outbox import addresses_reached, supersede
from core.storage.tables.accounts import accounts
from core.storage.tables.outages import outage_reports, outages
from core.storage.transaction import Transaction
from locales import Text

_REPORT = outage_reports.c
_ATTACHED = _REPORT.state == "attached"
_STILL_OUT = ((Text("outage.button.still_out"), "cmd:OUTAGE STILL"),)
# That power is back is news only so long after it happened, and is worth sending only so long.
_END_IS_NEWS_FOR, _END_EXPIRES_AFTER = timedelta(hours=12), timedelta(hours=3)
_NEWS_EXPIRES_AFTER = timedelta(hours=24)
# A start is often entered later than the first report of it.
_REPORTED_EARLY = timedelta(hours=1)


async def announce(
    tx: Transaction,
    before: Outage | None,
    outage: Outage,
    *,
    added: Mapping[int, str],
    removed: Mapping[int, str],
) -> None:
    """Tells those affected what a change means for them. `added` and `removed` are cards, by account."""
    if before and (removed or before.areas != outage.areas or outage.cancelled_at):
        await _call_off(tx, before, outage, removed)
    if outage.cancelled_at:
        return
    if outage.ended_at:
        await _announce_end(tx, outage, was_on=bool(before and not before.ended_at))
        return
    if before and before.ended_at:  # The end was entered by mistake.
        closed = and_(_REPORT.outage_id == outage.id, _REPORT.state == "closed")
        await change_reports(tx, closed, state="attached", closed_at=None)
    changed = before is not None and _news(before) != _news(outage)
    reporters, cards = await _attach_reports(tx, outage), added
    if changed:
        await supersede(tx, _keys(outage, "news"))
        reporters = await select_reports(tx, _ATTACHED, _REPORT.outage_id == outage.id)
        cards = await cards_of(tx, outage.id)
    news = Text("outage.updated", news=describe(outage)) if changed else describe(outage)
    await _tell(tx, outage, news, reporters=reporters, cards=cards, expires_at=_expiry(outage))


async def attach_late_reports(tx: Transaction, outage: Outage) -> int:
    """Joins an ongoing outage to the reports that came while it was being entered, or before it began."""
    reports = await _attach_reports(tx, outage)
    for report in reports:
        told = [(report, about(describe(outage), cards=report.card, area=report.area))]
        await tell_reporters(tx, told, key=f"outage_report:{report.id}:{outage.id}:{outage.revision}")
    return len(reports)


async def _announce_end(tx: Transaction, outage: Outage, *, was_on: bool) -> None:
    """Says that power is back, but not to those whom another outage or a debt keeps in the dark."""
    assert outage.ended_at
    others = await select_outages(tx, UNFINISHED, outages.c.starts_at <= tx.now)
    while_out = _REPORT.reported_at.between(outage.starts_at - _REPORTED_EARLY, outage.ended_at)
    its = or_(and_(_ATTACHED, _REPORT.outage_id == outage.id), and_(OPEN, while_out, _covered_by(outage)))
    for other in others:
        await change_reports(tx, and_(its, _covered_by(other)), state="attached", outage_id=other.id)
    reporters = await change_reports(tx, its, state="closed", outage_id=outage.id, closed_at=tx.now)
    cards: Mapping[int, str] = {}
    if was_on:
        await supersede(tx, _keys(outage, "news"))
        if tx.now - outage.ended_at < _END_IS_NEWS_FOR:
            in_another = in_any_of([each.id for each in others], accounts.c.id)
            cards = await cards_of(tx, outage.id, ~in_another, accounts.c.id.not_in(CUT_OFF_CARDS))
    news = Text("outage.restored", news=describe(outage))
    expires_at = tx.now + _END_EXPIRES_AFTER
    await _tell(tx, outage, news, reporters=reporters, cards=cards, expires_at=expires_at, buttons=_STILL_OUT)


async def _call_off(tx: Transaction, before: Outage, outage: Outage, removed: Mapping[int, str]) -> None:
    """Withdraws the news from those who have had it but are not affected, and reopens their reports."""
    keys = _keys(outage, "news")
    if outage.cancelled_at:
        await supersede(tx, keys)
    else:
        await supersede(tx, keys, account_ids=removed)
    if before.ended_at:
        return
    still_affected = false() if outage.cancelled_at else _covered_by(outage)
    let_go = and_(_ATTACHED, _REPORT.outage_id == outage.id, ~still_affected)
    reporters = await change_reports(tx, let_go & _REPORT.only_asked, state="closed", closed_at=tx.now)
    reporters += await change_reports(tx, let_go, state="open", outage_id=None)
    news = describe(outage) if outage.cancelled_at else Text("outage.not_you", start=moment(before.starts_at))
    told = [
        (
            each,
            about(Text("outage.report_stands", news=news) if each.state == "open" else news, cards=each.card),
        )
        for each in reporters
    ]
    key = _key(outage.id, outage.revision, "off")
    await broadcast(
        tx,
        cards=await cards_of(tx, outage.id) if outage.cancelled_at else removed,
        key=key,
        text=lambda cards: about(news, cards=cards),
        expires_at=max(tx.now, before.starts_at) + _NEWS_EXPIRES_AFTER,
        but_not=await tell_reporters(tx, told, key=key),
        only=await addresses_reached(tx, keys),
    )


async def _tell(
    tx: Transaction,
    outage: Outage,
    news: Text,
    *,
    reporters: Sequence[Report],
    cards: Mapping[int, str],
    expires_at: datetime,
    buttons: Sequence[tuple[Text, str]] = (),
) -> None:
    key = _key(outage.id, outage.revision, "news")
    personal = [(each, about(news, cards=each.card, area=each.area)) for each in reporters]
    told = await tell_reporters(tx, personal, key=key, buttons=buttons)
    if expires_at > tx.now:
        await broadcast(
            tx,
            cards=cards,
            key=key,
            text=lambda cards: about(news, cards=cards),
            expires_at=expires_at,
            buttons=buttons,
            but_not=told,
        )


async def _attach_reports(tx: Transaction, outage: Outage) -> list[Report]:
    if outage.status != "ongoing":
        return []
    return await change_reports(tx, and_(OPEN, _covered_by(outage)), state="attached", outage_id=outage.id)


def _covered_by(outage: Outage) -> ColumnElement[bool]:
    in_its_areas = and_(_REPORT.area.is_not(None), _REPORT.area.in_(outage.areas))
    return or_(in_its_areas, in_any_of([outage.id], _REPORT.account_id))


def _news(outage: Outage) -> tuple[object, ...]:
    """Returns what is worth a new notice when it changes. A reworded cause or a past start is not."""
    return outage.ended_at, outage.expected_end_at, outage.status == "ahead" and outage.starts_at


def _expiry(outage: Outage) -> datetime:
    if outage.kind == "planned":
        return outage.expected_end_at or outage.starts_at + _NEWS_EXPIRES_AFTER
    return outage.read_at + _NEWS_EXPIRES_AFTER


def _key(outage_id: int, revision: int, part: str) -> str:
    return f"outage:{outage_id}:{revision}:{part}"


def _keys(outage: Outage, part: str) -> list[str]:
    return [_key(outage.id, revision, part) for revision in range(1, outage.revision)]
