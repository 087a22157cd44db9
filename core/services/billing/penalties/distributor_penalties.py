"""What the distributor owes a customer, unasked (§103 to §106)."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date

from core.refusals import Conflict, NotFound, Refusal
from core.rules.distributor_penalty import DistributorPenalty, distributor_penalty
from core.rules.errors import RuleError
from core.rules.months import Month
from core.rules.steps import step
from core.rules.units import from_luma
from core.services.approvals.acts import approvable
from core.services.billing.calculation.calculator import Calculator
from core.services.billing.calculation.cards import load_cards
from core.services.billing.calculation.loaded_card import Card
from core.services.billing.calculation.locks import circles, lock_books
from core.services.billing.calculation.terms import Terms, load_terms
from core.services.billing.calculation.usage import measured_use
from core.services.billing.ledger.adjustments import (
    Adjustment,
    append_adjustment,
    find_adjustment,
    select_adjustments,
)
from core.services.messaging.notifications import notify
from core.services.validation import MAX_REFERENCE, check_day, checked_text
from core.storage.accounts import Account
from core.storage.audit import audit
from core.storage.columns import month_key, month_of
from core.storage.tables.books import adjustments
from core.storage.transaction import Transaction
from locales import Text

# The items of §103 that are about a procedure or a deadline.
BREACH_ITEMS = (2, 3, 4, 5)


def penalty_on(card: Card, circle: Sequence[Card], terms: Terms, discovered: date) -> DistributorPenalty:
    """Works out the penalty that the distributor owes a card.

    The average is of what the months cost, whether or not Luys has billed them.
    """
    month = Month.of(discovered)
    luma = {key: figures.billed_cost for key, figures in card.billed_months.items()}
    if card.memberships:
        calculator = Calculator(terms, discovered)
        calculator.unbilled(circle, month_key(month - 1))
        luma = {
            key: each.figures.billed_cost for key, each in calculator.outcome.worked.get(card.id, {}).items()
        } | luma
    # An old bill tells what its month cost, on terms that Luys may not know.
    old = {key: each.total for key, each in card.imported.items() if each.total >= 0}
    luma = {key: total for key, total in old.items() if key < (card.first or 0)} | luma
    for earlier in month_of(card.known_from).until(month) if card.known_from else ():
        key = month_key(earlier)
        if key not in luma and not card.membership_in(key) and (use := measured_use(card, key)):
            with suppress(RuleError):  # No tariff is known for it.
                luma[key] = terms.prices(card.terms_in(key), earlier).price(*use).luma
    costs = {month_of(key): from_luma(cost) for key, cost in (old | luma).items()}
    return distributor_penalty(discovered=discovered, costs=costs)


async def penalty_due(
    tx: Transaction, *, account_id: int, discovered: date | None = None
) -> DistributorPenalty:
    (circle,) = await circles(tx, [account_id])
    cards = await load_cards(tx, circle)
    return penalty_on(cards[account_id], list(cards.values()), await load_terms(tx), discovered or tx.today)


async def credit_penalty(
    tx: Transaction,
    *,
    account_id: int,
    key: str,
    rule: str,
    cause: str,
    discovered: date | None = None,
    note: str = "",
    month: Month | None = None,
) -> Adjustment:
    """Credits the distributor's penalty to a card, once for each key.

    Asking again returns the first. The caller tells the customer.
    """
    await lock_books(tx, [account_id])
    if credited := await find_adjustment(tx, account_id=account_id, key=key):
        return credited
    owed = await penalty_due(tx, account_id=account_id, discovered=discovered)
    return await append_adjustment(
        tx,
        account_id=account_id,
        key=key,
        kind="distributor_penalty",
        amount=-owed.penalty,
        rule=rule,
        cause=cause,
        note=note,
        month=month,
        steps=(step("books.step.overbilled" if rule == "103(1)" else "books.step.breach", rule), *owed.steps),
    )


@approvable("breach")
async def record_breach(
    tx: Transaction, *, account: Account, key: str, note: str, discovered: date | None = None, item: int = 4
) -> Adjustment:
    """Credits the penalty for a breached procedure, under the item of §103 that staff choose."""
    tx.actor.require("agent")
    if item not in BREACH_ITEMS:
        raise Refusal(Text("books.not_one_of", choices=", ".join(map(str, BREACH_ITEMS))), field="item")
    rule = f"103({item})"
    key, note = f"breach:{checked_text(key, 'key', limit=MAX_REFERENCE)}", checked_text(note, "note")
    check_day(discovered or tx.today, "discovered", latest=tx.today)
    penalty = await credit_penalty(
        tx, account_id=account.id, key=key, rule=rule, cause="staff", discovered=discovered, note=note
    )
    if penalty.rule != rule:
        raise Conflict(Text("books.key_reused"), field="key")
    subject = Text(f"books.breach.{item}")
    told = Text("books.notice.breach", card=account.card, subject=subject, amount=-penalty.amount)
    if await notify(tx, account_id=account.id, key=f"adjustment:{penalty.id}", text=told):
        await audit(tx, "penalty.credited", account_id=account.id, amount=-penalty.amount, note=note)
    return penalty


async def waive_penalty(
    tx: Transaction, *, account_id: int, key: str, reason: str, tell: bool = True
) -> Adjustment:
    """Waives the distributor's penalty for force majeure (§106).

    If a bill has credited the penalty already, the next one takes it back.
    """
    tx.actor.require("supervisor")
    reason = checked_text(reason, "reason")
    await lock_books(tx, [account_id])
    penalty = await find_adjustment(tx, account_id=account_id, key=checked_text(key, "key"))
    if penalty is None or penalty.kind != "distributor_penalty" or penalty.reverses_id:
        raise NotFound(Text("books.no_such_penalty"), field="key")
    if taken_back := await select_adjustments(tx, adjustments.c.reverses_id == penalty.id):
        return taken_back[0]
    waiver = await append_adjustment(
        tx,
        account_id=account_id,
        key=f"waiver:{penalty.id}",
        kind=penalty.kind,
        amount=-penalty.amount,
        rule="106",
        cause=penalty.cause,
        note=reason,
        month=penalty.month,
        steps=(step("owed_waived", "106"),),
        reverses_id=penalty.id,
    )
    await audit(tx, "penalty.waived", account_id=account_id, amount=waiver.amount, reason=reason)
    if tell:
        told = Text("books.notice.waived", amount=waiver.amount, reason=reason)
        await notify(tx, account_id=account_id, key=f"adjustment:{waiver.id}", text=told)
    return waiver
