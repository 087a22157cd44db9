"""The SQL statements of the two commonest turns, from storing the message to queueing its reply.

Each costs a replica about as much CPU as any other, so their number sets its rate. The workers' claims and
the sending are left out, since a batch shares them. Before raising a ceiling, see whether the new question
fits into a query that is made already, such as `core/storage/rarities.py`.
"""

import pytest
from sqlalchemy import Engine, event

from bot.workers import turns
from core.rules.months import Month
from core.services.billing.run.bill_run import issue_bills
from core.storage import inbox
from core.storage.tables.messages import outbox
from tests.support.customers import household
from tests.support.records import add_reading
from tests.support.transcript import telegram

# A reading in mid-month is the dearer kind, since a forecast follows it.
TURNS = (("BILL", "March 2026", 14), ("READ 12270 4510", "too early", 16))


# On PostgreSQL most of the statements pass SQLAlchemy by, and there are one or two more, for locks.
@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
async def test_a_bill_and_a_reading_stay_within_their_statements(runtime):
    account = await household(runtime)
    await add_reading(runtime, account, "2026-05-01", 12200, 4500)
    await issue_bills(runtime, through=Month(2026, 3))
    chat = await telegram(runtime, holding=account)
    statements = []

    def note(_connection, _cursor, statement, *_):
        if not statement.startswith("BEGIN"):
            statements.append(statement)

    for text, answer, ceiling in TURNS:
        statements.clear()
        event.listen(Engine, "before_cursor_execute", note)
        try:
            async with runtime.write() as tx:
                await inbox.store(
                    tx, [inbox.Arrival(key=text, channel="telegram", address=chat.sender, text=text)]
                )
                [message] = await inbox.claim(tx, limit=1, seconds=60, with_files=True)
                statements.pop()
            await turns.handle(runtime, message, None)
        finally:
            event.remove(Engine, "before_cursor_execute", note)
        assert 0 < len(statements) <= ceiling, "\n\n".join(statements)
        async with runtime.read() as tx:
            assert any(answer in row.text for row in await tx.execute(outbox.select()))
