"""Connections' deadlines, balances and penalties."""

from core.jobs.one_by_one import attend_to_each
from core.jobs.registry import job
from core.runtime import Runtime
from core.services.connections.watching import attend_to_connection, connections_needing_attention


# After the bill run, so that a balance gets a bill of its own only if the month's has not carried it.
@job(order=35, summary="connection.job")
async def watch_connections(runtime: Runtime) -> int:
    async with runtime.read() as tx:
        due = await connections_needing_attention(tx)
    return await attend_to_each(runtime, due, attend_to_connection, what="connection of case")
