"""The overview's charts, and the export."""

from aiohttp import web

from api.console.charts import Bar, place_bars
from api.console.exports import send_export
from api.console.routes import Menu, Pages, View
from api.console.visit import Visit
from core.exports.export import Selection
from core.services.reports.case_figures import MOST_DAYS_APART, Overview, overview
from core.storage.transaction import Transaction
from locales import Language, Text
from locales.formats import FORMATS

pages = Pages()


@pages.page("/overview", role="supervisor", menu=Menu(Text("console.overview.title"), "oversight", 10))
async def overview_page(visit: Visit, tx: Transaction) -> View:
    figures = await overview(tx)
    month_name, number = FORMATS["month_short"], FORMATS["number"]
    in_time, penalties = [], []
    for month in figures.months:
        name, percent = month_name(month.month, visit.language), month.percent_in_time
        in_time.append(Bar(name, percent or 0, "—" if percent is None else f"{percent}%", "good"))
        penalties.append(Bar(name, month.penalties, number(month.penalties, visit.language)))
    return View(
        "overview.html",
        figures=figures,
        days_left=place_bars(_days_left(figures, visit.language)),
        in_time=place_bars(in_time, full=100),
        penalties=place_bars(penalties),
        photo_bars=place_bars(_photos(figures, visit.language)),
    )


def _days_left(figures: Overview, language: Language) -> list[Bar]:
    counts = [
        (Text("console.overview.late").render(language), figures.overdue, "bad"),
        (Text("console.overview.today").render(language), figures.due_today, "warn"),
        *(
            (f"{days}+" if days == MOST_DAYS_APART else str(days), count, "")
            for days, count in figures.by_days_left.items()
        ),
    ]
    return [Bar(label, count, FORMATS["number"](count, language), tone) for label, count, tone in counts]


def _photos(figures: Overview, language: Language) -> list[Bar]:
    photos, number = figures.photos, FORMATS["number"]
    counts = (
        (Text("reader.overview.confirmed"), photos.confirmed, "good"),
        (Text("reader.overview.corrected"), photos.corrected, "bad"),
        (Text("reader.overview.dropped"), photos.read - photos.confirmed - photos.corrected, ""),
    )
    return [
        Bar(label.render(language), count, number(count, language), tone) for label, count, tone in counts
    ]


@pages.download("/overview/cases.csv", role="supervisor")
async def export(visit: Visit) -> web.StreamResponse:
    query = visit.query
    selection = Selection(first=query.optional_day("first"), last=query.optional_day("last"))
    return await send_export(visit, "cases", selection)
