"""Silences in live conversations, and required answers that never leave."""

from core.jobs.one_by_one import attend_to_each
from core.jobs.registry import job
from core.runtime import Runtime
from core.services.conversations.silences import end_if_silent, people_in_silence
from core.services.messaging.required_notices import check_slow_notices


@job(order=5, summary="live.job.silent_conversations")
async def silent_conversations(runtime: Runtime) -> int:
    async with runtime.read() as tx:
        due = await people_in_silence(tx)
    return await attend_to_each(runtime, due, end_if_silent, what="person id")


@job(order=95, summary="live.job.slow_answers")
async def slow_answers(runtime: Runtime) -> int:
    async with runtime.write() as tx:
        return await check_slow_notices(tx)
