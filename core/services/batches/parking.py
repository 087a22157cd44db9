"""Keeping one bad account from stopping a batch."""

import logging
from collections.abc import Awaitable, Callable, Sequence

logger = logging.getLogger(__name__)

Work = Callable[[Sequence[int]], Awaitable[None]]


async def isolating_failures(account_ids: Sequence[int], attempt: Work, park: Work) -> None:
    """Attempts a batch and, if it fails, halves it down to the card at fault and parks that.

    If the database is gone, parking fails too.
    """
    try:
        await attempt(account_ids)
        return
    except Exception:
        if len(account_ids) == 1:
            logger.exception("The books of account %d could not be worked out", account_ids[0])
    if len(account_ids) == 1:
        await park(account_ids)
        return
    middle = len(account_ids) // 2
    await isolating_failures(account_ids[:middle], attempt, park)
    await isolating_failures(account_ids[middle:], attempt, park)
