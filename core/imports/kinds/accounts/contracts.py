"""The days on which a new card's contract began and ended, so that past holders can be brought along."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from sqlalchemy import select, update

from core.imports.kinds.accounts.details import Record
from core.imports.loading import Load
from core.refusals import Refusal
from core.rules.contract_days import final_month, first_month
from core.services.validation import check_day
from core.storage.columns import month_of
from core.storage.stored import among
from core.storage.tables.accounts import accounts

_DAYS = ("opened_on", "closed_on")
_CARD = accounts.c


async def bound_contracts(load: Load, new: Sequence[Record], known: Mapping[int, Record]) -> None:
    """Gives the cards just created their days. Only a move changes a known card's, so those are named."""
    tx = load.tx
    for record in (each for each in new if any(_days(each))):
        try:
            bounds = _bounds(record, tx.today)
        except Refusal as refusal:
            load.report.refuse(record["row"], refusal.field, refusal.text)
        else:
            await tx.execute(update(accounts).where(_CARD.card == record["card"]).values(bounds))
    if closing := [key for key, record in known.items() if record["closed_on"]]:
        for key, closed_on in await tx.execute(
            select(_CARD.id, _CARD.closed_on).where(among(tx, _CARD.id, closing))
        ):
            if closed_on != _days(known[key])[1]:
                load.report.name_card("not_closed", known[key]["card"])


def _days(record: Record) -> list[date | None]:
    return [record[name] and date.fromordinal(record[name]) for name in _DAYS]


def _bounds(record: Record, today: date) -> dict[str, Any]:
    opened_on, closed_on = _days(record)
    bounds: dict[str, Any] = {"opened_on": opened_on, "closed_on": closed_on}
    if opened_on:
        check_day(opened_on, "opened_on", latest=today)
        bounds["bill_from"] = month_of(record["bill_from"]) if record["bill_from"] else first_month(opened_on)
    if closed_on:
        check_day(closed_on, "closed_on", latest=today)
        if opened_on:
            check_day(closed_on, "closed_on", earliest=opened_on)
        first = bounds.get("bill_from")
        bounds["final_month"] = final_month(closed_on, first=first, first_read_on=opened_on)
        if first and opened_on == closed_on:  # A cancelled card has no month of its own.
            bounds["final_month"] = first - 1
    return bounds
