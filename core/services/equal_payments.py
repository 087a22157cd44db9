"""Joining, leaving and reviewing the voluntary plan of equal payments."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import func, insert, select, update

from core.formats.steps import explain_error
from core.refusals import Conflict, Refusal
from core.rules.equal_payments import periods_of
from core.rules.errors import RuleError
from core.rules.foreign import equal_instalment
from core.rules.months import Month
from core.rules.steps import Step
from core.rules.units import money
from core.services.billing.calculation.cards import load_cards
from core.services.billing.calculation.locks import lock_books
from core.services.billing.calculation.terms import load_terms
from core.services.billing.ledger.balances import owed_on
from core.services.billing.ledger.bills import last_billed
from core.services.billing.ledger.plans import EqualPlan, plan_of
from core.services.billing.payments.plausibility import Bounds, Claimed, doubts
from core.services.messaging.notifications import notify
from core.services.policies.subjects.equal_payments import MONTHS, OFFERED
from core.services.policies.values import policy_value
from core.services.reports.usage import usage_by_month
from core.services.validation import check_amount
from core.storage.accounts import Account, account_by_id
from core.storage.audit import audit
from core.storage.columns import month_key
from core.storage.tables.books import ledger
from core.storage.tables.equal_payments import equal_payment_plans
from core.storage.transaction import Transaction
from locales import Text

_PLAN = equal_payment_plans.c


class Proposal(NamedTuple):
    """A monthly sum with its steps, or else why none can be worked out."""

    amount: Decimal | None = None
    steps: tuple[Step, ...] = ()
    obstacle: Text | None = None


async def require_offered(tx: Transaction, *, account: Account) -> None:
    account.require_open()
    if not await policy_value(tx, OFFERED):
        raise Conflict(Text("equal.off"))


async def propose_sum(tx: Transaction, *, account: Account) -> Proposal:
    """Works out the monthly sum from the card's use, at this month's prices."""
    month, months = Month.of(tx.today), await policy_value(tx, MONTHS)
    card = (await load_cards(tx, [account.id]))[account.id]
    if card.membership_in(month_key(month)):
        return Proposal(obstacle=Text("equal.netted"))
    usage = await usage_by_month(tx, account_id=account.id)
    first = month if month - 1 in usage else month - 1  # Last month may not have been read yet.
    day = periods_of({each: used.kwh.day for each, used in usage.items()}, first=first, months=months)
    night = periods_of({each: used.kwh.night for each, used in usage.items()}, first=first, months=months)
    if day is None or night is None:
        return Proposal(obstacle=Text("equal.short_history"))
    try:
        prices = (await load_terms(tx)).prices(card.terms_in(month_key(month)), month)
        found = equal_instalment(prices, months=months, day=day, night=night if any(night) else None)
    except RuleError as error:
        return Proposal(obstacle=explain_error(error))
    return Proposal(found.amount, found.steps) if found.amount else Proposal(obstacle=Text("equal.no_use"))


async def check_sum(tx: Transaction, *, account: Account, amount: Decimal) -> None:
    """Refuses a monthly sum that would be questioned as a payment, such as a phone number."""
    check_amount(amount)
    if await doubts(tx, [Claimed(account.id, account.card, tx.today, amount)], await Bounds.load(tx)):
        raise Refusal(Text("equal.absurd_sum", amount=amount), field="amount")


async def join_plan(tx: Transaction, *, account: Account, amount: Decimal | None = None) -> EqualPlan:
    """Starts the plan from the next bill, or changes its sum. Without `amount` the sum is worked out."""
    _require_holder_or_agent(tx)
    await lock_books(tx, [account.id])
    await require_offered(tx, account=account)
    steps: tuple[Step, ...] = ()
    if amount is None:
        amount, steps, obstacle = await propose_sum(tx, account=account)
        if amount is None:
            raise Conflict(Text("equal.needs_sum", cause=obstacle), field="amount")
    await check_sum(tx, account=account, amount=amount)
    present = await plan_of(tx, account_id=account.id)
    if present and (present.amount, bool(present.steps)) == (amount, bool(steps)):
        return present
    plan_id, plan = await _start(tx, account, money(amount), steps, present)
    await audit(tx, "equal_payments.joined", account_id=account.id, amount=plan.amount)
    if tx.actor.kind != "customer":
        await _tell(tx, account, f"joined:{plan_id}", describe_joined(account, plan))
    return plan


async def leave_plan(tx: Transaction, *, account: Account) -> None:
    """Ends the plan at once. The deposit stays on the card, for the next bills or a refund."""
    _require_holder_or_agent(tx)
    await lock_books(tx, [account.id])
    if not await plan_of(tx, account_id=account.id):
        raise Conflict(Text("equal.none", card=account.card))
    plan_id = await _end(tx, account)
    await audit(tx, "equal_payments.left", account_id=account.id)
    if tx.actor.kind != "customer":
        await _tell(tx, account, f"left:{plan_id}", await describe_left(tx, account=account))


async def plans_to_review(tx: Transaction, *, limit: int) -> list[int]:
    """Returns the accounts whose plan's period has run out."""
    due = select(_PLAN.account_id).where(_PLAN.ended_on.is_(None), _PLAN.review_on <= tx.today)
    return list((await tx.execute(due.limit(limit))).scalars())


