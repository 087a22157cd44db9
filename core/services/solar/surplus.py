"""A card's surplus: what there is, how it moved, and what it would earn. A member gets only their share."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from core.refusals import NotFound
from core.rules.months import Month
from core.rules.settlement import SettlementPeriod, payout
from core.services.billing.calculation.terms import load_terms, signing_day
from core.services.billing.changes.memberships import Membership, list_memberships, unbroken
from core.services.billing.ledger.bills import Kwh, MonthUse, monthly_use
from core.services.billing.ledger.payouts import Payout, list_payouts
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text


@dataclass(frozen=True, slots=True)
class NettedMonth:
    """One month of a card's netting: its own meter and share, with corrections.

    The last three are None in a month as a member.
    """

    month: Month
    imported: Kwh
    exported: Kwh
    payable: Kwh
    change: Decimal | None
    settled: Decimal | None
    surplus: Kwh | None

    @property
    def covered(self) -> Kwh:
        """Returns what the card took from the grid and did not pay for as energy."""
        pairs = zip(self.imported, self.payable, strict=True)
        return Kwh(*(max(taken - paid, Decimal(0)) for taken, paid in pairs))


@dataclass(frozen=True, slots=True)
class Accumulated:
    """The surplus that awaits settlement.

    `amount` is what these kWh would earn at the period's price, if one is loaded.
    """

    kwh: Kwh
    settles_after: Month
    period: SettlementPeriod
    price: Decimal | None
    amount: Decimal | None


@dataclass(frozen=True, slots=True)
class Surplus:
    """A producer's surplus, netted months and payouts.

    `membership` is that of the first month not yet billed, or a later one; None once netting has ended.
    """

    membership: Membership | None
    accumulated: Accumulated | None
    months: Sequence[NettedMonth]
    payouts: Sequence[Payout]


async def surplus_of(tx: Transaction, *, account: Account) -> Surplus:
    memberships = await list_memberships(tx, account_id=account.id)
    if not memberships:
        raise NotFound(Text("solar.not_a_producer", card=account.card))
    use = await monthly_use(tx, account_id=account.id)
    opening = Kwh(account.opening_surplus_day, account.opening_surplus_night)
    coming = max(use) + 1 if use else account.bill_from or Month.of(tx.today)
    lasting = unbroken([each for each in memberships if each.until is None or each.until > coming])
    accumulated = None
    if lasting and lasting[0].founder_id == account.id:
        kwh = use[max(use)].surplus if use else opening
        accumulated = await _accumulated(tx, account, lasting[0], max(coming, lasting[0].since), kwh)
    return Surplus(
        membership=lasting[0] if lasting else None,
        accumulated=accumulated,
        months=list(_months(use, memberships, opening)),
        payouts=await list_payouts(tx, account_id=account.id, limit=None),
    )


async def _accumulated(
    tx: Transaction, account: Account, membership: Membership, month: Month, kwh: Kwh
) -> Accumulated:
    terms = await load_terms(tx)
    signed = signing_day(membership.signed_on, membership.since)
    period = terms.settlement_period(month, signed=signed)
    price = terms.book.surplus_price(period.start, period.end, account.tariff_group)
    last = min(period.through, membership.until - 1) if membership.until else period.through
    return Accumulated(kwh, last, period, price, payout(kwh=kwh.total, period=period, price=price).amount)


def _months(
    use: Mapping[Month, MonthUse], memberships: Sequence[Membership], carried: Kwh
) -> Iterator[NettedMonth]:
    for month, each in use.items():
        if each.netted:
            founder = any(one.founder_id == one.account_id and one.covers(month) for one in memberships)
            change = each.surplus.total + each.settled - carried.total
            kept = (change, each.settled, each.surplus) if founder else (None, None, None)
            yield NettedMonth(month, each.used, each.exported, each.billed, *kept)
        carried = each.surplus
