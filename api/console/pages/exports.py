"""Downloading the exports."""

from aiohttp import web

from api.console.exports import send_export
from api.console.routes import Menu, Pages, View
from api.console.visit import Visit
from core.exports.export import Selection
from core.exports.exporting import MEDIA_TYPES, ROLE, all_exports
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page("/exports", role=ROLE, menu=Menu(Text("export.console.title"), "oversight", 15))
async def exports_page(visit: Visit, tx: Transaction) -> View:
    return View("exports.html", exports=list(all_exports().values()))


@pages.download("/exports/file", role=ROLE)
async def export(visit: Visit) -> web.StreamResponse:
    query = visit.query
    selection = Selection(month=query.optional_month("month"))
    kind, format = query.choice("kind", all_exports()), query.optional_choice("format", MEDIA_TYPES)
    return await send_export(visit, kind, selection, format or "csv")
