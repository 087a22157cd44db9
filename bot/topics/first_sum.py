"""The part of a debt to pay first: a warned sum, or a schedule's next instalment."""

from decimal import Decimal
from typing import NamedTuple

from bot.turn import Turn
from core.services.billing.collection.standing import standing_of
from core.services.billing.ledger.arrangements import current_schedule
from core.storage.accounts import Account
from locales import Text


class FirstSum(NamedTuple):
    amount: Decimal
    sentence: Text


async def first_sum(turn: Turn, account: Account, to_pay: Decimal) -> FirstSum | None:
    """Returns what keeps the power on, or brings it back. Only the card's holder hears of it."""
    if not to_pay or account.id in turn.person.shared:
        return None
    standing = await standing_of(turn.tx, account_id=account.id)
    if standing and standing.left and not account.closed_on:
        record = standing.record
        key = "debt.chat.first.cut_off" if record.power_is_off else "debt.chat.first.warned"
        return FirstSum(standing.left, Text(key, amount=standing.left, day=record.earliest_day))
    schedule = await current_schedule(turn.tx, account_id=account.id)
    if schedule and (following := schedule.standing.next_instalment):
        amount = min(max(following.amount, schedule.standing.arrears), to_pay)
        return FirstSum(amount, Text("debt.chat.first.instalment", amount=amount, day=following.day))
    return None
