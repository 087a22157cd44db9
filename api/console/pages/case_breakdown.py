"""The overview's figures by period, agent, kind and channel."""

from collections.abc import AsyncIterator
from datetime import date, timedelta

from aiohttp import web

from api.console.exports import send_file
from api.console.routes import Menu, Pages, View
from api.console.visit import Visit
from core.refusals import Refusal
from core.rules.case_kinds import CASE_KINDS
from core.rules.months import Month
from core.services.reports.case_breakdown import CHANNELS, GROUPINGS, Breakdown, case_breakdown
from core.services.staff.members import list_staff
from core.storage.transaction import Transaction
from locales import Text
from locales.formats import FORMATS

pages = Pages()


async def _asked_for(visit: Visit, tx: Transaction) -> Breakdown:
    query = visit.query
    return await case_breakdown(
        tx,
        by=query.optional_choice("by", GROUPINGS) or "week",
        first=query.optional_day("first"),
        last=query.optional_day("last"),
        agent=query.optional_choice("agent", [member.name for member in await list_staff(tx)]),
        kind=query.optional_choice("kind", CASE_KINDS),
        channel=query.optional_choice("channel", CHANNELS),
    )


@pages.page("/case-figures", role="supervisor", menu=Menu(Text("breakdown.title"), "oversight", 11))
async def breakdown_page(visit: Visit, tx: Transaction) -> View:
    try:
        breakdown = await _asked_for(visit, tx)
    except Refusal as refusal:  # The filters stay on the page, to be corrected.
        breakdown, visit.refusal = None, refusal
    return View(
        "case_breakdown.html",
        breakdown=breakdown,
        periods=breakdown and _periods(breakdown, visit),
        groupings=GROUPINGS,
        channels=CHANNELS,
        kinds=CASE_KINDS,
        members=await list_staff(tx),
    )


def _periods(breakdown: Breakdown, visit: Visit) -> dict[str, str]:
    """Names each row's period. A week is cut to the days that were asked for."""
    names = {}
    for row in breakdown.rows if breakdown.by in ("day", "week", "month") else ():
        if breakdown.by == "month":
            names[row.group] = FORMATS["month"](Month.parse(row.group), visit.language)
            continue
        start = date.fromisoformat(row.group)
        end = start + timedelta(days=6 if breakdown.by == "week" else 0)
        days = sorted({max(start, breakdown.first), min(end, breakdown.last)})
        names[row.group] = " – ".join(FORMATS["short"](day, visit.language) for day in days)
    return names


@pages.download("/case-figures.csv", role="supervisor")
async def export_breakdown(visit: Visit) -> web.StreamResponse:
    async with visit.runtime.read(visit.actor) as tx:
        breakdown = await _asked_for(visit, tx)

    async def content() -> AsyncIterator[bytes]:
        yield breakdown.csv

    return await send_file(visit, f"cases-by-{breakdown.by}-{visit.today}.csv", "text/csv", content())
