"""Many messages wait beside many settled ones, and PostgreSQL's statistics still say that none does."""

import pytest
from sqlalchemy import text

from core.storage import inbox, outbox
from core.storage.outbox import Lane, Outgoing

SETTLED, WAITING = 3000, 200

_READ_FROM_INDEXES = text(
    "SELECT sum(pg_stat_get_xact_tuples_returned(oid)) FROM pg_class WHERE relname LIKE 'ix_%box_waiting%'"
)


async def queue(tx, numbers):
    addresses = [str(number) for number in numbers]
    await inbox.store(tx, [inbox.Arrival(key=each, channel="telegram", address=each) for each in addresses])
    await outbox.enqueue(
        tx, [Outgoing(channel="telegram", address=each, language="en", text="") for each in addresses]
    )


@pytest.mark.parametrize("database_url", ["postgres"], indirect=True)
async def test_handling_a_message_does_not_read_all_the_others_that_wait(runtime):
    async with runtime.write() as tx:
        await queue(tx, range(SETTLED))
        for table, state in (("inbox", "handled"), ("outbox", "sent")):
            # Unlike an UPDATE, this leaves no dead rows in the indexes, as after a vacuum.
            await tx.execute(text(f"ALTER TABLE {table} ALTER state TYPE text USING '{state}'"))
            await tx.execute(text(f"ANALYZE {table}"))
        await queue(tx, range(SETTLED, SETTLED + WAITING))
        before = await tx.scalar(_READ_FROM_INDEXES)
        for message in await inbox.claim(tx, limit=WAITING, seconds=60, with_files=True):
            await inbox.finish(tx, message, state="handled")
        due = await outbox.due_messages(tx, channel="telegram", lanes=(Lane.REPLY, Lane.BULK), limit=WAITING)
        await outbox.settle(tx, [(message.id, "sent", None) for message in due])
        read = await tx.scalar(_READ_FROM_INDEXES) - before
        assert len(due) == WAITING and (await inbox.backlog(tx, "waiting"))[0] == 0
    assert WAITING <= read < 10 * WAITING


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
async def test_on_sqlite_taking_a_message_reads_no_settled_ones(runtime):
    steps = []
    async with runtime.write() as tx:
        await queue(tx, range(SETTLED))
        for table, state in (("inbox", "handled"), ("outbox", "sent")):
            await tx.execute(text(f"UPDATE {table} SET state = '{state}'"))
        await queue(tx, [SETTLED])
        await (await tx.driver()).set_progress_handler(lambda: steps.append(1), 10)
        claimed = await inbox.claim(tx, limit=10, seconds=60, with_files=True)
        due = await outbox.due_messages(tx, channel="telegram", lanes=(Lane.REPLY, Lane.BULK), limit=10)
        waiting = (await inbox.backlog(tx, "waiting"))[0], len(await outbox.backlog(tx))
    assert (len(claimed), len(due), waiting) == (1, 1, (1, 1))
    assert 0 < len(steps) * 10 < SETTLED
