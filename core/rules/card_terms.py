"""Which group, losses, ratio and zones a card has on each day (§73, §80).

A change holds from its first day until a change with a later first day. Beneath the changes lies the card's
baseline: the terms that its bills and its row held before anything was dated.
"""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from itertools import pairwise
from typing import Any, NamedTuple

from core.rules.metering import counts_from
from core.rules.months import Month
from core.rules.units import divide_rounding

CARD_TERMS, METER_TERMS = ("group", "losses_wh"), ("ratio", "zones")
BASELINE = ("billed", "card")
FROM_THE_START, FOR_GOOD = date.min, date.max

_DAY = timedelta(days=1)

# Each group of a month that has several, with its first day in the month.
Groups = tuple[tuple[date, str], ...]
# In `Groups`, it stands with the day on which the contract ended.
NO_GROUP = ""


class CardTerms(NamedTuple):
    """The terms of one day. The losses are Wh a month, and the ratio is in thousandths."""

    group: str
    losses_wh: int
    ratio: int
    zones: int


class TermsEntry(NamedTuple):
    """Terms that hold from `starts` to before `ends`. A term that is None is left as it is."""

    id: int
    origin: str
    starts: date
    ends: date
    group: str | None = None
    losses_wh: int | None = None
    ratio: int | None = None
    zones: int | None = None


class Metering(NamedTuple):
    """How a card is metered from a day on. With `night_as_day`, a night register that runs counts as day."""

    starts: date
    ratio: int
    zones: int
    night_as_day: bool = False


class MonthTerms(NamedTuple):
    """The terms of one month: its last group and ratio, the most zones that it had, and its losses by days.

    `groups` and `meterings` are empty where those four say everything.
    """

    group: str
    losses_wh: int
    ratio: int
    zones: int
    groups: Groups = ()
    meterings: Sequence[Metering] = ()
    losses_changed: bool = False
    pricing: str = "energy"  # the kind of `MonthPrices`, which depends on who supplies the card


class TermsHistory:
    """A card's terms through time, from its baseline and the changes that have not been taken back."""

    def __init__(self, entries: Iterable[TermsEntry]) -> None:
        self.entries = sorted(entries, key=lambda each: (each.origin not in BASELINE, each.starts, each.id))
        self.first_days = sorted({day for each in self.entries for day in (each.starts, each.ends)})[:-1]

    @classmethod
    def steady(cls, terms: CardTerms) -> "TermsHistory":
        """Returns the history of a card whose terms never changed."""
        return cls([TermsEntry(0, "card", FROM_THE_START, FOR_GOOD, *terms)])

    def entry_on(self, term: str, day: date) -> TermsEntry:
        """Returns the entry that gives this term on that day."""
        return next(
            each
            for each in reversed(self.entries)
            if each.starts <= day < each.ends and getattr(each, term) is not None
        )

    def value_on(self, term: str, day: date) -> Any:
        return getattr(self.entry_on(term, day), term)

    def on(self, day: date) -> CardTerms:
        return CardTerms._make(self.value_on(term, day) for term in CardTerms._fields)

    def periods(self) -> list[tuple[date, CardTerms]]:
        """Lists each set of terms with its first day, oldest first."""
        return _without_repeats((day, self.on(day)) for day in self.first_days)

    def in_month(self, month: Month, *, before: date | None = None) -> MonthTerms:
        """Returns the month's terms. With `before`, the losses are only those of the days before it."""
        groups = self._within("group", month.start, month.end)
        end = before or month.end
        losses = self._within("losses_wh", month.start, end)
        days = [(later - day).days for day, later in pairwise([*(day for day, _ in losses), end])]
        losses_wh = divide_rounding(
            sum(wh * count for (_, wh), count in zip(losses, days, strict=True)), month.days
        )
        every = self._meterings(month)
        opening = [each for each in every if _counts_from(each) <= month.start][-1]
        later = [each for each in every if month.start < _counts_from(each) <= month.end]
        own = [opening, *(each for each in later if _counts_from(each) < month.end)]
        return MonthTerms(
            group=groups[-1][1],
            losses_wh=losses_wh,
            ratio=own[-1].ratio,
            zones=max(each.zones for each in own),
            groups=tuple(groups) if len(groups) > 1 else (),
            meterings=every if later or opening.night_as_day else (),
            losses_changed=len(losses) > 1,
        )

    def in_days(self, month: Month, start: date, end: date) -> MonthTerms:
        """Returns the terms of a month of which only the days from `start` to before `end` are the card's.

        The losses of the cards that share a month add up to the month's, to the Wh.
        """
        until_start, until_end = (self.in_month(month, before=day).losses_wh for day in (start, end))
        groups = self._within("group", start, end)
        ended = [(max(end, start + _DAY), NO_GROUP)] if end < month.end else []
        return self.in_month(month)._replace(
            group=groups[-1][1],
            groups=(*groups, *ended),
            losses_wh=until_end - until_start,
        )

    def zones_read(self, taken_on: date, *, installed: date | None, removed: date | None) -> int:
        """Returns how many zones a meter's reading has. One that closes or opens two zones needs both."""
        mark = counts_from(taken_on)
        first, last = installed or FROM_THE_START, (removed or FOR_GOOD) - _DAY
        cuts = [day for day in self.first_days[1:] if counts_from(day) == mark]
        days = {taken_on, *cuts, *(day - _DAY for day in cuts)}
        return int(max(self.value_on("zones", max(min(day, last), first)) for day in days))

    def _within(self, term: str, start: date, end: date) -> list[tuple[date, Any]]:
        days = [start, *(day for day in self.first_days if start < day < end)]
        return _without_repeats((day, self.value_on(term, day)) for day in days)

    def _meterings(self, month: Month) -> list[Metering]:
        """Lists the card's meterings. A month billed before any change keeps its own until one reaches it."""
        reached = any(
            each.origin not in BASELINE
            and (each.ratio or each.zones)
            and _counts_from(each) <= month.end
            and month.start < each.ends
            for each in self.entries
        )
        if not reached and (billed := self.entry_on("ratio", month.start)).origin == "billed":
            return [Metering(FROM_THE_START, billed.ratio or 0, billed.zones or 0)]
        found = _without_repeats((day, self._metering_on(day)) for day in self.first_days)
        return [Metering(day, *metering) for day, metering in found]

    def _metering_on(self, day: date) -> tuple[int, int, bool]:
        zoned = self.entry_on("zones", day)
        night_as_day = zoned.zones == 1 and zoned.origin not in BASELINE
        return self.value_on("ratio", day), zoned.zones or 0, night_as_day


def _counts_from(dated: Metering | TermsEntry) -> date:
    return dated.starts if dated.starts == FROM_THE_START else counts_from(dated.starts)


def _without_repeats(dated: Iterable[tuple[date, Any]]) -> list[tuple[date, Any]]:
    kept: list[tuple[date, Any]] = []
    for day, value in dated:
        if not kept or kept[-1][1] != value:
            kept.append((day, value))
    return kept
