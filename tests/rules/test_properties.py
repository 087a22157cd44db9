"""What must hold for any input. The examples are the same on every run."""

from datetime import timedelta
from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as some

from core.rules.allocation import Debt, Payment, allocate
from core.rules.late_penalty import late_penalty
from core.rules.netting import Point, Zones, net_month
from core.rules.price import MonthPrices
from core.rules.settlement import SettlementOption, settles
from core.rules.tariffs import Tariff, TariffBook
from core.rules.units import from_luma, money
from tests.support.rules import D, day, month, told

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=100)

wh = some.integers(0, 5) | some.integers(0, 900_000)
zones = some.builds(Zones, wh, wh)
amounts = some.integers(0, 10**7).map(from_luma)
days = some.integers(0, 200).map(lambda count: day("2026-09-20") + timedelta(days=count))
payments = some.lists(some.builds(Payment, days, amounts), max_size=6)
debts = some.lists(
    some.tuples(days, some.integers(-(10**6), 10**7).map(from_luma), some.booleans()), max_size=6
).map(lambda rows: [Debt(key, *row) for key, row in enumerate(rows)])
groups = some.lists(some.tuples(zones, zones | some.just(Zones())), min_size=1, max_size=4).map(
    lambda rows: [Point(str(card), *row, has_plant=card == 0) for card, row in enumerate(rows)]
)


@seeded
@given(zones, some.integers(1, 31), some.booleans())
def test_lines_sum_to_the_total_and_their_kwh_to_each_zone(used, change_day, marginal):
    starts = day(f"2026-10-{change_day:02}")
    made_up = [
        Tariff(
            starts=starts, kind="energy", group="residential", up_to_kwh=edge, day=D(rate), night=D("30.01")
        )
        for edge, rate in ((D(150), "50.005"), (None, "70"))
    ]
    priced = MonthPrices(
        TariffBook(made_up), group="residential", month=month("2026-10"), marginal=marginal
    ).price(*used)
    assert sum(line.amount for line in priced.lines) == priced.total
    assert sum(step.values.get("amount", 0) for step in priced.steps()) == priced.total
    assert [sum(line.wh for line in priced.lines if line.zone == zone) for zone in Zones._fields] == list(
        used
    )
    assert all(
        abs(line.kwh * line.rate - line.amount) <= line.rate / 1000 + D("0.005") for line in priced.lines
    )
    assert "None" not in told(priced.steps())


@seeded
@given(groups, zones)
def test_shares_sum_to_the_whole_and_nobody_pays_for_more_than_they_drew(points, carried):
    netting = net_month(points, carried=carried, settles=False)
    for zone in (0, 1):
        assert sum(share.payable[zone] for share in netting.shares) == netting.payable[zone]
    whole = netting.payable
    for point, share in zip(points, netting.shares, strict=True):
        own, drawn = share.payable, point.imported.total
        assert min(own) >= 0 and own.total <= drawn
        assert abs(own.total - Fraction(whole.total * drawn, netting.imported.total or 1)) < 1
        assert abs(own.day - Fraction(whole.day * own.total, whole.total or 1)) < 1
        assert share.distributed.total == (0 if point.has_plant else drawn - own.total)
    assert net_month(points[::-1], carried=carried, settles=False).shares == netting.shares[::-1]
    assert "None" not in told(netting.steps())


@settings(seeded, max_examples=50)
@given(some.lists(groups, min_size=12, max_size=12), zones, some.integers(0, 11), some.integers(0, 24))
def test_over_any_year_no_energy_is_lost_or_made(year, carried_in, offset, monthly_after):
    first = month("2026-01") + offset
    options = [SettlementOption(first + monthly_after, monthly=True)]
    carried, paid_out, billed = carried_in, 0, 0
    for number, points in enumerate(year):
        netting = net_month(points, carried=carried, settles=settles(first + number, options=options))
        carried = netting.surplus
        paid_out += netting.settled.total
        billed += sum(share.payable.total for share in netting.shares)
        assert min(*carried, *netting.settled) >= 0
    flow = sum(point.exported.total - point.imported.total for points in year for point in points)
    assert flow == paid_out + carried.total - carried_in.total - billed


@seeded
@given(debts, payments, some.data())
def test_the_order_of_payments_does_not_matter(debts, payments, data):
    assert allocate(debts, data.draw(some.permutations(payments))) == allocate(debts, payments)


@seeded
@given(debts, payments)
def test_nothing_is_paid_twice(debts, payments):
    allocation = allocate(debts, payments)
    for debt in debts:
        assert allocation.unpaid[debt.key] >= 0
        assert sum(part.amount for part in allocation.paid[debt.key]) + allocation.unpaid[debt.key] == max(
            debt.amount, 0
        )
    unpaid = sum(allocation.unpaid.values())
    assert unpaid - allocation.deposit == sum(debt.amount for debt in debts) - sum(
        each.amount for each in payments
    )
    assert not (unpaid and allocation.deposit)


@seeded
@given(amounts, payments, days, days)
def test_the_late_penalty_equals_a_count_made_day_by_day(amount, payments, due, as_of):
    def unpaid(on):
        return max(amount - sum(each.amount for each in payments if each.day <= on), D(0))

    first = max(day("2026-10-20"), due + timedelta(days=1))
    counted = sum(unpaid(first + timedelta(days=count)) / 1000 for count in range((as_of - first).days + 1))
    accrued = late_penalty(
        month=month("2026-09"), group="lv", amount=amount, due=due, as_of=as_of, payments=payments[::-1]
    )
    assert accrued.penalty == money(min(counted, unpaid(first - timedelta(days=1)) / 10))
