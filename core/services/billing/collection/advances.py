"""The advance that a business may be asked for after paying late again (§87(2))."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from datetime import date
from decimal import Decimal

from sqlalchemy import insert, select, update

from core.formats.steps import explain_steps
from core.refusals import Conflict, NotFound, Refusal
from core.rules.late_penalty import Advance, advance_allowed
from core.rules.units import money
from core.services.billing.collection.paid_since import end_of_books, paid_since
from core.services.billing.disconnections.records import PRESSING, latest_disconnection
from core.services.billing.disconnections.stages import lifting_moves, save_moves
from core.services.billing.disconnections.wording import about_card
from core.services.billing.ledger.arrangements import current_guarantee
from core.services.billing.ledger.balances import owed_on
from core.services.billing.ledger.bills import monthly_use
from core.services.billing.penalties.late_penalties import Accrued, late_penalties
from core.services.messaging.notifications import notify
from core.services.validation import check_amount, check_day
from core.storage.accounts import Account, lock_accounts
from core.storage.audit import audit
from core.storage.tables.disconnections import advance_demands
from core.storage.transaction import Transaction
from locales import Text

_ROW = advance_demands.c


@dataclass(frozen=True, slots=True)
class AdvanceDemand:
    """A demanded advance. Payments clear debt first, so `total` is `amount` with what was then to pay."""

    id: int
    account_id: int
    amount: Decimal
    total: Decimal
    after_entry_id: int
    after_adjustment_id: int
    demanded_on: date
    pay_by: date
    refused_on: date | None
    left: Decimal = Decimal(0)

    def is_refused(self, today: date) -> bool:
        """Tells whether it was refused, in words or by letting its day pass."""
        return bool(self.left) and (self.refused_on is not None or today > self.pay_by)

    @property
    def description(self) -> Text:
        return Text("debt.told.advance", amount=self.amount, left=self.left, day=self.pay_by)


async def allowed_advance(
    tx: Transaction, *, account: Account, late: Sequence[Accrued] | None = None
) -> Advance:
    """Works out the largest advance that may be demanded now. Give the late penalties if they are at hand."""
    late = await late_penalties(tx, account=account) if late is None else late
    breaches = [each.penalty.first_day for each in late if each.penalty.penalty and each.penalty.first_day]
    used = await monthly_use(tx, account_id=account.id) if len(breaches) > 1 else {}
    costs = {
        month: use.energy if use.netted else use.energy + use.distribution for month, use in used.items()
    }
    return advance_allowed(group=account.tariff_group, breaches=breaches, costs=costs, today=tx.today)


async def current_advance(tx: Transaction, *, account_id: int) -> AdvanceDemand | None:
    """Returns the card's latest demand, paid or not, unless it was withdrawn."""
    columns = (_ROW[field.name] for field in fields(AdvanceDemand) if field.name in _ROW)
    query = select(*columns).where(_ROW.account_id == account_id, _ROW.ended_on.is_(None))
    if not (row := (await tx.execute(query)).first()):
        return None
    demand = AdvanceDemand(*row)
    return replace(
        demand, left=money(max(demand.total - (await paid_since(tx, [demand]))[account_id], Decimal(0)))
    )


async def demand_advance(
    tx: Transaction, *, account: Account, amount: Decimal, pay_by: date
) -> AdvanceDemand:
    """Records a demand for an advance, and tells the customer. It is no debt, and is a deposit once paid."""
    tx.actor.require("supervisor")
    account.require_open()
    check_amount(amount)
    check_day(pay_by, "pay_by", earliest=tx.today)
    await lock_accounts(tx, [account.id])
    allowed = await allowed_advance(tx, account=account)
    if not allowed.until:
        raise Conflict(Text("debt.advance.not_allowed", why=explain_steps(allowed.steps)))
    if amount > allowed.limit:
        raise Refusal(Text("debt.advance.over_limit", limit=allowed.limit), field="amount")
    if (earlier := await current_advance(tx, account_id=account.id)) and earlier.left:
        raise Conflict(Text("debt.advance.already_demanded"))
    owed = await owed_on(tx, account_id=account.id)
    if owed.deposit >= amount or await current_guarantee(tx, account_id=account.id):
        raise Conflict(Text("debt.advance.already_secured"))
    await _change(tx, account, ended_on=tx.today)
    row = {"amount": amount, "total": amount + owed.to_pay - owed.deposit, "pay_by": pay_by}
    marks = await end_of_books(tx, account.id)
    await tx.execute(insert(advance_demands).values(account_id=account.id, demanded_on=tx.today), row | marks)
    await audit(tx, "debt.advance_demanded", account_id=account.id, amount=amount)
    demand = await _unpaid(tx, account)
    told = about_card(account.card, demand.description, Text("debt.told.advance_terms"))
    await notify(tx, account_id=account.id, key=f"advance:{demand.id}", text=told)
    return demand


async def record_advance_refused(tx: Transaction, *, account: Account) -> AdvanceDemand:
    """Records that the customer has refused both the advance and a guarantee, which allows a warning."""
    tx.actor.require("agent")
    demand = await _unpaid(tx, account)
    if not demand.refused_on:
        await _change(tx, account, refused_on=tx.today)
        await audit(tx, "debt.advance_refused", account_id=account.id)
    return await _unpaid(tx, account)


async def withdraw_advance(tx: Transaction, *, account: Account) -> None:
    """Withdraws an unpaid demand, and any warning that rests on it."""
    tx.actor.require("supervisor")
    demand = await _unpaid(tx, account)
    await _change(tx, account, ended_on=tx.today)
    await audit(tx, "debt.advance_withdrawn", account_id=account.id)
    told = about_card(account.card, Text("debt.told.advance_withdrawn"))
    await notify(tx, account_id=account.id, key=f"advance:{demand.id}:withdrawn", text=told)
    record = await latest_disconnection(tx, account_id=account.id)
    if record and record.ground == "advance_refused" and record.stage in PRESSING:
        await save_moves(tx, await lifting_moves(tx, [(record, "withdrawn")]))


async def _unpaid(tx: Transaction, account: Account) -> AdvanceDemand:
    await lock_accounts(tx, [account.id])
    if (demand := await current_advance(tx, account_id=account.id)) and demand.left:
        return demand
    raise NotFound(Text("debt.advance.none"))


async def _change(tx: Transaction, account: Account, **columns: date) -> None:
    unended = update(advance_demands).where(_ROW.account_id == account.id, _ROW.ended_on.is_(None))
    await tx.execute(unended.values(columns))
