"""A month's paper bills as one PDF to print (§85)."""

import asyncio
from collections.abc import AsyncIterator
from dataclasses import dataclass
from tempfile import TemporaryFile

from core.actors import Actor
from core.documents.render import render_attachment
from core.refusals import NotFound
from core.rules.months import Month
from core.runtime import Runtime
from core.services.bill_delivery.by_post import count_paper_bills, paper_bills
from core.storage.attachments import Attachment
from core.storage.audit import audit
from locales import Text

CARDS_AT_A_TIME = 200


@dataclass(frozen=True, slots=True)
class PrintFile:
    filename: str
    bill_count: int
    chunks: AsyncIterator[bytes]  # Each bill is drawn as these are read.


async def print_file(runtime: Runtime, *, month: Month, actor: Actor) -> PrintFile:
    """Returns the month's paper bills, each in its card's language. It refuses if there are none."""
    async with runtime.read(actor) as tx:
        count = await count_paper_bills(tx, month=month)
    if not count:
        raise NotFound(Text("mail.print.none", month=month), field="month")
    async with runtime.write(actor) as tx:
        await audit(tx, "paper_bills.printed", month=month, count=count)
    return PrintFile(f"paper-bills-{month}.pdf", count, _chunks(runtime, month, actor))


async def _chunks(runtime: Runtime, month: Month, actor: Actor) -> AsyncIterator[bytes]:
    from core.documents.joining import PdfJoiner  # Only printing needs pypdf.

    with TemporaryFile() as offsets, TemporaryFile() as pages:
        joiner, after_id = PdfJoiner(offsets, pages), 0
        yield joiner.start()
        while True:
            async with runtime.read(actor) as tx:
                batch = await paper_bills(tx, month=month, after_id=after_id, limit=CARDS_AT_A_TIME)
            if not batch:
                break
            for bill in batch:
                attachment = Attachment("bill", bill.account_id, str(month))
                document = await render_attachment(runtime, attachment, bill.language)
                yield await asyncio.to_thread(joiner.add, document.content)
            after_id = batch[-1].account_id
        for chunk in joiner.finish():
            yield chunk
