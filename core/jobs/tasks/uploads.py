"""Files that were previewed and never imported hold customers' details, so they do not stay."""

from core.imports.uploads import forget_stale_uploads
from core.jobs.registry import job
from core.runtime import Runtime


@job(order=95, summary="imports.upload.forgotten")
async def stale_uploads(runtime: Runtime) -> int:
    async with runtime.write() as tx:
        return await forget_stale_uploads(tx)
