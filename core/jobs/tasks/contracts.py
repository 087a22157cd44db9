"""Contracts' terms that near their end or renew, notices whose period has run, and abandoned papers."""

from core.jobs.one_by_one import attend_to_each
from core.jobs.registry import job
from core.runtime import Runtime
from core.services.contracts.endings import announce_due_notices
from core.services.contracts.loose_papers import delete_abandoned_papers
from core.services.contracts.terms import attend_to_term, terms_needing_attention


@job(order=14, summary="contract.job")
async def watch_contracts(runtime: Runtime) -> int:
    async with runtime.write() as tx:
        announced, due = await announce_due_notices(tx), await terms_needing_attention(tx)
    return announced + await attend_to_each(
        runtime, due, lambda tx, account_id: attend_to_term(tx, account_id=account_id), what="term of account"
    )


@job(order=14, summary="movein.job")
async def clear_abandoned_papers(runtime: Runtime) -> int:
    async with runtime.write() as tx:
        return await delete_abandoned_papers(tx)
