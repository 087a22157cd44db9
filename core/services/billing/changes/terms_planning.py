"""Deciding what a change to a card's terms means: from which day, for which meter, and whether it is new."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Literal, NamedTuple

from core.rules.card_terms import (
    BASELINE,
    FOR_GOOD,
    FROM_THE_START,
    METER_TERMS,
    TermsEntry,
    TermsHistory,
)

_AFTER_EVERY_ID = 2**62


@dataclass(frozen=True, slots=True)
class TermsChange:
    """What someone says of a card's terms. `terms` is by the names and in the units of CardTerms.

    With no `starts` it never reaches a billed month. `meter` is the serial of the meter that the ratio and
    zones are meant for. With `new_meter`, they are that meter's own even where they equal the old one's.
    """

    account_id: int
    terms: Mapping[str, str | int]
    starts: date | None = None
    meter: str | None = None
    by: Literal["staff", "file"] = "staff"
    new_meter: bool = False
    reason: str = ""

    @property
    def file_row(self) -> str | None:
        """Returns all that a file's dated row says, as one text."""
        if self.by != "file" or self.starts is None:
            return None
        said = " ".join(f"{term}={value}" for term, value in sorted(self.terms.items()))
        return f"{self.starts} {said} meter={loose_serial(self.meter)}"


class ChangedTerm(NamedTuple):
    term: str
    starts: date
    before: str | int
    after: str | int


@dataclass(slots=True)
class Plan:
    """The entries that a change needs. `outdated` says that it names terms which have since been replaced."""

    entries: list[TermsEntry] = field(default_factory=list)
    changed: list[ChangedTerm] = field(default_factory=list)
    outdated: bool = False


@dataclass(slots=True)
class CardState:
    """What a change is judged against. `meters` are (serial, installed), in the order in which they stood."""

    history: TermsHistory
    meters: Sequence[tuple[str, date | None]]
    unbilled_from: date | None  # None: never billed
    refused: set[tuple[str, str | int]]  # what undated files said, and staff took back


def loose_serial(serial: str | None) -> str:
    """Returns a serial as it is compared: in one letter case, and without leading zeros."""
    return (serial or "").casefold().lstrip("0")


def plan_change(card: CardState, change: TermsChange, today: date) -> Plan:
    """Works out a change's entries, and adds them to the card's history for the changes that follow."""
    plan = Plan()
    origin = "meter" if change.new_meter else "stated" if change.starts or change.by == "staff" else "file"
    by_span: dict[tuple[date, date], dict[str, str | int]] = {}
    for term, value in change.terms.items():
        since, until = _meter_life(card, change) if term in METER_TERMS else (FROM_THE_START, FOR_GOOD)
        if change.starts:
            starts = max(change.starts, since) if change.meter else change.starts
        else:
            day = min(today, until - timedelta(days=1))
            in_force = card.history.entry_on(term, day)
            if getattr(in_force, term) == value:
                continue
            if origin == "file" and _outdated(card, change, term, in_force, day):
                plan.outdated = True
                continue
            starts = _undated_start(card, term, in_force, since, today)
        if starts >= until:
            plan.outdated |= card.history.value_on(term, until - timedelta(days=1)) != value
            continue
        tried = _entry(card, origin, starts, until, {term: value})
        differences = list(_differences(card.history, tried, term))
        plan.changed += differences[:1]
        if differences or change.new_meter:
            by_span.setdefault((starts, until), {})[term] = value
    for (starts, ends), terms in by_span.items():
        plan.entries.append(_entry(card, origin, starts, ends, terms))
        card.history = TermsHistory([*card.history.entries, plan.entries[-1]])
    return plan


def _entry(card: CardState, origin: str, starts: date, ends: date, terms: Mapping[str, object]) -> TermsEntry:
    values = (terms.get(name) for name in TermsEntry._fields[4:])
    return TermsEntry._make((_AFTER_EVERY_ID + len(card.history.entries), origin, starts, ends, *values))


def _meter_life(card: CardState, change: TermsChange) -> tuple[date, date]:
    """Returns when the meter that the change names, or else the newest, was installed and removed."""
    serials = [loose_serial(serial) for serial, _ in card.meters]
    named = loose_serial(change.meter)
    position = serials.index(named) if named and named in serials else len(serials) - 1
    days = [*(installed or FROM_THE_START for _, installed in card.meters), FOR_GOOD]
    return days[position], days[position + 1]


def _undated_start(card: CardState, term: str, in_force: TermsEntry, installed: date, today: date) -> date:
    """Returns the first day of an undated change: it corrects what is in force where that is unbilled."""
    if card.unbilled_from and term not in METER_TERMS:
        return today
    changed = FROM_THE_START if in_force.origin in BASELINE else in_force.starts
    return max(installed, changed, card.unbilled_from or FROM_THE_START)


def _outdated(card: CardState, change: TermsChange, term: str, in_force: TermsEntry, day: date) -> bool:
    """Says whether a file's undated value would undo a dated change, or bring one forward."""
    value = change.terms[term]
    if (term, value) in card.refused:
        return True
    same = [each for each in card.history.entries if getattr(each, term) == value]
    if any(each.starts > day and each.origin == "stated" for each in same):
        return True
    # A row that names the new meter was written after that meter came.
    protected = in_force.origin == "stated" or (in_force.origin == "meter" and not change.meter)
    return protected and bool(same)


def _differences(history: TermsHistory, entry: TermsEntry, term: str) -> Iterator[ChangedTerm]:
    changed = TermsHistory([*history.entries, entry])
    for day in changed.first_days:
        before, after = history.value_on(term, day), changed.value_on(term, day)
        if before != after:
            yield ChangedTerm(term, day, before, after)
