"""Rows that give a month's kWh, as an electronic meter reports them, in place of its registers."""

from collections.abc import Mapping, Sequence
from typing import Any

from core.imports.loading import Load
from core.imports.table import Row
from core.refusals import Refusal
from core.rules.metering import REGISTERS
from core.rules.units import from_wh
from core.services.billing.changes.quantities import Reported, checked_quantity, record_quantities
from core.storage.columns import month_of


async def record_rows(load: Load, rows: Sequence[Row], cards: Mapping[str, list[Any]]) -> None:
    reported = []
    for row, card, _, *values, _, _, month in rows:
        if card not in cards:
            continue
        _, account_id, zones = cards[card][0][:3]
        given = {
            name: from_wh(wh)
            for name, wh in zip(REGISTERS, values, strict=True)
            if wh is not None and (wh or zones == 2 or "night" not in name)
        }
        try:
            quantity = Reported(account_id, month_of(month), given)
            reported.append(checked_quantity(quantity, zones=zones, today=load.tx.today))
        except Refusal as refusal:
            load.report.refuse(row, refusal.field, refusal.text)
    if reported:
        load.report.added += await record_quantities(load.tx, quantities=reported)
