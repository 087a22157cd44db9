"""Every case as CSV, for reports."""

from collections.abc import AsyncIterator
from datetime import date

from core.actors import Actor
from core.formats.spreadsheets import BYTE_ORDER_MARK, csv_rows
from core.refusals import Refusal
from core.runtime import Runtime
from core.services.cases.records import CASES, fetch_cases
from core.storage.audit import audit
from core.storage.tables.cases import cases
from locales import Text

COLUMNS = (
    *("number", "card", "customer", "kind", "status", "month", "received", "deadline", "closed_on"),
    *("extended", "escalated", "lateness", "assignee", "text", "answer"),
)
_BATCH = 1000


async def cases_csv(
    runtime: Runtime, actor: Actor, *, first: date | None = None, last: date | None = None
) -> AsyncIterator[bytes]:
    """Exports as CSV the cases received from `first` to `last`.

    It refuses before it returns, and then streams.
    """
    actor.require("supervisor")
    if first and last and last < first:
        raise Refusal(Text("staff.export_backwards"), field="last")
    async with runtime.write(actor) as tx:
        await audit(tx, "overview.export", first=first, last=last)
    query = CASES.where(cases.c.received.between(first or date.min, last or date.max))

    async def chunks() -> AsyncIterator[bytes]:
        yield BYTE_ORDER_MARK + csv_rows([COLUMNS])
        seen = 0
        while True:
            async with runtime.read(actor) as tx:
                batch = await fetch_cases(
                    tx, query.where(cases.c.id > seen).order_by(cases.c.id).limit(_BATCH)
                )
            if not batch:
                return
            yield csv_rows([getattr(case, column) for column in COLUMNS] for case in batch)
            seen = batch[-1].id

    return chunks()
