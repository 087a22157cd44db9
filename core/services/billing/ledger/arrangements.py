"""Repayment schedules and payment guarantees (contract 9)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from sqlalchemy import Table, func, insert, select, update

from core.clock import end_of
from core.formats.json_values import plain
from core.refusals import Conflict, NotFound, Refusal
from core.rules.allocation import Payment
from core.rules.disconnection import ScheduleStanding, schedule_standing
from core.services.billing.disconnections.stages import lift_for_a_bar
from core.services.billing.ledger.adjustments import select_adjustments
from core.services.billing.ledger.balances import owed_on
from core.services.billing.ledger.credits import place_credits
from core.services.messaging.notifications import notify
from core.services.validation import check_amount, check_day, checked_text
from core.storage.accounts import Account, lock_accounts
from core.storage.audit import audit
from core.storage.tables.books import adjustments, ledger
from core.storage.tables.debts import payment_guarantees, repayment_schedules
from core.storage.transaction import Transaction
from locales import Text

MAX_INSTALMENTS = 60


@dataclass(frozen=True, slots=True)
class Schedule:
    id: int
    agreed_on: date
    instalments: tuple[Payment, ...]
    standing: ScheduleStanding


@dataclass(frozen=True, slots=True)
class Guarantee:
    id: int
    description: str
    accepted_on: date
    last_day: date


async def current_schedule(tx: Transaction, *, account_id: int) -> Schedule | None:
    """Returns the card's repayment schedule, or none once it is paid off or ended."""
    own = repayment_schedules.c
    query = select(repayment_schedules).where(own.account_id == account_id, own.ended_on.is_(None))
    if (row := (await tx.execute(query)).first()) is None:
        return None
    entry = ledger.c
    # Summed by payment: one made before the agreement, and reversed and restored since, is no instalment.
    since = (
        select(func.min(entry.day), func.sum(entry.amount))
        .where(entry.account_id == account_id, entry.id > row.after_entry_id)
        .where(entry.kind.in_(("payment", "reversal", "history")))
        .group_by(func.coalesce(entry.payment_id, entry.id))
    )
    payments = [Payment(day, -amount) for day, amount in await tx.execute(since) if amount < 0]
    payments += await _credits_since(tx, account_id, row.after_adjustment_id, row.agreed_on)
    instalments = tuple(
        Payment(date.fromisoformat(each["day"]), Decimal(each["amount"])) for each in row.instalments
    )
    standing = schedule_standing(instalments=instalments, payments=payments, today=tx.today)
    return Schedule(row.id, row.agreed_on, instalments, standing) if standing.remaining else None


async def agree_schedule(tx: Transaction, *, account: Account, instalments: Sequence[Payment]) -> Schedule:
    """Records an agreed repayment schedule and tells the customer. It replaces any earlier one."""
    tx.actor.require("supervisor")
    if not 0 < len(instalments) <= MAX_INSTALMENTS:
        raise Refusal(Text("books.instalment_count", limit=MAX_INSTALMENTS), field="instalments")
    for instalment in instalments:
        check_day(instalment.day, "instalments", earliest=tx.today)
        check_amount(instalment.amount, "instalments")
    await lock_accounts(tx, [account.id])
    owed = (await owed_on(tx, account_id=account.id)).to_pay
    total = sum(each.amount for each in instalments)
    if total > owed:
        raise Conflict(Text("books.instalments_over_debt", total=total, debt=owed), field="instalments")
    await _end(tx, repayment_schedules, account)
    newest = await tx.scalar(select(func.max(ledger.c.id)).where(ledger.c.account_id == account.id))
    row = {"account_id": account.id, "agreed_on": tx.today, "after_entry_id": newest or 0}
    posted = select(func.max(adjustments.c.id)).where(adjustments.c.account_id == account.id)
    row["after_adjustment_id"] = await tx.scalar(posted) or 0
    await tx.execute(insert(repayment_schedules), row | {"instalments": plain(sorted(instalments))})
    await audit(tx, "schedule.agreed", account_id=account.id, instalments=sorted(instalments))
    schedule = await current_schedule(tx, account_id=account.id)
    assert schedule
    first = schedule.instalments[0]
    told = Text("books.notice.schedule", card=account.card, total=total, amount=first.amount, day=first.day)
    await notify(tx, account_id=account.id, key=f"schedule:{schedule.id}", text=told)
    await lift_for_a_bar(tx, account_id=account.id)
    return schedule


async def end_schedule(tx: Transaction, *, account: Account) -> None:
    tx.actor.require("supervisor")
    if not await _end(tx, repayment_schedules, account):
        raise NotFound(Text("books.no_schedule"))
    await audit(tx, "schedule.ended", account_id=account.id)


async def current_guarantee(tx: Transaction, *, account_id: int) -> Guarantee | None:
    own = payment_guarantees.c
    query = select(own.id, own.description, own.accepted_on, own.last_day).where(
        own.account_id == account_id, own.ended_on.is_(None), own.last_day >= tx.today
    )
    row = (await tx.execute(query)).first()
    return Guarantee(*row) if row else None


async def accept_guarantee(
    tx: Transaction, *, account: Account, description: str, last_day: date
) -> Guarantee:
    """Records a guarantee of payment. It replaces any earlier one."""
    tx.actor.require("supervisor")
    description = checked_text(description, "description")
    check_day(last_day, "last_day", earliest=tx.today)
    await lock_accounts(tx, [account.id])
    await _end(tx, payment_guarantees, account)
    row = {
        "account_id": account.id,
        "description": description,
        "accepted_on": tx.today,
        "last_day": last_day,
    }
    new_id = await tx.scalar(insert(payment_guarantees).returning(payment_guarantees.c.id), row)
    await audit(tx, "guarantee.accepted", account_id=account.id, description=description, last_day=last_day)
    await lift_for_a_bar(tx, account_id=account.id)
    return Guarantee(new_id, description, tx.today, last_day)


async def end_guarantee(tx: Transaction, *, account: Account) -> None:
    tx.actor.require("supervisor")
    if not await _end(tx, payment_guarantees, account):
        raise NotFound(Text("books.no_guarantee"))
    await audit(tx, "guarantee.ended", account_id=account.id)


async def _credits_since(
    tx: Transaction, account_id: int, after_id: int | None, agreed_on: date
) -> list[Payment]:
    """Returns the credits posted since a schedule was agreed, which count towards it as payments do."""
    posted = adjustments.c
    later = (
        posted.posted_at >= end_of(agreed_on - timedelta(days=1))
        if after_id is None
        else posted.id > after_id
    )
    credits = place_credits(await select_adjustments(tx, posted.account_id == account_id, later))
    return [Payment(credit.day, credit.amount) for credit in credits]


async def _end(tx: Transaction, table: Table, account: Account) -> bool:
    unended = update(table).where(table.c.account_id == account.id, table.c.ended_on.is_(None))
    return bool((await tx.execute(unended.values(ended_on=tx.today))).rowcount)
