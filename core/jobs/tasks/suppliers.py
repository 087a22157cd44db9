"""Suppliers' meter data that is not ready, and their customers who have become vulnerable."""

from core.jobs.one_by_one import attend_to_each
from core.jobs.passes import is_finished, save_position
from core.jobs.registry import job
from core.runtime import Runtime
from core.services.suppliers.register import list_suppliers
from core.services.suppliers.watching import alert_of_missing_data, tell_the_vulnerable


@job(order=33, summary="supplier.job", heavy=True)
async def watch_suppliers(runtime: Runtime) -> int:
    """Looks once a day."""
    async with runtime.read() as tx:
        today = f"suppliers:{tx.today}"
        if not (suppliers := await list_suppliers(tx)) or await is_finished(tx, today):
            return 0
    alerted = await attend_to_each(runtime, suppliers, alert_of_missing_data, what="meter data of")
    async with runtime.write() as tx:
        await save_position(tx, today, 0, finished=True)
        return alerted + await tell_the_vulnerable(tx)
