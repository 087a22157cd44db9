"""Rows that give a month's kWh, as an electronic meter reports them, in place of its registers."""

from collections.abc import Mapping, Sequence
from typing import Any

from core.imports.loading import Load
from core.imports.table import Row
from core.refusals import Refusal
from core.rules.metering import REGISTERS
from core.rules.units import from_wh
from core.services.billing.changes.quantities import Reported, checked_quantity, record_quantities, zones_of
from core.storage.columns import month_of


async def record_rows(load: Load, rows: Sequence[Row], cards: Mapping[str, list[Any]]) -> None:
    if not (rows := [row for row in rows if row[1] in cards]):
        return
    months = [Reported(cards[row[1]][0][1], month_of(row[9]), {}) for row in rows]
    reported = []
    for row, blank, zones in zip(rows, months, await zones_of(load.tx, months), strict=True):
        given = {
            name: from_wh(wh)
            for name, wh in zip(REGISTERS, row[3:7], strict=True)
            if wh is not None and (wh or zones == 2 or "night" not in name)
        }
        try:
            quantity = Reported(blank.account_id, blank.month, given)
            reported.append(checked_quantity(quantity, zones=zones, today=load.tx.today))
        except Refusal as refusal:
            load.report.refuse(row[0], refusal.field, refusal.text)
    if reported:
        added, replaced = await record_quantities(load.tx, quantities=reported, reinstate=load.reinstate)
        load.report.added += added
        load.report.tallies["replaced"] += replaced
