"""The `bill`, `net-metering` and `estimate` calculations."""

from decimal import Decimal
from typing import Annotated

from pydantic import Field, StrictBool

from core.rules import estimates
from core.rules.netting import Point, Zones, net_month
from core.rules.price import MonthPrices
from core.rules.settlement import SettlementOption, payout, settlement_period
from core.rules.steps import Step, step
from core.rules.tariffs import TARIFF_KINDS, Tariff, TariffBook
from core.rules.units import from_luma, from_wh, to_wh
from core.services.calc.fields import (
    ByMonth,
    Day,
    GroupName,
    Input,
    Items,
    Kwh,
    Number,
    Outcome,
    Rate,
    YearMonth,
    one_of,
)


class TariffInput(Input):
    """A row of a tariffs file. It replaces the shipped table of the same kind, group and first day."""

    starts: Day = Field(alias="from")
    kind: Annotated[str, one_of(TARIFF_KINDS)]
    group: GroupName | None = None
    over_kwh: Kwh | None = None
    up_to_kwh: Kwh | None = None
    day: Rate
    night: Rate | None = None


class BillInput(Input):
    """What a month's kWh cost."""

    month: YearMonth
    group: GroupName
    day: Kwh
    night: Kwh = Decimal(0)
    marginal: StrictBool = False
    tariffs: Items[TariffInput] = Field(default_factory=list)


class SurplusInput(Input):
    day: Kwh = Decimal(0)
    night: Kwh = Decimal(0)


class MemberInput(Input):
    """Without `card`, a member is known by its place in the list. Without `has_plant`, the first member
    and any that exported have one."""

    card: Annotated[str, Field(pattern=r"^[0-9A-Za-z-]{1,32}$")] | None = None
    import_day: Kwh
    import_night: Kwh = Decimal(0)
    export_day: Kwh = Decimal(0)
    export_night: Kwh = Decimal(0)
    has_plant: StrictBool | None = None


class NetMeteringInput(Input):
    """A month's netting for one point or a group. `surplus` is what was carried in."""

    month: YearMonth
    surplus: SurplusInput | None = None
    members: Items[MemberInput]
    monthly_settlement: StrictBool = False
    surplus_price: Rate | None = None


class EstimateInput(Input):
    """A month's use, estimated from the kWh of the known months."""

    method: Annotated[str, one_of(estimates.ESTIMATE_METHODS)]
    month: YearMonth
    history: ByMonth[Number] = Field(default_factory=dict)
    weights: Items[Number] | None = None
    max_kw: Number | None = None
    usage_factor: Number | None = None


def tariff_book(rows: list[TariffInput]) -> TariffBook:
    return TariffBook(Tariff(**dict(row)) for row in rows)


def bill(given: BillInput) -> Outcome:
    prices = MonthPrices(
        tariff_book(given.tariffs), group=given.group, month=given.month, marginal=given.marginal
    )
    priced = prices.price(to_wh(given.day), to_wh(given.night))
    return {
        "total": priced.total,
        "vat": from_luma(prices.vat_luma(priced.luma)),
        "lines": [
            {"kind": line.kind, "kwh": line.kwh, "rate": line.rate, "amount": line.amount, "rule": line.rule}
            for line in priced.lines
        ],
        "next_band": prices.next_band(priced.day_wh + priced.night_wh),
    }, (*priced.steps(), prices.vat_step(priced.luma))


def net_metering(given: NetMeteringInput) -> Outcome:
    period = settlement_period(
        given.month, options=[SettlementOption(given.month - 1, given.monthly_settlement)]
    )
    carried = _in_wh(given.surplus.day, given.surplus.night) if given.surplus else Zones()
    steps: list[Step] = []
    if carried.total and given.month == period.first and not given.monthly_settlement:
        steps.append(step("netting_new_year", "88.23", kwh=from_wh(carried.total)))
        carried = Zones()
    points = [_point(place, member) for place, member in enumerate(given.members, start=1)]
    netting = net_month(points, carried=carried, settles=given.month == period.through)
    steps += netting.steps()
    settled_kwh, paid = from_wh(netting.settled.total), None
    if settled_kwh:
        due = payout(kwh=settled_kwh, period=period, price=given.surplus_price)
        paid = {"amount": due.amount, "pay_by": due.pay_by}
        steps += due.steps
    return {
        "members": [
            {"payable_day": from_wh(share.payable.day), "payable_night": from_wh(share.payable.night)}
            for share in netting.shares
        ],
        "distributed_kwh": [from_wh(share.distributed.total) for share in netting.shares],
        "surplus": {"day": from_wh(netting.surplus.day), "night": from_wh(netting.surplus.night)},
        "settled_kwh": settled_kwh,
        "payout": paid,
    }, tuple(steps)


def estimate(given: EstimateInput) -> Outcome:
    estimated = estimates.estimate(**dict(given))
    return {"kwh": estimated.kwh, "method": estimated.method}, estimated.steps


def _point(place: int, member: MemberInput) -> Point:
    exported = _in_wh(member.export_day, member.export_night)
    has_plant = place == 1 or exported.total > 0 if member.has_plant is None else member.has_plant
    return Point(
        member.card or str(place), _in_wh(member.import_day, member.import_night), exported, has_plant
    )


def _in_wh(day: Decimal, night: Decimal) -> Zones:
    return Zones(to_wh(day), to_wh(night))
