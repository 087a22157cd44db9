"""Watching the outages under way, and crediting the penalties of those too large to credit at once."""

from core.jobs.one_by_one import attend_to_each
from core.jobs.registry import job
from core.runtime import Runtime
from core.services.outages.credits import advance_credits
from core.services.outages.records import list_outages
from core.services.outages.watching import watch_outage


@job(order=11, summary="outage.job.watch")
async def outage_watch(runtime: Runtime) -> int:
    async with runtime.read() as tx:
        unfinished = await list_outages(tx, unfinished=True, limit=None)
    ongoing = [each.id for each in unfinished if each.status == "ongoing"]
    return await attend_to_each(runtime, ongoing, watch_outage, what="outage id")


@job(order=12, summary="outage.job.credits", heavy=True)
async def outage_credits(runtime: Runtime) -> int:
    """Works out and posts outages' credits. `luys jobs` runs it before the bills, which then carry them."""
    done = 0
    while True:
        async with runtime.write() as tx:
            changed = await advance_credits(tx)
        if changed is None:
            return done
        done += changed
