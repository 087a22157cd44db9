"""What late payment has cost a business so far, and putting it on the next bill (§87, contract 21)."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from sqlalchemy import func, select

from core.rules.card_terms import TermsHistory
from core.rules.late_penalty import LatePenalty, late_penalty
from core.rules.months import Month
from core.rules.steps import step
from core.rules.tariffs import HOUSEHOLDS
from core.rules.units import money
from core.rules.yerevan import yerevan_date
from core.services.billing.calculation.terms_history import load_histories
from core.services.billing.ledger.adjustments import append_adjustment, pending_adjustments
from core.services.billing.ledger.balances import allocations
from core.services.billing.ledger.connection_balances import REST, billed_balances, split_bill
from core.storage.accounts import Account
from core.storage.stored import among
from core.storage.tables.books import adjustments
from core.storage.tables.debts import excused_periods
from core.storage.transaction import Transaction


@dataclass(frozen=True, slots=True)
class Accrued:
    """The late penalty accrued on one bill.

    `unbilled` is negative after a payment that was made in time but reported late.
    """

    month: Month
    due: date
    penalty: LatePenalty
    billed: Decimal
    postings: int

    @property
    def unbilled(self) -> Decimal:
        return self.penalty.penalty - self.billed


async def late_penalties(tx: Transaction, *, account: Account) -> list[Accrued]:
    """Returns the penalty accrued on each bill that is unpaid or was paid late.

    Today has not ended, so paying now stops them here.
    """
    if account.tariff_group in HOUSEHOLDS and not await load_histories(tx, [account.id]):
        return []
    return (await _accrued(tx, [account.id]))[account.id]


async def post_late_penalties(tx: Transaction, business_ids: Collection[int]) -> None:
    if not business_ids:
        return
    for account_id, accruals in (await _accrued(tx, business_ids)).items():
        for accrued in accruals:
            if accrued.unbilled:
                await _post_difference(tx, account_id, accrued)


async def revise_late_penalties(tx: Transaction, *, changed_from: Mapping[int, date]) -> None:
    """Works out posted penalties again for the cards whose payments have changed from these days on.

    What was charged too much is credited at once, and such a credit is offset at once if its payment goes.
    Only the days up to the card's last bill are counted: later ones accrue, and go on the next.
    """
    row = adjustments.c
    latest = select(row.account_id, func.max(row.posted_at)).where(
        among(tx, row.account_id, changed_from.keys()), row.kind == "late_penalty"
    )
    found = await tx.execute(latest.group_by(row.account_id))
    if not (ids := [each for each, posted_at in found if yerevan_date(posted_at) >= changed_from[each]]):
        return
    # A penalty that falls frees what paid it for later bills, whose own penalties then fall.
    while ids:
        ids = await _revise_once(tx, ids)


async def _revise_once(tx: Transaction, ids: Collection[int]) -> list[int]:
    """Revises each card's oldest penalty that is wrong. Returns the cards that had one."""
    revised, waiting = [], defaultdict[tuple[int, Month | None], Decimal](Decimal)
    for each in await pending_adjustments(tx, ids):
        if each.kind == "late_penalty":
            waiting[each.account_id, each.month] += each.amount
    for account_id, accruals in (await _accrued(tx, ids, as_billed=True)).items():
        for accrued in accruals:
            if accrued.unbilled < 0 or (accrued.unbilled and waiting[account_id, accrued.month] < 0):
                await _post_difference(tx, account_id, accrued)
                revised.append(account_id)
                break
    return revised


async def _post_difference(tx: Transaction, account_id: int, accrued: Accrued) -> None:
    rest = step("books.step.late_rest", None, billed=accrued.billed, amount=accrued.unbilled)
    await append_adjustment(
        tx,
        account_id=account_id,
        key=f"late:{accrued.month}:{accrued.postings}",
        kind="late_penalty",
        amount=accrued.unbilled,
        month=accrued.month,
        rule="87",
        cause="lateness",
        steps=(*accrued.penalty.steps, *([rest] if accrued.billed else [])),
    )


def _group_for_penalty(billed_as: str, month: Month, history: TermsHistory | None) -> str:
    """Returns a household's group if the bill was issued to one, or the card was one on any of its days."""
    if history is None:
        return billed_as
    terms = history.in_month(month)
    groups = (billed_as, terms.group, *(group for _, group in terms.groups))
    return next((group for group in groups if group in HOUSEHOLDS), billed_as)


async def _accrued(
    tx: Transaction, account_ids: Collection[int], *, as_billed: bool = False
) -> dict[int, list[Accrued]]:
    row = adjustments.c
    posted = defaultdict(list)
    for account_id, month, amount in await tx.execute(
        select(row.account_id, row.month, row.amount).where(
            among(tx, row.account_id, account_ids), row.kind == "late_penalty"
        )
    ):
        posted[account_id, month].append(amount)
    period, excused = excused_periods.c, defaultdict(list)
    for account_id, first_day, last_day in await tx.execute(
        select(period.account_id, period.first_day, period.last_day).where(
            among(tx, period.account_id, account_ids), period.withdrawn_on.is_(None)
        )
    ):
        excused[account_id].append((first_day, last_day))
    accrued: dict[int, list[Accrued]] = {}
    histories, balances = await load_histories(tx, account_ids), await billed_balances(tx, account_ids)
    for account_id, (charged, allocation, _) in (await allocations(tx, account_ids)).items():
        accrued[account_id] = []
        until = max((bill.issued for bill in charged), default=tx.today) if as_billed else tx.today
        # Another system charges the penalties on its own bills.
        for bill in (each for each in charged if each.tariff_group):
            paid, billed = allocation.paid[bill.month], posted.get((account_id, bill.month), [])
            principal, unpaid = max(bill.total - bill.penalties, money(0)), allocation.unpaid[bill.month]
            if apart := balances.get((account_id, bill.month)):
                split = split_bill(principal, apart, paid)
                paid, unpaid = split.paid[REST], split.unpaid[REST]
                principal = money(unpaid + sum(each.amount for each in paid))
            in_time = not unpaid and all(each.day <= bill.due for each in paid)
            group = _group_for_penalty(bill.tariff_group, bill.month, histories.get(account_id))
            if (group in HOUSEHOLDS or in_time) and not billed:
                continue
            penalty = late_penalty(
                month=bill.month,
                group=group,
                amount=principal,
                due=bill.due,
                as_of=until - timedelta(days=1),
                payments=paid,
                excused=excused[account_id],
            )
            if penalty.penalty or billed or unpaid:
                accrued[account_id].append(
                    Accrued(bill.month, bill.due, penalty, money(sum(billed)), len(billed))
                )
    return accrued
