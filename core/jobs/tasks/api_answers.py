"""Forgetting the answers that were kept for repeated API requests."""

from core.jobs.registry import job
from core.runtime import Runtime
from core.services.integration.idempotency import forget_old_answers


@job(order=90, summary="api.answers_forgotten")
async def forget_api_answers(runtime: Runtime) -> int:
    async with runtime.write() as tx:
        return await forget_old_answers(tx)
