"""Which of a card's rows are new, and which of those must wait for staff."""

from collections.abc import Sequence

from core.imports.kinds.readings.rows import Card, Entry, Meter, Stored, Values, day_of, mark_of
from core.imports.kinds.readings.terms import terms_of
from core.rules.metering import RANK, Reading
from core.rules.plausibility import Supply, doubt_about, still_standing
from core.rules.tariffs import HOUSEHOLDS

_AFTER_EVERY_ID = 2**62


def new_entries(card: Card, reinstated: Sequence[Stored] = ()) -> list[Entry]:
    """Returns the card's rows that repeat neither a stored reading nor a later row.

    They are in the file's order, since of two in one window the one entered last wins. A row that
    repeats one of the `reinstated` readings is new again.
    """
    seen: set[tuple[object, ...]] = {
        (each.meter_id, each.day, each.source, each.values) for each in card.stored
    }
    seen -= {(each.meter_id, each.day, each.source, each.values) for each in reinstated}
    new = []
    for entry in reversed(card.entries):
        key = entry.meter.id or entry.meter.serial, entry.day, entry.source, entry.values
        if key not in seen:
            seen.add(key)
            new.append(entry)
    return new[::-1]


def repeated_readings(card: Card) -> list[Stored]:
    """Returns the stored readings that the card's rows repeat."""
    rows = {(each.meter.id, each.day, each.source, each.values) for each in card.entries}
    return [each for each in card.stored if (each.meter_id, each.day, each.source, each.values) in rows]


def overruled_by(card: Card, reading: Stored, repeated: Sequence[Stored]) -> Stored | None:
    """Returns the reading that counts in this one's place, if it was entered later and the file lacks it."""
    place = reading.meter_id, mark_of(reading.day)
    rivals = (each for each in card.stored if each.counts and (each.meter_id, mark_of(each.day)) == place)
    best = max(rivals, key=lambda each: (RANK[each.source], each.id), default=reading)
    later = best.id > reading.id and RANK[best.source] >= RANK[reading.source]
    return best if later and best.values != reading.values and best not in repeated else None


def only_rises(card: Card) -> bool:
    """Tells whether no register of the card ever falls.

    That is the usual case, which the recent readings suffice to show.
    """
    timeline = [(each.day, each.values) for each in card.entries]
    timeline += [(each.day, each.values) for each in card.stored if each.counts]
    timeline.sort(key=lambda each: each[0])
    highest = [0, 0, 0, 0]
    for _, values in timeline:
        for index, value in enumerate(values):
            if value is not None:
                if value < highest[index]:
                    return False
                highest[index] = value
    return True


def has_reading_before(card: Card) -> bool:
    """Tells whether what is loaded holds a real reading, of every register in the file, before the file's
    own.
    """
    first = mark_of(min(each.day for each in card.entries))
    for stored in reversed(card.stored):
        if stored.counts and stored.source != "estimate" and mark_of(stored.day) < first:
            lacking = [index for index, value in enumerate(stored.values) if value is None]
            return all(entry.values[index] is None for entry in card.entries for index in lacking)
    return False


def hold_implausible(card: Card) -> None:
    """Marks the card's implausible rows as held for staff.

    The checks are as for a single reading, but a high one is not held: a file's sender vouches for it.
    """
    numbers = {meter: meter.id or -position for position, meter in enumerate(card.meters, 1)}
    by_id = {meter.id: meter for meter in card.meters}

    def reading(order: int, meter: Meter, day: int, source: str, values: Values) -> Reading:
        return Reading(order, numbers[meter], meter.serial, meter.digits, day_of(day), source, values)

    history = [
        reading(each.id, by_id[each.meter_id], each.day, each.source, each.values)
        for each in card.stored
        if each.counts
    ]
    waiting = sorted(card.entries, key=lambda each: (mark_of(each.day), each.row))
    for position, entry in enumerate(waiting):
        mark = mark_of(entry.day)
        # A reading is not checked against one that it, or a later row, supersedes.
        coming = {
            (mark_of(each.day), rank)
            for each in waiting[position:]
            if each.meter is entry.meter
            for rank in range(RANK[each.source] + 1)
        }
        own = [
            each
            for each in history
            if each.meter_id == numbers[entry.meter]
            and (at := mark_of(each.taken_on.toordinal())) != mark
            and (at, RANK[each.source]) not in coming
        ]
        unsuperseded = still_standing(own, taken_on=day_of(entry.day), source=entry.source)
        terms = terms_of(card, entry)
        supply = Supply(terms.ratio, card.max_w, terms.group in HOUSEHOLDS, terms=card.history)
        entry.held_cause = _held_cause(entry, unsuperseded, history, supply)
        if entry.held_cause is None:
            history.append(
                reading(_AFTER_EVERY_ID + entry.row, entry.meter, entry.day, entry.source, entry.values)
            )


def _held_cause(
    entry: Entry, unsuperseded: list[Reading], history: list[Reading], supply: Supply
) -> str | None:
    day = day_of(entry.day)
    if all(
        other is None or own is None or (other <= own if each.taken_on <= day else other >= own)
        for each in unsuperseded
        for other, own in zip(each.values, entry.values, strict=True)
    ):
        return None
    # Apart, so that a high import does not hide a lower export.
    for values in ((*entry.values[:2], None, None), (None, None, *entry.values[2:])):
        doubt = doubt_about(values, taken_on=day, standing=unsuperseded, history=history, supply=supply)
        if doubt and doubt.kind != "high":
            return doubt.kind
    return None
