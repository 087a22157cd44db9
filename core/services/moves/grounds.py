"""Checking that a ground for ending a contract may be used: its notice has run, and no dispute bars it."""

from dataclasses import dataclass
from datetime import date

from sqlalchemy import or_, select

from core.refusals import Conflict
from core.rules.contracts import NOTICED_GROUNDS
from core.storage.accounts import Account
from core.storage.tables.contracts import ending_notices, title_disputes
from core.storage.transaction import Transaction
from locales import Text

_NOTICE, _DISPUTE = ending_notices.c, title_disputes.c


@dataclass(frozen=True, slots=True)
class EndingNotice:
    id: int
    ground: str
    note: str
    given_on: date
    earliest: date


async def standing_notice(tx: Transaction, *, account_id: int) -> EndingNotice | None:
    """Returns the notice that the card's contract is to end, unless it was withdrawn."""
    query = select(*(_NOTICE[name] for name in EndingNotice.__match_args__)).where(
        _NOTICE.account_id == account_id, _NOTICE.withdrawn_on.is_(None)
    )
    row = (await tx.execute(query)).first()
    return EndingNotice(*row) if row else None


async def is_disputed(tx: Transaction, *, account_id: int) -> bool:
    party = or_(_DISPUTE.account_id == account_id, _DISPUTE.revived_id == account_id)
    return bool(await tx.scalar(select(_DISPUTE.id).where(party, _DISPUTE.outcome.is_(None))))


async def check_ground(tx: Transaction, *, account: Account, reason: str, on: date) -> None:
    """Refuses to end a locked card's contract on that day, where §52 or §53 does not allow it."""
    if reason == "owner_demand" and await is_disputed(tx, account_id=account.id):
        raise Conflict(Text("contract.barred_by_dispute"), field="reason")
    if reason == "title_dispute" and not await is_disputed(tx, account_id=account.id):
        raise Conflict(Text("contract.no_dispute"), field="reason")
    if reason in NOTICED_GROUNDS:
        notice = await standing_notice(tx, account_id=account.id)
        if notice is None or notice.ground != reason:
            raise Conflict(Text("contract.notice_first"), field="reason")
        if on < notice.earliest:
            raise Conflict(Text("contract.notice_runs", day=notice.earliest), field="on")
