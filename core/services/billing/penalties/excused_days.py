"""Days of force majeure that are left out of a customer's late penalty (§16, §19, contract 23)."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal

from sqlalchemy import insert, select, update

from core.refusals import NotFound
from core.services.approvals.acts import approvable
from core.services.billing.calculation.locks import lock_books
from core.services.billing.penalties.late_penalties import late_penalties, revise_late_penalties
from core.services.messaging.notifications import notify
from core.services.validation import check_day, checked_text
from core.storage.accounts import Account
from core.storage.audit import audit
from core.storage.tables.debts import excused_periods
from core.storage.transaction import Transaction
from locales import Text

_ROW = excused_periods.c
_FURTHEST_AHEAD = timedelta(days=366)


@dataclass(frozen=True, slots=True)
class ExcusedPeriod:
    """Days on which no late penalty accrues, both ends included, unless it is withdrawn."""

    id: int
    account_id: int
    first_day: date
    last_day: date
    reason: str
    withdrawn_on: date | None


async def list_excused_periods(tx: Transaction, *, account_id: int) -> list[ExcusedPeriod]:
    """Returns the card's excused periods, newest first, withdrawn ones included."""
    query = select(excused_periods).where(_ROW.account_id == account_id).order_by(_ROW.id.desc())
    return [ExcusedPeriod(*row) for row in await tx.execute(query)]


@approvable("excused_days")
async def excuse_days(
    tx: Transaction, *, account: Account, first_day: date, last_day: date, reason: str
) -> ExcusedPeriod:
    """Leaves days out of the card's late penalties, and credits what was billed too much for them."""
    tx.actor.require("supervisor")
    reason = checked_text(reason, "reason")
    check_day(first_day, "first_day", latest=tx.today)
    check_day(last_day, "last_day", earliest=first_day, latest=tx.today + _FURTHEST_AHEAD)
    await lock_books(tx, [account.id])
    for known in await list_excused_periods(tx, account_id=account.id):
        if (known.first_day, known.last_day, known.withdrawn_on) == (first_day, last_day, None):
            return known
    unbilled = await _unbilled(tx, account)
    row = {"account_id": account.id, "first_day": first_day, "last_day": last_day, "reason": reason}
    period = ExcusedPeriod(*(await tx.execute(insert(excused_periods).returning(*_ROW), row)).one())
    await revise_late_penalties(tx, changed_from={account.id: first_day})
    tx.note_posting(account.id, "accrued", await _unbilled(tx, account) - unbilled)
    await audit(tx, "days.excused", account_id=account.id, day=first_day, last_day=last_day, reason=reason)
    told = Text("penalty.notice.excused", card=account.card, first=first_day, last=last_day, reason=reason)
    await notify(tx, account_id=account.id, key=f"excused:{period.id}", text=told)
    return period


@approvable("excuse_withdrawal")
async def withdraw_excuse(tx: Transaction, *, account: Account, period_id: int) -> ExcusedPeriod:
    """Makes excused days count again. What they cost goes on the next bill."""
    tx.actor.require("supervisor")
    await lock_books(tx, [account.id])
    periods = {each.id: each for each in await list_excused_periods(tx, account_id=account.id)}
    if (period := periods.get(period_id)) is None:
        raise NotFound(Text("penalty.no_such_period"), field="period_id")
    if period.withdrawn_on:
        return period
    unbilled = await _unbilled(tx, account)
    await tx.execute(update(excused_periods).where(_ROW.id == period.id).values(withdrawn_on=tx.today))
    await revise_late_penalties(tx, changed_from={account.id: period.first_day})
    tx.note_posting(account.id, "accrued", await _unbilled(tx, account) - unbilled)
    first, last = period.first_day, period.last_day
    await audit(tx, "days.unexcused", account_id=account.id, day=first, last_day=last)
    told = Text("penalty.notice.unexcused", card=account.card, first=first, last=last)
    await notify(tx, account_id=account.id, key=f"excused:{period.id}:withdrawn", text=told)
    return replace(period, withdrawn_on=tx.today)


async def _unbilled(tx: Transaction, account: Account) -> Decimal:
    """Returns the late penalty that has accrued and is posted nowhere yet. Excusing it gives money too."""
    return sum((each.unbilled for each in await late_penalties(tx, account=account)), Decimal(0))
