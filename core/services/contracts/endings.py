"""The distributor's ending of a contract (§52): the notice, its withdrawal, and the end itself."""

from datetime import date

from sqlalchemy import insert, select, update

from core.refusals import Conflict, Refusal
from core.rules.contracts import NOTICED_GROUNDS, first_day_after_notice
from core.services.approvals.acts import approvable
from core.services.calendar import load_calendar
from core.services.contracts.terms import attend_to_term_on, locked_open_card, tell_holder, term_of
from core.services.moves.closing import close_card
from core.services.moves.grounds import EndingNotice, is_disputed, standing_notice
from core.services.moves.locks import lock_meters
from core.services.moves.opening import Newcomer, open_card
from core.services.moves.records import Move, Reason, standing_move
from core.services.readings.meter_state import Registers
from core.services.staff.alerts import raise_alert
from core.services.validation import checked_text
from core.storage.accounts import Account
from core.storage.audit import audit
from core.storage.tables.accounts import accounts
from core.storage.tables.contracts import ending_notices
from core.storage.transaction import Transaction
from locales import Text

# Each rests on a document, which the note names.
GROUNDS: tuple[Reason, ...] = (
    *("agreement", "term_expired", "owner_demand"),
    *("death", "liquidation", "qualified", "other_ground"),
)

_NOTICE = ending_notices.c


async def give_notice(tx: Transaction, *, account: Account, ground: str, note: str) -> EndingNotice:
    """Tells the holder that the contract is to end, why, and from which day. They read the note."""
    if ground not in NOTICED_GROUNDS:
        raise Refusal(Text("books.not_one_of", choices=", ".join(NOTICED_GROUNDS)), field="ground")
    note = checked_text(note, "note")
    account = await locked_open_card(tx, account)
    if await standing_notice(tx, account_id=account.id):
        raise Conflict(Text("contract.notice_stands"))
    if ground == "owner_demand" and await is_disputed(tx, account_id=account.id):
        raise Conflict(Text("contract.barred_by_dispute"), field="ground")
    until = await _expiring_on(tx, account) if ground == "term_expired" else None
    earliest = first_day_after_notice(await load_calendar(tx), tx.today, until=until)
    row = {"ground": ground, "note": note, "given_on": tx.today, "earliest": earliest}
    new = insert(ending_notices).values(account_id=account.id, attend_on=earliest, **row)
    notice = EndingNotice(await tx.scalar(new.returning(_NOTICE.id)), ground, note, tx.today, earliest)
    await audit(tx, "contract.notice_given", account_id=account.id, reason=ground, day=earliest)
    told = Text(f"contract.told.notice.{ground}", card=account.card, day=earliest, note=note)
    await tell_holder(tx, account, "notice", told)
    return notice


async def withdraw_notice(tx: Transaction, *, account: Account, reason: str) -> None:
    reason = checked_text(reason, "reason")
    account = await locked_open_card(tx, account)
    if (notice := await standing_notice(tx, account_id=account.id)) is None:
        raise Conflict(Text("contract.no_notice"))
    withdrawn = update(ending_notices).where(_NOTICE.id == notice.id)
    await tx.execute(withdrawn.values(withdrawn_on=tx.today, attend_on=None))
    if (term := await term_of(tx, account_id=account.id)) and term.until < tx.today:
        await attend_to_term_on(tx, account.id, tx.today)  # Only the notice kept it from renewing.
    await audit(tx, "contract.notice_withdrawn", account_id=account.id, reason=reason)
    await tell_holder(tx, account, "goes-on", Text("contract.told.notice_withdrawn", card=account.card))


@approvable("contract_ending", credits_only=True)
async def end_contract(
    tx: Transaction,
    *,
    account: Account,
    ground: Reason,
    note: str,
    on: date,
    values: Registers,
    heir: Newcomer | None = None,
    insist: bool = False,
) -> Move:
    """Closes the card on one of §52's grounds. After a death, the `heir` gets a card at the same reading."""
    tx.actor.require("agent")
    if ground not in GROUNDS:
        raise Refusal(Text("books.not_one_of", choices=", ".join(GROUNDS)), field="reason")
    if heir and ground != "death":
        raise Refusal(Text("contract.heir_needs_death"), field="new_card")
    note = checked_text(note, "note")
    await lock_meters(tx)
    async with tx.connection.begin_nested():
        await close_card(tx, account=account, on=on, values=values, reason=ground, note=note, insist=insist)
        if heir:
            card = await open_card(tx, after=account, newcomer=heir)
            await tell_holder(tx, card, "heir", Text("contract.told.heir", card=card.card))
    return await standing_move(tx, account)


async def announce_due_notices(tx: Transaction) -> int:
    """Alerts staff to each notice whose period has run. They end the contract, which takes a reading."""
    still_open = _NOTICE.account_id.in_(select(accounts.c.id).where(accounts.c.closed_on.is_(None)))
    due = update(ending_notices).where(_NOTICE.attend_on <= tx.today, still_open).values(attend_on=None)
    rows = (await tx.execute(due.returning(_NOTICE.id, _NOTICE.account_id, _NOTICE.ground))).all()
    for notice_id, account_id, ground in rows:
        text = Text("contract.alert.notice_ran", ground=Text(f"move.reason.{ground}"))
        await raise_alert(
            tx, key=f"contract:notice:{notice_id}", text=text, role="agent", account_id=account_id
        )
    return len(rows)


async def _expiring_on(tx: Transaction, account: Account) -> date:
    if (term := await term_of(tx, account_id=account.id)) is None:
        raise Conflict(Text("contract.no_term"), field="ground")
    if term.renews and tx.today > term.notice_by:
        raise Conflict(Text("contract.too_late_for_term", day=term.notice_by), field="ground")
    return term.until
