"""What has been queued for someone."""

from sqlalchemy import select

from core.storage.tables.messages import outbox


async def notices_to(runtime, address):
    query = select(outbox.c.text).where(outbox.c.address == address, outbox.c.kind == "notice")
    async with runtime.read() as tx:
        return list((await tx.execute(query.order_by(outbox.c.id))).scalars())