async def review_plan(tx: Transaction, *, account_id: int) -> None:
    """Starts the plan's next period, or ends a plan that is no longer offered, and tells the customer.

    A sum that the customer chose stays, and so does one that cannot be worked out again.
    """
    await lock_books(tx, [account_id])
    account, present = await account_by_id(tx, account_id), await plan_of(tx, account_id=account_id)
    if present is None:
        await _end(tx, account)  # Its card has closed.
    elif present.review_on > tx.today:
        return
    elif not await policy_value(tx, OFFERED):
        plan_id = await _end(tx, account)
        await audit(tx, "equal_payments.left", account_id=account.id)
        text = Text("equal.withdrawn", left=await describe_left(tx, account=account))
        await _tell(tx, account, f"left:{plan_id}", text)
    else:
        new = await propose_sum(tx, account=account) if present.steps else Proposal()
        amount, steps = new.amount or present.amount, new.steps or present.steps
        plan_id, plan = await _start(tx, account, amount, steps, present)
        await audit(tx, "equal_payments.reviewed", account_id=account.id, amount=amount)
        text = Text("equal.reviewed", card=account.card, monthly=amount, day=plan.review_on)
        await _tell(tx, account, f"reviewed:{plan_id}", text)


def describe_joined(account: Account, plan: EqualPlan) -> Text:
    return Text("equal.joined", card=account.card, monthly=plan.amount, day=plan.review_on)


async def describe_left(tx: Transaction, *, account: Account) -> Text:
    if deposit := (await owed_on(tx, account_id=account.id)).deposit:
        return Text("equal.left_with_deposit", card=account.card, deposit=deposit)
    return Text("equal.left", card=account.card)


def _require_holder_or_agent(tx: Transaction) -> None:
    if tx.actor.kind != "customer":
        tx.actor.require("agent")


async def _start(
    tx: Transaction, account: Account, amount: Decimal, steps: Sequence[Step], present: EqualPlan | None
) -> tuple[int, EqualPlan]:
    deposit = present.planned_deposit if present else (await owed_on(tx, account_id=account.id)).deposit
    review_on = (Month.of(tx.today) + await policy_value(tx, MONTHS)).start
    await _end(tx, account)
    new = insert(equal_payment_plans).values(
        account_id=account.id,
        amount=amount,
        steps=[step.to_json() for step in steps],
        after_month=(await last_billed(tx, [account.id])).get(account.id),
        after_entry_id=await tx.scalar(select(func.max(ledger.c.id)).filter_by(account_id=account.id)) or 0,
        opening_deposit=deposit,
        started_on=tx.today,
        review_on=review_on,
    )
    plan_id: int = await tx.scalar(new.returning(_PLAN.id))
    return plan_id, EqualPlan(amount, tuple(steps), tx.today, review_on, deposit)


async def _end(tx: Transaction, account: Account) -> int | None:
    running = update(equal_payment_plans).where(_PLAN.account_id == account.id, _PLAN.ended_on.is_(None))
    plan_id: int | None = await tx.scalar(running.values(ended_on=tx.today).returning(_PLAN.id))
    return plan_id


async def _tell(tx: Transaction, account: Account, event: str, text: Text) -> None:
    await notify(tx, account_id=account.id, key=f"equal-payments:{event}", text=text)
