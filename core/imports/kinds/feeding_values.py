"""The rates and caps of the charge for feeding sub-customers, which the Commission indexes each year."""

from datetime import date
from functools import partial

from core.imports.cells.words import read_text
from core.imports.columns import Column, Day, Number, Words
from core.imports.journal import Undo
from core.imports.loading import Kind, Load
from core.rules.feeding import VALUES, Values
from core.rules.units import from_wh
from core.services.billing.changes.feedings import add_values, withdraw_values
from core.services.billing.changes.tariff_warnings import feeding_warnings
from core.services.billing.ledger.feeding_payouts import imported_values
from core.services.validation import MAX_NOTE
from core.storage.tables.feeding import feeding_values
from locales import Text

_COLUMNS = (
    Column("from", Day(usually_a_first=True), "date, since, սկսած, ամսաթիվ, дата", required=True),
    *(Column(name, Number(3, 0, 10**8), name, required=True) for name in VALUES),
    Column("source", Words(partial(read_text, limit=MAX_NOTE)), "decision, աղբյուր, որոշում, источник"),
)


async def _load(load: Load) -> None:
    report = load.report
    known = await imported_values(load.tx)
    present = {each.starts: each.amounts for each in known}
    wanted: dict[date, tuple[int, Values]] = {}
    async for batch in load.batches():
        for row, ordinal, *thousandths, source in batch:
            day = date.fromordinal(ordinal)
            values = Values(day, dict(zip(VALUES, map(from_wh, thousandths), strict=True)), source or "")
            first_row, first = wanted.setdefault(day, (row, values))
            if day.day != 1:
                report.refuse(row, "from", Text("feeding.bad.not_a_first"))
            elif first.amounts != values.amounts:
                report.refuse(row, "from", Text("imports.row.contradicts", row=first_row))
    new = [values for day, (_, values) in wanted.items() if present.get(day) != values.amounts]
    report.warnings = feeding_warnings(known, new)
    await add_values(load.tx, new)
    report.added = len(wanted.keys() - present.keys())
    report.updated = len(new) - report.added


async def _undo(undo: Undo) -> None:
    async for ids in undo.added(feeding_values):
        await withdraw_values(undo.tx, ids, reason=undo.reason, cause=undo.cause)


KIND = Kind("supervisor", _COLUMNS, _load, _undo, appends=(feeding_values,))
