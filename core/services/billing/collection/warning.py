"""Warning a card of disconnection, and finding the cards that could be warned."""

from dataclasses import dataclass
from decimal import Decimal

from sqlalchemy import exists, func, insert, select

from core.formats.steps import explain_steps
from core.refusals import Conflict
from core.rules.collection import earliest_disconnection, first_day_clear_of_days_off
from core.rules.parameters import whole_parameter
from core.services.billing.collection.advances import current_advance
from core.services.billing.collection.paid_since import end_of_books
from core.services.billing.disconnections.records import (
    OPEN,
    ROW,
    Disconnection,
    Ground,
    latest_disconnection,
)
from core.services.billing.disconnections.stages import Move, save_moves
from core.services.billing.disconnections.wording import describe_stage
from core.services.billing.faults.disconnection import barred_cards, bars_to_disconnection
from core.services.billing.ledger.arrangements import current_schedule
from core.services.billing.ledger.balances import Debt, debt_of, debts_of
from core.services.calendar import load_calendar
from core.services.policies.subjects import debt as policies
from core.services.policies.values import policy_value
from core.storage.accounts import ACCOUNTS, Account, lock_accounts
from core.storage.audit import audit
from core.storage.tables.accounts import accounts
from core.storage.tables.books import bills, ledger
from core.storage.tables.debts import repayment_schedules
from core.storage.tables.disconnections import advance_demands, disconnections, protected_capacities
from core.storage.transaction import Transaction
from locales import Text


@dataclass(frozen=True, slots=True)
class Warnable:
    """A card with a ground for a warning, and the sum that the warning would name."""

    account: Account
    ground: Ground
    amount: Decimal

    @property
    def card(self) -> str:
        return self.account.card

    @property
    def ground_label(self) -> Text:
        return Text(f"debt.ground.{self.ground}")


async def periods(tx: Transaction) -> tuple[int, int] | None:
    """Returns the warning's business days and the hours to reconnect, or None while the procedure is off."""
    days = await policy_value(tx, policies.WARNING_BUSINESS_DAYS)
    hours = await policy_value(tx, policies.RECONNECTION_HOURS)
    return (days, hours) if days and hours else None


async def grounds_for_warning(tx: Transaction, *, account: Account) -> list[Warnable]:
    """Returns the card's grounds for a warning, whether or not a bar stands."""
    if account.closed_on:
        return []
    debt = await debt_of(tx, account_id=account.id)
    return await _grounds(tx, account, debt, await _smallest(tx), arranged=True)


async def warn(tx: Transaction, *, account: Account, ground: Ground | None = None) -> Disconnection:
    """Records a warning on this ground, or on the card's first, and sends it, even after STOP."""
    tx.actor.require("agent")
    account.require_open()
    if not (entered := await periods(tx)):
        raise Conflict(Text("debt.procedure_off"))
    await lock_accounts(tx, [account.id])
    if (earlier := await latest_disconnection(tx, account_id=account.id)) and earlier.is_open:
        raise Conflict(Text("debt.wrong_stage", stage=earlier.stage_label))
    found = [each for each in await grounds_for_warning(tx, account=account) if ground in (None, each.ground)]
    if not found:
        raise Conflict(Text("debt.no_ground"), field="ground" if ground else None)
    if bars := await bars_to_disconnection(tx, account_id=account.id):
        raise Conflict(Text("debt.obstacle.barred", bars=explain_steps(bars)))
    (days, hours), chosen, calendar = entered, found[0], await load_calendar(tx)
    if chosen.ground == "advance_refused":
        days = whole_parameter("advance.warning_business_days", tx.today)
    earliest = earliest_disconnection(calendar, delivered=tx.today, business_days=days)
    if await policy_value(tx, policies.SPARE_DAYS_OFF):
        earliest = first_day_clear_of_days_off(calendar, earliest)
    row = insert(disconnections).values(
        account_id=account.id,
        stage="warned",
        ground=chosen.ground,
        amount=chosen.amount,
        warning_business_days=days,
        reconnection_hours=hours,
        warned_at=tx.now,
        earliest_day=earliest,
        lifted_by_payment=False,
        revision=0,
    )
    await tx.execute(row, await end_of_books(tx, account.id))
    record = await latest_disconnection(tx, account_id=account.id)
    assert record
    await audit(tx, "debt.warned", account_id=account.id, amount=record.amount)
    (record,) = await save_moves(tx, [Move(record, record, "warned", describe_stage(record, record.amount))])
    return record


async def list_warnable(tx: Transaction, *, after_id: int = 0, limit: int = 50) -> list[Warnable]:
    """Returns a page of the cards with a ground, and with no bar, open warning or protected capacity."""
    card, smallest = accounts.c.id, await _smallest(tx)
    entered = select(func.coalesce(func.sum(ledger.c.amount), 0)).where(ledger.c.account_id == card)
    not_due = select(func.coalesce(func.sum(bills.c.total), 0)).where(
        bills.c.account_id == card, bills.c.due >= tx.today
    )
    schedule, advance = (
        exists().where(table.c.account_id == card, table.c.ended_on.is_(None))
        for table in (repayment_schedules, advance_demands)
    )
    # The database leaves out the many whose balance is only their current bill.
    behind = accounts.c.opening_balance + entered.scalar_subquery() > not_due.scalar_subquery()
    likely = ACCOUNTS.add_columns(schedule | advance).where(
        behind | schedule | advance,
        accounts.c.closed_on.is_(None),
        ~exists().where(ROW.account_id == card, ROW.stage.in_(OPEN)),
        ~exists().where(protected_capacities.c.account_id == card),
    )
    found: list[Warnable] = []
    while len(found) < limit:
        rows = (await tx.execute(likely.where(card > after_id).order_by(card).limit(2 * limit))).all()
        if not rows:
            break
        debts, grounded = await debts_of(tx, account_ids=[row.id for row in rows]), []
        for *columns, arranged in rows:
            account = Account(*columns)
            grounded += (await _grounds(tx, account, debts[account.id], smallest, arranged=arranged))[:1]
        barred = await barred_cards(tx, [each.account.id for each in grounded])
        found += [each for each in grounded if each.account.id not in barred]
        after_id = rows[-1].id
    return found[:limit]


async def _smallest(tx: Transaction) -> Decimal:
    return await policy_value(tx, policies.SMALLEST_WARNING) or Decimal(0)


async def _grounds(
    tx: Transaction, account: Account, debt: Debt, smallest: Decimal, *, arranged: bool
) -> list[Warnable]:
    """Returns a card's grounds. Only one that is `arranged` may have a schedule or an advance to look up."""
    sums: dict[Ground, Decimal] = {"overdue": debt.overdue}
    if arranged and (schedule := await current_schedule(tx, account_id=account.id)):
        # Paying the arrears makes the schedule a bar again, so no more than that is asked.
        sums = {"broken_schedule": min(schedule.standing.arrears, debt.to_pay)}
    advance = await current_advance(tx, account_id=account.id) if arranged else None
    if advance and advance.is_refused(tx.today):
        sums["advance_refused"] = advance.left
    return [
        Warnable(account, ground, amount) for ground, amount in sums.items() if amount and amount >= smallest
    ]
