"""Comparing the totals that a payments file states with its rows."""

from bisect import bisect
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate

from core.imports.kinds.payments.columns import PaymentRow
from core.imports.report import Report
from core.rules.units import from_luma
from core.services.billing.payments.references import source_key
from locales import Text


class StatedTotals:
    """Adds up the rows in each way that a bank may, and refuses a total that none of them gives.

    A total may cover the rows above it or below it up to another total, or the file, a source or a day.
    Rows that moved no money may be in it or not, and reversals may be as written, taken off or left out.
    """

    def __init__(self, report: Report) -> None:
        self._report = report
        self._stated = [(row, cells["amount"]) for row, cells in report.stated_totals if "amount" in cells]
        self._rows = [row for row, _ in self._stated]
        self._between = [[0] * (len(self._stated) + 1) for _ in range(5)]
        self._by_group = Counter[tuple[int, str | int]]()

    def add(self, rows: Sequence[PaymentRow]) -> None:
        for each in rows if self._stated else ():
            net, counts = -abs(each.luma) if each.reverses else each.luma, each.counts
            ways = net * counts, net, each.luma * counts, each.luma, max(net, 0) * counts
            part, source = bisect(self._rows, each.row), source_key(each.source)
            for way, luma in enumerate(ways):
                self._between[way][part] += luma
                self._by_group[way, source] += luma
                self._by_group[way, each.ordinal] += luma

    def refuse_wrong(self) -> None:
        running = [[0, *accumulate(sums)] for sums in self._between]
        reached = [set(sums) for sums in running]
        whole = {*(sums[-1] for sums in running), *self._by_group.values()}
        for place, (row, luma) in enumerate(self._stated, 1):
            fits = luma in whole or (
                luma
                and any(
                    sums[place] - luma in seen or sums[place] + luma in seen
                    for sums, seen in zip(running, reached, strict=True)
                )
            )
            above = self._between[0][place - 1]
            if not fits and luma != above:
                rows = running[0][-1] if place == len(self._stated) else above
                wrong = Text("imports.payment.wrong_total", total=from_luma(luma), rows=from_luma(rows))
                self._report.refuse(row, "amount", wrong)
