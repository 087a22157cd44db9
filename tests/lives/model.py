"""A plain model of a card's money, written from the rules. It imports nothing of the product.

It keeps the facts that stand, so undoing one simply removes it, and the lines that have been billed.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, timedelta
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

import holidays

DAY = timedelta(days=1)
CALENDAR = holidays.country_holidays("AM")
HOUSEHOLDS = ("residential", "vulnerable")
# From 1 February 2022: the band's top in kWh, then the day and night prices.
PRICES = {
    "vulnerable": [(None, "29.99", "19.99")],
    "residential": [(200, "46.48", "36.48"), (400, "48.48", "38.48"), (None, "53.48", "43.48")],
    "lv": [(None, "53.48", "43.48")],
    "mv6": [(None, "50.48", "40.48")],
}


def rounded(value, places=2):
    return Fraction(int(value * 10**places + Fraction(1, 2)), 10**places)


def after(month, months=1):
    """Returns the 1st of a later month. A month is known by its 1st."""
    year, index = divmod(month.year * 12 + month.month - 1 + months, 12)
    return date(year, index + 1, 1)


def days(first, end):
    return [first + DAY * n for n in range((end - first).days)]


def counts_at(day):
    """A reading from a month's last day to the 3rd counts at 00:00 on the 1st."""
    first = (day + DAY).replace(day=1)
    return first if day <= first + 2 * DAY else day


@dataclass(eq=False)
class Reading:
    on: date
    registers: tuple  # day, and night on a meter of two zones
    source: str = "staff"
    final: bool = False  # a meter's last reading, or a hand-over's: no other takes its place


@dataclass(eq=False)
class Meter:
    serial: str
    ratio: int
    first: Reading
    last: Reading | None = None
    others: list = field(default_factory=list)  # in the order of entry

    @property
    def readings(self):
        return [self.first, *self.others, *filter(None, [self.last])]

    def at(self, day):
        """Returns where it stood at 00:00, or None if that is not known yet."""
        ranked = sorted(self.readings, key=lambda each: (each.final, each.source != "customer"))
        marks = {counts_at(each.on): each for each in ranked}
        if day in marks or day > max(marks):
            return marks.get(day)
        start, end = max(each for each in marks if each < day), min(each for each in marks if each > day)
        share = Fraction((day - start).days, (end - start).days)
        pairs = zip(marks[start].registers, marks[end].registers, strict=True)
        return Reading(day, tuple(rounded(a + (b - a) * share, 0) for a, b in pairs), marks[end].source)


class Use(NamedTuple):
    kwh: int = 0
    cost: Fraction = 0
    ends: dict = {}  # noqa: RUF012 - by meter, its opening and closing readings
    cut: bool = False  # by a hand-over

    def overstates(self, right):
        """Tells whether this was more than was used, through a reading that is not the customer's own."""
        wrong = []
        for meter, (opening, closing) in self.ends.items():
            if meter not in right.ends:
                wrong.append(closing)
                continue
            low, high = (each.registers for each in right.ends[meter])
            wrong += [opening for a, b in zip(opening.registers, low, strict=True) if a < b]
            wrong += [closing for a, b in zip(closing.registers, high, strict=True) if a > b]
        return self.kwh > right.kwh and any(each.source != "customer" for each in wrong)


class Line(NamedTuple):
    bill: date | None  # the month of the bill that has it
    amount: Fraction
    since: date


class Bill(NamedTuple):
    issued: date
    due: date
    to_a_household: bool


