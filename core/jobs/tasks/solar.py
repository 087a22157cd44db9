"""Offers that wait for a signature, and payouts that wait for their message or their transfer."""

from core.jobs.one_by_one import attend_to_each
from core.jobs.registry import job
from core.runtime import Runtime
from core.services.solar import offers, payout_notices, transfers

# Each takes a few queries, and a chat turn should not wait long for SQLite's one writer.
_PAYOUTS_A_BATCH = 50


@job(order=12, summary="solar.jobs.offers")
async def watch_applications(runtime: Runtime) -> int:
    async with runtime.read() as tx:
        numbers = await offers.applications_needing_attention(tx)
    return await attend_to_each(
        runtime,
        numbers,
        lambda tx, number: offers.attend_to_application(tx, number=number),
        what="application",
    )


@job(order=52, summary="solar.jobs.payout_messages", heavy=True)
async def announce_payouts(runtime: Runtime) -> int:
    told = 0
    while True:
        async with runtime.write() as tx:
            await tx.lock("payout-notices")
            untold = await payout_notices.untold_payouts(tx, limit=_PAYOUTS_A_BATCH)
            for payout_id in untold:
                told += await payout_notices.tell_of_payout(tx, payout_id=payout_id)
        if len(untold) < _PAYOUTS_A_BATCH:
            return told


@job(order=54, summary="solar.jobs.payout_warnings")
async def warn_of_payouts(runtime: Runtime) -> int:
    async with runtime.write() as tx:
        return await transfers.warn_of_payouts(tx)
