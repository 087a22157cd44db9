"""Past imports, and undoing one: a preview first."""

from api.console.paging import ONE_MORE, Listing
from api.console.routes import Again, Done, Menu, Pages, View
from api.console.visit import Visit
from core.imports.importing import KINDS
from core.imports.records import list_imports
from core.imports.undoing import UndoReport, undo_import
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page("/past-imports", role="supervisor", menu=Menu(Text("undo.page.title"), "billing", 70))
async def past_imports_page(visit: Visit, tx: Transaction) -> View:
    found = await list_imports(tx, before_id=visit.query.optional_whole("after"), limit=ONE_MORE)
    return View("past_imports.html", listing=Listing(found, lambda each: each.id), kinds=KINDS, report=None)


@pages.slow_act("/past-imports/preview", role="supervisor", on=past_imports_page)
async def preview(visit: Visit) -> Again:
    return Again(report=await _undo(visit, dry_run=True))


@pages.slow_act("/past-imports/undo", role="supervisor", on=past_imports_page)
async def undo(visit: Visit) -> Done | Again:
    report = await _undo(visit, dry_run=False)
    if report.obstacle_count:
        return Again(report=report)
    return Done(Text("imports.page.done", sentences=[report.outcome, *report.notes]))


async def _undo(visit: Visit, *, dry_run: bool) -> UndoReport:
    which, reason = visit.form.whole("number"), visit.form.text("reason")
    return await undo_import(visit.runtime, which=which, actor=visit.actor, reason=reason, dry_run=dry_run)
