"""What each month of some cards should cost. Bills, corrections and previews all come from here."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from core.rules.errors import RuleError
from core.rules.metering import Quantity
from core.rules.minimum_load import added_wh
from core.rules.months import Month
from core.rules.netting import Sharing, Zones, net_month
from core.rules.price import Line, MonthPrices
from core.rules.settlement import SettlementPeriod
from core.rules.steps import step
from core.rules.units import from_wh
from core.services.billing.calculation.circles import (
    billed_together,
    external_months,
    months_from_first,
    passes_surplus,
    sharing_of,
)
from core.services.billing.calculation.figures import Figures, write_workings
from core.services.billing.calculation.handovers import APART, WITHDRAWN, handover_steps, has_step
from core.services.billing.calculation.imported import STATED
from core.services.billing.calculation.loaded_card import Card
from core.services.billing.calculation.metered_months import Metered, as_point, estimated
from core.services.billing.calculation.own_load import less_sub_customers, minimum_load_steps
from core.services.billing.calculation.terms import Terms, signing_day
from core.services.billing.calculation.usage import NO_REGISTERS, NOT_READ_YET, quantity_of
from core.storage.columns import month_key, month_of
from core.storage.stored import key_after, key_before

_NOTHING = Zones()


class Worked(NamedTuple):
    figures: Figures
    lines: list[Line]
    prices: MonthPrices
    period: SettlementPeriod | None  # on a founder's card, in a month that settles


class Hold(NamedTuple):
    month: int
    error: RuleError


@dataclass(slots=True)
class Outcome:
    """What a calculation gave for each account: its months in order, and what stopped the rest."""

    worked: dict[int, dict[int, Worked]] = field(default_factory=dict)
    holds: dict[int, Hold] = field(default_factory=dict)


class _BillHeld(Exception):
    def __init__(self, card: Card, error: RuleError) -> None:
        self.card, self.error = card, error


class Calculator:
    """Works out the monthly bills of cards.

    It gathers, in `outcome`, the months of each circle that it is given.
    """

    def __init__(self, terms: Terms, today: date) -> None:
        self.terms, self.today = terms, today
        self.outcome = Outcome()
        self._this_month = month_key(Month.of(today))

    def unbilled(self, circle: Sequence[Card], through: int) -> None:
        due_from = {card.id: card.due_from or through + 1 for card in circle}
        month = min(due_from.values())
        while month <= through:
            for members in billed_together(circle, month):
                if month in members[0].external and not passes_surplus(circle):
                    continue
                due, leavers = [], []
                for card in members:
                    if due_from[card.id] <= month <= (card.final_month or month):
                        due.append(card)
                        if card.final_month == month:
                            leavers.append(card)
                if due and (month < self._this_month or len(leavers) == len(members)):
                    self._attempt(members, month)
                for card in leavers if len(members) > 1 else ():
                    self._final_before_group(card, month)
            month = key_after(month)

    def billed(self, circle: Sequence[Card]) -> None:
        months = {month for card in circle for month in card.billed_months}
        between = external_months(circle, max(months, default=0)) - months
        for month in sorted(months | between):
            for members in billed_together(circle, month):
                billed = [card for card in members if month in card.billed_months]
                if month in between:
                    self._attempt(members, month)
                elif len(billed) < len(members) and all(
                    has_step(c.billed_months[month], APART) for c in billed
                ):
                    for card in billed:
                        self._attempt([card], month, apart=True)
                else:
                    self._attempt(members, month)

    def compared(
        self, circle: Sequence[Card], months: Collection[int]
    ) -> dict[tuple[int, int], Worked | RuleError]:
        """Works out months that another system has billed, by account and month, or tells why it cannot.

        Each stands alone, but for a netted one, which needs all those before it. Nothing is estimated.
        """
        found: dict[tuple[int, int], Worked | RuleError] = {}
        holds, wanted = self.outcome.holds, set(months)
        if passes_surplus(circle):
            wanted |= set(months_from_first(circle, max(months, default=0)))
        for month in sorted(wanted):
            for members in billed_together(circle, month):
                lone = not members[0].membership_in(month)
                if not lone and month < (members[0].first or 0):
                    continue  # The surplus is known only from the card's first month.
                if lone:
                    holds.pop(members[0].id, None)
                self._attempt(members, month)
                for card in members:
                    worked = self.outcome.worked.get(card.id, {}).get(month)
                    if worked is None:
                        found[card.id, month] = (holds.pop(card.id) if lone else holds[card.id]).error
                    elif worked.figures.basis != "estimated":
                        found[card.id, month] = worked
        return found

    def stated(self, card: Card, month: int, day: int | None, night: int | None) -> Worked | None:
        """Prices the Wh that another system's bill names, if it does and a tariff is known."""
        if day is None and night is None:
            return None
        wh = day or 0, night or 0
        said = step("external.step.stated", None, kwh=from_wh(sum(wh)))
        metered = Metered(Quantity((*wh, 0, 0), NO_REGISTERS, NO_REGISTERS, STATED, ()), (said,))
        try:
            return self._priced(card, month, metered, wh, _NOTHING)
        except RuleError:
            return None

    def _final_before_group(self, card: Card, month: int) -> None:
        """Works out a leaver's final month on its own, if its group cannot be billed for that month yet."""
        hold = self.outcome.holds.get(card.id)
        if month not in self.outcome.worked.get(card.id, ()) and (hold is None or hold.month == month):
            self.outcome.holds.pop(card.id, None)
            self._attempt([card], month, apart=True)

    def _attempt(self, members: Sequence[Card], month: int, *, apart: bool = False) -> None:
        holds = self.outcome.holds
        if not holds or not any(card.id in holds for card in members):
            try:
                if apart:
                    worked = [self._apart(members[0], month)]
                elif members[0].membership_in(month):
                    worked = self._netted(members, month)
                else:
                    worked = self._alone(members, month)
            except _BillHeld as held:
                holds[held.card.id] = Hold(month, held.error)
            else:
                for card, each in zip(members, worked, strict=True):
                    self.outcome.worked.setdefault(card.id, {})[month] = each
                return
        for card in members:
            holds.setdefault(card.id, Hold(month, RuleError("held.group", "card", month=month_of(month))))

    def _alone(self, members: Sequence[Card], month: int) -> list[Worked]:
        (card,) = members
        try:
            metered = self._metered(card, month)
            used = metered.quantity.wh
            if card.feedings and metered.quantity is not NOT_READ_YET:
                used, taken_off = less_sub_customers(card, month, used[:2])
                metered = Metered(metered.quantity, (*metered.steps, *taken_off))
            return [self._priced(card, month, metered, used[:2], self._carried(card, month))]
        except RuleError as error:
            raise _BillHeld(card, error) from None

    def _apart(self, card: Card, month: int) -> Worked:
        """Nets a member by itself. Its surplus is not settled, since the group may yet use it."""
        try:
            (quantity, steps), point = as_point(card, month)
            netting = net_month([point], carried=Zones(*self._carried(card, month)), settles=False)
            own = (
                netting.steps_for(card.card, founder=True) if point.has_plant or netting.surplus.total else ()
            )
            metered = Metered(quantity, (*steps, step(APART, None), *own))
            return self._priced(card, month, metered, netting.shares[0].payable, netting.surplus)
        except RuleError as error:
            raise _BillHeld(card, error) from None

    def _netted(self, members: Sequence[Card], month: int) -> list[Worked]:
        card = members[0]
        membership = card.membership_in(month)
        assert membership
        try:
            founder = next((each for each in members if each.id == membership.founder_id), None)
            if founder is None:
                raise RuleError("held.no_founder", "card", month=month_of(month))
            measured, points = [], []
            for card in members:
                metered, point = as_point(card, month)
                measured.append(metered)
                points.append(point)
            carried = Zones(*map(sum, zip(*(self._carried(each, month) for each in members), strict=True)))
            period = self._period_ending(founder, month)
            netting = net_month(
                points, carried=carried, settles=period is not None, sharing=sharing_of(members, month)
            )
            worked = []
            for card, (quantity, steps), share in zip(members, measured, netting.shares, strict=True):
                holds_surplus = card is founder
                metered = Metered(quantity, (*steps, *netting.steps_for(card.card, founder=holds_surplus)))
                each = self._priced(
                    card,
                    month,
                    metered,
                    share.payable,
                    netting.surplus if holds_surplus else _NOTHING,
                    founder_id=founder.id,
                    sharing=netting.sharing,
                    distributed=share.distributed,
                    settled=netting.settled.total if holds_surplus else 0,
                )
                worked.append(each._replace(period=period) if holds_surplus else each)
        except RuleError as error:
            raise _BillHeld(card, error) from None
        return worked

    def _period_ending(self, founder: Card, month: int) -> SettlementPeriod | None:
        """Returns the settlement period that ends with this month, if any.

        A surplus is also settled when its card stops being a founder, since nothing could use it.
        """
        membership, following = founder.membership_in(month), founder.membership_in(key_after(month))
        assert membership
        signed = signing_day(membership.signed_on, month_of(membership.since))
        ends = following is None or following.founder_id != founder.id
        if ends or self.terms.settles(month_of(month), signed=signed):
            return self.terms.settlement_period(month_of(month), signed=signed)
        return None

    def _carried(self, card: Card, month: int) -> Sequence[int]:
        previous = key_before(month)
        worked = self.outcome.worked.get(card.id)
        figures = (
            worked[previous].figures if worked and previous in worked else card.billed_months.get(previous)
        )
        if figures:
            return figures.surplus_day, figures.surplus_night
        return card.opening_surplus_day, card.opening_surplus_night

    def _priced(
        self,
        card: Card,
        month: int,
        metered: Metered,
        payable: Sequence[int],
        surplus: Sequence[int],
        *,
        founder_id: int | None = None,
        sharing: Sharing | None = None,
        distributed: Zones = _NOTHING,
        settled: int = 0,
    ) -> Worked:
        terms, billed, quantity = self.terms, card.billed_months.get(month), metered.quantity
        own, steps = card.terms_in(month), metered.steps
        if own.losses_changed and quantity.basis != "estimated":
            steps = (step("metering.losses_by_days", None), *steps)
        if card.opened_on or card.closed_on:
            steps = (*handover_steps(card, month), *steps)
        if quantity is NOT_READ_YET:
            steps = (step(WITHDRAWN, None), *steps)
        marginal = billed.marginal if billed else terms.marginal(month)
        prices = terms.prices_of(own, month, marginal)
        if (
            own.groups
            and len(terms.prices_of(own._replace(groups=()), month, marginal).spans) == len(prices.spans) == 1
        ):
            own = own._replace(groups=())  # A part of a month with one price needs no days.
            prices = terms.prices_of(own, month, marginal)
        energy = prices.price(payable[0], payable[1], netted=founder_id is not None)
        if card.minimum_loads and quantity is not NOT_READ_YET and quantity.basis != STATED:
            steps = (*steps, *minimum_load_steps(card, month))
            day, night = added_wh(steps)
            added, payable = prices.price_minimum_load(day, night), (payable[0] + day, payable[1] + night)
            energy = energy._replace(lines=energy.lines + added.lines, luma=energy.luma + added.luma)
        lines, energy_luma, distribution = energy.lines, energy.luma, 0
        if card.supply_terms and (supply := card.supply_in(month)):
            steps = (*steps, *supply.steps)
            if supply.supplier_id:
                energy_luma, distribution = 0, energy.luma
        carried = distributed if any(distributed) else ()
        if carried:
            carriage = terms.prices_of(own, month, False, "distribution").price(*distributed)
            lines, distribution = lines + carriage.lines, carriage.luma
            sheet = terms.sheet(prices, carriage.prices)
        else:
            sheet = terms.sheet(prices)
        workings = write_workings(quantity.parts, steps, carried, sharing, own.groups)
        figures = Figures._make(
            (
                *(own.group, own.zones, own.ratio, own.losses_wh, marginal, founder_id, quantity.basis),
                *quantity.wh,
                *payable,
                *surplus,
                *(settled, energy_luma, distribution),
                *quantity.closing,
                *(sheet, workings),
            )
        )
        return Worked(figures, lines, prices, None)

    def _metered(self, card: Card, month: int) -> Metered:
        try:
            return Metered(quantity_of(card, month), ())
        except RuleError as error:
            if error.code == "held.no_closing":
                worked = self.outcome.worked.get(card.id, {})
                fresh = [key for key, each in worked.items() if each.figures.basis == "estimated"]
                if estimate := estimated(card, month, self.terms, self.today, fresh):
                    return estimate
            raise
