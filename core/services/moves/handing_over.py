"""Closing a card and opening the next as one act of staff."""

from datetime import date

from core.services.approvals.acts import approvable
from core.services.moves.closing import close_card
from core.services.moves.opening import Newcomer, open_card
from core.services.moves.records import Reason
from core.services.readings.meter_state import Registers
from core.storage.accounts import Account
from core.storage.transaction import Transaction


@approvable("late_closing", credits_only=True)
async def hand_over(
    tx: Transaction,
    *,
    account: Account,
    on: date,
    values: Registers,
    reason: Reason,
    note: str,
    insist: bool,
    newcomer: Newcomer | None,
) -> Account | None:
    """Closes the card, and returns the newcomer's card if there is a newcomer."""
    await close_card(tx, account=account, on=on, values=values, reason=reason, note=note, insist=insist)
    return await open_card(tx, after=account, newcomer=newcomer) if newcomer else None