@dataclass(eq=False)
class Card:
    number: str
    meters: list  # the flat's, shared by all who hold it in turn
    groups: list  # (from, group), in the order of entry
    start: date
    end: date = date.max
    payments: list = field(default_factory=list)  # each has a `day` and an `amount`; a refund is negative
    bills: dict = field(default_factory=dict)
    use: dict = field(default_factory=dict)  # by billed month, as it is now known
    billed_use: dict = field(default_factory=dict)  # by month, each figure that a bill has given for it
    # By (kind, month): what is right, with the day since which it is, and the lines billed for it so far.
    right: dict = field(default_factory=dict)
    lines: dict = field(default_factory=lambda: defaultdict(list))
    withdrawn: dict = field(default_factory=dict)  # by month, the over-billing penalty last taken back
    kept: set = field(default_factory=set)  # the months whose penalty was earned before a move cut them

    def group(self, on):
        return [group for start, group in sorted(self.groups, key=lambda each: each[0]) if start <= on][-1]

    def measure(self, month):
        """Returns the card's use in a month, or None if a reading is missing."""
        start, end, cut = max(month, self.start), min(after(month), self.end), self.end <= after(month)
        used, ends = [0, 0], {}
        for meter in self.meters if start < end else ():
            begins, stops = counts_at(meter.first.on), counts_at(meter.last.on) if meter.last else date.max
            if begins <= end and start < stops:
                ends[meter] = meter.first if begins > start else meter.at(start), meter.at(min(end, stops))
                if None in ends[meter]:
                    return None
                for zone, (a, b) in enumerate(zip(*(each.registers for each in ends[meter]), strict=True)):
                    used[zone] += (b - a) * meter.ratio
        cost = 0
        for group, span in groupby(days(start, end), self.group):
            share = Fraction(len(list(span)), (end - start).days)
            prices = next(band[1:] for band in PRICES[group] if band[0] is None or sum(used) <= band[0])
            cost += sum(rounded(kwh * share * Fraction(p)) for kwh, p in zip(used, prices, strict=True))
        return Use(sum(used), cost, ends, cut)

    def measure_billed(self):
        """Measures every billed month. A final bill whose move was undone is nothing until it is read."""
        found = {month: self.measure(month) for month in self.use}
        moved = max((month for month, use in self.use.items() if use.cut), default=date.min)
        return {month: use or (Use(cut=True) if month <= moved else None) for month, use in found.items()}

    def correct(self, today, *, undoing=False, moving=False):
        """Brings what is right up to date with the facts, unless a billed month has lost its reading."""
        before, now = self.use, self.measure_billed()
        if None not in now.values():
            self.use = now
            for month, use in now.items():
                self.right["energy", month] = use.cost, today
                if not moving:
                    self._judge_overbilling(month, before[month], today, undoing)
                elif use.cost != before[month].cost:
                    self.billed_use[month] = []
                    self.kept |= {month} if self.right.get(("overbilled", month), [0])[0] else set()
            reopened = any(was.cut and was[:2] != now[month][:2] for month, was in before.items())
            if reopened or (self.end < date.max and self.next_month >= self.end):
                self._bill_what_waits(today.replace(day=1))  # a supplementary bill
        for month in self.bills:
            accrued = self.late_penalty(month, self.bills[max(self.bills)].issued)
            self.right["late", month] = min(accrued, self.billed(("late", month))), today

    def _judge_overbilling(self, month, before, today, undoing):
        key, use = ("overbilled", month), self.use[month]
        owed = self.right.get(key, [0])[0]
        overbilled = any(each.overstates(use) for each in self.billed_use[month])
        if use.kwh < before.kwh and overbilled and not owed:
            self.right[key] = (undoing and self.withdrawn.get(month)) or -self._half_a_month(today), today
        elif use.kwh > before.kwh and owed and not overbilled and month not in self.kept:
            self.right[key], self.withdrawn[month] = (0, today), owed

    def _half_a_month(self, today):
        this = today.replace(day=1)
        months = [month for month in days(self.start.replace(day=1), this) if month.day == 1]
        costs = {m: use.cost for m in months if (use := self.use.get(m) or self.measure(m)) and use.cost}
        year = [cost for month, cost in costs.items() if month >= after(this, -12)] or [*costs.values()][-1:]
        return min(2500, rounded(sum(year) / len(year) / 2)) if year else 2500

    @property
    def next_month(self):
        return after(max(self.bills)) if self.bills else self.start.replace(day=1)

    def bill(self, through, today):
        due = next(day for day in days(today + 7 * DAY, today + 30 * DAY) if CALENDAR.is_working_day(day))
        while (month := self.next_month) <= through and max(month, self.start) < self.end:
            if None in self.measure_billed().values() or (use := self.measure(month)) is None:
                return
            accrued = {earlier: self.late_penalty(earlier, today) for earlier in self.bills}
            self.right |= {("late", earlier): (amount, today) for earlier, amount in accrued.items()}
            self.bills[month] = Bill(today, due, self.group(after(month) - DAY) in HOUSEHOLDS)
            self.use[month], self.right["energy", month], self.billed_use[month] = use, (use.cost, today), []
            self._bill_what_waits(month)

    def _bill_what_waits(self, bill):
        for key, amount in self.waiting().items():
            self.lines[key].append(Line(bill, amount, self.right[key][1]))
            if key[0] == "energy":
                self.billed_use[key[1]].append(self.use[key[1]])

    def late_penalty(self, month, today):
        """Returns what paying that month's bill late has cost by the end of yesterday."""
        bill = self.bills[month]
        if bill.to_a_household or any(self.group(day) in HOUSEHOLDS for day in days(month, after(month))):
            return 0
        first, unpaid = max(after(month).replace(day=20), bill.due + DAY), self._unpaid(month, today)
        accrued = Fraction(sum(unpaid[day] for day in days(first, today)), 1000)
        return rounded(min(accrued, Fraction(unpaid[first - DAY], 10))) if accrued else 0

    def _unpaid(self, month, today):
        """Returns, by day, the bill's principal that was unpaid at that day's end."""
        owed, money = defaultdict(int), defaultdict(int)  # by (is a penalty, day, bill), and by day
        for key, (amount, since) in self.right.items():
            # A credit counts at once, and as if the charge that it takes back had never been made.
            charges = []
            for line in [*self.lines[key], Line(None, min(0, amount - self.billed(key)), since)]:
                left = -line.amount
                while left > 0 and charges:
                    charge = charges.pop()
                    charges += [charge._replace(amount=charge.amount - left)] if charge.amount > left else []
                    left -= charge.amount
                if line.amount > 0:
                    charges.append(line)
                elif left > 0:
                    money[line.since] += left
            for charge in charges:
                owed[key[0] == "late", self.bills[charge.bill].issued, charge.bill] += charge.amount
        for payment in self.payments:
            if payment.amount > 0:
                money[payment.day] += payment.amount
            else:
                owed[False, payment.day, date.min] -= payment.amount
        unpaid, purse, debts = {}, 0, sorted(owed)  # the oldest energy first, and penalties last
        for day in days(min([self.start, *money]), today):
            purse += money.get(day, 0)
            for debt in debts if purse else ():
                paid = min(purse, owed[debt]) if debt[1] <= day else 0
                owed[debt], purse = owed[debt] - paid, purse - paid
            unpaid[day] = owed.get((False, self.bills[month].issued, month), 0)
        return unpaid

    def billed(self, key):
        return sum(line.amount for line in self.lines[key])

    def waiting(self):
        """Returns what the next bill will add or take off."""
        differences = {key: amount - self.billed(key) for key, (amount, _) in self.right.items()}
        return {key: amount for key, amount in differences.items() if amount}

    def balance(self):
        return sum(map(self.billed, self.right)) - sum(payment.amount for payment in self.payments)

    def after_credits(self):
        """Returns what is to pay or, if it is negative, the deposit."""
        return self.balance() + sum(amount for amount in self.waiting().values() if amount < 0)
