"""Prices."""

from itertools import groupby

from api.console.fields import Fields
from api.console.routes import Again, Done, Menu, Pages, View
from api.console.visit import Visit
from core.rules.tariffs import GROUPS, TARIFF_KINDS, Tariff
from core.services.billing.changes.tariffs import add_tariffs, list_tariffs, preview_tariffs
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()

_BAND_ROWS = 4


@pages.page("/tariffs", role="agent", menu=Menu(Text("console.tariffs.title"), "billing", 10))
async def tariffs_page(_visit: Visit, tx: Transaction) -> View:
    rows = sorted(
        await list_tariffs(tx), key=lambda row: (TARIFF_KINDS.index(row.kind), -row.starts.toordinal())
    )
    tables = [
        (kind, starts, list(bands))
        for (kind, starts), bands in groupby(rows, lambda row: (row.kind, row.starts))
    ]
    return View(
        "tariffs.html", tables=tables, kinds=TARIFF_KINDS, groups=GROUPS, band_rows=_BAND_ROWS, preview=None
    )


@pages.act("/tariffs", role="admin", on=tariffs_page)
async def add(visit: Visit, tx: Transaction) -> Done | Again:
    rows = _bands(visit.form)
    # What is confirmed is the prices. The amounts move with every reading, and take long to work out.
    figures = "; ".join(
        f"{row.starts} {row.kind} {row.group} {row.up_to_kwh} {row.day} {row.night}" for row in rows
    )
    if not visit.has_previewed(figures) and (preview := await preview_tariffs(tx, rows=rows)).changed:
        return Again(preview=preview, figures=figures)
    changed = await add_tariffs(tx, rows=rows)
    return Done(Text("console.tariffs.saved" if changed else "console.tariffs.unchanged"))


def _bands(form: Fields) -> list[Tariff]:
    return [
        Tariff(
            starts=form.day("from"),
            kind=form.text("kind"),
            group=form.text("group") or None,
            up_to_kwh=form.optional_number(f"up_to_kwh{row}"),
            day=form.number(f"day{row}"),
            night=form.optional_number(f"night{row}"),
            source=form.text("source") or None,
        )
        for row in range(1, _BAND_ROWS + 1)
        if row == 1 or any(form.ticked(f"{name}{row}") for name in ("up_to_kwh", "day", "night"))
    ]
