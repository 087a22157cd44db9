"""A plain model of one card's money, written from the rules. It imports nothing of the product.

It keeps the facts that stand (undoing one simply removes it) and the bills issued, and works all else out afresh.
"""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date, timedelta
from fractions import Fraction

DAY = timedelta(days=1)
HOUSEHOLDS = ("residential", "vulnerable")
# From 1 February 2022: the band's top in kWh, then the day and night prices.
PRICES = {
    "vulnerable": [(None, "29.99", "19.99")],
    "residential": [(200, "46.48", "36.48"), (400, "48.48", "38.48"), (None, "53.48", "43.48")],
    "lv": [(None, "53.48", "43.48")],
    "mv6": [(None, "50.48", "40.48")],
}


def rounded(value, places=2):
    size = Fraction(int(abs(value) * 10**places + Fraction(1, 2)), 10**places)
    return size if value >= 0 else -size


def after(month, months=1):
    """The 1st of a later month. A month is known by its 1st."""
    year, index = divmod(month.year * 12 + month.month - 1 + months, 12)
    return date(year, index + 1, 1)


def days(first, end):
    return [first + DAY * n for n in range((end - first).days)]


@dataclass(eq=False)
class Reading:
    on: date
    registers: tuple  # day, and night on a meter of two zones
    source: str = "distributor"

    @property
    def counts_at(self):
        first = (self.on + DAY).replace(day=1)
        return first if self.on <= first + 2 * DAY else self.on


@dataclass(eq=False)
class Meter:
    ratio: int
    readings: list  # in the order of entry

    def points(self):
        """The reading that stands for each day: the utility's beats the customer's, then the last entered wins."""
        return {r.counts_at: r for r in sorted(self.readings, key=lambda r: r.source != "customer")}

    def registers(self, on):
        points = self.points()
        if on in points:
            return points[on].registers
        before, later = max(d for d in points if d < on), min(d for d in points if d > on)
        share = Fraction((on - before).days, (later - before).days)
        return [rounded(a + (b - a) * share, 0) for a, b in zip(points[before].registers, points[later].registers)]


@dataclass
class Bill:
    issued: date
    due: date
    kwh: int
    energy: Fraction


@dataclass
class Card:
    first_month: date
    groups: list  # (from, group), in the order of entry
    meters: list
    payments: list = field(default_factory=list)  # (day, amount)
    bills: dict = field(default_factory=dict)
    billed: Counter = field(default_factory=Counter)  # (kind, month): what the bills so far have charged for it
    overbilled: dict = field(default_factory=dict)  # month: the penalty owed for it

    def group(self, on):
        return [group for start, group in self.groups if start <= on][-1]

    def kwh(self, month):
        used = [0, 0]
        for meter in self.meters:
            start, end = max(month, min(meter.points())), min(after(month), max(meter.points()))
            if start < end:
                for zone, (a, b) in enumerate(zip(meter.registers(start), meter.registers(end))):
                    used[zone] += (b - a) * meter.ratio
        return used

    def cost(self, month):
        used, span, total = self.kwh(month), days(month, after(month)), 0
        for group, count in Counter(map(self.group, span)).items():
            prices = next(band[1:] for band in PRICES[group] if band[0] is None or sum(used) <= band[0])
            total += sum(rounded(kwh * Fraction(price) * count / len(span)) for kwh, price in zip(used, prices))
        return total

    def overbilling_penalty(self, today):
        costs = {month: self.cost(month) for month in self.bills if self.cost(month) > 0}
        year = [cost for month, cost in costs.items() if month >= after(today.replace(day=1), -12)]
        year = year or [costs[month] for month in sorted(costs)[-1:]]
        return min(2500, rounded(sum(year) / len(year) / 2)) if year else 2500

    def late_penalty(self, month, today):
        if self.group(month) in HOUSEHOLDS:
            return 0
        debt = sum(self.cost(m) for m in self.bills if m <= month)

        def unpaid(end_of):
            return max(0, min(self.cost(month), debt - sum(amount for on, amount in self.payments if on <= end_of)))

        first = max(after(month).replace(day=20), self.bills[month].due + DAY)
        return rounded(min(Fraction(sum(map(unpaid, days(first, today))), 1000), Fraction(unpaid(first - DAY), 10)))

    def waiting(self):
        """What the next bill will add or take off."""
        due = {("energy", month): self.cost(month) for month in self.bills}
        due |= {("overbilled", month): -amount for month, amount in self.overbilled.items()}
        keys = {*due, *(key for key in self.billed if key[0] != "late")}
        return {key: due.get(key, 0) - self.billed[key] for key in keys}

    def bill(self, through, today, due):
        month = after(max(self.bills)) if self.bills else self.first_month
        while month <= through and max(self.meters[-1].points()) >= after(month):
            for earlier in self.bills:
                self.billed["late", earlier] = self.late_penalty(earlier, today)
            self.bills[month] = Bill(today, due, sum(self.kwh(month)), self.cost(month))
            self.billed.update(self.waiting())
            month = after(month)

    def balance(self):
        return sum(self.billed.values()) - sum(amount for _, amount in self.payments)

    def to_pay(self):
        return max(0, self.balance() + sum(amount for amount in self.waiting().values() if amount < 0))
