"""Showing a future-dated change of terms on its card once its day has come. Bills never wait for this."""

from datetime import date

from sqlalchemy import select

from core.jobs.passes import BATCH, position_of, save_position
from core.jobs.registry import job
from core.runtime import Runtime
from core.services.billing.changes.terms_recording import show_todays_terms
from core.storage.tables.card_terms import card_terms

_LAST_DAY_DONE = "terms:day"


@job(order=5, summary="terms.job", heavy=True)
async def start_dated_terms(runtime: Runtime) -> int:
    async with runtime.read() as tx:
        today, done = tx.today, date.fromordinal(await position_of(tx, _LAST_DAY_DONE) or 1)
        if done >= today:
            return 0
        # Yesterday's again, for a change that was still being entered at midnight.
        begun = select(card_terms.c.account_id).where(card_terms.c.starts.between(done, today)).distinct()
        ids = sorted((await tx.execute(begun)).scalars())
    shown = 0
    for start in range(0, len(ids), BATCH):
        async with runtime.write() as tx:
            shown += await show_todays_terms(tx, ids[start : start + BATCH])
    async with runtime.write() as tx:
        await save_position(tx, _LAST_DAY_DONE, today.toordinal())
    return shown
