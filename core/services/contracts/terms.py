"""A temporary contract's term, and its renewal (§45, §46)."""

from dataclasses import dataclass
from datetime import date, timedelta
from uuid import uuid4

from sqlalchemy import delete, select, update

from core.refusals import Conflict, Refusal
from core.rules.contracts import TermKind, last_notice_day, longest_term, renewed_until
from core.services.billing.calculation.locks import lock_books
from core.services.messaging.notifications import notify
from core.services.moves.grounds import standing_notice
from core.services.staff.alerts import raise_alert
from core.services.validation import check_day, checked_text
from core.storage.accounts import Account, account_by_id
from core.storage.audit import audit
from core.storage.tables.accounts import accounts
from core.storage.tables.contracts import contract_terms
from core.storage.transaction import Transaction
from locales import Text

_TERM = contract_terms.c
_DAY = timedelta(days=1)
_TIME_TO_GIVE_NOTICE = timedelta(days=14)


@dataclass(frozen=True, slots=True)
class Term:
    kind: TermKind
    starts: date
    until: date

    @property
    def notice_by(self) -> date:
        return last_notice_day(self.until)

    @property
    def renews(self) -> bool:
        return self.kind == "occupancy"


async def term_of(tx: Transaction, *, account_id: int) -> Term | None:
    query = select(_TERM.kind, _TERM.starts, _TERM.until).where(_TERM.account_id == account_id)
    row = (await tx.execute(query)).first()
    return Term(*row) if row else None


async def locked_open_card(tx: Transaction, account: Account) -> Account:
    """Locks a card for an act of staff on its running contract."""
    tx.actor.require("agent")
    await lock_books(tx, [account.id])
    account = await account_by_id(tx, account.id)
    account.require_open()
    return account


async def set_term(tx: Transaction, *, account: Account, kind: TermKind, starts: date, until: date) -> Term:
    """Gives a contract a term or corrects it, and tells the holder. `until` is its last day."""
    account = await locked_open_card(tx, account)
    check_day(starts, "starts", latest=tx.today)
    check_day(until, "until", earliest=tx.today)
    if kind == "occupancy" and until > longest_term(starts):
        raise Refusal(Text("contract.term_too_long", day=longest_term(starts)), field="until")
    if (term := Term(kind, starts, until)) == await term_of(tx, account_id=account.id):
        return term
    await _check_no_expiry_notice(tx, account)
    await _store(tx, account, term)
    await audit(tx, "contract.term_set", account_id=account.id, day=until)
    await tell_holder(tx, account, "term", Text(f"contract.told.term.{kind}", card=account.card, day=until))
    return term


async def lift_term(tx: Transaction, *, account: Account, reason: str) -> None:
    """Makes a contract indefinite, as when the household has shown a title or the term was a mistake."""
    reason = checked_text(reason, "reason")
    account = await locked_open_card(tx, account)
    await _check_no_expiry_notice(tx, account)
    if not (await tx.execute(delete(contract_terms).where(_TERM.account_id == account.id))).rowcount:
        raise Conflict(Text("contract.no_term"))
    await audit(tx, "contract.term_lifted", account_id=account.id, reason=reason)
    await tell_holder(tx, account, "no-term", Text("contract.told.term_lifted", card=account.card))


async def terms_needing_attention(tx: Transaction) -> list[int]:
    due = select(_TERM.account_id).join(accounts).where(_TERM.attend_on <= tx.today)
    return list((await tx.execute(due.where(accounts.c.closed_on.is_(None)))).scalars())


async def attend_to_term(tx: Transaction, *, account_id: int) -> bool:
    """Warns staff while notice can still be given, and renews a term that has run out without one."""
    await lock_books(tx, [account_id])
    account, term = await account_by_id(tx, account_id), await term_of(tx, account_id=account_id)
    is_due = await tx.scalar(select(_TERM.attend_on <= tx.today).where(_TERM.account_id == account_id))
    if term is None or not is_due or account.closed_on:
        return False
    notice = await standing_notice(tx, account_id=account_id)
    noticed, over = notice is not None and notice.ground == "term_expired", term.until < tx.today
    if over and term.renews and not noticed:
        while term.until < tx.today:
            term = Term(term.kind, term.until + _DAY, renewed_until(term.starts, term.until))
        await _store(tx, account, term)
        await audit(tx, "contract.term_renewed", account_id=account_id, day=term.until)
        told = Text("contract.told.renewed", card=account.card, day=term.until)
        await tell_holder(tx, account, "renewed", told)
        return True
    if not noticed:
        stage = "term_over" if over else f"term_ends.{term.kind}"
        if not over and term.notice_by < tx.today:
            stage = f"notice_missed.{term.kind}"
        text = Text(f"contract.alert.{stage}", day=term.until, notice_by=term.notice_by)
        key = f"contract:{stage}:{account_id}:{term.until}"
        await raise_alert(tx, key=key, text=text, role="agent", account_id=account_id)
    await attend_to_term_on(tx, account_id, None if over else term.until + _DAY)
    return True


async def attend_to_term_on(tx: Transaction, account_id: int, day: date | None) -> None:
    await tx.execute(update(contract_terms).where(_TERM.account_id == account_id).values(attend_on=day))


async def tell_holder(tx: Transaction, account: Account, about: str, text: Text) -> None:
    """Sends the holder a notice about their contract, even after STOP."""
    await notify(tx, account_id=account.id, key=f"contract:{about}:{account.id}:{uuid4().hex}", text=text)


async def _check_no_expiry_notice(tx: Transaction, account: Account) -> None:
    notice = await standing_notice(tx, account_id=account.id)
    if notice and notice.ground == "term_expired":
        raise Conflict(Text("contract.notice_stands"))


async def _store(tx: Transaction, account: Account, term: Term) -> None:
    row = {"kind": term.kind, "starts": term.starts, "until": term.until}
    row["attend_on"] = term.notice_by - _TIME_TO_GIVE_NOTICE
    new = tx.insert(contract_terms).values(account_id=account.id, **row)
    await tx.execute(new.on_conflict_do_update(index_elements=["account_id"], set_=row))
